"""Keeps track of the paper already inked, so that no label is put over anything."""

import copy
import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from hydro.drawing.shapes import Box, Path, Shape, Text, bounds, placed
from hydro.model.arrays import Floats, Indices
from hydro.model.network import Point

EDGE = 0.1  # mm round a shape
_PAD = 0.2  # and round a slanted label, which is sampled: its very corner could fall between two samples
_CELL = 0.4
_AT_ONCE = 500  # segments, which bounds the memory
_LINE, _SOLID = 1, 2  # a leader may cross a line or a symbol, but nothing may cross a label
_PROBES_ACROSS = np.linspace(0, 1, 15)  # shares of a box's width
_PROBES_UP = np.resize([1.0, 0.0, 0.5], 15)  # and of its height


@lru_cache(maxsize=512)
def _shares(count: int) -> Floats:
    return np.arange(count) / (count - 1)


@lru_cache(maxsize=512)
def _lattice(across: int, up: int) -> Floats:
    """Points that fill a unit square, as columns of 1, x and y."""
    xs, ys = np.meshgrid(_shares(across), _shares(up))
    return np.array([np.ones(xs.size), xs.ravel(), ys.ravel()])


@lru_cache(maxsize=2048)
def _probes(box: Box) -> Indices:
    """Columns and rows that zigzag along a box. They stay within it wherever in its cell their origin lies."""
    left, bottom = math.ceil(box[0] / _CELL), math.ceil(box[1] / _CELL)
    right, top = math.floor(box[2] / _CELL), math.floor(box[3] / _CELL)
    if right < left or top < bottom:
        return np.zeros((2, 0), dtype=np.intp)
    columns, rows = _PROBES_ACROSS * (right - left), _PROBES_UP * (top - bottom)
    return np.array([left + columns.astype(np.intp), bottom + rows.astype(np.intp)])


def _is_slanted(text: Text) -> bool:
    return text.angle % 90 != 0


