"""Air vessels, surge tanks, relief valves and air valves, as boundaries. Each remembers its own extremes."""

import math
from typing import NamedTuple

from hydro.solver.transient.joints import Joint
from hydro.solver.transient.roots import root

DISCHARGE = 0.6  # of a relief or air valve's orifice; the usual figure for a sharp edge
FULL_LIFT = 0.1  # a relief valve is wide open at this share over its setting
_ROOT_RT = math.sqrt(287.0 * 293.0)  # m/s, of air at 20 °C
_CHOKED = 0.528
_STILL = 0.01  # of the greatest flow
_NUDGE = 1e-6  # m


class Worked(NamedTuple):
    """What a protection did in one event. What does not apply to it is None."""

    max_air_volume: float | None = None
    min_air_volume: float | None = None
    max_level: float | None = None
    min_level: float | None = None
    discharged: float | None = None  # m³, spilt or relieved
    max_flow: float | None = None
    exhausted_at: float | None = None  # s


class Entry(NamedTuple):
    """The losses of a connection, over Q²."""

    inward: float = 0.0
    outward: float = 0.0


class _Store:
    """It takes in and gives back water. `held` is in m³, over what it holds when it is exhausted."""

    def __init__(self, held: float, entry: Entry, step: float) -> None:
        self.held, self.least, self.most, self.entry, self.step = held, held, held, entry, step
        self.capacity = math.inf  # which it can never reach
        self.flow = self._trial = self.max_flow = 0.0
        self.exhausted_at: float | None = None
        self._way, self._turns, self._moved_at = 0.0, 0, 0.0

    def surface(self, held: float) -> tuple[float, float]:
        """Its head, and the rise with what it holds."""
        raise NotImplementedError

    def _own_head(self, flow: float) -> tuple[float, float]:
        head, rise = self.surface(self.held + self.step * (self.flow + flow) / 2)
        secant = (self.entry.inward if flow > 0 else self.entry.outward) * abs(flow)
        return head + secant * flow, rise * self.step / 2 + 2 * secant

    def _taken(self, joint: Joint, inflow: float) -> tuple[float, bool]:
        """The flow into it, and whether that is all that it had left to give."""

        def excess(flow: float) -> tuple[float, float]:
            own, slope = self._own_head(flow)
            head, rise = joint.bare_head(inflow - flow)
            return own - head, slope + rise

        most = 2 * (self.capacity - self.held) / self.step - self.flow
        guess = self._trial if self._trial < most else most - abs(most) / 2 - 1e-9
        self._trial = root(excess, guess, 1e-3, high=most)
        least = min(-2 * self.held / self.step - self.flow, 0.0)
        return max(self._trial, least), self._trial < least

    def head(self, joint: Joint, inflow: float) -> tuple[float, float]:
        flow, is_dry = self._taken(joint, inflow)
        head, rise = joint.bare_head(inflow - flow)
        _, slope = self._own_head(flow)
        return head, rise if is_dry or not rise else rise * slope / (rise + slope)

    def commit(self, joint: Joint, time: float) -> float:
        flow, is_dry = self._taken(joint, joint.inflow)
        self.held = max(self.held + self.step * (self.flow + flow) / 2, 0.0)
        self.flow = 0.0 if is_dry else flow
        if is_dry and self.exhausted_at is None:
            self.exhausted_at = time
        self.least, self.most = min(self.least, self.held), max(self.most, self.held)
        self.max_flow = max(self.max_flow, abs(flow))
        if abs(flow) > max(_STILL * self.max_flow, 1e-6):
            self._turns += flow * self._way < 0
            self._way, self._moved_at = flow, time
        return joint.settle(joint.inflow - flow)

    def has_swung(self, time: float) -> bool:
        """Whether it has been both at its fullest and at its emptiest, or has long been still."""
        return self._turns >= 2 or self._moved_at < 0.75 * time or self.exhausted_at is not None


class AirVessel(_Store):
    """P·Vⁿ is constant, with P absolute. Its water stays at one level."""

    def __init__(
        self, volume: float, air: float, exponent: float, head: float, vacuum: float, entry: Entry, step: float
    ) -> None:
        """`vacuum` is the head at which its air would have no pressure."""
        super().__init__(max(volume - air, 0.0), entry, step)
        self.capacity, self.exponent, self.vacuum = max(volume, air), exponent, vacuum
        self._constant = max(head - vacuum, _NUDGE) * air**exponent

    def surface(self, held: float) -> tuple[float, float]:
        air = max(self.capacity - held, 1e-12)
        pressure = self._constant / math.pow(air, self.exponent)
        return self.vacuum + pressure, self.exponent * pressure / air

    def worked(self) -> Worked:
        most, least = self.capacity - self.least, self.capacity - self.most
        return Worked(most, least, max_flow=self.max_flow, exhausted_at=self.exhausted_at)


