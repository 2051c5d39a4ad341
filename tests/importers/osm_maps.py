"""Made-up OpenStreetMap files, drawn in feet."""

import math
from xml.sax.saxutils import quoteattr

from pyproj import Geod

from plansheet.importers.osm.importing import import_osm
from plansheet.model import loads
from plansheet.model.lanes import listed_lanes

# On the central meridian of Oregon's north zone, so that grid north is true north.
CENTER = (45.0, -120.5)
SIGNAL = {"highway": "traffic_signals"}
CROSSING = {"railway": "level_crossing"}


class Map:
    """Ways share a node wherever they share a point."""

    def __init__(self, center=CENTER, turn=0.0):
        self.center, self.turn = center, turn
        self.ids, self.tags, self.ways, self.relations = {}, {}, [], []

    def node(self, point, **tags):
        number = self.ids.setdefault(point, len(self.ids) + 1)
        self.tags.setdefault(number, {}).update(tags)
        return number

    def way(self, *points, **tags):
        tags = {key.replace("__", ":"): value for key, value in tags.items()}
        self.ways.append(([self.node(point) for point in points], tags))
        return len(self.ways)

    def road(self, name, *points, highway="tertiary", **tags):
        return self.way(*points, highway=highway, **({"name": name} if name else {}), **tags)

    def track(self, *points, railway="rail", **tags):
        """Its points on a road become level crossings; the first of them is returned."""
        on_roads = {node for nodes, tags in self.ways if "highway" in tags for node in nodes}
        self.way(*points, railway=railway, **tags)
        crossings = [self.node(point, **CROSSING) for point in points if self.ids[point] in on_roads]
        return crossings[0] if crossings else None

    def position(self, point):
        azimuth = math.degrees(math.atan2(*point)) + self.turn
        lon, lat, _ = Geod(ellps="WGS84").fwd(*self.center[::-1], azimuth, math.hypot(*point) * 0.3048)
        return lat, lon

    def xml(self):
        def tagged(tags):
            return "".join(f"<tag k={quoteattr(k)} v={quoteattr(str(v))}/>" for k, v in tags.items())

        lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
        for point, node in self.ids.items():
            lat, lon = self.position(point)
            lines.append(
                f'<node id="{node}" lat="{lat:.7f}" lon="{lon:.7f}">{tagged(self.tags[node])}</node>'
            )
        for way, (nodes, tags) in enumerate(self.ways, 1):
            refs = "".join(f'<nd ref="{node}"/>' for node in nodes)
            lines.append(f'<way id="{way}">{refs}{tagged(tags)}</way>')
        for relation, (ways, tags) in enumerate(self.relations, 1):
            members = "".join(f'<member type="way" ref="{way}" role=""/>' for way in ways)
            lines.append(f'<relation id="{relation}">{members}{tagged(tags)}</relation>')
        return "\n".join([*lines, "</osm>", ""])

    def save(self, folder):
        path = folder / "map.osm"
        path.write_text(self.xml(), encoding="utf-8")
        return path

    def imported(self, folder, **choice):
        node = next(node for node, tags in self.tags.items() if "railway" in tags)
        return import_osm(self.save(folder), **{"node": node, **choice})

    def model(self, folder, **choice):
        return loads(self.imported(folder, **choice).text)


def lanes(listed):
    """Each lane's letters or use, with the station at which it ends if it does."""
    return [
        (lane.turns, lane.until) if lane.until else lane.turns or lane.use.replace("motor", "T")
        for lane in listed_lanes(listed)
    ]


def crossroads(signal=True, track=True, **map_options):
    """Main Street runs east and west. A track on a bearing of 80° crosses Mill Street 140 ft to the south."""
    site = Map(**map_options)
    site.road("Main Street", (-800, 0), (0, 0), (800, 0), highway="primary", lanes=4, maxspeed="35 mph")
    site.road("Mill Street", (0, 800), (0, 0), (0, -140), (0, -155), (0, -800))
    if signal:
        site.node((0, 0), **SIGNAL)
    if track:
        rise = 900 / math.tan(math.radians(80))
        site.track(
            (-900, -140 - rise), (0, -140), (900, -140 + rise), maxspeed="40 mph", operator="Café Rail"
        )
    return site
