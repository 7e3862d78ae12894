"""The root of a rising function of one number, from a good guess."""

import math
from collections.abc import Callable

Rising = Callable[[float], tuple[float, float]]  # its value in m, and its slope
_CLOSE = 1e-7  # m
_STEPS = 200
_TRUSTED = 10  # steps of Newton's, after which every other one halves the bracket


def root(function: Rising, guess: float, stride: float, low: float = -math.inf, high: float = math.inf) -> float:
    """By Newton's steps, kept inside the bracket that they find. `stride` is a first step where there is no slope."""
    for number in range(_STEPS):
        value, slope = function(guess)
        if -_CLOSE < value < _CLOSE:
            break
        if value > 0:
            high = guess
        else:
            low = guess
        following = guess - value / slope if slope > 0 else math.nan
        is_bracketed = high - low < math.inf
        if is_bracketed and (not low < following < high or (number > _TRUSTED and number % 2)):
            following = (low + high) / 2
        elif not low < following < high:
            following, stride = guess - math.copysign(stride, value), 4 * stride
        if following == guess:
            break
        guess = following
    return guess
