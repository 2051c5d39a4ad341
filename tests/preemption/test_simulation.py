"""Entry into preemption: worked cases, and what must hold for any signal."""

import random
from functools import cache
from itertools import combinations, pairwise

import pytest

from plansheet.analysis import analyze
from plansheet.preemption.second_train import call_during, exits
from plansheet.preemption.simulation import all_runs
from plansheet.preemption.stepping import Preemptor
from plansheet.preemption.timeline import green_for
from plansheet.preemption.verdict import verdict
from plansheet.signal.controller import Moment, State
from tests.preemption.designs import BY_RULE, ODOT, SECOND_LEG, SIX_PHASES, SQUARE, findings, square
from tests.sites import T_JUNCTION, THROUGH, changed, model

ENOUGH = {"preemption.apt_provided": 30}  # 26 s of transfer, 19.6 s to clear and 4 s, less 20 s of warning


def spans(timeline, row):
    return [(interval.start, interval.end, interval.state) for interval in timeline.rows[row]]


def entry(*changes):
    return square(*changes).simulation.entries[0]


def run_from(*moments, changes=ENOUGH):
    analysis = square(changes)
    preemptor = Preemptor(analysis.design, analysis.operation)
    return preemptor.run(State(tuple(Moment(*each) for each in moments)), 0, preemptor.goals(False))


def test_best_and_worst_case():
    found = entry({"preemption.delay": 1, "preemption.controller_response": 0.5})
    assert (found.best.transfer, found.worst.transfer, found.worst_without_pedestrians) == (1.5, 27.5, 12.5)
    assert "WALK" in found.worst.state
    assert "confirms" in found.agreement


def test_a_call_at_the_end_of_a_red_finds_no_transfer_left():
    """Ø4 and Ø8 start together, so from any interval's start the transfer is 2 s or more."""
    found = entry(SIX_PHASES, ENOUGH, {"preemption.vcoi": 48})
    assert (found.best.transfer, found.best.state) == (
        0,
        "Ø1 ending red clearance and Ø5 ending red clearance",
    )
    assert found.preempt_trap == 30 * 1.25 + 13 - 48
    assert spans(found.best, "Preempt trap") == [(48, 50.5, "open to the queue")]
    assert "Preempt trap" not in found.worst.rows


@pytest.mark.parametrize(
    ("moments", "transfer", "told"),
    [
        ([(2, "green", 1.5), (6, "green", 4)], 3.5 + 6, "Ø2 1.5 s into green and Ø6 4 s into green"),
        ([(2, "green", 9), (6, "green", 9)], 6, "Ø2 9 s into green and Ø6 9 s into green"),
        ([(2, "yellow", 1), (6, "yellow", 1)], 3 + 2, "Ø2 1 s into yellow and Ø6 1 s into yellow"),
        ([(2, "red clearance", 0.5)], 1.5, "Ø2 0.5 s into red clearance"),
        ([(3, "green"), (8, "yellow")], 6, "Ø3 starting green and Ø8 starting yellow"),
        ([(3, "green"), (8, "walk")], 20, "Ø3 starting green and Ø8 starting green with WALK"),
        ([], 0, "every phase resting in red"),
    ],
)
def test_a_call_at_any_moment(moments, transfer, told):
    run = run_from(*moments)
    assert (run.greens[0][0], str(run.state)) == (transfer, told)


def test_walk_and_other_green_are_kept():
    kept = {"preemption.walk": 4, "preemption.other_green": 3}
    assert run_from((2, "walk", 1), changes=kept).ready == 3 + 20 + 6
    assert run_from((2, "walk", 6), changes=kept).ready == 20 + 6
    assert run_from((2, "green", 1), changes=kept).ready == 4 + 3 + 6


def test_each_ring_clears_in_its_own_time():
    """Ø5's 9 s of yellow and red fit inside Ø2's pedestrian clearance and 6 s. Ø6 waits for Ø2."""
    slow = {"signal.phases": {"default": {"yellow": 4, "red": 2, "ped_clearance": 20}, 5: {"red": 5}}}
    run = run_from((2, "walk"), (5, "green"), changes=slow)
    assert (run.ready, [(time, phase) for time, phase, color in run.log if color == "yellow"][:2]) == (
        26,
        [(17, 5), (20, 2)],
    )
    assert (20, 6, "yellow") in run_from((2, "walk"), (6, "green"), changes=slow).log