class SurgeTank(_Store):
    def __init__(self, area: float, bottom: float, top: float, head: float, entry: Entry, step: float) -> None:
        super().__init__(max(min(head, top) - bottom, 0.0) * area, entry, step)
        self.area, self.bottom, self.full, self.spilt = area, bottom, (top - bottom) * area, 0.0

    def surface(self, held: float) -> tuple[float, float]:
        return self.bottom + min(held, self.full) / self.area, 1 / self.area if held < self.full else 0.0

    def commit(self, joint: Joint, time: float) -> float:
        head = super().commit(joint, time)
        if self.held > self.full:
            self.spilt += self.held - self.full
            self.held = self.most = self.full
        return head

    def worked(self) -> Worked:
        highest, lowest = (self.bottom + held / self.area for held in (self.most, self.least))
        return Worked(None, None, highest, lowest, self.spilt, self.max_flow, self.exhausted_at)


class _Vent:
    """It gives or takes room by the joint's head alone."""

    def __init__(self, head: float) -> None:
        self._trial = head

    def given(self, head: float) -> float:
        """In m³/s; it falls as the head rises."""
        raise NotImplementedError

    def head(self, joint: Joint, inflow: float) -> tuple[float, float]:
        unaided = joint.bare_head(inflow)
        if not self.given(unaided[0]):
            return unaided

        def excess(head: float) -> tuple[float, float]:
            given = self.given(head)
            reached, rise = joint.bare_head(inflow + given)
            return head - reached, 1 + rise * (given - self.given(head + _NUDGE)) / _NUDGE

        self._trial = root(excess, max(self._trial, joint.floor), 1.0, low=joint.floor - _NUDGE)
        _, rise = joint.bare_head(inflow + self.given(self._trial))
        return max(self._trial, joint.floor), rise / excess(self._trial)[1]

    def has_swung(self, time: float) -> bool:
        return True


class ReliefValve(_Vent):
    """Q = Cd·A·√(2·g·p) when wide open. It lifts in proportion to the pressure, with no delay."""

    def __init__(self, area: float, level: float, setting: float, gravity: float, head: float) -> None:
        super().__init__(head)
        self.level, self.setting, self._wide_open = level, setting, DISCHARGE * area * math.sqrt(2 * gravity)
        self.discharged = self.max_flow = 0.0

    def given(self, head: float) -> float:
        pressure = head - self.level
        if pressure <= self.setting:
            return 0.0
        return -self._wide_open * min((pressure / self.setting - 1) / FULL_LIFT, 1.0) * math.sqrt(pressure)

    def commit(self, joint: Joint, time: float) -> float:
        flow = -self.given(self.head(joint, joint.inflow)[0])
        self.discharged, self.max_flow = self.discharged + flow * joint.step, max(self.max_flow, flow)
        return joint.settle(joint.inflow - flow)

    def worked(self) -> Worked:
        return Worked(discharged=self.discharged, max_flow=self.max_flow)


def _through_nozzle(ratio: float) -> float:
    """The isentropic flow of air over A·√(R·T), at a ratio of the pressures; in volume at the higher of them."""
    ratio = max(ratio, _CHOKED)
    return math.sqrt(7 * max(math.pow(ratio, 2 / 1.4) - math.pow(ratio, 2.4 / 1.4), 0.0))


class AirValve(_Vent):
    """The air stays in one pocket at the valve, at a constant temperature."""

    def __init__(self, inlet: float, outlet: float, level: float, atmosphere: float, head: float, step: float) -> None:
        super().__init__(head)
        self._inlet, self._outlet = (DISCHARGE * area * _ROOT_RT for area in (inlet, outlet))
        self.level, self.atmosphere, self.step = level, atmosphere, step
        self.air = self.max_pocket = 0.0  # m³; the first at the atmosphere's pressure

    def _air_at(self, ratio: float) -> float:
        """At the end of the step, with the pocket at this share of the atmosphere's pressure."""
        if ratio < 1:
            return self.air + self.step * self._inlet * _through_nozzle(ratio)
        return max(self.air - self.step * self._outlet * ratio * _through_nozzle(1 / ratio), 0.0)

    def _ratio(self, head: float) -> float:
        return max(1 + (head - self.level) / self.atmosphere, 1e-3)

    def given(self, head: float) -> float:
        ratio = self._ratio(head)
        return self._air_at(ratio) / ratio / self.step

    def commit(self, joint: Joint, time: float) -> float:
        head, _ = self.head(joint, joint.inflow)
        self.air = self._air_at(self._ratio(head))
        if not self.air:
            return joint.settle(joint.inflow)
        joint.keep_void(head, joint.inflow)
        self.max_pocket = max(self.max_pocket, joint.void)
        return head

    def worked(self) -> Worked:
        return Worked(max_air_volume=self.max_pocket)


AnyGuard = AirVessel | SurgeTank | ReliefValve | AirValve
