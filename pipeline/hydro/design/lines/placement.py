"""The fewest break-pressure chambers on a tree of pipes.

A chamber lowers every head below it by its `drop`: the head that would stand there with none, less its own level. It
may stand wherever that drop is within the margin of all that lies downstream. Of two such places the farther is the
lower, so on one pipe each chamber goes as far down as the pressure at rest allows. Where the pipe forks, one more
before the fork may save several after it, and both ways are tried.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from hydro.model.arrays import Floats

_LEAST_DROP = 1e-3  # m
_CLEAR_OF_ENDS = 0.05  # m of pipe
_NOISE = 1e-9


class Slope(NamedTuple):
    """A pipe that may take chambers, from upstream. Tables are by state and station."""

    along: Floats
    station: Floats
    level: Floats
    drop: Floats  # of a chamber at each station
    margin: Floats  # the least of any place after each station
    limit: float  # of its pressure at rest
    ceiling: float  # the highest level that what lies just below it can stand
    below: tuple[str, ...]  # the slopes that go on from there


class Rules(NamedTuple):
    residual: float  # the head that must be left at a chamber
    evened_to: float = math.inf  # a tighter limit, which spreads the chambers
    is_round: bool = False  # whether they stand at whole metres, with a centimetre of head to spare


class Placement(NamedTuple):
    overloaded: tuple[tuple[str, float], ...]  # each slope and station that no chamber can relieve
    chambers: tuple[tuple[str, float], ...]  # each slope and station

    @property
    def rank(self) -> tuple[int, int]:
        return len(self.overloaded), len(self.chambers)

    def joined(self, other: Placement) -> Placement:
        return Placement(self.overloaded + other.overloaded, self.chambers + other.chambers)


class _Water(NamedTuple):
    """What stands above a point: its level, and by state how much the chambers so far have lowered the head."""

    level: float
    dropped: tuple[float, ...]


def _at(slope: Slope, values: Floats, along: float) -> float:
    return float(np.interp(along, slope.along, values))


def _water_at(slope: Slope, along: float) -> _Water:
    return _Water(_at(slope, slope.level, along), tuple(_at(slope, row, along) for row in slope.drop))


def _first_below(slope: Slope, level: float, after: float) -> float | None:
    """Where the pipe first goes under this level."""
    if _at(slope, slope.level, after) < level - _NOISE:
        return after
    under = np.flatnonzero((slope.along > after) & (slope.level < level - _NOISE))
    if not len(under):
        return None
    last = int(under[0])
    share = (slope.level[last - 1] - level) / (slope.level[last - 1] - slope.level[last])
    return max(float(slope.along[last - 1] + share * (slope.along[last] - slope.along[last - 1])), after)


class _Placer:
    def __init__(self, slopes: Mapping[str, Slope], rules: Rules) -> None:
        self.slopes, self.rules = slopes, rules
        self._known: dict[tuple[str, _Water], Placement] = {}

    def _clear_until(self, slope: Slope, most_drop: Floats | float = math.inf) -> Floats:
        """By stretch, how far along the pipe a chamber in it may stand; NaN where none may."""
        spare = 0.01 if self.rules.is_round else 1e-5
        room = np.minimum(slope.margin[:, :-1] - spare, np.reshape(most_drop, (-1, 1))) - slope.drop[:, :-1]
        rise = np.diff(slope.drop, axis=1)
        share = np.where(rise > 0, room / np.where(rise > 0, rise, 1.0), np.inf)
        share = np.where(np.isnan(room), np.inf, np.where(room < 0, -1.0, share)).min(axis=0)
        until = slope.along[:-1] + np.minimum(share, 1.0) * np.diff(slope.along)
        return np.asarray(np.where((share >= 0) & (np.diff(slope.level) < 0), until, np.nan))

    def _last_place(
        self, slope: Slope, after: float, upto: float, most_drop: Floats | float = math.inf
    ) -> float | None:
        upto = min(upto, float(slope.along[-1]) - _CLEAR_OF_ENDS)
        until = np.minimum(self._clear_until(slope, most_drop), upto)
        usable = np.flatnonzero((until >= slope.along[:-1]) & (until >= after + _CLEAR_OF_ENDS))
        if not len(usable):
            return None
        stretch, along = int(usable[-1]), float(until[usable[-1]])
        if self.rules.is_round:
            station = _at(slope, slope.station, along)
            way = 1 if slope.station[-1] > slope.station[0] else -1
            rounded = float(np.interp(math.floor(way * station), way * slope.station, slope.along))
            along = max(rounded, float(slope.along[stretch]), after + _CLEAR_OF_ENDS)
        return along

    def _is_reached(self, slope: Slope, along: float, water: _Water) -> bool:
        left = np.array(_water_at(slope, along).dropped) - water.dropped
        return not (left < max(self.rules.residual + 1e-5, _LEAST_DROP)).any()

    def _raised(self, slope: Slope, places: list[float], top: _Water, following: float) -> list[float] | None:
        """The chambers so far, moved up so that each leaves the next its residual head; None where they cannot be."""
        limit, moved = min(slope.limit, self.rules.evened_to), [following]
        for place in reversed(places):
            most = np.array(_water_at(slope, moved[0]).dropped) - self.rules.residual - 2e-5
            found = self._last_place(slope, 0.0, place, np.nan_to_num(most, nan=np.inf))
            if found is None:
                return None
            overloaded = _first_below(slope, _at(slope, slope.level, found) - limit, found)
            if overloaded is not None and overloaded < moved[0] - 1e-6:
                return None
            moved.insert(0, found)
        return moved if self._is_reached(slope, moved[0], top) else None

    def _forced(self, name: str, top: _Water) -> tuple[list[float], list[float]]:
        """The chambers that the pipe's own limit needs, and the places that pass it all the same."""
        slope, places, overloaded, after = self.slopes[name], list[float](), list[float](), 0.0
        water = top
        while (upto := _first_below(slope, water.level - min(slope.limit, self.rules.evened_to), after)) is not None:
            along = self._last_place(slope, after, upto)
            if along is not None and self._is_reached(slope, along, water):
                places.append(along)
            elif along is not None and (raised := self._raised(slope, places, top, along)):
                places = raised
            else:
                overloaded.append(upto)
                beyond = np.maximum(slope.along[:-1], upto + _CLEAR_OF_ENDS)
                later = beyond[
                    beyond <= np.minimum(self._clear_until(slope), slope.along[-1] - _CLEAR_OF_ENDS)
                ].tolist()
                along = next((one for one in later if self._is_reached(slope, one, water)), None)
                if along is None:
                    break
                places.append(along)
            after, water = places[-1], _water_at(slope, places[-1])
        return places, overloaded

    def _with_what_follows(self, name: str, places: list[float], overloaded: list[float], top: _Water) -> Placement:
        slope = self.slopes[name]
        water = _water_at(slope, places[-1]) if places else top
        if water.level > slope.ceiling + _NOISE:
            overloaded = [*overloaded, float(slope.along[-1])]
        found = Placement(
            *(tuple((name, _at(slope, slope.station, one)) for one in some) for some in (overloaded, places))
        )
        for following in slope.below:
            found = found.joined(self.place(following, water))
        return found

    def place(self, name: str, top: _Water) -> Placement:
        if (name, top) in self._known:
            return self._known[name, top]
        slope, (places, overloaded) = self.slopes[name], self._forced(name, top)
        best = self._with_what_follows(name, places, overloaded, top)
        after, water = (places[-1], _water_at(slope, places[-1])) if places else (0.0, top)
        lowest = self._last_place(slope, after, math.inf)
        if lowest is not None and best.rank > (len(overloaded), len(places) + 1):
            # Halfway between the highest place that would do and the lowest leaves a margin to both sides.
            highest = _first_below(slope, min(slope.ceiling, water.level), after)
            halfway = self._last_place(slope, after, (lowest + (lowest if highest is None else highest)) / 2)
            for along in (halfway, lowest):
                if along is not None and self._is_reached(slope, along, water):
                    other = self._with_what_follows(name, [*places, along], overloaded, top)
                    best = min(best, other, key=lambda one: one.rank)
        self._known[name, top] = best
        return best


def fewest(slopes: Mapping[str, Slope], first: str, level: float, rules: Rules) -> Placement:
    """On a slope and all below it. `level` is the head at its top, at rest."""
    return _Placer(slopes, rules).place(first, _Water(level, (0.0,) * len(slopes[first].drop)))


def evened(slopes: Mapping[str, Slope], first: str, level: float, residual: float) -> Placement:
    """As few, at whole metres where they can be, and spread so that the greatest pressure at rest is least."""
    rules = Rules(residual)
    best = fewest(slopes, first, level, rules)
    rounded = fewest(slopes, first, level, rules._replace(is_round=True))
    if rounded.rank <= best.rank:
        best, rules = rounded, rules._replace(is_round=True)
    low, high = 0.0, level - min(float(slope.level.min()) for slope in slopes.values())
    while best.chambers and not best.overloaded and high - low > 0.05:
        middle = (low + high) / 2
        trial = fewest(slopes, first, level, rules._replace(evened_to=middle))
        if trial.rank <= best.rank:
            best, high = trial, middle
        else:
            low = middle
    return best