def test_timeline_of_the_worst_case():
    worst = entry(ENOUGH).worst
    assert worst.state == "Ø1 starting green and Ø6 starting green with WALK"
    assert spans(worst, "Ø6")[:3] == [(0, 20, "green"), (20, 24, "yellow"), (24, worst.end, "red")]
    assert spans(worst, "Ped Ø6") == [(0, 20, "ped clearance"), (20, worst.end, "don't walk")]
    assert spans(worst, "Ø8")[:3] == [(0, 26, "red"), (26, 79, "track clearance"), (79, 83, "yellow")]
    assert spans(worst, "Ø2")[:2] == [(0, 85, "red"), (85, worst.end, "green")]
    assert spans(worst, "Flashers") == [(30, worst.end, "flashing")]
    assert spans(worst, "Gates") == [(33, 43, "descending"), (43, worst.end, "down")]
    assert spans(worst, "Design vehicle") == [(0, 33.4, "waiting"), (33.4, 45.6, "crossing")]
    assert (worst.start, worst.train, worst.end, worst.spare, worst.on_track) == (0, 50, 93, 4.4, False)
    assert verdict(worst) == "The design vehicle is clear 4.4 s before the train."


def test_the_queue_starts_from_its_head_and_the_vehicle_keeps_to_the_forms_times():
    """The wave takes 106.65 / 20 s. DVCD is 80 ft, and DVRD 161.65 ft."""
    analysis = square(ENOUGH)
    queue = analysis.simulation.entries[0].worst.queue
    assert (queue.track, queue.signal, queue.length) == ((6.65, 25), pytest.approx(106.65), 55)
    assert queue.wave == pytest.approx(33.4 - 106.65 / 20)
    relocated = 33.4 + analysis.studies[0].worksheets["txdot"]["63"]
    assert [queue.front(time) for time in (0, 33.4, 45.6, relocated)] == pytest.approx([0, 0, 80, 161.65])


@pytest.mark.parametrize(("provided", "spare"), [(0, -25.6), (12, -13.6), (25.5, -0.1), (25.6, 0)])
def test_the_train_comes_when_the_railroad_says_and_not_when_the_form_would_like(provided, spare):
    analysis = square({"preemption.apt_provided": provided})
    worst = analysis.simulation.entries[0].worst
    assert (worst.train, worst.spare, worst.on_track) == (provided + 20, spare, spare < 0)
    assert analysis.results()["simulation"]["entries"][0]["worst"]["spare"] == spare
    assert (spans(worst, "Design vehicle")[-1] == (worst.train, 45.6, "on the track")) == (spare < 0)
    assert (f"{-spare} s short" in findings(analysis, "warning-time-short")[0].message) == (spare < 0)


def test_a_green_that_ends_too_soon_strands_the_vehicle():
    worst = entry(ENOUGH, {"preemption.vcoi": 15}).worst
    assert (worst.spare, worst.on_track) == (None, True)
    assert spans(worst, "Design vehicle")[1:] == [
        (33.4, 41, "crossing"),
        (41, 50, "waiting"),
        (50, worst.end, "on the track"),
    ]
    assert 0 < worst.queue.front(41) == worst.queue.front(60) < 80
    assert "The green ends 4.6 s before" in verdict(worst)
    assert entry(ENOUGH, {"preemption.vcoi": 19.6}).worst.spare == 4.4


@pytest.mark.parametrize(
    ("changes", "held"),
    [
        ({"preemption.vcoi_phases": [8]}, True),
        ({"preemption.vcoi_phases": [8], "legs.south.left_turn.mode": "protected-permissive"}, False),
        ({"preemption.vcoi_phases": [4, 8], "legs.south.left_turn.mode": "fya"}, True),
        ({"preemption.ptr_signs": [{"leg": "south", "turn": "left"}]}, True),
        ({"preemption.ptr_signs": [{"leg": "south", "turn": "right"}]}, False),
    ],
)
def test_the_queue_obeys_the_faces(changes, held):
    worst = entry(ENOUGH, changes).worst
    assert (worst.queue.held, worst.on_track, worst.queue.front(45.6) == 0) == (held, held, held)
    assert ("no green that it may use" in verdict(worst)) == held


