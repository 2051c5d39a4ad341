"""A proposal for the signal's phases, numbered as NEMA's dual ring."""

from plansheet.importers.osm.legs import Course
from plansheet.importers.osm.sections import Section
from plansheet.importers.osm.tags import rank
from plansheet.vectors import cross, dot, from_bearing

LEFT_TURN = {2: 5, 4: 7, 6: 1, 8: 3}
_PHASE_2_LEG = from_bearing(235)  # so that phase 2 heads east or north


def propose_phases(
    courses: list[Course], sections: dict[str, Section], crossed: set[str | None]
) -> dict[str, dict[str, object]]:
    """The main street has 2 and 6 and the cross street 4 and 8. Any other approach runs by itself.

    `crossed` holds the legs that clear the track, or None for a track through the intersection.
    """
    main, *others = _streets(courses, sections)
    main.sort(key=lambda course: -dot(course.outward, _PHASE_2_LEG))
    numbers = dict(zip((course.name for course in main), (2, 6), strict=False))
    pairs = [
        street for street in [main, *others] if len(street) == 2 and not _is_split(street, sections, crossed)
    ]
    if len(main) == 2 and main not in pairs:
        numbers[main[1].name] = 1
    spare = [4, 3, 9, 10, 11]
    if side := next((street for street in pairs if street is not main), None):
        # Phase 4 comes from the left of a driver on phase 2.
        side.sort(key=lambda course: cross(main[0].outward, course.outward))
        numbers |= {side[0].name: 4, side[1].name: 8}
        spare = spare[2:]
    opposed = {course.name for street in pairs if street in (main, side) for course in street}
    alone = [course.name for street in others for course in street if course.name not in numbers]
    numbers |= dict(zip(alone, spare, strict=False))

    legs: dict[str, dict[str, object]] = {name: {"phase": number} for name, number in numbers.items()}
    for name in opposed:
        if _has_left_lane(sections[name]):
            legs[name]["left_turn"] = {"phase": LEFT_TURN[numbers[name]]}
    return legs


def _has_left_lane(section: Section) -> bool:
    lanes = section.turns
    return lanes[0] == "L" and all(lane == "L" or "L" not in lane for lane in lanes) and set(lanes) != {"L"}


def _is_split(street: list[Course], sections: dict[str, Section], crossed: set[str | None]) -> bool:
    """Whether its two approaches must take turns.

    A left turn from a shared lane cannot have an arrow of its own. Facing a leg that clears the track, it
    would see yellow while that leg kept its green: the yellow trap.
    """
    return any(
        "L" in "".join(sections[course.name].turns) and not _has_left_lane(sections[course.name])
        for course, facing in (street, street[::-1])
        if facing.name in crossed
    )


def _streets(courses: list[Course], sections: dict[str, Section]) -> list[list[Course]]:
    """The approaches, those that face each other together, the most important first."""
    waiting = {course.name: course for course in courses if sections[course.name].lanes_in}
    streets = []
    while waiting:
        course = waiting.pop(next(iter(waiting)))
        ahead = sections[course.name].through or ""
        facing = ahead in waiting and sections[ahead].through == course.name
        streets.append([course, waiting.pop(ahead)] if facing else [course])

    def importance(street: list[Course]) -> tuple[bool, int, int]:
        return (
            any(sections[course.name].through for course in street),
            max(rank(course.arm.first.tags) for course in street),
            sum(len(sections[course.name].lanes_in) for course in street),
        )

    return sorted(streets, key=importance, reverse=True)
