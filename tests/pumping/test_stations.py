"""A station's piping, and its surge, counted and worked by hand."""

import math

import pytest

from support.edits import REMOVED, edited
from support.projects import codes, counted, near
from support.wells import MAIN, STATION, WELL, G, check, in_column, in_main, pump, velocity

FIELD = {"fittings.rules": "field"}
DUTY = edited(STATION, {"pumps.B": {"from": "R", "to": "D", "flow": 10, "efficiency": 0.7}})
SUCTION = {
    "pumps.B.from": "S",
    "network.nodes.S": {"elevation": 102},
    "network.pipes.A": {"from": "R", "to": "S", "length": 10, "material": "steel", "diameter": 100, "roughness": 150},
}
VALVES, TRAIN, FOOT = 2.75 + 0.2, 0.5 + 2 * 0.6, 1.75  # K, from UNAM's table 3.6


def kinetic(litres, size):
    return velocity(litres, size) ** 2 / (2 * G)


def test_the_train_of_two_pumps_is_counted_with_its_gaskets_and_bolts(solve):
    results = solve(edited(DUTY, FIELD | {"pumps.C": DUTY["pumps"]["B"] | {"standby": True}}))
    # At 100 mm: two pumps with three joints each, spool, tee, air valve's spool, gauge's spool, meter, drain's tee,
    # flanged end; and the drain's reducer. At 50 mm, its second reducer. The drain and the air valve are threaded.
    large, small = 2 * 3 + 6 + 1, 1
    assert counted(results["cruceros"]["D"]["pieces"]) == {
        ("check-valve", 100): 2,
        ("gate-valve", 100): 2,
        ("gate-valve", 40): 1,
        ("gate-valve", 20): 1,
        ("union", 40): 2,
        ("union", 20): 2,
        ("tee", 100, 100): 2,
        ("spool", 100): 3,
        ("reducer", 100, 50): 1,
        ("reducer", 50, 40): 1,
        ("air-valve", 20): 1,
        ("drain", 40): 1,
        ("flow-meter", 100): 1,
        ("pressure-gauge",): 1,
        ("flanged-end", 100): 1,
        ("gibault", 100): 1,
        ("gasket", 100): large,
        ("gasket", 50): small,
        ("bolt", 100): 8 * large,
        ("bolt", 50): 4 * small,
    }


def test_the_book_counts_no_station_and_adds_no_loss(solve):
    results = solve(DUTY)
    assert counted(results["quantities"])["check-valve", 100] == 0
    assert pump(results)["head"] == near(50 + in_main(10), 1e-5)


@pytest.mark.parametrize(
    ("listed", "more"),
    [({}, 0), ({"check-valve": 1, "gate-valve": 1}, 0), ({"gate-valve": 3, "exit": 1}, 2 * 0.2 + 1)],
)
def test_the_stations_losses_enter_the_head_once(solve, listed, more):
    results = solve(edited(DUTY, FIELD | {f"{MAIN}.minor_losses": listed}))
    assert pump(results)["head"] == near(50 + in_main(10) + (VALVES + TRAIN + more) * kinetic(10, 100), 1e-5)


def test_a_main_that_is_a_check_valve_gets_no_second_one(solve):
    results = solve(edited(DUTY, FIELD | {f"{MAIN}.status": "check", "headloss.cruceros": True}))
    assert counted(results["quantities"])["check-valve", 100] == 1
    assert pump(results)["head"] == near(50 + in_main(10) + (VALVES + TRAIN) * kinetic(10, 100), 1e-5)


@pytest.mark.parametrize("listed", [{}, {"check-valve": 1}])
def test_a_wells_valves_are_of_its_columns_size_unless_the_main_lists_them(solve, listed):
    results = solve(edited(WELL, FIELD | {f"{MAIN}.minor_losses": listed}))
    moved = 2.75 * len(listed)
    local = (VALVES - moved) * kinetic(5, 80) + (TRAIN + moved) * kinetic(5, 100)
    assert pump(results)["head"] == near(50 + in_column(5) + in_main(5) + local, 1e-5)
    count = counted(results["quantities"])
    assert (count["check-valve", 80], count["elbow", 80, 90], count["foot-valve", 80]) == (1, 1, 0)


