"""The economic diameter and the choice of a pump, against every size and every curve tried by hand."""

import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.edits import REMOVED, edited
from support.mountains import OUTSIDE, RATINGS, bore, catalogs, gradient, price
from support.projects import codes, command, near, results_of, write_project
from support.wells import CURVE, MAIN, STATION, WELL, curve_head, duty, in_column, in_main, kilowatts, pump

RECOVERY = 0.1 / (1 - 1.1**-15)
PRICED = edited(
    STATION,
    {
        "catalogs": catalogs(["heavy"]),
        "sizing": {"method": "least-cost", "interest": 0.1, "years": 15},
        "energy.price": 0.2,
        "pumps.B": {"from": "R", "to": "D", "flow": 5, "efficiency": 0.7},
        MAIN: {"from": "D", "to": "T", "length": 1000, "catalog": "heavy", "diameter": "auto", "roughness": 150},
    },
)


def by_hand(size, litres=5, energy=0.2, hours=8760, rating=100):
    """The year's cost, or infinity where the pipe bursts."""
    head = 50 + in_main(litres, bore(size, rating))
    total = RECOVERY * 1000 * price(size, rating) + kilowatts(litres, head) * hours * energy
    return total if head + 1 <= rating else float("inf")


@settings(max_examples=15)
@given(st.floats(0.5, 25), st.floats(0.01, 2), st.booleans())
def test_no_size_costs_less_a_year(tmp_path_factory, litres, energy, split):
    project = edited(PRICED, {"pumps.B.flow": litres, "energy.price": energy, "sizing.split": split})
    results = results_of(write_project(tmp_path_factory.mktemp("cost") / "p.yaml", project))
    least = min(by_hand(size, litres, energy) for size in OUTSIDE)
    assert results["cost"]["annual"]["total"] <= least * (1 + 1e-5) and not codes(results)
    if not split:
        assert by_hand(results["pipes"]["L"]["diameter"], litres, energy) == least
        assert results["cost"]["annual"]["total"] == pytest.approx(least, rel=1e-5)


def test_the_energy_is_for_the_hours_of_pumping_at_their_tariff(solve):
    census = {"population": 100, "per_capita": 100, "peak_day": 1, "peak_hour": 1}
    changes = {"demand": census, "storage.pumping": [0, 8], "patterns.tariff": [0.5] * 6 + [1.5] * 18}
    results = solve(edited(PRICED, changes | {"energy.price_pattern": "tariff"}))
    assert results["cost"]["annual"]["energy"] == pytest.approx(pump(results)["shaft_power"] * 2920 * 0.2 * 0.75)


def test_no_interest_spreads_the_pipe_evenly_and_given_sizes_are_costed_too(solve):
    results = solve(edited(PRICED, {"sizing": {"interest": 0, "years": 20}, f"{MAIN}.diameter": 90}))
    assert results["cost"]["annual"]["capital"] == near(1000 * price(90, 100) / 20, 1e-6)
    assert not [one for one in results["findings"] if "`energy" in one["message"] or "`sizing" in one["message"]]


def test_two_wells_on_one_main_take_the_least_of_every_combination(solve):
    def pipe(start, end, length):
        return {"from": start, "to": end, "length": length, "catalog": "heavy", "diameter": "auto", "roughness": 150}

    changes = {key: PRICED[key] for key in ("catalogs", "sizing", "energy")}
    changes |= {"wells.V": WELL["wells"]["W"], "pumps.C": {"from": "V", "to": "E", "flow": 2, "efficiency": 0.5}}
    changes |= {"network.nodes": {name: {"elevation": 100} for name in "DEJ"}}
    changes |= {"network.pipes": {"a": pipe("D", "J", 300), "b": pipe("E", "J", 500), "L": pipe("J", "T", 1000)}}
    results = solve(edited(WELL, changes))

    def total(sizes):
        a, b, main = (bore(size, 100) for size in sizes)
        first = kilowatts(5, 50 + in_column(5) + 300 * gradient(5, a) + in_main(7, main))
        second = kilowatts(2, 50 + in_column(2) + 500 * gradient(2, b) + in_main(7, main), 0.5)
        capital = sum(length * price(size, 100) for length, size in zip((300, 500, 1000), sizes, strict=True))
        return RECOVERY * capital + (first + second) * 8760 * 0.2

    best = min(itertools.product(OUTSIDE, repeat=3), key=total)
    assert tuple(results["pipes"][name]["diameter"] for name in ("a", "b", "L")) == best
    assert results["cost"]["annual"]["total"] == pytest.approx(total(best), rel=1e-5)
    assert ("annual-cost-partial", "W/col") in codes(results, "warning")


def test_each_size_is_priced_in_the_class_that_it_needs(solve):
    results = solve(edited(PRICED, {"catalogs": catalogs(), f"{MAIN}.catalog": list(RATINGS), "energy.price": 0.02}))
    costs = {(size, name): by_hand(size, 5, 0.02, rating=RATINGS[name]) for size in OUTSIDE for name in RATINGS}
    (reach,) = results["pipes"]["L"]["reaches"]
    assert (reach["diameter"], reach["catalog"]) == min(costs, key=costs.get)


def test_a_pump_with_a_curve_takes_the_size_of_least_total_too(solve):
    results = solve(edited(PRICED, {"pumps.B.flow": REMOVED, "pumps.B.curve": CURVE, "pumps.B.efficiency": 0.7}))

    def total(size):
        litres = duty(lambda q: 50 + in_main(q, bore(size, 100)))
        return RECOVERY * 1000 * price(size, 100) + kilowatts(litres, curve_head(litres)) * 8760 * 0.2

    assert results["cost"]["annual"]["total"] == pytest.approx(min(map(total, OUTSIDE)), rel=1e-4)


