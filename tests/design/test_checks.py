"""Criteria, scenarios, sweeps, profiles, local losses and pumping stations."""

import math

import pytest

import hydro
from hydro.design.checks import sweep_results
from hydro.supply.isolation import place_valves, segments_of
from hydro.worksheets.by_hand import work_by_hand
from support.oracle import epanet_solve
from support.projects import PROJECTS, analysis_of, codes, example, flows, heads, near, network, one_pipe, results_of
from support.random_networks import as_inp, random_project

LOSS = 100 - 75.03738  # of `one_pipe`, which runs at 1.13 m/s
VELOCITY_HEAD = (0.02 / (math.pi * 0.075**2)) ** 2 / (2 * 9.80665)


@pytest.mark.parametrize(
    ("criteria", "errors", "warnings"),
    [
        (
            {
                "min_pressure": 75,
                "max_pressure": 76,
                "max_static_pressure": 100,
                "min_velocity": 1.1,
                "max_velocity": 1.2,
            },
            set(),
            set(),
        ),
        ({"min_pressure": 75.1}, {("min-pressure", "N")}, set()),
        ({"max_pressure": 75}, {("max-pressure", "N")}, set()),
        ({"max_static_pressure": 99}, {("max-static-pressure", "N")}, set()),
        ({"max_velocity": 1.1}, {("max-velocity", "P")}, set()),
        ({"velocity_limit": "unwin"}, {("max-velocity", "P")}, set()),
        ({"velocity_limit": "bonnet"}, {("max-velocity", "P")}, set()),
        ({"min_velocity": 1.2}, set(), {("min-velocity", "P")}),
        ({"min_diameter": 200}, set(), {("min-diameter", "P")}),
    ],
)
def test_criteria(solve, criteria, errors, warnings):
    results = solve(one_pipe(pipe={"rating": 100}, criteria=criteria))
    assert (codes(results), codes(results, "warning"), results["ok"]) == (errors, warnings, not errors)


def test_static_pressure_takes_the_tanks_full(solve):
    tank = {"elevation": 45, "level": 1, "max_level": 6, "diameter": 9}
    assert codes(solve(one_pipe(5, reservoirs={}, tanks={"R": tank}, criteria={"max_static_pressure": 50}))) == {
        ("max-static-pressure", "N")
    }


def test_a_scenario_scales_demand_but_not_its_extra_and_lays_its_criteria_over(solve):
    fire = {"demand_factor": 0.5, "extra_demand": {"N": 15}, "criteria": {"min_pressure": 5}}
    results = solve(
        one_pipe(
            criteria={"min_pressure": 70, "max_velocity": 1.3}, scenarios={"fire": fire, "shut": {"closed": ["P"]}}
        )
    )
    assert flows(results, "fire")["P"] == near(25, 1e-6)
    assert {(f["scenario"], f["code"]) for f in results["findings"] if f["severity"] == "error"} == {
        ("fire", "max-velocity"),
        ("shut", "cut-off"),
    }


def test_the_fire_flow_available(solve):
    results = solve(one_pipe(fire={"flow": 30, "min_pressure": 10, "demand_factor": 0.5}))
    assert results["fire"][0]["available_flow"] == near(20 * (90 / LOSS) ** (1 / 1.852) - 10, 1e-3)
    assert codes(results) == {("fire-flow", "N")}


def test_each_outage_agrees_with_epanet(solve, write):
    project = random_project(11) | {"outages": {}}
    cases = solve(project)["outages"]
    assert len(cases) == len(project["network"]["pipes"])
    assert any(case["lost_demand"] for case in cases)
    for case in cases:
        pipes, reached = (
            [p for name, p in project["network"]["pipes"].items() if name != case["id"]],
            set(project["reservoirs"]),
        )
        for pipe in pipes * len(pipes):
            reached |= {pipe["from"], pipe["to"]} if reached & {pipe["from"], pipe["to"]} else set()
        nodes = {name: node for name, node in project["network"]["nodes"].items() if name in reached}
        if not nodes:
            assert case["lost_demand"] == near(sum(n["demand"] for n in project["network"]["nodes"].values()), 1e-6)
            continue
        left = {"nodes": nodes, "pipes": {f"P{i}": pipe for i, pipe in enumerate(pipes) if pipe["from"] in reached}}
        pressures = epanet_solve(write(as_inp(project | {"network": left}), "p.inp")).pressures
        assert case["lost_demand"] == near(
            sum(n["demand"] for name, n in project["network"]["nodes"].items() if name not in nodes), 1e-6
        )
        assert case["min_pressure"] == near(min(pressures[name] for name in nodes), 1e-3)


def test_sweeps_are_the_same_on_two_cores(write, monkeypatch):
    monkeypatch.setattr(sweep_results, "_HEAVY", 0)
    project = hydro.load(write(random_project(11) | {"outages": {}, "fire": {"flow": 20, "min_pressure": 10}}))
    assert hydro.analyze(project, workers=2).results() == hydro.analyze(project).results()