@pytest.mark.parametrize(("level", "feet"), [(102, 1), (99, 0)])
def test_a_pump_over_its_water_has_a_foot_valve(solve, level, feet):
    results = solve(edited(DUTY, FIELD | SUCTION | {"network.nodes.S.elevation": level}))
    assert counted(results["quantities"])["foot-valve", 100] == feet
    lost = results["scenarios"]["design"]["links"]["A"]["headloss"]
    assert lost == near(in_main(10) / 100 + feet * FOOT * kinetic(10, 100), 1e-5)


def test_a_listed_foot_valve_is_that_one(solve):
    listed = {"network.pipes.A.minor_losses": {"foot-valve-with-strainer": 1}}
    lost = solve(edited(DUTY, FIELD | SUCTION | listed))["scenarios"]["design"]["links"]["A"]["headloss"]
    assert lost == near(in_main(10) / 100 + 2.5 * kinetic(10, 100), 1e-5)


def test_a_small_station_is_threaded(solve):
    count = counted(solve(edited(DUTY, FIELD | {f"{MAIN}.diameter": 40, "pumps.B.flow": 1}))["quantities"])
    assert count["check-valve", 40] == 1 and count["union", 40] == 4
    assert count["union", 15] == 6  # the main has an air valve too
    assert not [key for key in count if key[0] in ("gasket", "bolt")]


def test_a_well_that_delivers_straight_into_its_tank_has_its_train(solve):
    results = solve(edited(WELL, FIELD | {"network": REMOVED, "pumps.B.to": "T"}))
    assert counted(results["quantities"])["flow-meter", 80] == 1
    assert pump(results)["head"] == near(50 + in_column(5) + (VALVES + TRAIN) * kinetic(5, 80), 1e-5)


def test_a_station_with_no_pipe_says_that_it_is_not_counted(solve):
    results = solve(edited(DUTY, FIELD | {"network": REMOVED, "pumps.B.to": "T"}))
    assert ("station-unsized", "B") in codes(results, "warning") and not results["quantities_complete"]


STEEL = edited(DUTY, {f"{MAIN}.wall": 5, f"{MAIN}.rating": 150})
CELERITY = math.sqrt(2.2e9 / 998.204 / (1 + 2.2 * 100 / (210 * 5)))  # the critical time is 1.48 s
JOUKOWSKY, WORKING = CELERITY * velocity(10, 100) / G, 51 + in_main(10)


@pytest.mark.parametrize(
    ("surge", "rise"),
    [
        ({}, JOUKOWSKY),
        ({"closing_time": 1.4}, JOUKOWSKY),
        ({"closing_time": "0.1 min"}, 2 * 1000 * velocity(10, 100) / (G * 6)),
        ({"relief_share": "80 %"}, 0.2 * JOUKOWSKY),
    ],
)
def test_the_surge_follows_the_closing_time_and_the_relief_valve(solve, surge, rise):
    results = solve(STEEL | {"surge": surge})
    assert check(results, "surge")["value"] == near(WORKING + rise, 1e-3)
    assert check(results, "surge")["status"] == ("warn" if WORKING + rise > 150 else "pass")


def test_a_relief_valve_is_bought_and_does_nothing_for_the_downsurge(solve):
    results = solve(STEEL | {"surge": {"relief_share": 0.8}})
    assert counted(results["quantities"])["relief-valve", 100] == 1
    assert check(results, "downsurge")["value"] == near(WORKING - JOUKOWSKY, 1e-3)


def test_michauds_surge_is_that_of_the_whole_line(solve):
    second = STEEL["network"]["pipes"]["L"] | {"from": "J", "length": 400, "diameter": 80}
    changes = {f"{MAIN}.to": "J", "network.nodes.J": {"elevation": 99}, "network.pipes.M": second}
    results = solve(edited(STEEL, changes | {"surge.closing_time": 10}))
    rise = 2 * (1000 * velocity(10, 100) + 400 * velocity(10, 80)) / (G * 10)
    assert check(results, "surge")["value"] == near(WORKING + 0.4 * in_main(10, 80) + rise, 1e-3)


