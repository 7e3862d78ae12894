"""The water balance of one made-up village, worked by hand.

864 people at 100 L a day draw 1 L/s. The peak day is 1.5 L/s, or 5.4 m³ an hour. Under the hourly law, twelve hours at
150 % take six hours of that day from a tank that is fed all day: 32.4 m³.
"""

import math

import pytest

from support.memoria import memoria_of
from support.projects import codes, near, network, pick

LAW = [40] * 6 + [150] * 12 + [60] * 6
CENSUS = {"population": 864, "per_capita": 100, "peak_day": 1.5, "peak_hour": 2}
AUTO = {"design_flow": "auto"}
LIFT = {"B1": {"from": "U", "to": "H", "flow": "auto", "efficiency": 0.7, "npsh_required": 2}}


def tank(diameter, elevation=130, **more):
    return {"elevation": elevation, "level": 1, "max_level": 3, "diameter": diameter, **more}


def held(diameter):
    return 3 * math.pi * diameter**2 / 4


def village(pipes=None, nodes=None, storage=None, **rest):
    """A spring, a line, a tank and two streets. A pipe given as None is taken away."""
    pipes = {
        "S-T": ("S", "T", 300, 80, AUTO),
        "T-A": ("T", "A", 100, 80),
        "A-B": ("A", "B", 300, 80),
        **(pipes or {}),
    }
    sections = {
        "reservoirs": {"S": {"head": 160, "yield": 20}},
        "tanks": {"T": tank(8)},
        "demand": CENSUS,
        "storage": {"hourly_law": LAW, **(storage or {})},
        "disinfection": {"dose": 1, "strength": 0.5},
        **rest,
    }
    return network(
        {name: row for name, row in pipes.items() if row},
        {"A": {"elevation": 100}, "B": {"elevation": 100}, **(nodes or {})},
        defaults={"catalog": "pvc-c15"},
        **sections,
    )


def assert_sector(results, name, **expected):
    assert pick(results["sectors"][name], expected) == near(expected, 1e-6)


def message(results, code):
    (text,) = [found["message"] for found in results["findings"] if found["code"] == code]
    return text


def test_the_plain_village(solve):
    results = solve(village())
    assert_sector(results, "T", population=864, mean=1, peak_day=1.5, peak_hour=3, supply=1.5, volume_needed=32.4)
    assert not codes(results)


def test_a_small_tank_is_not_passed_in_silence_without_storage(solve):
    project = village(tanks={"T": tank(1.5)})
    del project["storage"]
    assert ("not-checked", "T") in codes(solve(project), "warning")


def test_a_ring_below_a_tank_has_its_people_though_it_feeds_another(solve):
    """The ring is 800 m of the 1,700 m that are not mains."""
    pipes = {
        "A-B": ("A", "B", 200, 80),
        "B-C": ("B", "C", 200, 80),
        "C-D": ("C", "D", 200, 80),
        "D-A": ("D", "A", 200, 80),
        "C-T2": ("C", "T2", 700, 80, AUTO),
        "T2-E": ("T2", "E", 900, 80),
    }
    nodes = {"C": {"elevation": 100}, "D": {"elevation": 100}, "E": {"elevation": 70}}
    results = solve(village(pipes, nodes, tanks={"T": tank(1.5), "T2": tank(8, 100)}))
    assert_sector(results, "T", volume_needed=32.4 * 8 / 17, passes_on=1.5 * 9 / 17, supply=1.5)
    assert codes(results) == {("tank-too-small", "T")}


def test_a_single_run_between_tanks_is_said_to_be_a_main(solve):
    pipes = {"B-T2": ("B", "T2", 700, 80, AUTO), "T2-C": ("T2", "C", 400, 80)}
    results = solve(village(pipes, {"C": {"elevation": 70}}, tanks={"T": tank(8), "T2": tank(8, 100)}))
    assert_sector(results, "T2", population=864, volume_needed=32.4)
    assert ("taken-as-main", "T-A") in codes(results, "warning")


