"""The short cuts of the search, each held to the long way that it stands for."""

import itertools

import numpy as np
import pytest

import hydro
from hydro.design import sizing
from hydro.design.sizing.choices import choices_of, with_sizes
from hydro.design.sizing.least_cost import chains, search, whole
from hydro.design.sizing.least_cost.batch.designs import Solved, batch_of
from hydro.design.sizing.least_cost.cases import declared_cases
from hydro.design.sizing.least_cost.margins import FAR
from hydro.design.sizing.least_cost.moves import predict
from hydro.design.sizing.least_cost.problem import Problem
from hydro.design.sizing.least_cost.programme import all_options, plan, programme_of
from hydro.design.sizing.least_cost.relaxation import Simplex
from hydro.design.sizing.least_cost.response import ByFactors, ByLoops
from hydro.model.execution import Execution
from support.every_design import BASE, CATALOG, exhaustive, small_network
from support.features import with_feature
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
    together = batch_of(problem, first)
    return together, together.solve(picks, np.array([together.start] * len(picks)))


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


DEVICES = ("check_valves", "pump", "duty", "reducing_valve", "valve_in_a_loop", "sustaining_valve", "flow_valve")
OUTLETS = ("emitters", "pressure_driven")


@pytest.mark.parametrize("seed", [1, 4])
@pytest.mark.parametrize("feature", [*DEVICES, *OUTLETS, "en_route"])
def test_a_batch_has_the_solver_s_flows_whatever_opens_or_shuts(problem_of, feature, seed):
    problem = problem_of(with_feature(seed, 10, feature))
    picks = np.maximum(random_picks(problem, 25), 2)
    _, solved = solved_together(problem, picks)
    solutions = [problem.trial(pick).solutions[0] for pick in picks]
    flows = np.array([solution.flow for solution in solutions])
    assert solved.cases[0].flows[:, : flows.shape[1]] == pytest.approx(flows, abs=1e-6)


@pytest.mark.parametrize(("feature", "states"), [("valve_in_a_loop", 3), ("sustaining_valve", 3), ("flow_valve", 2)])
def test_the_designs_of_that_test_find_a_valve_in_each_state(problem_of, feature, states):
    problem = problem_of(with_feature(4, 10, feature))
    picks = np.maximum(random_picks(problem, 25), 2)
    assert len({problem.trial(pick).solutions[0].state[-1] for pick in picks}) == states


@pytest.mark.parametrize("feature", ["pump", "duty", "reducing_valve", "emitters"])
def test_a_batch_predicts_a_move_beside_a_pump_a_valve_or_an_outlet(problem_of, feature):
    project = with_feature(1, 10, feature)
    project["catalogs"]["c"]["sizes"] = [{"nominal": size, "cost": size} for size in (198, 200, 202)]
    problem, pick = problem_of(project), np.ones(10, dtype=np.intp)
    together, solved = solved_together(problem, pick[None])
    moved = np.vstack([pick - np.eye(10, dtype=np.intp), pick + np.eye(10, dtype=np.intp)])
    changes = np.array([problem.trial(one).margins - problem.trial(pick).margins for one in moved])
    expected = changes[:, problem.trial(pick).margins < FAR]
    assert np.abs(expected).max() > 0.1
    assert together.steps(solved).effect[0] == pytest.approx(expected, rel=0.02, abs=1e-3)


@pytest.mark.parametrize("features", [["telescopic"], ["telescopic", "reducing_valve"], ["telescopic", "duty"]])
def test_a_batch_breaks_the_telescopic_rule_where_the_judge_does(problem_of, features):
    problem = problem_of(with_feature(2, 10, *features))
    picks = np.maximum(random_picks(problem, 12), 2)
    ties = (problem.tied.ties(problem.solve(problem.pipework(pick), None)[0]) for pick in picks)
    broken = [one.broken_by(problem.tied.grades(pick)) for one, pick in zip(ties, picks, strict=True)]
    assert (solved_together(problem, picks)[1].margins[:, -10:] < 0).sum(axis=1).tolist() == broken
    assert len(set(broken)) > 2


@pytest.mark.parametrize("feature", ["check_valves", "pump", "valve_in_a_loop", "en_route", "groups", "telescopic"])
def test_batches_alone_find_the_best_of_all_the_designs_that_the_solver_tries(problem_of, monkeypatch, feature):
    monkeypatch.setattr(search, "in_chains", None)
    project = with_feature(3, 6, feature)
    project["catalogs"]["c"]["sizes"] = project["catalogs"]["c"]["sizes"][1::3]
    problem = problem_of(project)
    largest = problem.trial(problem.count - 1)
    by_cost = sorted(itertools.product(range(3), repeat=6), key=lambda pick: problem.cost[problem.every, pick].sum())
    trials = ((pick, problem.trial(np.array(pick))) for pick in by_cost)
    best = next(trial for pick, trial in trials if not trial.shortfall and tuple(trial.pick) == pick)
    assert search.search(problem, {}, largest, Execution()).cost == best.cost < largest.cost


def test_no_batch_stands_for_a_group_whose_pipes_are_offered_different_sizes(problem_of):
    project = with_feature(0, 10, "groups")
    project["catalogs"]["few"] = {"sizes": project["catalogs"]["c"]["sizes"][::2]}
    project["network"]["pipes"]["P0"]["catalog"] = "few"
    problem = problem_of(project)
    assert batch_of(problem, problem.trial(problem.count - 1)) is None


def test_a_design_mended_for_a_late_case_is_searched_again(solve, monkeypatch):
    project = with_feature(7, 10, "fire")
    searched_again = solve(project)["cost"]["pipes"]
    monkeypatch.setattr(whole, "search_nearby", lambda problem, first: first)
    assert searched_again < solve(project)["cost"]["pipes"]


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
    monkeypatch.setattr(search, "in_chains", None)
    project = small_network(seed, 2)
    assert solve(project)["cost"]["pipes"] == exhaustive(project, [BASE])


def test_chains_alone_reach_the_optimum_on_any_number_of_cores(write, monkeypatch):
    monkeypatch.setattr(search, "batch_of", lambda *_: None)
    project = small_network(6, 2)
    alone, shared = (sizing.size_pipes(hydro.load(write(project)), Execution(workers)) for workers in (1, 2))
    assert (alone.search, alone.project.pipes) == (shared.search, shared.project.pipes)
    assert alone.search.cost == exhaustive(project, [BASE])


def test_what_the_solver_does_not_confirm_is_searched_again(solve, monkeypatch):
    monkeypatch.setattr(Solved, "shortfalls", property(lambda solved: np.zeros(len(solved.picks))))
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


def test_a_district_grows_ring_by_ring_and_stops_at_the_network_s_edge(problem_of):
    project = small_network(0, 0)
    for pipe, ends in zip(project["network"]["pipes"].values(), ("RA", "AB", "BC", "CD"), strict=True):
        pipe["from"], pipe["to"] = ends
    system = problem_of(project).system
    districts = [np.flatnonzero(chains._district(system, 0, size)).tolist() for size in (1, 2, 2.5, 99)]
    assert districts == [[0], [0, 1], [0, 1, 2], [0, 1, 2, 3]]
