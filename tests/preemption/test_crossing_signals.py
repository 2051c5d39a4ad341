"""Pre-signals and queue cutters, on the site whose numbers are worked by hand. 30 mph is 44 ft/s."""

import pytest

from tests.preemption.designs import BY_RULE, ODOT, findings, refusal, square, study
from tests.sites import MID_BLOCK, THROUGH

IN, OUT = "crossing.devices.south.in", "crossing.devices.south.out"
PRE, CUT = f"{IN}.pre_signal", f"{IN}.queue_cutter"
# Its stop line is 20 ft behind the plain site's, so SBD = 26.65 and DVCD = 100.
PRE_SIGNAL = {f"{IN}.stop_line": None, PRE: {"stop_line": 176.646, "heads": 120}}
SHORT = {"legs.south.stop_line": 90}  # CSD = 41.65, under the 55 ft vehicle
# The plain site's crossing, 460 ft farther out: DVCD = 80, and the MTCD ends at station 591.646.
CUTTER = {"tracks.main.at": 600, IN: {"gate": 610, "queue_cutter": {"stop_line": 616.646, "heads": 570}}}
NO_SIGNAL = {"crossing.devices": None, "signal": None} | MID_BLOCK
SPUR = {
    "tracks.spur": {"crosses": "north", "at": 380, "bearing": 90, "speed": 10},
    "crossing.tracks": ["main"],
}
AT_SPUR = "crossings.spur-north.devices.north.in"
IN_TIME = ("green-with-flashers", "yellow-with-flashers")


def preemption(**values):
    return {f"preemption.{name}": value for name, value in values.items()}


def late(analysis):
    return [(each.rule, each.measured) for each in analysis.findings if each.rule in IN_TIME]


def spans(timeline, row):
    return [(each.start, each.state) for each in timeline.rows[row]]


def test_the_setback_runs_from_a_pre_signals_stop_line():
    own, plain = study(square(PRE_SIGNAL)), study(square({f"{IN}.stop_line": 176.646}))
    txdot, wutc = own.worksheets["txdot"], own.worksheets["wutc"]
    assert (txdot["1"], txdot["2"], txdot["3"], wutc["19"], wutc["23"]) == (81.65, 18.35, 26.65, 45, 100)
    assert txdot["35"] == wutc["22"] == 8.4  # 2 + 126.65 / 20
    assert own.timing == plain.timing


@pytest.mark.parametrize(
    ("changes", "seconds", "level"),
    [
        ({}, 2.3, "warning"),  # 100 / 44
        (SHORT, 3.3, "warning"),  # 141.65 / 44
        ({f"{PRE}.storage": 20}, 4.2, "violation"),  # 181.65 / 44
    ],
)
def test_the_offset(changes, seconds, level):
    analysis = square(PRE_SIGNAL, changes)
    assert analysis.results()["approaches"][0]["pre_signal"]["offset"] == seconds
    assert not findings(square(PRE_SIGNAL, changes, {f"{PRE}.offset": seconds}), "pre-signal-offset-short")
    short = square(PRE_SIGNAL, changes, {f"{PRE}.offset": round(seconds - 0.1, 1)})
    (finding,) = findings(short, "pre-signal-offset-short")
    assert (finding.level, finding.changes) == (level, {f"{PRE}.offset": seconds})


def test_short_storage_is_cleared_to_the_stop_line():
    """MUTCD 8D.11 ¶10. The vehicle is seen to take 14 s through DVCD, and 17 s through CSD as well."""
    seen = {"preemption.observed.south.acceleration": {"dvcd": 14, "dvrd": 17}}
    for changes, seconds in ((SHORT, 6.4 + 17), ({}, 8.4 + 14)):  # 2 + 86.65 / 20 to start
        sheets = study(square(PRE_SIGNAL, seen, changes)).worksheets
        assert sheets["txdot"]["40"] == sheets["wutc"]["25"] == pytest.approx(seconds)


