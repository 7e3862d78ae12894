"""Wells, standby pumps and pumps that run alone. The answers are worked here by hand."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hydro
from support.edits import REMOVED, edited
from support.oracle import epanet_solve
from support.projects import codes, command, counted, flows, near, results_of, write_project
from support.wells import CURVE, MAIN, STATION, WELL, check, curve_head, duty, in_column, in_main, kilowatts, pump

CURVED = edited(WELL, {"pumps.B.flow": REMOVED, "pumps.B.curve": CURVE})
TANK = {"elevation": 128, "level": 2, "max_level": 4, "diameter": 8}
TO_A_TANK = edited(
    CURVED,
    {
        "reservoirs": REMOVED,
        "tanks.T": TANK,
        "network.nodes.N": {"elevation": 90, "demand": 3},
        "network.pipes.M": {"from": "T", "to": "N", "length": 100, "diameter": 100, "roughness": 150},
    },
)
TWO_WELLS = edited(
    CURVED, {"wells.V": WELL["wells"]["W"], "pumps.C": {**CURVED["pumps"]["B"], "from": "V"}, f"{MAIN}.diameter": 80}
)
TWO_PUMPS = edited(STATION, {"pumps.C": STATION["pumps"]["B"]})


@given(st.floats(1, 40), st.floats(0, 30), st.floats(0.5, 30), st.floats(0.5, 8))
def test_the_head_is_the_lift_from_the_dynamic_level_with_every_loss(tmp_path_factory, depth, drawdown, under, litres):
    dynamic = 100 - depth - drawdown
    levels = {"wells.W.static_level": 100 - depth, "wells.W.dynamic_level": dynamic}
    project = edited(WELL, levels | {"wells.W.pump_level": dynamic - under, "pumps.B.flow": litres})
    results = results_of(write_project(tmp_path_factory.mktemp("well") / "p.yaml", project))
    column = 100 - dynamic + under
    assert pump(results)["head"] == near(130 - dynamic + column / 30 * in_column(litres) + in_main(litres), 1e-4)
    assert pump(results)["npsh_available"] == near((101325 - 2339) / 998.204 / 9.80665 + under, 0.002)
    assert counted(results["quantities"])["column-pipe", 80] == near(column, 0.0051)
    assert not codes(results)


def test_the_column_is_bought_and_takes_no_trench_or_waste(solve):
    prices = [{"item": "column-pipe", "price": 7}]
    building = {"trench_width": 0.5, "trench_depth": 1, "waste": 0.1}
    results = solve(WELL | {"construction": building, "budget": {"prices": prices}})
    count = counted(results["quantities"])
    assert (count["excavation",], count["pipe", 100], count["pipe", 80], count["pipe-waste", 80]) == (500, 1000, 0, 0)
    assert results["cost"]["subtotal"] == 7 * 30


@pytest.mark.parametrize(
    ("level", "least", "fails"),
    [(79.9, None, False), (80, None, True), (81, None, True), (77, 3, False), (78, 3, True)],
)
def test_the_pump_hangs_under_the_dynamic_level(solve, level, least, fails):
    results = solve(edited(WELL, {"wells.W.pump_level": level, "criteria.min_submergence": least}))
    assert codes(results) == ({("submergence", "W")} if fails else set())


def test_the_pump_is_judged_at_the_static_level_and_the_yield_is_not(solve):
    drawn_down, starting = (duty(lambda q, at=at: 130 - at + in_column(q) + in_main(q)) for at in (80, 99))
    results = solve(edited(CURVED, {"wells.W.yield": drawn_down + 0.01, "wells.W.static_level": 99}))
    assert drawn_down < 10 < starting
    assert codes(results) == {("off-curve", "B")}
    assert (check(results, "pump-range")["value"], check(results, "pump-range")["state"]) == (
        near(starting, 1e-3),
        "static:W",
    )


def test_the_yield_is_held_with_the_tank_low(solve):
    usual, low = (duty(lambda q, at=at: at - 80 + in_column(q) + in_main(q)) for at in (130, 128))
    results = solve(edited(TO_A_TANK, {"wells.W.yield": (usual + low) / 2, "wells.W.static_level": 80}))
    assert codes(results) == {("yield-short", "W")}
    assert check(results, "yield")["value"] == near(low, 1e-3)


def test_a_well_with_no_yield_is_not_checked_for_it(solve):
    assert check(solve(edited(WELL, {"wells.W.yield": REMOVED})), "yield")["status"] == "not-checked"


def test_two_wells_share_a_main_and_each_must_stand_being_pumped_alone(solve):
    together = duty(lambda q: 50 + in_column(q) + in_main(2 * q, 80))
    alone = duty(lambda q: 50 + in_column(q) + in_main(q, 80))
    results = solve(edited(TWO_WELLS, {"wells.V.yield": (together + alone) / 2}))
    assert flows(results)["L"] == near(2 * together, 1e-3)
    assert codes(results) == {("yield-short", "V")}
    assert (check(results, "yield")["value"], check(results, "yield")["state"]) == (near(alone, 1e-3), "alone:C")


def test_a_columns_foot_answers_to_its_class_and_to_no_limit_of_service(solve):
    limits = {"criteria": {"max_pressure": 40, "max_static_pressure": 40}}
    assert not codes(solve(WELL | limits))
    assert codes(solve(edited(WELL, {"wells.W.column.rating": 60}))) == {("pipe-class", "W/col")}


def test_a_closed_zone_stands_at_the_shut_off_head_over_the_static_level(solve):
    results = solve(edited(CURVED, {"reservoirs": REMOVED, "network.nodes.T": {"elevation": 120, "demand": 5}}))
    assert results["envelope"]["nodes"]["T"]["static_pressure"] == near(90 + 90 - 120, 1e-6)


def test_a_column_is_sized_and_takes_the_defaults_only_where_it_names_no_make(solve):
    usual = {"network.defaults": {"catalog": "cast-iron", "roughness": 100}, "sizing.method": "bresse"}
    assert (
        solve(edited(WELL, usual | {"wells.W.column": {"diameter": "auto"}}))["pipes"]["W/col"]["diameter"] == 150
    )  # the first over 1.44·√0.005 = 102 mm
    own = solve(edited(WELL, {"network.defaults.roughness": 60, "wells.W.column.roughness": REMOVED}))
    assert own["scenarios"]["design"]["links"]["W/col"]["headloss"] == near(in_column(5), 1e-5)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"wells.W.dynamic_level": 91}, "dynamic-over-static"),
        ({"wells.W.pump_level": 101}, "pump-over-ground"),
        ({"wells.W.pump_level": REMOVED}, "missing-key"),
        ({"wells.W.column.diameter": REMOVED}, "missing-key"),
        ({"wells.W.column.profile": [[0, 1], [2, 3]]}, "not-of-a-column"),
        ({f"{MAIN}.from": "W"}, "not-a-wells-pump"),
        ({"pumps.B.to": "W", "pumps.B.from": "D"}, "not-a-wells-pump"),
        ({"network.nodes.W": {"elevation": 1}}, "repeated-id"),
        ({"sizing": {"interest": 0.1, "years": 20}}, "interest-without-price"),
        ({"sizing.interest": 0.1, "energy.price": 1}, "missing-key"),
        ({"sizing": {"interest": 12, "years": 20}, "energy.price": 1}, "out-of-range"),
        (
            {"pumps.B.flow": REMOVED, "pumps.B.candidates.A": {"curve": CURVE, "efficiency": 0.5}},
            "candidates-without-flow",
        ),
    ],
)
def test_bad_input_is_refused_with_its_line(refused, changes, code):
    (finding,) = refused(edited(WELL, changes))
    assert finding.code == code and finding.source.line > 1


def test_each_of_two_pumps_is_tried_alone_and_its_motor_is_for_that(solve):
    alone = duty(lambda q: 50 + in_main(q))
    results = solve(TWO_PUMPS)
    assert pump(results)["flow"] == near(duty(lambda q: 50 + in_main(2 * q)), 1e-3)
    assert check(results, "pump-range")["state"] == "alone:B"
    assert check(results, "pump-range")["value"] == near(alone, 1e-3)


def test_pumps_into_a_closed_zone_are_not_tried_alone(solve):
    results = solve(edited(TWO_PUMPS, {"reservoirs.T": REMOVED, "network.nodes.T": {"elevation": 100, "demand": 16}}))
    assert not codes(results)


def test_a_standby_does_not_run_and_has_the_motor_of_its_turn(solve):
    results, litres = solve(edited(TWO_PUMPS, {"pumps.C.standby": True})), duty(lambda q: 50 + in_main(q))
    assert (flows(results)["B"], flows(results)["C"]) == (near(litres, 1e-3), 0)
    assert results["envelope"]["pumps"]["C"]["max_shaft_power"] == near(kilowatts(litres, curve_head(litres)), 1e-3)
    assert counted(results["quantities"])["pump",] == 2 and check(results, "standby-flow")["status"] == "pass"


def test_a_weaker_standby_warns_and_one_that_cannot_lift_fails(solve):
    weaker = solve(edited(TWO_PUMPS, {"pumps.C.standby": True, "pumps.C.speed": 0.9}))
    assert ("standby-flow", "C") in codes(weaker, "warning") and not codes(weaker)
    assert ("pump-cannot-lift", "C") in codes(solve(edited(TWO_PUMPS, {"pumps.C.standby": True, "pumps.C.speed": 0.7})))


def test_a_standby_takes_no_share_of_the_peak_day(solve):
    census = {"population": 864, "per_capita": 100, "peak_day": 2, "peak_hour": 1.5}
    automatic = {"from": "W", "to": "D", "flow": "auto", "efficiency": 0.7}
    changes = {"demand": census, "pumps": {"B": automatic, "S": automatic | {"standby": True}}, f"{MAIN}.feeder": True}
    results = solve(edited(TO_A_TANK, changes | {"storage.pumping": [6, 18], "network.nodes.N.demand": REMOVED}))
    assert (flows(results)["B"], flows(results)["S"]) == (near(4, 1e-6), 0)
    assert results["envelope"]["pumps"]["S"] == results["envelope"]["pumps"]["B"]
    assert counted(results["quantities"])["column-pipe", 80] == 30


EVERYTHING = edited(
    TO_A_TANK,
    {
        "wells.W.static_level": 81,
        "wells.W.yield": 10,
        "pumps.S": {**CURVED["pumps"]["B"], "standby": True, "pattern": "on"},
        "patterns.on": [1],
        "times.duration": 12,
        "controls": [
            {"link": "B", "status": "closed", "node": "T", "above": 3},
            {"link": "B", "status": "open", "node": "T", "below": 0.5},
            {"link": "S", "status": "open", "time": 1},
        ],
        "fire": {"flow": 5, "min_pressure": 5},
        "outages": {"segments": True},
        "fittings.rules": "field",
        "headloss.local_share": 0.05,
    },
)


def test_a_well_and_its_standby_go_through_the_period_fires_and_outages(write):
    file = write(EVERYTHING)
    results = results_of(file)
    assert not codes(results) and ("standby-ordered", "S") in codes(results, "warning")
    assert [case["id"] for case in results["fire"]] == ["N"]
    assert "W/col" in {case["id"] for case in results["outages"]}
    period = json.loads(command("simulate", file, "--json").stdout)["extended_period"]
    assert set(period["links"]["S"]["flow"]) == {0} and set(period["nodes"]["W"]["head"]) == {80}
    assert period["links"]["B"]["flow"][0] > 0 == period["links"]["B"]["flow"][-1]


def test_a_lock_holds_and_tells_of_a_lower_well(write):
    file = write(EVERYTHING)
    assert command("lock", file).returncode == 0 and not codes(results_of(file))
    findings = results_of(write(edited(EVERYTHING, {"wells.W.dynamic_level": 78})))["findings"]
    (drift,) = [found for found in findings if found["code"] == "lock-drift"]
    assert "B" in {detail["element"] for detail in drift["details"]}


def test_epanet_solves_the_export_alike(write, tmp_path):
    file = write(edited(EVERYTHING, {"times": REMOVED, "controls": REMOVED}))
    results = hydro.build(file, tmp_path / "out", only=["red.inp"]).results()
    theirs = epanet_solve(tmp_path / "out" / "red.inp")
    assert {name: theirs.flows[name] for name in ("B", "S", "L")} == near(
        {name: flows(results)[name] for name in ("B", "S", "L")}, 2e-3
    )


CLOSED_ZONE = edited(CURVED, {"reservoirs": REMOVED, "network.nodes.T": {"elevation": 120, "demand": 5}})
RESERVE = {"from": "W", "to": "D", "standby": True, "efficiency": 0.7}


def test_a_closed_zone_stands_at_its_standbys_shut_off_head_too(solve):
    results = solve(edited(CLOSED_ZONE, {"pumps.S": RESERVE | {"curve": [[0, 140], [5, 80], [8, 10]]}}))
    assert results["envelope"]["nodes"]["T"]["static_pressure"] == near(90 + 140 - 120, 1e-6)


def test_a_standby_too_weak_for_a_closed_zone_warns_and_is_not_chosen(solve):
    weak = [[0, 60], [5, 45], [8, 10]]
    asking = edited(CLOSED_ZONE, {"criteria.min_pressure": 20})
    found = check(solve(edited(asking, {"pumps.S": RESERVE | {"curve": weak}})), "standby-pressure")
    assert (found["status"], found["value"]) == ("warn", near(80 + 45 - in_column(5) - in_main(5) - 120, 1e-4))
    offered = {"weak": {"curve": weak, "efficiency": 0.7}, "good": {"curve": CURVE, "efficiency": 0.7}}
    results = solve(edited(asking, {"pumps.S": RESERVE | {"flow": 5, "candidates": offered}}))
    assert results["pump_choices"]["S"]["chosen"] == "good"


def test_a_pump_of_a_given_flow_is_stopped_by_its_full_tank_and_judged_filling_it(solve):
    changes = {"pumps.B": WELL["pumps"]["B"], "tanks.T.level": 4, "wells.W.yield": REMOVED}
    results = solve(edited(TO_A_TANK, changes | {"criteria.max_velocity": 0.9}))
    assert flows(results)["B"] == 0 and codes(results) == {("max-velocity", "W/col")}


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"wells.W.column.length": 5}, "column-short"),
        ({"network.nodes.D.elevation": 120}, "column-short"),
        ({"pumps.B.standby": True}, "only-standbys"),
        ({"pumps.B.npsh_required": [[1, 2], [3, 4]]}, "npsh-range"),
        ({f"{MAIN}.wall": 0.004}, "unlikely-wall"),
        ({"wells.W.column": REMOVED}, "well-without-column"),
    ],
)
def test_a_likely_slip_warns(solve, changes, code):
    assert code in {found for found, _ in codes(solve(edited(WELL, changes)), "warning")}
    assert code not in {found for found, _ in codes(solve(WELL), "warning")}
