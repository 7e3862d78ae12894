"""The network at rest, the supply of its tanks, and pumps at their tanks' extremes, against hand calculations."""

import pytest

from support.oracle import epanet_solve
from support.projects import codes, command, flows, heads, near, network

CENSUS = {"population": 5000, "per_capita": 200, "peak_day": 1.4, "peak_hour": 1.55, "allocation": "houses"}
PEAK_DAY = 5000 * 200 * 1.4 / 86400
CURVE = [[0, 60], [30, 51], [60, 24]]  # H = 60 − 0.01·Q²


def tank(floor, **rest):
    return {"elevation": floor, "level": 2, "max_level": 4, "diameter": 20} | rest


def at(level, **rest):
    return {"elevation": level, **rest}


def static(results):
    return {name: node["static_pressure"] for name, node in results["envelope"]["nodes"].items()}


def check(results, criterion):
    return next(one for one in results["checks"] if one["criterion"] == criterion)


def test_head_passes_forward_through_check_and_reducing_valves_and_never_back(solve):
    pipes = {
        "a": ("R", "A", 100, 100),
        "c": ("A", "B", 100, 100, {"status": "check"}),
        "h": ("High", "B", 100, 100),
        "z": ("V", "Z", 100, 100),
        "t": ("W", "T", 100, 100),
    }
    prv = {"type": "prv", "diameter": 100, "from": "B", "setting": 20}
    project = network(
        pipes,
        {"A": at(50), "B": at(50), "V": at(40), "Z": at(10, demand=1), "W": at(40)},
        {"R": {"head": 100}, "High": {"head": 130}},
        valves={"v": prv | {"to": "V"}, "w": prv | {"to": "W"}},
        tanks={"T": tank(70)},
    )
    results = solve(project)
    assert static(results) == {"A": 50, "B": 80, "V": 20, "Z": 50, "W": 34}
    assert results["envelope"]["pipes"]["c"]["static_pressure"] == 80


def test_a_pump_into_a_closed_zone_stands_at_shutoff_and_one_that_fills_a_tank_stops(solve):
    project = network(
        {"m": ("D", "T", 100, 150), "z": ("E", "Z", 100, 150)},
        {"D": at(100), "E": at(130), "Z": at(140, demand=10)},
        tanks={"T": tank(130)},
        pumps={"fill": {"from": "R", "to": "D", "curve": CURVE}, "boost": {"from": "T", "to": "E", "curve": CURVE}},
    )
    assert static(solve(project)) == near({"D": 34, "E": 64, "Z": 54}, 1e-9)


def test_pumps_in_series_into_a_tank_both_stop(solve):
    pumps = {"1": {"from": "R", "to": "M", "curve": CURVE}, "2": {"from": "M", "to": "D", "curve": CURVE}}
    project = network({"m": ("D", "T", 100, 150)}, {"M": at(95), "D": at(95)}, tanks={"T": tank(180)}, pumps=pumps)
    assert static(solve(project)) == {"M": 5, "D": 89}


def test_a_pump_with_no_curve_leaves_its_closed_zone_unchecked(solve):
    project = network({"z": ("D", "Z", 100, 150)}, {"D": at(100), "Z": at(100, demand=10)})
    project |= {"pumps": {"B": {"from": "R", "to": "D", "power": 3}}, "criteria": {"max_static_pressure": 50}}
    results = solve(project)
    assert (static(results)["Z"], check(results, "max-static-pressure")["status"]) == (None, "not-checked")


def test_an_inlet_that_never_shuts_keeps_the_grade_line(solve):
    pipes = {"1": ("R", "A", 3000, 100), "2": ("A", "Low", 1000, 100), "s": ("A", "B", 50, 100, {"status": "check"})}
    stores = {"R": {"head": 200}, "Low": {"head": 120, "overflow": True}}
    results = solve(network(pipes, {"A": at(100, demand=1), "B": at(90)}, stores))
    assert static(results) == near({"A": 40, "B": 50}, 1e-6)  # three quarters of the 80 m are lost before A


def town(mains, **rest):
    """A tank at 140 m that serves the whole census."""
    pipes = mains | {"out": ("T", "N", 200, 200)}
    project = network(pipes, {"N": at(110, houses=1), **rest.pop("nodes", {})}, {"R": {"head": 170}})
    return project | {"tanks": {"T": tank(140)}, "demand": CENSUS} | rest


