"""A wide way to each hydrant, telescopic pipes and groups: under every method, and against every design."""

import random

import pytest

from support.edits import edited
from support.every_design import BASE, exhaustive, small_network
from support.projects import codes, command, flows, network, results_of

PVC = {"catalog": "pvc-rd26"}
METHODS = [
    {"method": "dupuit"},
    {"method": "bresse"},
    {"method": "velocity", "velocity": 1},
    {"method": "available-head"},
    {"method": "least-cost", "effort": 0.05},
    {"method": "available-head", "split": True},
    {"method": "least-cost", "split": True, "effort": 0.05},
]


def sizes(results):
    """From each pipe's start."""
    rows = results["pipes"].items()
    return {name: [one["diameter"] for one in pipe.get("reaches") or [pipe]] for name, pipe in rows}


def status(results, criterion):
    return next(check["status"] for check in results["checks"] if check["criterion"] == criterion)


def street(*diameters, **rest):
    """R, A, B and C in a row, 100 m apart."""
    ends = ["R", "A", "B", "C"]
    pipes = {name: (ends[i], ends[i + 1], 100, diameters[i]) for i, name in enumerate("abc")}
    nodes = {name: {"elevation": 50, "demand": 0.4} for name in "ABC"}
    return network(pipes, nodes, defaults=PVC, criteria={"min_pressure": 10}, **rest)


def fire(least=100, **more):
    return {"flow": 1, "min_pressure": 5, "hydrants": ["B"], "min_diameter": least, **more}


def hillside(seed, loops):
    """A tree whose far branches are long and high, so that they ask for more than their feeders."""
    chance = random.Random(seed)
    nodes = {f"N{i}": {"elevation": chance.uniform(20, 80), "demand": chance.uniform(0.3, 4)} for i in range(9)}
    ends = [("R", "N0"), *((f"N{chance.randrange(max(i - 3, 0), i)}", f"N{i}") for i in range(1, 9))]
    ends += [("N2", "N8")][:loops]
    pipes = {f"P{i}": (*chance.sample(pair, 2), chance.choice([60, 300, 1500]), "auto") for i, pair in enumerate(ends)}
    project = network(pipes, nodes, defaults=PVC, criteria={"min_pressure": 10})
    for name in chance.sample(sorted(pipes), 3):
        project["network"]["pipes"][name]["group"] = "Calle Mayor"
    return project | {"fire": fire(80, hydrants=[f"N{chance.randrange(9)}"])}


@pytest.mark.parametrize(("seed", "loops"), [(0, 0), (1, 0), (2, 1)])
@pytest.mark.parametrize("sizing", METHODS, ids=lambda one: "-".join(map(str, one.values())))
def test_every_method_obeys_all_three(solve, sizing, seed, loops):
    project = hillside(seed, loops) | {"sizing": sizing | {"telescopic": True}}
    results, pipes = solve(project), project["network"]["pipes"]
    laid, flow = sizes(results), flows(results)
    along = {name: laid[name] if flow[name] > 0 else laid[name][::-1] for name in pipes}
    ends = {name: (p["from"], p["to"]) if flow[name] > 0 else (p["to"], p["from"]) for name, p in pipes.items()}
    for name, (upstream, _) in ends.items():
        feeders = [along[other][-1] for other in pipes if ends[other][1] == upstream]
        assert along[name] == sorted(along[name], reverse=True)
        assert along[name][0] <= max(feeders, default=1000)
    assert len({size for name, pipe in pipes.items() if "group" in pipe for size in laid[name]}) == 1
    reached, wide = {"R"}, [set(pair) for name, pair in ends.items() if min(laid[name]) >= 80]
    for _ in wide:
        reached |= {node for pair in wide if pair & reached for node in pair}
    assert project["fire"]["hydrants"][0] in reached
    assert [status(results, name) for name in ("fire-diameter", "telescopic", "group-sizes")] == ["pass"] * 3
    assert results["ok"] or sizing["method"] != "least-cost"


@pytest.mark.parametrize(("seed", "loops"), [(0, 0), (1, 0), (7, 0), (3, 1), (5, 2)])
def test_least_cost_with_ties_equals_exhaustive_search(solve, seed, loops):
    project = small_network(seed, loops)
    project["sizing"] |= {"telescopic": True}
    pipes = list(project["network"]["pipes"].values())
    pipes[1]["group"] = pipes[3]["group"] = "street"

    def keeps(laid, flow):
        ends = [(p["from"], p["to"]) if q > 0 else (p["to"], p["from"]) for p, q in zip(pipes, flow, strict=True)]
        largest = {"R": 999}
        for size, (_, downstream) in zip(laid, ends, strict=True):
            largest[downstream] = max(size, largest.get(downstream, 0))
        return laid[1] == laid[3] and all(size <= largest[up] for size, (up, _) in zip(laid, ends, strict=True))

    results = solve(project)
    assert results["ok"] and not codes(results, "warning") & {("telescopic", name) for name in results["pipes"]}
    assert results["cost"]["pipes"] == exhaustive(project, [BASE], keeps)


