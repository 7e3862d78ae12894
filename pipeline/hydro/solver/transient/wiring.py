"""A steady state as the waves see it: elastic pipes between nodes, with pumps and valves that have no length."""

import math
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from hydro.model.arrays import Floats
from hydro.model.network import Pipe, Valve
from hydro.model.transients import Manoeuvre
from hydro.physics.curves import head_curve
from hydro.solver.devices import CurvePump, ValveLaw
from hydro.solver.system import ACTIVE, CLOSED, Solution, System
from hydro.solver.transient.links import HeldValve, Link, RunningPump, TrippedPump

LEAST_K = 0.2  # of a valve that is manoeuvred: an open gate valve's (UNAM, table 3.6)
_SLOW = 0.3  # m/s. A slower pipe has the friction factor of this velocity: its own would damp the waves too much.
_STILL = 1e-7  # m³/s
_SHUTOFF_OVER_DUTY = 4 / 3
NO_PIPE = -1


class Conduit(NamedTuple):
    """A pipe, which loses (`linear` + `quadratic`·|Q|)·Q in all."""

    link: int
    start: int
    end: int
    travel: float  # L/a
    impedance: float  # a/(g·A)
    flow: float = 0.0
    quadratic: float = 0.0
    linear: float = 0.0


class Changes(NamedTuple):
    """What an event does to the links, by their indices."""

    run_downs: Mapping[int, float]  # of the pumps that trip
    manoeuvres: Mapping[int, Manoeuvre]
    open_resistances: Mapping[int, float]  # of the valves that open
    emptied: Collection[int]


def resistance_of(system: System, solution: Solution, link: int) -> float:
    """Of a valve, over Q², as it stands; or wide open, where nothing flows."""
    law, flow = system.devices[link], solution.flow.item(link)
    assert isinstance(law, ValveLaw)
    if abs(flow) > 10 * _STILL:
        drop = solution.head.item(system.start[link]) - solution.head.item(system.end[link])
        return max(drop / (flow * abs(flow)), 0.0)
    setting, usual = solution.conditions.setting.item(link), law.usual_flow(math.nan)
    return law(usual, setting if law.type in ("tcv", "pcv") else math.nan)[0] / usual**2


