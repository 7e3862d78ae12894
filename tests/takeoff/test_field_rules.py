"""What a fitter orders. Angles, areas and counts are worked by hand."""

import math
import random
from itertools import pairwise

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from hydro.drawing.cruceros import sketch
from hydro.drawing.shapes import Text
from support.projects import analysis_of, codes, command, counted, near, results_of
from support.random_networks import random_project

PVC, METRIC, IRON = {"catalog": "pvc-rd26"}, {"catalog": "pvc-pn10"}, {"catalog": "ductile-iron"}
STEEL, PE = {"catalog": "galvanized-steel"}, {"catalog": "hdpe-sdr11"}
TESTED = {"construction": {"soil": "sand", "test_pressure": 100}}


def star(*arms, rules="field", more=None, **fittings):
    """A node N at level 0. Each arm is its bearing, diameter and pipe's keys, and may add the level of its far end."""
    ends = [
        {"x": 100 * math.cos(math.radians(arm[0])), "y": 100 * math.sin(math.radians(arm[0]))}
        | {"elevation": arm[3] if arm[3:] else 0}
        for arm in arms
    ]
    names = ["R", *(f"E{number}" for number in range(1, len(arms)))]
    pipes = {
        f"P{number}": {"from": "N", "to": name, "diameter": arm[1], **arm[2]}
        | {"length": math.hypot(100, end["elevation"])}
        for number, (name, arm, end) in enumerate(zip(names, arms, ends, strict=True))
    }
    nodes = {"N": {"elevation": 0, "x": 0, "y": 0}} | dict(zip(names[1:], ends[1:], strict=True))
    return {
        "reservoirs": {"R": {"head": 90, **ends[0]}},
        "network": {"nodes": nodes, "pipes": pipes},
        "fittings": {"rules": rules, **fittings},
        **(more or {}),
    }


def line(pipe, length=1000, rules="field", more=None, **fittings):
    ends = {"x": 0, "y": 0}, {"x": length, "y": 0}
    if "vertices" in pipe:
        ends = {"x": 0, "y": 0}, dict(zip("xy", pipe["vertices"][-1], strict=True))
        pipe = pipe | {"vertices": pipe["vertices"][:-1]}
    first, last = (pipe["profile"][0][1], pipe["profile"][-1][1]) if "profile" in pipe else (100, 100)
    return {
        "reservoirs": {"R": {"head": 170, "elevation": first, **ends[0]}},
        "network": {
            "nodes": {"N": {"elevation": last, "demand": 2, **ends[1]}},
            "pipes": {"P": {"from": "R", "to": "N", "diameter": 150, **pipe}},
        },
        "fittings": {"rules": rules, **fittings},
        **(more or {}),
    }


def at(results, name, *items):
    pieces = counted(results["cruceros"].get(name, {"pieces": []})["pieces"])
    return {key: number for key, number in pieces.items() if key[0] in items or not items}


def total(results, *items):
    return {key: number for key, number in counted(results["quantities"]).items() if key[0] in items}


# Saddles


def test_an_air_valve_sits_on_a_saddle_and_the_pipe_is_not_cut(solve):
    results = solve(star((0, 250, PVC), (180, 250, PVC), air_valves=["N"]))
    on_its_valve = {("gate-valve", 50): 1, ("air-valve", 50): 1, ("gasket", 50): 2, ("bolt", 50): 8}
    assert at(results, "N") == {("saddle", 250, 50): 1, **on_its_valve}


def test_a_small_branch_sits_on_a_saddle(solve):
    results = solve(star((0, 150, PVC), (180, 150, PVC), (90, 25, PVC)))
    assert at(results, "N") == {("saddle", 150, 25): 1, ("threaded-adapter", 25): 1}


@pytest.mark.parametrize(
    ("branch", "main", "fittings", "saddles"),
    [
        (50, 100, {}, 1),
        (50, 80, {}, 0),
        (80, 250, {}, 0),
        (80, 250, {"max_saddle": 80}, 1),
        (25, 150, {"max_saddle": 0}, 0),
    ],
)
def test_a_saddle_carries_up_to_50_mm_and_half_its_main(solve, branch, main, fittings, saddles):
    pieces = at(solve(star((0, main, PVC), (180, main, PVC), (90, branch, PVC), **fittings)), "N", "saddle", "tee")
    assert pieces == ({("saddle", main, branch): 1} if saddles else {("tee", main, main): 1})


