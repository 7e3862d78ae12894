"""The time step: the longest that cuts every pipe into whole reaches with little change to its wave speed."""

import math

import numpy as np

from hydro.model.arrays import Floats, Indices, Mask

MOST_ADJUSTED = 0.03
_SHORT_SHARE = 0.02  # of the time that a wave takes through all the pipes
_LEAST_REACHES = 40  # in all the pipes together
_LEAST_IN_LONGEST = 8
_STEPS_A_MANOEUVRE = 20
_MOST_FOR_A_MANOEUVRE = 200  # reaches; a quicker one is as good as sudden
_FINER = 1.004


def _are_short(travel: Floats) -> Mask:
    order, short = np.argsort(travel, kind="stable"), np.zeros(len(travel), dtype=bool)
    short[order] = np.cumsum(travel[order]) <= _SHORT_SHARE * travel.sum()
    return short


def reaches_of(travel: Floats, step: float) -> Indices:
    return np.maximum(np.rint(travel / step), 1).astype(np.intp)


def adjustments(travel: Floats, step: float) -> Floats:
    """Each pipe's wave speed on the grid, over its own, less 1."""
    return np.asarray(travel / (reaches_of(travel, step) * step) - 1)


def choose_step(travel: Floats, quickest: float, longest_step: float) -> float:
    """From each pipe's L/a and the quickest manoeuvre's time, in s. The shortest pipes have no say in it."""
    total, longest = float(travel.sum()), float(travel.max())
    for_manoeuvres = max(quickest / _STEPS_A_MANOEUVRE, total / _MOST_FOR_A_MANOEUVRE)
    most = min(total / _LEAST_REACHES, longest / _LEAST_IN_LONGEST, for_manoeuvres, longest_step)
    fitted, count = np.unique(travel[~_are_short(travel)]), math.ceil(longest / most - 1e-9)
    while np.abs(adjustments(fitted, longest / count)).max() > MOST_ADJUSTED:  # it ends by 17 reaches in the least
        count = max(count + 1, int(count * _FINER))
    return longest / count
