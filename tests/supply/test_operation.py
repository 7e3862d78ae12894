"""However the supply may be running, and the sizes that it asks for.

In most of these a town at 126 m depends, at its worst, on 1,000 m of 75 mm from water at 142 m. At 5 L/s that pipe
loses 18.68 m, which leaves -2.68 m.
"""

import pytest

import hydro
from support.oracle import epanet_solve
from support.projects import codes, counted, flows, heads, near, network, pick

DAY = [0.4] * 6 + [2] * 4 + [1] * 14
TANK = {"elevation": 140, "level": 2, "max_level": 4, "diameter": 100}
PUMP = {"from": "S", "to": "H", "curve": [[0, 75], [12, 55], [22, 20]], "efficiency": 0.7}
FIRE = {"flow": 4, "min_pressure": 7, "hydrants": ["A"]}
PERIOD = {"duration": 24}
METHODS = ["dupuit", "bresse", "velocity", "available-head", "least-cost"]


def loss(flow, length=1000, diameter=75):
    """Hazen-Williams with C = 140."""
    return 10.667 * length * (flow / 1000 / 140) ** 1.852 / (diameter / 1000) ** 4.871


def town(node, pipes=None, nodes=None, **rest):
    return network(
        {"F": ("T", "A", 1000, 75), **(pipes or {})},
        {"A": {"elevation": 126, **node}, **(nodes or {})},
        defaults={"roughness": 140, "rating": 150},
        **{"reservoirs": {}, "tanks": {"T": TANK}, "criteria": {"min_pressure": 10}, **rest},
    )


def pumped(node, pump=None, **rest):
    main = {"M": ("H", "A", 500, 100)}
    rest = {"reservoirs": {"S": {"head": 100}}, "pumps": {"B": PUMP | (pump or {})}, **rest}
    return town(node, main, {"H": {"elevation": 100}}, **rest)


OFF_AT_EIGHT = [{"link": "B", "clock_time": 20, "status": "closed"}, {"link": "B", "clock_time": 0, "status": "open"}]
SCHOOL = [0] * 7 + [1, 1, 2, 2, 1, 1] + [0] * 11
EVENING = [1] * 18 + [2, 2] + [1] * 4
WORST_AT_FIVE = {
    "fire at the period's peak": town(
        {"demand": 0.5, "pattern": "day"}, patterns={"day": DAY}, times=PERIOD, fire=FIRE
    ),
    "fire while a clock stops the pump": pumped({"demand": 1}, controls=OFF_AT_EIGHT, times=PERIOD, fire=FIRE),
    "fire while a pattern stops the pump": pumped(
        {"demand": 1}, {"pattern": "runs"}, patterns={"runs": [1] * 20 + [0] * 4}, times=PERIOD, fire=FIRE
    ),
    "outage at the period's peak": town(
        {"demand": 2.5, "pattern": "day"},
        {"G": ("T", "A", 1000, 150)},
        patterns={"day": DAY},
        times=PERIOD,
        outages={"pipes": True},
    ),
    "a control that only stops": pumped(
        {"demand": 5}, controls=[{"link": "B", "node": "T", "above": 3.9, "status": "closed"}]
    ),
    "a peak that is not the town's": town(
        {"demand": 2.5, "pattern": "school"},
        {"G": ("T", "C", 500, 150)},
        {"C": {"elevation": 110, "demand": 10, "pattern": "evening"}},
        patterns={"school": SCHOOL, "evening": EVENING},
    ),
}


@pytest.mark.parametrize("name", WORST_AT_FIVE)
def test_the_worst_way_of_running_is_found(solve, name):
    results = solve(WORST_AT_FIVE[name])
    assert results["envelope"]["nodes"]["A"]["min_pressure"] == near(16 - loss(5), 0.01)
    assert codes(results)


def test_a_scenario_is_tried_at_the_period_s_peak(solve):
    scenarios = {"low": {"tanks": "low"}}
    results = solve(town({"demand": 1.3, "pattern": "day"}, patterns={"day": DAY}, times=PERIOD, scenarios=scenarios))
    assert results["envelope"]["nodes"]["A"]["min_pressure"] == near(14 - loss(2.6), 0.01)
    assert codes(results) == {("min-pressure", "A")}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", [name for name in WORST_AT_FIVE if "peak that" not in name])
def test_every_method_sizes_for_that_way(solve, name, method):
    """The least size of 40 mm lets a rule of thumb pass the design itself, where it would be left to fail."""
    project = WORST_AT_FIVE[name] | {"sizing": {"method": method, **({"velocity": 1} if method == "velocity" else {})}}
    project["criteria"] = {"min_pressure": 10, "min_diameter": 40}
    pipes = project["network"]["pipes"]
    sized = pipes["F"] | {"diameter": "auto", "catalog": "pvc-c15"}
    project["network"] = project["network"] | {"pipes": pipes | {"F": sized}}
    assert not codes(solve(project))


def test_chambers_leave_an_outage_its_pressure(solve):
    """With G out, all 5 L/s cross F. So the chamber cannot stand halfway, at 152 m, but over 126 + 10 + 18.68 m."""
    line = {"chambers": "auto", "profile": [[0, 178], [1000, 130]]}
    pipes = {"L": ("S", "J", 1000, 100, line), "F": ("J", "A", 1000, 75), "G": ("J", "A", 1000, 150)}
    project = network(
        pipes,
        {"J": {"elevation": 130}, "A": {"elevation": 126, "demand": 5}},
        {"S": {"head": 178}},
        {"roughness": 140, "rating": 150},
        criteria={"min_pressure": 10, "max_static_pressure": 40},
        outages={"pipes": True},
    )
    results = solve(project)
    lowest = min(chamber["elevation"] for chamber in results["pipes"]["L"]["chambers"])
    assert lowest >= 136 + loss(5)
    assert not codes(results)


