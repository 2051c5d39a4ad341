"""Dragging and tracing, in real Chromium."""

import pytest

from plansheet.model import loads
from tests import photos, sites


def on_screen(editor, point):
    """Where a point of the plan is, or while tracing a pixel of the photo."""
    return editor.page.evaluate(
        """([x, y]) => {
            const plan = document.querySelector(".viewer svg[data-to-plan]");
            const toPlan = new DOMMatrix(plan?.dataset.toPlan.split(" ").map(Number));
            const screen = (plan ?? document.querySelector(".viewer > svg > g")).getScreenCTM();
            const place = new DOMPoint(x, y).matrixTransform(toPlan.inverse()).matrixTransform(screen);
            return [place.x, place.y];
        }""",
        list(point),
    )


def test_a_drag_is_previewed_as_it_lands_snaps_and_leaves_the_ground_still(editor):
    (editor.served.root / "shots.csv").write_text(
        "7,4840,8026,100,<b>GATE\n8,4880,8056,100,MH\n9,4937.7,8015,100,BAR\n"
    )
    editor.open(sites.text({"location": {"northing": 5000, "easting": 8000, "points": "shots.csv"}}))
    editor.press("Fit plan")
    mouse, ground = editor.page.mouse, [on_screen(editor, point) for point in ((0, 0), (26, -160))]

    def place(key, share=0):
        return editor.handle(key).evaluate(
            """(path, share) => {
                const on = path.getPointAtLength(path.getTotalLength() * share);
                const at = on.matrixTransform(path.getScreenCTM());
                return [at.x, at.y];
            }""",
            share,
        )

    def carry(start, end):
        mouse.move(*start)
        mouse.down()
        mouse.move(*end, steps=2)

    gate = "crossing.devices.south.out.gate"
    x, y = place(gate, 0.6)
    carry((x, y), (x + 30, y - 6))
    assert place(gate, 0.6) == pytest.approx([x, y - 6], abs=0.6)
    mouse.up()
    editor.settle()
    assert place(gate, 0.6) == pytest.approx([x, y - 6], abs=0.6)

    editor.see(".survey text", "7 <b>GATE")
    carry(place("crossing.devices.south.in.mast"), (ground[1][0] + 4, ground[1][1] - 3))
    mouse.up()
    editor.settle()
    carry(place("legs.south.stop_line", 0.2), on_screen(editor, (14, -61)))
    mouse.up()
    editor.settle()
    editor.press("Ruler")
    for point in ((26.7, -160.9), (55.2, -120.6)):
        mouse.click(*on_screen(editor, point))
    editor.see(".banner strong", "50.0 ft, bearing 36.9°")  # 30 ft east and 40 ft north
    editor.keys("Escape")

    editor.tab("Legs")
    editor.tab("north")
    editor.type("Stop line", "190")
    editor.see(".banner", "To fit the site")
    for point, was in zip(((0, 0), (26, -160)), ground, strict=True):
        assert on_screen(editor, point) == pytest.approx(was, abs=0.1)
    editor.press("Show the sheet")
    assert editor.page.locator(".banner").count() == 0
    model = loads(editor.text(), editor.served.root / "site.yaml")
    assert model.legs["south"].stop_line == 62.3
    assert model.crossing.devices_on("south", "in").model_dump(exclude_unset=True) == {"mast": {"point": "7"}}


def test_a_site_is_traced_over_a_photo(editor, tmp_path, monkeypatch):
    monkeypatch.setenv("PLANSHEET_CACHE", str(tmp_path / "cache"))
    photos.marked((800, 600), [(400, 200)]).save(tmp_path / "shot.png")

    def click(*pixels):
        for pixel in pixels:
            editor.page.mouse.click(*on_screen(editor, pixel))
            editor.settle()

    editor.open()
    editor.choose_file("Trace a photo", "shot.png", (tmp_path / "shot.png").read_bytes())
    editor.see(".tracer image[href]")
    click((100, 500), (700, 500))
    editor.page.keyboard.type("600")
    click((400, 200), (400, 80), (700, 200), (600, 400))
    editor.keys("Backspace")
    click((400, 500), (220, 200), (40, 230))  # the last carries the west leg on
    editor.press("Next: tracks")
    editor.page.reload()
    editor.see(".tracer .on-leg")
    editor.settle()
    click((100, 350), (700, 350), (100, 365), (700, 365))
    editor.type("Street, east", "<i>Main St")
    editor.type("Lanes in, east", "3")
    editor.press("Make the model")
    assert editor.page.locator("[aria-invalid]").get_attribute("id") == "trace-state"
    editor.page.locator("#trace-state").select_option("WA")
    editor.press("Make the model")

    editor.see(".photo image[href]")
    corner = editor.page.locator(".photo image").first.evaluate(
        """(image) => {
            const at = new DOMPoint(400, 200).matrixTransform(image.getScreenCTM());
            return [at.x, at.y];
        }"""
    )
    assert corner == pytest.approx(on_screen(editor, (0, 0)), abs=1)
    editor.choose_file("Add a survey", "topo.csv", b"7,5020,8030,0,POLE\n")
    editor.see(".banner.picking")
    click((30, 20))
    editor.press("Done")
    editor.page.keyboard.type("7\n")
    editor.see(".marks .survey text")
    editor.press("Photo")
    assert editor.page.locator(".photo").count() == 0
    model = loads(editor.text(), editor.served.root / "site.yaml")
    assert list(model.legs) == ["north", "east", "south", "west"]
    assert (model.location.northing, model.location.easting) == pytest.approx((5000, 8000), abs=1.5)
    assert (model.legs["west"].street, model.legs["west"].path[-1]) == (
        "<i>Main St",
        pytest.approx((-360, -30), abs=1),
    )
    main, second = model.tracks.values()
    assert (main.crosses, main.at, second.offset) == (
        "south",
        pytest.approx(150, abs=1),
        pytest.approx(15, abs=1),
    )
