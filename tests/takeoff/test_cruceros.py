import math
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydro.drawing.cruceros import _positions
from hydro.takeoff.layout import difference, lay_out
from hydro.takeoff.pieces import joint_kind
from support.projects import analysis_of, codes, counted, example, near, network
from support.random_networks import random_project

FACES = {"cross": 4, "tee": 3, "elbow": 2, "reducer": 2, "spool": 2, "flanged-end": 1, "blind-flange": 1}  # in iron
OTHER_FACES = {
    "gate-valve": 2,
    "check-valve": 2,
    "flanged-adapter": 1,
    "stub-end": 1,
    "hydrant": 1,
    "air-valve": 1,
    "drain": 1,
}


def star(*arms, **fittings):
    """A node N whose arms are (bearing, diameter) or (bearing, diameter, material). The first comes from R."""
    points = [{"x": 100 * math.cos(math.radians(arm[0])), "y": 100 * math.sin(math.radians(arm[0]))} for arm in arms]
    names = ["R", *(f"E{i}" for i in range(1, len(arms)))]
    nodes = {"N": {"elevation": 0, "x": 0, "y": 0}} | {
        n: {"elevation": 0, **p} for n, p in zip(names[1:], points[1:], strict=True)
    }
    pipes = {
        f"P{i}": ("N", names[i], 100, arm[1], {"material": arm[2]} if arm[2:] else {}) for i, arm in enumerate(arms)
    }
    return network(pipes, nodes, {"R": {"head": 50, **points[0]}}, fittings=fittings)


def at_n(results, *items):
    pieces = counted(results["cruceros"].get("N", {"pieces": []})["pieces"])
    return {key: number for key, number in pieces.items() if key[0] in items or not items}


@pytest.mark.parametrize(
    ("arms", "expected"),
    [
        ([(0, 150), (176, 150)], {}),
        ([(0, 150), (180, 100)], {("reducer", 150, 100): 1}),
        ([(0, 150), (174, 150)], {("elbow", 150, 11.25): 1}),
        ([(0, 100), (113, 150)], {("elbow", 150, 45): 1, ("elbow", 150, 22.5): 1, ("reducer", 150, 100): 1}),
        ([(0, 150)], {("blind-flange", 150): 1}),
        ([(0, 150), (180, 150), (45, 100)], {("tee", 150, 150): 1, ("reducer", 150, 100): 1, ("elbow", 100, 45): 1}),
        ([(10, 100), (100, 200), (190, 100)], {("tee", 200, 200): 1, ("reducer", 200, 100): 2}),
        (
            [(0, 150), (45, 150), (90, 150), (180, 150), (270, 150)],
            {("cross", 150, 150): 1, ("tee", 150, 150): 1, ("elbow", 150, 45): 1},
        ),
        ([(0, "8 in"), (90, 200)], {("elbow", 200, 90): 1}),
    ],
)
def test_bodies_and_elbows(solve, arms, expected):
    assert at_n(solve(star(*arms)), "cross", "tee", "elbow", "reducer", "blind-flange") == expected


def test_a_reducing_tee_with_a_valve_bolted_to_its_branch(solve):
    """The supplier's example of practice: 6" by 4", two gaskets and sixteen bolts of each size."""
    edit = {"N": {"replace": {"P2": [{"item": "gate-valve"}]}}}
    results = solve(star((0, 150), (180, 150), (90, 100), reducing=True, cruceros=edit))
    expected = {("tee", 150, 100): 1, ("gasket", 150): 2, ("gasket", 100): 2, ("bolt", 150): 16, ("bolt", 100): 16}
    assert at_n(results, "tee", "reducer", "gasket", "bolt") == expected


def test_added_and_replaced_pieces_are_counted_again(solve):
    edit = {"add": {"P1": [{"item": "medidor"}, {"item": "carrete", "quantity": 2}]}, "loose": [{"item": "manómetro"}]}
    assert at_n(solve(star((0, 150), (90, 150), cruceros={"N": edit})), "gasket", "spool", "medidor", "manómetro") == {
        ("gasket", 150): 5,
        ("spool", 150): 2,
        ("medidor", 150): 1,
        ("manómetro",): 1,
    }
    wye = solve(star((0, 150), (180, 150), (90, 100), cruceros={"N": {"body": {"item": "yee", "size": [150, 100]}}}))
    assert at_n(wye, "yee", "tee", "reducer", "gasket") == {
        ("yee", 150, 100): 1,
        ("gasket", 150): 2,
        ("gasket", 100): 1,
    }


def test_example_4_2_in_pvc(solve):
    project = example("ejemplo-4-2")
    project["fittings"]["system"] = "pvc"
    totals = Counter()
    for (item, *_), number in counted(solve(project)["quantities"]).items():
        totals[item] += number
    assert (totals["gasket"], totals["flanged-adapter"], totals["bolt"], totals["gibault"]) == (10, 10, 80, 0)


def test_hdpe_counts_fusions_stub_ends_and_backing_flanges(solve):
    results = solve(star((0, 160, "hdpe"), (180, 160, "hdpe"), (90, 160, "hdpe"), valves={"N": ["P2"]}, flanges="pn16"))
    expected = {
        ("tee", 160, 160): 1,
        ("fusion", 160): 4,
        ("stub-end", 160): 2,
        ("backing-flange", 150): 2,
        ("gate-valve", 150): 1,
    }
    assert at_n(results) == expected | {("gasket", 150): 2, ("bolt", 150): 16, ("valve-box",): 1}


def test_a_transition_between_materials(solve):
    expected = {
        ("gibault", 150): 1,
        ("flanged-end", 150): 1,
        ("flanged-adapter", 160): 1,
        ("gasket", 150): 1,
        ("bolt", 150): 8,
    }
    assert at_n(solve(star((0, 150, "cast-iron"), (180, 160, "pvc")))) == expected


