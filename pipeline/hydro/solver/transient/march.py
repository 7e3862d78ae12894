"""One step of the characteristics over the whole grid, with a vapour cavity wherever the water would boil.

Along dx/dt = ±a, H ± B·Q is carried one reach, less the friction R·|Q before|·Q after, which is stable at any R.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hydro.model.arrays import Floats
from hydro.solver.transient.grid import Grid
from hydro.solver.transient.joints import Guard, Joint, Passages
from hydro.solver.transient.outflows import Outflows


class _Cavities:
    """Between a pipe's ends. Water leaves a cavity at one flow and comes at another; the grid holds their mean."""

    def __init__(self, grid: Grid, floor: Floats) -> None:
        self._impedance, self._step = grid.impedance, grid.step
        self.floor = floor.copy()
        self.floor[grid.first] = self.floor[grid.last] = -np.inf
        self.points = np.array([], dtype=np.intp)  # those with two flows
        self.volume = np.zeros(len(floor))
        self._parting = np.zeros(0)  # B times half the difference of the flows
        self._boils = np.zeros(len(floor), dtype=bool)

    def add_parting(self, onward: Floats, back: Floats) -> None:
        if len(self.points):
            onward[self.points] += self._parting
            back[self.points] += self._parting

    def hold(self, head: Floats, flow: Floats, onward: Floats, back: Floats, resisting: Floats) -> None:
        """`head` comes as if the pipe were full. A cavity must be filled before its head can rise."""
        boils = np.less(head, self.floor, out=self._boils)
        if len(self.points):
            boils[self.points] |= self.volume[self.points] > 0
        elif not np.count_nonzero(boils):  # quicker than `any`
            return
        points = self.points = np.flatnonzero(boils)
        before, after, floor = resisting[points - 1], resisting[points + 1], self.floor[points]
        give = self._step * (1 / before + 1 / after)  # m³ for each metre of head
        filled = head[points] - self.volume[points] / give
        head[points] = held = np.maximum(filled, floor)
        self.volume[points] = (held - filled) * give
        coming, leaving = (onward[points - 1] - held) / before, (held - back[points + 1]) / after
        flow[points] = (coming + leaving) / 2
        self._parting = self._impedance[points] * (leaving - coming) / 2


class _Nodes:
    """Their heads, from what their pipes bring: all at once, and then again one by one at the joints."""

    def __init__(self, grid: Grid, floor: Floats, outflows: Outflows, guards: Mapping[int, Guard]) -> None:
        wiring, self.outflows, self._step = grid.wiring, outflows, grid.step
        self.head = np.nan_to_num(np.array(wiring.head))
        floors = grid.by_node(floor, np.fmax)
        # A node with no pipe on the grid keeps its head, and an admittance of 1 spares a division by 0.
        self._spare = np.isnan(floors).astype(float)
        self._fixed = np.union1d(sorted(wiring.fixed), np.flatnonzero(self._spare)).astype(np.intp)
        self._levels = self.head[self._fixed]
        self.joints = {}
        for node in sorted({*guards, *(end for link in wiring.links for end in (link.start, link.end))}):
            fixed = self.head.item(node) if node in wiring.fixed else None
            self.joints[node] = Joint(outflows.base.item(node), floors.item(node), grid.step, fixed, guards.get(node))
        self._free = [(node, joint) for node, joint in self.joints.items() if joint.fixed is None]
        self._passages = Passages(wiring.links, self.joints)
        floors[self._fixed] = floors[list(self.joints)] = -np.inf
        self._floor, self.void, self.has_void = floors, np.zeros(len(floors)), False

    def solve(self, brought: Floats, admittance: Floats, time: float) -> Floats:
        outflows = self.outflows
        outflows.move_to(time)
        admittance += self._spare
        available = brought - outflows.drawn
        if self.has_void:
            available -= self.void / self._step
        head: Floats = available / admittance
        if outflows.has_orifices:
            ratio = outflows.orifice / admittance
            over = np.maximum(head - outflows.base, 0.0)
            half = 0.5 * ratio
            head -= ratio * (np.sqrt(half * half + over) - half)
        if self.has_void or np.count_nonzero(head < self._floor):
            self.void = np.maximum(self._floor - head, 0.0) * admittance * self._step
            self.has_void = bool(self.void.any())
            np.maximum(head, self._floor, out=head)
        head[self._fixed] = self._levels
        for node, joint in self._free:
            joint.brought, joint.admittance = brought.item(node), admittance.item(node)
            joint.orifice, joint.drawn = outflows.orifice.item(node), outflows.drawn.item(node)
        self._passages.solve(time)
        for node, joint in self._free:
            head[node] = joint.commit(time)
        self.head = head
        return head


