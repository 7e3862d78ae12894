"""Keeps track of the paper already inked, so that no label is put over anything."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from hydro.drawing.shapes import Box, Path, Shape, Text, box_of, outline, placed
from hydro.drawing.typeface import text_width
from hydro.model.arrays import Floats, Indices
from hydro.model.network import Point

_CELL = 0.4
_PAD = 0.2  # mm round a slanted label
_EDGE = 0.1  # and round anything else
_LEAST_PROBED = 1.5  # mm of size, from which a whole cell fits on each side of a label's middle line
_AT_ONCE = 500  # segments, which bounds the memory
_LINE, _SOLID = 1, 2  # a leader may cross a line or a symbol, but nothing may cross a label


def _padded(text: Text) -> list[Point]:
    """A slanted label is sampled, and its very corner could fall between two samples."""
    outward = placed([(-_PAD, -_PAD), (_PAD, -_PAD), (_PAD, _PAD), (-_PAD, _PAD)], (0, 0), text.angle)
    return [(x + dx, y + dy) for (x, y), (dx, dy) in zip(text.corners, outward, strict=True)]


@lru_cache(maxsize=512)
def _shares(count: int) -> Floats:
    return np.arange(count) / (count - 1)


def _box_round(shape: Shape) -> Box:
    if isinstance(shape, Text) and not shape.angle and shape.anchor == "start":  # nearly all, so it is kept quick
        (x, y), size = shape.at, shape.size
        right = x + text_width(shape.text, size, shape.bold)
        return x - _EDGE, y - 0.2 * size - _EDGE, right + _EDGE, y + 0.72 * size + _EDGE
    return box_of(outline(shape), _EDGE)


def _cell(distance: float, last: int) -> int:
    cell = int(distance / _CELL + 1)
    if cell < 0:
        return 0
    return cell if cell < last else last


class LabelSpace:
    def __init__(self, box: Box) -> None:
        left, bottom, right, top = box
        columns, rows = math.ceil((right - left) / _CELL) + 2, math.ceil((top - bottom) / _CELL) + 2
        self._ink = np.zeros((columns, rows), dtype=np.uint8)
        self._ink[0] = self._ink[-1] = self._ink[:, 0] = self._ink[:, -1] = _SOLID
        self._limits = left, bottom, columns - 1, rows - 1

    def _cells(self, xs: Floats, ys: Floats) -> tuple[Indices, Indices]:
        x, y, last_x, last_y = self._limits
        columns = np.minimum(np.maximum((xs - x) / _CELL + 1, 0).astype(np.intp), last_x)
        rows = np.minimum(np.maximum((ys - y) / _CELL + 1, 0).astype(np.intp), last_y)
        return columns, rows

    def _along(self, first: Point, second: Point) -> tuple[Indices, Indices]:
        (x0, y0), (x1, y1) = first, second
        shares = _shares(int(2 * math.dist(first, second) / _CELL) + 2)
        return self._cells(x0 + shares * (x1 - x0), y0 + shares * (y1 - y0))

    def _under(self, shape: Shape) -> tuple[Indices, Indices] | tuple[slice, slice]:
        if isinstance(shape, Text) and shape.angle % 90:
            corner, across, _, up = _padded(shape)
            u = _shares(int(1.5 * math.dist(corner, across) / _CELL) + 2)
            v = _shares(int(1.5 * math.dist(corner, up) / _CELL) + 2)[:, None]
            xs, ys = (corner[k] + u * (across[k] - corner[k]) + v * (up[k] - corner[k]) for k in (0, 1))
            return self._cells(xs, ys)
        left, bottom, right, top = _box_round(shape)
        x, y, last_x, last_y = self._limits
        first_column, last_column = _cell(left - x, last_x), _cell(right - x, last_x)
        return slice(first_column, last_column + 1), slice(_cell(bottom - y, last_y), _cell(top - y, last_y) + 1)

    def _along_all(self, segments: Sequence[tuple[Point, Point]]) -> tuple[Indices, Indices]:
        """The cells of `_along` for many segments, in as few calls to NumPy as for one."""
        counts = np.array([int(2 * math.dist(first, second) / _CELL) + 2 for first, second in segments])
        ends = np.repeat(np.array(segments, dtype=float), counts, axis=0)
        steps = np.arange(len(ends)) - np.repeat(counts.cumsum() - counts, counts)
        shares = steps / np.repeat(counts - 1, counts)
        return self._cells(*(ends[:, 0, k] + shares * (ends[:, 1, k] - ends[:, 0, k]) for k in (0, 1)))

    def ink(self, shapes: Iterable[Shape], solid: bool = False) -> None:
        segments: list[tuple[Point, Point]] = []
        for shape in shapes:
            if isinstance(shape, Path) and not shape.fill:
                segments += pairwise(shape.points)
            else:
                self._ink[self._under(shape)] |= _SOLID if isinstance(shape, Text) else _LINE
        for start in range(0, len(segments), _AT_ONCE):
            self._ink[self._along_all(segments[start : start + _AT_ONCE])] |= _SOLID if solid else _LINE

    def without_ink(self, xs: Floats, ys: Floats) -> list[int]:
        """The rows of points in which none has ink."""
        columns, rows = self._cells(xs, ys)
        inked = self._ink.ravel().take(columns * self._ink.shape[1] + rows).any(axis=1)
        return [int(row) for row in np.flatnonzero(~inked)]

    def _has_ink_along(self, text: Shape) -> bool:
        """A few cells on the middle line of a slanted label, which spare most the sampling of their whole area."""
        if not (isinstance(text, Text) and text.angle % 90 and text.size >= _LEAST_PROBED):
            return False
        x, y, last_x, last_y = self._limits
        (x0, y0), (x1, y1), _, (x3, y3) = text.corners
        start_x, start_y, dx, dy = (x0 + x3) / 2 - x, (y0 + y3) / 2 - y, x1 - x0, y1 - y0
        count = int(math.hypot(dx, dy))  # a millimetre apart, and as far from its ends
        for step in range(1, count):
            if self._ink.item(_cell(start_x + dx * step / count, last_x), _cell(start_y + dy * step / count, last_y)):
                return True
        return False

    def _is_clear(self, shape: Shape) -> bool:
        if isinstance(shape, Path):
            return not (self._ink[self._along(shape.points[0], shape.points[-1])] & _SOLID).any()
        return not np.count_nonzero(self._ink[self._under(shape)])

    def place(self, candidates: Iterable[Sequence[Shape]]) -> Sequence[Shape]:
        """Inks and returns the first candidate that is clear, or nothing."""
        for shapes in candidates:
            if not any(map(self._has_ink_along, shapes)) and all(map(self._is_clear, shapes)):
                self.ink(shapes)
                return shapes
        return ()
