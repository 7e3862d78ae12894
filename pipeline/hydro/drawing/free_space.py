"""Finds room on a sheet for a whole drawing."""

import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from hydro.drawing.shapes import Box, Path, Shape, bounds
from hydro.model.arrays import Mask
from hydro.model.network import Point

GAP = 4.0  # mm between neighbours
_CELL = 2.0


def _any_in_run(cells: Mask, length: int) -> Mask:
    """For each run of so many rows, by its first. Each pass joins two runs, and so can double their length."""
    covered = 1
    while covered < length:
        shift = min(covered, length - covered)
        cells, covered = cells[:-shift] | cells[shift:], covered + shift
    return cells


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

    def _avoid_lines(self, segments: list[tuple[Point, Point]]) -> None:
        """Takes a square round points along each, no farther apart than the gap."""
        counts = np.array([int(math.dist(first, second) / GAP) + 2 for first, second in segments])
        first, second = np.array(segments, dtype=float).repeat(counts, axis=0).transpose(1, 0, 2)
        steps = np.arange(len(first)) - (counts.cumsum() - counts).repeat(counts)
        points = first + (second - first) * (steps / (counts - 1).repeat(counts))[:, None]
        from_corner = np.column_stack([self._top - points[:, 1], points[:, 0] - self._left])
        starts, stops = np.floor((from_corner - GAP) / _CELL), np.ceil((from_corner + GAP) / _CELL)
        squares = np.maximum(np.hstack([starts, stops]), 0).astype(int)
        for top, left, bottom, right in set(map(tuple, squares.tolist())):
            self._taken[top:bottom, left:right] = True

    def avoid(self, shapes: Iterable[Shape]) -> None:
        segments: list[tuple[Point, Point]] = []
        for shape in shapes:
            if isinstance(shape, Path):
                segments += pairwise(shape.points)
            else:
                self._take(bounds(shape, GAP))
        if segments:
            self._avoid_lines(segments)

    def claim(self, width: float, height: float, near: Point | None = None) -> Point | None:
        """The top left corner of room for it: the nearest to a point, or else the highest and then the leftmost."""
        if width > self._size[0] + 1e-6 or height > self._size[1] + 1e-6:
            return None
        rows = min(math.ceil((height + GAP) / _CELL - 1e-6), self._taken.shape[0])
        columns = min(math.ceil((width + GAP) / _CELL - 1e-6), self._taken.shape[1])
        blocked = _any_in_run(_any_in_run(self._taken, rows).T, columns).T
        if blocked.all():
            return None
        free = np.flatnonzero(~blocked) if near else np.array([blocked.argmin()])
        down, across = np.divmod(free, blocked.shape[1])
        xs, ys, best = self._left + across * _CELL, self._top - down * _CELL, 0
        if near:
            best = int(np.hypot(xs + width / 2 - near[0], ys - height / 2 - near[1]).round(6).argmin())
        self._taken[down[best] : down[best] + rows, across[best] : across[best] + columns] = True
        return float(xs[best]), float(ys[best])
