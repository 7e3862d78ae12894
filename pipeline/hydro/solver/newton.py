"""Todini and Pilati's global gradient method, for one set of link states.

Each step solves for corrections, not for heads, so rounding errors do not build up however stiff the links are.
"""

import math
from typing import NamedTuple

import numpy as np

from hydro.model.arrays import Floats
from hydro.solver.devices import DutyPump, PowerPump
from hydro.solver.matrix import HeadMatrix
from hydro.solver.outlets import AT_LIMIT, driven_demands
from hydro.solver.pipe_losses import CREEP
from hydro.solver.states import held_head
from hydro.solver.system import ACTIVE, CLOSED, Conditions, Solution, States, System
from hydro.solver.topology import Topology

_LEAST_GRADIENT = 1e-6

_STEPS = 90
_UNDAMPED_STEPS = 18
_DAMPING = (0.5, 1.0, 0.25, 1.0, 0.1, 1.0, 0.7)  # uneven, to break the cycles that corners of a curve can set up


class Goal(NamedTuple):
    head: float
    continuity: float
    flow: float  # how far any flow may still be from its final value


ROUGH = Goal(0.01, 1e-6, math.inf)
PROVED = Goal(9e-7, 9e-10, math.inf)  # just inside the proof's tolerances: enough where only pressures are wanted
POLISHED = Goal(2e-8, 1e-10, 1e-7)


