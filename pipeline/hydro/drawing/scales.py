"""Round scales, as metres to the millimetre of paper."""

import math
from collections.abc import Iterator, Sequence

_LADDER = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5)
OF_SHEETS = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 7.5)


def scales_from(least: float, steps: Sequence[float] = _LADDER) -> Iterator[float]:
    """From the first that is at least this, to ever larger drawings."""
    power = math.floor(math.log10(least)) + 1
    ladder = [step * 10.0**p for p in range(power, power - 5, -1) for step in reversed(steps)]
    return iter(ladder[sum(scale >= least for scale in ladder) - 1 :])


def sheet_scale(least: float) -> float:
    return next(scales_from(least, OF_SHEETS))


def detail_scale(least: float) -> float:
    return next(scales_from(least, (1, 1.5, 2, 2.5, 4, 5)))


def round_up(least: float) -> float:
    """To 1, 2 or 5 times a power of ten: the step of a grid."""
    return next(scales_from(least, (1, 2, 5)))
