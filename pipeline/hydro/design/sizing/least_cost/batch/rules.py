"""The groups and the telescopic rule in a batch. A group moves as one pipe, and the telescopic rule gives margins."""

import numpy as np

from hydro.design.size_rules import STILL, groups_of, passes_the_rule_on
from hydro.design.sizing.least_cost.problem import Problem
from hydro.model.arrays import Floats, Indices, Mask

_HEAD_A_GRADE = 2.0  # m that a pipe one size over its feeders counts for
_KEPT = 1e3  # the margin of a pipe that keeps the rule, which must not look scarce


def leaders_of(problem: Problem) -> Indices | None:
    """By pipe, the one whose option it takes. None where the pipes of a group are offered different sizes."""
    leaders, tied = problem.every.copy(), problem.tied
    if tied is None:
        return leaders
    for first, *others in groups_of(problem.project):
        if any(tied.by_option[name] != tied.by_option[first] for name in others):
            return None
        leaders[[tied.index[name] for name in others]] = tied.index[first]
    return leaders


class Telescope:
    """As `size_rules.feeds_of`, for the pipes that carry water. The trial of a design settles those that do not."""

    def __init__(self, problem: Problem, drawn: Floats) -> None:
        assert problem.tied
        system, project = problem.system, problem.project
        self._problem, self._drawn = problem, drawn
        rows = list(problem.tied.by_option.values())
        padded = np.array([row + row[-1:] * (problem.count.max() - len(row)) for row in rows])
        self._grades = np.searchsorted(np.unique(padded), padded).astype(float)
        self._passes_on = np.array([passes_the_rule_on(link) for link in project.links.values()])
        self._is_source = np.ones(len(system.elevation), dtype=bool)
        self._is_source[: system.junctions] = [node.demand < 0 for node in project.nodes.values()]

    def _feeders(self, flows: Floats) -> tuple[Mask, Mask]:
        """By design and pipe: the pipes that feed the end where most water enters it, and whether the rule binds it."""
        system, nodes = self._problem.system, np.arange(len(self._is_source))
        first, last = flows[:, : len(self._drawn)], flows[:, : len(self._drawn)] - self._drawn
        arriving = (system.start == nodes[:, None]) & (first < -STILL)[:, None]
        arriving |= (system.end == nodes[:, None]) & (last > STILL)[:, None]
        afresh = self._is_source | (arriving & ~self._passes_on).any(axis=2)
        upper, designs = np.where(first + last > 0, system.start, system.end), np.arange(len(flows))
        valves = system.pipes + np.flatnonzero(self._passes_on[system.pipes :])
        for valve in np.tile(valves, len(valves)):  # enough rounds for valves in a row
            is_fed = arriving[:, :, valve].copy()
            arriving |= is_fed[:, :, None] & arriving[designs, upper[:, valve]][:, None]
            afresh |= is_fed & afresh[designs, upper[:, valve]][:, None]
        at = designs[:, None], upper[:, : system.pipes]
        feeders = arriving[at][:, :, : system.pipes] & ~np.eye(system.pipes, dtype=bool)
        return feeders, feeders.any(axis=2) & ~afresh[at]

    def _margins(self, largest: Floats, own: Floats, is_bound: Mask) -> Floats:
        return np.where(is_bound & (largest < own), _HEAD_A_GRADE * (largest - own), _KEPT)

    def _present_margins(self, grades: Floats, feeders: Mask, is_bound: Mask) -> Floats:
        return self._margins(np.where(feeders, grades[:, None], -1.0).max(axis=2), grades, is_bound)

    def margins(self, picks: Indices, flows: Floats) -> Floats:
        return self._present_margins(self._grades[self._problem.every, picks], *self._feeders(flows))

    def predict(self, picks: Indices, options: Indices, flows: Floats, leaders: Indices) -> Floats:
        """Of `options`, by design, step and pipe: the effect on each margin, with its group moved along."""
        problem, (feeders, is_bound) = self._problem, self._feeders(flows)
        grades, moved = self._grades[problem.every, picks], np.repeat(picks[:, None], options.shape[1], axis=1)
        moved[:, :, problem.free] = options
        moved_grades = self._grades[problem.every, moved]
        is_moved = leaders == problem.free[:, None]  # by pipe being sized and pipe
        after = np.where(is_moved, moved_grades[:, :, None], grades[:, None, None])
        # Few pipes feed any one, so they are taken in turn: all against all would be as large again as the effects.
        largest, left = np.full(after.shape, -1.0), feeders.copy()
        while left.any():
            feeder = left.argmax(axis=2)
            of_feeder = np.take_along_axis(after, feeder[:, None, None], axis=3)
            np.maximum(largest, of_feeder, out=largest, where=np.asarray(left.any(axis=2))[:, None, None])
            np.put_along_axis(left, feeder[:, :, None], False, axis=2)
        before = self._present_margins(grades, feeders, is_bound)
        return (self._margins(largest, after, is_bound[:, None, None]) - before[:, None, None]).astype(np.float32)