class Newton:
    """The heads and flows being iterated, and the equations' errors at them."""

    def __init__(self, system: System, matrix: HeadMatrix, conditions: Conditions, start: Solution | None) -> None:
        self.system, self.matrix, self.conditions = system, matrix, conditions
        self.iterations = 0
        fixed = conditions.head[system.junctions :]
        self.head = np.full(len(system.elevation), fixed.max(initial=0.0))
        self.flow = np.zeros(len(system.start))
        if start is not None and start.balance.balanced:
            self.head, self.flow = np.where(np.isnan(start.head), self.head, start.head), start.flow.copy()
        self.head[system.junctions :] = fixed
        self.all_outlets, self.all_demand = system.outlets, conditions.demand
        if driven := system.project.operation.pressure_driven:
            yielding = conditions.demand
            if conditions.firm is not None:
                yielding = yielding - conditions.firm
            self.all_outlets = system.outlets.joined(driven_demands(driven, yielding, system.elevation))
            self.all_demand = conditions.demand - np.maximum(yielding, 0)
        self._settings = conditions.setting[system.pipes :].tolist()
        self._powered = [(link, law) for link, law in system.devices.items() if isinstance(law, PowerPump)]

    def adopt(self, state: States, topology: Topology) -> None:
        system, conditions = self.system, self.conditions
        self.topology = topology
        self.demand = self.all_demand * topology.supplied
        self.drawn = conditions.drawn * (topology.supplied[conditions.drawn_from(system)] & ~conditions.shut)
        self._serving = np.flatnonzero(self.drawn)
        self._taken = self.demand
        if len(self._serving):
            self._taken = self.demand + system.drawn_at_ends(self.drawn)
        self.flow[(state == CLOSED) | ~topology.supplied[system.start]] = 0.0
        for link in conditions.stops_at_end.tolist():
            if state[link] == CLOSED:
                self.flow[link] = self.drawn[link]
        for link, law in system.devices.items():
            if state[link] == ACTIVE and link not in topology.holders:
                setting = conditions.setting[link]
                self.flow[link] = law.usual_flow(setting) if isinstance(law, DutyPump) else setting
            elif topology.conducting[link] and system.one_way[link] and self.flow[link] <= 0:
                self.flow[link] = law.usual_flow(conditions.setting[link])
        self._sharing = list(system.sharing(state))
        for shares in self._sharing:
            links = list(shares)
            self.flow[links] = self.flow[links].sum() * np.array(list(shares.values())) / sum(shares.values())
        for link, node in zip(topology.holders, topology.held, strict=True):
            self.head[node] = held_head(system, conditions, link, node)
        self._kept = np.flatnonzero(topology.supplied[self.all_outlets.node])
        self.outlets = self.all_outlets
        if len(self.all_outlets.node):
            self.outlets = self.all_outlets.only(self._kept)
        self.discharge = self.outlets.flow_at(self.head) if len(self._kept) else self.outlets.base
        self._steps_here = 0
        self.evaluate()

    def evaluate(self) -> None:
        system, flow, pipes = self.system, self.flow, self.system.pipes
        self.loss, self.gradient = system.losses(flow[:pipes])
        if len(serving := self._serving):
            loss, gradient = system.losses.column(serving).en_route(flow[serving, None], self.drawn[serving, None])
            self.loss[serving], self.gradient[serving] = loss[:, 0], gradient[:, 0]
        if system.devices:
            on = self.topology.conducting[pipes:].tolist()
            laws = zip(system.devices.values(), flow[pipes:].tolist(), self._settings, on, strict=True)
            pairs = np.array([law(through, setting) if used else (0.0, 1.0) for law, through, setting, used in laws])
            self.loss = np.concatenate([self.loss, pairs[:, 0]])
            self.gradient = np.concatenate([self.gradient, pairs[:, 1]])
        conducting = self.topology.conducting
        self.error = (self.loss - self.head[system.start] + self.head[system.end]) * conducting
        self.conductance = conducting / np.maximum(self.gradient, _LEAST_GRADIENT)
        self.excess = system.net_inflow(flow) - self._taken
        if len(self.discharge):
            self.outlet_conductance, self.outlet_error = self.outlets.linearised(self.discharge, self.head)
            self.excess -= self.at_nodes(self.discharge)
        else:
            self.outlet_conductance = self.outlet_error = self.discharge
        self.head_residual = float(np.abs(self.error).max(initial=0.0))
        if len(self.discharge):
            self.head_residual = float(np.maximum(self.head_residual, np.abs(self.outlet_error).max()))

    def at_nodes(self, by_outlet: Floats) -> Floats:
        return np.bincount(self.outlets.node, by_outlet, len(self.head)).astype(float)

    def driven_demand(self) -> Floats:
        is_demand = self._kept >= len(self.system.outlets.node)  # they come after the fixed outlets
        return self.at_nodes(np.where(is_demand, self.discharge, 0.0))

    @property
    def flow_residual(self) -> float:
        return float(np.abs(self.excess[: self.system.junctions]).max(initial=0.0))

    def _converged(self, goal: Goal) -> bool:
        if not self.head_residual < 1:  # also where it is NaN
            return False
        noise = 1e-14 * float(np.abs(self.head).max(initial=1.0))
        if self.head_residual > goal.head + noise or self.flow_residual > goal.continuity:
            return False
        # Wide pipes at rest can balance in head while water still circles through them.
        return bool(((np.abs(self.error) - noise) * self.conductance).max(initial=0.0) < goal.flow)

    def converge(self, goal: Goal) -> bool:
        while not self._converged(goal):
            if self._steps_here >= _STEPS or not math.isfinite(self.head_residual):
                return False
            late = self._steps_here - _UNDAMPED_STEPS
            self._step(_DAMPING[late % len(_DAMPING)] if late >= 0 else 1.0)
            self._steps_here += 1
            self.iterations += 1
            self.evaluate()
        return True

    def _start_still_links(self) -> None:
        """A link at rest has no slope to go by, so its first step takes the chord to a usual flow."""
        system, losses = self.system, self.system.losses
        still = np.abs(self.flow[: system.pipes]) <= CREEP * losses.area
        if (still & self.topology.conducting[: system.pipes]).any():
            conductance = self.conductance[: system.pipes]
            np.minimum(conductance, losses.usual_conductance, out=conductance, where=still)
        for link, law in system.devices.items():
            if self.flow[link] == 0 and self.conductance[link] and not system.one_way[link]:
                setting = self.conditions.setting[link]
                self.conductance[link] = 1 / max(law(law.usual_flow(setting), setting)[1], _LEAST_GRADIENT)

    def _step(self, share: float) -> None:
        system, topology = self.system, self.topology
        if self._steps_here == 0:
            self._start_still_links()
        shift = self.conductance * self.error
        right = self.excess - system.net_inflow(shift)
        to_outside: Floats | float = 0.0
        if len(self.discharge):
            to_outside = self.at_nodes(self.outlet_conductance)
            right += self.at_nodes(self.outlet_conductance * self.outlet_error)
        self.matrix.factor(self.conductance, to_outside, topology.free, topology.coupled)
        rise = self.matrix.solve(right * topology.free)
        if len(topology.holders):
            rise, through = self._with_held_nodes(rise, right)
            shift[topology.holders] = -through
        change = self.conductance * (rise[system.start] - rise[system.end]) - shift
        for link, law in self._powered:  # H = P/Q has no other side: stay on this one while there is room
            if self.flow[link] > law.least_flow(self.conditions.setting[link]):
                change[link] = max(change[link], -0.8 * self.flow[link])
        self.flow += share * change
        self.head += share * rise
        if len(self.discharge):
            more = self.outlet_conductance * (rise[self.outlets.node] - self.outlet_error)
            more[self.outlet_conductance == AT_LIMIT] = 0.0
            self.discharge = self.outlets.limited(self.discharge + share * more, self.head)

    def _with_held_nodes(self, rise: Floats, right: Floats) -> tuple[Floats, Floats]:
        """Finds the flow through each pressure valve that satisfies continuity at the node it holds."""
        system, holders, held = self.system, self.topology.holders, self.topology.held
        is_held = np.zeros(len(rise), dtype=bool)
        is_held[held] = True
        near = np.flatnonzero(is_held[system.start] | is_held[system.end])
        start, end = system.start[near], system.end[near]
        arrives, leaves = end == held[:, None], start == held[:, None]
        pull = self.conductance[near] * (arrives.astype(float) - leaves.astype(float))
        injections = np.zeros((len(holders), len(rise)))
        injections[np.arange(len(holders)), system.end[holders]] = 1.0
        injections[np.arange(len(holders)), system.start[holders]] = -1.0
        responses = np.array([self.matrix.solve(injection * self.topology.free) for injection in injections])
        coupling = injections[:, held].T + pull @ (responses[:, start] - responses[:, end]).T
        unmet = right[held] + pull @ (rise[start] - rise[end])
        for shares in self._sharing:  # one inlet answers for continuity, and the others keep in proportion to it
            first, *others = np.searchsorted(holders, list(shares)).tolist()
            for other in others:
                coupling[other] = unmet[other] = 0.0
                coupling[other, other] = shares[holders.item(first)]
                coupling[other, first] = -shares[holders.item(other)]
        try:
            through = np.linalg.solve(coupling, -unmet)
        except np.linalg.LinAlgError:
            through = np.zeros(len(holders))
        return rise + through @ responses, through
