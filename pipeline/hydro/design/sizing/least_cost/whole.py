"""One size a pipe: exactly where the flows are fixed, and by a search where they are not."""

import numpy as np

from hydro.design.checks.measures import SLACK
from hydro.design.checks.places import Places, rating_of
from hydro.design.sizing.choices import Choices
from hydro.design.sizing.least_cost.cases import failures_of, judged, with_broken_cases, with_starved_case
from hydro.design.sizing.least_cost.chains import LONG_DESCENT, descend
from hydro.design.sizing.least_cost.fixed_flows import flows_are_fixed, flows_stay_fixed
from hydro.design.sizing.least_cost.moves import improve
from hydro.design.sizing.least_cost.polish import polished
from hydro.design.sizing.least_cost.problem import UNBALANCED, Problem, Trial, with_pick
from hydro.design.sizing.least_cost.programme import all_options, plan
from hydro.design.sizing.least_cost.relaxation import Simplex, relax
from hydro.design.sizing.least_cost.search import search, search_nearby
from hydro.model.arrays import Indices
from hydro.model.execution import Execution
from hydro.model.project import Project
from hydro.solver.system import compile_system
from hydro.states.rest import rest_of
from hydro.states.state import NO_LINKS

LOCAL_SEARCH_PIPES = 2500  # past this its table of every pipe against every other takes too long
CASE_ROUNDS = 40


def _rounded_up(problem: Problem, pick: Indices) -> Trial:
    simplex = Simplex()
    for margin in (0.01, 0.1, 0.5, 2.0):
        if relaxed := relax(problem, simplex, pick, LONG_DESCENT[2::2], margin=margin):
            bore = problem.blended(relaxed.shares).system.losses.bore
            pick = np.minimum((problem.bore < bore[:, None] - 1e-6).sum(axis=1), problem.count - 1)
        if not (trial := problem.trial(pick)).shortfall:
            break
    return trial


def _quick_design(problem: Problem, pick: Indices) -> tuple[Trial, float | None]:
    """A good design in one descent. Where the flows are fixed it is the best, and comes with a bound that proves it."""
    trial = problem.trial(pick)
    if trial.shortfall >= -UNBALANCED:  # it has no margins to show the way
        trial = problem.trial(pick := problem.count - 1)
    if flows_are_fixed(problem, trial):
        for margin in (0.0, 1e-5):  # the second clears the programme's own tolerance
            every, one_size = all_options(problem), np.ones(problem.bore.shape)
            exact = plan(problem, trial.pipework, trial.solutions, every, 0.0, steps=one_size, margin=margin)
            if exact and not (found := problem.trial(exact.shares.argmax(axis=1))).shortfall:
                return found, exact.bound if flows_stay_fixed(problem, trial) else None
    if len(problem.free) > LOCAL_SEARCH_PIPES:
        return _rounded_up(problem, pick), None
    descended = descend(problem, Simplex(), pick, LONG_DESCENT)
    if not descended.shortfall and (pick == problem.count - 1).all():  # a long walk down, which seldom ends lower
        return descended, None
    return min(descended, improve(problem, trial), key=lambda one: one.rank), None


def standing_at_rest(largest: Project, choices: Choices) -> Choices:
    """Leaves out the sizes whose class cannot hold their pipe's static pressure, where some other can."""
    if all(len({size.rating for size in sizes}) == 1 for sizes in choices.values()):
        return choices
    system = compile_system(largest)
    points, rest = Places(system).points, rest_of(system)
    if rest.spill:  # then the static pressure follows the sizes, and the rest is a case like any other
        return choices
    static = points.by_pipe(points.heads(system, rest.state.solution, NO_LINKS) - points.level, np.fmax)
    kept = {}
    for name, sizes in choices.items():
        pressure, pipe = static[system.link_index[name]], largest.pipes[name]
        kept[name] = tuple(size for size in sizes if not pressure > rating_of(pipe, size) + SLACK) or sizes
    return kept


def optimise(problem: Problem, choices: Choices, execution: Execution) -> tuple[Problem, Trial, float | None]:
    """Designs for the cases carried, has the judge try that design in every state, and carries what it fails."""
    project, solves = problem.project, 0
    best, bound = _quick_design(problem, problem.count - 1)
    searched = len(problem.free) > LOCAL_SEARCH_PIPES
    for _ in range(CASE_ROUNDS):
        # With a shortfall that only the search may mend, more cases would not help it.
        waits = best.shortfall > 0 and not searched
        cases = None
        if not waits:
            surveyed = judged(with_pick(problem, choices, best.pick))
            cases = with_broken_cases(failures_of(surveyed), surveyed, problem.cases)
            cases = cases or with_starved_case(surveyed, problem.system, problem.cases)
        if cases:
            solves += problem.solves
            problem = Problem(project, choices, cases)
            best, bound = _quick_design(problem, best.pick)
            if searched and bound is None:
                best = search_nearby(problem, best)
        elif searched or bound is not None:
            break
        else:
            best, searched = search(problem, choices, best, execution), True
    problem.solves += solves
    if best.shortfall:
        return problem, min(best, problem.trial(problem.count - 1), key=lambda one: one.rank), None
    if any(case.state.day_corrections or case.state.drains for case in problem.cases):
        bound = None  # what the days showed of one design is only an estimate for another
    return problem, best if bound is not None else polished(problem, choices, best), bound
