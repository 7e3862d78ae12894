"""The short cuts of the search, each held to the long way that it stands for."""

import numpy as np
import pytest

import hydro
from hydro.design import sizing
from hydro.design.sizing.choices import choices_of, with_sizes
from hydro.design.sizing.least_cost import batch, search
from hydro.design.sizing.least_cost.cases import declared_cases
from hydro.design.sizing.least_cost.margins import FAR
from hydro.design.sizing.least_cost.moves import predict
from hydro.design.sizing.least_cost.problem import Problem
from hydro.design.sizing.least_cost.programme import all_options, plan, programme_of
from hydro.design.sizing.least_cost.relaxation import Simplex
from hydro.design.sizing.least_cost.response import ByFactors, ByLoops
from hydro.model.execution import Execution
from support.every_design import BASE, CATALOG, exhaustive, small_network
from support.random_networks import random_project

FORMULAS = ("hazen-williams", "darcy-weisbach", "manning")


@pytest.fixture
def problem_of(write):
    def made(document):
        project = hydro.load(write(document))
        choices = choices_of(project)
        largest = with_sizes(project, {name: sizes[-1] for name, sizes in choices.items()})
        return Problem(project, choices, declared_cases(largest))

    return made


def to_size(seed):
    """With one to three reservoirs, local losses, two scenarios, and every fourth pipe given."""
    project = random_project(seed, FORMULAS[seed % 3])
    for index, pipe in enumerate(project["network"]["pipes"].values()):
        if index % 4:
            pipe |= {"diameter": "auto", "catalog": "c"}
    criteria = {"min_pressure": 55, "max_pressure": 85, "max_velocity": 2}
    more = {"catalogs": CATALOG, "criteria": criteria, "scenarios": {"summer": {"demand_factor": 1.4}}}
    return project | more | {"sizing": {"method": "least-cost"}}


def random_picks(problem, count):
    return np.random.default_rng(1).integers(0, problem.count, (count, len(problem.count)))


def solved_together(problem, picks):
    first = problem.trial(problem.count - 1)
    together = batch.batch_of(problem, first)
    return together, together.solve(picks, np.array([[one.flow for one in first.solutions]] * len(picks)))


def with_a_pump(project):
    project["pumps"] = {"B1": {"from": "R", "to": "D", "curve": [[8, 15]]}}
    return project


@pytest.mark.parametrize("document", [*map(to_size, range(6)), with_a_pump(small_network(5, 2))])
def test_the_loops_give_the_same_response_as_the_whole_jacobian(problem_of, document):
    problem = problem_of(document)
    solution = problem.trial(random_picks(problem, 1)[0]).solutions[0]
    by_loops = ByLoops(problem.loops.of(solution), solution, problem.free)
    by_factors = ByFactors(problem.system, solution, problem.free)
    unknowns = np.arange(len(solution.flow) + len(solution.head))[::-1]
    assert by_loops.own == pytest.approx(by_factors.own, rel=1e-6, abs=1e-8)
    assert by_loops.of(unknowns) == pytest.approx(by_factors.of(unknowns), rel=1e-6, abs=1e-8)


@pytest.mark.parametrize("seed", range(6))
def test_a_batch_has_the_solver_s_margins(problem_of, seed):
    problem = problem_of(to_size(seed))
    picks = random_picks(problem, 5)
    for pick, margins in zip(picks, solved_together(problem, picks)[1].margins, strict=True):
        expected = problem.trial(pick).margins
        assert margins == pytest.approx(expected[expected < FAR], abs=1e-5)


def test_a_batch_predicts_each_move_as_one_design_does(problem_of):
    problem = problem_of(small_network(5, 2))
    pick = np.array([2, 2, 1, 1, 2, 2])
    together, solved = solved_together(problem, pick[None])
    steps, alone = together.steps(solved), predict(problem, problem.trial(pick), np.ones(6, dtype=bool), (-1, 1))
    moves = alone.pipes + 6 * (alone.options > pick[alone.pipes])
    assert sorted(moves) == np.flatnonzero(np.isfinite(steps.cost[0])).tolist()
    assert steps.cost[0, moves] == pytest.approx(alone.cost)
    assert steps.effect[0, moves] == pytest.approx(alone.effect, rel=1e-3, abs=1e-3)


@pytest.mark.parametrize("change", [{"status": "check"}, {"distributed_demand": 2}])
def test_no_batch_stands_for_a_pipe_that_is_not_plain(problem_of, change):
    project = small_network(5, 2)
    project["network"]["pipes"]["P4"] |= change
    problem = problem_of(project)
    assert batch.batch_of(problem, problem.trial(problem.count - 1)) is None


def test_a_basis_from_another_programme_leads_to_the_same_optimum(problem_of):
    problem, simplex = problem_of(to_size(5)), Simplex()
    every = all_options(problem)
    for pick in random_picks(problem, 4):
        trial, allowed = problem.trial(pick), every & (np.abs(np.arange(4) - pick[:, None]) < 2)
        asked = problem, trial.pipework, trial.solutions, allowed, 0.5
        found = simplex.solve(programme_of(*asked, 0.0, every))
        assert found.cost == pytest.approx(plan(*asked).cost, rel=1e-6)
        assert not found.shares[~allowed].any()


@pytest.mark.parametrize("seed", range(10, 16))
def test_batches_alone_reach_the_optimum(solve, monkeypatch, seed):
    monkeypatch.setattr(search, "_in_chains", None)
    project = small_network(seed, 2)
    assert solve(project)["cost"]["pipes"] == exhaustive(project, [BASE])


def test_chains_alone_reach_the_optimum_on_any_number_of_cores(write, monkeypatch):
    monkeypatch.setattr(search, "batch_of", lambda *_: None)
    project = small_network(6, 2)
    alone, shared = (sizing.size_pipes(hydro.load(write(project)), Execution(workers)) for workers in (1, 2))
    assert (alone.search, alone.project.pipes) == (shared.search, shared.project.pipes)
    assert alone.search.cost == exhaustive(project, [BASE])


def test_what_the_solver_does_not_confirm_is_searched_again(solve, monkeypatch):
    monkeypatch.setattr(batch.Solved, "shortfalls", property(lambda solved: np.zeros(len(solved.picks))))
    project = small_network(6, 2)
    assert solve(project)["cost"]["pipes"] == exhaustive(project, [BASE])


def test_batches_report_their_progress_and_follow_the_effort(write):
    totals = []
    for effort in (0.1, 1, 3):
        project, told = small_network(6, 2), []
        project["sizing"]["effort"] = effort
        sizing.size_pipes(hydro.load(write(project)), Execution(1, lambda *step, told=told: told.append(step)))
        assert [step[:2] for step in told] == [("sizing", done) for done in range(told[-1][2] + 1)]
        totals.append(told[-1][2])
    assert totals == sorted(set(totals))
