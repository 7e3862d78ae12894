"""The search on a looped network: fresh starts, kicks that reroute the flows, small kicks, and crosses of the best.

A small network is searched in batches instead, which tries more designs in less time.

Effort is a count and chance is seeded, so the same file gives the same design on any number of cores.
"""

from collections.abc import Callable
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from hydro.design.sizing.choices import Choices
from hydro.design.sizing.least_cost.batch.designs import Batch, batch_of
from hydro.design.sizing.least_cost.batch.population import Population, bred_once, evolve
from hydro.design.sizing.least_cost.cases import SizingCase
from hydro.design.sizing.least_cost.moves import improve
from hydro.design.sizing.least_cost.problem import Problem, Trial
from hydro.design.sizing.least_cost.relaxation import Simplex, relax
from hydro.model.arrays import Indices
from hydro.model.execution import Execution
from hydro.model.project import Project

LONG_DESCENT = (2, 2, 1, 1, 1, 0.5, 0.5, 0.5, 0.3, 0.3, 0.2, 0.1, 0.05, 0.02)
_SHORT_DESCENT = (1, 0.5, 0.5, 0.3, 0.2, 0.1, 0.03)
_CHAINS = 2
_USUAL_SIZE = 320  # pipes times cases, at which the counts below apply
_Kick = Literal["start", "reroute", "nudge", "cross"]
_ROUNDS: tuple[tuple[_Kick, int, int], ...] = (  # each with its usual count of kicks, and its greatest
    ("start", 6, 20),
    ("reroute", 12, 14),
    ("reroute", 12, 14),
    ("nudge", 60, 100),
    ("nudge", 60, 100),
    ("cross", 25, 15),
    ("cross", 25, 15),
)
_POOL = 24  # the best distinct designs, kept to be crossed
_AGREEMENT = 1e-4  # relative, between the shortfall that a batch gives and the solver's
_DRIFT = 0.002  # a design this much dearer than the best may still be moved on from


class Design(NamedTuple):
    rank: tuple[float, float]
    pick: Indices


class Job(NamedTuple):
    kind: _Kick
    kicks: int
    seed: int
    pool: list[Design]  # the best first


class Found(NamedTuple):
    pool: list[Design]
    solves: int


def _pooled(designs: list[Design]) -> list[Design]:
    """One design of each rank: those of one cost mostly differ by two like pipes that have traded sizes."""
    by_rank: dict[tuple[float, float], Design] = {}
    for design in designs:
        by_rank.setdefault(design.rank, design)
    return [by_rank[rank] for rank in sorted(by_rank)[:_POOL]]


def descend(
    problem: Problem, simplex: Simplex, pick: Indices, trusts: tuple[float, ...], held: Indices | None = None
) -> Trial:
    relaxed = relax(problem, simplex, pick, trusts, held)
    return improve(problem, problem.trial(relaxed.shares.argmax(axis=1) if relaxed else pick))


