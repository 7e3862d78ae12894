"""Finds room on a sheet for a whole drawing."""

import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from hydro.drawing.shapes import Box, Path, Shape, box_of, outline
from hydro.model.network import Point

GAP = 4.0  # mm between neighbours
_CELL = 2.0


class FreeSpace:
    def __init__(self, box: Box) -> None:
        self._left, bottom, right, self._top = box
        self._size = right - self._left, self._top - bottom
        columns, rows = (int((side + GAP) / _CELL + 1e-6) for side in self._size)
        self._taken = np.zeros((rows, columns), dtype=bool)  # from the top left

    def _take(self, box: Box) -> None:
        left, bottom, right, top = box
        rows = slice(max(int((self._top - top) / _CELL), 0), max(math.ceil((self._top - bottom) / _CELL), 0))
        columns = slice(max(int((left - self._left) / _CELL), 0), max(math.ceil((right - self._left) / _CELL), 0))
        self._taken[rows, columns] = True

    def avoid(self, shapes: Iterable[Shape]) -> None:
        for shape in shapes:
            if not isinstance(shape, Path):
                self._take(box_of(outline(shape), GAP))
                continue
            for first, second in pairwise(shape.points):
                for point in np.linspace(first, second, int(math.dist(first, second) / GAP) + 2).tolist():
                    self._take(box_of([point], GAP))

    def claim(self, width: float, height: float, near: Point | None = None) -> Point | None:
        """The top left corner of room for it: the nearest to a point, or else the highest and then the leftmost."""
        if width > self._size[0] + 1e-6 or height > self._size[1] + 1e-6:
            return None
        rows = min(math.ceil((height + GAP) / _CELL - 1e-6), self._taken.shape[0])
        columns = min(math.ceil((width + GAP) / _CELL - 1e-6), self._taken.shape[1])
        sums = np.pad(self._taken.cumsum(axis=0, dtype=np.int32).cumsum(axis=1, dtype=np.int32), ((1, 0), (1, 0)))
        under = sums[rows:, columns:] - sums[:-rows, columns:] - sums[rows:, :-columns] + sums[:-rows, :-columns]
        free = np.flatnonzero(under == 0)
        if not len(free):
            return None
        down, across = np.divmod(free, under.shape[1])
        xs, ys, best = self._left + across * _CELL, self._top - down * _CELL, 0
        if near:
            best = int(np.hypot(xs + width / 2 - near[0], ys - height / 2 - near[1]).round(6).argmin())
        self._taken[down[best] : down[best] + rows, across[best] : across[best] + columns] = True
        return float(xs[best]), float(ys[best])
