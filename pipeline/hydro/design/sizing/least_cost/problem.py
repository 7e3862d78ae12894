"""The sizing problem as arrays: the options of each pipe, the cases to meet, and a design's margins in them."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hydro.design.checks.judge import Judge
from hydro.design.checks.limits import velocity_limit
from hydro.design.checks.measures import SLACK
from hydro.design.checks.places import Places, rating_of
from hydro.design.size_rules import groups_of
from hydro.design.sizing.choices import Choices, with_sizes
from hydro.design.sizing.least_cost.cases import SizingCase, starves
from hydro.design.sizing.least_cost.energy import price_by_node, price_of_head
from hydro.design.sizing.least_cost.loops import LoopFinder
from hydro.design.sizing.least_cost.margins import FAR, Gauge, Pipework, Rows
from hydro.design.sizing.least_cost.ties import TiedOptions
from hydro.model.arrays import Floats, Indices
from hydro.model.network import Size
from hydro.model.project import Project
from hydro.model.settings import Criteria
from hydro.physics.friction_factor import Pair
from hydro.solver.pipe_losses import GAUSS_POINTS, PipeLosses, pipe_losses
from hydro.solver.steady import Solver
from hydro.solver.system import Solution, compile_system

VELOCITY_WEIGHT = 10.0  # m of head that one m/s counts for, so that all margins add up
UNBALANCED = -1e6
_SETTLINGS = 5


class Trial(NamedTuple):
    pick: Indices
    cost: float
    pipework: Pipework
    solutions: list[Solution]
    margins: Floats  # case after case: its gauge's, then every pipe's velocity
    shortfall: float

    @property
    def rank(self) -> tuple[float, float]:
        return round(self.shortfall, 6), self.cost


def cost_per_metre(size: Size, priced: bool) -> float:
    """Without prices, the diameter in m stands for the cost."""
    if not priced:
        return size.nominal / 1e3
    return 0.0 if size.cost is None else size.cost


class Problem:
    """Every pipe has a row of options; one with a given diameter has a single option, at no cost."""

    def __init__(self, project: Project, choices: Choices, cases: list[SizingCase]) -> None:
        self.project, self.cases = project, cases
        pipes = list(project.pipes.values())
        self.sizes: list[tuple[Size, ...]] = [choices.get(pipe.id) or (pipe.sized,) for pipe in pipes]
        self.count = np.array([len(sizes) for sizes in self.sizes], dtype=np.intp)
        self.every = np.arange(len(pipes))
        self.free = np.flatnonzero(self.count > 1)
        self.priced = all(size.cost is not None for sizes in choices.values() for size in sizes)
        padded = [[sizes[min(option, len(sizes) - 1)] for option in range(self.count.max())] for sizes in self.sizes]
        per_metre = np.array([[cost_per_metre(size, self.priced) for size in row] for row in padded])
        self.capital = per_metre * np.array([[pipe.length if pipe.id in choices else 0.0] for pipe in pipes])
        self.bore = np.array([[size.inner for size in row] for row in padded])
        self.area: Floats = np.pi / 4 * self.bore**2
        self._speedup: Floats = np.array([[size.speedup for size in row] for row in padded])
        by_option = []
        for option, bores in enumerate(self.bore.T):
            classed = [
                pipe.in_size(row[option]) if pipe.classes else pipe for pipe, row in zip(pipes, padded, strict=True)
            ]
            by_option.append(pipe_losses(project, classed, bores))
        self._length = np.stack([losses.length for losses in by_option], axis=1)
        self._minor = np.stack([losses.minor for losses in by_option], axis=1)
        self._coefficient = np.stack([losses.coefficient for losses in by_option], axis=1)
        self._law = by_option[0].law
        self._ratings = np.array(
            [[rating_of(pipe, size) for size in row] for pipe, row in zip(pipes, padded, strict=True)]
        )
        self.system = compile_system(with_sizes(project, {name: sizes[-1] for name, sizes in choices.items()}))
        self.solver, self.loops = Solver(self.system), LoopFinder(self.system)
        self._by_option = [self.pipework(np.minimum(option, self.count - 1)) for option in range(self.count.max())]
        judge = Judge(Places(self.system))
        self.gauges = [Gauge(judge, case) for case in cases]
        self.fastest = [self._fastest(gauge) for gauge in self.gauges]  # by case, pipe and option
        self.solves = 0
        is_tied = project.sizing.telescopic or groups_of(project)
        self.tied = TiedOptions(project, self.sizes) if is_tied else None
        self.weighs_energy = project.sizing.interest is not None and bool(project.pumps)
        self._supplying = max(range(len(cases)), key=lambda number: cases[number].state.shows_supply)
        self.cost = self.capital + self._energy() if self.weighs_energy else self.capital

    def _energy(self) -> Floats:
        """By pipe and option, over that of the pipe's best option."""
        solution = self.cases[self._supplying].state.solution
        if not solution.balance.balanced:
            return np.zeros(self.bore.shape)
        options = (np.minimum(option, self.count - 1) for option in range(self.count.max()))
        lost = [self.loss_with(self.every, pick, solution.flow[self.every], solution)[0] for pick in options]
        cost = np.stack(lost, axis=1) * price_of_head(self.system, solution)[:, None]
        return np.asarray(cost - cost.min(axis=1, keepdims=True))

    def true_cost(self, trial: Trial) -> float:
        """With the energy at its own heads. Its `cost` has that at the first design's flows, which loops change."""
        capital, solution = float(self.capital[self.every, trial.pick].sum()), trial.solutions[self._supplying]
        if not self.weighs_energy:
            return capital
        return capital + float(np.nansum(price_by_node(self.system, solution) * solution.head))

    def _fastest(self, gauge: Gauge) -> Floats:
        """A greatest gradient is, for each size, a greatest velocity."""
        criteria = gauge.limits.criteria
        fastest = velocity_limit(criteria if gauge.limits_velocity else Criteria(), self.bore) / self._speedup
        if gauge.limits_gradient and criteria.max_gradient:
            losses = PipeLosses(self._law, self.bore, self._coefficient, self._length, self._minor)
            incrustations = gauge.limits.places.incrustations[:, None]
            fastest = np.minimum(fastest, losses.velocity_losing(criteria.max_gradient / 1e3, incrustations))
        return fastest

    def pipework(self, pick: Indices) -> Pipework:
        return Pipework(replace(self.system, losses=self.losses(self.every, pick)), self._ratings[self.every, pick])

    def rows(self, pipework: Pipework, solutions: list[Solution]) -> list[Rows]:
        cases = zip(self.gauges, solutions, strict=True)
        return [gauge.rows(pipework, solution, self._by_option) for gauge, solution in cases]

    def losses(self, pipes: Indices, options: Indices) -> PipeLosses:
        at = pipes, options
        return PipeLosses(self._law, self.bore[at], self._coefficient[at], self._length[at], self._minor[at])

    def law_with(
        self, pipes: Indices, options: Indices, solution: Solution, points: int = GAUSS_POINTS
    ) -> Callable[[Floats], Pair]:
        """From the flows, the loss and derivative of each of these pipes with that option, or with rows of options."""
        losses, serving = self.losses(pipes, options), np.flatnonzero(solution.drawn[pipes])
        if not len(serving):
            return losses
        served, drawn = losses.column(serving), solution.drawn[pipes[serving], None]

        def law(flow: Floats) -> Pair:
            loss, gradient = losses(flow)
            mean, slope = served.en_route(flow[..., serving, None], drawn, points)
            loss[..., serving], gradient[..., serving] = mean[..., 0], slope[..., 0]
            return loss, gradient

        return law

    def loss_with(self, pipes: Indices, options: Indices, flow: Floats, solution: Solution) -> Pair:
        return self.law_with(pipes, options, solution)(flow)

    def blended(self, shares: Floats) -> Pipework:
        """Pipes made of lengths of several sizes, each as the one bore of about the same resistance."""
        bore = (shares * self.bore**-4.87).sum(axis=1) ** (-1 / 4.87)
        length, minor = ((shares * table).sum(axis=1) for table in (self._length, self._minor))
        losses = PipeLosses(self._law, bore, self._coefficient[self.every, shares.argmax(axis=1)], length, minor)
        return Pipework(replace(self.system, losses=losses), self._ratings[self.every, shares.argmax(axis=1)])

    def solve(self, pipework: Pipework, starts: list[Solution] | None) -> list[Solution]:
        self.solver.system = pipework.system
        self.solves += len(self.cases)
        conditions = (case.state.solution.conditions for case in self.cases)
        return [self.solver.solve(asked, starts[i] if starts else None) for i, asked in enumerate(conditions)]

    def speed_margins(self, fastest: Floats, pipes: Indices, options: Indices, flow: Floats, drawn: Floats) -> Floats:
        velocity = np.maximum(np.abs(flow), np.abs(flow - drawn)) / self.area[pipes, options]
        return np.asarray(np.minimum(VELOCITY_WEIGHT * (fastest[pipes, options] - velocity), FAR))

    def trial(self, pick: Indices, near: Trial | None = None) -> Trial:
        """Of the nearest pick that keeps the groups and the telescopic rule, which follows the flows that it gives."""
        if self.tied is None:
            return self._tried(pick, near)
        if near:
            pick = self.tied.settled(pick, self.tied.ties(near.solutions[0]))
        for _ in range(_SETTLINGS):
            near = self._tried(pick, near)
            ties = self.tied.ties(near.solutions[0])
            pick = self.tied.settled(near.pick, ties)
            if (pick == near.pick).all():
                break
        assert near
        mendable = ties.broken_by(self.tied.grades(near.pick)) - ties.broken_by(self.tied.grades(pick))
        return near._replace(shortfall=near.shortfall + max(mendable, 0))

    @cached_property
    def _unserved(self) -> list[float]:
        """By case, the demand that even the widest pipes leave cut off. A dry place has no margin to break."""
        return [solution.unserved for solution in self.solve(self.pipework(self.count - 1), None)]

    def _tried(self, pick: Indices, near: Trial | None) -> Trial:
        pipework, every = self.pipework(pick), self.every
        solutions = self.solve(pipework, near.solutions if near else None)
        parts: list[Floats] = []
        for number, (gauge, fastest, solution) in enumerate(zip(self.gauges, self.fastest, solutions, strict=True)):
            measured = gauge.margins(pipework, solution)
            speeds = self.speed_margins(fastest, every, pick, solution.flow[every], solution.drawn[every])
            if starves(solution, self._unserved[number] if solution.unserved else 0.0):
                parts.append(np.full(len(measured) + len(speeds), UNBALANCED))
            else:
                parts += [measured, speeds]
        margins = np.concatenate(parts)
        shortfall = float(-margins[margins < -SLACK / 2].sum())
        return Trial(pick, float(self.cost[every, pick].sum()), pipework, solutions, margins, shortfall)


def with_pick(problem: Problem, choices: Choices, pick: Indices) -> Project:
    chosen = zip(problem.project.pipes, problem.sizes, pick.tolist(), strict=True)
    return with_sizes(problem.project, {name: sizes[option] for name, sizes, option in chosen if name in choices})
