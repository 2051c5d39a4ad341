"""A leg's lanes, median and speed, from its tags where it has them."""

from dataclasses import dataclass

from plansheet.importers.osm.elements import Tags
from plansheet.importers.osm.legs import Course
from plansheet.importers.osm.network import Route, Step, measured, same_street
from plansheet.importers.osm.tags import ROAD_SPEEDS, count, has_sidewalk, is_link, mapped_speed, road_class
from plansheet.model.lanes import MOST_LANES
from plansheet.vectors import opposite, turn_angle

LANE_WIDTH = 12.0
NARROWEST_MEDIAN = 4
SIDEWALK = 6
RAMP_SPEED = 35
TAGS_REACH = 400.0  # how far along a leg a missing tag is looked for
_LETTERS = {
    "left": "L", "slight_left": "L", "sharp_left": "L", "reverse": "L",
    "through": "T", "right": "R", "slight_right": "R", "sharp_right": "R",
}  # fmt: skip


@dataclass(frozen=True)
class CrossSection:
    lanes_in: list[str]
    lanes_out: int
    median: int
    through: str | None  # the leg straight ahead, if its traffic can go there
    keys: dict[str, object]
    guessed: list[str]

    @property
    def width(self) -> float:
        return (len(self.lanes_in) + self.lanes_out) * LANE_WIDTH + self.median


def cross_section(course: Course, courses: list[Course], slip_starts: set[int]) -> CrossSection:
    arm = course.arm
    lanes_out, out_mapped = _lane_count(arm.outbound, inbound=False)
    exits, through = _exits(course, courses)
    lanes_in, in_mapped = _approach_lanes(course, exits, through, slip_starts)
    speed, speed_mapped = _speed(arm.inbound or arm.outbound)
    keys: dict[str, object] = {"speed": speed, "lanes_in": lanes_in, "lanes_out": lanes_out}
    gap = arm.gap_near(course.crossing or course.centerline.point(120))
    median = 0
    if gap > LANE_WIDTH:
        # Each half is mapped down the middle of its through lanes, so left-turn bays lie between the two.
        ahead = sum("T" in lane for lane in lanes_in)
        inner = lanes_in.count("L") + ahead / 2 if ahead else len(lanes_in) / 2
        median = max(round(gap - (inner + lanes_out / 2) * LANE_WIDTH), NARROWEST_MEDIAN)
        keys["median"] = median
    if any(has_sidewalk(step.tags) for step in _nearby(arm.inbound)[:1] + _nearby(arm.outbound)[:1]):
        keys["sidewalk"] = SIDEWALK
    mapped = {"speed": speed_mapped, "lanes_in": in_mapped, "lanes_out": out_mapped}
    guessed = [key for key in keys if not mapped.get(key)]
    return CrossSection(lanes_in, lanes_out, median, through.name if through else None, keys, guessed)


def has_slip_lane(course: Course, slip_starts: set[int]) -> bool:
    return any(run <= TAGS_REACH and step.end in slip_starts for run, step in measured(course.arm.inbound))


def _nearby(route: Route) -> list[Step]:
    """The steps whose tags describe the leg, nearest first."""
    return [
        step
        for run, step in measured(route)
        if run - step.length < TAGS_REACH
        and (step.way is route[0].way or same_street(step.tags, route[0].tags))
    ]


def _speed(route: Route) -> tuple[int, bool]:
    for step in _nearby(route):
        if (speed := mapped_speed(step.tags)) and speed[0] <= 90:
            return speed
    tags = route[0].tags
    return RAMP_SPEED if is_link(tags) else ROAD_SPEEDS[road_class(tags)], False


def _side(step: Step, inbound: bool) -> str:
    return "backward" if step.forward == inbound else "forward"


def _markings(step: Step, inbound: bool) -> list[str]:
    """Each lane's letters from the left, as painted; an unmarked lane has none."""
    text = step.tags.get(f"turn:lanes:{_side(step, inbound)}") or (step.flow and step.tags.get("turn:lanes"))
    lanes = text.split("|")[:MOST_LANES] if text else []
    return ["".join(_LETTERS.get(word.strip(), "") for word in lane.split(";")) for lane in lanes]