@pytest.mark.parametrize(
    ("changes", "found"),
    [
        (preemption(apt_provided=4), [("green-with-flashers", 1)]),
        (preemption(apt_provided=5), [("yellow-with-flashers", 4)]),
        (preemption(apt_provided=9), []),  # 5 s of green and 4 s of yellow
        (preemption(apt_provided=9, delay=1), [("yellow-with-flashers", 1)]),
        (preemption(operation="simultaneous"), [("green-with-flashers", 5)]),
        (preemption(operation="odot"), []),
        (preemption(operation="odot-advanced"), []),
        (preemption(operation="odot", pcoi=False), [("yellow-with-flashers", 4)]),
        (preemption(operation="none"), [("green-with-flashers", None)]),
        ({"crossing.warning": "passive"}, [("green-with-flashers", None)]),
    ],
)
def test_a_pre_signal_is_red_by_the_first_flash(changes, found):
    analysis = square(PRE_SIGNAL, changes)
    assert late(analysis) == found
    for finding in (each for each in analysis.findings if each.rule in IN_TIME):
        assert not late(square(PRE_SIGNAL, changes, finding.changes))


@pytest.mark.parametrize("method", ["txdot", "wutc"])
def test_track_clearance_waits_for_the_pre_signals_red(method):
    analysis = square(
        PRE_SIGNAL, {f"{PRE}.yellow": 6, f"{PRE}.red": 3}, preemption(method=method, ped_clearance=0)
    )
    (entry,) = analysis.simulation.entries
    assert entry.worst.transfer == entry.worksheet_transfer == 5 + 6 + 3
    assert spans(entry.worst, "Pre-signal") == [(0, "green"), (5, "yellow"), (11, "red")]
    rows = [row for row in analysis.results()["operation"]["indications"] if row["signal"] == "pre-signal"]
    assert {state["face"] for row in rows for state in (*row["clear_outs"], row["limited_service"])} == {
        "red"
    }


@pytest.mark.parametrize(
    ("changes", "faces", "warned"),
    [
        ({}, [([1], "green-arrow"), ([2], "green-arrow")], False),
        ({f"{PRE}.separate_faces": False}, [([1, 2], "green")], True),
        ({"legs.south.left_turn": None}, [([1, 2], "green")], False),
        ({"legs.south.lanes_in": [{"turns": "L", "until": 90, "taper": 30}, "TR"]}, [([1], "green")], False),
    ],
)
def test_faces_and_signs(changes, faces, warned):
    analysis = square(PRE_SIGNAL, changes)
    found = analysis.results()["approaches"][0]["pre_signal"]
    assert [(each["lanes"], each["green"]) for each in found["faces"]] == faces
    assert found["signs"] == ["STOP HERE ON RED", "NO TURN ON RED", *["LEFT LANE SIGNAL"] * (len(faces) - 1)]
    assert bool(findings(analysis, "turn-lane-face")) == warned


@pytest.mark.parametrize(("heads", "limit"), [(96, None), (121, 40)])
def test_the_heads_are_40_ft_past_the_stop_line(heads, limit):
    analysis = square(PRE_SIGNAL, {PRE: {"stop_line": 160, "heads": heads}})
    assert [each.limit for each in findings(analysis, "face-distance")] == [limit] * bool(limit)


@pytest.mark.parametrize("operation", ["advance", "simultaneous", "odot"])
@pytest.mark.parametrize(
    ("rule", "site"), [("storage-short", SHORT), ("pre-signal-wanted", {"crossing.warning": "flashers"})]
)
def test_a_pre_signal_is_offered_with_the_time_that_it_needs(rule, site, operation):
    site = BY_RULE | site | preemption(operation=operation)
    (finding,) = findings(square(site), rule)
    after = square(site, finding.changes)
    assert finding.changes[PRE] is True
    assert [each.rule for each in after.findings if each.level == "violation"] == []
    assert [each for each in findings(after, rule) if each.level != "info"] == late(after) == []


