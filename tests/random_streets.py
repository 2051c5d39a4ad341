"""Made-up sites with what real streets have: bays, slip lanes, side streets and more than one crossing."""

import json
import math
import random

from plansheet.geometry.alignment import parts
from plansheet.geometry.crossings.railways import lay_railways
from plansheet.geometry.streets.lining_up import lined_up
from plansheet.geometry.streets.roads import lay_roads, lay_streets
from plansheet.model import loads
from plansheet.model.legs import Leg
from tests.random_sites import STREETS, random_site, random_tracks

PLAIN = 0.2  # the share of sites that keep to the short forms
MOST_PASSIVE_LANES = 4  # one way, of any use; a wider road has flashers at the least
SHARPEST = 20  # degrees between a track and a street that it crosses
_FOULING, _REACH = 10, 800  # feet from a curb, and along a street
FREIGHT = ("Union Pacific", "CSX", "Portland & Western")


def random_streets(seed):
    """`random_site(seed)`, with some of each kind added. The same seed gives the same site."""
    data, chance = random_site(seed), random.Random(f"streets {seed}")
    if chance.random() < PLAIN:
        _off_the_lanes(chance, data)
    else:
        _add_kinds(chance, data)
    counts = (len(_listed(leg[way])) for leg in data["legs"].values() for way in ("lanes_in", "lanes_out"))
    if max(counts) > MOST_PASSIVE_LANES:
        for crossing in (data["crossing"], *data.get("crossings", {}).values()):
            crossing["warning"] = crossing["warning"].replace("passive", "flashers")
    return data


def _add_kinds(chance, data):
    legs = data["legs"]
    if len(legs) == 4 and chance.random() < 0.12:
        _light_rail(data)
    for leg in legs.values():
        _lanes(chance, leg, len(legs) > 2)
        if chance.random() < 0.25 and len(legs) > 2:
            leg["corner_radius"] = chance.choice([10, 15, 25, 35, 50])
        if leg["sidewalk"] and chance.random() < 0.15:
            leg["sidewalk"] = {chance.choice(["in", "out"]): leg["sidewalk"]}
    if len(legs) in (3, 4):
        _slips(chance, legs)
    if len(legs) > 2 and (chance.random() < 0.7 or "rail" in data["tracks"]):
        for name, offset in lined_up({name: Leg.model_validate(leg) for name, leg in legs.items()}).items():
            legs[name]["offset"] = offset
    if "rail" not in data["tracks"]:
        _off_the_lanes(chance, data, _more_tracks)
    for name, leg in legs.items():
        if name != data["tracks"]["main"].get("crosses") and chance.random() < 0.1:
            leg["ends"] = chance.randint(300, 480)
    _side_streets(chance, data)
    if data["crossing"]["warning"] != "passive" and chance.random() < 0.15:
        data["crossing"]["pedestrian_gates"] = True


def bearing(leg):
    return leg["bearing"] if "bearing" in leg else math.degrees(math.atan2(*leg["path"][1])) % 360


def _toward(degrees, feet, start=(0, 0)):
    angle = math.radians(degrees)
    return [round(start[0] + feet * math.sin(angle), 1), round(start[1] + feet * math.cos(angle), 1)]


def _runs_in_lanes(data):
    """The names of the roads that a track runs along, where no gate could keep traffic off it."""
    model = loads(json.dumps(data))
    legs = lay_roads(model)
    tracks = [track.centerline.line for track in lay_railways(model, legs).values()]
    return [
        road.name
        for road in (*legs.values(), *lay_streets(model, legs).values())
        for area in [road.paved(0, min(road.length, _REACH)).buffer(_FOULING)]
        if any(
            piece.length * math.sin(math.radians(SHARPEST)) > road.width + 2 * _FOULING
            for track in tracks
            for piece in parts(area.intersection(track))
        )
    ]


def _off_the_lanes(chance, data, add=None):
    """Draws the tracks again until each crosses the streets that it meets: street running is left out."""
    while True:
        data.pop("crossings", None)
        if add:
            add(chance, data)
        if not _runs_in_lanes(data):
            return
        data["tracks"] = random_tracks(chance, {n: {"bearing": bearing(v)} for n, v in data["legs"].items()})


def _listed(lanes):
    return ["T"] * lanes if isinstance(lanes, int) else lanes


def _lanes(chance, leg, at_intersection):
    """Bays that end, a median that starts or ends, and bike and parking lanes."""
    if isinstance(leg["lanes_in"], list):
        for turn in "LR":
            if chance.random() < 0.6:
                bay = {
                    "turns": turn,
                    "until": chance.randint(160, 300),
                    "taper": chance.choice([50, 60, 100]),
                }
                leg["lanes_in"] = [dict(bay) if lane == turn else lane for lane in leg["lanes_in"]]
        first = leg["lanes_in"][0]
        if isinstance(first, dict) and not leg["median"] and leg["lanes_out"] and chance.random() < 0.5:
            leg["median"] = {"width": 0, "until": first["until"] + first["taper"], "taper": 150}
    if leg["median"] in (4, 14) and chance.random() < 0.5:
        start = {"from": chance.randint(60, 200)}
        end = {"until": chance.randint(210, 450), **chance.choice([{}, {"taper": 140}])}
        leg["median"] = {
            "width": leg["median"],
            **chance.choice([start, end, start | end, {"raised": False}]),
        }
    beside = chance.choice([[], [], [], ["bike"], ["parking"], ["buffer", "bike"], ["bike", "parking"]])
    # A count of lanes in leaves their turns to the rule, which a list cannot.
    if beside and leg["lanes_in"] and (isinstance(leg["lanes_in"], list) or not at_intersection):
        leg["lanes_in"] = [*_listed(leg["lanes_in"]), *beside]
    if beside and leg["lanes_out"]:
        leg["lanes_out"] = [*_listed(leg["lanes_out"]), *beside]


