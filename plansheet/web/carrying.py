"""A track that is moved past its own devices takes them along."""

import re
from collections.abc import Callable, Iterator

from plansheet.analysis import analyze
from plansheet.errors import InputError
from plansheet.geometry.layout import lay_out
from plansheet.model import Model
from plansheet.model.keys import Entered, entered_values
from plansheet.model.placed import Placed
from plansheet.model.placing import rewritten
from plansheet.web.keys import Changes, entered_path, guessed, set_values

_AT_CROSSING = re.compile(
    r"crossing(s\.\*)?\.devices\.\*\.\w+\.((exit_)?(gate|mast)|stop_line|cantilever|pedestrian_flasher"
    r"|do_not_stop_sign|tactile_strip|foundations\.\*|(pre_signal|queue_cutter)\.(stop_line|heads|pole))"
)
_STILL = 0.05  # feet


def carried(before: str, after: str, read: Callable[[str], Model]) -> str | None:
    """`after`, with the entered devices as far from the track as they were, as guesses.

    What was surveyed stays. None if the site still cannot be laid out.
    """
    try:
        model = read(before)
        devices = list(_devices(model))
        by_rule: Changes = {entered_path(each): None for each in devices}
        was, now = (
            {each.key: each for each in lay_out(read(set_values(text, by_rule))).all_approaches}
            for text in (before, after)
        )
        changes: Changes = {}
        for key in (key for key in was if key in now):
            road, shift = was[key].road.centerline, now[key].gate.station - was[key].gate.station
            for each in (e for e in devices if e.key.startswith(f"{key}.") and abs(shift) > _STILL):
                if not isinstance(each.value, tuple):
                    changes[entered_path(each)] = round(each.value + shift, 1)
                elif not isinstance(each.value, Placed) or "station" in each.value.written:
                    at = road.point(road.station(each.value) + shift, road.offset_of(each.value))
                    changes[entered_path(each)] = rewritten(model, each.value, at)
        text = guessed(set_values(after, changes), changes)
        analyze(read(text))
    except InputError:
        return None
    return text


def _devices(model: Model) -> Iterator[Entered]:
    for each in entered_values(model):
        if _AT_CROSSING.fullmatch(each.pattern) and not isinstance(each.value, bool | str):
            yield each
