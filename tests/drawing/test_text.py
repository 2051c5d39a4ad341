import io

import pytest
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.ttLib import TTFont
from hypothesis import given, settings
from hypothesis import strategies as st
from reportlab.pdfbase.pdfmetrics import stringWidth

from plansheet.drawing import font
from plansheet.drawing.fitting import Words, fit
from plansheet.drawing.items import Layer
from plansheet.drawing.shapes import bounds
from plansheet.drawing.text import clean, missing, text_heights, text_width, wrap
from plansheet.output.font_subset import subset

ASCII = "".join(map(chr, range(32, 127)))
quick = settings(derandomize=True, deadline=None, database=None, max_examples=60)


@pytest.mark.parametrize(("bold", "reference"), [(False, "Helvetica"), (True, "Helvetica-Bold")])
def test_widths_are_those_of_arial_which_are_helveticas(bold, reference):
    for character in ASCII + "Øñé°":
        assert text_width(character, 1000, bold) == pytest.approx(
            stringWidth(character, reference, 1000), abs=1
        )


@pytest.mark.parametrize("bold", [False, True])
def test_outlines_and_widths_are_those_that_fonttools_instances(bold):
    characters = ASCII + "ØñÉǺ½ЖΩế"
    source = TTFont(font.FILE)
    expected = source.getGlyphSet(location={"wght": 700 if bold else 400})
    made = TTFont(io.BytesIO(subset([0, *map(ord, characters)], bold)))

    def points(glyphs, name):
        pen = DecomposingRecordingPen(glyphs)
        glyphs[name].draw(pen)
        return [point for _, arguments in pen.value for point in arguments if point]

    for byte, character in enumerate(characters, 1):
        theirs = points(expected, source.getBestCmap()[ord(character)])
        ours = points(made.getGlyphSet(), made["cmap"].tables[0].cmap[byte])
        assert len(ours) == len(theirs)
        assert all(
            abs(a - b) <= 2 for p, q in zip(ours, theirs, strict=True) for a, b in zip(p, q, strict=True)
        )
    assert font.advances(bold) == [round(expected[name].width) for name in source.getGlyphOrder()]


def test_heights_follow_tails_and_accents():
    assert text_heights("HE") == (0, pytest.approx(0.688, abs=0.001))
    assert text_heights("g")[0] < -0.2
    assert text_heights("É")[1] > 0.85


def test_control_characters_are_harmless_and_lacking_ones_are_known():
    assert clean("a\x00b\nc\u200bd\ud800e\u0301") == "a b cdé"
    assert missing("Øñ\x07 漢") == {"漢"}


def test_wrap_keeps_line_breaks_and_no_break_spaces():
    assert wrap("one\ntwo three", 500, 7) == ["one", "two three"]
    assert wrap("clear 73\u00a0ft", text_width("clear 73 f", 7), 7) == ["clear", "73 ft"]


@quick
@given(st.text("WM il-Øé", max_size=200), st.floats(12, 300), st.booleans())
def test_wrapped_text_fits_and_loses_nothing(text, width, bold):
    lines = wrap(text, width, 8, bold)
    assert all(text_width(line, 8, bold) <= width + 1e-6 for line in lines)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")


@quick
@given(st.lists(st.sampled_from(["Road", "Northwest", "of", "W" * 30]), min_size=1, max_size=40))
def test_fitted_text_stays_in_its_box_and_is_whole_or_points_to_the_notes(words):
    lines, cut = fit(Layer("L"), [Words("NAME", " ".join(words), 12, True)], (0, 0, 200, 30), "center")
    left, bottom, right, top = bounds(lines)
    assert 0 <= left < right <= 200.001
    assert 0 <= bottom < top <= 30
    assert min(line.size for line in lines) >= 7
    shown = "".join(line.text for line in lines).replace(" ", "")
    assert shown.endswith("(SEENOTES)") and lines[0].size == 7 if cut else shown == "".join(words)
