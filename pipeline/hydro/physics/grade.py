"""Lays a pipe under surveyed ground, so that the survey's scatter makes no crests."""

from collections.abc import Sequence
from itertools import pairwise

_LEAST_GRADE = 0.002  # under a bump, so that air still finds its way up
_MOST_FALL = 0.1  # m, that this grade may add to the cut


def _summits_and_valleys(levels: Sequence[float], max_cut: float) -> list[int]:
    """The ends, and each turn from which the ground goes back by more than `max_cut`."""
    turns, high, low, way = [0], 0, 0, 0
    for index, level in enumerate(levels):
        if level > levels[high]:
            high = index
        if level < levels[low]:
            low = index
        if way >= 0 and level < levels[high] - max_cut:
            if levels[high] > levels[turns[-1]] + max_cut:
                turns.append(high)
            way, low = -1, index
        elif way <= 0 and level > levels[low] + max_cut:
            if levels[low] < levels[turns[-1]] - max_cut:
                turns.append(low)
            way, high = 1, index
    return [*turns, len(levels) - 1]


def _falling(stations: Sequence[float], levels: Sequence[float]) -> list[float]:
    """Never rises: it meets each point that is lower than all before it, and passes under the rest."""
    laid, last = list(levels), 0
    for index in range(1, len(levels)):
        is_lower = levels[index] < levels[last]
        if not is_lower and index < len(levels) - 1:
            continue
        run, grade = abs(stations[index] - stations[last]), 0.0
        if is_lower:
            grade = min(levels[last] - levels[index], _LEAST_GRADE * run, _MOST_FALL) / run
        for under in range(last + 1, index if is_lower else index + 1):
            laid[under] = levels[last] - grade * abs(stations[under] - stations[last])
        last = index
    return laid


def graded(stations: Sequence[float], levels: Sequence[float], max_cut: float) -> list[float]:
    """Levels nowhere over the ground's, which rise or fall steadily between its real summits and valleys; in m.

    A bump of up to `max_cut` is dug through.

    >>> graded([0, 10, 20, 30, 40, 50], [10, 9, 9.5, 8, 12, 7], 1.0)
    [10, 9, 8.98, 8, 12, 7]
    """
    if list(levels) < list(levels[::-1]):  # always from the higher end, however the pipe was drawn
        return graded(stations[::-1], levels[::-1], max_cut)[::-1]
    laid = list(levels)
    for first, last in pairwise(_summits_and_valleys(levels, max_cut)):
        run = slice(first, last + 1)
        if levels[first] >= levels[last]:
            found = _falling(stations[run], levels[run])
        else:
            found = _falling(stations[run][::-1], levels[run][::-1])[::-1]
        laid[run] = map(min, laid[run], found, strict=True)
    return laid
