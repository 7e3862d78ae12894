"""Valves and pumps during an event: the head that each loses at a flow and a time. A pump's loss is negative."""

import math
from collections.abc import Callable
from typing import NamedTuple

from hydro.model.transients import Manoeuvre
from hydro.physics.curves import HeadCurve, clamped

Loss = Callable[[float], tuple[float, float]]  # at a flow, with its slope
_SHUT = 1e-9


def opening(manoeuvre: Manoeuvre, time: float) -> float:
    """τ = (1 − t/T)^m as it closes and (t/T)^m as it opens, or by its table; 1 is as in the steady state."""
    elapsed = time - manoeuvre.start
    if elapsed <= 0:
        return 0.0 if manoeuvre.opens else 1.0
    if manoeuvre.table:
        return clamped(manoeuvre.table, elapsed)
    done = min(elapsed / manoeuvre.time, 1.0) if manoeuvre.time else 1.0
    return math.pow(done if manoeuvre.opens else 1 - done, manoeuvre.exponent)


def _quadratic(resistance: float, constant: float) -> Loss:
    def loss(flow: float) -> tuple[float, float]:
        secant = resistance * abs(flow)
        return constant + secant * flow, 2 * secant

    return loss


class HeldValve(NamedTuple):
    """h = R·Q·|Q|/τ². One that loses almost nothing while open closes as if its R were `least`."""

    resistance: float = 0.0
    least: float = 0.0
    manoeuvre: Manoeuvre | None = None
    constant: float = 0.0  # what its steady loss has besides, as a pressure-breaker's against its flow

    def at(self, time: float) -> Loss | None:
        """None while it is shut."""
        if self.manoeuvre is None:
            return _quadratic(self.resistance, self.constant)
        share = opening(self.manoeuvre, time)
        if share < _SHUT:
            return None
        added = max(self.resistance, self.least) * (1 / share**2 - 1)
        return _quadratic(max(self.resistance + added, 0.0), self.constant)


class RunningPump(NamedTuple):
    curve: HeadCurve
    speed: float

    def at(self, time: float) -> Loss | None:
        def loss(flow: float) -> tuple[float, float]:
            head, slope = self.curve.head(flow, self.speed)
            return -head, -slope

        return loss


class TrippedPump(NamedTuple):
    """H = α²·H₀ − R·Q², with α = 1/(1 + t/τ): its torque falls as the square of its speed, and τ = I·ω²/P."""

    shutoff: float
    resistance: float
    run_down: float  # τ, in s; with none it stops at once, and passes nothing

    def at(self, time: float) -> Loss | None:
        if not self.run_down:
            return None
        return _quadratic(self.resistance, -self.shutoff / (1 + time / self.run_down) ** 2)


class Link(NamedTuple):
    start: int
    end: int
    flow: float
    law: HeldValve | RunningPump | TrippedPump
    is_one_way: bool
    number: int  # among the steady system's links