def test_where_a_main_ends_its_largest_branch_carries_it_on(solve):
    pieces = at(solve(star((0, 100, PVC), (180, 50, PVC), (90, 25, PVC))), "N", "saddle", "tee", "reducer")
    assert pieces == {("reducer", 100, 50): 1, ("saddle", 100, 25): 1}


# Bends


@pytest.mark.parametrize(
    ("pipe", "size", "deflection", "elbows"),
    [
        (PVC, 150, 10, {}),
        (PVC, 150, 10.5, {("elbow", 150, 11.25): 1}),
        (IRON, 150, 9, {}),
        (STEEL, 150, 9, {("elbow", 150, 11.25): 1}),
        (PE, 160, 19, {}),
        (PE, 160, 21, {("elbow", 160, 22.5): 1}),
    ],
)
def test_a_pipe_takes_a_small_bend_by_itself(solve, pipe, size, deflection, elbows):
    assert at(solve(star((0, size, pipe), (180 + deflection, size, pipe))), "N", "elbow") == elbows


def test_the_project_may_state_its_own_angle(solve):
    assert at(solve(star((0, 150, PVC), (184, 150, PVC), max_deflection=2)), "N") == {("elbow", 150, 11.25): 1}


def test_a_tee_is_turned_to_spare_elbows(solve):
    """Along either arm of the run, the other is 16° off. Square to the branch, each is 8° off."""
    assert at(solve(star((8, 150, PVC), (172, 150, PVC), (90, 150, PVC))), "N", "elbow") == {}


def test_vertical_bends_are_counted_only_in_the_field(solve):
    """Level, down at 45°, and level again."""
    pipe = {**PVC, "profile": [[0, 150], [100, 150], [140, 110], [300, 110]]}
    assert total(solve(line(pipe, 300)), "elbow") == {("elbow", 150, 45): 2}
    assert total(solve(line(pipe, 300, rules="book")), "elbow") == {}


def test_a_combined_bend_is_measured_in_space(write):
    """45° on the plan and 45° upward: cos θ = cos 45° × cos 45°, so θ = 60°, and the nearest elbows make 56.25°."""
    path = write(
        star((180, 150, PVC), (45, 150, PVC, 100), more={"reservoirs": {"R": {"head": 130, "x": -100, "y": 0}}})
    )
    assert at(results_of(path), "N", "elbow") == {("elbow", 150, 45): 1, ("elbow", 150, 11.25): 1}
    analysis = analysis_of(path)
    (crucero,) = (one for one in analysis.takeoff.cruceros.all if one.name == "N")
    texts = {shape.text for shape in sketch(crucero, analysis.project.words("en")).shapes if isinstance(shape, Text)}
    assert {"1C", "2C"} <= texts


def test_a_tee_on_a_hillside_is_tilted_and_needs_no_elbow(solve):
    assert at(solve(star((0, 150, STEEL, 30), (180, 150, STEEL, -30), (90, 150, STEEL, 25))), "N", "elbow") == {}


def test_a_drain_at_a_bend_is_one_crucero(solve):
    pipe = {**PVC, "vertices": [[400, 0], [400, 300]], "profile": [[0, 120], [401, 100], [700, 110]]}
    results = solve(line(pipe))
    assert [name for name in results["cruceros"] if name.startswith("P@")] == ["P@401"]
    assert at(results, "P@401", "elbow", "drain") == {("elbow", 150, 90): 1, ("drain", 50): 1}
    assert len([name for name in solve(line(pipe, rules="book"))["cruceros"] if name.startswith("P@")]) == 2


# Named fittings


def test_what_causes_a_loss_is_bought_with_its_joints(solve):
    named = {"elbow-45": 2, "check-valve": 1, "entrance": 1, "exit": 1, "globe-valve": 1, "venturi-meter": 1}
    results = solve(line({**IRON, "minor_losses": named}))
    assert total(results, "elbow", "check-valve", "globe-valve", "flow-meter") == {
        ("elbow", 150, 45): 2,
        ("check-valve", 150): 1,
        ("globe-valve", 150): 1,
        ("flow-meter", 150): 1,
    }
    assert total(results, "gasket") == {("gasket", 150): 5 * 2 + 2}  # two for each, the source and the blind flange