def test_a_list_of_classes_takes_one_that_stands_the_surge(solve):
    classes = {
        name: {"material": "steel", "rating": rating, "sizes": [{"nominal": 100, "inner": 100, "wall": 5}]}
        for name, rating in (("light", 100), ("medium", 200), ("heavy", 300))
    }
    listed = edited(DUTY, {"catalogs": classes, f"{MAIN}.catalog": list(classes)})
    assert WORKING < 100 and 200 < WORKING + JOUKOWSKY < 300
    assert solve(listed)["pipes"]["L"]["reaches"][0]["catalog"] == "heavy"
    assert solve(listed | {"surge": {"relief_share": 0.5}})["pipes"]["L"]["reaches"][0]["catalog"] == "medium"


@pytest.mark.parametrize(
    ("bore", "speed", "friction", "with_share", "horsepower", "surge"),
    [(152.4, 2.93, 84.98, 89.23, 239.43, 370.40), (203.2, 1.65, 18.32, 19.24, 173.83, 200.51)],
)
def test_a_mexican_sheet_is_reproduced_with_its_constants(solve, bore, speed, friction, with_share, horsepower, surge):
    """Figures from scribd.com/doc/221736695. Its HP is Q·H/(76·η): a water of 1000 kg/m³ and 76 kgf·m/s to the HP.

    Its friction is that of h = 10.293·n²·L·Q²/D^(16/3). hydro does not round that constant, so n takes the difference.
    """
    main = {
        "length": 1050,
        "roughness": 0.011 * math.sqrt(10.293 / (4 ** (10 / 3) / math.pi**2)),
        "diameter": bore,
        "wall": 4.78,
        "rating": 900,
    }
    project = edited(
        DUTY,
        {f"{MAIN}.{key}": value for key, value in main.items()}
        | {"reservoirs.T.head": 266.24, "pumps.B.flow": 53.42, "pumps.B.efficiency": 0.75, "fluid.density": 1000}
        | {"headloss.formula": "manning", "tables.materials.steel.modulus": "2100000 kg/cm2"}
        | {"surge": {"water_modulus": "20700 kg/cm2", "coefficient": 145}},
    )
    plain, shared = solve(project), solve(edited(project, {"headloss.local_share": "5 %"}))
    link = shared["scenarios"]["design"]["links"]["L"]
    assert link["velocity"] == near(speed, 0.005)
    assert plain["scenarios"]["design"]["links"]["L"]["headloss"] == near(friction, 0.005)
    assert link["headloss"] == near(with_share, 0.005)
    assert pump(shared)["shaft_power"] * 1e3 / (76 * G) == near(horsepower, 0.005)
    assert check(shared, "surge")["value"] - shared["scenarios"]["design"]["nodes"]["D"]["pressure"] == near(
        surge, 0.005
    )


def test_a_piece_that_a_project_coined_keeps_its_name_and_its_price(solve):
    own = {"fittings.cruceros.D.loose": [{"item": "manómetro"}], "budget.prices": [{"item": "manómetro", "price": 9}]}
    book, field = solve(edited(DUTY, own)), solve(edited(DUTY, own | FIELD))
    assert (counted(book["quantities"])["manómetro",], book["cost"]["subtotal"]) == (1, 9)
    assert (counted(field["quantities"])["pressure-gauge",], field["cost"]["subtotal"]) == (2, 18)


def test_a_branch_at_a_wells_head_takes_the_surge_of_the_main_and_not_of_the_column(solve):
    branch = {"from": "D", "to": "V", "length": 50, "diameter": 50, "roughness": 150, "rating": 100}
    changes = {"wells.W.column.wall": 5, f"{MAIN}.wall": 4, "network.pipes.b": branch}
    pipes = solve(edited(WELL, changes | {"network.nodes.V": {"elevation": 100}}))["envelope"]["pipes"]
    rise = math.sqrt(2.2e9 / 998.204 / (1 + 2.2 * 100 / (3 * 4))) * velocity(5, 100) / G
    assert pipes["b"]["surge_max"] == near(30 + in_main(5) + rise, 1e-3)
