"""Each protection against a hand calculation, and the least size of each."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from hydro.design.transients.sizing import round_values
from support.edits import edited
from support.hammer import (
    AREA,
    EVENT,
    LINE,
    MAIN,
    PIPE,
    VAPOUR,
    G,
    allievi,
    extremes,
    history,
    joukowsky,
    rigid_column,
    worked,
)
from support.projects import codes, example, near

TANK = edited(LINE, {"protection.V": {"type": "surge-tank", "area": 0.5}, f"{EVENT}.duration": 260})
SWING = 0.015 * math.sqrt(1000 / (G * AREA * 0.5))


def vessel(**keys):
    return edited(MAIN, {"protection.D": {"type": "air-vessel", **keys}})


def is_safe(results):
    return results["ok"] and not results["transients"]["e"]["max_void"]


def next_under(value):
    return round_values(value / 2, value * 0.999)[-1]


def test_a_surge_tank_swings_as_a_rigid_column(solve):
    results = solve(TANK)
    assert (worked(results, "V")["max_level"], worked(results, "V")["min_level"]) == near(
        (100 + SWING, 100 - SWING), 0.005
    )
    times, heads = history(results, "V")
    assert times[heads.argmin()] - times[heads.argmax()] == near(math.pi * math.sqrt(1000 * 0.5 / (G * AREA)), 2)


def test_a_tank_that_empties_fails_and_one_that_spills_warns(solve):
    emptied = solve(edited(TANK, {"protection.V.bottom": 100 - 0.9 * SWING}))
    assert codes(emptied) == {("protection-exhausted", "V")}
    spilt = solve(edited(TANK, {"protection.V.top": 100 + SWING / 2}))
    assert spilt["ok"] and ("tank-spills", "V") in codes(spilt, "warning")
    # The column reaches the top with 3/4 of its energy, and spends it against that head.
    assert worked(spilt, "V")["discharged"] == pytest.approx(0.75 * 0.5 * SWING, rel=0.01)


def test_the_least_tank_neither_empties_nor_spills(solve):
    results = solve(
        edited(TANK, {"protection.V": {"type": "surge-tank", "diameter": "auto", "top": 102, "bottom": 90}})
    )
    least = 1e3 * math.sqrt(4 / math.pi * 0.5 * (SWING / 2) ** 2)
    assert least <= results["protection"]["V"]["diameter"] <= 1.1 * least


@pytest.mark.parametrize("keys", [{}, {"exponent": 1.4}, {"k_in": 60, "k_out": 2}])
def test_an_air_vessel_swings_as_a_rigid_column(solve, keys):
    results = solve(edited(vessel(volume=4, air_volume=2, **keys), {"network.defaults.wave_speed": 1400}))
    high, low, air = rigid_column(2, **keys)
    assert extremes(results, "D") == near((high, low), 0.4)
    assert worked(results, "D")["max_air_volume"] == pytest.approx(air, rel=0.005)


def test_volume_is_conserved(solve):
    """Between a stopped pump and a shut end, what the pipe's water and wall give up is what the tank takes."""
    changes = {
        "headloss.friction": 0.3,
        f"{EVENT}.close.Q": {"time": 0},
        f"{EVENT}.duration": 300,
        f"{PIPE}.to": "J",
        f"{PIPE}.length": 200,
        "network.nodes.J.elevation": 100,
        "network.pipes.Q": {"from": "J", "to": "T", "length": 200},
        "network.defaults.wave_speed": 300,
        "protection.D": {"type": "surge-tank", "area": 0.002, "k_in": 500, "k_out": 500},
        "pumps.B.flow": 20,
    }
    results = solve(edited(MAIN, changes))
    first, in_pipe = results["scenarios"]["design"]["nodes"]["D"]["head"], G * AREA * 400 / 300**2
    level = (0.002 * first + in_pipe * (first + 160) / 2) / (0.002 + in_pipe)
    times, heads = history(results, "D")
    assert first - level > 2 and heads[times > 200].mean() == near(level, 0.06)