class March:
    """`floor` is the head at which each point boils."""

    def __init__(self, grid: Grid, floor: Floats, outflows: Outflows, guards: Mapping[int, Guard]) -> None:
        self.grid, self.steps, count = grid, 0, len(grid.head)
        self.head, self.flow = grid.head.copy(), grid.flow.copy()
        self.high, self.low = grid.head.copy(), grid.head.copy()
        self.cavities, self.nodes = _Cavities(grid, floor), _Nodes(grid, floor, outflows, guards)
        self._carried = np.zeros(2 * count)  # onward from each point, and then back from each
        self._onward, self._back = self._carried[:count], self._carried[count:]
        self._resisting, self._scratch = np.zeros((2, count))
        self._inner = self.flow[1:-1], self.head[1:-1]
        self._from_behind = self._onward[:-2], self._resisting[:-2]
        self._from_ahead = self._back[2:], self._resisting[2:]
        self._still = grid.impedance + grid.linear
        # By pipe's end, the last ones first: its point and node, and the point beside it with what that sends it.
        self._ends, self._end_nodes = np.concatenate([grid.last, grid.first]), np.concatenate([grid.end, grid.start])
        self._beside = np.concatenate([grid.last - 1, grid.first + 1])
        self._sent = np.concatenate([grid.last - 1, count + grid.first + 1])
        self._way = np.repeat([1.0, -1.0], len(grid.first))

    @property
    def time(self) -> float:
        return self.steps * self.grid.step

    @property
    def has_void(self) -> bool:
        for joint in self.nodes.joints.values():
            if joint.void:
                return True
        return self.nodes.has_void or len(self.cavities.points) > 0

    @property
    def void(self) -> float:
        """All the vapour and air in the pipes, in m³."""
        at_joints = sum(joint.void for joint in self.nodes.joints.values())
        return float(self.cavities.volume[self.cavities.points].sum() + self.nodes.void.sum() + at_joints)

    def advance(self) -> None:
        """Arrays are written in place, since making them would take as long as the arithmetic."""
        self.steps += 1
        head, flow, onward, back, resisting = self.head, self.flow, self._onward, self._back, self._resisting
        np.multiply(self.grid.impedance, flow, out=self._scratch)
        np.add(head, self._scratch, out=onward)
        np.subtract(head, self._scratch, out=back)
        self.cavities.add_parting(onward, back)
        np.abs(flow, out=resisting)
        resisting *= self.grid.quadratic
        resisting += self._still
        inner_flow, inner_head = self._inner
        (arriving, before), (returning, after) = self._from_behind, self._from_ahead
        np.subtract(arriving, returning, out=inner_flow)
        inner_flow /= np.add(before, after, out=inner_head)
        np.subtract(arriving, np.multiply(before, inner_flow, out=inner_head), out=inner_head)
        self.cavities.hold(head, flow, onward, back, resisting)
        self._at_ends()
        np.maximum(self.high, head, out=self.high)
        np.minimum(self.low, head, out=self.low)

    def _at_ends(self) -> None:
        nodes, count = self._end_nodes, len(self.nodes.head)
        sent, admittance = self._carried[self._sent], np.reciprocal(self._resisting[self._beside])
        by_node: Any = np.bincount(nodes, sent * admittance, count), np.bincount(nodes, admittance, count)
        heads = self.nodes.solve(by_node[0], by_node[1], self.time)[nodes]
        self.head[self._ends] = heads
        self.flow[self._ends] = (sent - heads) * admittance * self._way
