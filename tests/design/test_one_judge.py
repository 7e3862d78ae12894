"""Properties of the verdict, on random networks where the features cross."""

import copy
import itertools
import random

import numpy as np
import pytest

from hydro.design.checks import criteria
from hydro.design.checks.measures import STEADY, Criterion, at_most, at_nodes
from hydro.states.state import Kind
from support.crossed_networks import crossed_project, reversed_pipes, split_pipes
from support.projects import analysis_of, near, network

SEEDS = range(40)


def failing(analysis, kind, name=None):
    """The criteria that fail in the states of that kind."""
    checks = [check for check in analysis.verdict.by_group if check.status == "fail" and check.label]
    return {c.criterion for c in checks if c.label.kind is kind and name in (None, c.label.name)}


def statuses(results):
    return {check["criterion"]: check["status"] for check in results["checks"] if check["criterion"] != "flange-class"}


def test_the_networks_pass_and_fail_in_many_ways(solve):
    verdicts = [solve(crossed_project(seed)) for seed in SEEDS]
    assert 8 <= sum(results["ok"] for results in verdicts) <= 32
    failed = {name for results in verdicts for name, status in statuses(results).items() if status == "fail"}
    assert failed >= {"min-pressure", "max-pressure", "max-static-pressure", "profile-pressure", "pipe-class"}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_fire_is_judged_as_the_same_scenario(write, seed):
    project, flow = crossed_project(seed), random.Random(seed).choice([8, 16, 30])
    project["fire"] = {"flow": flow, "min_pressure": 7, "demand_factor": 0.7, "hydrants": ["N1", "N2"]}
    as_scenario = {"demand_factor": 0.7, "criteria": {"min_pressure": 7}}
    project["scenarios"] = {node: as_scenario | {"extra_demand": {node: flow}} for node in ("N1", "N2")}
    analysis = analysis_of(write(project))
    for result in analysis.hydraulics.sweeps.fire:
        assert set(result.failures) == failing(analysis, Kind.SCENARIO, result.case.id)
        assert result.ok == (not result.failures)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_flow_available_is_the_edge_between_passing_and_failing(solve, seed):
    project = crossed_project(seed)
    del project["criteria"]["max_pressure"]
    for pipe in project["network"]["pipes"].values():
        pipe["rating"] = 500

    def fire(flow):
        return solve(project | {"fire": {"flow": flow, "min_pressure": 5, "hydrants": ["N1"]}})["fire"][0]

    available = fire(20)["available_flow"]
    assert not fire(available + 0.02)["ok"]
    assert available == 0 or fire(available - 0.02)["ok"]


@pytest.mark.parametrize("seed", SEEDS)
def test_an_outage_is_judged_as_the_same_scenario(write, seed):
    project = crossed_project(seed) | {"outages": {"max_lost_demand": 0}}
    project["scenarios"] = {name: {"closed": [name]} for name in project["network"]["pipes"]}
    analysis = analysis_of(write(project))
    for result in analysis.hydraulics.sweeps.outages:
        errors = {f.code for f in analysis.findings if f.scenario == result.case.id and f.severity == "error"}
        assert set(result.failures) - {"lost-demand"} == failing(analysis, Kind.SCENARIO, result.case.id)
        assert ("lost-demand" in result.failures) == ("cut-off" in errors)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_step_is_judged_as_the_same_scenario(write, seed):
    project = crossed_project(seed)
    for tank in project["tanks"].values():
        tank["diameter"] = 1e4  # so that its level stands
    project |= {"patterns": {"day": [1, 2.5]}, "operation": {"default_pattern": "day"}, "times": {"duration": 1}}
    project["criteria"]["max_velocity"] = 1.5
    analysis = analysis_of(write(project | {"scenarios": {"peak": {"demand_factor": 2.5}}}))
    assert failing(analysis, Kind.STEP) == failing(analysis, Kind.SCENARIO)


@pytest.mark.parametrize("redrawn", [reversed_pipes, split_pipes])
@pytest.mark.parametrize("seed", SEEDS)
def test_how_a_pipe_is_drawn_changes_no_verdict(solve, seed, redrawn):
    project = crossed_project(seed) | {"times": {"duration": 3}}
    if redrawn is reversed_pipes:  # a fire's minimum would hold at a new junction, and not at the station that it was
        project |= {"fire": {"flow": 10, "min_pressure": 4}, "outages": {"min_pressure": 2}}
    first, second = solve(project), solve(redrawn(project))
    assert first["ok"] == second["ok"]
    for name, node in first["envelope"]["nodes"].items():
        assert second["envelope"]["nodes"][name] == near(node, 1e-3)
    one, other = statuses(first), statuses(second)
    if redrawn is split_pipes:  # a vacuum at the station is now the junction's too
        for each in (one, other):
            low = {each.pop(name, "pass") for name in ("min-pressure", "profile-pressure", "vapour-limit")}
            each["low"] = "fail" in low
    assert one == other


