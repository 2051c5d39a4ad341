"""The panels that carry a road and its sidewalks over the tracks."""

from collections.abc import Collection

import shapely
from shapely.geometry.base import BaseGeometry

from plansheet.geometry.alignment import parts
from plansheet.geometry.site import Site

_HALF_WIDTH = 5.0
_OVERRUN = 2.0
_GAP = 7.0  # a strip this narrow between two tracks is surfaced too


def crossing_panels(site: Site, medians: Collection[BaseGeometry], window: BaseGeometry) -> BaseGeometry:
    surfaced = shapely.union(
        site.pavement.intersection(window), site.sidewalks.intersection(window).buffer(0.01, quad_segs=1)
    )
    found = []
    for railway in site.railways.values():
        strip = railway.within(_HALF_WIDTH).intersection(surfaced)
        for median in medians:  # a track in a median lies on ballast
            strip = strip.difference(median.buffer(1.5, quad_segs=2)) if median.intersects(strip) else strip
        for piece in parts(strip):
            first, *_, last = railway.centerline.stations_in(piece) * 2
            found.append(
                railway.centerline.band(first - _OVERRUN, last + _OVERRUN, -_HALF_WIDTH, _HALF_WIDTH)
            )
    joined = shapely.union_all(found).buffer(_GAP / 2, join_style="mitre")
    return joined.buffer(-_GAP / 2, join_style="mitre")
