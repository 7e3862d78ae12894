"""Whether the flows follow the sizes. Where they do not, a programme finds the best design and proves it."""

from dataclasses import replace

import numpy as np

from hydro.design.sizing.least_cost.linear import factored
from hydro.design.sizing.least_cost.problem import Problem, Trial
from hydro.solver.system import ACTIVE, CLOSED, OPEN, Solution


def flows_are_fixed(problem: Problem, trial: Trial) -> bool:
    """Whether no loss added to the pipes being sized moves any flow: true of a branched network."""
    links = len(problem.system.start)
    added = np.zeros(links + len(problem.system.elevation))
    for solution in trial.solutions:
        if not solution.balance.balanced:
            return False
        losses = np.random.default_rng(0).uniform(1, 2, len(problem.free))
        added[problem.free] = np.where(solution.flow[problem.free] != 0, losses, 0.0)
        flow_changes = factored(problem.system, solution).solve(added)[:links]
        if np.abs(flow_changes).max() > 1e-8:
            return False
    return not problem.project.operation.pressure_driven


def _with_every_way_open(problem: Problem, solution: Solution) -> Solution:
    """But for what is shut by order, and the flows that the design asks for: a pump's duty and a line's throttle."""
    system, conditions, supplied = problem.system, solution.conditions, ~np.isnan(solution.head)
    may_open = (solution.state == CLOSED) & ~conditions.shut & (conditions.forward | conditions.backward)
    for link, valve in enumerate(system.project.valves.values(), system.pipes + len(system.project.pumps)):
        may_open[link] |= solution.state[link] == ACTIVE and valve.stands_for is None
    may_open &= supplied[system.start] & supplied[system.end]
    return replace(solution, state=np.where(may_open, OPEN, solution.state).astype(np.int8))


def flows_stay_fixed(problem: Problem, trial: Trial) -> bool:
    """Whatever the sizes. A valve that is shut or holds its setting cuts a loop only until other sizes open it."""
    opened = [_with_every_way_open(problem, solution) for solution in trial.solutions]
    return flows_are_fixed(problem, trial._replace(solutions=opened))