def _slips(chance, legs):
    for leg in legs.values():
        right = min(
            (other for other in legs.values() if other is not leg),
            key=lambda other: (bearing(leg) - bearing(other)) % 360,
        )
        corner = (bearing(leg) - bearing(right)) % 360
        lanes = leg["lanes_in"]
        if isinstance(lanes, int) or not right["lanes_out"] or not 65 < corner < 120 or chance.random() > 0.3:
            continue
        motor = [lane for lane in lanes if lane not in ("bike", "parking", "buffer")]
        if motor[-1] == "R" or isinstance(motor[-1], dict):
            motor.pop()
        elif motor[-1] == "TR":
            motor[-1] = "T"
        slip = {
            "radius": chance.randint(70, 130),
            "control": chance.choice(["yield", "yield", "signal", "free"]),
        }
        leg["lanes_in"] = [*motor, {"turns": "R", "slip": slip}]


def _light_rail(data):
    """Down the median of the main street, and through the intersection."""
    one, other = data["legs"]["leg0"], data["legs"]["leg1"]
    heading = round(bearing(one), 1)
    for leg, turn in ((one, 0), (other, 180)):
        lanes = max(leg["lanes_out"], 1)
        leg.pop("path", None)
        leg.pop("left_turn", None)
        leg.update(bearing=(heading + turn) % 360, median=34, lanes_in=lanes, lanes_out=lanes)
    data["tracks"] = {
        name: {"through": _toward(heading + 90, aside), "bearing": heading, "speed": 30, "light_rail": True}
        for name, aside in (("main", -7), ("rail", 7))
    }


def _more_tracks(chance, data):
    """A second railroad farther out, and a spur that ends."""
    tracks, main = data["tracks"], data["tracks"]["main"]
    name = main["crosses"]
    leg = data["legs"][name]
    if main["at"] < 250 and chance.random() < 0.2:
        far = {"crosses": name, "at": main["at"] + chance.randint(170, 320), "bearing": main["bearing"]}
        tracks["branch"] = far | {"speed": 25}
        data["crossings"] = {
            "branch": {
                "tracks": ["branch"],
                "railroad": chance.choice(FREIGHT),
                "warning": chance.choice(["gates", "gates", "flashers", "passive"]),
            }
        }
    elif chance.random() < 0.15:
        side = 1 if (main["bearing"] - bearing(leg)) % 360 < 180 else -1
        end = chance.choice([{"until": chance.randint(120, 300)}, {"from": -chance.randint(120, 300)}])
        tracks["spur"] = {"parallel_to": "main", "offset": -side * 15 * len(tracks), **end}


def _side_streets(chance, data):
    """In the storage, past the track or on another leg; and one that runs beside the track."""
    legs, main, streets = data["legs"], data["tracks"]["main"], {}
    for number in range(chance.choice([0, 0, 1, 1, 2, 3])):
        name = chance.choice([*legs, main.get("crosses") or "leg2"])
        leg, at = legs[name], chance.randint(150, 420)
        heading = bearing(leg) + chance.choice([90, -90]) + chance.choice([0, 0, chance.uniform(-25, 25)])
        crossed = [each for each in data["tracks"].values() if each.get("crosses") == name]
        if crossed and abs(math.sin(math.radians(main["bearing"] - bearing(leg)))) > 0.7:
            at = main["at"] + chance.choice([-1, 1, 1]) * chance.randint(70, 160)
            heading = main["bearing"] + chance.choice([0, 180])
        taken = [(each["at"], 65) for each in crossed]
        taken += [(each["at"], 70) for each in streets.values() if each["meets"] == name]
        if at < 150 or at > leg.get("ends", 600) - 50 or any(abs(at - s) < gap for s, gap in taken):
            continue
        street = {"meets": name, "at": at, "bearing": round(heading % 360, 1)}
        if chance.random() < 0.35:
            street |= {"driveway": True, "ends": chance.randint(80, 160), "speed": 15}
        else:
            street |= {"street": chance.choice(STREETS), "sidewalk": chance.choice([0, 5])}
            street |= chance.choice([{}, {}, {"opening": True}, {"ends": chance.randint(150, 400)}])
            street |= {"control": chance.choice(["stop", "stop", "stop", "yield", "signal"])}
        streets[f"street{number}"] = street
    along = _runs_in_lanes(data | {"streets": streets}) if streets else []
    if streets := {name: street for name, street in streets.items() if name not in along}:
        data["streets"] = streets