class Wiring:
    """Nodes are the system's, and then those that a check valve or a shut end parts from them."""

    def __init__(self, system: System, solution: Solution, celerity: Floats, changes: Changes) -> None:
        self.system, self.solution, self._celerity, self._changes = system, solution, celerity, changes
        self.head: list[float] = solution.head.tolist()
        self.origin = list(range(len(self.head)))  # by node, the system's node at which it lies
        chambers = (system.node_index[valve.end] for valve in system.project.valves_for("chamber"))
        self.fixed = {*range(system.junctions, len(self.head)), *chambers}
        self.conduits: list[Conduit] = []
        self.links: list[Link] = []
        self._fit_friction()
        for index, link in enumerate(system.project.links.values()):
            if index in changes.emptied:
                continue
            if isinstance(link, Pipe):
                self._add_pipe(index, link)
            elif isinstance(link, Valve):
                self._add_valve(index, link)
            else:
                self._add_pump(index)
        self.links = [link for link in self.links if not {link.start, link.end} <= self.fixed]

    def _fit_friction(self) -> None:
        """Each pipe keeps its steady loss exactly. One with service en route carries its mean flow."""
        system, solution, pipes = self.system, self.solution, slice(self.system.pipes)
        self._flow = solution.flow[pipes] - solution.drawn[pipes] / 2
        size = np.abs(self._flow)
        drop = np.nan_to_num(solution.head[system.start[pipes]] - solution.head[system.end[pipes]])
        lost = np.where(solution.drawn[pipes] > 0, np.abs(drop), system.losses(size)[0])
        usual = np.maximum(size, _SLOW * system.losses.area)
        secant = np.divide(lost, size, out=np.zeros(len(size)), where=size > 0)
        own = np.divide(secant, size, out=np.full(len(size), np.inf), where=size > _STILL)
        self._quadratic = np.minimum(system.losses(usual)[0] / usual**2, own)
        self._linear = np.maximum(secant - self._quadratic * size, 0.0)

    def _ends(self, link: int) -> tuple[int, int]:
        return self.system.start.item(link), self.system.end.item(link)

    def _is_wet(self, node: int) -> bool:
        return not math.isnan(self.head[node])

    def _parted(self, node: int, head: float) -> int:
        self.head.append(head)
        self.origin.append(self.origin[node])
        return len(self.head) - 1

    def _link(self, link: Link) -> None:
        if self._is_wet(link.start) and self._is_wet(link.end):
            self.links.append(link)

    def _shut_end(self, index: int, pipe: Pipe) -> int:
        """0 for its start and 1 for its end. It stands open to a junction rather than a store, and to the higher."""
        if pipe.status == "check" and not self.solution.conditions.shut[index]:
            return 0
        is_manoeuvred = index in self._changes.manoeuvres

        def rank(node: int) -> tuple[bool, bool, float]:
            return self._is_wet(node), is_manoeuvred or node not in self.fixed, np.nan_to_num(self.head[node])

        start, end = self._ends(index)
        return int(rank(start) >= rank(end))

    def _gives_back(self, index: int, side: int) -> bool:
        """Whether the pipe is shut only because the tank at that end is full, so that water may still leave it."""
        conditions = self.solution.conditions
        ways = bool(conditions.forward[index]), bool(conditions.backward[index])
        is_tank = self._ends(index)[side] >= self.system.first_tank
        return is_tank and not conditions.shut[index] and ways[side] and not ways[1 - side]

    def _add_pipe(self, index: int, pipe: Pipe) -> None:
        ends, flow = list(self._ends(index)), self._flow.item(index)
        heads, manoeuvre = [self.head[node] for node in ends], self._changes.manoeuvres.get(index)
        side = int(flow >= 0)  # at which a manoeuvre acts
        is_closed = self.solution.state[index] == CLOSED
        if is_closed:
            side, flow = self._shut_end(index, pipe), 0.0
            heads[side] = heads[1 - side]
        if math.isnan(heads[0]) or math.isnan(heads[1]):
            return
        area, gravity = self.system.losses.area.item(index), self.system.water.gravity
        checks = pipe.status == "check" and not self.solution.conditions.shut[index]
        valves = {0: HeldValve()} if checks else {}
        if manoeuvre and (manoeuvre.opens or not is_closed):
            valves[side] = HeldValve(0.0, LEAST_K / (2 * gravity * area**2), manoeuvre)
        for at in sorted({*valves, *[side] * int(is_closed)}):
            outer, ends[at] = ends[at], self._parted(ends[at], heads[at])
            if at in valves:
                start, end = (ends[at], outer) if at else (outer, ends[at])
                self._link(Link(start, end, flow, valves[at], checks, index))
            elif not manoeuvre and self._gives_back(index, at):
                self._link(Link(outer, ends[at], 0.0, HeldValve(), True, index))
        speed, linear = self._celerity.item(index), 0.0 if is_closed else self._linear.item(index)
        travel, impedance = pipe.length / speed, speed / (gravity * area)
        self.conduits.append(
            Conduit(index, ends[0], ends[1], travel, impedance, flow, self._quadratic.item(index), linear)
        )

    def _add_valve(self, index: int, valve: Valve) -> None:
        """A control valve is too slow to follow a wave, so it keeps the opening that it has."""
        (start, end), flow = self._ends(index), self.solution.flow.item(index)
        manoeuvre, state = self._changes.manoeuvres.get(index), self.solution.state[index]
        least = LEAST_K / (2 * self.system.water.gravity * (math.pi / 4 * valve.size.inner**2) ** 2)
        is_one_way = bool(self.system.one_way[index]) or (valve.type in ("prv", "psv") and valve.status == "active")
        if manoeuvre and manoeuvre.opens:
            law = HeldValve(self._changes.open_resistances[index], least, manoeuvre)
            self._link(Link(start, end, 0.0, law, is_one_way, index))
        elif state != CLOSED and not (state == ACTIVE and abs(flow) <= 10 * _STILL):
            resistance = resistance_of(self.system, self.solution, index)
            constant = self.head[start] - self.head[end] - resistance * flow * abs(flow)
            self._link(Link(start, end, flow, HeldValve(resistance, least, manoeuvre, constant), is_one_way, index))

    def _add_pump(self, index: int) -> None:
        """One with no curve follows that of its duty point, as EPANET draws it through one point."""
        (start, end), law, solution = self._ends(index), self.system.devices[index], self.solution
        flow, speed = max(solution.flow.item(index), 0.0), solution.conditions.setting.item(index)
        lift, run_down = self.head[end] - self.head[start], self._changes.run_downs.get(index)
        if solution.conditions.shut[index] or not solution.conditions.forward[index] or not speed:
            return
        has_duty = flow > _STILL and lift > 0
        if run_down is not None:
            shutoff = law.curve.head(0.0, speed)[0] if isinstance(law, CurvePump) else _SHUTOFF_OVER_DUTY * lift
            tripped = TrippedPump(shutoff, max(shutoff - lift, 0.0) / max(flow, _STILL) ** 2, run_down * has_duty)
            self._link(Link(start, end, flow, tripped, True, index))
        elif isinstance(law, CurvePump):
            self._link(Link(start, end, flow, RunningPump(law.curve, speed), True, index))
        elif has_duty:
            self._link(Link(start, end, flow, RunningPump(head_curve(((flow, lift),)), 1.0), True, index))
        elif flow > _STILL:  # it only brakes the water
            self._link(Link(start, end, flow, HeldValve(-lift / flow**2), True, index))

    def add_stubs(self) -> None:
        """A junction between devices with no pipe of its own gets one reach of dead-end pipe, to have some give."""
        piped = {node for conduit in self.conduits for node in (conduit.start, conduit.end)}
        bare = {node for link in self.links for node in (link.start, link.end)} - piped - self.fixed
        impedance = float(np.median([conduit.impedance for conduit in self.conduits]))
        for node in sorted(bare):
            stub = Conduit(NO_PIPE, node, self._parted(node, self.head[node]), 0.0, impedance)
            self.conduits.append(stub._replace(linear=2 * impedance))  # so that it does not ring
