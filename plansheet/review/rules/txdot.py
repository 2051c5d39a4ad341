"""TxDOT's preemption guide, apart from the times that it shares with the WUTC's."""

from collections.abc import Iterator

from plansheet.preemption.design import rework
from plansheet.preemption.pedestrians import kept_clearance, truncation_advice
from plansheet.review.case import Case
from plansheet.review.finding import Finding, Level
from plansheet.signal.wording import joined, movement_name, number, phase_phrase

_OWN_METHOD = (
    "TxDOT says that its form does not cover this layout. The treatment here is Plansheet's own, for the "
    "engineer to confirm:"
)


def special_geometry(case: Case) -> Iterator[Finding]:
    site = case.site
    if site.layout == "through":
        told = "The track runs through the intersection."
        how = (
            "every approach stops before the track, MTCD is its longest movement, and the advance time must "
            "cover the right-of-way transfer."
        )
    elif site.layout == "two-legs":
        told = f"The tracks cross more than one leg: {joined(site.crossed_legs)}."
        how = "each crossing has its own distances and worksheet."
        if len(case.clear_outs) > 1:
            order = ", then ".join(phase_phrase(clear_out.phases) for clear_out in case.clear_outs)
            how += (
                f" The clear-outs run in turn ({order}), and each later transfer includes the one before. "
                "So each crossing needs its own advance time and gate start, counted from one call: an "
                "earlier one's gates must be down before its green ends. No single shared time can do that."
            )
        cleared = {leg for each in case.clear_outs for leg in each.legs}
        if onward := [m for m in site.movements if m.leg in cleared and m.over_track]:
            how += (
                " A clear-out can send traffic toward the other crossing, by "
                f"{joined(map(movement_name, onward))}: confirm that there is room for it to wait."
            )
    else:
        return
    yield Finding(
        "special-geometry", "warning", "TxDOT, introduction", f"{told} {_OWN_METHOD} {how}", "tracks"
    )


def pedestrian_truncation(case: Case) -> Iterator[Finding]:
    operation, key = case.operation, "preemption.ped_clearance"
    if not operation or operation.kind not in ("advance", "simultaneous"):
        return
    advice = truncation_advice(case.site, operation.phasing)
    if not advice:
        return
    kept, model = kept_clearance(case.site, operation.phasing), case.model
    message = (
        f"For {model.preemption.pedestrian_activity} pedestrian use, {model.crossing.trains_per_day} trains "
        f"a day and a {number(advice.width)} ft crosswalk, TxDOT suggests "
        f"{advice.strategy.replace('-', ' ')}: {number(advice.time)} s of flashing DON'T WALK on entry. The "
        f"design keeps {number(kept)} s."
    )
    if kept != advice.time:
        timed = rework(case, ped_clearance="suggested").timed()
        needed = max((timing.required_apt for _, timing in timed), default=0)
        message += (
            f" This is advice only. To follow it, enter ped_clearance: suggested; the required APT is then "
            f"{number(needed)} s."
        )
    level: Level = "warning" if kept < advice.time else "info"
    yield Finding(
        "pedestrian-truncation", level, "TxDOT appendix, Tables 3 and 4", message, key, kept, advice.time
    )


RULES = (special_geometry, pedestrian_truncation)