@pytest.mark.parametrize(
    ("named", "bought"), [({"elbow-90": 1}, 1), ({"bend-90": 3}, 3), ({"miter": {"angle": 88}}, 1)]
)
def test_a_named_elbow_that_the_plan_shows_is_bought_once(solve, named, bought):
    results = solve(line({**PVC, "vertices": [[400, 0], [400, 300]], "minor_losses": named}))
    assert total(results, "elbow") == {("elbow", 150, 90): bought}


def test_two_pipes_cannot_both_claim_one_elbow_nor_another_s_valve(solve):
    named = {**PVC, "minor_losses": {"elbow-90": 1, "gate-valve": 1}}
    results = solve(star((0, 150, named), (90, 150, named), valves={"N": ["P0"]}))
    assert total(results, "elbow", "gate-valve") == {("elbow", 150, 90): 2, ("gate-valve", 150): 2}


def test_a_named_fitting_is_charged_once_where_cruceros_lose_too(solve):
    pipe, losing = (
        {**PVC, "minor_losses": {"elbow-90": 4}},
        {"headloss": {"formula": "hazen-williams", "cruceros": True}},
    )
    plain, charged = solve(line(pipe)), solve(line(pipe, more=losing))
    assert charged["scenarios"]["design"]["nodes"]["N"] == plain["scenarios"]["design"]["nodes"]["N"]
    assert total(charged, "elbow") == {("elbow", 150, 90): 4}


def test_a_pipe_in_parts_buys_its_fittings_once(solve):
    pipe = {**PVC, "profile": [[0, 160], [1000, 20]], "chambers": "auto", "minor_losses": {"elbow-90": 1}}
    results = solve(line(pipe, more={"criteria": {"max_static_pressure": 60}}))
    assert total(results, "break-pressure-chamber", "elbow") == {
        ("break-pressure-chamber", 150): 2,
        ("elbow", 150, 90): 1,
    }


def test_an_existing_pipe_s_fittings_are_not_bought(solve):
    assert total(solve(line({**PVC, "existing": True, "minor_losses": {"elbow-90": 2}})), "elbow") == {}


def test_too_many_fittings_leave_the_quantities_incomplete(solve):
    results = solve(line({**PVC, "minor_losses": {"elbow-45": 1001}}))
    assert ("too-many-fittings", "P") in codes(results, "warning")
    assert not results["quantities_complete"]


def test_a_named_elbow_that_is_a_crucero_s_loses_once(solve):
    bent, losing = (
        {**PVC, "vertices": [[400, 0], [400, 300]]},
        {"headloss": {"formula": "hazen-williams", "cruceros": True}},
    )
    found, named = (solve(line(pipe, more=losing)) for pipe in (bent, bent | {"minor_losses": {"elbow-90": 1}}))
    assert found["scenarios"]["design"]["nodes"]["N"] == named["scenarios"]["design"]["nodes"]["N"]


def test_a_named_contraction_has_a_gasket_of_each_size(solve):
    results = solve(line({**IRON, "minor_losses": {"sudden-contraction": {"diameter": 100}}}))
    assert total(results, "reducer", "gasket") == {("reducer", 150, 100): 1, ("gasket", 150): 2, ("gasket", 100): 1}


# Stores, control valves and existing pipes


def test_each_pipe_of_a_reservoir_has_its_own_connection(solve):
    project = star((0, 150, PVC), (90, 150, PVC))
    project["network"]["pipes"]["Q"] = {"from": "R", "to": "E1", "diameter": 100, **PVC}
    results = solve(project)
    assert [at(results, name, "flanged-adapter", "elbow") for name in ("R", "R@Q")] == [
        {("flanged-adapter", 150): 1},
        {("flanged-adapter", 100): 1},
    ]


@pytest.mark.parametrize(("size", "dn"), [(110, 100), (63, 50)])
def test_a_control_valve_named_as_its_pipe_has_its_flanges(solve, size, dn):
    project = line({**METRIC, "diameter": size})
    project["network"]["nodes"]["M"] = {"elevation": 100, "x": 1001, "y": 0}
    project["network"]["valves"] = {"V": {"from": "N", "to": "M", "type": "prv", "setting": 20, "diameter": size}}
    assert total(solve(project), "control-valve", "reducer") == {("control-valve", dn): 1}


def test_a_pipe_laid_beside_another_has_its_own_air_valves_and_drains(solve):
    old = {**PVC, "diameter": 25, "existing": True, "reinforce": True, "status": "check"}
    project = line(
        old | {"profile": [[0, 130], [300, 80], [600, 95], [1000, 70]]}, more={"sizing": {"method": "least-cost"}}
    )
    project["network"]["nodes"]["N"]["demand"] = 6
    results = solve(project)
    assert [sum(at(results, name, item).values()) for name, item in (("P@300", "drain"), ("P@600", "air-valve"))] == [
        1,
        1,
    ]
    assert sum(total(results, "check-valve").values()) == 1


