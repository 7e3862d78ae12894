"""The parts of a line that lie within a box."""

from collections.abc import Sequence
from itertools import pairwise

from hydro.drawing.shapes import Box, holds
from hydro.model.network import Point


def _shares_within(first: Point, second: Point, box: Box) -> tuple[float, float]:
    """Where a segment enters and leaves, as shares of its length, by Liang and Barsky's rule."""
    (x0, y0), (x1, y1), (left, bottom, right, top) = first, second, box
    enter, leave = 0.0, 1.0
    for step, room in ((x0 - x1, x0 - left), (x1 - x0, right - x0), (y0 - y1, y0 - bottom), (y1 - y0, top - y0)):
        if step < 0:
            enter = max(enter, room / step)
        elif step > 0:
            leave = min(leave, room / step)
        elif room < 0:
            leave = -1.0
    return enter, leave


def clipped(points: Sequence[Point], box: Box) -> list[list[Point]]:
    if all(holds(box, point) for point in points):
        return [list(points)]
    pieces: list[list[Point]] = []
    runs_on = False
    for (x0, y0), (x1, y1) in pairwise(points):
        enter, leave = _shares_within((x0, y0), (x1, y1), box)
        if enter < leave:
            start, end = ((x0 + share * (x1 - x0), y0 + share * (y1 - y0)) for share in (enter, leave))
            if not runs_on:
                pieces.append([start])
            pieces[-1].append(end)
        runs_on = enter < leave == 1
    return pieces
