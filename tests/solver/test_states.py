"""Closed links, zero flow, devices, and each case where EPANET is wrong or unhelpful."""

import math

import pytest

from hydro.solver import newton
from support.projects import codes, flows, heads, near, network, one_pipe

GROUND = {"elevation": 0}


def loss(litres, length=3000, bore=0.15, c=140):
    return 10.66672 * length * (litres / 1e3) ** 1.852 / (c**1.852 * bore**4.871)


def valve(start, end, kind, setting):
    return {"from": start, "to": end, "type": kind, "diameter": 150, "setting": setting}


def statuses(results):
    return {name: link["status"] for name, link in results["scenarios"]["design"]["links"].items()}


def test_a_loop_at_rest_has_no_flow(solve):
    pipes = {"1": ("R", "A", 10, 900), "2": ("A", "B", 10, 900), "3": ("B", "R", 30, 600), "4": ("A", "B", 5, 100)}
    results = solve(network(pipes, {"A": GROUND, "B": GROUND}))
    assert flows(results) == near(dict.fromkeys("1234", 0), 1e-9)


def test_a_check_valve_closes_against_a_higher_head(solve):
    pipes = {"up": ("R", "N", 3000, 150), "check": ("L", "N", 10, 150, {"status": "check"})}
    results = solve(network(pipes, {"N": {"elevation": 0, "demand": 20}}, {"R": {"head": 100}, "L": {"head": 60}}))
    assert (statuses(results)["check"], flows(results)["check"]) == ("closed", 0)
    assert heads(results)["N"] == near(100 - loss(20), 1e-6)


def test_demand_behind_a_closed_pipe_or_on_an_island_is_named_and_the_rest_is_solved(solve):
    nodes = {
        "N": {"elevation": 0, "demand": 20},
        "X": {"elevation": 0, "demand": 2},
        "I": GROUND,
        "J": {"elevation": 0, "demand": 1},
    }
    results = solve(
        network(
            {"P": ("R", "N", 3000, 150), "C": ("N", "X", 9, 150, {"status": "closed"}), "IJ": ("I", "J", 9, 99)}, nodes
        )
    )
    assert codes(results) == {("cut-off", "X"), ("cut-off", "J")}
    assert heads(results) == {"R": 100, "N": near(100 - loss(20), 1e-6), "X": None, "I": None, "J": None}


def test_negative_pressure_fails_unless_it_is_allowed(solve):
    assert codes(solve(one_pipe(elevation=77))) == {("negative-pressure", "N")}
    assert solve(one_pipe(elevation=77, criteria={"min_pressure": -3}))["ok"]
    assert ("vapour-limit", "N") in codes(solve(one_pipe(elevation=90, criteria={"min_pressure": -30})))


def test_an_answer_that_has_not_converged_is_never_given(solve, monkeypatch):
    monkeypatch.setattr(newton, "_STEPS", 1)  # the flows of a branch are right at once, and its heads are not
    results = solve(one_pipe())
    balance = results["scenarios"]["design"]["balance"]
    assert balance["flow_residual"] < 1e-6 < balance["head_residual"]
    assert codes(results) == {("unbalanced", "P")}
    assert heads(results)["N"] is None


def test_constant_power_in_an_si_file(solve):
    text = "[JUNCTIONS]\nN 0 20\n[RESERVOIRS]\nR 0\n[PUMPS]\nB R N POWER 10\n[OPTIONS]\nUNITS LPS\n"
    assert heads(solve(text, "p.inp"))["N"] == near(51.0, 0.05)


def test_constant_power_against_a_dead_end_is_named(solve):
    results = solve(
        network(
            {"P": ("A", "B", 10, 100)}, {"A": GROUND, "B": GROUND}, pumps={"B1": {"from": "R", "to": "A", "power": 10}}
        )
    )
    assert codes(results) == {("pump-dead-end", "B1")}
    assert heads(results)["B"] is None


@pytest.mark.parametrize(
    ("sustained", "reduced", "expected"),
    [(80, 20, {"S": "active", "V": "open"}), (50, 12, {"S": "open", "V": "active"}), (101, 20, {"S": "closed"})],
)
def test_a_psv_feeding_a_prv(solve, sustained, reduced, expected):
    pipes = {"in": ("R", "A", 3000, 150), "out": ("C", "L", 300, 150)}
    valves = {"S": valve("A", "B", "psv", sustained), "V": valve("B", "C", "prv", reduced)}
    results = solve(
        network(pipes, dict.fromkeys("ABC", GROUND), {"R": {"head": 100}, "L": {"head": 10}}, valves=valves)
    )
    assert statuses(results).items() >= expected.items()
    assert heads(results)["A"] == near(
        {80: 80, 50: 80, 101: 100}[sustained], 1e-5
    )  # the inlet loses ten times the outlet


def test_two_flow_controls_in_series_obey_the_lower(solve):
    valves = {"high": valve("A", "B", "fcv", 12), "low": valve("B", "C", "fcv", 7)}
    results = solve(
        network(
            {"in": ("R", "A", 99, 150), "out": ("C", "L", 99, 150)},
            dict.fromkeys("ABC", GROUND),
            {"R": {"head": 100}, "L": {"head": 10}},
            valves=valves,
        )
    )
    assert (flows(results)["in"], statuses(results)["high"], statuses(results)["low"]) == (
        near(7, 1e-6),
        "open",
        "active",
    )