def test_a_lock_keeps_its_size_when_energy_grows_dear(write):
    file = write(PRICED)
    locked = results_of(file)["pipes"]["L"]["diameter"]
    assert command("lock", file).returncode == 0
    assert results_of(write(edited(PRICED, {"energy.price": 5})))["pipes"]["L"]["diameter"] == locked


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"pumps.B.efficiency": REMOVED}, "interest-without-efficiency"),
        ({"catalogs": catalogs(["heavy"], priced=False)}, "interest-without-costs"),
    ],
)
def test_an_annual_cost_that_lacks_a_figure_is_refused(refused, changes, code):
    assert [finding.code for finding in refused(edited(PRICED, changes))] == [code]


def parabola(shutoff, drop, last=10):
    return [[q, shutoff - drop * q**2] for q in (0, last / 2, last)]


CANDIDATES = {
    "weak": {"curve": parabola(60, 0.4), "efficiency": 0.9},
    "short curve": {"curve": parabola(90, 0.4, 6), "efficiency": 0.9},
    "cavitates": {"curve": parabola(70, 0.4), "efficiency": 0.9, "npsh_required": 13},
    "small": {"curve": parabola(70, 0.4), "efficiency": 0.6, "npsh_required": 2},
    "large": {"curve": parabola(90, 0.4), "efficiency": 0.75, "npsh_required": 2},
}
CHOOSING = edited(STATION, {"pumps.B": {"from": "R", "to": "D", "flow": 5, "candidates": CANDIDATES}})


def test_the_pump_chosen_serves_and_uses_least_energy_for_its_water(solve):
    results = solve(CHOOSING)
    tried = results["pump_choices"]["B"]["candidates"]
    assert {name: one["fails"] for name, one in tried.items()} == {
        "weak": ["pump-flow"],
        "short curve": ["pump-range"],
        "cavitates": ["npsh"],
        "small": [],
        "large": [],
    }
    for name, shutoff, efficiency in (("small", 70, 0.6), ("large", 90, 0.75)):
        litres = duty(lambda q: 50 + in_main(q), lambda q, at=shutoff: at - 0.4 * q**2)
        energy = kilowatts(litres, 50 + in_main(litres), efficiency) / (3.6 * litres)
        assert (tried[name]["flow"], tried[name]["energy"]) == (near(litres, 1e-3), near(energy, 1e-4))
    assert tried["large"]["shaft_power"] > tried["small"]["shaft_power"]
    assert results["pump_choices"]["B"]["chosen"] == "large" and pump(results)["flow"] == tried["large"]["flow"]
    assert results["ok"] and len([one for one in results["findings"] if one["code"] == "pump-rejected"]) == 3


def test_a_candidate_that_would_overdraw_the_source_is_rejected(solve):
    choice = solve(edited(CHOOSING, {"reservoirs.R.yield": 7}))["pump_choices"]["B"]
    assert (choice["chosen"], choice["candidates"]["large"]["fails"]) == ("small", ["yield"])


def test_with_no_pump_that_serves_the_design_fails(solve):
    results = solve(edited(CHOOSING, {"pumps.B.flow": 12}))
    assert codes(results) == {("no-pump-serves", "B")} and pump(results)["flow"] == 12
    assert not any("npsh_required" in found["message"] for found in results["findings"])


def test_a_standby_takes_the_model_of_its_twin(solve):
    results = solve(edited(CHOOSING, {"pumps.S": CHOOSING["pumps"]["B"] | {"standby": True}}))
    assert [row["detail"] for row in results["quantities"] if row["item"] == "pump"] == ["B, large", "S, large"]
    assert results["ok"]


def test_candidates_come_from_a_table_as_from_the_file(write, solve):
    write(
        "Modelo;Caudal (m3/h);Altura (m);Eficiencia (%);NPSH\n"
        "small;0;70;;\n;18;60;60;2\n;36;30;;\nlarge;0;90;;\nlarge;18;80;75;2\nlarge;36;50;;\n",
        "bombas.csv",
    )
    typed = solve(edited(CHOOSING, {"pumps.B.candidates": {name: CANDIDATES[name] for name in ("small", "large")}}))
    assert solve(edited(CHOOSING, {"pumps.B.candidates": "bombas.csv"}))["pump_choices"] == typed["pump_choices"]


def test_a_bad_curve_in_a_table_names_its_row(write, refused):
    write("model,flow,head,efficiency\nA,0,50,0.5\nA,5,40,0.6\nB,0,50,0.5\nB,5,60,0.6\n", "pumps.csv")
    (finding,) = refused(edited(CHOOSING, {"pumps.B.candidates": "pumps.csv"}))
    assert (finding.code, finding.source.file[-9:], finding.source.line) == ("bad-curve", "pumps.csv", 4)


@pytest.mark.parametrize(
    "changes",
    [
        {"pumps.B.status": "closed", "controls": [{"link": "B", "status": "open", "time": 1}], "times.duration": 2},
        {"pumps.B.pattern": "day", "patterns.day": [0, 1]},
        {"reservoirs.T": REMOVED, "tanks.T": {"elevation": 147, "level": 3, "max_level": 3, "diameter": 9}},
    ],
)
def test_a_pump_that_starts_idle_still_pays_for_its_energy(solve, changes):
    results = solve(edited(PRICED, changes))
    assert results["cost"]["annual"]["total"] == pytest.approx(min(map(by_hand, OUTSIDE)), rel=1e-5)
    assert results["ok"]