def test_segments_and_the_demand_that_each_loses(solve):
    pipes = {"1": ("R", "A", 99, 200), "2": ("A", "B", 99, 200), "3": ("B", "C", 99, 200), "4": ("C", "R", 99, 200)}
    nodes = {name: {"elevation": 0, "demand": litres} for name, litres in zip("ABC", (1, 2, 4), strict=True)}
    outages = {"pipes": False, "segments": True, "max_lost_demand": 3}
    results = solve(network(pipes, nodes, fittings={"valves": {"A": ["2"], "C": ["4"]}}, outages=outages))
    assert [(case["pipes"], case["lost_demand"], case["ok"]) for case in results["outages"]] == [
        (["2", "3"], 6, False),
        (["1"], 1, True),
        (["4"], 0, True),
    ]
    assert codes(results) == {("outage-demand", "2")}


@pytest.mark.parametrize("seed", range(12))
def test_automatic_valves_follow_their_rule(write, seed):
    project = hydro.load(write(random_project(seed) | {"fittings": {"valves": "auto"}}))
    valves = place_valves(project)
    for node in project.nodes:
        arms = len(project.links_at[node])
        assert sum(at == node for at, _ in valves) == (arms - 1 if arms > 2 else 0)
    project = hydro.load(write(random_project(seed) | {"fittings": {"valves": "auto", "max_isolated_length": 1500}}))
    assert max(segment.length for segment in segments_of(project, place_valves(project))) <= 1500


def over_a_crest(crest, altitude=0, **pipe):
    profile = {"profile": [[0, 95], [1000, 60], [1500, crest], [3000, 45]], **pipe}
    return network(
        {"P": ("R", "L", 3000, 150, profile)},
        reservoirs={"R": {"head": 100}, "L": {"head": 50}},
        project={"altitude": altitude},
    )


@pytest.mark.parametrize(
    ("project", "errors", "at_crest"),
    [
        (over_a_crest(70), set(), "air-valve"),
        (over_a_crest(78), {("profile-pressure", "P")}, "priming"),
        (over_a_crest(83, min_pressure=-9), set(), "priming"),
        (over_a_crest(83, 3640, min_pressure=-9), {("siphon-impossible", "P")}, "priming"),
        (over_a_crest(70, rating=54), {("pipe-class", "P")}, "air-valve"),
    ],
)
def test_profiles(solve, project, errors, at_crest):
    results = solve(project)
    assert codes(results) == errors
    assert [point["accessory"] for point in results["profiles"]] == [None, "drain", at_crest, None]
    assert [point["head"] for point in results["profiles"]] == near([100, 83.33, 75, 50], 0.02)
    assert results["profiles"][1]["static_pressure"] == 40


@pytest.mark.parametrize(
    ("fittings", "k"),
    [
        ({"elbow-90": 2, "gate-valve": 1, "exit": 1}, 3.0),
        ({"sudden-expansion": {"diameter": 300}}, 0.5625),
        ({"sudden-expansion": {"diameter": 75}}, 9.0),
        ({"sudden-contraction": {"diameter": 240}}, 0.375),
        ({"gradual-expansion": {"diameter": 300, "angle": 20}}, 0.29),
        ({"gradual-contraction": {"diameter": 300, "angle": 30}}, 0.8 * math.sin(math.radians(15)) * 0.75),
        ({"entrance": [{"radius": 15}, {"angle": 60, "count": 2}]}, 0.12 + 2 * 0.7),
        ({"miter": {"angle": 90}}, 0.42 * 0.5**0.5 + 2.56 * 0.5**1.5),
    ],
)
def test_local_losses(solve, fittings, k):
    assert heads(solve(one_pipe()))["N"] - heads(solve(one_pipe(pipe={"minor_losses": fittings})))["N"] == near(
        k * VELOCITY_HEAD, 1e-7
    )


def test_losses_from_the_designed_cruceros(solve):
    nodes = {"A": {"elevation": 0, "x": 100, "y": 0}, "N": {"elevation": 0, "demand": 20, "x": 100, "y": 100}}
    project = network(
        {"1": ("R", "A", 100, 150), "2": ("A", "N", 100, 150)},
        nodes,
        {"R": {"head": 100, "x": 0, "y": 0}},
        fittings={"valves": {"A": ["2"]}},
    )
    extra = heads(solve(project))["N"] - heads(solve(project | {"headloss": {"cruceros": True}}))["N"]
    assert extra == near((0.9 + 0.2) * VELOCITY_HEAD, 1e-7)


def test_a_law_outside_its_range_warns(solve):
    assert codes(solve(one_pipe(pipe={"rating": 100}, fluid={"temperature": 60})), "warning") == {
        ("outside-range", "P")
    }


def station(pumps, lift=30, level=100):
    """A system curve of lift + 0.01·Q², in L/s, all of it in one K."""
    k = 1e4 * 2 * 9.80665 * (math.pi * 0.1**2) ** 2
    nodes = {name: {"elevation": level} for name in sorted({"S", "D", *(pump["to"] for pump in pumps.values())})}
    pipes = {"in": ("R", "S", 1e-6, 900), "out": ("D", "T", 1e-6, 200, {"k": k})}
    return network(pipes, nodes, {"R": {"head": 100}, "T": {"head": 100 + lift}}, pumps=pumps)


