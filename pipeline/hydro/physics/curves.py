"""Curves given by points: pumps' heads and efficiencies, tanks' volumes, valves' losses."""

import math
from bisect import bisect_left
from typing import NamedTuple

from hydro.model.network import Curve

_SHUTOFF_OVER_DUTY = 1.33334


def extended(curve: Curve, x: float) -> tuple[float, float]:
    """Value and slope of the broken line through two or more points, with its end segments prolonged."""
    index = min(max(bisect_left(curve, (x,)), 1), len(curve) - 1)
    (x0, y0), (x1, y1) = curve[index - 1], curve[index]
    slope = (y1 - y0) / (x1 - x0)
    return y0 + slope * (x - x0), slope


def clamped(curve: Curve | float, x: float) -> float:
    """Value of the broken line, level beyond its ends; a plain number is level everywhere."""
    if not isinstance(curve, tuple):
        return curve
    return curve[0][1] if len(curve) == 1 else extended(curve, min(max(x, curve[0][0]), curve[-1][0]))[0]


class HeadCurve(NamedTuple):
    """A pump's head, read as EPANET reads it: H = A − B·Q^C from one point, or from three that start at no flow.

    >>> round(head_curve(((0.04, 30.0),)).head(0.02)[0], 2)
    37.5
    """

    points: Curve
    fit: tuple[float, float, float] | None

    def head(self, flow: float, speed: float = 1.0) -> tuple[float, float]:
        """Head and its slope at a relative speed, by the affinity laws. It keeps falling through zero flow."""
        rated = flow / speed
        if self.fit is None:
            head, slope = extended(self.points, rated)
        else:
            shutoff, scale, power = self.fit
            secant = scale * math.pow(max(abs(rated), 1e-9), power - 1)
            head, slope = shutoff - secant * rated, -power * secant
        return speed**2 * head, speed * slope

    @property
    def flows(self) -> tuple[float, float]:
        """The range of flow, at full speed, that the given points vouch for."""
        if len(self.points) == 1:
            return 0.0, 2 * self.points[0][0]
        return self.points[0][0], self.points[-1][0]


def head_curve(points: Curve) -> HeadCurve:
    three = points
    if len(points) == 1:
        flow, head = points[0]
        three = ((0.0, _SHUTOFF_OVER_DUTY * head), (flow, head), (2 * flow, 0.0))
    if len(three) != 3 or three[0][0] != 0:
        return HeadCurve(points, None)
    (_, shutoff), (q1, h1), (q2, h2) = three
    power = math.log((shutoff - h2) / (shutoff - h1)) / math.log(q2 / q1)
    return HeadCurve(points, (shutoff, (shutoff - h1) / q1**power, power) if power <= 20 else None)