def test_a_price_may_name_an_outside_diameter(solve):
    prices = [{"item": "cap", "size": 200, "price": 10}, {"item": "cap", "size": 219.1, "price": 13}]
    results = solve(star((0, 200, PVC), (180, 200, PVC), (90, 200, METRIC), more={"budget": {"prices": prices}}))
    assert results["cost"]["total"] == 23


# Air valves and drains


@pytest.mark.parametrize(("main", "air", "drain"), [(50, 15, 20), (150, 25, 50), (250, 50, 100), (600, 100, 200)])
def test_air_valves_and_drains_follow_their_main(solve, main, air, drain):
    results = solve(star((0, main, PVC), (180, main, PVC), air_valves=["N"], drains=["N"]))
    assert at(results, "N", "air-valve", "drain") == {("air-valve", air): 1, ("drain", drain): 1}


@pytest.mark.parametrize(
    ("pipe", "length", "stations"),
    [
        ({}, 1500, []),
        ({}, 4000, [1333.3, 2666.7]),
        ({"profile": [[0, 130], [4000, 100]]}, 4000, [1333.3, 2666.7]),
        ({"profile": [[0, 130], [500, 110], [1000, 120], [4000, 100]]}, 4000, [1000, 2500]),  # the first is a crest
    ],
)
def test_a_long_reach_takes_air_valves_at_most_1500_m_apart(solve, pipe, length, stations):
    results = solve(line({**PVC, **pipe}, length))
    assert [name for name in results["cruceros"] if at(results, name, "air-valve")] == [
        f"P@{one:g}" for one in stations
    ]
    if pipe:
        assert [row["station"] for row in results["profiles"] if row["accessory"] == "air-valve"] == stations


def test_a_pumped_main_takes_them_every_500_m_through_its_nodes(solve):
    pipes = {"a": {"from": "D", "to": "M", "length": 700}, "b": {"from": "T", "to": "M", "length": 1100}}
    nodes = {"D": {"elevation": 0}, "M": {"elevation": 10}}
    results = solve(
        {
            "reservoirs": {"R": {"head": 1}, "T": {"head": 30, "elevation": 28}},
            "pumps": {"B": {"from": "R", "to": "D", "flow": 10, "efficiency": 0.7}},
            "network": {"defaults": {**PVC, "diameter": 150}, "nodes": nodes, "pipes": pipes},
            "fittings": {"rules": "field"},
        }
    )
    # 450, 900 and 1,350 m from the station; b runs the other way.
    assert {name for name in results["cruceros"] if at(results, name, "air-valve")} == {"D", "a@450", "b@900", "b@450"}


def test_no_air_valve_is_spaced_into_a_siphon(solve):
    project = line({**PVC, "profile": [[0, 169], [100, 172], [3000, 171], [3100, 100]], "min_pressure": -6}, 3100)
    assert total(solve(project), "air-valve") == {}


# Reducers and transitions


@pytest.mark.parametrize(
    ("pipe", "sizes"),
    [
        (PVC, (300, 150, 80, 50)),
        (IRON, (400, 200, 100)),
        (PE, (250, 160, 90, 63)),
        ({"catalog": "pvc-clase10"}, (200, 100, 63)),
    ],
)
def test_reducers_come_in_steps(solve, pipe, sizes):
    arms = (0, sizes[0], pipe), (180, sizes[-1], pipe)
    assert at(solve(star(*arms)), "N", "reducer") == {("reducer", *step): 1 for step in pairwise(sizes)}
    assert at(solve(star(*arms, rules="book")), "N", "reducer") == {("reducer", sizes[0], sizes[-1]): 1}


