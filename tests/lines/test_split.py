"""Several sizes and classes in one pipe, and a pipe beside an existing one."""

import math

import pytest

from support.edits import REMOVED, edited
from support.mountains import OUTSIDE, bore, catalogs, gradient, least_cost, price, scheme
from support.projects import codes, counted, flows, heads, near, network

PIPE = "network.pipes.LC"
LINE = {
    "sizing": {"method": "available-head", "split": True},
    "catalogs": catalogs(),
    "reservoirs": {"A": {"head": 100}, "B": {"head": 70}},
    "network": {
        "pipes": {
            "LC": {"from": "A", "to": "B", "length": 2000, "catalog": "heavy", "roughness": 150}
            | {"diameter": "auto", "design_flow": 4}
        }
    },
}
METHODS = pytest.mark.parametrize("method", ["available-head", "least-cost"])


def reaches(results, *keys, pipe="LC"):
    return [tuple(reach[key] for key in keys) for reach in results["pipes"][pipe]["reaches"]]


@METHODS
@pytest.mark.parametrize("backward", [False, True])
def test_two_sizes_spend_the_head_the_wider_first_in_whole_pipes(solve, method, backward):
    ends = {f"{PIPE}.from": "B", f"{PIPE}.to": "A"} if backward else {}
    results = solve(edited(LINE, {"sizing.method": method, **ends}))
    wide, narrow = gradient(4, bore(90, 100)), gradient(4, bore(75, 100))
    exact = (30 - 2000 * wide) / (narrow - wide)
    length = 2000 - 6 * math.ceil((2000 - exact) / 6)
    expected = [(90, near(2000 - length, 1e-6)), (75, near(length, 1e-6))]
    assert reaches(results, "diameter", "length") == (expected[::-1] if backward else expected)
    assert results["pipes"]["LC"]["residual_head"] == near(30 - length * narrow - (2000 - length) * wide, 1e-5)
    items = counted(results["quantities"])
    assert (items["pipe", 75], items["reducer", 90, 75]) == (length, 1)
    assert results["scenarios"]["design"]["links"]["LC"]["velocity"] == near(0.004 / (math.pi * 0.0675**2 / 4), 1e-6)
    assert list(results["pipes"]) == list(results["envelope"]["pipes"]) == ["LC"]


@METHODS
def test_a_reach_keeps_the_greatest_velocity_and_gradient(solve, method):
    for limit in ({"criteria.max_velocity": 1.0}, {"criteria.max_gradient": 12}):
        assert reaches(solve(edited(LINE, {"sizing.method": method, **limit})), "diameter") == [(90,)]


def test_the_gradient_is_judged_on_friction_alone(solve):
    project = network(
        {"P": ("R", "N", 10, 50, {"k": 50})}, {"N": {"elevation": 0, "demand": 1}}, defaults={"roughness": 150}
    )
    limit = 1000 * gradient(1, 50)
    assert solve(project | {"criteria": {"max_gradient": limit + 0.01}})["ok"]
    assert codes(solve(project | {"criteria": {"max_gradient": limit - 0.01}})) == {("max-gradient", "P")}


HOLLOW = edited(
    LINE,
    {
        f"{PIPE}.length": REMOVED,
        f"{PIPE}.profile": [[0, 100], [900, 10], [1500, 70]],
        f"{PIPE}.catalog": ["light", "medium", "heavy"],
        f"{PIPE}.diameter": 90,
    },
)


@pytest.mark.parametrize("method", ["available-head", "least-cost", "dupuit"])
def test_each_class_lies_where_its_pressure_needs_it(solve, method):
    results = solve(edited(HOLLOW, {"sizing.method": method}))
    slope = math.hypot(1, 0.1)
    # 50 m stand at stations 500 and 1300, and 75 m at 750 and 1050.
    joints = [6 * way(station * slope / 6) / slope for way, station in [(math.floor, 500), (math.floor, 750)]]
    joints += [6 * math.ceil(station * slope / 6) / slope for station in (1050, 1300)]
    classes = ["light", "medium", "heavy", "medium", "light"]
    assert reaches(results, "catalog", "end") == [
        (a, near(b, 1e-6)) for a, b in zip(classes, [*joints, 1500], strict=True)
    ]
    assert counted(results["quantities"])["class-change", 90] == 4
    assert results["ok"]


def test_without_split_one_class_holds_the_whole_pipe(solve):
    assert reaches(solve(edited(HOLLOW, {"sizing.split": False})), "catalog") == [("heavy",)]
    shallow = {"sizing.split": False, f"{PIPE}.profile.[1]": [900, 30]}
    assert reaches(solve(edited(HOLLOW, shallow)), "catalog") == [("medium",)]


def test_a_hollow_past_every_class_fails_under_the_pipe_s_own_name(solve):
    results = solve(edited(HOLLOW, {f"{PIPE}.profile.[1]": [900, -5]}))
    assert codes(results) == {("pipe-class", "LC")}
    check = next(one for one in results["checks"] if one["criterion"] == "pipe-class")
    assert (check["element"], check["station"], check["value"], check["limit"]) == ("LC", 900, 105, 100)


