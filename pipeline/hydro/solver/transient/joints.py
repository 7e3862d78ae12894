"""The few nodes that a pump, a valve or a protection acts on. Each is solved by itself, in plain numbers."""

import math
from typing import Protocol

from hydro.solver.transient.links import Link, Loss
from hydro.solver.transient.roots import root

_SWEEPS = 100
_SETTLED = 1e-9  # m³/s
_STRIDE = 1e-3  # m³/s


class Guard(Protocol):
    """A protection at a joint."""

    def head(self, joint: Joint, inflow: float) -> tuple[float, float]: ...

    def commit(self, joint: Joint, time: float) -> float:
        """Ends the step, and gives the joint's head."""


class Joint:
    """Its pipes bring it `brought` − `admittance`·H. Its outlet takes `orifice`·√(H − `base`) and `drawn`."""

    def __init__(self, base: float, floor: float, step: float, fixed: float | None, guard: Guard | None) -> None:
        self.base, self.floor, self.step, self.fixed, self.guard = base, floor, step, fixed, guard
        self.brought = self.admittance = self.orifice = self.drawn = 0.0
        self.inflow = 0.0  # through its links
        self.void = 0.0  # m³ of vapour or air

    def full_head(self, inflow: float) -> tuple[float, float]:
        """The head at which any void is just filled in this step, and its rise with the inflow."""
        admittance = self.admittance
        over = (self.brought + inflow - self.drawn - self.void / self.step) / admittance - self.base
        if over <= 0 or not self.orifice:
            return self.base + over, 1 / admittance
        ratio = self.orifice / admittance
        rooted = 2 * over / (ratio + math.sqrt(ratio * ratio + 4 * over))
        return self.base + rooted * rooted, 2 * rooted / (2 * rooted + ratio) / admittance

    def bare_head(self, inflow: float) -> tuple[float, float]:
        """With no protection. At the vapour pressure a cavity takes up whatever lacks."""
        head, rise = self.full_head(inflow)
        return (head, rise) if head > self.floor else (self.floor, 0.0)

    def head(self, inflow: float) -> tuple[float, float]:
        if self.fixed is not None:
            return self.fixed, 0.0
        return self.guard.head(self, inflow) if self.guard else self.bare_head(inflow)

    def keep_void(self, head: float, inflow: float) -> None:
        """What leaves and does not come in."""
        leaving = (
            self.admittance * head - self.brought + self.drawn + self.orifice * math.sqrt(max(head - self.base, 0))
        )
        self.void = max(self.void + self.step * (leaving - inflow), 0.0)

    def settle(self, inflow: float) -> float:
        head, _ = self.bare_head(inflow)
        if head > self.floor:
            self.void = 0.0
        else:
            self.keep_void(head, inflow)
        return head

    def commit(self, time: float) -> float:
        if self.fixed is not None:
            return self.fixed
        return self.guard.commit(self, time) if self.guard else self.settle(self.inflow)


class _Passage:
    def __init__(self, link: Link, start: Joint, end: Joint) -> None:
        self.link, self.start, self.end, self.flow = link, start, end, link.flow
        start.inflow -= link.flow
        end.inflow += link.flow

    def _flow_under(self, loss: Loss) -> float:
        start, end = self.start, self.end
        at_start, at_end = start.inflow + self.flow, end.inflow - self.flow

        def excess(flow: float) -> tuple[float, float]:
            lost, slope = loss(flow)
            upstream, fall = start.head(at_start - flow)
            downstream, rise = end.head(at_end + flow)
            return lost + downstream - upstream, slope + rise + fall

        if not self.link.is_one_way:
            return root(excess, self.flow, _STRIDE)
        if not self.flow and excess(0.0)[0] >= 0:
            return 0.0
        return max(root(excess, self.flow, _STRIDE), 0.0)

    def solve(self, loss: Loss | None) -> float:
        """With the other links' flows as they stand. Returns how much its own has changed."""
        flow = 0.0 if loss is None else self._flow_under(loss)
        change, self.flow = flow - self.flow, flow
        self.start.inflow -= change
        self.end.inflow += change
        return abs(change)


class Passages:
    """Every pump and valve. Those that share a junction are solved in turn until they agree."""

    def __init__(self, links: list[Link], joints: dict[int, Joint]) -> None:
        self._all = [_Passage(link, joints[link.start], joints[link.end]) for link in links]
        ends = [node for link in links for node in (link.start, link.end) if joints[node].fixed is None]
        shared = {node for node in ends if ends.count(node) > 1}
        self._alone = [one for one in self._all if shared.isdisjoint((one.link.start, one.link.end))]
        self._coupled = [one for one in self._all if one not in self._alone]

    def solve(self, time: float) -> None:
        for passage in self._alone:
            passage.solve(passage.link.law.at(time))
        if not self._coupled:
            return
        losses = [(passage, passage.link.law.at(time)) for passage in self._coupled]
        for _ in range(_SWEEPS):
            if max([passage.solve(loss) for passage, loss in losses]) < _SETTLED:
                break
