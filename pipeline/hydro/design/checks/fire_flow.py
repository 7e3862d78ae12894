"""The greatest flow that a hydrant can give without breaking a criterion."""

import math
from typing import NamedTuple

import numpy as np

from hydro.design.checks.judge import Judge
from hydro.design.checks.measures import SLACK
from hydro.model.arrays import Floats
from hydro.states.state import State
from hydro.states.sweeps import Departure, SweepCase

_MOST_FLOW = 64  # times the required one
_EXPONENT = 1.85  # losses are nearly linear in this power of the flow
_CLOSE_ENOUGH = 2e-7  # m³/s
_TRIALS = 60


class _Probe(NamedTuple):
    flow: float
    margins: Floats


def _margins(judge: Judge, state: State) -> tuple[Floats, Floats]:
    """Of every place under every criterion, and whether each is a least value or a greatest."""
    measures = [measure for one, measure in judge.errors_possible(judge.read(state)) if one.name != "lost-demand"]
    senses = [np.full(len(measure.values), float(measure.sense)) for measure in measures]
    return np.concatenate([measure.margins() for measure in measures]), np.concatenate(senses)


def _first_to_run_out(before: _Probe, now: _Probe) -> float:
    """The least flow at which some falling margin would reach zero, by the secant through two trials."""
    (old_flow, old), (flow, margins) = before, now
    both = np.isfinite(old) & np.isfinite(margins)
    change = margins[both] - old[both]
    slope = change / (flow**_EXPONENT - old_flow**_EXPONENT)
    falling = (slope < 0) & (np.abs(change) > SLACK)
    if not falling.any():
        return math.inf
    root = flow**_EXPONENT - float((margins[both][falling] / slope[falling]).max())
    return float(max(root, 0.0) ** (1 / _EXPONENT))


class FireFlows:
    def __init__(self, judge: Judge, departure: Departure) -> None:
        self.judge, self.departure = judge, departure
        self._without_fire: tuple[Floats, Floats] | None = None

    def available(self, case: SweepCase, flow: float, state: State) -> float | None:
        """`state` is the fire at `flow`. None where no flow within reason breaks anything."""
        if self._without_fire is None:
            self._without_fire = _margins(self.judge, self.departure.fire(case, 0.0))
        first, senses = self._without_fire
        is_cut_off = np.isnan(state.solution.head[self.departure.system.node_index[case.id]])
        if is_cut_off or (first[senses > 0] < -SLACK).any():
            return 0.0
        # A greatest value that is passed with no fire at all, such as a class, is no limit to the fire's flow.
        ignored = np.where(first < -SLACK, np.inf, 0.0)
        low, high, most = 0.0, math.inf, _MOST_FLOW * flow
        before = _Probe(0.0, first + ignored)
        for _ in range(_TRIALS):
            guess, holds = math.inf, False
            if state.balanced:
                margins, _ = _margins(self.judge, state)
                now = _Probe(flow, margins + ignored)
                guess, holds = _first_to_run_out(before, now), bool(now.margins.min() >= -SLACK)
                before = now
            if holds:
                low = flow
            else:
                high = flow
            if abs(guess - flow) < _CLOSE_ENOUGH:
                return guess
            if high - low < _CLOSE_ENOUGH:
                return low
            if low >= most:
                return None
            if high == math.inf:
                flow = min(guess if guess > low else math.inf, 4 * low)
            else:
                flow = guess if low < guess < high else (low + high) / 2
            state = self.departure.fire(case, flow, state.solution)
        return low
