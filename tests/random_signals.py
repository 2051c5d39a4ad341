"""Made-up sites with the phasings of real signals, sound or not, and an outside view of their results."""

import random

from plansheet import InputError, analyze
from tests import sites
from tests.random_sites import random_site

MODES = ("protected", "protected-permissive", "fya")


def random_signal(seed):
    """A preempted signal's data and its analysis. The same seed gives the same one."""
    chance = random.Random(seed)
    while True:
        data = random_site(chance.randrange(10**9))
        legs = {name: leg for name, leg in data["legs"].items() if "phase" in leg}
        if not legs or (len(data["legs"]) != 4 and chance.random() < 0.5):
            continue
        data["obstructions"] = []
        data["crossing"]["warning"] = chance.choice(["gates", "gates", "flashers"])
        data["preemption"]["operation"] = chance.choice(["odot", "odot-advanced", "advance", "simultaneous"])
        for _ in range(chance.choice([0, 1, 1, 2])):
            _rephase(chance, data, legs)
        try:
            return data, analyze(sites.model(base=data))
        except InputError:
            continue  # such as crossing through movements on one phase


def _rephase(chance, data, legs):
    leg, other = (chance.choice(list(legs.values())) for _ in range(2))
    change = chance.choice(
        ["two-phase", "two-phase", "share", "split", "permissive", "borrow", "lag", "second track", "one-way"]
    )
    if change == "two-phase":
        for name, each in legs.items():  # legs 0 and 1 face each other, as do 2 and 3
            each["phase"] = 2 + int(name[3]) // 2 * 2
            each.pop("left_turn", None)
    elif change == "share":
        leg["phase"] = other["phase"]
    elif change == "split":
        leg["left_turn"] = {"phase": leg["phase"], "mode": chance.choice(MODES)}
    elif change == "permissive":
        leg.pop("left_turn", None)
    elif change == "borrow":
        leg["left_turn"] = {"phase": other["phase"], "mode": chance.choice(MODES)}
    elif change == "lag":
        data["signal"] = {"rings": chance.choice([["2 1 | 4 3", "5 6 | 7 8"], ["1 2 | 3 4 7 8", "5 6 |"]])}
    elif change == "second track":
        name = chance.choice(list(data["legs"]))
        if "bearing" in data["legs"][name]:
            bearing = (data["legs"][name]["bearing"] + 90) % 360
            data["tracks"]["spur"] = {"crosses": name, "at": 200, "bearing": bearing, "speed": 10}
    else:
        crossed = data["legs"][data["tracks"]["main"]["crosses"]]
        crossed |= {"lanes_in": 0, "lanes_out": 2, "median": 0}
        for key in ("phase", "left_turn"):
            crossed.pop(key, None)
        for name in [name for name, each in legs.items() if each is crossed and len(legs) > 1]:
            del legs[name]
        if crossed in legs.values():
            crossed |= {"lanes_in": 1, "phase": 2}


def breaches(results, data):
    """The statements of the table that its results break, as (rule, leg), read from the plain data alone."""
    operation, found = results["operation"], set()
    rows, clear_outs = operation["indications"], operation["clear_outs"]
    for row in rows:
        one_way = data["legs"][row["to"]]["lanes_in"] in (0, [])
        on_red = row["turn"] == "right" or (row["turn"] == "left" and one_way)
        states = zip([*row["clear_outs"], row["limited_service"]], [*clear_outs, {"legs": []}], strict=True)
        for state, interval in states:
            goes = not state["forbidden"] and (state["face"] != "red" or on_red)
            if state == {"face": "green-arrow", "forbidden": True}:
                found.add(("arrow-against-sign", row["leg"]))
            if row["leg"] not in interval["legs"]:
                if goes and row["toward_track"]:
                    found.add(("green-toward-track", row["leg"]))
            elif not state["forbidden"] and state["face"] in ("red", "flashing-yellow-arrow"):
                found.add(("lane-held", row["leg"]))
    for place, clear_out in enumerate(clear_outs):
        own = [row for row in rows if row["leg"] in clear_out["legs"]]
        lanes = {(row["leg"], lane) for row in own for lane in row["lanes"]}
        usable = {
            (r["leg"], lane) for r in own for lane in r["lanes"] if not r["clear_outs"][place]["forbidden"]
        }
        found |= {("lane-held", leg) for leg, _ in lanes - usable}
    return found
