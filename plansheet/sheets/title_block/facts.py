"""What a model has to say in a title block."""

from collections.abc import Mapping

from plansheet.model import Model
from plansheet.model.naming import county_name, site_name
from plansheet.version import __version__

# How the notes name a field that was too long for its box, where its own name will not do.
_CAPTIONS = {"name": "Project", "fc": "FC", "tssu_number": "TSSU number", "usdot": "USDOT crossing number"}
_AS_TYPED = (
    "designed_by",
    "reviewed_by",
    "drawn_by",
    "date",
    "tssu_number",
    "milepoint",
    "fc",
)


def facts(model: Model, title: str, agency: str, owner: Mapping[str, str]) -> dict[str, str]:
    """The value of each field that is the same on every page. Names and titles are in capitals."""
    project = model.project
    owned = not agency and project.state in ("", owner.get("state", project.state))
    county = county_name(model)
    city = "" if project.city and county.casefold() == f"{project.city} city".casefold() else project.city
    capitals = {
        "agency": owner.get("agency", "") if owned else agency,
        "unit": owner.get("unit", "") if owned else "",
        "name": project.name or site_name(model),
        "highway": project.highway,
        "city": project.city,
        "county": county,
        "state": project.state,
        "place": ", ".join(filter(None, (city, county, (city or county) and project.state))),
        "status": project.status,
        "title": title,
        "site": site_name(model),
        "usdot": model.crossing.usdot,
        "railroad": model.crossing.railroad,
    }
    return {key: value.upper() for key, value in capitals.items()} | {
        key: getattr(project, key) for key in _AS_TYPED
    }


def stamp(model: Model) -> str:
    """What tells a current page from one left by an earlier build."""
    return f"Plansheet {__version__}, model {model.fingerprint}"


def caption(field: str) -> str:
    return _CAPTIONS.get(field, field.replace("_", " ").capitalize())
