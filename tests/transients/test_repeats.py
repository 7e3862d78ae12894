"""An event is repeated from every other state. With no friction, each peak is a level and Joukowsky's rise."""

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
BY_HOUR = {"patterns.day": [0.5, 1.2, 1], "times.duration": 2, "network.nodes.V.pattern": "day"}
HEADER = {
    "reservoirs": REMOVED,
    "tanks.R": {"elevation": 0, "level": 100, "min_level": 98, "max_level": 106, "diameter": 100},
}
PEAK = {"scenarios.s.demand_factor": 1.6}


def peak(results):
    return results["envelope"]["pipes"]["P"]["surge_max"]


def states(results):
    return [one["state"] for one in results["transients"]["e"]["repeats"]]


def own_peak(results, pipe="P"):
    return results["transients"]["e"]["pipes"][pipe]["max_pressure"]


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


def test_a_trip_that_also_opens_leaves_the_estimate_standing(solve):
    opening = {"network.nodes.D.demand": 1, f"{EVENT}.open.D.time": 1, f"{PIPE}.rating": 64 + joukowsky(9)}
    results = solve(edited(SMOOTH, TANK | LOW_MAIN | opening))
    assert peak(results) >= 66 + joukowsky(9) - 0.05 and "full:T" in states(results)


@pytest.mark.parametrize(
    ("changes", "expected", "state"),
    [
        (HEADER, 106 + joukowsky(15), "full:R"),
        (PEAK, 100 + joukowsky(24), "s"),
        (BY_HOUR, 100 + joukowsky(18), "step:1:00"),
        (HEADER | PEAK, 106 + joukowsky(24), "s full:R"),
        (HEADER | BY_HOUR, 106 + joukowsky(18), "step:1:00 full:R"),
    ],
)
def test_a_closure_answers_for_every_state(solve, changes, expected, state):
    results = solve(edited(LINE, changes | {f"{PIPE}.rating": expected - 1}))
    (check,) = (one for one in results["checks"] if one["criterion"] == "surge")
    assert codes(results) == {("surge", "P")} and peak(results) == near(expected, 0.05)
    assert check["state"] == f"transient:e {state}" and results["transients"]["e"]["untried_states"] == 0


def test_a_scenario_keeps_the_levels_that_it_states(solve):
    results = solve(edited(LINE, HEADER | PEAK | {"scenarios.s.tanks": "low"}))
    assert peak(results) == near(98 + joukowsky(24), 0.05)


def test_a_closure_that_names_its_scenario_starts_from_that_alone(write, tmp_path):
    changes = HEADER | {"scenarios.s.demand_factor": 0.5, f"{EVENT}.scenario": "s"}
    memoria = memoria_of(write(edited(LINE, changes)), tmp_path)
    assert peak(memoria.results) == near(100 + joukowsky(7.5), 0.05) and "from no other state" in memoria.text


def test_a_full_tank_that_takes_no_water_is_a_dead_end(solve):
    tank = {"elevation": 0, "level": 82, "min_level": 80, "max_level": 88, "diameter": 10}
    branch = {"tanks.T": tank, "network.pipes.Q": {"from": "V", "to": "T", "length": 100, "diameter": 50}}
    project = edited(LINE, branch | {"headloss.friction": 0.02})
    repeats, results = solve(edited(project, {"tanks.T.level": 88}))["transients"]["e"]["repeats"], solve(project)
    (declared,) = (one["pipes"]["Q"]["max_pressure"] for one in repeats if one["state"] == "design")
    assert results["envelope"]["pipes"]["Q"]["surge_max"] == near(declared, 0.02)
    assert declared > own_peak(results, "Q") + 5


def test_the_worst_hour_may_be_the_mildest_by_every_measure(solve):
    """A branch that draws little reflects like a dead end."""
    branch = {
        "network.nodes.J": {"elevation": 0},
        "network.nodes.N": {"elevation": 0, "demand": 10, "pattern": "n"},
        "network.pipes.M": {"from": "R", "to": "J", "length": 1000},
        "network.pipes.Q": {"from": "J", "to": "N", "length": 500, "diameter": 100},
        f"{PIPE}.from": "J",
        "network.nodes.V.pattern": "v",
    }
    project = edited(LINE, branch | {"patterns": {"v": [1, 0.7, 0.9], "n": [1, 1, 0.05]}, "times.duration": 2})
    declared = own_peak(solve(edited(LINE, branch | {"patterns": {"v": [0.9], "n": [0.05]}})), "Q")
    results = solve(project)
    assert results["envelope"]["pipes"]["Q"]["surge_max"] == near(declared, 0.02)
    assert declared > own_peak(results, "Q") + 5


