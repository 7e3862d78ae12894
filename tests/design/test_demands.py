import math

import pytest

import hydro
from support.projects import analysis_of, codes, near, network

NODES = {
    "A": {"elevation": 0, "houses": 10, "area": "3 ha"},
    "B": {"elevation": 0, "houses": 30, "area": "1 ha"},
    "C": {"elevation": 0},
}
PIPES = {"feed": ("R", "A", 900, 300, {"feeder": True}), "AB": ("A", "B", 100, 300), "BC": ("B", "C", 300, 300)}
PEOPLE = {"population": 8640, "per_capita": 100, "peak_day": 1.4, "peak_hour": 1.5}  # 10, 14 and 21 L/s


def town(**sections):
    return network(PIPES, NODES, **{"demand": PEOPLE, **sections})


def test_projections(write):
    demand = {
        "census": {2000: 1000, 2010: 1150, 2020: 1440},
        "design_year": 2030,
        "per_capita": 100,
        "peak_day": 1,
        "peak_hour": 1,
    }
    study = analysis_of(write(town(demand=demand))).demand
    wappaus = 200 * 440 / (20 * 2440)
    expected = {
        "arithmetic": 1660,
        "geometric": 1728,
        "exponential": 1728,
        "wappaus": 1440 * (200 + 10 * wappaus) / (200 - 10 * wappaus),
    }
    assert {method: working["P"] for method, working in study.projections.items()} == pytest.approx(expected)
    given = analysis_of(write(town(demand=demand | {"growth_rate": "2 %", "method": "exponential"}))).demand
    assert given.population == math.ceil(1440 * math.exp(0.2))


def test_wappaus_out_of_its_range_is_refused(refused):
    demand = PEOPLE | {"census": {2000: 100}, "growth_rate": 0.05, "design_year": 2045, "method": "wappaus"}
    del demand["population"]
    assert [finding.code for finding in refused(town(demand=demand))] == ["no-projection"]


@pytest.mark.parametrize(("allocation", "shares"), [("length", (1, 4, 3)), ("houses", (2, 6, 0)), ("area", (6, 2, 0))])
def test_allocation(solve, allocation, shares):
    nodes = solve(town(demand=PEOPLE | {"allocation": allocation}))["scenarios"]["design"]["nodes"]
    assert [nodes[name]["demand"] for name in "ABC"] == near([21 * share / 8 for share in shares], 1e-6)


@pytest.mark.parametrize(
    ("preset", "given", "flows", "regulation"),
    [
        ("mexico", {"per_capita": 75}, (10, 14, 21.7), 10.96 * 14),
        ("peru", {"per_capita": 100, "peak_hour": 2}, (10, 13, 20), 0.25 * 864),
        ("peru-rural", {"climate": "selva"}, (10, 13, 20), 0.25 * 864),
        ("bolivia", {"per_capita": 100}, (10, 15, 30), 0.3 * 1296),
        ("chile", {"per_capita": 100}, (10, 15, 22.5), 0.15 * 1296),
        ("colombia", {}, (16, 20.8, 33.28), 20.8 * 86.4 / 3),
    ],
)
def test_each_countrys_arithmetic(solve, preset, given, flows, regulation):
    results = solve(
        town(
            preset=preset,
            demand={"population": 8640, **given},
            storage={},
            project={"altitude": 2600},
            units={"flow": "gpm"},
        )
    )
    assert [results["demand"][key] for key in ("mean", "peak_day", "peak_hour")] == near(flows, 1e-6)
    assert results["storage"]["regulation"] == near(regulation, 0.1)


def test_a_preset_is_overridden_and_says_what_is_unconfirmed(write):
    project = hydro.load(write(town(preset="mexico", criteria={"min_pressure": 12})))
    assert (project.criteria.min_pressure, project.criteria.max_static_pressure) == (12, 50)
    assert "criteria.min_pressure" not in project.from_preset
    assert project.from_preset["criteria.max_static_pressure"] == ("CONAGUA MAPAS", False)


@pytest.mark.parametrize(
    ("storage", "coefficient"),
    [
        ({}, 10.96),
        ({"pumping": [4, 24]}, 8.97),
        ({"pumping": [0, 20]}, 12.57),
        ({"pumping": [5, 21]}, 19.04),
        ({"pumping": [6, 18]}, 33.10),
        ({"pumping": [8, 16]}, 49.24),
        ({"hourly_law": "small-town"}, 14.58),
        ({"hourly_law": [100] * 24, "pumping": ["22:30", "10:30"]}, 43.2),
    ],
)
def test_regulation_coefficients(solve, storage, coefficient):
    assert solve(town(storage=storage))["storage"]["coefficient"] == near(coefficient, 0.005)


def test_reserve_fire_and_the_tank_that_must_hold_them(solve):
    project = town(storage={"reserve": 2, "fire_duration": 2, "tank": "T"}, fire={"flow": 5, "min_pressure": 0})
    project["tanks"] = {"T": {"elevation": 99, "level": 1, "max_level": 3, "diameter": 10}}
    results = solve(project)
    assert results["storage"]["total"] == near(10.96 * 14 + 14 * 7.2 + 36, 0.1)
    assert codes(results) == {("tank-too-small", "T")}
