"""The obstructions, on a sheet that draws them."""

import math
from collections.abc import Iterator
from dataclasses import replace

from plansheet.geometry.site import Site
from plansheet.vectors import along, from_angle
from plansheet.web.dragging.grip import Free, Grip
from plansheet.web.dragging.points import placing, shifting, vertices

_LAYERS = "C-OBST-"
_MOST = 80  # the nearest of a map's thousands
_MOST_CORNERS = 12  # of an outline whose corners get knobs


def obstruction_grips(site: Site) -> Iterator[Grip]:
    listed = site.model.obstructions
    feet = [math.hypot(*(each.center or (each.outline or [(0, 0)])[0])) for each in listed]
    for index in sorted(range(len(listed)), key=feet.__getitem__)[:_MOST]:
        each, path, key = listed[index], ("obstructions", index), f"obstructions.{index}"
        if each.center and each.radius:
            ring = [along(each.center, from_angle(15 * step), each.radius) for step in range(25)]
            grips = [placing(site, (*path, "center"), each.center, title=each.name, outline=ring)]
        elif corners := each.outline:
            drop = shifting(site, (*path, "outline"), corners)
            grips = [Grip(f"{key}.outline", Free(), drop, each.name, outline=[*corners, corners[0]])]
            if len(corners) <= _MOST_CORNERS:
                grips += vertices(site, (*path, "outline"), corners, f"Corner of {each.name}")
        else:
            continue
        yield from (replace(grip, layers=_LAYERS) for grip in grips)