@pytest.mark.parametrize("rules", ["book", "field"])
@pytest.mark.parametrize(
    ("first", "second", "pieces", "outside"),
    [
        ((200, PVC), (200, METRIC), {("transition", 200): 1}, [219.1, 200]),
        ((150, PVC), (160, METRIC), {("transition", 160, 150): 1}, [168.3, 160]),
        ((200, PVC), (110, METRIC), {("reducer", 200, 100): 1, ("transition", 110, 100): 1}, [114.3, 110]),
        ((100, {"catalog": "pvc-clase10"}), (110, METRIC), {("reducer", 110, 100): 1}, None),
        ((200, IRON), (200, STEEL), {("transition", 200): 1}, [222, 219.1]),
        ((100, PVC), (100, {"catalog": "pvc-c10"}), {}, None),  # 114.3 and 114 are one size
    ],
)
def test_unlike_outside_diameters_meet_at_a_transition(solve, rules, first, second, pieces, outside):
    results = solve(star((0, *first), (180, *second), rules=rules))
    assert at(results, "N", "reducer", "transition", "gibault") == pieces
    assert [row["outside"] for row in results["quantities"] if row["item"] == "transition"] == [outside][
        : bool(outside)
    ]


def test_a_tee_is_of_the_series_that_most_of_its_arms_have(solve):
    results = solve(star((0, 200, METRIC), (180, 200, PVC), (90, 200, PVC)))
    assert at(results, "N", "transition") == {("transition", 200): 1}
    assert [row["outside"] for row in results["quantities"] if row["item"] == "tee"] == [[219.1]]


def test_a_small_metric_pipe_takes_the_valve_of_its_inch_size(solve):
    results = solve(star((0, 32, PE), (180, 32, PE), valves={"N": ["P1"]}))
    assert at(results, "N", "gate-valve", "threaded-adapter") == {("gate-valve", 25): 1, ("threaded-adapter", 32): 2}


CATALOGS = {
    "pvc-c10": (15, 25, 32, 50, 80, 100, 200),
    "pvc-rd26": (25, 50, 100, 150, 200, 300),
    "pvc-clase10": (50, 63, 80, 100, 160, 200),
    "pvc-pn10": (63, 75, 110, 160, 200, 315),
    "hdpe-sdr11": (25, 32, 50, 63, 125, 200, 225),
    "hdpe-rd11": (25, 50, 100, 200),
    "ductile-iron": (80, 150, 200, 300),
    "galvanized-steel": (15, 25, 50, 150, 200),
}
MATES = [{"flange"}, {"thread"}, {"weld"}, {"barrel"}, {"bell", "spigot"}, {"plain", "sleeve"}]


def is_metric(size):
    return abs(size.outer * 1e3 - size.nominal) < 0.01


@given(st.integers(0, 10**6), st.booleans())
def test_on_any_network_every_joint_is_between_ends_that_fit(write, seed, reducing):
    project, chance = random_project(seed), random.Random(seed)
    names = chance.sample(sorted(CATALOGS), chance.randint(1, 4))
    for pipe in project["network"]["pipes"].values():
        catalog = chance.choice(names)
        pipe |= {"catalog": catalog, "diameter": chance.choice(CATALOGS[catalog]), "length": pipe["length"] * 3}
        if chance.random() < 0.2:
            pipe["minor_losses"] = {chance.choice(["elbow-90", "gate-valve", "tee-run", "strainer", "check-valve"]): 2}
    asked = {"hydrants": ["N0"], "drains": ["N0", "N1"], "air_valves": ["N1", "N2"]}
    project["fittings"] = {"rules": "field", "valves": "auto", "reducing": reducing, **asked}
    analysis = analysis_of(write(project | {"construction": {"soil": "sand"}}))
    assert not [found for found in analysis.findings if found.code in ("sizes-do-not-meet", "size-not-made")]
    for crucero in analysis.takeoff.cruceros.all:
        assembly = crucero.assembly
        every_end = [(index, end) for index, piece in enumerate(assembly.pieces) for end in range(len(piece.ends))]
        assert sorted(face for joint in assembly.joints for face in joint) == every_end
        for one, other in map(assembly.ends, assembly.joints):
            assert {one.kind, other.kind} in MATES
            if one.kind in ("flange", "thread"):
                assert one.size.flange == other.size.flange
            else:
                assert one.size.outer == near(other.size.outer, 0.0006)
        for piece in assembly.pieces:
            item, sizes = piece.counted, [end.size for end in piece.ends]
            if item.item == "pipe":
                assert sizes[0].outer == near(analysis.project.pipes[crucero.links[piece.arm]].sized.outer, 0.0006)
            if item.item == "reducer":
                assert item.size[0] > item.size[1] >= item.size[0] / 2
            if item.item in ("reducer", "tee", "cross") and item.material in ("pvc", "hdpe"):
                assert len(set(map(is_metric, sizes))) == 1
    anchored = [block.crucero.name for block in analysis.takeoff.blocks]
    assert len(anchored) == len(set(anchored))


