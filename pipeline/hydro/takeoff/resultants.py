"""The resultant of the pressure on a whole crucero, under the field rules."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from hydro.takeoff.assembly import SHUTTING
from hydro.takeoff.field_layout import angles_of, vector
from hydro.takeoff.layout import Vector
from hydro.takeoff.recipes import Arm
from hydro.takeoff.register import Crucero

_BALANCED = 0.02  # of the largest pipe's area; outside diameters of one name differ by less
_MOST_TRIED = 6  # valves, whose every combination is tried


class Push(NamedTuple):
    """A pipe under pressure, which pushes its crucero away from it. Rounded as it is printed."""

    outside: float  # m
    bearing: float  # degrees, anticlockwise from the east
    slope: float  # degrees, upward

    @property
    def area(self) -> float:
        return math.pi * self.outside**2 / 4


def _push(outside: float, way: Vector) -> Push:
    bearing, slope = angles_of(way)
    return Push(round(outside, 4), round(bearing % 360, 1) % 360, round(slope, 1) + 0.0)


def resultant_area(pushes: Sequence[Push]) -> Vector:
    """−Σ A·u in m², where u is the unit vector along each pipe, outward. The thrust is the pressure times this."""
    parts = [[-push.area * part for part in vector(push.bearing, push.slope)] for push in pushes]
    east, north, up = (round(math.fsum(part[axis] for part in parts), 9) + 0.0 for axis in range(3))
    return east, north, up


def _can_be_shut(arm: Arm) -> bool:
    has_own = arm.replaced is None and (arm.valve or arm.check_valve)
    return has_own or any(piece.item in SHUTTING for piece in (*arm.added, *(arm.replaced or ())))


def _holds_itself(arm: Arm) -> bool:
    """Fused, glued and threaded pipe carries its own pull."""
    return arm.system == "hdpe" or arm.size.threaded


def _branches(crucero: Crucero) -> Iterator[Push]:
    """The tees of its accessories, whose branches may slip out of them. A saddle is clamped to its pipe."""
    recipe = crucero.assembly.recipe
    main = max((outlet.arm.size for outlet in recipe.outlets), key=lambda size: size.outside)
    bearing, _ = angles_of(crucero.ways[0])
    for number, _ in enumerate(one for one in recipe.accessories if not one.on_saddle):
        yield _push(main.outside, vector(bearing + (90 if number % 2 else -90)))


def _added_elbows(arm: Arm) -> Iterator[list[Push]]:
    """Each by itself, since the project does not say which way it turns."""
    for piece in (*arm.added, *(arm.replaced or ())):
        if piece.item == "elbow" and not arm.size.threaded:
            angle = 90.0 if piece.angle is None else piece.angle
            yield [_push(arm.size.outside, vector(bearing)) for bearing in (180.0, angle)]


def _states(always: list[Push], sometimes: list[Push]) -> Iterator[list[Push]]:
    number = len(sometimes)
    for count in reversed(range(number + 1) if number <= _MOST_TRIED else (0, 1, number - 1, number)):
        yield from ([*always, *some] for some in combinations(sometimes, count))


def worst_pushes(crucero: Crucero) -> list[Push]:
    """The pipes that push when the resultant is greatest; none where the crucero needs no block.

    A pipe behind a shut valve may be empty. A fused one may pull as hard as its pressure pushes, from a far cap.
    """
    recipe = crucero.assembly.recipe
    arms = [(outlet.arm, way) for outlet, way in zip(recipe.outlets, crucero.ways, strict=True)]
    arms = [pair for index, pair in enumerate(arms) if index < len(recipe.on_body) or not pair[0].size.threaded]
    pushes = [(arm, _push(arm.size.outside, way)) for arm, way in arms]
    # A shut valve may hold its pipe's pressure against an empty crucero.
    states = [[push] for arm, push in pushes if _can_be_shut(arm) and not arm.size.threaded]
    branches = list(_branches(crucero))
    pipes = [arm for arm, _ in arms if not arm.is_equipment] or [arm for arm, _ in arms]
    if all(map(_holds_itself, pipes)):  # only its flanged valves are anchored
        sizes = (one.size for one in recipe.accessories if not (one.on_saddle or one.item == "cap"))
        flanged = (size for size in sizes if not (size.threaded or pipes[0].size.threaded))
        states += [[branches[0]._replace(outside=min(size.outside, branches[0].outside))] for size in flanged]
    else:
        always = [push for arm, push in pushes if not (_can_be_shut(arm) or _holds_itself(arm))]
        sometimes = [push for arm, push in pushes if _can_be_shut(arm) or _holds_itself(arm)]
        with_branches = ([*state, *some] for state in _states(always, sometimes) for some in ([], *zip(branches)))
        states = [*with_branches, *states, *(state for arm, _ in arms for state in _added_elbows(arm))]
    worst = max(states, key=lambda state: round(math.hypot(*resultant_area(state)), 7), default=[])
    largest = max(push.area for _, push in pushes)
    return worst if math.hypot(*resultant_area(worst)) > _BALANCED * largest else []