def test_a_chamber_is_placed_above_a_street_not_in_it(solve):
    pipes = {
        "Main": ("S", "A", 400, "auto", {"profile": [[0, 300], [400, 260]]}),
        "Street": ("A", "B", 500, "auto", {"profile": [[0, 260], [500, 210]], "distributed_demand": 1}),
    }
    project = network(
        pipes,
        {"A": {"elevation": 260}, "B": {"elevation": 210, "demand": 1}},
        {"S": {"head": 300}},
        {"catalog": "pvc-rd26", "chambers": "auto"},
        criteria={"min_pressure": 10, "max_static_pressure": 70},
        sizing={"method": "least-cost"},
    )
    results = solve(project)
    (chamber,) = results["pipes"]["Main"]["chambers"]
    assert 270 <= chamber["elevation"] <= 280
    assert not codes(results)


def two_springs(**rest):
    pipes = {"L1": ("S1", "X", 300, 50), "L2": ("S2", "X", 300, 50), "P": ("X", "A", 500, 80)}
    return network(
        pipes,
        {"A": {"elevation": 100, "demand": 1.5}},
        {"S1": {"head": 160, "yield": 2}, "S2": {"head": 140, "yield": 1}},
        {"catalog": "pvc-c15"},
        chambers={"X": {"elevation": 130}},
        **rest,
    )


def test_a_chamber_s_inlets_share_its_draw_as_they_yield(solve):
    assert flows(solve(two_springs())) == near({"L1": 1, "L2": 0.5, "P": 1.5}, 1e-6)


def test_one_inlet_makes_up_for_another(solve):
    """Alone, the spring of 2 L/s covers the 1.5 L/s, and that of 1 L/s does not."""
    assert codes(solve(two_springs(outages={"pipes": True}))) == {("yield-short", "S2")}


def test_a_chamber_s_inlets_need_no_tee(solve):
    items = {item: count for (item, *_), count in counted(solve(two_springs())["quantities"]).items()}
    assert items["break-pressure-chamber"] == 1
    assert "tee" not in items


def test_epanet_solves_shared_inlets_and_a_spill_alike(write, tmp_path):
    project = two_springs(tanks={"T": TANK | {"elevation": 80}})
    project["chambers"]["O"] = {"elevation": 115, "overflow": True}
    project["network"]["nodes"]["A"]["elevation"] = 50
    pipe = {"length": 200, "diameter": 50}
    project["network"]["pipes"] |= {
        "L3": pipe | {"from": "X", "to": "O", "design_flow": 2.4},
        "L4": pipe | {"from": "O", "to": "T", "design_flow": 2},
        "P": pipe | {"from": "T", "to": "A"},
    }
    ours = hydro.build(write(project), tmp_path / "out", only=["red.inp"]).results()
    theirs = epanet_solve(tmp_path / "out" / "red.inp")
    assert flows(ours) == near({"L1": 1.6, "L2": 0.8, "L3": 2.4, "L4": 2, "P": 1.5}, 1e-5)
    assert pick(theirs.flows, flows(ours)) == near(flows(ours), 1e-3)
    assert pick(theirs.heads, heads(ours)) == near(heads(ours), 0.005)


def test_least_cost_sizes_each_inlet(solve):
    project = two_springs(sizing={"method": "least-cost"})
    for pipe in project["network"]["pipes"].values():
        pipe["diameter"] = "auto"
    results = solve(project)
    assert flows(results) == near({"L1": 1, "L2": 0.5, "P": 1.5}, 1e-6)
    assert not codes(results)


def behind_a_valve(first, **rest):
    return network(
        {"P1": ("R", "A", 500, *first), "P2": ("B", "C", 500, "auto")},
        {"A": {"elevation": 50, "demand": 1}, "B": {"elevation": 50}, "C": {"elevation": 20, "demand": 2}},
        defaults={"roughness": 140, "catalog": "pvc-rd26"},
        valves={"V": {"from": "A", "to": "B", "type": "prv", "diameter": 100, "setting": 20}},
        criteria={"min_pressure": 10},
        **rest,
    )


def test_the_given_pipe_is_blamed_across_an_open_valve(solve):
    assert ("no-feasible-size", "P1") in codes(solve(behind_a_valve([40], sizing={"method": "least-cost"})))


def test_a_dry_reducing_valve_reads_closed(solve):
    results = solve(behind_a_valve([80, {"status": "closed"}]))
    assert results["scenarios"]["design"]["links"]["V"]["status"] == "closed"


@pytest.mark.parametrize(("method", "size"), [("least-cost", 100), ("velocity", 150)])
def test_pipes_are_sized_for_the_pump_that_is_chosen(solve, method, size):
    """5 L/s are asked, which 80 mm would carry at 1.1 m/s. The only pump gives 10 L/s: 1.3 m/s in 100 mm."""
    candidates = {"only": {"curve": [[0, 90], [10, 52], [14, 15]], "efficiency": 0.7, "npsh_required": 2}}
    project = network(
        {"M": ("H", "T", 100, "auto")},
        {"H": {"elevation": 100}},
        {"S": {"head": 100}, "T": {"head": 150}},
        {"catalog": "pvc-c15"},
        pumps={"B": {"from": "S", "to": "H", "flow": 5, "candidates": candidates}},
        criteria={"max_velocity": 1.5},
        sizing={"method": method, **({"velocity": 1.2} if method == "velocity" else {})},
    )
    results = solve(project)
    assert (results["pump_choices"]["B"]["chosen"], results["pipes"]["M"]["diameter"]) == ("only", size)
    assert not codes(results)
