"""What a tank's level has ordered lasts until its next mark. With no friction, each figure is worked by hand."""

import math

import pytest

from support.edits import REMOVED, edited
from support.hammer import EVENT, LINE, MAIN, PIPE, joukowsky
from support.memoria import memoria_of
from support.projects import codes, near

TANK = {"elevation": 158, "level": 2, "max_level": 8, "diameter": 10}
PUMP = {"from": "R", "to": "D", "curve": [[0, 80], [10, 60], [20, 0]], "efficiency": 0.7}  # H = 80 − 0.2·Q²
FILLED = edited(
    MAIN,
    {
        "headloss.friction": 1e-5,
        "reservoirs.T": REMOVED,
        "tanks.T": TANK,
        "pumps.B": PUMP,
        f"{PIPE}.profile": [[0, 100], [1999, 100], [2000, 100]],
        f"{EVENT}.duration": 10,
    },
)


def switched(link, below, above, **order):
    start = {"link": link, "node": "T", "below": below} | (order or {"status": "open"})
    return [start, {"link": link, "node": "T", "above": above, "status": "closed"}]


def flow_at(lift, speed=1.0):
    return math.sqrt((80 * speed**2 - lift) / 0.2)


def peak(results, pipe="P"):
    return results["envelope"]["pipes"][pipe]["surge_max"]


def surge_state(results):
    return next(one["state"] for one in results["checks"] if one["criterion"] == "surge")


@pytest.mark.parametrize("simulated", [True, False])
def test_a_speed_that_a_low_level_sets_lasts_until_the_tank_is_full(solve, simulated):
    changes = {"controls": switched("B", 1, 7, setting=1.2), f"{PIPE}.rating": 300}
    results = solve(edited(FILLED, changes | ({} if simulated else {"transients": REMOVED})))
    assert peak(results) == near(65 + joukowsky(flow_at(65, 1.2)), 0.05)
    assert surge_state(results).endswith("rising:T=7.00")


def test_two_pumps_that_start_low_both_run_until_the_first_stops(solve):
    pumps = {name: PUMP | {"status": "closed", "curve": [[0, 160], [10, 60], [12, 16]]} for name in "BC"}  # 160 − Q²
    controls = [*switched("B", 1.5, 7.5), *switched("C", 1, 6)]
    results = solve(edited(FILLED, {"pumps": pumps, "controls": controls, f"{EVENT}.trip": ["B", "C"]}))
    assert peak(results) == near(64 + joukowsky(2 * math.sqrt(160 - 64)), 0.05)


@pytest.mark.parametrize(("status", "by_rule"), [("open", False), ("closed", False), ("closed", True)])
def test_an_inlet_that_a_level_shuts_is_open_just_short_of_that(solve, status, by_rule):
    inlet = {
        "network.nodes.V.demand": 0,
        "network.nodes.W": {"elevation": 0},
        "network.valves.F": {"from": "V", "to": "W", "type": "fcv", "setting": 15, "diameter": 200},
        "network.pipes.Q": {"from": "W", "to": "T", "length": 1000, "profile": [[0, 0], [1000, 0]]},
        f"{PIPE}.status": status,
        "tanks.T": TANK | {"elevation": 60},
        f"{EVENT}.close": {"F": {"time": 0}},
    }
    premise = {"node": "T", "variable": "level", "is": ">", "value": 7}
    rule = {"if": [premise], "then": [{"link": "P", "status": "closed"}], "else": [{"link": "P", "status": "open"}]}
    orders = {"rules.r": rule} if by_rule else {"controls": switched("P", 1, 7)}
    assert peak(solve(edited(LINE, inlet | orders)), "Q") == near(67 + joukowsky(15), 0.05)


def test_a_link_that_a_level_only_shuts_is_not_supposed_shut_for_ever(solve):
    controls = [*switched("B", 1, 6), {"link": "P", "node": "T", "above": 7, "status": "closed"}]
    assert codes(solve(edited(FILLED, {"controls": controls}))) == set()


def test_a_full_tank_feeds_the_line_when_its_pump_trips(solve):
    """Through a check valve it cannot, and the demand empties the line."""
    full = edited(FILLED, {"tanks.T.level": 8, "network.nodes.D.demand": 2, f"{EVENT}.duration": 120})

    def least(project):
        (design,) = (one for one in solve(project)["transients"]["e"]["repeats"] if one["state"] == "design")
        return design["pipes"]["P"]["min_pressure"]

    assert 66 - joukowsky(2) < least(full) < 66
    inlet = {"from": "E", "to": "T", "length": 100, "status": "check"}
    assert least(edited(full, {f"{PIPE}.to": "E", "network.nodes.E.elevation": 100, "network.pipes.Q": inlet})) < 20


@pytest.mark.parametrize("changes", [{"tanks.T.level": 8}, {"controls": switched("B", 1, 1.5)}])
def test_a_trip_starts_with_its_pump_filling_the_tank(solve, changes):
    event = solve(edited(FILLED, changes))["transients"]["e"]
    lift = 58 + changes.get("tanks.T.level", 2)
    assert event["state"] == "filling"
    assert event["pipes"]["P"]["max_pressure"] == near(lift + joukowsky(flow_at(lift)), 0.05)


def test_an_event_that_is_idle_in_its_own_state_is_shown_from_another(write, tmp_path):
    later = {"patterns.day": [0, 1], "times.duration": 1, "network.nodes.V.pattern": "day"}
    timed = edited(LINE, {f"{EVENT}.close.V.time": "auto", f"{PIPE}.rating": 130})
    expected = memoria_of(write(timed), tmp_path / "plain").results["transients"]["e"]["times"]
    memoria = memoria_of(write(edited(timed, later)), tmp_path / "later")
    event = memoria.results["transients"]["e"]
    assert (event["state"], event["times"]) == ("step:1:00", expected) and "extended period, at 1:00»" in memoria.text
    assert "event-idle" not in {one["code"] for one in memoria.results["findings"]}


def test_no_two_repeats_share_a_name(solve):
    spare = {"pumps.C": PUMP | {"status": "closed"}, "controls": switched("C", 1, 8), f"{EVENT}.trip": ["B", "C"]}
    names = [one["state"] for one in solve(edited(FILLED, spare))["transients"]["e"]["repeats"]]
    assert len(names) == len(set(names)) > 3


def test_the_estimate_stops_at_a_chamber(solve):
    beyond = {
        "transients": REMOVED,
        "reservoirs.T": REMOVED,
        "chambers.T": {"elevation": 160},
        "pumps.B": PUMP,
        "network.nodes.Z": {"elevation": 140, "demand": 5},
        "network.pipes.Q": {"from": "T", "to": "Z", "length": 500},
    }
    results = solve(edited(MAIN, beyond))
    assert peak(results) is not None and results["envelope"]["pipes"]["Q"].get("surge_max") is None
