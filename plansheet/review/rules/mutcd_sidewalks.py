"""MUTCD chapter 8E, 11th edition: sidewalks that cross the track."""

from collections.abc import Iterator

from plansheet.geometry.devices.conditions import HIGH_SPEED, train_speed
from plansheet.geometry.devices.placing import Side, station_of
from plansheet.geometry.devices.sidewalks import STRIP_FROM_DEVICE, STRIP_FROM_RAIL
from plansheet.geometry.site import RAIL
from plansheet.preemption.distances import hundredths
from plansheet.review.case import Case
from plansheet.review.finding import Finding
from plansheet.review.waivers import unless_waived
from plansheet.signal.wording import number


def detectable_warnings(case: Case) -> Iterator[Finding]:
    """Those placed by rule keep their distance from the rail."""
    for approach in case.site.approaches:
        side = Side.of(approach)
        choice = case.model.crossing.devices_on(approach.leg, side.direction).tactile_strip
        key, told = side.key("tactile_strip"), f"The sidewalks beside {approach.label}"
        if choice is False and approach.road.sidewalk:
            message = f"{told} have no detectable warnings, which they must have at a track. Restore them."
            yield Finding("detectable-warning", "violation", "MUTCD 8E.04 ¶7", message, key)
        if (station := station_of(choice)) is None:
            continue
        strips = [device.area for device in case.devices if device.key == key]
        rail = hundredths(min(min(t.centerline.line.distance(strips)) for t in approach.tracks) - RAIL)
        device = hundredths(side.sense * (station - approach.gate.station_at(side.verge)))
        for gap, limit, what in (
            (rail, STRIP_FROM_RAIL, "nearest rail"),
            (device, STRIP_FROM_DEVICE, "mast"),
        ):
            if gap < limit:
                message = (
                    f"{told} have their detectable warnings {number(abs(gap))} ft "
                    f"{'past' if gap < 0 else 'before'} the {what}. They should be {limit:g} ft before it."
                    " Move them back."
                )
                yield Finding("detectable-warning", "warning", "MUTCD 8E.04 ¶9", message, key, gap, limit)
                break


def pedestrian_gates(case: Case) -> Iterator[Finding]:
    present, key = case.model.crossing.pedestrian_gates, "crossing.pedestrian_gates"
    speed = max((train_speed(each) for each in case.site.approaches if each.road.sidewalk), default=0)
    if speed >= HIGH_SPEED and not present:
        cure = "Confirm that it has them, and enter it" if present is None else "There are none: add them"
        message = (
            f"Trains run at {number(speed)} mph. At {HIGH_SPEED:g} mph or more a sidewalk crossing must have "
            f"automatic pedestrian gates, swing gates for escape, and fencing. {cure}."
        )
        finding = Finding(
            "pedestrian-gates",
            "info" if present is None else "violation",
            "MUTCD 8E.09 ¶2",
            message,
            key,
            speed,
            HIGH_SPEED,
        )
        yield unless_waived(
            case.model, "pedestrian_gates", "the diagnostic team chose another treatment", finding
        )


RULES = (detectable_warnings, pedestrian_gates)
