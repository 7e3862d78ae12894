"""Places along a route on the plan."""

import math
from collections.abc import Sequence
from itertools import pairwise

from hydro.model.network import Point


def point_along(route: Sequence[Point], share: float) -> tuple[Point, float]:
    """The point at a share of the route's length, and the route's bearing there."""
    left = share * sum(math.dist(a, b) for a, b in pairwise(route))
    for first, second in pairwise(route):
        length = math.dist(first, second)
        if left <= length and length:
            bearing = math.degrees(math.atan2(second[1] - first[1], second[0] - first[0]))
            part = left / length
            return (first[0] + part * (second[0] - first[0]), first[1] + part * (second[1] - first[1])), bearing
        left -= length
    return route[-1], 0.0
