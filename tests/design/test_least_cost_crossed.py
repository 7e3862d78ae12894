"""Least-cost where valves, tanks and energy make its models wrong, beside `check` on every cheaper design."""

import itertools

import pytest

from support.projects import codes, network

PRICES = {50: 5, 100: 15, 150: 30}
NODES = {
    "A": {"elevation": 60, "demand": 5},
    "B": {"elevation": 60, "demand": 5},
    "C": {"elevation": 60, "demand": 4},
}


def to_size(pipes, nodes=NODES, head=105, **rest):
    catalogs = {"c": {"rating": 200, "sizes": [{"nominal": size, "cost": cost} for size, cost in PRICES.items()]}}
    rows = {name: (*row, "auto") for name, row in pipes.items()}
    rest = {"catalogs": catalogs, "criteria": {"min_pressure": 15}, "sizing": {"method": "least-cost"}} | rest
    return network(rows, nodes, {"R": {"head": head}}, {"catalog": "c", "roughness": 140}, **rest)


def every_design(project):
    """With its cost, the cheapest first."""
    pipes = project["network"]["pipes"]
    designs = []
    for sizes in itertools.product(PRICES, repeat=len(pipes)):
        given = {name: pipe | {"diameter": size} for (name, pipe), size in zip(pipes.items(), sizes, strict=True)}
        cost = sum(pipe["length"] * PRICES[pipe["diameter"]] for pipe in given.values())
        designs.append((cost, project | {"network": project["network"] | {"pipes": given}}))
    return sorted(designs, key=lambda design: design[0])


def assert_is_cheapest(solve, project):
    results = solve(project)
    assert not codes(results)
    assert results["cost"]["pipes"] == next(cost for cost, given in every_design(project) if solve(given)["ok"])
    return results


def valve(kind, setting):
    return {"V": {"from": "B", "to": "U", "type": kind, "diameter": 100, "setting": setting}}


@pytest.mark.parametrize("more", [{}, {"fire": {"flow": 8, "min_pressure": 5, "hydrants": ["B"]}}])
@pytest.mark.parametrize("loop", [{}, {"L": ("R", "B", 900)}])
def test_no_pipe_is_so_small_that_a_sustaining_valve_shuts_the_only_way(solve, more, loop):
    pipes = {"P": ("R", "A", 600), "Q": ("A", "B", 500), "S": ("U", "C", 300)} | loop
    assert_is_cheapest(solve, to_size(pipes, NODES | {"U": {"elevation": 60}}, valves=valve("psv", 33), **more))


def test_a_loop_that_a_valve_shuts_at_the_widest_sizes_is_searched_and_not_called_proved(solve):
    pipes = {"P": ("R", "B", 300), "Q": ("B", "A", 500), "S": ("A", "C", 600), "T": ("U", "C", 200)}
    results = assert_is_cheapest(solve, to_size(pipes, NODES | {"U": {"elevation": 60}}, valves=valve("prv", 35)))
    assert results["sizing"]["gap"] is None


def test_a_reducing_valve_on_a_branch_leaves_the_optimum_proved(solve):
    pipes = {"P": ("R", "A", 300), "Q": ("A", "B", 500), "S": ("U", "C", 600)}
    results = assert_is_cheapest(solve, to_size(pipes, NODES | {"U": {"elevation": 60}}, valves=valve("prv", 35)))
    assert results["sizing"]["gap"] == 0


def test_a_tank_that_a_poor_design_empties_is_not_taken_as_empty_for_a_better_one(solve):
    pipes = {"P": ("R", "A", 650), "Q": ("A", "B", 800), "S": ("B", "T", 200)}
    tanks = {"T": {"elevation": 97, "level": 2, "min_level": 0.5, "max_level": 4, "diameter": 10}}
    nodes = {name: NODES[name] for name in "AB"}
    assert_is_cheapest(solve, to_size(pipes, nodes, tanks=tanks, times={"duration": 8, "step": 2}))


def test_the_annual_cost_of_a_loop_has_the_energy_of_its_own_flows(solve):
    pipes = {"P": ("A", "B", 500), "Q": ("A", "C", 700), "S": ("C", "B", 300), "T": ("B", "R", 400)}
    project = to_size(pipes, head=90, sizing={"method": "least-cost", "interest": 0.1, "years": 20})
    project["reservoirs"]["W"] = {"head": 50}
    project |= {"pumps": {"B1": {"from": "W", "to": "A", "flow": 25, "efficiency": 0.7}}, "energy": {"price": 0.1}}
    passing = (results for _, given in every_design(project) if (results := solve(given))["ok"])
    assert solve(project)["cost"]["annual"]["total"] == min(results["cost"]["annual"]["total"] for results in passing)
