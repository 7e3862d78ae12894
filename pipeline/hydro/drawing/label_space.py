"""Keeps track of the paper already inked, so that no label is put over anything."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from hydro.drawing.shapes import Box, Path, Shape, Text, box_of, outline, placed
from hydro.model.arrays import Floats, Indices
from hydro.model.network import Point

_CELL = 0.4
_PAD = 0.2
_LINE, _SOLID = 1, 2  # a leader may cross a line or a symbol, but nothing may cross a label


def _padded(text: Text) -> list[Point]:
    """A slanted label is sampled, and its very corner could fall between two samples."""
    outward = placed([(-_PAD, -_PAD), (_PAD, -_PAD), (_PAD, _PAD), (-_PAD, _PAD)], (0, 0), text.angle)
    return [(x + dx, y + dy) for (x, y), (dx, dy) in zip(text.corners, outward, strict=True)]


class LabelSpace:
    def __init__(self, box: Box) -> None:
        left, bottom, right, top = box
        self._origin = np.array([left, bottom])
        columns, rows = math.ceil((right - left) / _CELL) + 2, math.ceil((top - bottom) / _CELL) + 2
        self._ink = np.zeros((columns, rows), dtype=np.uint8)
        self._ink[[0, -1], :] = self._ink[:, [0, -1]] = _SOLID
        self._last = np.array(self._ink.shape) - 1

    def _cells(self, points: Floats) -> tuple[Indices, Indices]:
        cells = np.minimum(np.maximum((points - self._origin) / _CELL + 1, 0).astype(np.intp), self._last)
        return cells[..., 0], cells[..., 1]

    def _along(self, first: Point, second: Point) -> tuple[Indices, Indices]:
        count = int(2 * math.dist(first, second) / _CELL) + 2
        return self._cells(first + np.arange(count)[:, None] / (count - 1) * np.subtract(second, first))

    def _under(self, shape: Shape) -> tuple[Indices, Indices] | tuple[slice, slice]:
        if isinstance(shape, Text) and shape.angle % 90:
            corner, across, _, up = np.array(_padded(shape))
            u, v = (np.arange(n := int(1.5 * math.dist(corner, end) / _CELL) + 2) / (n - 1) for end in (across, up))
            return self._cells(corner + u[:, None, None] * (across - corner) + v[None, :, None] * (up - corner))
        left, bottom, right, top = box_of(outline(shape), 0.1)
        (x, y), (last_x, last_y) = self._origin.tolist(), self._last.tolist()
        columns = (min(max(int((edge - x) / _CELL + 1), 0), last_x) for edge in (left, right))
        rows = (min(max(int((edge - y) / _CELL + 1), 0), last_y) for edge in (bottom, top))
        return slice(next(columns), next(columns) + 1), slice(next(rows), next(rows) + 1)

    def ink(self, shapes: Iterable[Shape], solid: bool = False) -> None:
        for shape in shapes:
            if isinstance(shape, Path) and not shape.fill:
                for first, second in pairwise(shape.points):
                    self._ink[self._along(first, second)] |= _SOLID if solid else _LINE
            else:
                self._ink[self._under(shape)] |= _SOLID if isinstance(shape, Text) else _LINE

    def _is_clear(self, shape: Shape) -> bool:
        if isinstance(shape, Path):
            return not (self._ink[self._along(shape.points[0], shape.points[-1])] & _SOLID).any()
        return not self._ink[self._under(shape)].any()

    def place(self, candidates: Iterable[Sequence[Shape]]) -> Sequence[Shape]:
        """Inks and returns the first candidate that is clear, or nothing."""
        for shapes in candidates:
            if all(map(self._is_clear, shapes)):
                self.ink(shapes)
                return shapes
        return ()