def carried(fall, length, diameter):
    """By Hazen-Williams with C = 140, in L/s."""
    return 1e3 * (fall * 140**1.852 * (diameter / 1e3) ** 4.871 / (10.66672 * length)) ** (1 / 1.852)


@pytest.mark.parametrize("level", [0.1, 2, 4])
@pytest.mark.parametrize(("hours", "ok"), [(24, True), (21, True), (18, False)])
def test_the_supply_is_the_peak_day_within_its_window(solve, hours, ok, level):
    """The main carries 18.40 L/s into the full tank and 19.88 into the empty one. The hours ask 16.2, 18.5 and 21.6."""
    tanks = {"T": tank(140, level=level)}
    results = solve(town({"in": ("R", "T", 1500, 125)}, storage={"pumping": [0, hours]}, tanks=tanks))
    supply = check(results, "supply")
    assert supply["limit"] == near(PEAK_DAY * 24 / hours, 1e-3)
    assert carried(26, 1500, 125) - 1e-3 < supply["value"] < carried(30, 1500, 125)
    assert results["ok"] == ok


def test_a_tank_that_starts_full_is_judged_while_it_fills(solve):
    results = solve(town({"in": ("R", "T", 1500, 125)}, tanks={"T": tank(140, level=4)}))
    assert flows(results)["in"] == 0
    assert (results["ok"], check(results, "supply")["value"]) == (True, near(carried(26, 1500, 125), 1e-3))


def test_a_tank_above_its_source_gets_nothing(solve):
    assert codes(solve(town({"in": ("R", "T", 1500, 200)}, reservoirs={"R": {"head": 141}}))) == {("supply-short", "T")}


@pytest.mark.parametrize(("upper", "lower", "short"), [(150, 150, set()), (80, 150, {"U"}), (150, 80, {"T"})])
def test_each_main_of_a_cascade_must_bring_the_day(solve, upper, lower, short):
    mains = {"1": ("R", "U", 1000, upper), "2": ("U", "T", 1000, lower)}
    results = solve(town(mains, tanks={"U": tank(155), "T": tank(140)}))
    assert codes(results) == {("supply-short", name) for name in short}


def test_two_tanks_are_each_asked_for_their_own_people(solve):
    mains = {"1": ("R", "T", 1500, 150), "2": ("R", "U", 1500, 50), "3": ("U", "M", 100, 150)}
    results = solve(town(mains, nodes={"M": at(110, houses=3)}, tanks={"U": tank(140), "T": tank(140)}))
    assert codes(results) == {("supply-short", "U")}
    assert check(results, "supply")["limit"] == near(0.75 * PEAK_DAY, 1e-6)


@pytest.mark.parametrize(("flow", "ok"), [(16.2, True), (16.1, False), ("auto", True)])
def test_a_floating_tank_is_supplied_by_what_the_pump_gives_the_network(solve, flow, ok):
    pumps = {"B": {"from": "R", "to": "N", "flow": flow}}
    assert solve(town({}, pumps=pumps, reservoirs={"R": {"head": 110}}))["ok"] == ok


@pytest.mark.parametrize("method", ["dupuit", "bresse", "velocity", "available-head", "least-cost"])
@pytest.mark.parametrize("level", [2, 4])
def test_every_method_sizes_a_gravity_main_for_the_supply(solve, method, level):
    auto = {"catalog": "cast-iron"}
    mains = {"1": ("R", "J", 1500, "auto", auto), "2": ("J", "T", 1500, "auto", auto)}
    sizing = {"method": method} | ({"velocity": 1.0} if method == "velocity" else {})
    results = solve(town(mains, nodes={"J": at(130)}, sizing=sizing, tanks={"T": tank(140, level=level)}))
    sizes = sorted(results["pipes"][name]["diameter"] for name in "12")
    # Dupuit gives 131 mm, Bresse 183 and 1 m/s 144. The fall needs 127 mm, and half in 100 mm would lose 63 m.
    assert (results["ok"], sizes) == (True, [200, 200] if method == "bresse" else [150, 150])


def test_two_wells_with_their_own_mains_share_the_day(solve):
    pumps = {name: {"from": "R", "to": f"D{name}", "flow": "auto"} for name in "12"}
    mains = {f"m{name}": (f"D{name}", "T", 500, 150) for name in "12"}
    results = solve(town(mains, nodes={"D1": at(100), "D2": at(100)}, pumps=pumps, reservoirs={"R": {"head": 100}}))
    assert (results["ok"], flows(results)["m1"], flows(results)["m2"]) == (True, *[near(PEAK_DAY / 2, 1e-6)] * 2)


