"""Entry into preemption: worked cases, and what must hold for any signal."""

import random
from itertools import combinations, pairwise

import pytest

from plansheet.analysis import analyze
from plansheet.preemption.records import Design
from plansheet.preemption.simulation import all_runs
from plansheet.preemption.stepping import Preemptor
from tests.preemption.designs import BY_RULE, ODOT, SECOND_LEG, SIX_PHASES, SQUARE, findings, square
from tests.sites import T_JUNCTION, THROUGH, changed, model


def spans(timeline, row):
    return [(interval.start, interval.end, interval.state) for interval in timeline.rows[row]]


def test_best_and_worst_case():
    entry = square({"preemption.delay": 1, "preemption.apt_provided": 31}).simulation.entries[0]
    assert (entry.best.transfer, entry.worst.transfer, entry.worst_without_pedestrians) == (1, 27, 12)
    assert "Ø3" in entry.best.state and "Ø8" in entry.best.state
    assert "WALK" in entry.worst.state
    assert "confirms" in entry.agreement


def test_timeline_of_the_worst_case():
    worst = square().simulation.entries[0].worst
    assert worst.state == "Ø1 starting green and Ø6 starting green with WALK"
    assert spans(worst, "Ø6")[:3] == [(0, 20, "green"), (20, 24, "yellow"), (24, worst.end, "red")]
    assert spans(worst, "Ped Ø6")[0] == (0, 20, "ped clearance")
    assert spans(worst, "Ø8")[:3] == [(0, 26, "red"), (26, 79, "track clearance"), (79, 83, "yellow")]
    assert spans(worst, "Ø2")[:2] == [(0, 85, "red"), (85, worst.end, "green")]
    assert spans(worst, "Gates") == [(33, 43, "descending"), (43, worst.end, "down")]
    assert spans(worst, "Design vehicle") == [(0, 33.4, "waiting"), (33.4, 45.6, "crossing")]
    assert worst.train == 50


def test_under_odot_vehicles_wait_for_the_simultaneous_input():
    worst = square(ODOT).simulation.entries[0].worst
    assert worst.transfer == 11
    assert spans(worst, "Ø8")[:3] == [(0, 20, "normal"), (20, 31, "red"), (31, 65, "track clearance")]
    assert (spans(worst, "Flashers")[0][0], worst.train) == (20, 55)


def test_odot_advanced_helps_only_the_best_case():
    entry = square({"preemption.operation": "odot-advanced"}).simulation.entries[0]
    assert (entry.best.transfer, entry.worst.transfer) == (0, 11)


def test_the_simulation_says_where_the_worksheet_differs():
    phases = {"default": {"yellow": 4, "red": 2, "ped_clearance": 20}, 1: {"yellow": 5}, 7: {"red": 4}}
    entry = square(ODOT, {"signal.phases": phases}).simulation.entries[0]
    assert (entry.worst.transfer, entry.worksheet_transfer) == (5 + 4 + 4, 5 + 5 + 4)
    assert "Ø7" in entry.worst.state
    assert "1 s less" in entry.agreement


def test_an_observation_that_the_signal_cannot_meet():
    (finding,) = findings(square({"preemption.observed.south.txdot": {27: 15}}), "transfer-understated")
    assert (finding.measured, finding.limit) == (26, 15)


def test_preempt_trap():
    # The gates are down by 1.25 × 30 + 13 s.
    assert square({"preemption.vcoi": 40}).simulation.entries[0].preempt_trap == 10.5
    held = square({"preemption.vcoi": 40, "preemption.gate_down_circuit": True}).simulation.entries[0]
    assert (held.preempt_trap, spans(held.best, "Ø8")[0]) == (0, (0, 50.5, "track clearance"))


@pytest.mark.parametrize(
    ("changes", "traps"),
    [
        ({}, []),
        (SIX_PHASES, [("north", "south")]),
        ({"legs.north.left_turn.mode": "protected-permissive"}, [("north", "south")]),
        ({"legs.north.left_turn.mode": "fya"}, []),
        ({**SIX_PHASES, "preemption.vcoi": False}, []),
        ({**SIX_PHASES, "legs.south.phase": 3}, []),
    ],
)
def test_yellow_trap(changes, traps):
    assert [(trap.leg, trap.opposing) for trap in square(changes).simulation.yellow_traps] == traps