@pytest.mark.parametrize("seed", SEEDS)
def test_tightening_a_limit_never_turns_a_fail_into_a_pass(solve, seed):
    chance, project = random.Random(seed), crossed_project(seed)
    project |= {"fire": {"flow": 10, "min_pressure": 4}, "outages": {"min_pressure": 2, "max_lost_demand": 9}}
    project["criteria"] |= {"max_velocity": 2, "npsh_margin": 1}
    tighter = copy.deepcopy(project)
    limits = [(tighter["criteria"], key) for key in tighter["criteria"]]
    limits += [(tighter["fire"], "min_pressure"), (tighter["outages"], "min_pressure")]
    limits += [(tighter["outages"], "max_lost_demand"), *((p, "rating") for p in tighter["network"]["pipes"].values())]
    for section, key in chance.sample(limits, 4):
        section[key] *= 1.3 if key.startswith(("min", "npsh")) else 0.7
    before, after = statuses(solve(project)), statuses(solve(tighter))
    assert {name for name in before if before[name] == "fail"} <= {name for name in after if after[name] == "fail"}


def to_size(seed):
    """Three pipes to size among three sizes, whose class falls as they grow, with a census and a fire or a day."""
    chance, project = random.Random(seed), crossed_project(seed)
    sizes = [{"nominal": 65, "rating": 110}, {"nominal": 100, "rating": 95}, {"nominal": 200, "rating": 85}]
    project |= {"catalogs": {"c": {"sizes": sizes}}, "sizing": {"method": "least-cost", "effort": 0.3}}
    project["criteria"] = {"min_pressure": 6, "max_pressure": 100}
    pipes = project["network"]["pipes"]
    free = chance.sample([name for name, pipe in pipes.items() if pipe["to"] != "S"], 3)
    for name in free:
        pipes[name] |= {"catalog": "c", "diameter": "auto"}
        del pipes[name]["rating"]
    if project["tanks"]:
        project["demand"] = {"population": 900, "per_capita": 150, "peak_day": 1.3, "peak_hour": 1.6}
        project["demand"]["allocation"] = "houses"
        project["network"]["nodes"]["N1"]["houses"] = 1
    project |= chance.choice([{"fire": {"flow": 6, "min_pressure": 3}}, {"times": {"duration": 4}}, {}])
    return project, free


@pytest.mark.parametrize("seed", range(24))
def test_least_cost_passes_wherever_some_design_does(solve, seed):
    project, free = to_size(seed)
    results = solve(project)
    if results["ok"]:
        return
    assert any(found["code"].startswith("no-feasible") for found in results["findings"])
    for sizes in itertools.product((65, 100, 200), repeat=3):
        for name, size in zip(free, sizes, strict=True):
            project["network"]["pipes"][name]["diameter"] = size
        assert not solve(project)["ok"], sizes


def test_a_new_criterion_is_one_entry_and_every_kind_of_state_measures_it(write):
    def measure(reading):
        yield at_most(at_nodes(reading), reading.node_pressure, 45.0)

    criteria.CRITERIA.append(Criterion("gentle", "m", measure))
    try:
        project = network(
            {"up": ("D", "T", 300, 150), "a": ("T", "N", 300, 150), "b": ("T", "N", 300, 150)},
            {"D": {"elevation": 100}, "N": {"elevation": 90}},
            tanks={"T": {"elevation": 140, "level": 4, "max_level": 4, "diameter": 10}},
            pumps={"B": {"from": "R", "to": "D", "curve": [[20, 50]]}},
            demand={"population": 900, "per_capita": 150, "peak_day": 1.3, "peak_hour": 1.6},
            fire={"flow": 5, "min_pressure": 5},
            outages={},
            scenarios={"dry": {"demand_factor": 1.1}},
            times={"duration": 2},
        )
        analysis = analysis_of(write(project))
        assert {kind for kind in Kind if "gentle" in failing(analysis, kind)} == STEADY - {Kind.TRANSIENT}
    finally:
        criteria.CRITERIA.pop()


@pytest.mark.parametrize("seed", range(12))
def test_the_lowest_pressure_en_route_is_that_of_a_walk_along_the_pipe(solve, seed):
    chance = random.Random(seed)
    profile = [[0, 70], [400, chance.uniform(55, 75)], [1000, chance.uniform(40, 70)]]
    drawn, beyond = chance.uniform(4, 12), chance.choice([0, 3, -4])
    nodes = {"A": {"elevation": 70}, "B": {"elevation": profile[-1][1], "demand": beyond}}
    project = network({"in": ("R", "A", 1e-3, 500)}, nodes)
    served = {"from": "A", "to": "B", "diameter": 80, "distributed_demand": drawn, "profile": profile}
    project["network"]["pipes"]["P"] = served
    x = np.linspace(0, 1000, 100_001)
    ground = np.interp(x, *zip(*profile, strict=True))
    steps = np.hypot(np.diff(x), np.diff(ground))
    flow = (beyond + drawn * (1 - (np.cumsum(steps) - steps / 2) / steps.sum())) / 1e3
    lost = np.cumsum(10.66672 * steps * np.sign(flow) * np.abs(flow) ** 1.852 / (140**1.852 * 0.08**4.871))
    walked = min((100 - lost - ground[1:]).min(), 30)
    assert solve(project)["envelope"]["pipes"]["P"]["min_pressure"] == near(walked, 1e-3)
