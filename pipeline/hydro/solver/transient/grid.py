"""Every pipe cut into reaches that a wave crosses in one step, as one row of points."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hydro.model.arrays import Floats, Indices
from hydro.solver.transient.step import reaches_of
from hydro.solver.transient.wiring import NO_PIPE, Wiring


class Course(NamedTuple):
    """The known points of a pipe, from its start to its end."""

    share: Floats
    level: Floats
    station: Floats


class Grid:
    """A pipe keeps its own impedance a/(g·A), so that only the time of its waves is adjusted and not their height.

    A point stands for the stations nearest to it: `top` is the level that gives the least pressure among them, and
    `bottom` the greatest.
    """

    def __init__(self, wiring: Wiring, step: float, course_of: Callable[[int], Course]) -> None:
        self.wiring, self.step = wiring, step
        link, start, end, travel, impedance, flow, quadratic, linear = map(np.array, zip(*wiring.conduits, strict=True))
        self.reaches = reaches_of(travel, step)
        self.last: Indices = np.cumsum(self.reaches + 1) - 1
        self.first: Indices = self.last - self.reaches
        self.start: Indices = start
        self.end: Indices = end
        owner = np.repeat(np.arange(len(link)), self.reaches + 1)
        self.link: Indices = link[owner]
        self.share: Floats = (np.arange(len(owner)) - self.first[owner]) / self.reaches[owner]
        heads = np.array(wiring.head)
        self.head: Floats = heads[start][owner] + self.share * (heads[end] - heads[start])[owner]
        self.flow: Floats = flow[owner]
        self.impedance: Floats = impedance[owner]
        self.quadratic: Floats = (quadratic / self.reaches)[owner]
        self.linear: Floats = (linear / self.reaches)[owner]
        self.level: Floats = wiring.system.elevation[np.array(wiring.origin)[start]][owner]
        self.station = np.zeros(len(owner))
        self.top, self.bottom = self.level.copy(), self.level.copy()
        self.top_station, self.bottom_station = self.station.copy(), self.station.copy()
        for number, conduit in enumerate(wiring.conduits):
            if conduit.link != NO_PIPE:
                self._lay(number, course_of(conduit.link))

    def points_of(self, conduit: int) -> slice:
        return slice(self.first[conduit], self.last[conduit] + 1)

    def _lay(self, conduit: int, course: Course) -> None:
        own = self.points_of(conduit)
        shares, heads = self.share[own], self.head[own]
        self.level[own] = self.top[own] = self.bottom[own] = np.interp(shares, course.share, course.level)
        stations = np.interp(shares, course.share, course.station)
        self.station[own] = self.top_station[own] = self.bottom_station[own] = stations
        for share, level, station in zip(*(column[1:-1].tolist() for column in course), strict=True):
            nearest = round(share * (len(shares) - 1))
            point, moved = own.start + nearest, level + (shares[nearest] - share) * (heads[-1] - heads[0])
            if moved > self.top[point]:
                self.top[point], self.top_station[point] = moved, station
            if moved < self.bottom[point]:
                self.bottom[point], self.bottom_station[point] = moved, station

    def by_node(self, values: Floats, fold: np.ufunc) -> Floats:
        """`np.fmin` or `np.fmax` over the pipes' ends at each node; NaN where it has none."""
        folded = np.full(len(self.wiring.head), np.nan)
        fold.at(folded, self.start, values[self.first])
        fold.at(folded, self.end, values[self.last])
        return folded