def test_each_class_has_its_own_material_s_coefficient(solve):
    steel = {"material": "steel", "rating": 200, "sizes": [{"nominal": 90, "inner": 81}]}
    changes = {"catalogs.steel": steel, f"{PIPE}.catalog": ["light", "steel"], f"{PIPE}.roughness": REMOVED}
    materials = {"steel": {"hazen-williams": 100}, "pvc": {"hazen-williams": 150}}
    results = solve(edited(HOLLOW, changes | {"tables.materials": materials}))
    laid = reaches(results, "catalog", "length", "inner_diameter")
    lost = sum(length * gradient(4, inner, 100 if name == "steel" else 150) for name, length, inner in laid)
    assert [name for name, _, _ in laid] == ["light", "steel", "light"]
    assert results["pipes"]["LC"]["residual_head"] == near(30 - lost, 1e-4)


def test_a_pumping_main_s_classes_follow_its_working_pressure(solve):
    main = {"from": "D", "to": "B", "catalog": ["light", "medium", "heavy"], "diameter": 75, "roughness": 150}
    project = {
        "sizing": {"split": True},
        "catalogs": catalogs(),
        "reservoirs": {"A": {"head": 0}, "B": {"head": 45}},
        "pumps": {"P": {"from": "A", "to": "D", "flow": 6}},
        "network": {"nodes": {"D": {"elevation": 0}}, "pipes": {"LC": main | {"profile": [[0, 0], [1200, 45]]}}},
    }
    results = solve(project)
    assert reaches(results, "catalog") == [("heavy",), ("medium",), ("light",)]
    assert results["ok"]


def test_a_list_of_classes_is_checked(refused):
    assert [one.code for one in refused(edited(HOLLOW, {f"{PIPE}.diameter": 91}))] == ["size-in-no-class"]
    assert [one.code for one in refused(edited(HOLLOW, {"catalogs.light.rating": REMOVED}))] == ["class-unrated"]
    assert [one.code for one in refused(edited(HOLLOW, {f"{PIPE}.catalog.[1]": "mediun"}))] == ["unknown-id"]


@pytest.mark.parametrize(("seed", "pipes"), [(seed, pipes) for seed in range(4) for pipes in (10, 60)])
def test_a_branched_scheme_costs_within_a_thousandth_of_the_linear_programme(solve, seed, pipes):
    project = scheme(seed, pipes)
    results, optimum = solve(project), least_cost(project)
    assert results["ok"]
    assert optimum - 0.01 * pipes <= results["cost"]["pipes"] <= optimum * 1.001
    assert all(reach["length"] % 6 == 0 for pipe in results["pipes"].values() for reach in pipe["reaches"][:-1])


def test_in_a_loop_splitting_costs_less_than_whole_sizes(solve):
    project = scheme(1, 6)
    project["network"]["pipes"]["Ring"] = {"from": "N5", "to": "N0", "length": 700}
    project["sizing"]["effort"] = 0.1
    split, whole = solve(project), solve(edited(project, {"sizing.split": False}))
    assert split["ok"]
    assert split["cost"]["pipes"] < whole["cost"]["pipes"]


OLD = network(
    {"Old": ("R", "N", 2000, 75, {"existing": True, "roughness": 100, "inner_diameter": 70})},
    {"N": {"elevation": 60, "demand": 5}},
    defaults={"catalog": "heavy"},
    catalogs=catalogs(),
    criteria={"min_pressure": 10},
    construction={"soil": "sand"},
    tables={"materials": {"pvc": {"hazen-williams": 150}}},
)


def test_an_existing_pipe_is_judged_and_neither_bought_nor_dug(solve):
    results = solve(OLD)
    assert heads(results)["N"] == near(100 - 2000 * gradient(5, 70, 100), 1e-4)
    assert ("min-pressure", "N") in codes(results)
    assert results["quantities"] == []


@pytest.mark.parametrize(
    "sizing", [{"method": "least-cost"}, {"method": "least-cost", "split": True}, {"method": "available-head"}]
)
def test_the_least_pipe_that_is_enough_is_laid_beside_it(solve, sizing):
    def carried(inner, roughness):  # with the 30 m that there are
        return (30 / 2000 / gradient(1, inner, roughness)) ** (1 / 1.852)

    enough = next(size for size in OUTSIDE if carried(70, 100) + carried(bore(size, 100), 150) >= 5)
    results = solve(edited(OLD, {"network.pipes.Old.reinforce": True, "sizing": sizing}))
    assert results["pipes"]["Old"]["parallel"]["diameter"] == enough
    assert results["pipes"]["Old"]["diameter"] == 75
    assert results["cost"]["pipes"] == near(2000 * price(enough, 100), 0.01)
    assert flows(results) == near({"Old": 5}, 1e-6)
    together = carried(70, 100) + carried(bore(enough, 100), 150)
    assert heads(results)["N"] == near(100 - 30 * (5 / together) ** 1.852, 1e-4)


def test_nothing_is_laid_beside_a_pipe_that_is_enough(solve):
    changes = {"network.pipes.Old.reinforce": True, "sizing.method": "least-cost", "network.nodes.N.demand": 1}
    results = solve(edited(OLD, changes))
    assert (results["pipes"]["Old"]["parallel"], results["quantities"]) == (None, [])


def test_what_an_existing_pipe_must_say(refused):
    auto = {"network.pipes.Old.diameter": "auto", "network.pipes.Old.inner_diameter": REMOVED}
    assert [one.code for one in refused(edited(OLD, auto))] == ["existing-without-size"]
    new = {"network.pipes.Old.existing": False, "network.pipes.Old.reinforce": True}
    assert [one.code for one in refused(edited(OLD, new))] == ["needs-key"]
