"""What the MUTCD asks of the sheets themselves."""

import pytest

from plansheet.analysis import analyze
from plansheet.drawing.items import Insert, Text
from plansheet.drawing.shapes import bounds, plotted
from plansheet.sheets.exhibit_a import exhibit_a
from plansheet.sheets.preemption_plan import preemption_plan
from plansheet.sheets.signal_details import signal_details
from tests.sheet_checks import faults
from tests.sites import THROUGH, model

SQUARE = {"tracks.main.bearing": 90, "sheets.up": 0}
IN = "crossing.devices.south.in"


def said(items):
    return " ".join(item.text for item in plotted(items) if isinstance(item, Text))


def northbound_arrows(page):
    """The stations of the two ends of each arrow on the south leg."""
    arrows = [item for item in page.plan if isinstance(item, Insert) and item.symbol.name.startswith("lane-")]
    ends = [(page.view.to_plan(box[:2]), page.view.to_plan(box[2:])) for box in (bounds([a]) for a in arrows)]
    return [(-top, -bottom) for (x, bottom), (_, top) in ends if -7 < x < 18 and top < -40]


@pytest.mark.parametrize(("at", "scale", "arrows"), [(75, 60, 2), (90, 60, 2), (140, 30, 2), (105, 60, 2)])
def test_no_arrow_lies_near_the_track(at, scale, arrows):
    """The railroad stop line is 23 ft before the track's centerline, and the far rail 2.354 ft past it."""
    page = signal_details(analyze(model({**SQUARE, "tracks.main.at": at, "sheets.scale": scale}))).pages[0]
    drawn = northbound_arrows(page)
    assert len(drawn) == arrows
    assert all(tail <= at - 2.354 - 20 or tip >= at + 23 + 100 for tip, tail in drawn)


def test_entered_arrows_are_drawn_in_place_of_the_sheets_own():
    page = signal_details(analyze(model({**SQUARE, f"{IN}.turn_arrows": [90]}))).pages[0]
    assert [sum(ends) / 2 for ends in northbound_arrows(page)] == pytest.approx([90, 90], abs=2)


def test_a_lane_with_no_arrow_in_view_has_its_use_in_words():
    plan = said(preemption_plan(analyze(model(THROUGH))).pages[0].plan)
    assert "TH/RT Ø8" in plan and "LT Ø3" in plan


def test_do_not_stop_on_tracks_on_the_mast_arm():
    analysis = analyze(model({f"{IN}.do_not_stop_on_signal": True}))
    plan, details = preemption_plan(analysis), signal_details(analysis)
    assert "SIGN R8-8" in said(plan.pages[0].plan)
    column = said(details.pages[0].paper)
    assert "Sign R8-8: DO NOT STOP ON TRACKS Mill St northbound" in column
    assert "Sign R8-8, on the mast arm" in column
    assert "preemption notice" in column
    assert faults(plan) == faults(details) == []


def test_the_signal_details_call_for_a_near_side_face_only_past_180_ft():
    def notes(changes):
        return said(signal_details(analyze(model(changes))).pages[0].paper)

    assert "faces for northbound Mill St are over 180 ft" in notes({"preemption.vcoi": False})
    assert "4D.08" not in notes({})


def test_exhibit_a_shows_the_signs_for_conditions_and_calls_for_pedestrian_gates():
    changes = {"tracks.main.speed": 90, "crossing.quiet_zone": True, "legs.south.sidewalk": 6}
    drawing = exhibit_a(
        analyze(model({**SQUARE, **changes, "legs.south.stop_line": 77, f"{IN}.storage_sign": True}))
    )
    words = " ".join(said([*page.plan, *page.paper]) for page in drawing.pages)
    for expected in ("I13-1", "W10-8", "W10-9P", "54 FEET", "automatic pedestrian gates"):
        assert expected in words
    assert faults(drawing) == []