def test_under_odot_vehicles_wait_for_the_simultaneous_input():
    worst = entry(ODOT, {"preemption.clearance_time": 10, "preemption.vcoi": 30}).worst
    assert worst.transfer == 6
    assert spans(worst, "Ø8")[:3] == [(0, 20, "normal"), (20, 26, "red"), (26, 56, "track clearance")]
    assert (spans(worst, "Flashers")[0][0], worst.train, worst.spare) == (20, 50, 4.4)
    assert entry(ODOT, {"preemption.min_green": 5}).worst.transfer == 11


def test_an_advance_input_shorter_than_the_pcoi_cuts_pedestrians_short():
    def walk(changes):
        analysis = square(ODOT, changes)
        run = next(run for run in all_runs(Preemptor(analysis.design, analysis.operation)) if run.walks)
        return spans(analysis.simulation.entries[0].worst, "Flashers")[0][0], next(iter(run.walks.values()))

    assert walk({}) == (20, (0, 0, 20))
    assert walk({"preemption.apt_provided": 9}) == (9, (0, 0, 9))
    assert walk({"preemption.apt_provided": 9, "preemption.pcoi": False}) == (0, (0, 0, 0))


def test_odot_advanced_helps_only_the_best_case():
    changes = {**SIX_PHASES, "preemption.operation": "odot-advanced"}
    assert (entry(changes).best.transfer, entry(changes).worst.transfer) == (0, 6)
    analysis = square(changes)
    assert {run.answered for run in all_runs(Preemptor(analysis.design, analysis.operation))} == {0, 20}


@pytest.mark.parametrize(
    ("changes", "transfer"),
    [
        ({"preemption.ped_clearance_with": "yellow"}, 22),
        ({"preemption.ped_clearance_with": "yellow-and-red"}, 20),
        ({"preemption.observed.south.txdot": {23: 0, 24: 0}}, 20),
        ({"preemption.observed.south.txdot": {23: 0}}, 22),
        ({"preemption.ped_clearance_with": "yellow-and-red", "preemption.ped_clearance": 8}, 11),
    ],
)
def test_pedestrian_clearance_that_runs_into_the_yellow_and_red(changes, transfer):
    found = entry(changes)
    assert (found.worst.transfer, found.worksheet_transfer) == (transfer, transfer)
    assert not findings(square(changes), "transfer-understated")


def test_the_simulation_says_where_the_worksheet_differs():
    phases = {"default": {"yellow": 4, "red": 2, "ped_clearance": 20}, 1: {"yellow": 5}, 7: {"red": 4}}
    found = entry(ODOT, {"signal.phases": phases})
    assert (found.worst.transfer, found.worksheet_transfer) == (4 + 4, 5 + 4)
    assert "Ø7" in found.worst.state
    assert "1 s less" in found.agreement


def test_a_second_train_is_served_as_the_first_was():
    """The longest exit is Ø2's or Ø6's pedestrian clearance, yellow and red: 26 s."""
    second = entry(ENOUGH).second_train
    assert (second.start, second.transfer, second.spare) == (-26, 26, 4.4)
    assert spans(second, "Gates")[:2] == [(-26, -14, "rising"), (33, 43, "descending")]
    assert spans(second, "Flashers") == [(-26, -14, "flashing"), (30, second.end, "flashing")]
    assert spans(second, "Ø2")[:2] == [(-26, -6, "green"), (-6, -2, "yellow")]
    assert not findings(square(ENOUGH), "second-train")


def test_a_controller_that_finishes_its_exit_first():
    late = {"preemption.reservice": False}
    second = entry(ENOUGH, late).second_train
    assert (second.start, second.transfer, second.spare) == (0, 26 + 26, 4.4 - 26)
    (finding,) = findings(square(ENOUGH, late), "second-train")
    assert (finding.level, finding.key, finding.measured, finding.limit) == (
        "violation",
        "preemption.reservice",
        52,
        26,
    )
    assert findings(square({"preemption.apt_provided": 52}, late), "second-train")[0].level == "warning"