def _lane_count(route: Route, *, inbound: bool) -> tuple[int, bool]:
    """How many lanes run one way, and whether the map says so of the very place."""
    if not route:
        return 0, True
    for step in _nearby(route):
        lanes, sure = _mapped_lanes(step, inbound)
        if lanes:
            return min(lanes, MOST_LANES), sure and step.way is route[0].way
    wide = route[0].flow and route[0].tags["highway"] in ("secondary", "primary", "trunk", "motorway")
    return 2 if wide else 1, False


def _mapped_lanes(step: Step, inbound: bool) -> tuple[int | None, bool]:
    tags: Tags = step.tags
    total = count(tags, "lanes")
    if step.flow:
        return len(_markings(step, inbound)) or total, True
    own, other = (
        len(_markings(step, way)) or count(tags, f"lanes:{_side(step, way)}")
        for way in (inbound, not inbound)
    )
    if own or not total:
        return own, True
    if other:
        return max(total - other - (count(tags, "lanes:both_ways") or 0), 1), True
    # An odd lane is a center turn lane, which at a junction serves the approach.
    return max((total + inbound) // 2, 1), total % 2 == 0


def _exits(course: Course, courses: list[Course]) -> tuple[str, Course | None]:
    """The turns that are open from a leg, as letters, and the leg straight ahead."""

    def angle(start: Course, to: Course) -> float:
        return turn_angle(opposite(start.outward), to.outward)

    others = [to for to in courses if to is not course and to.arm.outbound]
    ahead = min(others, key=lambda to: abs(angle(course, to)), default=None)
    if ahead and len(courses) > 2:
        facing = ahead
        behind = min((c for c in courses if c is not ahead), key=lambda c: abs(angle(facing, c)))
        sharpest = 70 if same_street(course.arm.first.tags, ahead.arm.first.tags) else 50
        if behind is not course or abs(angle(course, ahead)) > sharpest:
            ahead = None
    straight = angle(course, ahead) if ahead else 0
    letters = {"T" if to is ahead else "L" if angle(course, to) > straight else "R" for to in others}
    return "".join(letter for letter in "LTR" if letter in letters), ahead


def _approach_lanes(
    course: Course, exits: str, through: Course | None, slip_starts: set[int]
) -> tuple[list[str], bool]:
    """The lanes, and whether the map gives each one's movements in full."""
    route = course.arm.inbound
    total, counted = _lane_count(route, inbound=True)
    if not total or not exits:
        return [], not total
    if exits == "T":
        return ["T"] * total, counted
    marked = _markings(route[0], True)
    open_marks = ["".join(letter for letter in exits if letter in lane) for lane in marked]
    if not any(open_marks):
        receiving = _lane_count(through.arm.outbound, inbound=False)[0] if through else 0
        return _usual_lanes(total, exits, receiving), False
    lanes = [lane or ("T" if through else "") for lane in open_marks]
    # A turn that no lane is marked for is made from an unmarked outer lane, or by a slip lane.
    slips = has_slip_lane(course, slip_starts)
    if "L" in exits and "L" not in "".join(lanes) and not open_marks[0]:
        lanes[0] = "L" + lanes[0]
    if "R" in exits and "R" not in "".join(lanes) and (slips or not open_marks[-1]):
        lanes[-1] += "R"
    if not all(lanes):
        return _usual_lanes(total, exits, 0), False
    return lanes, lanes == marked


def _usual_lanes(total: int, exits: str, receiving: int) -> list[str]:
    """Lanes that the far side has no room for are turn lanes: left first, then right."""
    if "T" not in exits:
        if total == 1 or len(exits) == 1:
            return [exits] * total
        return ["L"] * (total - total // 2) + ["R"] * (total // 2)
    spare = max(total - receiving, 0)
    rights = spare if "L" not in exits else int("R" in exits and spare > 1)
    lanes = ["L"] * (spare - rights) + ["T"] * (total - spare) + ["R"] * rights
    if "L" in exits and lanes[0] == "T":
        lanes[0] = "LT"
    if "R" in exits and not rights:
        lanes[-1] += "R"
    return lanes