@pytest.mark.parametrize("method", ["txdot", "wutc"])
def test_a_queue_cutters_forms_leave_out_the_storage(method):
    analysis = square(CUTTER, preemption(method=method))
    timing = study(analysis).timing
    # 2 + 25 / 20 s to start, and the forms' own 12.2 s through 80 ft. Then 11 + 15.5 + 4 - 20 s is 10.5 s.
    assert (timing.right_of_way_transfer, timing.queue_clearance) == (5 + 4 + 2, 15.5)
    assert (timing.required_apt, timing.track_clearance_green) == (11, 0)
    assert not analysis.operation.clear_outs and {3, 8} <= set(analysis.operation.limited_service_vehicle)


def test_a_queue_cutters_advance_time_covers_its_transfer_however_long_the_warning():
    for provided, short in ((10, 1), (11, 0)):
        analysis = square(CUTTER, preemption(clearance_time=30, apt_provided=provided))
        assert study(analysis).shortfall == len(findings(analysis, "warning-time-short")) == short


def test_a_queue_cutter_turns_yellow_at_once():
    analysis = square(CUTTER, preemption(apt_provided=12, delay=1))
    assert spans(analysis.simulation.entries[0].worst, "Queue cutter")[-2:] == [(1, "yellow"), (5, "red")]
    assert any("queue cutter ends at once" in item.text for item in analysis.sequence)
    simultaneous = square(CUTTER, preemption(operation="simultaneous", delay=1))
    assert late(simultaneous) == [("green-with-flashers", 1)]


def test_under_odot_a_queue_cutter_has_the_pcoi():
    analysis = square(CUTTER, ODOT)
    assert (analysis.operation.kind, study(analysis).advance_provided) == ("odot", analysis.operation.pcoi)
    assert [each.rule for each in analysis.findings if each.level == "violation"] == []
    assert study(square(CUTTER, ODOT, preemption(pcoi=4))).shortfall == 4 + 2 - 4


def test_the_detector():
    """3 + 5 + 4 + 1.9 s at 12.5 ft/s is 173.75 ft. With the 55 ft vehicle, 229 ft."""
    assert square(CUTTER).results()["approaches"][0]["queue_cutter"]["detector"] == pytest.approx(362.65)
    assert not findings(square(CUTTER, {f"{CUT}.detector": 362}), "detector-near")
    (finding,) = findings(square(CUTTER, {f"{CUT}.detector": 363}), "detector-near")
    assert (finding.limit, finding.changes) == (229, {f"{CUT}.detector": 362})


@pytest.mark.parametrize(
    ("feet", "cleared", "actuated"),
    [(199, True, False), (201, False, False), (399, False, False), (401, False, True)],
)
def test_the_mode_follows_the_distance(feet, cleared, actuated):
    """From the stop line at station 50 to the near rail, 2.354 ft from the track's middle."""
    analysis = square({"tracks.main.at": feet + 52.354, IN: {"queue_cutter": True}})
    assert (bool(analysis.operation.clear_outs), study(analysis).signal.detector is not None) == (
        cleared,
        actuated,
    )
    assert bool(findings(analysis, "queue-cutter-near")) == cleared


def test_a_queue_cutter_cannot_take_the_clear_out_from_short_storage():
    site = SHORT | {IN: {"queue_cutter": {"clear_out": False}}}
    (finding,) = findings(square(site), "queue-cutter-near")
    assert (finding.level, finding.changes) == ("violation", {f"{CUT}.clear_out": None})


@pytest.mark.parametrize(
    ("site", "key", "direction"),
    [(NO_SIGNAL, CUT, "in"), (NO_SIGNAL | ODOT, CUT, "in"), (BY_RULE, f"{OUT}.queue_cutter", "out")],
)
def test_a_queue_cutter_with_no_signal_ahead(site, key, direction):
    analysis = square(site, {key: {"yellow": 4.5, "red": 1}})
    own = study(analysis, "south", direction)
    assert (own.timing.right_of_way_transfer, analysis.operation.kind) == (5 + 4.5 + 1, "advance")
    assert (own.signal.detector > own.approach.stop_line.station) == (direction == "out")
    (finding,) = findings(square(site, {f"{key}.actuated": False}), "queue-cutter-not-actuated")
    assert finding.changes == {f"{key}.actuated": None}