def lifting(floor, curve=CURVE, **rest):
    pumps = {"B": {"from": "R", "to": "D", "curve": curve, "efficiency": 0.7}}
    tanks = {"T": tank(floor, level=5, max_level=12)}
    return network({"m": ("D", "T", 1e-3, 900)}, {"D": at(100)}, tanks=tanks, pumps=pumps, **rest)


def test_a_pump_is_judged_with_its_tank_low_and_full(solve):
    assert codes(solve(lifting(150))) == {("pump-cannot-lift", "B")}  # 62 m at the brim
    assert codes(solve(lifting(122))) == {("off-curve", "B")}  # 61.6 L/s at the floor
    stopped_in_time = [{"link": "B", "status": "closed", "node": "T", "above": 9}]
    assert solve(lifting(150, controls=stopped_in_time))["ok"]
    power = solve(lifting(145))["envelope"]["pumps"]["B"]["max_shaft_power"]
    assert power == near(998.2 * 9.80665 * 1500**0.5 * 45 / 0.7 / 1e6, 0.01)  # 38.7 L/s against 45 m


def test_a_fire_is_drawn_whole_under_pressure_driven_demand(solve):
    driven = {"pressure_driven": {"required_pressure": 60}}
    project = network({"P": ("R", "N", 3000, 150)}, {"N": at(50)}, operation=driven)
    (fire,) = solve(project | {"fire": {"flow": 16, "min_pressure": 10}})["fire"]
    assert (fire["ok"], fire["available_flow"]) == (True, near(carried(40, 3000, 150), 1e-3))


def test_a_pipe_s_minimum_is_not_asked_at_its_intake_or_outlet(solve):
    def line(crest):
        profile = {"profile": [[0, 99], [1000, 60], [1500, crest], [3000, 49]], "min_pressure": 5}
        return network({"P": ("R", "L", 3000, 150, profile)}, reservoirs={"R": {"head": 100}, "L": {"head": 50}})

    assert solve(line(69))["ok"]
    assert codes(solve(line(71))) == {("profile-pressure", "P")}


def test_listed_valves_are_held_to_the_isolated_length(solve):
    pipes = {"1": ("R", "A", 300, 150), "2": ("A", "B", 300, 150), "3": ("B", "C", 300, 150)}
    project = network(pipes, {name: at(0, demand=1) for name in "ABC"})
    results = solve(project | {"fittings": {"valves": {"A": ["2"]}, "max_isolated_length": 500}})
    assert ("longer-than-isolation", "2") in codes(results, "warning")
    assert check(results, "isolation")["value"] == 600


def test_what_lacks_its_data_is_not_checked_and_says_what_to_add(solve):
    project = lifting(140)
    del project["pumps"]["B"]["efficiency"]
    results = solve(project)
    unchecked = {one["criterion"] for one in results["checks"] if one["status"] == "not-checked"}
    assert unchecked == {"pipe-class", "npsh", "surge", "downsurge", "motor"}
    told = " ".join(found["message"] for found in results["findings"] if found["code"] == "not-checked")
    assert all(f"`{key}`" in told for key in ("rating", "npsh_required", "wall", "efficiency"))


def test_a_volume_curve_shorter_than_its_tank_opens_and_fails(solve):
    short = {"elevation": 140, "level": 1, "max_level": 8, "volume_curve": [[0, 0], [2, 100]]}
    project = network({"P": ("T", "N", 100, 100)}, {"N": at(100, demand=1)}, {}, tanks={"T": short})
    assert codes(solve(project)) == {("bad-curve", "T")}


@pytest.mark.parametrize(
    "extra",
    [
        {"network": {"nodes": {"N": at(-5, houses=1, orifice={"diameter": 40, "downstream_head": 0})}}},
        {"patterns": {"day": [0.5, 1.5]}, "operation": {"default_pattern": "day"}},
    ],
    ids=["an orifice drowned at level 0", "a census under a pattern"],
)
def test_the_export_keeps_the_design(write, solve, tmp_path, extra):
    project = network({"P": ("R", "N", 1000, 200)}, {"N": at(-5, houses=1)}, {"R": {"head": 10}}, demand=CENSUS)
    project = project | extra | {"network": project["network"] | extra.get("network", {})}
    command("export", write(project), "-o", tmp_path / "p.inp")
    assert epanet_solve(tmp_path / "p.inp").heads["N"] == near(heads(solve(project))["N"], 1e-3)
