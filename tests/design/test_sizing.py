import itertools

import numpy as np
import pytest
import yaml

import hydro
from hydro.design import sizing
from hydro.design.sizing import least_cost
from hydro.model.execution import Execution
from support.every_design import AUTO, BASE, CATALOG, PRICES, exhaustive, small_network
from support.oracle import epanet_solve
from support.projects import PROJECTS, SHARED, codes, example, flows, near, needs_shared, network, one_pipe, results_of
from support.random_networks import as_inp


def diameters(results):
    return {name: pipe["diameter"] for name, pipe in results["pipes"].items()}


def test_without_assumed_flows_the_sizes_fit_the_flows_they_give(solve):
    project = example("ejemplo-4-2")
    for pipe in project["network"]["pipes"].values():
        del pipe["assumed_flow"]
    results = solve(project)
    for name, flow in flows(results).items():
        wanted = min(size for size in (60, 100, 150, 200, 250, 300) if size >= 1030 * (abs(flow) / 1e3) ** 0.5)
        assert diameters(results)[name] == (200 if name == "EK" else wanted)


@pytest.mark.parametrize(
    ("method", "theoretical"),
    [({}, 145.66), ({"method": "bresse"}, 203.65), ({"method": "velocity", "velocity": 2}, 112.84)],
)
def test_theoretical_diameters(solve, method, theoretical):
    results = solve(one_pipe(pipe={"diameter": "auto", "catalog": "cast-iron"}, sizing=method))
    assert results["pipes"]["P"]["theoretical_diameter"] == near(theoretical, 0.01)


def test_rounding_goes_by_the_bore_and_not_the_name(solve):
    pipe = solve(one_pipe(pipe={"diameter": "auto", "catalog": "hdpe-sdr11"}))["pipes"]["P"]
    assert (pipe["diameter"], pipe["inner_diameter"]) == (180, 147.2)  # 160 has a bore of 130.8


def test_a_flow_too_large_for_the_catalogue(solve):
    results = solve(one_pipe(50, pipe={"diameter": "auto", "catalog": "c"}, catalogs=CATALOG))
    assert (codes(results), diameters(results)) == ({("catalog-too-small", "P")}, {"P": 200})


def test_a_failing_dupuit_design_points_to_least_cost(solve):
    results = solve(
        one_pipe(pipe={"diameter": "auto", "catalog": "c"}, catalogs=CATALOG, criteria={"min_pressure": 90})
    )
    assert "least-cost" in results["findings"][0]["message"]


def test_no_head_to_spend(solve):
    results = solve(
        one_pipe(
            elevation=101,
            pipe={"diameter": "auto", "catalog": "c"},
            catalogs=CATALOG,
            sizing={"method": "available-head"},
        )
    )
    assert ("no-head-available", "P") in codes(results)


def test_a_crest_is_kept_when_rounding_draws_more_water():
    results = results_of(PROJECTS / "conduccion.yaml")
    assert results["scenarios"]["design"]["nodes"]["Cresta"]["pressure"] >= 2
    assert flows(results)["T1"] >= 25


@pytest.mark.parametrize(("seed", "loops"), [(0, 0), (1, 0), (2, 0), (3, 1), (4, 1), (5, 2), (6, 2)])
def test_least_cost_equals_exhaustive_search(solve, seed, loops):
    project = small_network(seed, loops)
    results = solve(project)
    assert results["ok"]
    assert results["cost"]["pipes"] == results["sizing"]["objective"] == exhaustive(project, [BASE])
    assert results["sizing"]["gap"] == (None if loops else near(0, 1e-6))


def test_least_cost_meets_scenarios_and_fires(solve):
    project = small_network(7, 1) | {"scenarios": {"summer": {"demand_factor": 1.3, "criteria": {"min_pressure": 15}}}}
    project["fire"] = {"flow": 15, "min_pressure": 5, "demand_factor": 0.6}
    cases = [BASE, (1.3, {}, None, 15, 1.8), *((0.6, {node: 15}, None, 5, np.inf) for node in "ABCD")]
    results = solve(project)
    assert results["ok"]
    assert results["cost"]["pipes"] == exhaustive(project, cases) > exhaustive(project, [BASE])


