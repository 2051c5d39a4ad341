"""A seeded generator of plausible, made-up sites. The same seed gives the same site."""

import math
import random

STREETS = (
    "Main St",
    "NE 78th Street",
    "Rue de l'Église",
    "Cañón Rd",
    "Dr. Martin Luther King Jr. Memorial Boulevard",
    "Avenida de los Niños Héroes del Valle",
    "US 30 / Lower Columbia River Highway",
    "5th Ave",
    "Old Mill & Ferry Road",
    "Müller Way",
)
MODES = ("protected", "protected", "permissive", "protected-permissive", "fya")


def random_site(seed):
    chance = random.Random(seed)
    count = chance.choice([2, 3, 3, 3, 4, 4, 4, 4, 4, 4, 5, 6])
    legs = _legs(chance, count)
    rings = _phase(chance, legs) if count > 2 and chance.random() < 0.93 else None
    state = chance.choice(["OR", "OR", "WA", "TX", "FL", "OH"])
    data = {
        "format": 1,
        "project": {
            "name": " and ".join(chance.sample(STREETS, chance.randint(1, 2))) + " Signal",
            "state": state,
            "county": chance.choice(["Lane", "Doña Ana"]),
            "title_block": "odot" if state == "OR" else "local-agency",
        },
        "legs": legs,
        "tracks": random_tracks(chance, legs),
        "crossing": {
            "warning": chance.choice(["gates", "gates", "gates", "four-quadrant", "flashers", "passive"]),
            "railroad": chance.choice(["BNSF Railway", "Chemin de fer Québec-Gatineau", ""]),
        },
        "preemption": {"design_vehicle": chance.choice(["WB-67", "WB-67", "WB-50", "S-BUS 40", "SU", "P"])},
        "obstructions": _obstructions(chance),
    }
    if rings:
        data["signal"] = {"rings": rings}
    if chance.random() < 0.6 and data["crossing"]["warning"] != "passive":
        data["preemption"]["operation"] = chance.choice(
            ["odot", "odot-advanced", "advance", "simultaneous", "none"]
        )
    if chance.random() < 0.12:
        data["preemption"]["vcoi"] = False
    for leg in legs.values():
        _bend(chance, leg)
    return data


def _legs(chance, count):
    """Legs 0 and 1 are the main street; at a four-leg site, 2 and 3 are the cross street."""
    turn, skew = chance.choice([0, chance.uniform(0, 360)]), chance.choice([90, chance.uniform(40, 140)])
    bearings = [0, 180 + chance.choice([0, 0, chance.uniform(-12, 12)]), skew, skew + 180][:count]
    if count > 4:
        bearings = [0, 180, 60, 240, 120, 300][:count]
        bearings = [bearing + chance.uniform(-8, 8) for bearing in bearings]
    streets, walk = chance.sample(STREETS, 3), chance.choice([0, 5, 6, 10])
    legs = {}
    for pair in range((count + 1) // 2):
        through, median = (
            chance.choice([1, 1, 2, 2, 3] if count < 5 else [1, 1, 2]),
            chance.choice([0, 0, 0, 4, 14]),
        )
        shared = {
            "street": streets[pair],
            "speed": chance.choice([25, 30, 35, 45, 55]),
            "lane_width": chance.choice([11, 12, 12]),
            "shoulder": chance.choice([0, 0, 6]),
            "sidewalk": walk,
        }
        one_way = 2 * pair + 1 < count and (pair > 0 or count == 2) and chance.random() < 0.2
        for end, bearing in enumerate(bearings[2 * pair : 2 * pair + 2]):
            legs[f"leg{2 * pair + end}"] = shared | {
                "bearing": round((bearing + turn) % 360, 1),
                "lanes_in": 0 if one_way and end else through,
                "lanes_out": 0 if one_way and not end else through,
                "median": 0 if one_way else median,
                "grade": chance.choice([0, 0, 1.5, -3, 4]),
            }
    return legs


def _phase(chance, legs):
    """Gives the legs their turn lanes and phases, and returns the rings if the default ones will not do."""
    names = [name for name, leg in legs.items() if leg["lanes_in"]]
    if len(legs) > 4 or chance.random() < 0.12:  # split phasing: each leg by itself
        for phase, name in enumerate(names, 1):
            legs[name]["phase"] = phase
        return [" | ".join(str(phase) for phase in range(1, len(names) + 1))]
    phases = {"leg0": (2, 5), "leg1": (6, 1), "leg2": (4, 7), "leg3": (8, 3)}
    for name in names:
        leg, (phase, left) = legs[name], phases[name]
        leg["phase"] = phase
        sides = {
            "L" if (other["bearing"] - leg["bearing"]) % 360 < 180 else "R"
            for other_name, other in legs.items()
            if other["lanes_out"] and int(other_name[3]) // 2 != int(name[3]) // 2
        }
        stem = len(legs) == 3 and name == "leg2"
        if "L" in sides and not stem and chance.random() < 0.7:
            lanes = ["L"] * chance.choice([1, 1, 2]) + ["T"] * leg["lanes_in"]
            if "R" in sides:
                lanes = chance.choice([[*lanes, "R"], [*lanes[:-1], "TR"]])
            leg["lanes_in"], mode = lanes, chance.choice(MODES)
            if mode != "permissive":
                leg["left_turn"] = {"phase": left, "mode": mode}
    return None


def random_tracks(chance, legs):
    name = chance.choice(list(legs))
    skew = chance.choice([90, chance.uniform(25, 90), chance.uniform(60, 90)]) * chance.choice([1, -1])
    at = chance.choice([0, chance.uniform(0, 400), chance.uniform(80, 220), chance.uniform(80, 220)])
    main = {"crosses": name, "at": round(at), "bearing": round((legs[name]["bearing"] + skew) % 360, 1)}
    main["speed"] = chance.choice([10, 25, 40, 60, 79])
    if chance.random() < 0.2:
        main["radius"] = chance.choice([1, -1]) * chance.randint(700, 3000)
    outward = -15 if skew > 0 else 15
    more = {
        f"track{n}": {"parallel_to": "main", "offset": n * outward}
        for n in range(1, chance.choice([1, 1, 2, 3, 4]))
    }
    return {"main": main, **more}


def _bend(chance, leg):
    if chance.random() < 0.15:
        radius, heading = chance.choice([1, -1]) * chance.uniform(700, 2500), math.radians(leg.pop("bearing"))
        leg["path"] = [
            [
                round(radius * (math.cos(heading) - math.cos(heading + s / radius)), 2),
                round(radius * (math.sin(heading + s / radius) - math.sin(heading)), 2),
            ]
            for s in range(0, 351, 25)
        ]


def _obstructions(chance):
    found = []
    for number in range(chance.choice([0, 0, 2, 6])):
        x, y, size = chance.randint(-450, 450), chance.randint(-450, 450), chance.randint(15, 60)
        square = {"kind": "building", "outline": [[x, y], [x + size, y], [x + size, y + size], [x, y + size]]}
        found.append(
            {
                "name": f"Lot {number}",
                **chance.choice([square, {"kind": "trees", "center": [x, y], "radius": size}]),
            }
        )
    return found