@pytest.mark.parametrize("tripped", ["A", "B"])
def test_a_standby_trips_in_the_place_of_either_pump(solve, tripped):
    duty, larger = ({"from": "R", "to": "D", "flow": flow} for flow in (5, 9))
    project = edited(SMOOTH, {"pumps": {"A": duty, "B": duty}, f"{EVENT}.trip": [tripped]})
    declared = solve(edited(project, {f"pumps.{tripped}": larger}))["transients"]["e"]["pipes"]["P"]
    repeats = solve(edited(project, {"pumps.S": larger | {"standby": True}}))["transients"]["e"]["repeats"]
    assert len(repeats) == 2
    assert min(one["pipes"]["P"]["min_pressure"] for one in repeats) == near(declared["min_pressure"], 0.02)


def test_an_opening_is_repeated_with_the_tank_low(solve):
    project = edited(LINE, HEADER | {EVENT: {"duration": 10, "open": {"V": {"time": 0}}}})
    declared = solve(edited(project, {"scenarios.s.tanks": "low", f"{EVENT}.scenario": "s"}))
    least = declared["transients"]["e"]["pipes"]["P"]["min_pressure"]
    assert least < 98 - 30 and solve(project)["envelope"]["pipes"]["P"]["surge_min"] == near(least, 0.02)


def test_states_that_are_alike_are_run_once(solve):
    far = {"tanks.T": HEADER["tanks.R"], "network.pipes.Q": {"from": "R", "to": "T", "length": 100}}
    hours = {"patterns.day": [1, 1.2, 1.0001, 1.2, 1], "times.duration": 4}
    assert states(solve(edited(LINE, BY_HOUR | hours | far))) == ["step:1:00"]


MANY = edited(LINE, BY_HOUR | {"patterns.day": [0.5 + hour / 40 for hour in range(16)], "times.duration": 15})


def test_past_the_bound_the_likeliest_is_run_and_the_rest_are_told(solve, monkeypatch):
    monkeypatch.setattr("hydro.design.transients.runner.MOST_REPEATED", 5 * 10**6)  # each counts a little over 2·10⁶
    results = solve(MANY)
    (finding,) = (one for one in results["findings"] if one["code"] == "states-untried")
    assert states(results) == ["step:15:00", "step:14:00", "step:13:00"] and "max_repeats: 15" in finding["message"]
    assert [one["status"] for one in results["checks"] if one["criterion"] == "transient"] == ["not-checked"]
    whole = solve(edited(MANY, {f"{EVENT}.max_repeats": 15}))
    assert len(states(whole)) == 15 and "states-untried" not in {one["code"] for one in whole["findings"]}


@pytest.mark.parametrize("bound", ["design.transients.candidates._MOST_KEPT", "states.crossed._MOST_SOLVED"])
def test_states_for_which_there_is_no_room_are_told(solve, monkeypatch, bound):
    monkeypatch.setattr(f"hydro.{bound}", 1)
    event = solve(edited(LINE, HEADER | PEAK))["transients"]["e"]
    assert event["untried_states"] > 0 and len(event["repeats"]) + event["untried_states"] >= 5


def test_the_memoria_tells_what_was_left_and_lists_the_severest(write, tmp_path):
    memoria = memoria_of(write(edited(MANY, {f"{EVENT}.max_repeats": 13})), tmp_path)
    rows = memoria.table("The event e from other states", "Maximum pressure (m)")
    assert len(rows) == 12 and rows[0][0].number == near(100 + joukowsky(15 * 0.875), 0.02)
    assert "Repeats: 13. States not tried, of which one may be worse: up to 2." in memoria.text


def test_a_closing_time_is_found_for_the_worst_state(solve):
    project = edited(LINE, {f"{EVENT}.close.V.time": "auto", f"{PIPE}.rating": 135})
    declared = solve(edited(project, {"reservoirs.R.head": 106, "network.nodes.V.demand": 24}))
    results = solve(edited(project, HEADER | PEAK))
    assert results["ok"] and results["transients"]["e"]["times"] == declared["transients"]["e"]["times"]


def test_a_standbys_inertia_is_used_and_not_called_idle(solve):
    standby = MAIN["pumps"]["B"] | {"standby": True, "flow": 9}
    sudden, slow = (solve(edited(SMOOTH, {"pumps.S": standby | more})) for more in ({}, {"inertia": 5, "rpm": 3000}))
    least = [one["transients"]["e"]["repeats"][0]["pipes"]["P"]["min_pressure"] for one in (sudden, slow)]
    assert least[1] > least[0] + 1 and "unused-key" not in {one["code"] for one in slow["findings"]}


def test_an_event_that_is_run_on_and_does_not_settle_is_told_with_its_state(solve):
    """So much air swings once in some 2,000 s."""
    vessel = {"type": "air-vessel", "volume": "auto", "air_volume": 1500}
    results = solve(edited(MAIN, {"protection.D": vessel, f"{EVENT}.duration": 8}))
    (finding,) = (one for one in results["findings"] if one["code"].startswith("event-"))
    assert finding["code"] == "event-unsettled" and "from this state: design." in finding["message"]
    assert [one["status"] for one in results["checks"] if one["criterion"] == "transient"] == ["not-checked"]
