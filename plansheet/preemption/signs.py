"""The fixed signs that go with the signal's operation."""

from plansheet.geometry.site import Site
from plansheet.preemption.kinds import signal_ahead
from plansheet.preemption.records import NO_TURN_ON_RED, STOP_HERE_ON_RED, Sign


def fixed_signs(site: Site) -> tuple[Sign, ...]:
    """ODOT 16.5.3: with no VCOI, traffic waits for the signal before the track."""
    no_vcoi = site.model.preemption.vcoi is False
    legs = [approach.leg for approach in site.approaches if no_vcoi and signal_ahead(site, approach)]
    return tuple(Sign(leg, legend) for leg in legs for legend in (STOP_HERE_ON_RED, NO_TURN_ON_RED))