@pytest.mark.parametrize(
    ("flanges", "bolts", "detail"),
    [("asme-125", 8, '3/4" × 3 1/2"'), ("pn10", 8, "M20 × 80"), ("pn16", 12, "M20 × 80")],  # 2 × 20 + 3 + 30 = 73
)
def test_flange_standards(solve, flanges, bolts, detail):
    (row,) = [
        piece for piece in solve(star((0, 200), flanges=flanges))["cruceros"]["N"]["pieces"] if piece["item"] == "bolt"
    ]
    assert (row["quantity"], row["detail"]) == (bolts, detail)


def test_a_hydrant_takes_a_tee_and_a_valve(solve):
    pieces = at_n(
        solve(star((0, 150), (180, 150), hydrants=["N"])), "tee", "reducer", "gate-valve", "hydrant", "gasket"
    )
    assert pieces == {
        ("tee", 150, 150): 1,
        ("reducer", 150, 100): 1,
        ("gate-valve", 100): 1,
        ("hydrant", 100): 1,
        ("gasket", 150): 3,
        ("gasket", 100): 2,
    }


def test_vertices_profiles_pumps_and_houses(solve):
    line = solve(example("conduccion"))
    assert {"T2@v1", "T1@700", "T2@900"} <= set(line["cruceros"])
    assert [counted(line["quantities"])[key] for key in (("drain", 100), ("air-valve", 50), ("elbow", 150, 45))] == [
        2,
        1,
        1,
    ]
    pumped = counted(solve(example("ejemplo-7-1", fittings={"house_connections": 7}))["quantities"])
    assert [
        pumped[key] for key in (("gibault", 300), ("gibault", 250), ("gasket", 300), ("pump",), ("house-connection",))
    ] == [2, 2, 2, 1, 7]


@pytest.mark.parametrize(
    ("project", "code"),
    [
        (star((0, 150), (90, 150), (90.5, 150)), "arms-overlap"),
        (star((0, 175), (90, 175)), "missing-bolts"),
        (star((0, 137, "pvc"), (90, 137, "pvc")), "size-not-made"),
        (star((0, 150), (180, 100), cruceros={"N": {"replace": {"P1": []}}}), "sizes-do-not-meet"),
    ],
)
def test_what_cannot_be_assembled_is_named_and_fails_nothing(solve, project, code):
    results = solve(project)
    assert results["ok"]
    assert not results["quantities_complete"]
    assert any(found["code"] == code and "N" in found["message"] for found in results["findings"])


@given(
    st.integers(0, 10**6),
    st.sampled_from([None, "cast-iron", "pvc", "hdpe"]),
    st.booleans(),
    st.sampled_from(["asme-125", "pn10", "pn16"]),
)
def test_every_joint_is_closed_and_every_pipe_leaves_where_it_should(write, seed, system, reducing, flanges):
    project = random_project(seed, materials=("cast-iron", "pvc", "hdpe"), sizes=(100, 110, 150, 160, 200, "8 in", 250))
    project["fittings"] = {
        "valves": "auto",
        "reducing": reducing,
        "flanges": flanges,
        "hydrants": ["N0"],
        "drains": ["N0", "N1"],
    }
    project["fittings"] |= {"system": system} if system else {}
    analysis = analysis_of(write(project))
    overlapping = {finding.element for finding in analysis.findings if finding.code == "arms-overlap"}
    for crucero in analysis.takeoff.cruceros.all:
        assembly = crucero.assembly
        every_end = [(index, end) for index, piece in enumerate(assembly.pieces) for end in range(len(piece.ends))]
        assert sorted(face for joint in assembly.joints for face in joint) == every_end
        assert all(joint_kind(a, b) for a, b in map(assembly.ends, assembly.joints))
        if unlike := [{a.name, b.name} for a, b in map(assembly.ends, assembly.joints) if a.name != b.name]:
            # Iron of 110 or 160 mm is not made: beside plastic of that name, it must be owned up to.
            assert all(sizes in ({100, 110}, {150, 160}) for sizes in unlike)
            assert ("sizes-do-not-meet", crucero.element.id) in {(f.code, f.element) for f in analysis.findings}
        faces = sum(
            n * (FACES.get(i.item, 0) * (i.material == "cast-iron") + OTHER_FACES.get(i.item, 0))
            for i, n in assembly.counts.items()
        )
        assert faces + crucero.links.count(None) == 2 * sum(n for i, n in assembly.counts.items() if i.item == "gasket")
        positions = _positions(assembly, crucero.rotation)
        for index, piece in enumerate(assembly.pieces):
            if piece.counted.item == "pipe" and crucero.name not in overlapping:
                route = analysis.project.route(analysis.project.links[crucero.links[piece.arm]])
                x, y = next(point for point in route if point != crucero.point)
                bearing = math.degrees(math.atan2(y - crucero.point[1], x - crucero.point[0]))
                assert difference(positions[index][1], bearing) == near(0, 6.26)


def test_no_elbow_is_guessed_without_coordinates(solve):
    results = solve(example("ejemplo-4-3"))
    assert not any(row["item"] == "elbow" for row in results["quantities"])
    assert ("no-elbows", None) in codes(results, "note")


def test_an_elbow_does_not_depend_on_the_junctions_laid_out_before():
    for bearing, turn in ((95.3, -90), (106.5, -78.75), (185.3, 11.25), (184.9, 0), (174.7, -11.25)):
        assert abs(lay_out([0, bearing], [1, 2]).outlets[1].turn) == abs(turn)
