"""The search of one design at a time: fresh starts, kicks that reroute the flows, small kicks, grafts and crosses."""

from typing import Literal, NamedTuple

import numpy as np

from hydro.design.sizing.choices import Choices
from hydro.design.sizing.least_cost.cases import SizingCase
from hydro.design.sizing.least_cost.moves import improve
from hydro.design.sizing.least_cost.problem import Problem, Trial
from hydro.design.sizing.least_cost.relaxation import Simplex, relax
from hydro.model.arrays import Indices, Mask
from hydro.model.execution import Execution
from hydro.model.project import Project
from hydro.solver.system import System

LONG_DESCENT = (2, 2, 1, 1, 1, 0.5, 0.5, 0.5, 0.3, 0.3, 0.2, 0.1, 0.05, 0.02)
_SHORT_DESCENT = (1, 0.5, 0.5, 0.3, 0.2, 0.1, 0.03)
_CHAINS = 2
_USUAL_SIZE = 320  # pipes times cases, at which the counts below apply
_Kick = Literal["start", "reroute", "nudge", "graft", "cross"]
_ROUNDS: tuple[tuple[_Kick, int, int], ...] = (  # each with its usual count of kicks, and its greatest
    ("start", 6, 20),
    ("reroute", 12, 14),
    ("reroute", 12, 14),
    ("graft", 40, 30),
    ("nudge", 60, 100),
    ("graft", 40, 30),
    ("nudge", 60, 100),
    ("cross", 25, 15),
)
_POOL = 24  # the best distinct designs, kept to be crossed
_DRIFT = 0.002  # a design this much dearer than the best may still be moved on from


class Design(NamedTuple):
    rank: tuple[float, float]
    pick: Indices


class Job(NamedTuple):
    kind: _Kick
    kicks: int
    seed: int
    pool: list[Design]  # the best first
    donors: list[Design]  # the best of the starts and reroutings, which differ more than the pool comes to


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


def _district(system: System, centre: int, size: float) -> Mask:
    """The pipes nearest to one, ring after ring until there are so many, or no more."""
    inside, reached = np.arange(len(system.start)) == centre, np.zeros(len(system.elevation), dtype=bool)
    while inside.sum() < size:
        reached[system.start[inside]] = reached[system.end[inside]] = True
        wider = reached[system.start] | reached[system.end]
        if (wider == inside).all():
            break
        inside = wider
    return np.asarray(inside[: system.pipes])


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

    def _graft(self, trial: Trial, chance: np.random.Generator) -> Trial:
        """A design that lost as a whole may still route one district better, likeliest where the two differ most."""
        problem, donor = self.problem, self._donors[chance.integers(len(self._donors))].pick
        apart = (problem.cost[problem.every, donor] - problem.cost[problem.every, trial.pick]) ** 2
        if not apart.any():
            return trial
        centre = chance.choice(problem.every, p=apart / apart.sum())
        district = _district(problem.system, int(centre), len(donor) * chance.uniform(0.05, 0.4))
        return improve(problem, problem.trial(np.where(district, donor, trial.pick), trial))

    def __call__(self, job: Job) -> Found:
        # A basis left by another job would make the result follow the count of workers.
        self._simplex, self._pool, self._donors = Simplex(), job.pool, job.donors
        chance, before = np.random.default_rng(job.seed), self.problem.solves
        kick = {
            "start": self._start,
            "reroute": self._reroute,
            "nudge": self._nudge,
            "graft": self._graft,
            "cross": self._cross,
        }[job.kind]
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


def in_chains(problem: Problem, choices: Choices, first: Trial, execution: Execution) -> Trial:
    """After each round, every chain goes on from the best design that any has found."""
    project, size = problem.project, len(problem.every) * len(problem.cases)
    pool = donors = [Design(first.rank, first.pick)]
    quiet = Execution(execution.workers)
    for number, (kind, usual, most) in enumerate(_ROUNDS):
        execution.progress("sizing", number, len(_ROUNDS))
        count = min(usual * _USUAL_SIZE / size, most * min(1, (len(problem.free) + 4) / 30) / len(problem.cases) ** 0.5)
        jobs = [
            Job(kind, round(count * project.sizing.effort), _CHAINS * number + chain, pool, donors)
            for chain in range(_CHAINS)
        ]
        results = quiet.map("sizing", _Chain, (project, choices, problem.cases), jobs, True)
        problem.solves += sum(found.solves for found in results)
        pool = _pooled([design for found in results for design in found.pool])
        if kind in ("start", "reroute"):
            donors = pool
    execution.progress("sizing", len(_ROUNDS), len(_ROUNDS))
    return problem.trial(pool[0].pick)