def test_a_tank_behind_a_reducing_valve_holds_nothing_for_those_above(solve):
    """Half of the people live above the valve, with the hydrant: 16.2 m³, and 5 L/s for two hours."""
    pipes = {
        "S-T": ("S", "T", 300, 80, {"design_flow": 1.6}),
        "S-T2": ("S", "T2", 900, 80, {"design_flow": 1}),
        "T2-C": ("T2", "C", 400, 80),
    }
    project = village(
        pipes,
        {"A": {"elevation": 100, "houses": 1}, "C": {"elevation": 60, "houses": 1}},
        {"fire_duration": 2},
        demand=CENSUS | {"allocation": "houses"},
        tanks={"T": tank(2.8), "T2": tank(8, 85)},
        fire={"flow": 5, "hydrants": ["A"], "min_pressure": 3},
        valves={"V": {"from": "B", "to": "C", "type": "prv", "diameter": 50, "setting": 15}},
    )
    assert "holds 18.5 m³ and 52.2 m³ are needed" in message(solve(project), "tank-too-small")


def test_a_tank_that_nothing_fills_adds_no_volume(solve):
    """Twelve hours of reserve are 64.8 m³."""
    pipes = {"T2-B": ("T2", "B", 100, 80, {"status": "check"})}
    results = solve(village(pipes, storage={"reserve": 12}, tanks={"T": tank(2), "T2": tank(8, 110)}))
    assert_sector(results, "T", volume_needed=32.4 + 64.8, volume=held(2))


def test_twin_tanks_hold_the_volume_together(solve):
    results = solve(village({"T-T2": ("T", "T2", 5, 80)}, tanks={"T": tank(2.8), "T2": tank(2.8)}))
    assert_sector(results, "T", volume_needed=32.4, volume=2 * held(2.8))
    assert not codes(results)


@pytest.mark.parametrize(("diameter", "passes"), [(4.8, False), (7, True)])
def test_a_short_heavy_draw_is_run_hour_by_hour(solve, diameter, passes):
    """10 L/s for two hours are 72 m³. The line brings 16.8 m³ in that time, so 54 m³ cannot bridge it."""
    project = village(
        {"T-A": ("T", "A", 100, 150)},
        {"A": {"elevation": 100, "demand": 10, "pattern": "truck"}},
        tanks={"T": tank(diameter)},
        patterns={"truck": [0] * 16 + [1, 1] + [0] * 6},
    )
    assert (not codes(solve(project))) == passes


def test_an_inflow_typed_as_a_demand_does_not_shrink_the_tank(solve):
    results = solve(village({"J-T": ("J", "T", 300, 80)}, {"J": {"elevation": 125, "demand": -1}}))
    assert_sector(results, "T", supply_needed=1.5, volume_needed=32.4)


def test_a_fire_reserve_is_kept_though_no_hydrant_is_below_a_tank(solve):
    pipes = {"S-T": None, "S-J": ("S", "J", 300, 80), "J-T": ("J", "T", 500, 80, AUTO), "J-X": ("J", "X", 400, 80)}
    nodes = {"J": {"elevation": 140}, "X": {"elevation": 120}}
    fire = {"flow": 2, "hydrants": ["X"], "min_pressure": 3}
    results = solve(village(pipes, nodes, {"fire_volume": 200}, fire=fire))
    assert_sector(results, "T", population=432, volume_needed=16.2 + 200)


def with_sump(inlet, sump, **rest):
    pipes = {"S-T": None, "S-U": ("S", "U", 300, 80, inlet), "H-T": ("H", "T", 500, 80)}
    return village(
        pipes,
        {"H": {"elevation": 90}},
        {"pumping": [8, 16]},
        reservoirs={"S": {"head": 110, "yield": 20}},
        tanks={"U": sump, "T": tank(8)},
        pumps=LIFT,
        **rest,
    )


@pytest.mark.parametrize(("inflow", "gathered"), [(1.5, 86.4), (3, 43.2), (4.5, 0)])
def test_a_sump_holds_what_its_line_cannot_bring_while_the_pump_runs(solve, inflow, gathered):
    """The pump lifts the peak day in eight hours, at 4.5 L/s."""
    results = solve(with_sump({"design_flow": inflow}, tank(7, 90)))
    assert (results["sectors"]["U"]["volume_needed"] or 0) == near(gathered, 1e-6)
    assert not codes(results)


