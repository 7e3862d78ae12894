"""Which arm of a junction takes which outlet of its body, and the elbows that each then needs. Angles in degrees."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

IN_LINE = 5.0
SAME_DIRECTION = 2.0
_ELBOW_STEP = 11.25


class Outlet(NamedTuple):
    arm: int
    port: int  # 0 and 180 are the run; 90 and 270 the branches
    turn: float  # from the port to the pipe, anticlockwise, in whole elbows


class Layout(NamedTuple):
    outlets: tuple[Outlet, ...]  # anticlockwise from port 0
    rotation: float


def difference(angle: float, base: float) -> float:
    return (angle - base + 180) % 360 - 180


def whole_elbows(deflection: float) -> float:
    size = abs(deflection)
    if size <= IN_LINE + 1e-9:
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
def _ports(arms: int) -> tuple[int, ...]:
    left = (arms - 1) // 2
    return (0, *[90] * left, 180, *[270] * (arms - 2 - left))


def lay_out(directions: Sequence[float] | None, kinds: Sequence[Any]) -> Layout:
    """For two arms or more. `kinds` sort the arms, the largest first, so that like junctions come out alike.

    Without directions no elbow is guessed, and the two largest arms take the run.
    """
    count, ports = len(kinds), _ports(len(kinds))
    if directions is None:
        largest, second, *rest = sorted(range(count), key=kinds.__getitem__)
        rest.insert(ports.index(180) - 1, second)
        return Layout(tuple(Outlet(arm, port, 0.0) for arm, port in zip((largest, *rest), ports, strict=True)), 0.0)
    around = sorted(range(count), key=lambda arm: directions[arm] % 360)
    best: Any = None
    for first in range(count):
        arms = around[first:] + around[:first]
        offsets = [directions[arm] - port for arm, port in zip(arms, ports, strict=True)]
        for rotation in offsets[: 1 if count == 2 else count]:
            deflections = [(offset - rotation + 180) % 360 - 180 for offset in offsets]
            turns = [whole_elbows(deflection) for deflection in deflections]
            elbows = sum([len(elbows_for(turn)) for turn in turns if turn])
            if best is None or elbows <= best[0][0]:
                order = (elbows, sum(map(abs, turns)), [kinds[arm] for arm in arms], turns)
                if best is None or order < best[0]:
                    best = order, arms, turns, rotation
            if not elbows:
                break
    _, arms, turns, rotation = best
    return Layout(tuple(map(Outlet, arms, ports, turns)), rotation)
