"""How the flows and heads follow, to first order, a metre of loss added to each pipe being sized."""

from typing import Protocol

import numpy as np

from hydro.design.sizing.least_cost.linear import LEAST_GRADIENT, factored
from hydro.design.sizing.least_cost.loops import Loops, conducting_links
from hydro.design.sizing.least_cost.problem import Problem
from hydro.model.arrays import Floats, Indices
from hydro.solver.system import Solution, System


class Response(Protocol):
    own: Floats  # by pipe being sized, the change of its own flow

    def of(self, unknowns: Indices) -> Floats:
        """By unknown, counting the links' flows and then the nodes' heads, and by pipe being sized."""


class ByFactors:
    """Of any network: one solve for each pipe."""

    def __init__(self, system: System, solution: Solution, free: Indices) -> None:
        each = np.arange(len(free))
        added = np.zeros((len(system.start) + len(system.elevation), len(free)), order="F")
        added[free, each] = np.where(conducting_links(system, solution)[free], -1.0, 0.0)
        self._changes: Floats = factored(system, solution).solve(added)
        self.own: Floats = self._changes[free, each]

    def of(self, unknowns: Indices) -> Floats:
        return self._changes[unknowns]


class ByLoops:
    """ΔQ = −C·(CᵀGC)⁻¹·Cᵀ·Δh, with C the loops and G the gradients. Only what is asked for is worked out."""

    def __init__(self, loops: Loops, solution: Solution, free: Indices) -> None:
        self._loops, self._free = loops, free
        self._losses = np.maximum(solution.gradient, LEAST_GRADIENT)[:, None] * loops.cycles
        self._circling = -np.linalg.inv(loops.cycles.T @ self._losses) @ loops.cycles[free].T
        self.own: Floats = np.einsum("pl,lp->p", loops.cycles[free], self._circling)

    def of(self, unknowns: Indices) -> Floats:
        links = len(self._losses)
        is_flow = unknowns < links
        paths = self._loops.paths[unknowns[~is_flow] - links]
        changes = np.empty((len(unknowns), len(self._free)))
        changes[is_flow] = self._loops.cycles[unknowns[is_flow]] @ self._circling
        changes[~is_flow] = -(paths @ self._losses) @ self._circling - paths[:, self._free]
        return changes


def response_of(problem: Problem, solution: Solution) -> Response | None:
    """None where the equations are singular."""
    try:
        if loops := problem.loops.of(solution):
            return ByLoops(loops, solution, problem.free)
        return ByFactors(problem.system, solution, problem.free)
    except RuntimeError, np.linalg.LinAlgError:
        return None