def test_a_queue_cutter_serves_a_crossing_that_does_not_call_the_signal():
    (finding,) = findings(square(SPUR), "crossing-not-preempting")
    assert finding.changes == {f"{AT_SPUR}.queue_cutter": True}
    after = square(SPUR, finding.changes)
    assert findings(after, "crossing-not-preempting") == late(after) == []
    assert findings(after, "queue-cutter-untimed")[0].measured == 4 + 2


@pytest.mark.parametrize(("at", "cured"), [(560, True), (360, False)])
def test_a_queue_cutter_between_crossings_needs_room_for_its_detector(at, cured):
    site = BY_RULE | {"tracks.spur": SPUR["tracks.spur"] | {"crosses": "south", "at": at}}
    (finding,) = findings(square(site), "queue-on-crossing")
    assert bool(finding.changes) == ("queue cutter" in finding.message) == cured
    assert bool(findings(square(site, finding.changes), "queue-on-crossing")) != cured


def test_a_pre_signal_at_another_crossing_needs_a_preempt_of_its_own():
    site = SPUR | {f"{AT_SPUR}.pre_signal": True}
    (finding,) = findings(square(site), "green-with-flashers")
    assert finding.changes == {"crossings.spur-north.preempt": True}
    for provided, found in ((4, [("green-with-flashers", 1)]), (9, [])):
        assert late(square(site, {"crossings.spur-north.preempt.apt_provided": provided})) == found


@pytest.mark.parametrize(
    ("site", "key", "value"),
    [
        ({}, f"{PRE}.heads", 20),
        ({}, f"{PRE}.heads", 140),
        ({}, f"{PRE}.stop_line", 30),
        ({}, f"{PRE}.stop_line", 140),
        ({}, f"{OUT}.pre_signal", True),
        ({}, "crossing.devices.north.in", {"pre_signal": True}),
        (NO_SIGNAL, PRE, True),
        (BY_RULE | THROUGH, PRE, True),
        (PRE_SIGNAL, CUT, True),
        (CUTTER, f"{CUT}.detector", 650),
        (CUTTER, f"{CUT}.detector", 20),
    ],
)
def test_a_contradiction_is_refused_at_its_key(site, key, value):
    assert refusal(site, {key: value}).key == key


def test_its_stop_line_may_stand_far_from_the_gate_but_not_near_the_rail():
    def found(station):
        analysis = square(PRE_SIGNAL, {PRE: {"stop_line": station, "heads": 110}})
        return {(each.rule, each.key) for each in analysis.findings if each.rule.startswith("stop-line")}

    assert found(190) == set()
    assert ("stop-line-near-rail", f"{PRE}.stop_line") in found(157)  # 14.65 ft from it


@pytest.mark.parametrize(("site", "key"), [(PRE_SIGNAL, PRE), (CUTTER, CUT)])
def test_an_observed_line_may_not_cut_its_yellow(site, key):
    for seen, limits in ((4.9, [5]), (5, [])):
        analysis = square(site, {f"{key}.yellow": 5, "preemption.observed.south.txdot.18": seen})
        assert [each.limit for each in findings(analysis, "clearance-cut")] == limits


def test_a_second_turn_lane_needs_a_sign_of_its_own():
    dual = square(PRE_SIGNAL, {"legs.south.lanes_in": ["L", "L", "TR"]})
    assert [len(findings(each, "turn-lane-sign")) for each in (square(PRE_SIGNAL), dual)] == [0, 1]


@pytest.mark.parametrize(("feet", "cleared"), [(201, True), (215, True), (215.1, False)])
def test_in_oregon_a_queue_cutter_replaces_the_clear_out_only_beyond_215_ft(feet, cleared):
    site = {"project.state": "OR", "tracks.main.at": feet + 52.354, IN: {"queue_cutter": True}}
    analysis = square(site)
    assert bool(analysis.operation.clear_outs) == cleared
    assert [each.limit for each in findings(analysis, "queue-cutter-near")] == [215] * cleared