def test_least_cost_meets_outages(solve):
    project = small_network(5, 2) | {"outages": {"min_pressure": 10}}
    results = solve(project)
    assert results["ok"]
    assert results["cost"]["pipes"] == exhaustive(project, [BASE, *((1, {}, pipe, 10, np.inf) for pipe in range(6))])


def test_least_cost_with_a_pump_a_valve_and_a_fixed_pipe(solve):
    pipes = {"main": ("A", "B", 2000, "auto"), "old": ("C", "D", 300, 100), "low": ("D", "E", 1500, "auto")}
    nodes = {
        "A": {"elevation": 100},
        "B": {"elevation": 115, "demand": 10},
        "C": {"elevation": 80},
        "D": {"elevation": 80},
        "E": {"elevation": 85, "demand": 8},
    }
    rest = {
        "pumps": {"B1": {"from": "R", "to": "A", "curve": [[20, 50]]}},
        "valves": {"V": {"from": "B", "to": "C", "type": "prv", "diameter": 100, "setting": 50}},
    }
    project = network(
        pipes,
        nodes,
        defaults=AUTO,
        catalogs=CATALOG,
        criteria={"min_pressure": 20},
        sizing={"method": "least-cost"},
        **rest,
    )
    chosen, passing = diameters(solve(project)), []
    for main, low in itertools.product(PRICES, repeat=2):
        project["network"]["pipes"]["main"]["diameter"], project["network"]["pipes"]["low"]["diameter"] = main, low
        passing += [(2000 * PRICES[main] + 1500 * PRICES[low], main, low)] if solve(project)["ok"] else []
    assert chosen == {"main": min(passing)[1], "old": 100, "low": min(passing)[2]}


def test_without_prices_cost_goes_with_length_times_diameter(solve):
    results = solve(
        one_pipe(
            pipe={"diameter": "auto", "catalog": "cast-iron"},
            sizing={"method": "least-cost"},
            criteria={"min_pressure": 70},
        )
    )
    assert (diameters(results), results["sizing"]["objective"], results["cost"]["total"]) == ({"P": 150}, 450, None)


def test_nothing_feasible_names_the_node_and_the_shortfall(solve):
    results = solve(
        one_pipe(
            pipe={"diameter": "auto", "catalog": "c"},
            catalogs=CATALOG,
            sizing={"method": "least-cost"},
            criteria={"min_pressure": 99},
        )
    )
    (found,) = [finding for finding in results["findings"] if finding["code"] == "no-feasible-size"]
    shortfall = 10.66672 * 3000 * 0.02**1.852 / (140**1.852 * 0.2**4.871) - 1
    assert (found["element"], diameters(results)) == ("N", {"P": 200})
    assert f"{shortfall:.2f} m" in found["message"]


def test_the_design_does_not_depend_on_the_cores(write):
    project = hydro.load(write(small_network(8, 2)))
    alone, shared = (sizing.size_pipes(project, Execution(workers)) for workers in (1, 2))
    assert (alone.search, alone.project.pipes) == (shared.search, shared.project.pipes)


def test_a_lock_spares_the_search(monkeypatch):
    monkeypatch.setattr(least_cost, "optimise", None)
    assert results_of(PROJECTS / "pueblo.yaml")["ok"]


def test_a_network_too_large_for_local_search_is_still_feasible(solve, monkeypatch):
    monkeypatch.setattr("hydro.design.sizing.least_cost.whole.LOCAL_SEARCH_PIPES", 3)
    assert solve(small_network(5, 2))["ok"]


@needs_shared
def test_the_two_loop_record_is_reached_and_epanet_confirms_it(write):
    path = SHARED / "benchmarks" / "twoloop.yaml"
    results, project = results_of(path), yaml.safe_load(path.read_text(encoding="utf-8"))
    for name, pipe in project["network"]["pipes"].items():
        pipe["diameter"] = diameters(results)[name]
    pressures = epanet_solve(write(as_inp(project), "p.inp")).pressures
    assert results["cost"]["pipes"] == 419000
    assert min(pressures[name] for name in project["network"]["nodes"]) >= 30
