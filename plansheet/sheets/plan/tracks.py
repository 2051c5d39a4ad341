"""The tracks: two rails with ties, and the panels that carry the road over them."""

import numpy as np
import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from plansheet.drawing.items import Path
from plansheet.geometry.alignment import parts
from plansheet.geometry.site import RAIL, Railway, Site
from plansheet.sheets.plan import layers
from plansheet.sheets.plan.canvas import Canvas

_PANEL = 5.0  # each side of the centreline
_PANEL_OVERRUN = 2.0
_PANEL_GAP = 7.0
_TIE = 5.0
_TIE_SPACING = 8.0  # points: ties are a symbol, not a count


def panels(site: Site, window: BaseGeometry) -> BaseGeometry:
    surfaced = shapely.union(site.pavement, site.sidewalks.buffer(0.01, quad_segs=1)).intersection(window)
    found = []
    for railway in site.railways.values():
        for piece in parts(railway.within(_PANEL).intersection(surfaced)):
            first, *_, last = railway.centreline.stations_in(piece) * 2
            found.append(
                railway.centreline.band(first - _PANEL_OVERRUN, last + _PANEL_OVERRUN, -_PANEL, _PANEL)
            )
    # The strip between two close tracks is surfaced too.
    joined = shapely.union_all(found).buffer(_PANEL_GAP / 2, join_style="mitre")
    return joined.buffer(-_PANEL_GAP / 2, join_style="mitre")


def draw_tracks(canvas: Canvas) -> None:
    surfaced = panels(canvas.site, canvas.window.buffer(20))
    canvas.fill(layers.PANEL_FILL, surfaced)
    canvas.line(layers.PANEL, surfaced)
    drawn = shapely.Polygon()  # a siding that has merged lies on a track already drawn
    for railway in canvas.site.railways.values():
        centreline, covered = railway.centreline, shapely.union(surfaced, drawn)
        shapely.prepare(covered)
        for first, last in visible_stations(canvas, railway, 15):
            _ties(canvas, railway, first, last, covered)
            for offset in (RAIL, -RAIL):
                canvas.line(layers.RAIL, LineString(centreline.run(first, last, offset)))
            drawn = shapely.union(drawn, centreline.band(first, last, -RAIL, RAIL))
        canvas.line(layers.TRACK_CENTRELINE, centreline.line)
        canvas.handle(f"tracks.{railway.name}", f"Track {railway.name}", centreline.line)


def visible_stations(canvas: Canvas, railway: Railway, margin: float = 0) -> list[tuple[float, float]]:
    """Each stretch of a track that is in view."""
    shown = railway.centreline.line.intersection(canvas.window.buffer(margin, join_style="mitre"))
    stretches = [railway.centreline.stations_in(piece) for piece in parts(shown)]
    return [(stations[0], stations[-1]) for stations in stretches if stations[-1] - stations[0] > 1]


def _ties(canvas: Canvas, railway: Railway, first: float, last: float, covered: BaseGeometry) -> None:
    step, half = canvas.feet(_TIE_SPACING), max(_TIE, RAIL + canvas.feet(2.6))
    for station in np.arange(np.ceil(first / step) * step, last, step).tolist():
        ends = [railway.centreline.point(station, offset) for offset in (-half, half)]
        free = not shapely.intersects_xy(covered, [*ends, railway.centreline.point(station)]).any()
        if free and all(canvas.shows(end, 0) for end in ends):
            canvas.items.append(Path(layers.TIE, tuple(map(canvas.view.to_paper, ends))))
