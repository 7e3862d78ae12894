"""Small pipes as they are built, and the rest of a village's figures."""

import numpy as np
import pytest

from support.edits import edited
from support.mountains import gradient
from support.projects import codes, counted, heads, near, network

HOUSES = network(
    {"P": ("R", "A", 100, 50), "Q": ("A", "B", 100, 50)},
    {"A": {"elevation": 0, "houses": 30}, "B": {"elevation": 0, "houses": 10}},
    demand={"occupants": 4.5, "per_capita": 96, "peak_day": 1.3, "peak_hour": 2},
)


def test_the_people_are_the_houses_times_their_occupants_and_the_houses_share_the_demand(solve):
    results = solve(HOUSES)
    assert results["demand"] == near({"population": 180, "mean": 0.2, "peak_day": 0.26, "peak_hour": 0.52}, 1e-9)
    assert results["scenarios"]["design"]["nodes"]["B"]["demand"] == near(0.13, 1e-9)


def test_they_may_be_projected(solve, refused):
    growing = {"demand.growth_rate": 0.02, "demand.design_year": 2040}
    assert solve(edited(HOUSES, growing | {"demand.base_year": 2020}))["demand"]["population"] == 268  # 180 × 1.02²⁰
    assert [fault.values["key"] for fault in refused(edited(HOUSES, growing))] == ["base_year"]


def test_occupants_need_houses(refused):
    empty = {"network.nodes.A.houses": 0, "network.nodes.B.houses": 0}
    assert [fault.code for fault in refused(edited(HOUSES, empty))] == ["no-houses"]


def test_a_least_squares_line_goes_through_every_census(solve):
    census = {1981: 410, 1993: 530, 2007: 580, 2017: 705}
    demand = {"census": census, "design_year": 2045, "method": "least-squares", "per_capita": 80}
    results = solve(HOUSES | {"demand": demand | {"peak_day": 1.3, "peak_hour": 2}})
    assert results["demand"]["population"] == np.ceil(
        np.polyval(np.polyfit(list(census), list(census.values()), 1), 2045)
    )


@pytest.mark.parametrize(("sizes", "built"), [({}, 5), ({"sizes": [20, 2.5, 10]}, 10), ({"sizes": [3]}, None)])
def test_the_tank_is_rounded_up_to_a_size_that_is_built(solve, sizes, built):
    storage = solve(HOUSES | {"storage": {"hourly_law": [100] * 24, "min_share": 0.25, "share_base": "mean", **sizes}})[
        "storage"
    ]
    assert (storage["total"], storage["built"]) == (near(4.32, 1e-9), built)


def test_chlorine_is_that_of_a_published_sheet(solve):
    """0.9 L/s at 1.2 mg/L and 70 %: scribd.com/document/470786632."""
    project = HOUSES | {"disinfection": {"dose": "1.2 mg/L", "strength": "70 %", "flow": 0.9}}
    printed = {"product_per_day": 133.3, "product_per_batch": 4.0, "stock_volume": 800, "drip": 18.5}
    assert solve(project)["disinfection"] == pytest.approx(printed, rel=0.001, abs=0.02)
    assert solve(project | {"storage": {"pumping": [6, 18]}})["disinfection"]["drip"] == near(37.0, 0.05)


def fair_whipple(litres, millimetres):
    return 676.745 * (60 * litres) ** 1.751 / millimetres**4.753


def test_fair_whipple_alone_or_up_to_50_mm(solve):
    pipes = {"P": ("R", "A", 300, 51), "Q": ("A", "B", 200, 50)}
    project = network(pipes, {"A": {"elevation": 0}, "B": {"elevation": 0, "demand": 1.5}}, defaults={"roughness": 150})
    alone = solve(edited(project, {"headloss": "fair-whipple", "network.defaults": {}}))
    assert heads(alone)["B"] == near(100 - 300 * fair_whipple(1.5, 51) - 200 * fair_whipple(1.5, 50), 1e-6)
    assert ("outside-range", "P") in codes(alone, "warning")
    mixed = solve(edited(project, {"headloss": {"small_pipes": "fair-whipple"}, "network.pipes.Q.diameter": 40}))
    assert heads(mixed)["B"] == near(100 - 300 * gradient(1.5, 51) - 200 * fair_whipple(1.5, 40), 1e-6)
    assert "outside-range" not in {found["code"] for found in mixed["findings"]}


def tee(material, sizes, rules="field"):
    pipes = {"P": ("R", "A", 100, sizes[0]), "Q": ("A", "B", 100, sizes[0]), "S": ("A", "C", 100, sizes[1])}
    nodes = {name: {"elevation": 0, "demand": 0.1} for name in "ABC"}
    fittings = {"valves": {"A": ["S"]}, **({"rules": rules} if rules else {})}
    return network(pipes, nodes, defaults={"material": material}, fittings=fittings, construction={"soil": "sand"})


def pieces_at(results, node):
    return {key: count for key, count in counted(results["cruceros"][node]["pieces"]).items() if key[0] != "valve-box"}


def test_a_small_valve_takes_two_adapters_and_two_unions_and_nothing_is_flanged_or_blocked(solve):
    results = solve(tee("pvc", (25, 25)))
    assert pieces_at(results, "A") == {
        ("tee", 25, 25): 1,
        ("threaded-adapter", 25): 2,
        ("union", 25): 2,
        ("gate-valve", 25): 1,
    }
    assert {row["item"] for row in results["quantities"]}.isdisjoint(
        {"gasket", "bolt", "flanged-adapter", "thrust-block"}
    )
    assert "missing-bolts" not in {found["code"] for found in results["findings"]}


def test_small_steel_is_screwed_together(solve):
    results = solve(tee("galvanized-steel", (40, 25)))
    assert pieces_at(results, "A") == {
        ("tee", 40, 40): 1,
        ("reducer", 40, 25): 1,
        ("union", 25): 2,
        ("gate-valve", 25): 1,
    }
    assert {row.get("material") for row in results["cruceros"]["A"]["pieces"]} == {"galvanized-steel", None}


def test_a_large_main_keeps_its_flanges_beside_a_small_branch(solve):
    pieces = pieces_at(solve(tee("cast-iron", (50, 32))), "A")
    assert (pieces["gasket", 50], pieces["union", 32]) == (3, 2)
    assert ("gasket", 32) not in pieces


def test_from_50_mm_the_rules_agree_and_the_book_is_the_default(solve):
    assert pieces_at(solve(tee("pvc", (80, 50))), "A") == pieces_at(solve(tee("pvc", (80, 50), "book")), "A")
    assert pieces_at(solve(tee("pvc", (25, 25), None)), "A")["gasket", 25] == 2