def test_a_vessel_that_runs_dry_fails(solve):
    needed = rigid_column(0.5)[2]
    assert codes(solve(vessel(volume=0.95 * needed, air_volume=0.5))) == {("protection-exhausted", "D")}
    assert solve(vessel(volume=1.05 * needed, air_volume=0.5))["ok"]


def test_the_least_vessel_is_safe_and_the_next_smaller_is_not(solve):
    rated = {f"{PIPE}.rating": 85, f"{EVENT}.duration": 5}  # too short: the search must run on
    found = solve(edited(vessel(volume="auto"), rated))
    air = found["protection"]["D"]["air_volume"]
    assert is_safe(found) and air == pytest.approx(brentq(lambda air: rigid_column(air)[0] - 185, 0.1, 2), rel=0.1)
    assert 1.1 <= found["protection"]["D"]["volume"] / worked(found, "D")["max_air_volume"] <= 1.2
    assert not is_safe(solve(edited(vessel(volume=9, air_volume=next_under(air)), {f"{PIPE}.rating": 85})))


def relieved(diameter):
    """H = 100 + B·(Q₀ − q), where the valve at 105 m passes q."""

    def flow(head):
        return 0.6 * math.pi / 4 * diameter**2 * math.sqrt(2 * G * head) * np.clip((head / 105 - 1) / 0.1, 0, 1)

    return brentq(lambda head: 100 + joukowsky(15 - 1e3 * flow(head)) - head, 100, 200)


@pytest.mark.parametrize("diameter", [15, 40])
def test_a_relief_valve_cuts_the_rise(solve, diameter):
    results = solve(edited(LINE, {"protection.V": {"type": "relief-valve", "diameter": diameter, "setting": 105}}))
    assert extremes(results, "V")[0] == near(relieved(diameter / 1e3), 0.02)


def test_the_least_relief_valve_keeps_the_class(solve):
    valve = {"type": "relief-valve", "diameter": "auto", "setting": 105}
    assert relieved(0.02) > 115 > relieved(0.025)
    assert solve(edited(LINE, {"protection.V": valve, f"{PIPE}.rating": 115}))["protection"]["V"]["diameter"] == 25


def test_a_relief_valve_set_under_the_working_pressure_leaks(solve):
    results = solve(edited(LINE, {"protection.V": {"type": "relief-valve", "diameter": 25, "setting": 99}}))
    assert codes(results) == {("protection-leaks", "V")}


def test_an_air_valve_holds_the_atmosphere(solve):
    """The water leaves it at J − H₀ for one return."""
    changes = {"reservoirs.R": {"head": 30, "elevation": -5}, "protection.V": {"type": "air-valve", "diameter": 50}}
    results = solve(edited(LINE, changes))
    assert extremes(results, "V")[1] == near(0, 0.02)
    assert worked(results, "V")["max_air_volume"] == pytest.approx(2 * 0.015 * (1 - 30 / joukowsky(15)), rel=0.03)


def test_the_shortest_safe_closure(solve):
    results = solve(edited(LINE, {f"{EVENT}.close.V.time": "auto", f"{PIPE}.rating": 108}))
    least = brentq(lambda time: allievi(lambda t: max(1 - t / time, 0), until=14, rate=20)[0] - 108, 2, 12)
    assert results["ok"] and least <= results["transients"]["e"]["times"]["V"] <= 1.07 * least


def test_where_no_size_is_safe_the_design_fails(solve):
    changes = {"protection.V": {"type": "air-valve", "diameter": "auto"}, f"{PIPE}.rating": 120}
    results = solve(edited(LINE, changes))
    assert codes(results) == {("surge", "P")} and "no-safe-size" in {found["code"] for found in results["findings"]}


def test_the_example_fails_bare_and_passes_with_its_vessel(solve):
    project = example("impulsion")
    sized, bare = solve(project), solve(project | {"protection": {}})
    assert sized["ok"] and not codes(sized, "warning")
    assert ("surge", "Impulsión") in codes(bare) and ("column-separation", "Impulsión") in codes(bare, "warning")
    assert bare["envelope"]["pipes"]["Impulsión"]["surge_min"] > VAPOUR
    typed = {f"protection.Salida.{key}": sized["protection"]["Salida"][key] for key in ("volume", "air_volume")}
    assert solve(edited(project, typed))["ok"]
