"""The characteristics against the classic results."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hydro.solver.transient.history import History
from hydro.solver.transient.step import adjustments, choose_step
from support.crossed_networks import crossed_project
from support.edits import REMOVED, edited
from support.hammer import AREA, EVENT, LINE, MAIN, PIPE, VAPOUR, G, allievi, extremes, history, joukowsky
from support.projects import codes, near

RISE = joukowsky(15)
CLOSE = f"{EVENT}.close.V"


def test_a_sudden_closure_gives_joukowsky_s_rise(solve):
    assert extremes(solve(LINE), "V") == near((100 + RISE, 100 - RISE), 0.01)


def test_the_period_is_four_crossings(solve):
    times, heads = history(solve(LINE), "V")
    falls = times[1:][(heads[:-1] > 100) & (heads[1:] < 100)]
    assert falls[:2] == near([2, 6], 0.03)


@pytest.mark.parametrize(
    ("law", "opening"),
    [
        ({"time": 5}, lambda t: max(1 - t / 5, 0)),
        ({"time": 4, "exponent": 2}, lambda t: max(1 - t / 4, 0) ** 2),
        ({"time": 3, "start": 1}, lambda t: np.interp(t, [1, 4], [1, 0])),
        ({"table": [[1, 0.3], [5, 0]]}, lambda t: np.interp(t, [0, 1, 5], [1, 0.3, 0])),
        ({"table": [[0, 1], [1, 0.5]]}, lambda t: np.interp(t, [0, 1], [1, 0.5])),
    ],
)
def test_a_closure_follows_allievi_s_chain(solve, law, opening):
    assert extremes(solve(edited(LINE, {CLOSE: law})), "V") == near(allievi(opening), 0.05)


def test_an_outlet_that_opens_draws_the_head_down(solve):
    results = solve(edited(LINE, {EVENT: {"duration": 10, "open": {"V": {"time": 3}}}}))
    assert extremes(results, "V") == near(allievi(lambda t: min(t / 3, 1)), 0.05)


def test_a_valve_closes_as_an_outlet_does(solve):
    """It discharges into a reservoir at its own level."""
    valve = {"from": "V", "to": "O", "type": "tcv", "diameter": 200, "setting": 100 * 2 * G * (AREA / 0.015) ** 2}
    changes = {"reservoirs.O.head": 0, "network.nodes.V.demand": REMOVED, "network.valves.X": valve}
    for key, opening in (("close", lambda t: max(1 - t / 5, 0)), ("open", lambda t: min(t / 5, 1))):
        results = solve(edited(LINE, changes | {EVENT: {"duration": 10, key: {"X": {"time": 5}}}}))
        assert extremes(results, "V") == near(allievi(opening), 0.1)


def test_a_junction_passes_a_wave_by_its_pipes_areas(solve):
    """s = 2·(A/a)/Σ(A/a). The dead end doubles what reaches it, and the shut valve what is reflected."""
    pipes = {
        "P": {"from": "J", "to": "V", "length": 1000},
        "M": {"from": "R", "to": "J", "length": 4000, "diameter": 400},
        "S": {"from": "J", "to": "E", "length": 1000, "diameter": 100, "wave_speed": 500},
    }
    nodes = {"network.nodes.J.elevation": 0, "network.nodes.E.elevation": 0}
    results = solve(edited(LINE, {"network.pipes": pipes, f"{EVENT}.watch": ["J", "V", "E"]} | nodes))
    passed = 2 * 4 / (4 + 16 + 2)
    found = [np.interp(time, *history(results, node)) for node, time in (("J", 2), ("V", 3), ("E", 4))]
    assert found == near([100 + RISE * share for share in (passed, 1 + 2 * (passed - 1), 2 * passed)], 0.05)


def test_a_check_valve_traps_the_surge(solve):
    assert extremes(solve(edited(LINE, {f"{PIPE}.status": "check"})), "V") == near((100 + RISE, 100), 0.02)


def test_a_pump_that_stops_at_once_sends_a_fall(solve):
    results = solve(edited(MAIN, {"headloss.friction": 1e-5, "pumps.B.flow": 10}))
    assert extremes(results, "D") == near((160 + joukowsky(10), 160 - joukowsky(10)), 0.02)


def test_a_pump_runs_down_by_its_inertia(solve):
    """Until the wave is back, H = H₀ + B·(Q − Q₀) meets H = α²·80 − 20·(Q/Q₀)²."""
    pump = {"pumps.B.flow": 10, "pumps.B.inertia": 1, "pumps.B.rpm": 3000}
    results = solve(edited(MAIN, {"headloss.friction": 1e-5} | pump))
    run_down = (3000 * math.pi / 30) ** 2 / (998.204 * G * 0.01 * 60 / 0.7)
    share = max(np.roots([20, joukowsky(10), 60 - joukowsky(10) - 80 / (1 + 3 / run_down) ** 2]))
    assert np.interp(3, *history(results, "D")) == near(160 + joukowsky(10) * (share - 1), 0.05)


def test_a_pump_that_goes_on_running_follows_its_curve(solve):
    """Each gives 10 L/s on H = 80 − 0.2·Q². The one that is left meets H = 60 + B·(Q − 20)."""
    pump = {"from": "R", "to": "D", "curve": [[0, 80], [10, 60], [20, 0]]}
    results = solve(edited(MAIN, {"headloss.friction": 1e-5, "pumps": {"B": pump, "C": pump}}))
    litres = max(np.roots([0.2, joukowsky(1), 60 - joukowsky(20) - 80]))
    assert np.interp(2, *history(results, "D")) == near(180 - 0.2 * litres**2, 0.05)


def test_a_cavity_holds_the_vapour_pressure_and_its_collapse_passes_joukowsky(solve):
    """With Δ = H₀ − Hv, the water leaves at J − Δ for one return, comes back at 3Δ − J, and then brings 4Δ − J."""
    results = solve(edited(LINE, {"reservoirs.R": {"head": 30, "elevation": -5}, f"{EVENT}.duration": 7}))
    fall = 30 - VAPOUR
    assert extremes(results, "V") == near((30 + 4 * fall - RISE, VAPOUR), 0.1)
    assert results["transients"]["e"]["max_void"] == pytest.approx(2 * 0.015 * (1 - fall / RISE), rel=0.03)
    assert ("column-separation", "P") in codes(results, "warning")


def test_a_crest_between_two_points_of_the_grid_boils(solve):
    def with_crest(level):
        return solve(edited(LINE, {f"{PIPE}.profile": [[0, 0], [505, 0], [511, level], [517, 0], [1000, 0]]}))

    clear, boiling = with_crest(100 - RISE - VAPOUR - 0.5), with_crest(100 - RISE - VAPOUR + 0.5)
    assert ("column-separation", "P") in codes(boiling, "warning") - codes(clear, "warning")
    assert [one["envelope"]["pipes"]["P"]["surge_min"] for one in (clear, boiling)] == near(
        [VAPOUR + 0.5, VAPOUR], 0.02
    )


LAWS = {
    "hazen-williams": ("hazen-williams", 130),
    "darcy-weisbach": ("darcy-weisbach", 0.1),
    "manning": ("manning", 0.011),
}


def _crossed(seed, law, manoeuvre):
    project = crossed_project(seed)
    formula, roughness = LAWS[law]
    for number, pipe in enumerate(project["network"]["pipes"].values()):
        pipe |= {"wave_speed": 400 + 137 * (number % 5), "roughness": roughness}
    event = {"duration": 12, "close": {"N0": manoeuvre}}
    return edited(project, {"headloss": formula, EVENT: event, "network.nodes.N0.demand": 2})


@pytest.mark.parametrize("seed", range(24))
def test_with_no_event_nothing_moves(solve, seed):
    results = solve(_crossed(seed, list(LAWS)[seed % 3], {"time": 1, "start": 99}))
    nodes = results["transients"]["e"]["nodes"]
    assert len(nodes) > 3 and max(row["max_head"] - row["min_head"] for row in nodes.values()) < 1e-3


@pytest.mark.parametrize("seed", range(8))
def test_a_halved_step_moves_the_extremes_by_under_one_percent(solve, seed):
    project = _crossed(seed, "hazen-williams", {"time": 1.5})
    coarse = solve(project)["transients"]["e"]
    fine = solve(edited(project, {f"{EVENT}.max_step": coarse["step"] / 2}))["transients"]["e"]
    assert fine["points"] > 1.7 * coarse["points"] and not coarse["max_void"]
    greatest = max(row["max_pressure"] for row in coarse["pipes"].values())
    for name, row in coarse["pipes"].items():
        for key in ("max_pressure", "min_pressure"):
            assert row[key] == near(fine["pipes"][name][key], 0.01 * greatest)


def test_a_very_short_pipe_does_not_set_the_step(solve):
    stub = {
        "network.nodes.J.elevation": 0,
        f"{PIPE}.to": "J",
        "network.pipes.S": {"from": "J", "to": "V", "length": 0.3},
    }
    results = solve(edited(LINE, stub))
    assert results["transients"]["e"]["step"] > 0.02 and results["transients"]["e"]["short_pipes"] == ["S"]
    assert extremes(results, "V") == near((100 + RISE, 100 - RISE), 0.01)


@settings(max_examples=60)
@given(st.lists(st.floats(1e-4, 20), min_size=1, max_size=30))
def test_only_pipes_of_little_time_are_adjusted_by_over_three_percent(times):
    travel = np.array(times)
    step = choose_step(travel, math.inf, math.inf)
    assert travel[np.abs(adjustments(travel, step)) > 0.03 + 1e-9].sum() <= 0.02 * travel.sum()
    assert travel.sum() / step < 20 * 50 * len(travel)


@given(st.integers(1, 9000), st.integers(0, 99))
def test_a_history_is_bounded_and_keeps_its_peaks(steps, seed):
    heads = np.random.default_rng(seed).normal(size=(steps + 1, 1))
    kept = History([0], heads[0], steps, 0.5)
    for first in range(1, steps + 1, kept.batch):
        for row in heads[first : first + kept.batch]:
            kept.see(row)
        kept.condense()
    times, series = kept.series()
    assert (series.min(), series.max(), times[-1]) == (heads.min(), heads.max(), steps / 2) and len(times) <= 2001
