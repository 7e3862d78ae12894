"""Many designs in every state that they must meet: their margins, and the moves of one size from each."""

from typing import NamedTuple

import numpy as np

from hydro.design.checks.measures import SLACK
from hydro.design.sizing.least_cost.batch.case import Case
from hydro.design.sizing.least_cost.batch.circuit import Flowing
from hydro.design.sizing.least_cost.batch.rules import Telescope, leaders_of
from hydro.design.sizing.least_cost.margins import FAR
from hydro.design.sizing.least_cost.problem import Problem, Trial
from hydro.model.arrays import Floats, Indices

_STEPS = np.array([-1, 1])
# Past these a design's own arithmetic outweighs the calls, and a search of one design at a time is the quicker.
_MOST_EFFECTS = 4500  # pipes being sized times margins
_MOST_LINKS = 120


class Solved(NamedTuple):
    picks: Indices  # by design
    margins: Floats
    cases: list[Flowing]

    @property
    def shortfalls(self) -> Floats:
        return np.asarray(-np.where(self.margins < -SLACK / 2, self.margins, 0.0).sum(axis=1))

    @property
    def unknowns(self) -> Floats:
        """By design, those of one case after another."""
        return np.hstack([flowing.unknowns for flowing in self.cases])

    def only(self, designs: Indices) -> Solved:
        return Solved(self.picks[designs], self.margins[designs], [flowing.only(designs) for flowing in self.cases])


class Steps(NamedTuple):
    """By design and move: each pipe being sized one size down, and then each one size up."""

    options: Indices
    cost: Floats  # infinite where there is no such size, it would run too fast, or the pipe follows its group
    effect: Floats  # and by margin


class Batch:
    """The network about the trial `at`. By pipe, `leaders` has the one whose option it takes."""

    def __init__(self, problem: Problem, at: Trial, leaders: Indices) -> None:
        self.problem, self.leaders = problem, leaders
        measured = zip(problem.rows(at.pipework, at.solutions), problem.fastest, at.solutions, strict=True)
        self._cases = [Case(problem, rows, fastest, solution) for rows, fastest, solution in measured]
        starts = [case.circuit.start(at.pick) for case in self._cases]
        self.start, self._cuts = np.concatenate(starts), np.cumsum([len(start) for start in starts])[:-1]
        self._telescope = Telescope(problem, at.solutions[0].drawn) if problem.project.sizing.telescopic else None
        self.pipes = np.tile(problem.free, len(_STEPS))  # by move
        self.looped = np.hstack([case.circuit.cycles[problem.every] for case in self._cases]).any(axis=1)  # by pipe

    def solve(self, picks: Indices, starts: Floats) -> Solved:
        self.problem.solves += len(picks) * len(self._cases)
        by_case = zip(self._cases, np.split(starts, self._cuts, axis=1), strict=True)
        cases, margins = zip(*(case.solve(picks, start) for case, start in by_case), strict=True)
        if self._telescope:
            margins += (self._telescope.margins(picks, cases[0].flows),)
        return Solved(picks, np.hstack(margins), list(cases))

    def _join_groups(self, cost: Floats, effects: list[Floats]) -> None:
        free = self.problem.free
        for member in np.flatnonzero(self.leaders[free] != free):
            leader = np.searchsorted(free, self.leaders[free[member]])
            for table in (cost, *effects):
                table[:, :, leader] += table[:, :, member]
            cost[:, :, member] = np.inf

    def steps(self, solved: Solved) -> Steps:
        problem, free, designs = self.problem, self.problem.free, len(solved.picks)
        present = solved.picks[:, None, free]
        options = np.clip(present + _STEPS[:, None], 0, problem.count[free] - 1)
        cost = np.where(options != present, problem.cost[free, options] - problem.cost[free, present], np.inf)
        effects = []
        for case, flowing in zip(self._cases, solved.cases, strict=True):
            effect, spare = case.predict(solved.picks, options, flowing)
            effects.append(effect)
            cost[~(spare >= 0)] = np.inf
        self._join_groups(cost, effects)
        if self._telescope:
            effects.append(self._telescope.predict(solved.picks, options, solved.cases[0].flows, self.leaders))
        effect = np.concatenate(effects, axis=3) if len(effects) > 1 else effects[0]
        by_move = designs, len(self.pipes)
        return Steps(options.reshape(by_move), cost.reshape(by_move), effect.reshape(*by_move, -1))


def batch_of(problem: Problem, trial: Trial) -> Batch | None:
    """None unless the network is small, and balances in this trial."""
    margins, leaders = int((trial.margins < FAR).sum()), leaders_of(problem)
    if len(problem.system.start) > _MOST_LINKS or not 0 < len(problem.free) * margins <= _MOST_EFFECTS:
        return None
    if (
        leaders is None
        or problem.system.shared_inlets
        or not all(solution.balance.balanced for solution in trial.solutions)
    ):
        return None
    return Batch(problem, trial, leaders)