def random_signal(seed):
    pick = random.Random(seed)

    def tenths(low, high):
        return pick.randint(10 * low, 10 * high) / 10

    phases = {p: {"yellow": tenths(3, 6), "red": tenths(0, 5)} for p in range(1, 9)}
    for phase in (2, 4, 6, 8):
        phases[phase]["ped_clearance"] = tenths(5, 40)
    layouts = [
        {},
        SIX_PHASES,
        T_JUNCTION,
        SECOND_LEG,
        {**BY_RULE, **THROUGH},
        {"signal.rings": ["2 1 | 4 3", "5 6 | 7 8"]},
    ]
    preemption = {
        "operation": pick.choice(["odot", "odot-advanced", "advance", "simultaneous"]),
        "method": pick.choice(["txdot", "wutc"]),
        "delay": tenths(0, 3),
        "min_green": tenths(0, 8),
        "other_green": pick.choice([0, 2]),
        "walk": pick.choice([0, 3]),
        "vcoi": pick.choice(["auto", "auto", "auto", False]),
        "pcoi": pick.choice(["auto", "auto", 4, False]),
        "variability": pick.choice(["consistent", "low", "high"]),
        "gate_down_circuit": pick.random() < 0.3,
    }
    warning = pick.choice(["gates", "four-quadrant", "flashers"])
    return square(
        layouts[seed % 6], {"signal.phases": phases, "preemption": preemption, "crossing.warning": warning}
    )


def compatible(one, other):
    """NEMA's rule, written out afresh."""
    return (one < 5) != (other < 5) and (one in (1, 2, 5, 6)) == (other in (1, 2, 5, 6))


@pytest.mark.parametrize("seed", range(18))
def test_no_conflicting_greens_and_no_short_yellow_or_red(seed):
    analysis = random_signal(seed)
    operation = analysis.operation
    follows = {
        "green": {"yellow", "track clearance"},
        "track clearance": {"yellow"},
        "yellow": {"red clearance"},
        "red clearance": {"red"},
        "red": {"green"},
    }
    for run in all_runs(Preemptor(Design(analysis.site, analysis.studies, operation), operation)):
        active = set()
        for _, phase, color in run.log:
            (active.discard if color == "red" else active.add)(phase)
            assert all(compatible(*pair) for pair in combinations(active, 2))
        assert active <= set(operation.limited_service_vehicle)
        for phase, times in operation.phasing.times.items():
            for (start, color), (end, then) in pairwise((t, c) for t, p, c in run.log if p == phase):
                assert then in follows[color]
                if color in ("yellow", "red clearance"):
                    assert end - start == pytest.approx(times.yellow if color == "yellow" else times.red)
    for entry in analysis.simulation.entries:
        assert entry.best.transfer <= entry.worst.transfer <= entry.worksheet_transfer
        assert entry.preempt_trap == 0
        for timeline in (entry.best, entry.worst):
            assert timeline.rows["Design vehicle"][-1].end + 4 <= timeline.train + 1e-6
            assert all(a.end <= b.start for row in timeline.rows.values() for a, b in pairwise(row))


@pytest.mark.parametrize("layout", [{}, T_JUNCTION, {"tracks.main.bearing": 45}, THROUGH])
@pytest.mark.parametrize("angle", [37.3, 180])
def test_turning_and_renaming_a_site_changes_no_result(layout, angle):
    data = changed({**BY_RULE, **layout, "signal": None, "preemption": None}, SQUARE)
    turned = changed(base=data)
    for part in (*turned["legs"].values(), *turned["tracks"].values()):
        part["bearing"] = (part["bearing"] + angle) % 360
    turned["legs"] = {name[::-1]: leg for name, leg in reversed(turned["legs"].items())}
    if "crosses" in turned["tracks"]["main"]:
        turned["tracks"]["main"]["crosses"] = "htuos"
    before, after = (analyze(model(base=each)).results() for each in (data, turned))
    by_leg = {(a["leg"][::-1], a["direction"]): a for a in after["approaches"]}
    for approach in before["approaches"]:
        other = by_leg[approach["leg"], approach["direction"]]
        for name in ("csd", "mtcd", "dvcd", "timing", "worksheets"):
            assert approach[name] == other[name]
    for name in ("pcoi", "vcoi", "vcoi_phases", "limited_service_vehicle", "limited_service_pedestrian"):
        assert before["operation"][name] == after["operation"][name]
    assert [f["rule"] for f in before["findings"]] == [f["rule"] for f in after["findings"]]


def test_more_storage_length_or_grade_never_gives_less_time():
    series = [
        [{"legs.south.stop_line": station} for station in (120, 90, 50)],
        [{"preemption.extra_length": length} for length in (0, 20, 200)],
        [{"legs.south.grade": grade} for grade in (0, 1, 5, 8)],
    ]
    for changes in series:
        times = [square(change).studies[0].timing.queue_clearance for change in changes]
        assert times == sorted(set(times))
