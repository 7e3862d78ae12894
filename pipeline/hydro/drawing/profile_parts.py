"""What a line's profile shows, and the lengths into which it is cut for the sheets."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hydro.design.lines.profiles import ProfilePoint
from hydro.drawing.lettering import LETTER
from hydro.drawing.symbols import round_down
from hydro.model.arrays import Floats

PITCH = LETTER + 0.5  # mm between upright texts


class Callout(NamedTuple):
    distance: float
    level: float
    text: str
    symbol: str | None = None


class Make(NamedTuple):
    """A length of one size and class."""

    start: float
    end: float
    text: str


class Profile(NamedTuple):
    points: list[ProfilePoint]
    callouts: list[Callout]  # by distance
    makes: list[Make]
    route: Floats | None  # rows of chainage, x and y; None where the project has no coordinates

    @property
    def start(self) -> float:
        return self.points[0].distance

    @property
    def end(self) -> float:
        return self.points[-1].distance


class Stretch(NamedTuple):
    start: float
    end: float

    def holds(self, distance: float) -> bool:
        return self.start - 1e-6 <= distance <= self.end + 1e-6


def is_key_point(point: ProfilePoint) -> bool:
    return point.node is not None or point.accessory is not None


def stretches_of(profile: Profile, scale: float, width: float) -> list[Stretch]:
    """Equal and round where they can be, and shorter where their upright texts would not fit side by side."""
    length, step = profile.end - profile.start, round_down(width * scale / 20)
    count = math.ceil(length / (width * scale) - 1e-9)
    span = length
    if count > 1:
        span = min(math.ceil(length / count / step), math.floor(width * scale / step)) * step
    upright = [one.distance for one in profile.callouts] + [(one.start + one.end) / 2 for one in profile.makes]
    upright += [point.distance for point in profile.points if is_key_point(point)]
    upright.sort()
    capacity, stretches, start = int(width / PITCH) - 8, [], profile.start
    while True:
        end = min(start + span, profile.end)
        within = [distance for distance in upright if start < distance <= end]
        if len(within) > capacity:
            end = within[capacity - 1]
        stretches.append(Stretch(start, end))
        if end >= profile.end - 1e-6:
            return stretches
        start = end


def spread(wanted: Sequence[float], low: float, high: float) -> list[float]:
    """Rising places, moved as little as leaves a pitch between each two, and kept between the bounds."""
    runs: list[tuple[float, int]] = []  # of neighbours that push each other: the first one's place, and how many
    for place in wanted:
        first, count = place, 1
        while runs and runs[-1][0] + runs[-1][1] * PITCH > first:
            before, earlier = runs.pop()
            first = (before * earlier + (first - earlier * PITCH) * count) / (earlier + count)
            count += earlier
        runs.append((first, count))
    places = np.array([first + index * PITCH for first, count in runs for index in range(count)])
    steps = PITCH * np.arange(len(places))
    return list(np.maximum(np.minimum(places, high - steps[::-1]), low + steps).tolist())
