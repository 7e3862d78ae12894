"""The judge's margins in one case, and how they follow the flows, the heads and each pipe's own size."""

from typing import NamedTuple

import numpy as np

from hydro.design.checks.judge import Judge
from hydro.design.checks.limits import Limits
from hydro.design.checks.measures import Measure, Slopes
from hydro.design.checks.reading import Reading
from hydro.design.sizing.least_cost.cases import SizingCase
from hydro.design.sizing.least_cost.entries import Entries
from hydro.model.arrays import Floats, Indices
from hydro.solver.system import Solution, System

FAR = 1e9  # the margin of a place with no value or no limit


class Pipework(NamedTuple):
    """The network with one set of sizes."""

    system: System
    ratings: Floats


class Rows(NamedTuple):
    """A case's margins to first order, leaving out the velocities."""

    margins: Floats
    slopes: Slopes
    own: Indices  # the rows that also change with one pipe's size
    own_pipe: Indices
    own_change: Floats  # by such row and option, from the present size

    def entries(self, kept: Indices) -> Entries:
        """The slopes of these rows, which are numbered afresh."""
        columns, weights = self.slopes.columns[kept], self.slopes.weights[kept]
        return Entries(np.repeat(np.arange(len(kept)), columns.shape[1]), columns.ravel(), weights.ravel())


def _margins(measures: list[Measure]) -> Floats:
    margins: Floats = np.concatenate([np.zeros(0), *(measure.margins() for measure in measures)])
    return np.minimum(margins, FAR)


def _slopes(measures: list[Measure]) -> Slopes:
    parts = [measure.spots.slopes() if measure.spots.slopes else None for measure in measures]
    shape = sum(len(one.values) for one in measures), max((part.columns.shape[1] for part in parts if part), default=1)
    slopes, first = Slopes(np.zeros(shape, dtype=np.intp), np.zeros(shape)), 0
    for measure, part in zip(measures, parts, strict=True):
        if part:
            at = slice(first, first + len(part.columns)), slice(part.columns.shape[1])
            slopes.columns[at], slopes.weights[at] = part.columns, measure.sense * part.weights
        first += len(measure.values)
    return slopes


class Gauge:
    """Velocity and gradient are left to the search, which knows exactly how they follow a pipe's size."""

    def __init__(self, judge: Judge, case: SizingCase) -> None:
        self._judge, self._state = judge, case.state
        self.limits: Limits = judge.read(case.state).limits
        carried = [one for one in judge.criteria_for(case.state) if one.name in case.criteria]
        self.limits_velocity = any(one.name == "max-velocity" for one in carried)
        self.limits_gradient = any(one.name == "max-gradient" for one in carried)
        self._criteria = [one for one in carried if one.name not in ("max-velocity", "max-gradient")]

    def _measures(self, pipework: Pipework, solution: Solution) -> list[Measure]:
        reading = Reading(self._state._replace(solution=solution), self.limits, self._judge.mains, *pipework)
        return [measure for criterion in self._criteria for measure in criterion.measure(reading)]

    def margins(self, pipework: Pipework, solution: Solution) -> Floats:
        return _margins(self._measures(pipework, solution))

    def rows(self, pipework: Pipework, solution: Solution, by_option: list[Pipework]) -> Rows:
        """`by_option` is the network with every pipe at its first size, then at its second, and so on."""
        measures = self._measures(pipework, solution)
        margins, owners = _margins(measures), [np.zeros(0, dtype=np.intp)]
        for measure in measures:
            if measure.spots.by_size and measure.spots.owner is not None:
                owners.append(measure.spots.owner)
            else:
                owners.append(np.full(len(measure.values), -1))
        owner = np.concatenate(owners)
        own, change = np.flatnonzero((owner >= 0) & (margins < FAR)), np.zeros((0, 0))
        if len(own):
            others = np.stack([self.margins(option, solution)[own] for option in by_option], axis=1)
            change = np.clip(others - margins[own, None], -1e5, 1e5)
        return Rows(margins, _slopes(measures), own, owner[own], change)
