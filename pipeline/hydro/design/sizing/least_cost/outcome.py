"""What came of a search: how far it may be from the best, and how it compares with Dupuit's rule."""

from dataclasses import replace

import numpy as np

from hydro.design.sizing.by_flow import size_by_flow
from hydro.design.sizing.choices import Choices, Search, choices_of
from hydro.design.sizing.least_cost.cases import failures_of, judged
from hydro.design.sizing.least_cost.problem import Problem, cost_per_metre, with_pick
from hydro.model.findings import Finding, warning
from hydro.model.network import Reach


def _gap(cost: float, bound: float | None) -> float | None:
    """The share of the cost that another design might still save; None where no bound is proved."""
    if bound is None:
        return None
    if cost == 0:
        return 0.0
    return round(max(1 - bound / cost, 0.0), 9)


def price_findings(problem: Problem, choices: Choices) -> list[Finding]:
    if not problem.priced and any(size.cost for sizes in choices.values() for size in sizes):
        return [warning("some-prices", problem.project.where("catalogs"))]
    return []


def beside_dupuit(problem: Problem, choices: Choices, laid: list[Reach], found: float, bound: float | None) -> Search:
    """`found` is the cost of what was `laid`, in the terms of its `bound`."""
    unlocked = replace(problem.project, lock=None)
    if unlocked.designed is None:
        choices = choices_of(unlocked)
    by_rule = size_by_flow(unlocked, choices, "dupuit").project
    rival = Problem(unlocked, choices, problem.cases[:1])
    pick = np.array(
        [sizes.index(pipe.sized) for sizes, pipe in zip(rival.sizes, by_rule.pipes.values(), strict=True)],
        dtype=np.intp,
    )
    dupuit = rival.trial(pick)
    by_rule = with_pick(rival, choices, pick := dupuit.pick)  # as the rules on sizes leave it
    feasible = not dupuit.shortfall and not failures_of(judged(by_rule))
    cost = sum(length * cost_per_metre(size, rival.priced) for length, size in laid if size)
    return Search(
        rival.priced, cost, float(rival.capital[rival.every, pick].sum()), feasible, _gap(found, bound), problem.solves
    )
