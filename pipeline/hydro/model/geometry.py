"""Places along a route on the plan."""

import math
from collections.abc import Iterable, Sequence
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


def upper_hull(along: Iterable[float], level: Iterable[float]) -> list[int]:
    """Return the positions of the points on which a string pulled taut over them all would rest.

    >>> upper_hull([0, 1, 2, 3], [0, 5, 1, 2])
    [0, 1, 3]
    """
    kept: list[tuple[int, float, float]] = []
    for position, (x, y) in enumerate(zip(along, level, strict=True)):
        while len(kept) > 1:
            (_, x0, y0), (_, x1, y1) = kept[-2:]
            if (y1 - y0) * (x - x0) > (y - y0) * (x1 - x0):
                break
            kept.pop()
        kept.append((position, x, y))
    return [position for position, _, _ in kept]
