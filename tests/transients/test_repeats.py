"""An event is repeated from the severer states. With no friction, each peak is a level and Joukowsky's rise."""

import pytest

from support.edits import REMOVED, edited
from support.hammer import EVENT, LINE, MAIN, PIPE, joukowsky
from support.memoria import memoria_of
from support.projects import codes, command, near
from support.wells import WELL

SMOOTH = edited(
    MAIN, {"headloss.friction": 1e-5, "pumps.B.flow": 10, f"{PIPE}.rating": 61 + joukowsky(10), f"{EVENT}.duration": 10}
)
TANK = {"reservoirs.T": REMOVED, "tanks.T": {"elevation": 158, "level": 2, "max_level": 8, "diameter": 10}}
LOW_MAIN = {f"{PIPE}.profile": [[0, 100], [1999, 100], [2000, 100]]}
BY_HOUR = {"patterns.day": [0.5, 1.2, 1], "times.duration": 2}


def peak(results):
    return results["envelope"]["pipes"]["P"]["surge_max"]


def test_the_design_alone_passes(solve):
    results = solve(SMOOTH)
    assert results["ok"] and results["transients"]["e"]["repeats"] == []


@pytest.mark.parametrize(
    ("changes", "expected", "state"),
    [
        (TANK | LOW_MAIN, 66 + joukowsky(10), "full:T"),
        ({"pumps.C": {"from": "R", "to": "D", "flow": 14, "standby": True}}, 60 + joukowsky(14), "C"),
        (
            {"patterns.day": [1, 1.05], "times.duration": 2, "reservoirs.T.pattern": "day"},
            68 + joukowsky(10),
            "step:1:00",
        ),
        ({"network.nodes.D.demand": 4, "scenarios.s.demand_factor": 0}, 60 + joukowsky(10), "s"),
    ],
)
def test_a_trip_answers_for_every_state(solve, changes, expected, state):
    results = solve(edited(SMOOTH, changes | {f"{PIPE}.rating": expected - 1}))
    (check,) = (one for one in results["checks"] if one["criterion"] == "surge")
    assert codes(results) == {("surge", "P")} and peak(results) == near(expected, 0.05)
    assert check["state"].startswith("transient:e ") and check["state"].endswith(state)


def test_a_trip_from_a_mild_scenario_does_not_hide_the_design(solve):
    results = solve(edited(SMOOTH, {"scenarios.s.extra_demand.D": 8, f"{EVENT}.scenario": "s"}))
    assert peak(results) == near(60 + joukowsky(10), 0.05)


def test_a_well_trips_from_its_static_level(solve):
    pump = {"from": "W", "to": "D", "curve": [[5, 55]]}
    speeds = {"wells.W.column.wave_speed": 1200, "network.pipes.L.wave_speed": 300}
    project = edited(WELL, speeds | {"pumps.B": pump, EVENT: {"duration": 40, "trip": ["B"]}})
    at_static = solve(edited(project, {"wells.W.dynamic_level": 90}))["transients"]["e"]["pipes"]["L"]
    assert solve(project)["envelope"]["pipes"]["L"]["surge_max"] == near(at_static["max_pressure"], 0.05)


def test_a_closure_is_repeated_at_the_peak_hour_but_not_in_another_scenario(solve):
    changes = BY_HOUR | {"network.nodes.V.pattern": "day", "scenarios.s.extra_demand.V": 15}
    assert peak(solve(edited(LINE, changes))) == near(100 + joukowsky(18), 0.02)


def test_a_vessel_is_sized_for_the_full_tank(write, solve, tmp_path):
    project = edited(
        MAIN, TANK | {"protection.D": {"type": "air-vessel", "volume": "auto"}, f"{PIPE}.rating": 85} | LOW_MAIN
    )
    memoria = memoria_of(write(project, "v.yaml"), tmp_path)
    sizes = {f"protection.D.{key}": memoria.results["protection"]["D"][key] for key in ("volume", "air_volume")}
    assert memoria.results["ok"] and solve(edited(project, sizes))["ok"] and 82 < peak(memoria.results) <= 85
    assert memoria.results["transients"]["e"]["pipes"]["P"]["max_pressure"] < peak(memoria.results) - 3
    rows = memoria.table("The event e from other states", "Repeated from", "Maximum pressure (m)", "Remark")
    assert ("T full", peak(memoria.results), "passes") in rows
    assert "T full" in command("surge", write(edited(project, sizes)), "--lang", "en").stdout


def test_a_trip_that_is_not_repeated_leaves_the_estimate_standing(solve):
    opening = {"network.nodes.D.demand": 1, f"{EVENT}.open.D.time": 1, f"{PIPE}.rating": 64 + joukowsky(9)}
    results = solve(edited(SMOOTH, TANK | LOW_MAIN | opening))
    assert peak(results) >= 66 + joukowsky(9) - 0.05 and not results["transients"]["e"]["repeats"]
