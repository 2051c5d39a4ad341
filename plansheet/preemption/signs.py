"""The fixed signs that go with the signal's operation."""

from plansheet.geometry.site import Site
from plansheet.preemption.kinds import signal_ahead
from plansheet.preemption.records import NO_TURN_ON_RED, STOP_HERE_ON_RED, Sign

DO_NOT_STOP_ON_TRACKS = "DO NOT STOP ON TRACKS"


def fixed_signs(site: Site) -> tuple[Sign, ...]:
    model, signs = site.model, []
    for approach in (each for each in site.approaches if signal_ahead(site, each)):
        leg = approach.leg
        if model.preemption.vcoi is False:  # ODOT 16.5.3: traffic waits for the signal before the track
            signs += [Sign(leg, STOP_HERE_ON_RED), Sign(leg, NO_TURN_ON_RED)]
        if approach.entered.do_not_stop_on_signal:  # ODOT 16.7.1
            signs.append(Sign(leg, DO_NOT_STOP_ON_TRACKS))
    return tuple(signs)
