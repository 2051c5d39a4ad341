"""A node's lanes as a model lists them, with what the model already says of each kept."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import Any

from plansheet.importers.merging import Draft, is_guess, tidy
from plansheet.importers.utdf.approaches import USUAL_WIDTH, Approach
from plansheet.model import Model
from plansheet.model.checks.lanes import NARROWEST_MOTOR_LANE
from plansheet.model.lanes import Lane, listed_lanes

Keys = dict[str, Any]  # of one lane
_WIDEST, _LONGEST_BAY, _LONGEST_TAPER = 30, 6000, 1000  # ft: what a model takes


def lane_width(leg: Approach) -> float:
    """The width that most of its lanes have."""
    widths = [_width(lane[0].width) for lane in leg.lanes]
    return max(widths, key=widths.count, default=USUAL_WIDTH)


def lanes_in(leg: Approach, usual: float | None, stop_line: float | None) -> list[Keys]:
    """Widths are given where they are not `usual`. Synchro measures a bay from the stop line."""
    lanes: list[Keys] = [{"turns": turns} for turns in leg.lanes_in]
    for lane, (group, *_) in zip(lanes, leg.lanes, strict=True):
        if usual is not None and _width(group.width) != usual:
            lane["width"] = _width(group.width)
    for letter, outside_first in (("L", 1), ("R", -1)):
        for group in leg.groups(letter)[::outside_first]:
            own = [lane for lane, groups in zip(lanes, leg.lanes, strict=True) if group in groups]
            own = [lane for lane in own[::outside_first] if lane["turns"] == letter]
            for lane in own[: group.storage_lanes] if group.storage and stop_line is not None else ():
                if sum("until" not in other for other in lanes) > 1:
                    lane["until"] = min(round((stop_line or 0) + (group.storage or 0)), _LONGEST_BAY)
                    lane |= {"taper": min(round(group.taper), _LONGEST_TAPER)} if group.taper else {}
    return lanes


def draft_lanes(draft: Draft, key: tuple[str, str, str], lanes: list[Keys], model: Model | None) -> None:
    """The file decides the motor lanes and their turns. Otherwise it only replaces gaps and guesses."""
    old = listed_lanes(getattr(model.legs[key[1]], key[2])) if model and key[1] in model.legs else []
    written: list[Any] = []
    for place, (was, new) in enumerate(_paired(old, [lane["turns"] for lane in lanes])):
        lane = {} if new is None else dict(lanes[new])
        guesses = {"until"} & set(lane)  # it rests on where the stop line is
        if was is not None and model:
            kept = old[was].model_dump(exclude_none=True, exclude_defaults=True)
            if new is not None and (kept.pop("turns", None) or "T") != lane["turns"]:
                kept = {name: kept[name] for name in kept if name == "width"}
            if "path" in kept.get("slip", {}) or (
                "until" in kept and not is_guess(model, (*key, was, "until"))
            ):
                lane = {name: lane[name] for name in lane if name not in ("until", "taper")}
            open_ = {name for name in kept if is_guess(model, (*key, was, name))}
            taken = {name: value for name, value in kept.items() if name not in open_ or name not in lane}
            guesses = (guesses & set(lane)) - set(taken) | (open_ & set(taken))
            inner = f"{'.'.join(key)}.{was}.slip."
            guesses |= {
                f"slip.{each.removeprefix(inner)}"
                for each in model.unconfirmed
                if each.startswith(inner) and "slip" in taken
            }
            lane |= taken
        written.append(
            next(iter(lane.values()), "T") if set(lane) <= {"turns"} or set(lane) == {"use"} else lane
        )
        draft.guesses += [f"{'.'.join(key)}.{place}.{name}" for name in sorted(guesses)]
    motor = [lane for lane in written if (lane.isupper() if isinstance(lane, str) else "use" not in lane)]
    if motor and all(isinstance(lane, dict) and "until" in lane for lane in motor):
        motor[-1] |= {"until": None, "taper": None}
    draft.know(key, written)


def _paired(old: Sequence[Lane], turns: list[str]) -> list[tuple[int | None, int | None]]:
    """Each lane's place in the model and in the file, from the left. The file knows only motor lanes."""
    motor = [n for n, lane in enumerate(old) if lane.use == "motor"]
    slip = motor.pop() if motor and old[motor[-1]].slip and turns else None
    in_file = len(turns) - 1 if slip is not None and len(turns) > 1 and turns[-1] == "R" else None
    matcher = SequenceMatcher(None, [old[n].turns or "T" for n in motor], turns[:in_file], autojunk=False)
    pairs: list[tuple[int | None, int | None]] = []
    for _, start, end, first, last in matcher.get_opcodes():
        pairs += [(motor[start + n] if start + n < end else None, first + n) for n in range(last - first)]
    if slip is not None:
        pairs.append((slip, in_file))
    for n, lane in enumerate(old):
        if lane.use != "motor":
            later = (place for place, (was, _) in enumerate(pairs) if was is not None and was > n)
            pairs.insert(next(later, len(pairs)), (n, None))
    return pairs


def _width(given: float | None) -> float:
    return tidy(given, 1) if given and NARROWEST_MOTOR_LANE <= given <= _WIDEST else USUAL_WIDTH
