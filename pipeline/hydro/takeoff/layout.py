"""Which arm of a junction takes which outlet of its body, and the elbows that each then needs. Angles in degrees."""

from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import combinations
from typing import Any, NamedTuple

from hydro.takeoff.pieces import Plane

Vector = tuple[float, float, float]  # east, north, up
Angles = tuple[tuple[float, float], ...]  # the class of the angle between each pair of arms

IN_LINE = 5.0
SAME_DIRECTION = 2.0
_ELBOW_STEP = 11.25


class Outlet(NamedTuple):
    arm: int
    port: float  # 0 and 180 are the run; 90 and 270 the branches
    turn: float  # from the port to the pipe, anticlockwise, in whole elbows
    plane: Plane = "horizontal"


class Layout(NamedTuple):
    outlets: tuple[Outlet, ...]  # anticlockwise from port 0
    rotation: float
    ways: tuple[Vector, ...] = ()  # under the field rules, in which each outlet's pipe leaves its last piece
    saddled: int = 0  # the last outlets, which sit on saddles


class Option(NamedTuple):
    turns: list[float]
    first: int  # the arm that takes port 0
    aligned: int  # the port that points straight at its pipe


def difference(angle: float, base: float) -> float:
    return (angle - base + 180) % 360 - 180


def whole_elbows(deflection: float, slack: float = IN_LINE) -> float:
    """`slack` is the deflection that the pipe takes with no elbow."""
    size = abs(deflection)
    if size <= slack + 1e-6:
        return 0.0
    return max(round(size / _ELBOW_STEP), 1) * (_ELBOW_STEP if deflection > 0 else -_ELBOW_STEP)


@cache
def elbows_for(turn: float) -> tuple[float, ...]:
    """The fewest standard elbows that add up to a turn.

    >>> elbows_for(-56.25)
    (-45.0, -11.25)
    """
    elbows, left = [], abs(turn)
    for angle in (90.0, 90.0, 45.0, 22.5, 11.25):
        if left >= angle:
            elbows.append(angle if turn > 0 else -angle)
            left -= angle
    return tuple(elbows)


def overlapping(directions: Sequence[float]) -> bool:
    ordered = sorted(direction % 360 for direction in directions)
    return len(ordered) > 1 and any(
        (b - a) % 360 < SAME_DIRECTION for a, b in zip(ordered, [*ordered[1:], ordered[0]], strict=True)
    )


@cache
def ports_of(arms: int) -> tuple[int, ...]:
    left = (arms - 1) // 2
    return (0, *[90] * left, 180, *[270] * (arms - 2 - left))


def lay_out(directions: Sequence[float] | None, kinds: Sequence[Any]) -> Layout:
    """For two arms or more. `kinds` sort the arms, the largest first, so that like junctions come out alike.

    Without directions no elbow is guessed, and the two largest arms take the run.
    """
    return _laid_out(None if directions is None else tuple(directions), tuple(kinds))


@lru_cache(20_000)  # a save leaves most junctions as they were, and the map waits for this
def _laid_out(directions: tuple[float, ...] | None, kinds: tuple[Any, ...]) -> Layout:
    count, ports = len(kinds), ports_of(len(kinds))
    if directions is None:
        largest, second, *rest = sorted(range(count), key=kinds.__getitem__)
        rest.insert(ports.index(180) - 1, second)
        return Layout(tuple(Outlet(arm, port, 0.0) for arm, port in zip((largest, *rest), ports, strict=True)), 0.0)
    around = sorted(range(count), key=lambda arm: directions[arm] % 360)
    bearings = [directions[arm] for arm in around]
    # Only the whole elbows between each pair of arms decide, so a city's junctions fall into few cases.
    angles = tuple(_angle_class(second - first) for first, second in combinations(bearings, 2))
    turns, first, aligned = _best_layout(angles, tuple(kinds[arm] for arm in around))
    arms = around[first:] + around[:first]
    return Layout(tuple(map(Outlet, arms, ports, turns, strict=True)), directions[arms[aligned]] - ports[aligned])


def _angle_class(angle: float) -> tuple[float, float]:
    """The nearest sum of elbows, and the elbow that a pipe still needs where it leaves a port in that direction."""
    nearest = round(angle / _ELBOW_STEP) * _ELBOW_STEP
    return nearest % 360, whole_elbows(angle - nearest) if nearest % 90 == 0 else 0.0


@lru_cache(50_000)
def _best_layout(angles: Angles, kinds: tuple[Any, ...]) -> Option:
    """Of those with the fewest and least elbows, the one that gives the first ports to the largest arms."""
    options = _with_least_elbows(angles, len(kinds))
    return min(options, key=lambda option: (kinds[option.first :] + kinds[: option.first], option))


@lru_cache(50_000)
def _with_least_elbows(angles: Angles, count: int) -> list[Option]:
    ports, options = ports_of(count), []
    between = {(arm, arm): (0.0, 0.0) for arm in range(count)}
    for (one, other), (angle, left_over) in zip(combinations(range(count), 2), angles, strict=True):
        between[one, other], between[other, one] = (angle, left_over), (-angle, -left_over)
    for first in range(count):
        arms = [(first + step) % count for step in range(count)]
        for aligned in range(1 if count == 2 else count):
            turns = []
            for arm, port in zip(arms, ports, strict=True):
                angle, left_over = between[arms[aligned], arm]
                turn = difference(angle, port - ports[aligned])
                turns.append(left_over if turn == 0 else turn)
            elbows = sum(len(elbows_for(turn)) for turn in turns)
            options.append(((elbows, sum(map(abs, turns))), Option(turns, first, aligned)))
    least = min(price for price, _ in options)
    return [option for price, option in options if price == least]
