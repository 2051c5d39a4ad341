"""Sight distances read in the field, matched to the rows of the table that they replace."""

from plansheet.errors import InputError, Problem
from plansheet.geometry.sight.records import TABLE_DISTANCES, Side
from plansheet.geometry.site import Site
from plansheet.model.crossing import Direction

Row = tuple[str, Direction, Side, float]  # leg, direction, side, distance

_CLOSE_ENOUGH = 0.5  # feet, for a distance that was typed in meters


def field_rows(site: Site) -> dict[Row, int]:
    """Each replaced row, and its reading's place in the model's list."""
    model = site.model
    approaches = dict.fromkeys((a.leg, a.direction) for a in site.all_approaches if a.road.kind == "leg")
    rows: dict[Row, int] = {}
    problems: list[Problem] = []
    for index, reading in enumerate(model.sight_readings):
        key, before = f"sight_readings.{index}", len(problems)
        if (reading.leg, reading.direction) not in approaches:
            field = "direction" if reading.leg in dict(approaches.keys()) else "leg"
            message = f"No `{reading.direction}` traffic crosses the tracks on leg {reading.leg}."
            choices = ", ".join(f"{leg} {direction}" for leg, direction in approaches)
            remedy = f"Give the leg and direction of an approach: {choices}."
            problems.append(model.problem(f"{key}.{field}", message, remedy))
        distance = min(TABLE_DISTANCES, key=lambda each: abs(each - reading.distance))
        if abs(distance - reading.distance) > _CLOSE_ENOUGH:
            message = f"The sight table has no row at {reading.distance:g} ft."
            remedy = f"Give one of {', '.join(f'{each:g}' for each in TABLE_DISTANCES)}."
            problems.append(model.problem(f"{key}.distance", message, remedy))
        if len(problems) > before:
            continue
        first = rows.setdefault((reading.leg, reading.direction, reading.side, distance), index)
        if first != index:
            line = model.line(f"sight_readings.{first}")
            message = f"The view to the {reading.side} from {distance:g} ft already has a reading"
            message += f", on line {line}." if line else "."
            problems.append(model.problem(key, message, "Remove one, or correct its side or distance."))
    if problems:
        raise InputError(problems)
    return rows
