"""The search on a looped network: in batches where it is small, which try more designs in less time, or else in chains.

Effort is a count and chance is seeded, so the same file gives the same design on any number of cores.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from hydro.design.sizing.choices import Choices
from hydro.design.sizing.least_cost.batch.designs import Batch, batch_of
from hydro.design.sizing.least_cost.batch.population import Population, bred_once, evolve
from hydro.design.sizing.least_cost.chains import in_chains
from hydro.design.sizing.least_cost.moves import improve
from hydro.design.sizing.least_cost.problem import Problem, Trial
from hydro.model.execution import Execution

_AGREEMENT = 1e-4  # relative, between the shortfall that a batch gives and the solver's


def _in_batches(problem: Problem, first: Trial, grow: Callable[[Batch, Trial], Population]) -> tuple[Trial, bool]:
    """The best that the solver makes of the designs proposed, and whether the batch has none better to promise."""
    batch, best = batch_of(problem, first), first
    if batch is None:
        return best, False
    try:
        proposed = grow(batch, first).designs
    except np.linalg.LinAlgError:
        return best, False
    for pick, shortfall, cost in zip(proposed.picks, proposed.shortfalls, proposed.costs, strict=True):
        best = min(best, improve(problem, problem.trial(pick)), key=lambda one: one.rank)
        if best.rank <= (shortfall * (1 + _AGREEMENT), cost):
            return best, True
    return best, False


def search(problem: Problem, choices: Choices, first: Trial, execution: Execution) -> Trial:
    best, is_done = _in_batches(problem, first, partial(evolve, execution=execution))
    return best if is_done else in_chains(problem, choices, best, execution)


def search_nearby(problem: Problem, first: Trial) -> Trial:
    """Of a small network's design that was found, and then mended for a case that the search did not know."""
    return _in_batches(problem, first, bred_once)[0]
