"""The quick ways of finding free paper, held against plain searches and against shapely."""

import itertools

import numpy as np
import pytest
import shapely

from hydro.drawing.free_space import GAP, FreeSpace
from hydro.drawing.label_space import LabelSpace
from hydro.drawing.labels import Caption, around, beside
from hydro.drawing.shapes import ACCENT, Disc, Path, Text, bounds, box_of, fitted, outline

PAPER = (0, 0, 120, 90)


def segments(seed, count):
    """Some reach past the edge of the paper."""
    return np.random.default_rng(seed).uniform((-5, -5), (125, 95), (count, 2, 2)).tolist()


def slanted_labels(seed, count):
    places = np.random.default_rng(seed).uniform((-5, -5, -89), (125, 95, 89), (count, 3)).tolist()
    return [Text("", (x, y), "T12: 95 m", 3.0, "middle", angle) for x, y, angle in places]


def test_lines_inked_together_take_the_cells_that_each_takes_alone():
    lines = np.random.default_rng(0).uniform(-5, 65, (600, 2, 2)).tolist()
    together, alone = LabelSpace((0, 0, 60, 600)), LabelSpace((0, 0, 60, 600))
    together.ink(Path("pipes", segment) for segment in lines)
    for segment in lines:
        alone._ink[alone._along(*segment)] |= 1
    assert (together._ink == alone._ink).all()


@pytest.mark.parametrize("seed", range(3))
def test_sifting_a_label_s_places_never_changes_the_one_it_takes(seed):
    sifted, plain, taken = LabelSpace(PAPER), LabelSpace(PAPER), 0
    for first, second in segments(seed, 60):
        for space in (sifted, plain):
            space.ink([Path("pipes", [first, second])])
        link = ([first, second], "T12", "95 m, Ø50", "pipe-labels", ACCENT, False)
        found = sifted.place(beside(*link, space=sifted))
        assert found == plain.place(beside(*link))
        node = (first, [Caption("N1 [12]", True), Caption(""), Caption("."), Caption("104.25")], "node-data")
        assert sifted.place(around(*node, space=sifted)) == plain.place(around(*node))
        taken += bool(found)
    assert 10 < taken < 60


def test_a_slanted_label_is_refused_on_a_line_or_off_the_paper_and_taken_clear_of_both():
    lines, space = segments(4, 8), LabelSpace(PAPER)
    space.ink(Path("pipes", line) for line in lines)
    outside = shapely.box(-99, -99, 300, 300) - shapely.box(*PAPER)
    inked, verdicts = shapely.union(shapely.multilinestrings(lines), outside), []
    for label in slanted_labels(5, 400):
        distance = shapely.distance(shapely.polygons(label.corners), inked)
        verdicts.append(bool(space.copy().place([[label]])))
        assert distance > 0 if verdicts[-1] else distance < 0.9  # its padding and a cell, corner to corner
    assert 100 < sum(verdicts) < 300


def test_what_stopped_a_label_in_one_copy_of_a_space_does_not_stop_it_in_another():
    blank, labels = LabelSpace(PAPER), slanted_labels(6, 80)
    for seed in range(3):
        lines = [Path("pipes", line) for line in segments(seed, 6)]
        copied, fresh = blank.copy(), LabelSpace(PAPER)
        copied.ink(lines)
        fresh.ink(lines)
        assert [copied.place([[label]]) for label in labels] == [fresh.place([[label]]) for label in labels]


@pytest.mark.parametrize("anchor", ["start", "middle", "end"])
@pytest.mark.parametrize("angle", [0, 30, 90])
def test_the_bounds_of_shapes_are_those_of_their_outlines(anchor, angle):
    shapes = [Text("", (3, 4), "Tanque", 3, anchor, angle), Disc("", (4, 3), 1), Path("", [(2, 4), (5, 5)])]
    assert [bounds(shape, 0.5) for shape in shapes] == [box_of(outline(shape), 0.5) for shape in shapes]
    assert fitted(shapes, 2).box == box_of([point for shape in shapes for point in outline(shape)], 2)


@pytest.mark.parametrize("seed", range(4))
def test_a_drawing_takes_the_highest_and_then_the_leftmost_room(seed):
    space, claimed = FreeSpace(PAPER), 0
    space.avoid(Path("pipes", line) for line in segments(seed, 2))
    for width, height in np.random.default_rng(seed).integers(1, 15, (30, 2)).tolist():
        taken, rows, columns = space._taken.copy(), height + 2, width + 2  # cells of 2 mm, with the gap
        corners = itertools.product(range(taken.shape[0] - rows + 1), range(taken.shape[1] - columns + 1))
        free = ((2 * x, 90 - 2 * y) for y, x in corners if not taken[y : y + rows, x : x + columns].any())
        expected = next(free, None)
        assert space.claim(2 * width, 2 * height) == expected
        claimed += expected is not None
    assert 3 < claimed < 30


def test_a_drawing_keeps_off_the_lines_and_no_farther_than_it_must():
    lines, space = segments(7, 5), FreeSpace(PAPER)
    space.avoid(Path("pipes", line) for line in lines)
    rows, columns = np.indices(space._taken.shape)
    distances = shapely.distance(shapely.points(2 * columns + 1, 89 - 2 * rows), shapely.multilinestrings(lines))
    assert distances[~space._taken].min() > GAP
    assert distances[space._taken].max() < (GAP + 1) * 2**0.5