def test_auto_flows_follow_the_yield_above_a_sump(solve):
    """The low spring gives 1 L/s all day, which is 2 L/s in twelve hours. The inlets share 3 L/s as 2 to 1.5."""
    project = with_sump(AUTO, tank(8, 90))
    project["storage"]["pumping"] = [6, 18]
    project["reservoirs"] = {"S": {"head": 110, "yield": 1}, "S2": {"head": 170, "yield": 1.5}}
    project["network"]["pipes"]["S2-T"] = {"from": "S2", "to": "T", "length": 100, "diameter": 80, **AUTO}
    results = solve(project)
    assert_sector(results, "U", supply=3 * 2 / 3.5 / 2)
    assert not codes(results)


def with_overflow(line):
    pipes = {
        "S-T": ("S", "T", 300, 80, {"design_flow": line}),
        "T-A": None,
        "T-X": ("T", "X", 200, 80, {"design_flow": 3}),
        "X-A": ("X", "A", 100, 80),
    }
    return village(pipes, chambers={"X": {"elevation": 120, "overflow": True}})


def test_a_chamber_that_overflows_drains_the_tank_above(solve):
    assert "overflows at X" in message(solve(with_overflow(2)), "supply-short")


def test_what_overflows_is_chlorinated_too(solve):
    """3 L/s at 1 mg/L are 259.2 g a day, in a product of half strength."""
    results = solve(with_overflow(3.1))
    assert results["disinfection"]["product_per_day"] == near(518.4, 1e-6)
    assert not codes(results)


@pytest.mark.parametrize(
    ("spells", "hours"),
    [([[6, 9], [15, 18]], 6), ([[22, 2], [10, 14]], 8), ([[6, 12], [12, 18]], 12), ([[0, 24]], 24)],
)
def test_the_supply_comes_within_its_spells(solve, spells, hours):
    assert_sector(solve(village(storage={"pumping": spells})), "T", supply=1.5 * 24 / hours)


@pytest.mark.parametrize("spells", [[[6, 12], [10, 14]], [[6, 9], [15]], [[6, 30]], [], [[6, 9], 15], [["six", 9]]])
def test_spells_that_make_no_day_are_refused(refused, spells):
    found = refused(village(storage={"pumping": spells}))
    assert all(finding.source.line for finding in found)


def test_the_memoria_adds_the_balance_up(write, tmp_path):
    """432 pupils at 20 L are 0.1 L/s, a tenth more than the people."""
    project = with_sump({"design_flow": 3}, tank(7, 90))
    project["demand"] = CENSUS | {"uses": {"School": {"node": "B", "count": 432, "allowance": 20}}}
    memoria = memoria_of(write(project), tmp_path / "out")
    assert "Water balance by sector" in memoria.chapter_text("demand")
    assert "continuity at every node and energy along every link" in memoria.text
    heads = ("Sector", "People", "People (L/s)", "Uses (L/s)", "Peak day (L/s)", "Peak hour (L/s)")
    assert memoria.table("What each sector draws", *heads)[-1] == ("Total", 864, 1, 0.1, 1.65, 3.3)
    heads = ("Sector", "Passed on (L/s)", "Hours (h)", "Needed (L/s)", "Enters (L/s)", "By")
    assert memoria.table("What each sector needs, and what enters it", *heads) == [
        ("U", 1.65, 24, 1.65, 3, "S-U"),
        ("T", None, 8, 4.95, 4.95, "H-T"),
    ]
    # While the pump runs, the tank gains 150 % of the peak day for eight hours, and the sump loses 1.95 L/s.
    heads = ("Sector", "Regulation (m³)", "Gathers (m³)", "Held (m³)")
    assert memoria.table("Volume needed and held in each sector", *heads) == [
        ("U", None, 1.95 * 8 * 3.6, held(7)),
        ("T", 1.65 * 12 * 3.6, None, held(8)),
    ]