# Thrust blocks


def area(outside):
    return math.pi * outside**2 / 4


@pytest.mark.parametrize(
    ("arms", "fittings", "pushed"),
    [
        ([(0, 150, PVC)], {}, area(0.1683)),
        ([(0, 150, PVC), (90, 150, PVC)], {}, 2 * area(0.1683) * math.sin(math.radians(45))),
        ([(0, 150, PVC), (112.5, 150, PVC)], {}, 2 * area(0.1683) * math.sin(math.radians(33.75))),  # two elbows
        ([(0, 300, PVC), (180, 80, PVC)], {}, area(0.32385) - area(0.0889)),  # two reducers
        ([(0, 150, PVC), (180, 150, PVC), (90, 100, PVC)], {}, area(0.1143)),
        ([(0, 150, PVC), (180, 150, PVC), (90, 150, PVC), (270, 150, PVC)], {}, None),
        ([(0, 150, PVC), (180, 150, PVC)], {"valves": {"N": ["P1"]}}, area(0.1683)),
        ([(0, 150, PVC), (180, 150, PVC), (90, 150, PVC)], {"valves": {"N": ["P1"]}}, area(0.1683) * math.sqrt(2)),
        ([(0, 150, PVC), (180, 150, PVC), (90, 25, PVC)], {"air_valves": ["N"]}, None),
        ([(0, 160, PE), (90, 160, PE)], {}, None),
        ([(0, 160, PE), (90, 160, PE)], {"valves": {"N": ["P1"]}}, area(0.16)),
        ([(0, 160, PE), (180, 160, PE)], {"hydrants": ["N"]}, area(0.1)),
        ([(0, 150, PVC), (180, 160, PE)], {}, area(0.1683)),  # the fused pipe may pull the bell apart
        (
            [(0, 150, PVC), (180, 150, PVC)],
            {"cruceros": {"N": {"add": {"P1": [{"item": "elbow"}]}}}},
            area(0.1683) * 2**0.5,
        ),
        ([(0, 40, PVC), (90, 40, PVC)], {}, None),
    ],
)
def test_a_crucero_has_one_block_for_its_resultant(write, arms, fittings, pushed):
    blocks = analysis_of(write(star(*arms, more=TESTED, **fittings))).takeoff.blocks
    thrusts = [block.working["T"] for block in blocks if block.crucero.name == "N"]
    assert thrusts == ([] if pushed is None else [pytest.approx(100e3 * pushed, rel=1e-3)])


def test_at_a_crest_the_block_holds_by_its_weight(write):
    """Both pipes fall at 22.5°: 2 × 100,000 × 0.02225 × sin 22.5° = 1,703 kgf upward, so 1.5 × 1,703 ÷ 2,400 m³."""
    drop = -100 * math.tan(math.radians(22.5))
    project = star((0, 150, PVC, drop), (180, 150, PVC, drop), more=TESTED)
    (block,) = (block for block in analysis_of(write(project)).takeoff.blocks if block.crucero.name == "N")
    assert block.working["V_g"] == near(1.064, 0.002)
    assert 1.064 <= block.volume < 1.25


# Bolts


def test_the_bolts_of_an_older_lock_still_match_and_keep_their_price(write):
    prices = {"budget": {"prices": [{"item": "bolt", "material": "M20", "price": 7}]}}
    path = write(star((0, 200, IRON), rules="book", flanges="pn16", more=prices))
    assert command("lock", path).returncode == 0
    lock = path.with_name("p.lock.yaml")
    text = lock.read_text(encoding="utf-8")
    assert "bolt 200 M20 × 80" in yaml.safe_load(text)["quantities"]
    lock.write_text(text.replace("M20 × 80", "M20"), encoding="utf-8")
    results = results_of(path)
    assert results["ok"]
    assert results["cost"]["total"] == 7 * 24
    lock.write_text(text.replace("M20 × 80", "M24"), encoding="utf-8")
    assert not results_of(path)["ok"]


def test_a_project_s_own_bolt_gets_the_length_of_its_diameter(solve):
    own = {"tables": {"flanges": {"pn16": {"200": {"bolts": 12, "diameter": "M30"}}}}}
    results = solve(star((0, 200, IRON), flanges="pn16", more=own))
    assert {row["detail"] for row in results["quantities"] if row["item"] == "bolt"} == {"M30 × 90"}  # 40 + 3 + 45
