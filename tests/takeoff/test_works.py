"""Thrust blocks, trenches and the budget, against hand calculations."""

import math

import pytest

from support.projects import analysis_of, codes, counted, near, network


def bend(diameter=150, **rest):
    """Two reaches of 100 m of 6" PVC, outside 168.3 mm, at a right angle."""
    nodes = {"N": {"elevation": 0, "x": 100, "y": 0}, "E": {"elevation": 0, "x": 100, "y": 100, "demand": 1}}
    pipes = {"1": ("R", "N", 100, 150), "2": ("N", "E", 100, diameter)}
    return network(pipes, nodes, {"R": {"head": 40, "x": 0, "y": 0}}, {"catalog": "pvc-rd26"}, **rest)


def blocks(write, project):
    return {block.piece.item: block for block in analysis_of(write(project)).takeoff.blocks}


def test_the_six_inch_bend_of_practice(write):
    elbow = blocks(write, bend(construction={"test_pressure": "10 kg/cm2", "soil": "sand"}))["elbow"]
    assert (elbow.working["T"], elbow.working["A_b"]) == (near(3146, 1), near(0.47, 0.005))
    assert (elbow.height, elbow.width, elbow.length) == (0.8, 0.6, 0.6)


def test_a_reducer_and_a_cap_at_one_and_a_half_times_the_static_pressure(write):
    found = blocks(write, bend(100, construction={"bearing": 49000}))
    assert found["reducer"].working["T"] == pytest.approx(60e3 * math.pi / 4 * (0.1683**2 - 0.1143**2), rel=1e-3)
    assert found["cap"].working["T"] == pytest.approx(60e3 * math.pi / 4 * 0.1143**2, rel=1e-3)
    assert found["cap"].volume == near(0.032, 0.001)  # the standard block is the least


def test_mud_needs_a_special_design(solve):
    results = solve(bend(construction={"soil": "mud"}))
    assert ("special-block", "N") in codes(results, "warning")
    assert not results["quantities_complete"]


def test_trench_volumes_and_whole_pipes(solve):
    totals = counted(solve(bend(construction={"swell": "25 %", "waste": "3 %", "pipe_length": 6}))["quantities"])
    tube = 200 * math.pi / 4 * 0.1683**2
    expected = {
        "excavation": 154,
        "bedding": 14,
        "compacted-fill": 140 * 0.4683 - tube,
        "plain-fill": 140 * (1 - 0.4683),
        "haulage": 1.25 * (14 + tube),
    }
    assert {item: totals[item,] for item in expected} == near(expected, 0.011)
    assert (totals["pipe", 150], totals["pipe-waste", 150], totals["pipe-length", 150]) == (200, 6, 35)


def test_the_budget_takes_the_most_particular_price_and_owns_what_it_lacks(write, solve):
    write(
        "Lista de precios\nClave;Concepto;Diámetro;Ángulo;Precio unitario\n"
        'T6;Tubería;6";;$ 1.250,50\n;Codo;;;100\n;codo;150;90;300,25\n;Tapón;;;\n',
        "precios.csv",
    )
    results = solve(bend(budget={"prices": "precios.csv", "tax": "16 %"}))
    assert results["cost"] == {
        "pipes": 250100,
        "subtotal": 250400.25,
        "tax": 40064.04,
        "total": 290464.29,
        "complete": False,
    }
    assert ("unpriced", None) in codes(results, "warning")


def test_no_price_is_supposed(solve):
    assert solve(bend())["cost"] == {"pipes": None, "subtotal": None, "tax": None, "total": None, "complete": False}