def test_a_least_green_in_limited_service_delays_a_second_train():
    dwell = {"preemption.observed.south.txdot": {80: 30}}
    (finding,) = findings(square(ENOUGH, dwell), "second-train")
    assert (finding.key, finding.measured) == ("preemption.observed.south.txdot.80", 30 + 6)


def test_a_line_that_hides_a_shortfall():
    hidden = {"preemption.apt_provided": 20, "preemption.observed.south.txdot": {48: 20}}
    (finding,) = findings(square(hidden), "vehicle-on-track")
    assert (finding.level, finding.measured) == ("violation", -5.6)
    assert not findings(
        square({"preemption.apt_provided": 20}), "vehicle-on-track"
    )  # the form says so itself
    assert not findings(square(hidden, {"preemption.apt_provided": 25.6}), "vehicle-on-track")


def test_an_observation_that_the_signal_cannot_meet():
    (finding,) = findings(square({"preemption.observed.south.txdot": {27: 15}}), "transfer-understated")
    assert (finding.measured, finding.limit) == (26, 15)


def test_preempt_trap():
    # The gates are down by 1.25 × 30 + 13 s.
    assert square(ENOUGH, {"preemption.vcoi": 40}).simulation.entries[0].preempt_trap == 10.5
    held = square(ENOUGH, {"preemption.vcoi": 40, "preemption.gate_down_circuit": True}).simulation.entries[0]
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


@cache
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
        "ped_clearance_with": pick.choice(["green", "green", "yellow", "yellow-and-red"]),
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
    for run in all_runs(Preemptor(analysis.design, operation)):
        active = set()
        for _, phase, color in run.log:
            (active.discard if color == "red" else active.add)(phase)
            assert all(compatible(*pair) for pair in combinations(active, 2))
        assert active <= set(operation.limited_service_vehicle)
        begun = {moment.phase for moment in run.state.moments if moment.elapsed}
        for phase, times in operation.phasing.times.items():
            for (start, color), (end, then) in pairwise((t, c) for t, p, c in run.log if p == phase):
                assert then in follows[color]
                if color in ("yellow", "red clearance") and not (phase in begun and end - start < 1e-6):
                    assert end - start == pytest.approx(times.yellow if color == "yellow" else times.red)
    for found, (study, _) in zip(analysis.simulation.entries, analysis.design.timed(), strict=True):
        assert found.best.transfer <= found.worst.transfer <= found.worksheet_transfer
        assert found.preempt_trap == 0
        for timeline in (found.best, found.worst, found.second_train):
            assert timeline.spare + study.shortfall >= 4 - 1e-6
            assert all(a.end <= b.start for row in timeline.rows.values() for a, b in pairwise(row))


@pytest.mark.parametrize("seed", range(18))
def test_no_moment_of_the_cycle_or_the_exit_lies_outside_the_best_and_the_worst(seed):
    analysis, pick = random_signal(seed), random.Random(seed)
    preemptor, phasing = Preemptor(analysis.design, analysis.operation), analysis.operation.phasing
    goals, answered = preemptor.goals(False), preemptor.call + preemptor.response

    def moment(phase):
        times = phasing.times[phase]
        lengths = {"green": 30, "yellow": times.yellow, "red clearance": times.red}
        stage = pick.choice([*lengths, *["walk"] * bool(times.ped_clearance)])
        return Moment(phase, stage, pick.uniform(0, lengths.get(stage, 7)))

    for _ in range(25):
        groups = pick.choice(list(zip(*phasing.rings, strict=True)))
        state = State(tuple(moment(pick.choice(group)) for group in groups if group))
        leaving = pick.choice(exits(preemptor))
        runs = (
            preemptor.run(state, answered, goals),
            call_during(preemptor, leaving, pick.uniform(0, leaving.end), goals),
        )
        for found in analysis.simulation.entries:
            first, second = (green_for(preemptor, run, found.leg)[0] - preemptor.call for run in runs)
            assert found.best.transfer - 0.01 <= first <= found.worst.transfer + 0.01
            assert second <= found.second_train.transfer + 0.01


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
