"""Drawings and charts as PNG."""

import io

import matplotlib
import numpy as np
import PIL.Image
import pytest

from hydro.drawing.charts import Chart
from hydro.drawing.png import png_bytes
from hydro.drawing.raster import to_png
from hydro.drawing.shapes import Disc, Drawing, Path, Text, box_of
from hydro.model.language import Words
from support.projects import near

BOX = (-10, 5, 40.8, 30.4)  # 2 × 1 in


def inked(*shapes):
    """The box of what is drawn, in millimetres."""
    rows, columns = np.nonzero(np.asarray(PIL.Image.open(io.BytesIO(to_png(Drawing(BOX, shapes)))).convert("L")) < 128)
    return box_of(zip(BOX[0] + columns * 25.4 / 300, BOX[3] - rows * 25.4 / 300, strict=True))


def test_there_are_300_dots_to_the_printed_inch():
    assert PIL.Image.open(io.BytesIO(to_png(Drawing(BOX, [])))).size == (600, 300)
    assert PIL.Image.open(io.BytesIO(to_png(Drawing(BOX, []), scale=0.5))).size == (300, 150)


def test_pillow_reads_back_the_pixels_and_their_size():
    pixels = np.random.default_rng(0).integers(0, 256, (7, 5, 4), dtype=np.uint8)
    PIL.Image.open(io.BytesIO(png_bytes(pixels, 300))).verify()
    read = PIL.Image.open(io.BytesIO(png_bytes(pixels, 300)))
    assert np.array_equal(np.asarray(read), pixels[:, :, :3])
    assert read.info["dpi"] == near((300, 300), 0.01)


def test_shapes_fall_where_they_were_placed():
    assert inked(Path("", [(0, 10), (20, 10)], width=2)) == near((0, 9, 20, 11), 0.15)
    assert inked(Disc("", (5, 20), 3)) == near((1.9, 16.9, 8.1, 23.1), 0.15)


@pytest.mark.parametrize(("anchor", "angle"), [("start", 0), ("middle", 90), ("end", 180)])
def test_text_fills_the_room_that_was_kept_for_it(anchor, angle):
    label = Text("", (15, 18), "Tanque 12", 3, anchor, angle)
    assert inked(label) == near(box_of(label.corners), 0.3)


def test_a_letter_that_no_face_has_leaves_a_mark():
    assert inked(Text("", (0, 10), "水\x00"))


def test_the_users_matplotlib_settings_change_nothing():
    drawing = Drawing(BOX, [Path("", [(x / 9, 10 + x % 2 / 20) for x in range(300)]), Text("", (0, 20), "Año")])
    plain = to_png(drawing)
    with matplotlib.rc_context({"path.simplify_threshold": 1, "path.sketch": (1, 9, 2), "text.antialiased": False}):
        assert to_png(drawing) == plain


def test_a_chart_is_the_same_whatever_was_asked_of_it_before():
    fresh, used = (Chart(Words("en"), "flow", "head") for _ in range(2))
    for chart in (fresh, used):
        chart.line([(0, 1), (2, 3)], "pump")
    png = used.file(".png", dpi=300)
    assert used.file() == fresh.file()
    assert fresh.file(".png", dpi=300) == png
    assert PIL.Image.open(io.BytesIO(png)).size == (1920, 810)
