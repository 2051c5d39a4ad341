"""The controller by itself, on rings small enough to step by hand."""

import pytest

from plansheet.signal.controller import END, Controller, Goal, Moment, State, bounding_states, new_greens
from plansheet.signal.records import NO_PHASES, PhaseTimes, Phasing

# Only Ø2 has a crosswalk. Ø6 takes 8.5 s to end, and the others 6 s.
TIMES = {phase: PhaseTimes(4, 2, 20 * (phase == 2)) for phase in (1, 2, 4, 8)} | {6: PhaseTimes(5, 3.5, 0)}
PHASING = Phasing((((1, 2), (4,)), ((6,), (8,))), (1, 2, 4, 6, 8), (2,), TIMES)


def showing(*moments, now=0):
    controller = Controller(PHASING, now)
    controller.enter(State(tuple(Moment(*each) for each in moments)))
    controller.log.clear()
    return controller


def test_the_states_that_bound_the_cycle():
    states = {str(state) for state in bounding_states(PHASING)}
    # Ø1 and Ø2 have 5 and 6 moments, of which 3 each are ending. Ø6, Ø4 and Ø8 end only at a barrier.
    assert len(states) == (11 * 2 + 6 * 3) + (2 * 2 + 3 * 3)
    assert "Ø1 starting yellow and Ø6 green past its minimum" in states
    assert "Ø2 starting green with WALK and Ø6 starting green" in states
    assert "Ø4 ending red clearance and Ø8 starting yellow" in states
    assert "Ø1 starting green and Ø6 starting yellow" not in states


@pytest.mark.parametrize(
    ("phases", "walks", "expected"),
    [
        ({1, 6, 8}, (), [[(1, "green"), (6, "green")], [(8, "green")]]),
        ({2}, {2}, [[(2, "walk")], [(2, "green")]]),
        ((), (), []),
    ],
)
def test_the_ways_in_which_greens_start(phases, walks, expected):
    assert [[m[:2] for m in state.moments] for state in new_greens(PHASING, phases, walks)] == expected


def test_greens_end_together_and_the_next_waits_for_both():
    controller = showing((2, "green"), (6, "green"), now=10)
    controller.transfer({8}, {8})
    assert controller.log == [
        (10, 2, "yellow"),
        (10, 6, "yellow"),
        (14, 2, "red clearance"),
        (15, 6, "red clearance"),
        (16, 2, "red"),
        (18.5, 6, "red"),
        (18.5, 8, "green"),
    ]


def test_a_green_starts_beside_one_that_is_kept_once_its_own_ring_is_clear():
    controller = showing((1, "green"), (6, "green"))
    controller.transfer({2, 6}, {2, 6}, {1: 3})
    assert controller.log == [(3, 1, "yellow"), (7, 1, "red clearance"), (9, 1, "red"), (9, 2, "green")]


@pytest.mark.parametrize(("elapsed", "ends"), [(0, 7), (0.25, 6.75), (END, 5)])
def test_a_red_that_has_begun_times_only_its_rest(elapsed, ends):
    controller = showing((4, "red clearance", elapsed), now=5)
    controller.transfer(())
    assert controller.log == [(ends, 4, "red")]


@pytest.mark.parametrize(
    ("goal", "green"), [((20,), (5, 25)), ((20, 7), (7, 27)), ((20, 2, 24), (5, 25)), ((20, 2, 31), (5, 31))]
)
def test_the_track_clearance_green_waits_for_its_input_and_for_the_gates(goal, green):
    assert showing(now=5).clear_track(Goal(frozenset({8}), *goal)) == green


def test_limited_service_starts_with_each_rings_first_phase():
    controller = showing((8, "green"))
    controller.serve([1, 2, 4, 6])
    assert controller.log[-3:] == [(6, 8, "red"), (6, 1, "green"), (6, 6, "green")]
    kept = showing((4, "green"))
    kept.serve([2, 4, 8])
    assert kept.log == [(0, 8, "green")]


def test_the_longest_interval():
    assert [PHASING.longest(name) for name in ("yellow", "red", "ped_clearance")] == [5, 3.5, 20]
    assert NO_PHASES.longest("red") == 0
