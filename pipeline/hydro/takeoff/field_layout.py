"""A crucero laid out in space, under the field rules: pipes slope, some bend alone, and small ones take saddles."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from hydro.takeoff.layout import Layout, Outlet, Vector, difference, elbows_for, lay_out, ports_of, whole_elbows
from hydro.takeoff.pieces import Plane

_NO_BEND = 2.0  # degrees; a bend with less than this in one plane lies in the other


class Leaving(NamedTuple):
    """How an arm's pipe leaves its crucero. Angles in degrees."""

    bearing: float
    slope: float  # upward
    slack: float  # the deflection that it takes with no elbow
    rank: Any  # sorts the largest first


def vector(bearing: float, slope: float = 0.0) -> Vector:
    around, up = math.radians(bearing), math.radians(slope)
    return math.cos(up) * math.cos(around), math.cos(up) * math.sin(around), math.sin(up)


def angles_of(way: Vector) -> tuple[float, float]:
    """Its bearing and its slope."""
    east, north, up = way
    return math.degrees(math.atan2(north, east)), math.degrees(math.atan2(up, math.hypot(east, north)))


def _dot(one: Vector, other: Vector) -> float:
    return one[0] * other[0] + one[1] * other[1] + one[2] * other[2]


def _turned(start: Vector, toward: Vector, degrees: float) -> Vector:
    """`toward` is square to `start`."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return cos * start[0] + sin * toward[0], cos * start[1] + sin * toward[1], cos * start[2] + sin * toward[2]


def _left_of(run: Leaving, branch: Leaving | None) -> Vector:
    """Square to the run. A body is rolled about its run until it points at its branch's level."""
    level, above = vector(run.bearing + 90), vector(run.bearing, run.slope + 90)
    if branch is None:
        return level
    way = vector(branch.bearing, branch.slope)
    aside, up = _dot(way, level), _dot(way, above)
    if abs(aside) < abs(up):  # it runs nearly along the run, and says little of the roll
        return level
    return _turned(level, above, math.degrees(math.atan(up / aside)) if aside else 0.0)


def _bend(port: Vector, pipe: Leaving) -> tuple[float, Plane, Vector]:
    """The elbows from a port to its pipe, their plane, and the way in which the pipe leaves them."""
    way, (bearing, slope) = vector(pipe.bearing, pipe.slope), angles_of(port)
    turn = whole_elbows(math.degrees(math.acos(max(-1.0, min(1.0, _dot(port, way))))), pipe.slack)
    if not turn:
        return 0.0, "horizontal", port
    aside, up = difference(pipe.bearing, bearing), pipe.slope - slope
    if abs(aside) <= _NO_BEND < abs(up):
        return math.copysign(turn, up), "vertical", way
    return math.copysign(turn, aside), "combined" if abs(up) > _NO_BEND else "horizontal", way


def _aligned(pipes: Sequence[Leaving], arms: Sequence[int], ports: Sequence[int], aligned: int) -> Layout:
    """With the port of this place pointing straight at its pipe."""
    run = pipes[arms[aligned]]
    square = (pipes[arm] for arm, port in zip(arms, ports, strict=True) if (port - ports[aligned]) % 180)
    along, left = vector(run.bearing, run.slope), _left_of(run, next(square, None))
    outlets, ways = [], []
    for arm, port in zip(arms, ports, strict=True):
        turn, plane, way = _bend(_turned(along, left, port - ports[aligned]), pipes[arm])
        outlets.append(Outlet(arm, port, turn, plane))
        ways.append(way)
    return Layout(tuple(outlets), run.bearing - ports[aligned], tuple(ways))


def _on_a_body(pipes: Sequence[Leaving], arms: Sequence[int]) -> Layout:
    """With the fewest elbows, then the least, and then the largest arms first."""
    if len(arms) == 2:  # either pipe can take the bend
        slack = max(pipes[arm].slack for arm in arms)
        pipes = [pipe._replace(slack=slack) for pipe in pipes]
    around = sorted(arms, key=lambda arm: pipes[arm].bearing % 360)
    ports = ports_of(len(arms)) if len(arms) > 1 else (0,)
    options = [
        _aligned(pipes, around[first:] + around[:first], ports, aligned)
        for first in range(len(arms))
        for aligned in range(1 if len(arms) == 2 else len(arms))
    ]

    def merit(layout: Layout) -> tuple[Any, ...]:
        turns = [outlet.turn for outlet in layout.outlets]
        elbows = sum(len(elbows_for(turn)) for turn in turns)
        return elbows, sum(map(abs, turns)), [pipes[outlet.arm].rank for outlet in layout.outlets], turns

    return min(options, key=merit)


def _on_saddle(host: Outlet, host_way: Vector, arm: int, pipe: Leaving) -> tuple[Outlet, Vector]:
    run = Leaving(*angles_of(host_way), 0.0, None)
    side = 90 if difference(pipe.bearing, run.bearing) >= 0 else -90
    turn, plane, way = _bend(_turned(host_way, _left_of(run, pipe), side), pipe)
    return Outlet(arm, (host.port + host.turn + side) % 360, turn, plane), way


def supposed_bearings(ranks: Sequence[Any], saddled: Sequence[int]) -> list[float]:
    """Where the plan cannot say, each pipe leaves straight from its port."""
    on_body = [arm for arm in range(len(ranks)) if arm not in saddled]
    bearings = dict.fromkeys(on_body, 0.0) | {arm: 270.0 if number % 2 else 90.0 for number, arm in enumerate(saddled)}
    if len(on_body) > 1:
        outlets = lay_out(None, [ranks[arm] for arm in on_body]).outlets
        # A thousandth of a degree keeps the arms of one side in their order round the body.
        bearings |= {on_body[outlet.arm]: outlet.port + number / 1000 for number, outlet in enumerate(outlets)}
    return [bearings[arm] for arm in range(len(ranks))]


def lay_out_in_space(pipes: Sequence[Leaving], saddled: Sequence[int] = ()) -> Layout:
    """The arms in `saddled` sit on the largest of the others."""
    body = _on_a_body(pipes, [arm for arm in range(len(pipes)) if arm not in saddled])
    if not saddled:
        return body
    host, host_way = min(zip(body.outlets, body.ways, strict=True), key=lambda pair: pipes[pair[0].arm].rank)
    outlets, ways = zip(*(_on_saddle(host, host_way, arm, pipes[arm]) for arm in saddled), strict=True)
    return Layout((*body.outlets, *outlets), body.rotation, (*body.ways, *ways), len(saddled))