def test_the_way_to_a_hydrant_is_wide_and_what_lies_beyond_need_not_be(solve):
    results = solve(street("auto", "auto", "auto", fire=fire(), sizing={"method": "least-cost"}))
    assert sizes(results) == {"a": [100], "b": [100], "c": [25]}


def test_one_way_round_a_loop_is_enough_and_the_shorter_is_widened(solve):
    project = street("auto", "auto", "auto", fire=fire())
    project["network"]["pipes"]["d"] = {"from": "R", "to": "B", "length": 900, "diameter": "auto"}
    assert {name for name, laid in sizes(solve(project)).items() if laid[0] >= 100} == {"a", "b"}


def test_a_given_thin_pipe_fails_the_design_unless_there_is_a_way_round_it(solve):
    project = street(100, 50, 100, fire=fire())
    results = solve(project)
    assert codes(results) == {("fire-diameter", "b")} and status(results, "fire-diameter") == "fail"
    around = {"from": "R", "to": "C", "length": 900, "diameter": "auto"}
    assert sizes(solve(edited(project, {"network.pipes.d": around})))["d"] == [100]


@pytest.mark.parametrize(
    "changes",
    [
        {"network.pipes.d.status": "closed"},
        {"network.pipes.d.status": "check", "network.pipes.d.from": "B", "network.pipes.d.to": "S"},
        {"reservoirs.S.head": 45},  # under the hydrant: it only receives
    ],
)
def test_no_way_leads_through_what_is_shut_or_from_a_store_below(solve, changes):
    second = {
        "reservoirs.S": {"head": 99},
        "network.pipes.d": {"from": "S", "to": "B", "length": 5000, "diameter": 100},
    }
    project = edited(street(100, 80, 50, fire=fire()), second)
    assert status(solve(project), "fire-diameter") == "pass"
    assert status(solve(edited(project, changes)), "fire-diameter") == "fail"


def test_the_least_size_is_named_as_each_series_names_it(solve):
    metric = {"network.defaults": {"catalog": "pvc-pn10"}}
    assert sizes(solve(edited(street("auto", "auto", "auto", fire=fire("4 in")), metric)))["a"] == [110]


def test_a_thin_old_pipe_is_reinforced_for_its_hydrant(solve):
    old = {"network.pipes.b.existing": True, "network.pipes.b.reinforce": True}
    results = solve(edited(street(100, 50, 50, fire=fire(), sizing={"method": "least-cost"}), old))
    assert results["ok"] and results["pipes"]["b"]["parallel"]["diameter"] == 100


def test_a_given_pipe_caps_those_it_feeds_and_raises_those_that_feed_it(solve):
    asked = {"sizing": {"method": "velocity", "velocity": 0.05, "telescopic": True}}
    results = solve(street(50, "auto", "auto", **asked))
    assert results["ok"] and sizes(results) == {"a": [50], "b": [50], "c": [50]}
    assert ("held-by-rule", "b") in codes(results, "note")
    assert sizes(solve(street("auto", "auto", 150, sizing={"telescopic": True})))["a"] == [150]


def test_a_dead_end_with_no_flow_is_fed_from_the_main(solve):
    project = edited(street("auto", "auto", 150, sizing={"telescopic": True}), {"network.nodes.C.demand": 0})
    assert sizes(solve(project))["b"] == [150]


def test_a_chamber_starts_the_rule_afresh_and_a_control_valve_does_not(solve):
    project = street(50, 50, 80, sizing={"telescopic": True})
    del project["network"]["nodes"]["B"]
    assert status(solve(project | {"chambers": {"B": {"elevation": 70}}}), "telescopic") == "pass"
    valved = street(50, 50, 80, sizing={"telescopic": True})
    del valved["network"]["pipes"]["b"]
    valved["network"]["valves"] = {"V": {"from": "A", "to": "B", "type": "prv", "setting": 30, "diameter": 80}}
    assert ("telescopic", "c") in codes(solve(valved), "warning")


def test_sizes_of_two_series_compare_by_their_trade_equivalents(solve):
    project = street(100, 110, 160, sizing={"telescopic": True})
    project = edited(project, {f"network.pipes.{name}.catalog": "pvc-pn10" for name in "bc"})
    assert {name for code, name in codes(solve(project), "warning") if code == "telescopic"} == {"c"}
    mexican = edited(street(100, 100, 100, sizing={"telescopic": True}), {"network.pipes.a.catalog": "pvc-clase10"})
    assert status(solve(mexican), "telescopic") == "pass"


def test_a_group_takes_the_size_of_its_given_pipe_and_two_given_sizes_are_told_of(solve):
    grouped = {"network.defaults": PVC | {"group": "Juárez"}}
    assert sizes(solve(edited(street("auto", 80, "auto"), grouped))) == {"a": [80], "b": [80], "c": [80]}
    assert ("group-sizes", "a") in codes(solve(edited(street("auto", 80, 50), grouped)), "warning")


def test_a_locked_design_is_judged_by_a_new_rule_and_not_resized(write):
    path = write(street("auto", "auto", "auto"))
    assert command("lock", path).returncode == 0
    before = sizes(results_of(path))
    results = results_of(write(street("auto", "auto", "auto", fire=fire())))
    assert sizes(results) == before and status(results, "fire-diameter") == "fail"