def test_reducing_valves_side_by_side_and_straight_from_a_reservoir(solve):
    valves = {"low": valve("R", "N", "prv", 20), "high": valve("R", "N", "prv", 30)}
    results = solve(network({}, {"N": {"elevation": 5, "demand": 9}}, valves=valves))
    assert heads(results)["N"] == near(35, 1e-6)
    assert flows(results) == near({"low": 0, "high": 9}, 1e-6)


@pytest.mark.parametrize(("kind", "setting"), [("fcv", 5), ("psv", 90)])
def test_a_valve_that_cannot_hold_its_setting_is_named(solve, kind, setting):
    nodes = {"A": GROUND, "B": {"elevation": 0, "demand": 20}}
    results = solve(network({"P": ("R", "A", 3000, 150)}, nodes, valves={"V": valve("A", "B", kind, setting)}))
    assert codes(results) == {("unbalanced", "V")}


def test_an_empty_tank_stops_and_volumes_balance(solve):
    tank = {"elevation": 50, "level": 2, "min_level": 1, "max_level": 3, "diameter": 10}
    project = network(
        {"P": ("T", "N", 99, 150)}, {"N": {"elevation": 0, "demand": 10}}, {}, tanks={"T": tank}, times={"duration": 4}
    )
    results = solve(project)
    period, fall = results["extended_period"], 36 / (25 * math.pi)
    assert period["nodes"]["T"]["head"] == near([52, 52 - fall, 52 - 2 * fall, 51, 51], 1e-6)
    assert period["links"]["P"]["flow"] == [10, 10, 10, 0, 0]
    assert codes(results) == {("cut-off", "N"), ("tank-drains", "T")}


def test_an_emitter_under_vacuum(solve):
    design = solve(network({"P": ("R", "N", 99, 150)}, {"N": {"elevation": 104, "emitter": 2}}))
    assert flows(design)["P"] == 0
    imported = solve(
        "[JUNCTIONS]\nN 104\n[RESERVOIRS]\nR 100\n[PIPES]\nP R N 1 300 140\n[EMITTERS]\nN 2\n[OPTIONS]\nUNITS LPS\n",
        "p.inp",
    )
    assert flows(imported)["P"] == near(-4, 1e-3)
    assert ("emitter-backflow", "N") in codes(imported, "warning")


@pytest.mark.parametrize(("orifice", "head"), [({}, 100), ({"downstream_head": 91}, 9)])
def test_an_orifice_as_an_outlet(solve, orifice, head):
    results = solve(
        network({"P": ("R", "N", 0.001, 900)}, {"N": {"elevation": 0, "orifice": {"diameter": 50, **orifice}}})
    )
    assert flows(results)["P"] == near(600 * math.pi * 0.025**2 * math.sqrt(2 * 9.80665 * head), 1e-5)


def test_pressure_driven_demand(solve):
    project = network(
        {"P": ("R", "N", 0.001, 900)},
        {"N": {"elevation": 95, "demand": 8}},
        operation={"pressure_driven": {"required_pressure": 20}},
    )
    assert flows(solve(project))["P"] == near(4, 1e-5)


def test_service_en_route_is_the_limit_of_many_small_demands(solve):
    """Under Darcy-Weisbach, which has no closed form, and fed from both ends."""
    reservoirs, law = (
        {"R": {"head": 100}, "N200": {"head": 99}},
        {"headloss": "darcy-weisbach", "defaults": {"roughness": 0.1}},
    )
    exact = solve(network({"P": ("R", "N200", 2000, 150, {"distributed_demand": 40})}, reservoirs=reservoirs, **law))
    names = ["R", *(f"N{i}" for i in range(201))]
    pipes = {f"P{i}": (names[i], names[i + 1], 5 if i in (0, 200) else 10, 150) for i in range(201)}
    stepped = solve(network(pipes, {name: {"elevation": 0, "demand": 0.2} for name in names[1:-1]}, reservoirs, **law))
    assert flows(exact)["P"] == near(flows(stepped)["P0"], 1e-3)


@pytest.mark.parametrize("kind", ["prv", "psv", "fcv"])
@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_valves_in_a_closed_line_leave_the_rest_solved(solve, kind, count):
    stops = ["H", *(f"{side}{index}" for index in range(count) for side in "UD"), "R"]
    pipes = {
        f"L{index}": (*stops[2 * index : 2 * index + 2], 100, 150, {"status": "closed"}) for index in range(count + 1)
    }
    valves = {f"V{index}": valve(f"U{index}", f"D{index}", kind, 5) for index in range(count)}
    nodes = {name: {"elevation": 250 - 20 * index} for index, name in enumerate(stops[1:-1])}
    nodes["N"], pipes["P"] = {"elevation": 0, "demand": 20}, ("R", "N", 3000, 150)
    results = solve(network(pipes, nodes, {"R": {"head": 100}, "H": {"head": 300}}, valves=valves))
    assert heads(results)["N"] == near(100 - loss(20), 1e-6)
    assert not any(flows(results)[name] for name in valves)
