"""The plan's layers. Weight shows importance: rails, curbs and equipment heavy; striping and ties light."""

from plansheet.drawing.items import Layer

CURB = Layer("C-ROAD-CURB", 0.4)
MEDIAN = Layer("C-ROAD-MEDN", 0.3)
MEDIAN_FILL = Layer("C-ROAD-MEDN-FILL", 0.13, 0.93)
SIDEWALK = Layer("C-SWLK", 0.15, 0.45)
STRIPE = Layer("C-ROAD-MRKG", 0.15, 0.4)
LANE_LINE = Layer("C-ROAD-MRKG-DASH", 0.15, 0.4, (11, 11))
CROSSWALK = Layer("C-ROAD-XWLK", 0.2)
STOP_LINE = Layer("C-ROAD-STOP", 0.18)
ARROW = Layer("C-ROAD-ARRW")
ROAD_CENTERLINE = Layer("C-ROAD-CNTR", 0.13, 0.5, plots=False)
STATION = Layer("C-ROAD-STAN", 0.18)
RIGHT_OF_WAY = Layer("C-PROP-RWAY", 0.2, 0.3, (20, 3, 3, 3, 3, 3))

RAIL = Layer("C-RAIL-TRAK", 0.4)
TIE = Layer("C-RAIL-TIES", 0.18, 0.4)
TRACK_CENTERLINE = Layer("C-RAIL-CNTR", 0.13, 0.5, plots=False)
PANEL = Layer("C-RAIL-PANL", 0.18)
PANEL_FILL = Layer("C-RAIL-PANL-FILL", 0.13, 0.87)
GATE = Layer("C-RAIL-GATE", 0.25)
RAILROAD_EQUIPMENT = Layer("C-RAIL-EQPM", 0.35)

SIGNAL = Layer("E-SGNL-EQPM", 0.45)
CONDUIT = Layer("E-SGNL-CNDT", 0.5, 0.0, (7, 3))
SIGN = Layer("C-SIGN", 0.3)

LABEL = Layer("C-ANNO-LABL", 0.18)
NAME = Layer("C-ANNO-NAME")
PHASE = Layer("E-ANNO-PHAS")
DIMENSION = Layer("C-ANNO-DIMS", 0.18)
SCALE = Layer("G-ANNO-SCAL", 0.25)
CURVED_DIMENSION = Layer("C-ANNO-DIMS-CURV", 0.18)
CLEARANCE_LINE = Layer("C-RAIL-CLNC", 0.25, 0.0, (5, 2.5))
REFERENCE = Layer("C-ANNO-REFR", 0.18, 0.0, (14, 2.5, 2.5, 2.5))
VEHICLE = Layer("C-ANNO-VEHL", 0.35)
VEHICLE_FILL = Layer("C-ANNO-VEHL-FILL", 0.13, 0.85)
