"""The sizing problem as arrays: the options of each pipe, the cases to meet, and a design's margins in them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from hydro.design.criteria import SLACK, limits_of, velocity_limit
from hydro.design.profiles import shares_of_length, stations_of
from hydro.design.sizing.choices import Choices
from hydro.model.arrays import Floats, Indices
from hydro.model.network import Size
from hydro.model.project import Project
from hydro.model.settings import Criteria
from hydro.physics.friction_factor import Pair
from hydro.solver.pipe_losses import PipeLosses, pipe_losses
from hydro.solver.steady import Solver
from hydro.solver.system import Conditions, Solution, compile_system

VELOCITY_WEIGHT = 10.0  # m of head that one m/s counts for, so that all margins add up
UNBALANCED = -1e6


class Case(NamedTuple):
    name: str
    conditions: Conditions
    criteria: Criteria
    pressure_only: bool = False


class Bounds(NamedTuple):
    """A case's limits. Those on head read `rows @ H ≥ floor`."""

    rows: sparse.csr_matrix
    floor: Floats
    places: list[str]
    fastest: Floats  # by pipe and option


class Trial(NamedTuple):
    pick: Indices
    cost: float
    solutions: list[Solution]
    margins: Floats  # case after case: the heads' rows, then every pipe's velocity
    shortfall: float

    @property
    def rank(self) -> tuple[float, float]:
        return round(self.shortfall, 6), self.cost


class Problem:
    """Every pipe has a row of options; one with a given diameter has a single option, at no cost."""

    def __init__(self, project: Project, choices: Choices, cases: list[Case]) -> None:
        self.project, self.cases = project, cases
        pipes = list(project.pipes.values())
        self.sizes: list[tuple[Size, ...]] = [choices.get(pipe.id) or (pipe.sized,) for pipe in pipes]
        self.count = np.array([len(sizes) for sizes in self.sizes], dtype=np.intp)
        self.every = np.arange(len(pipes))
        self.free = np.flatnonzero(self.count > 1)
        self.priced = all(size.cost is not None for sizes in choices.values() for size in sizes)
        padded = [[sizes[min(option, len(sizes) - 1)] for option in range(self.count.max())] for sizes in self.sizes]
        per_metre = np.array(
            [[(size.cost or 0.0) if self.priced else size.nominal / 1e3 for size in row] for row in padded]
        )
        self.cost = per_metre * np.array([[pipe.length * (pipe.id in choices)] for pipe in pipes])
        self.bore = np.array([[size.inner for size in row] for row in padded])
        by_option = [pipe_losses(project, pipes, column) for column in self.bore.T]
        self._length, self._minor = (
            np.stack([getattr(one, name) for one in by_option], axis=1) for name in ("length", "minor")
        )
        self._law, self._coefficient = by_option[0].law, by_option[0].coefficient
        self.system = compile_system(project, self.bore[:, -1])
        self.solver = Solver(self.system)
        self.bounds = [self._bounds(case) for case in cases]
        self.solves = 0

    def _bounds(self, case: Case) -> Bounds:
        system, limits = self.system, limits_of(self.system, case.criteria)
        names, points = list(self.project.nodes), []
        for sign, limit in ((1, limits.min_pressure), (-1, limits.max_pressure))[: 1 if case.pressure_only else 2]:
            for node in np.flatnonzero(np.isfinite(limit)).tolist():
                points.append((node, node, sign, 0.0, sign * (system.elevation[node] + limit[node]), names[node]))
        for link, pipe in enumerate(self.project.pipes.values()):
            if pipe.profile and not case.conditions.shut[link] and not case.pressure_only:
                shares = shares_of_length(stations_of(self.project, pipe))
                for station, share in zip(pipe.profile, shares.tolist(), strict=True):
                    floor = station.axis + (pipe.min_pressure or 0.0)
                    points.append((system.start[link], system.end[link], 1 - share, share, floor, pipe.id))
        table = np.array([point[:5] for point in points], dtype=float).reshape(-1, 5)
        where = (np.repeat(np.arange(len(points)), 2), table[:, :2].ravel().astype(int))
        rows = sparse.csr_matrix((table[:, 2:4].ravel(), where), shape=(len(points), len(system.elevation)))
        fastest = velocity_limit(Criteria() if case.pressure_only else case.criteria, self.bore)
        return Bounds(rows, table[:, 4], [point[5] for point in points], fastest)

    def losses(self, pipes: Indices, options: Indices) -> PipeLosses:
        at = pipes, options
        return PipeLosses(self._law, self.bore[at], self._coefficient[pipes], self._length[at], self._minor[at])

    def loss_with(self, pipes: Indices, options: Indices, flow: Floats, solution: Solution) -> Pair:
        """Loss and derivative of each of these pipes with that option and flow."""
        losses = self.losses(pipes, options)
        loss, gradient = losses(flow)
        if len(serving := np.flatnonzero(solution.drawn[pipes])):
            mean, slope = losses.column(serving).en_route(flow[serving, None], solution.drawn[pipes[serving], None])
            loss[serving], gradient[serving] = mean[:, 0], slope[:, 0]
        return loss, gradient

    def blended(self, shares: Floats) -> PipeLosses:
        """Pipes made of lengths of several sizes, each as the one bore of about the same resistance."""
        bore = (shares * self.bore**-4.87).sum(axis=1) ** (-1 / 4.87)
        length, minor = ((shares * table).sum(axis=1) for table in (self._length, self._minor))
        return PipeLosses(self._law, bore, self._coefficient, length, minor)

    def solve(self, losses: PipeLosses, starts: list[Solution] | None) -> list[Solution]:
        self.solver.system = replace(self.system, losses=losses)
        self.solves += len(self.cases)
        return [self.solver.solve(case.conditions, starts[i] if starts else None) for i, case in enumerate(self.cases)]

    def speed_margins(self, bounds: Bounds, pipes: Indices, options: Indices, flow: Floats, drawn: Floats) -> Floats:
        velocity = np.maximum(np.abs(flow), np.abs(flow - drawn)) / (np.pi / 4 * self.bore[pipes, options] ** 2)
        return np.asarray(np.minimum(VELOCITY_WEIGHT * (bounds.fastest[pipes, options] - velocity), 1e9))

    def trial(self, pick: Indices, near: Trial | None = None) -> Trial:
        solutions = self.solve(self.losses(self.every, pick), near.solutions if near else None)
        parts: list[Floats] = []
        for bounds, solution in zip(self.bounds, solutions, strict=True):
            heads = np.nan_to_num(bounds.rows @ solution.head - bounds.floor, nan=1e9)
            speeds = self.speed_margins(bounds, self.every, pick, solution.flow[self.every], solution.drawn[self.every])
            parts += [heads, speeds] if solution.balance.balanced else [np.full(len(heads) + len(speeds), UNBALANCED)]
        margins = np.concatenate(parts)
        shortfall = float(-margins[margins < -SLACK / 2].sum())
        return Trial(pick, float(self.cost[self.every, pick].sum()), solutions, margins, shortfall)
