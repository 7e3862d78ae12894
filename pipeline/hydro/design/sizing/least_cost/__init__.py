"""Commercial sizes at the least cost that the judge passes."""

import numpy as np

from hydro.design.sizing.choices import Choices, Sized, Sizes, with_sizes
from hydro.design.sizing.least_cost.cases import declared_cases
from hydro.design.sizing.least_cost.outcome import beside_dupuit, price_findings
from hydro.design.sizing.least_cost.problem import Problem, with_pick
from hydro.design.sizing.least_cost.whole import optimise, standing_at_rest
from hydro.model.execution import Execution
from hydro.model.network import Reach
from hydro.model.project import Project


def size_at_least_cost(project: Project, choices: Choices, execution: Execution) -> Sizes:
    largest = with_sizes(project, {name: sizes[-1] for name, sizes in choices.items()})
    choices = standing_at_rest(largest, choices)
    problem = Problem(project, choices, declared_cases(largest))
    best, bound = problem.trial(problem.count - 1), None
    if len(problem.free):
        with np.errstate(all="ignore"):
            problem, best, bound = optimise(problem, choices, execution)
    sized = with_pick(problem, choices, best.pick)
    findings = price_findings(problem, choices)
    laid = [Reach(sized.pipes[name].length, sized.pipes[name].size) for name in choices]
    compared = beside_dupuit(problem, choices, laid, best.cost, bound)
    return Sizes(sized, dict.fromkeys(choices, Sized()), findings, search=compared)
