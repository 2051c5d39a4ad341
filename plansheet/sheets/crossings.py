"""The site's crossings as the sheets name them, each with its approaches and its devices."""

from collections.abc import Iterable

from plansheet.frozen import frozen
from plansheet.geometry.devices import Device
from plansheet.geometry.site import Approach, Railway, Site
from plansheet.model.crossing import Crossing
from plansheet.preemption.crossings import same_crossing
from plansheet.preemption.own_preempts import crossing_letter
from plansheet.vectors import Point


@frozen
class NamedCrossing:
    letter: str  # empty where the site has only the one
    approaches: tuple[Approach, ...]
    preempts: bool

    @property
    def entered(self) -> Crossing:
        return self.approaches[0].crossing

    @property
    def tracks(self) -> list[Railway]:
        return list({track.name: track for each in self.approaches for track in each.tracks}.values())

    @property
    def middle(self) -> Point:
        return self.approaches[0].driver_path.point(0)

    @property
    def street(self) -> str:
        roads = [each.road for each in self.approaches if not each.turns_onto] or [self.approaches[0].road]
        return " / ".join(dict.fromkeys(r.street for r in roads if r.kind != "slip" or r is roads[0]))

    def own(self, devices: Iterable[Device]) -> list[Device]:
        keys = tuple(f"{each.key}." for each in self.approaches)
        # Exit gates through an intersection stand on lanes that are no approach.
        first = self.approaches[0]
        keys += (f"{first.crossing_key}.devices.",) * first.through
        keys += ("signs.",) * self.preempts
        return [device for device in devices if device.key.startswith(keys)]


def named_crossings(site: Site) -> list[NamedCrossing]:
    """Those that preempt the signal come first. A slip lane or side street may be part of one."""
    groups: list[list[Approach]] = []
    for approach in site.all_approaches:
        group = next((each for each in groups if same_crossing(site, approach, each[0])), None)
        if group is None:
            groups.append(group := [])
        group.append(approach)
    return [
        NamedCrossing(
            crossing_letter(site, group[0]), tuple(group), any(group[0] is a for a in site.approaches)
        )
        for group in groups
    ]