class LabelSpace:
    """A grid of cells. Its outermost are solid, and stand for all that lies beyond them."""

    def __init__(self, box: Box) -> None:
        left, bottom, right, top = box
        columns, rows = math.ceil((right - left) / _CELL) + 2, math.ceil((top - bottom) / _CELL) + 2
        self._ink = np.zeros((columns, rows), dtype=np.uint8)
        self._ink[0] = self._ink[-1] = self._ink[:, 0] = self._ink[:, -1] = _SOLID
        self._limits = left, bottom, columns - 1, rows - 1
        # The cell that last stopped each slanted label. Copies share it, as they try the same labels again.
        self._obstacles: dict[Text, int] = {}

    def copy(self) -> LabelSpace:
        twin = copy.copy(self)
        twin._ink = self._ink.copy()
        return twin

    def _cells(self, xs: Floats, ys: Floats) -> tuple[Indices, Indices]:
        x, y, last_x, last_y = self._limits
        columns = np.minimum(np.maximum((xs - x) / _CELL + 1, 0).astype(np.intp), last_x)
        rows = np.minimum(np.maximum((ys - y) / _CELL + 1, 0).astype(np.intp), last_y)
        return columns, rows

    def _along(self, first: Point, second: Point) -> tuple[Indices, Indices]:
        (x0, y0), (x1, y1) = first, second
        shares = _shares(int(2 * math.dist(first, second) / _CELL) + 2)
        return self._cells(x0 + shares * (x1 - x0), y0 + shares * (y1 - y0))

    def _along_all(self, segments: Sequence[tuple[Point, Point]]) -> tuple[Indices, Indices]:
        """The cells of `_along` for many segments, in as few calls to NumPy as for one."""
        counts = np.array([int(2 * math.dist(first, second) / _CELL) + 2 for first, second in segments])
        ends = np.array([(*first, *second) for first, second in segments], dtype=float)
        x0, y0, x1, y1 = ends.T.repeat(counts, axis=1)
        steps = np.arange(len(x0)) - (counts.cumsum() - counts).repeat(counts)
        shares = steps / (counts - 1).repeat(counts)
        return self._cells(x0 + shares * (x1 - x0), y0 + shares * (y1 - y0))

    def _under_box(self, left: float, bottom: float, right: float, top: float) -> tuple[slice, slice]:
        x, y, last_x, last_y = self._limits
        first_column, last_column = int((left - x) / _CELL + 1), int((right - x) / _CELL + 1)
        first_row, last_row = int((bottom - y) / _CELL + 1), int((top - y) / _CELL + 1)
        if not (0 <= first_column <= last_x and 0 <= first_row <= last_y):
            first_column, last_column = min(max(first_column, 0), last_x), max(last_column, 0)
            first_row, last_row = min(max(first_row, 0), last_y), max(last_row, 0)
        return slice(first_column, last_column + 1), slice(first_row, last_row + 1)

    def _under_slanted(self, text: Text) -> Indices:
        """By their number in the flattened grid."""
        x, y, last_x, last_y = self._limits
        left, bottom, right, top = text.extent
        width, height = (right - left + 2 * _PAD) / _CELL, (top - bottom + 2 * _PAD) / _CELL
        ((corner_x, corner_y),) = placed([(left - _PAD, bottom - _PAD)], text.at, text.angle)
        column, row = (corner_x - x) / _CELL + 1, (corner_y - y) / _CELL + 1
        cos, sin = math.cos(math.radians(text.angle)), math.sin(math.radians(text.angle))
        to_cells = np.array([(column, width * cos, -height * sin), (row, width * sin, height * cos)])
        cells = to_cells.dot(_lattice(int(1.5 * width) + 2, int(1.5 * height) + 2)).astype(np.intp)
        if min(column, row, last_x - column, last_y - row) < width + height:
            cells = np.minimum(np.maximum(cells, 0), [[last_x], [last_y]])
        numbers: Indices = cells[0] * (last_y + 1) + cells[1]
        return numbers

    def ink(self, shapes: Iterable[Shape], solid: bool = False) -> None:
        segments: list[tuple[Point, Point]] = []
        for shape in shapes:
            if isinstance(shape, Text) and _is_slanted(shape):
                self._ink.put(self._under_slanted(shape), _SOLID)
            elif isinstance(shape, Text):
                self._ink[self._under_box(*bounds(shape, EDGE))] = _SOLID
            elif isinstance(shape, Path) and not shape.fill:
                segments += pairwise(shape.points)
            else:
                self._ink[self._under_box(*bounds(shape, EDGE))] |= _LINE
        for start in range(0, len(segments), _AT_ONCE):
            self._ink[self._along_all(segments[start : start + _AT_ONCE])] |= _SOLID if solid else _LINE

    def has_room(self, boxes: Sequence[Box], x: float, y: float) -> bool:
        """For these boxes, with their origin at a point."""
        for left, bottom, right, top in boxes:
            if np.count_nonzero(self._ink[self._under_box(x + left, y + bottom, x + right, y + top)]):
                return False
        return True

    def with_room(self, boxes: Sequence[Box], xs: Floats, ys: Floats) -> Iterator[int]:
        """The indices of the points at which it `has_room`. A few cells, read for all at once, rule out most."""
        x, y, _, last_y = self._limits
        origins = ((xs - x) / _CELL + 1).astype(np.intp) * (last_y + 1) + ((ys - y) / _CELL + 1).astype(np.intp)
        columns, rows = np.concatenate([_probes(box) for box in boxes], axis=1)
        # Whatever a probe beyond the edge reads, its box has no room.
        inked = self._ink.take((columns * (last_y + 1) + rows)[:, None] + origins, mode="clip").any(axis=0)
        for index in (~inked).nonzero()[0].tolist():
            if self.has_room(boxes, xs.item(index), ys.item(index)):
                yield index

    def _is_slanted_clear(self, text: Text) -> bool:
        if text in self._obstacles and self._ink.item(self._obstacles[text]):
            return False
        cells = self._under_slanted(text)
        darkest = cells.item(self._ink.take(cells).argmax())
        if self._ink.item(darkest):
            self._obstacles[text] = darkest
            return False
        return True

    def _is_clear(self, shape: Shape) -> bool:
        if isinstance(shape, Path):
            return not np.count_nonzero(self._ink[self._along(shape.points[0], shape.points[-1])] & _SOLID)
        if isinstance(shape, Text) and _is_slanted(shape):
            return self._is_slanted_clear(shape)
        return not np.count_nonzero(self._ink[self._under_box(*bounds(shape, EDGE))])

    def place(self, candidates: Iterable[Sequence[Shape]]) -> Sequence[Shape]:
        """Inks and returns the first candidate that is clear, or nothing."""
        for shapes in candidates:
            if all(map(self._is_clear, shapes)):
                self.ink(shapes)
                return shapes
        return ()
