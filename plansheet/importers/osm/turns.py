"""Which turns are open from a leg, and which lanes make them."""

from plansheet.importers.osm.legs import Course
from plansheet.importers.osm.tags import NAMELESS
from plansheet.vectors import opposite, turn_angle

# The sharpest bend that is still a through movement: on one street, on two, and where a lane is marked so.
SAME_STREET, TWO_STREETS, MARKED = 70.0, 50.0, 78.0
STRAIGHT = 20.0  # a leg this nearly ahead is the through movement, whatever its name
MOST_LEFTS = 2  # that are guessed


def bend(start: Course, to: Course) -> float:
    """Degrees, positive to the left."""
    return turn_angle(opposite(start.outward), to.outward)


def leg_ahead(course: Course, courses: list[Course], marked: list[str]) -> Course | None:
    others = [to for to in courses if to is not course and to.arm.outbound]
    ahead = min(others, key=lambda to: abs(bend(course, to)), default=None)
    if ahead is None or len(courses) == 2:
        return ahead
    named = [to for to in others if to.street == course.street and to.street not in NAMELESS]
    own = [to for to in named if abs(bend(course, to)) <= SAME_STREET]
    if own and (ahead in own or abs(bend(course, ahead)) > STRAIGHT):
        return min(own, key=lambda to: abs(bend(course, to)))
    if "T" in "".join(marked) or "" in marked[1:-1]:
        return ahead if abs(bend(course, ahead)) <= MARKED else None
    behind = min((c for c in courses if c is not ahead), key=lambda c: abs(bend(ahead, c)))
    return ahead if behind is course and abs(bend(course, ahead)) <= TWO_STREETS else None


def open_turns(course: Course, courses: list[Course], ahead: Course | None) -> dict[str, str]:
    """The letter of the movement to each leg that takes traffic."""
    straight = bend(course, ahead) if ahead else 0
    return {
        to.name: "T" if to is ahead else "L" if bend(course, to) > straight else "R"
        for to in courses
        if to is not course and to.arm.outbound
    }


def marked_turns(marked: list[str], exits: str) -> list[str] | None:
    """Each lane's letters, from its paint; None if the paint does not fit the legs that are there."""
    painted = ["".join(letter for letter in exits if letter in lane) for lane in marked]
    lanes = [lane or ("T" if "T" in exits else "") for lane in painted]
    if not any(painted):
        return None
    # A turn that no lane is marked for is made from an unmarked outer lane.
    if "L" in exits and "L" not in "".join(lanes) and not painted[0]:
        lanes[0] = "L" + lanes[0]
    if "R" in exits and "R" not in "".join(lanes) and not painted[-1]:
        lanes[-1] += "R"
    return lanes if all(lanes) else None


def usual_turns(total: int, exits: str, through: int) -> list[str]:
    """Lanes beyond those that can go through are turn lanes: left first, then right."""
    if len(exits) == 1 or total == 1:
        return [exits] * total
    if "T" not in exits:
        return ["L"] * (total - total // 2) + ["R"] * (total // 2)
    spare = max(total - max(through, 1), 0)
    rights = min(spare, 1) if "L" not in exits else int("R" in exits and spare > 1)
    lefts = min(spare - rights, MOST_LEFTS) if "L" in exits else 0
    lanes = ["L"] * lefts + ["T"] * (total - lefts - rights) + ["R"] * rights
    if "L" in exits and not lefts:
        lanes[0] = "LT"
    if "R" in exits and not rights:
        lanes[-1] += "R"
    return lanes
