"""Many designs of a network in one state, solved at once by Newton's method on its loops and its throttles."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hydro.design.sizing.least_cost.batch.controls import Controls, Equations, controls_of
from hydro.design.sizing.least_cost.linear import LEAST_GRADIENT
from hydro.design.sizing.least_cost.problem import Problem
from hydro.model.arrays import Floats, Indices, Mask
from hydro.physics.friction_factor import Pair
from hydro.solver.newton import Newton
from hydro.solver.system import Solution

_NEWTON_STEPS = 40
_DAMPED_STEPS = 34  # the last ones, where controls that all open and shut together must be brought out of step
_DAMPING = (1.0, 0.5, 1.0, 0.3)
_MISCLOSURE = 1e-7  # m round any loop
_FEW_DESIGNS = 30
_GAUSS_POINTS = 3  # of the loss with service en route: right to about one part in 100,000
_LEAST_OUTFLOW = 1e-7  # m³/s, under which an outlet's law is taken as straight

Law = Callable[[Floats], Pair]


class Flowing(NamedTuple):
    """Each by design."""

    unknowns: Floats  # the links' flows, the outlets', and then the throttles
    losses: Floats  # by link and outlet, with the throttles
    gradients: Floats

    @property
    def flows(self) -> Floats:
        return self.unknowns[:, : self.losses.shape[1]]

    @property
    def throttles(self) -> Floats:
        return self.unknowns[:, self.losses.shape[1] :]

    def only(self, designs: Indices) -> Flowing:
        return Flowing(*(field[designs] for field in self))


class Circuit:
    """The network that has water in the solution `at`. An outlet is one more link, to a store at its own level."""

    def __init__(self, problem: Problem, at: Solution) -> None:
        self._problem, self._at = problem, at
        system, conditions, supplied = problem.system, at.conditions, ~np.isnan(at.head)
        conducting = ~conditions.shut & (conditions.forward | conditions.backward)
        conducting &= supplied[system.start] & supplied[system.end]
        conducting[list(at.stranded)] = False
        outlets = Newton(system, problem.solver.matrix, conditions, None).all_outlets
        self._outlets = outlets = outlets.only(np.flatnonzero(supplied[outlets.node]))
        self._devices = [(link, law) for link, law in system.devices.items() if conducting[link]]

        paths, cycles = problem.loops.through(conducting)
        added, loops = len(outlets.node), cycles.shape[1]
        self.paths: Floats = np.pad(paths, ((0, 0), (0, added)))
        self.cycles: Floats = np.block([[cycles, paths[outlets.node].T], [np.zeros((added, loops)), np.eye(added)]])
        self._crossings = (self.cycles[:, :, None] * self.cycles[:, None, :]).reshape(len(self.cycles), -1)

        drops = np.where(conducting, at.head[system.start] - at.head[system.end], 0.0)
        self.drops: Floats = np.concatenate([drops, at.head[outlets.node] - outlets.base])
        self.flows: Floats = np.concatenate([at.flow, outlets.flow_at(at.head)])
        self._falls = self.drops @ self.cycles  # between the stores at a loop's ends
        controls = controls_of(system, conditions, conducting, outlets)
        self.controls = Controls(controls, self.paths, at.head + self.paths @ self.drops)

    def start(self, pick: Indices) -> Floats:
        """The unknowns of the solution that it was made from, which is of this pick."""
        throttles = self.drops - self._laws(self.pipe_law(self._problem.every, pick[None]), self.flows[None])[0][0]
        return np.concatenate([self.flows, throttles[self.controls.links]])

    def pipe_law(self, pipes: Indices, options: Indices) -> Law:
        return self._problem.law_with(pipes, options, self._at, _GAUSS_POINTS)

    def _laws(self, of_pipes: Law, flow: Floats) -> Pair:
        pipes, links = self._problem.system.pipes, len(self._at.flow)
        if pipes == flow.shape[1]:
            return of_pipes(flow)
        loss, gradient = np.zeros(flow.shape), np.zeros(flow.shape)
        loss[:, :pipes], gradient[:, :pipes] = of_pipes(flow[:, :pipes])
        for link, law in self._devices:
            setting = float(self._at.conditions.setting[link])
            loss[:, link], gradient[:, link] = np.array([law(one, setting) for one in flow[:, link].tolist()]).T
        if len(self._outlets.node):
            outflow, outlets = flow[:, links:], self._outlets
            size = np.maximum(np.abs(outflow), _LEAST_OUTFLOW)
            secant = (size / outlets.coefficient) ** (1 / outlets.exponent) / size
            loss[:, links:], gradient[:, links:] = secant * outflow, secant / outlets.exponent
        return loss, gradient

    def _matrices(self, gradient: Floats, equations: Equations | None) -> Floats:
        """Rows of loops and then of controls, by columns of loops and then of throttles."""
        loops, throttled = self.cycles.shape[1], self.controls.links
        gradient = np.maximum(gradient, LEAST_GRADIENT)
        among_loops: Floats = (gradient @ self._crossings).reshape(len(gradient), loops, loops)
        if equations is None:
            return among_loops
        matrices = np.empty((len(gradient), loops + len(throttled), loops + len(throttled)))
        matrices[:, :loops, :loops], matrices[:, :loops, loops:] = among_loops, self.cycles[throttled].T
        matrices[:, loops:, :loops] = (equations.on_flows + equations.on_losses * gradient[:, None]) @ self.cycles
        matrices[:, loops:, loops:] = equations.on_losses[:, :, throttled]
        matrices[:, loops:, loops:] += equations.on_throttle[:, :, None] * np.eye(len(throttled))
        return matrices

    def _equations(self, flowing: Flowing) -> Equations | None:
        if not len(self.controls.links):
            return None
        return self.controls.equations(flowing.flows, flowing.losses, flowing.throttles)

    def _converge(self, picks: Indices, unknowns: Floats, steps: int) -> tuple[Flowing, Mask]:
        """Once most designs balance, the rest go on alone. Leaving each out as it balances would cost more calls."""
        links, loops = self.cycles.shape
        of_pipes = self.pipe_law(self._problem.every, picks)
        while True:
            found = Flowing(unknowns, *self._laws(of_pipes, unknowns[:, :links]))
            if len(self.controls.links):
                found.losses[:, self.controls.links] += found.throttles
            errors, equations = found.losses @ self.cycles - self._falls, self._equations(found)
            if equations:
                errors = np.hstack([errors, equations.errors])
            is_open = np.asarray(~(np.abs(errors) < _MISCLOSURE).all(axis=1))
            left = np.flatnonzero(is_open)
            if not len(left) or not steps:
                return found, is_open
            step = np.linalg.solve(self._matrices(found.gradients, equations)[left], errors[left, :, None])[:, :, 0]
            if equations and steps < _DAMPED_STEPS:
                step *= _DAMPING[steps % len(_DAMPING)]
            unknowns[left, :links] -= step[:, :loops] @ self.cycles.T
            unknowns[left, links:] -= step[:, loops:]
            steps -= 1
            if len(picks) - len(left) > max(len(left), _FEW_DESIGNS):
                rest, is_open[left] = self._converge(picks[left], unknowns[left], steps)
                for whole, part in zip(found, rest, strict=True):
                    whole[left] = part
                return found, is_open

    def solve(self, picks: Indices, start: Floats) -> tuple[Flowing, Mask]:
        """From flows that keep continuity. A design that does not balance is marked, and keeps its start."""
        found, is_unbalanced = self._converge(picks, start.copy(), _NEWTON_STEPS)
        found.unknowns[is_unbalanced], found.gradients[is_unbalanced] = start[is_unbalanced], 1.0
        return found, is_unbalanced

    def responses(self, flowing: Flowing, pipes: Indices) -> Floats:
        """By design and pipe, what a metre more of its loss does to the flow round each loop, and to each throttle."""
        equations = self._equations(flowing)
        errors = np.broadcast_to(self.cycles[pipes], (len(flowing.losses), len(pipes), self.cycles.shape[1]))
        if equations:
            errors = np.concatenate([errors, equations.on_losses[:, :, pipes].transpose(0, 2, 1)], axis=2)
        return np.asarray(-errors @ np.linalg.inv(self._matrices(flowing.gradients, equations)).transpose(0, 2, 1))