class _Chain:
    def __init__(self, project: Project, choices: Choices, cases: list[SizingCase]) -> None:
        self.problem = Problem(project, choices, cases)

    def _start(self, _: Trial, chance: np.random.Generator) -> Trial:
        count = self.problem.count
        return descend(
            self.problem, self._simplex, chance.integers(count // 3 * chance.integers(2), count), LONG_DESCENT
        )

    def _reroute(self, trial: Trial, chance: np.random.Generator) -> Trial:
        """Chokes a main, or widens a pipe that was all but shut, and lets the design form again round it."""
        problem, pick = self.problem, trial.pick.copy()
        held = chance.choice(problem.free, 1 + len(problem.free) // 100, replace=False)
        thin = problem.free[pick[problem.free] == 0]
        if len(thin) and chance.random() < 0.6:
            held = chance.choice(thin, min(len(thin), 1 + len(problem.free) // 40), replace=False)
            pick[held] = chance.integers(1, np.maximum(problem.count[held] * 2 // 3, 2))
        else:
            pick[held] = chance.integers(0, pick[held] // 2 + 1)
        return descend(problem, self._simplex, pick, _SHORT_DESCENT, held)

    def _nudge(self, trial: Trial, chance: np.random.Generator) -> Trial:
        problem, pick = self.problem, trial.pick.copy()
        wide = problem.free[pick[problem.free] > 0]
        among = wide if len(wide) > 3 and chance.random() < 0.7 else problem.free
        held = chance.choice(among, min(len(among), int(chance.integers(1, 5))), replace=False)
        pick[held] = np.clip(
            pick[held] + chance.choice([-2, -1, -1, -1, 1, 1, 2], len(held)), 0, problem.count[held] - 1
        )
        return improve(problem, problem.trial(pick, trial), held)

    def _cross(self, trial: Trial, chance: np.random.Generator) -> Trial:
        """Two good designs are each the cheaper in some district, so half of one may mend the other."""
        one, other = (self._pool[int(draw * len(self._pool))].pick for draw in chance.random(2) ** (2, 1))
        return improve(self.problem, self.problem.trial(np.where(chance.random(len(one)) < 0.5, one, other), trial))

    def __call__(self, job: Job) -> Found:
        # A basis left by another job would make the result follow the count of workers.
        self._simplex, self._pool = Simplex(), job.pool
        chance, before = np.random.default_rng(job.seed), self.problem.solves
        kick = {"start": self._start, "reroute": self._reroute, "nudge": self._nudge, "cross": self._cross}[job.kind]
        best = current = self.problem.trial(job.pool[0].pick)
        for _ in range(job.kicks):
            trial = kick(current, chance)
            self._pool = _pooled([*self._pool, Design(trial.rank, trial.pick)])
            best = min(best, trial, key=lambda one: one.rank)
            least_shortfall, _ = best.rank
            drift = _DRIFT * min(1, 30 / len(self.problem.free))
            if trial.rank <= (least_shortfall, best.cost * (1 + drift)):
                current = trial
        return Found(self._pool, self.problem.solves - before)


def _in_chains(problem: Problem, choices: Choices, first: Trial, execution: Execution) -> Trial:
    """After each round, every chain goes on from the best design that any has found."""
    project, size = problem.project, len(problem.every) * len(problem.cases)
    pool = [Design(first.rank, first.pick)]
    quiet = Execution(execution.workers)
    for number, (kind, usual, most) in enumerate(_ROUNDS):
        execution.progress("sizing", number, len(_ROUNDS))
        count = min(usual * _USUAL_SIZE / size, most * min(1, (len(problem.free) + 4) / 30) / len(problem.cases) ** 0.5)
        jobs = [
            Job(kind, round(count * project.sizing.effort), _CHAINS * number + chain, pool) for chain in range(_CHAINS)
        ]
        results = quiet.map("sizing", _Chain, (project, choices, problem.cases), jobs, True)
        problem.solves += sum(found.solves for found in results)
        pool = _pooled([design for found in results for design in found.pool])
    execution.progress("sizing", len(_ROUNDS), len(_ROUNDS))
    return problem.trial(pool[0].pick)


def _in_batches(problem: Problem, first: Trial, grow: Callable[[Batch, Trial], Population]) -> tuple[Trial, bool]:
    """The best that the solver makes of the designs proposed, and whether the batch has none better to promise."""
    batch, best = batch_of(problem, first), first
    if batch is None:
        return best, False
    try:
        proposed = grow(batch, first).designs
    except np.linalg.LinAlgError:
        return best, False
    for pick, shortfall, cost in zip(proposed.picks, proposed.shortfalls, proposed.costs, strict=True):
        best = min(best, improve(problem, problem.trial(pick)), key=lambda one: one.rank)
        if best.rank <= (shortfall * (1 + _AGREEMENT), cost):
            return best, True
    return best, False


def search(problem: Problem, choices: Choices, first: Trial, execution: Execution) -> Trial:
    best, is_done = _in_batches(problem, first, partial(evolve, execution=execution))
    return best if is_done else _in_chains(problem, choices, best, execution)


def search_nearby(problem: Problem, first: Trial) -> Trial:
    """Of a small network's design that was found, and then mended for a case that the search did not know."""
    return _in_batches(problem, first, bred_once)[0]