PUMP = {"from": "S", "to": "D", "curve": [[0, 50], [30, 41], [60, 14]]}  # H = 50 − 0.01·Q²


@pytest.mark.parametrize(
    ("pumps", "litres"),
    [
        ({"1": PUMP}, (20 / 0.02) ** 0.5),
        ({"1": PUMP, "2": PUMP}, (20 / 0.0125) ** 0.5),
        ({"1": PUMP | {"to": "M"}, "2": PUMP | {"from": "M"}}, (70 / 0.03) ** 0.5),
        ({"1": PUMP | {"speed": 0.9}}, (10.5 / 0.02) ** 0.5),
    ],
    ids=["one", "parallel", "series", "slower"],
)
def test_duty_points_and_curves(write, pumps, litres):
    hydraulics = analysis_of(write(station(pumps))).hydraulics
    (curves,) = work_by_hand(hydraulics).curves
    assert (curves.duty[0] * 1e3, curves.duty[1]) == near((litres, 30 + 0.01 * litres**2), 1e-4)
    assert [head for _, head in curves.system] == near([30 + 1e4 * flow**2 for flow, _ in curves.system], 1e-4)
    assert len(curves.system) > 10
    assert bool(curves.together) == (len(pumps) > 1)


@pytest.mark.parametrize(
    ("project", "code"),
    [
        (station({"1": PUMP | {"npsh_required": 4}}, level=105.5), "npsh"),
        (station({"1": PUMP}, level=111), "suction-boils"),
        (station({"1": PUMP}, lift=55), "pump-cannot-lift"),
        (station({"1": PUMP | {"curve": [[0, 50], [10, 49], [20, 46]]}}), "off-curve"),
        (station({"1": {"from": "S", "to": "D", "flow": 5}}, lift=-5, level=90), "pump-not-needed"),
    ],
)
def test_a_pump_that_cannot_work_fails(solve, project, code):
    assert codes(solve(project)) == {(code, "1")}


def test_an_efficiency_curve_gives_the_shaft_power(solve):
    pump = solve(station({"1": {"from": "S", "to": "D", "flow": 20, "efficiency": [[10, 0.5], [30, "70 %"]]}}))[
        "scenarios"
    ]["design"]["pumps"]["1"]
    assert pump["shaft_power"] == near(998.2 * 9.80665 * 0.02 * 34 / 0.6 / 1e3, 1e-3)


def test_surge_against_the_class(solve):
    project = example("bombeo")
    assert not codes(solve(project), "warning")
    project["network"]["pipes"]["impulsión"]["catalog"] = "hdpe-sdr26"
    assert codes(solve(project), "warning") == {("surge", "impulsión")}
    # In iron the wave is over 1000 m/s, so over 1 m/s takes more than 100 m from a pressure of about 50 m.
    project["network"]["pipes"]["impulsión"] |= {"catalog": "ductile-iron", "diameter": 250}
    assert codes(solve(project), "warning") == {("downsurge", "impulsión")}


def test_the_motor_serves_the_pump_that_is_left_alone():
    hydraulics = analysis_of(PROJECTS / "bombeo.yaml").hydraulics
    together, alone = (outcome.duties["B1"].shaft_power for outcome in hydraulics.outcomes.values())
    assert hydraulics.motors["B1"].shaft_power == alone > together


@pytest.mark.parametrize(
    "path", sorted(set(PROJECTS.glob("*.yaml")) - set(PROJECTS.glob("*.lock.yaml"))), ids=lambda path: path.stem
)
def test_every_example_passes(path):
    assert results_of(path)["ok"]


@pytest.mark.parametrize(("ground", "status"), [(105, None), (120, "not-checked")])
def test_a_reservoir_deeper_than_a_siphon_lifts_needs_its_pipe_s_profile(solve, ground, status):
    results = solve(one_pipe(reservoirs={"R": {"head": 100, "elevation": ground}}))
    told = [found for found in results["findings"] if "siphon" in found["message"]]
    assert [(found["code"], found["element"]) for found in told] == ([(status, "P")] if status else [])


def test_a_profile_tells_whether_a_deep_reservoir_s_pipe_is_a_siphon(solve):
    def with_outlet_at(level):
        pipe = {"profile": [[0, level], [100, level - 1], [2990, 0]]}
        project = one_pipe(reservoirs={"R": {"head": 100, "elevation": 120}}, pipe=pipe)
        del project["network"]["pipes"]["P"]["length"]
        return solve(project)

    assert ("siphon-impossible", "P") in codes(with_outlet_at(119))
    tunnel = with_outlet_at(97)
    assert not codes(tunnel) and not any("siphon" in found["message"] for found in tunnel["findings"])


@pytest.mark.parametrize(("more", "is_told"), [({}, True), ({"fire": {"min_pressure": 5}}, False)])
def test_a_preset_s_fire_that_is_not_tried_is_told(solve, more, is_told):
    assert (("preset-fire-untried", None) in codes(solve(one_pipe(preset="peru", **more)), "note")) == is_told
