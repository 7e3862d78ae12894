"""Chambers and split pipes with fire, outages, the period, the lock, `diff`, the budget and the export."""

import json

import pytest
import yaml

import hydro
from support.edits import edited
from support.memoria import memoria_of
from support.mountains import catalogs, gradient, mountain, price
from support.oracle import epanet_period, epanet_solve
from support.projects import codes, command, counted, flows, heads, near, pick, results_of, write_project

SCHEME = yaml.safe_load("""
criteria: {min_pressure: 10, max_static_pressure: 70, min_residual: 1}
sizing: {method: least-cost, split: true}
fittings: {rules: field}
construction: {soil: sand}
reservoirs:
  Spring: {head: 500, x: 0, y: 0}
tanks:
  Tank: {elevation: 340, level: 1, max_level: 3, diameter: 4, x: 2400, y: 0}
chambers:
  Low: {elevation: 290, x: 3300, y: 0}
network:
  defaults: {catalog: [light, medium], diameter: auto, roughness: 150}
  nodes:
    A: {elevation: 310, demand: 1, x: 2900, y: 0}
    B: {elevation: 250, demand: 0.8, x: 3900, y: 0}
    C: {elevation: 305, demand: 0.7, x: 2900, y: 600}
  pipes:
    LC:
      from: Spring
      to: Tank
      design_flow: 3
      chambers: auto
      vertices: [[1200, 200]]
      ground: [[0, 500], [500, 450], [900, 462], [1500, 400], [2000, 350], [2433, 340]]
    TA: {from: Tank, to: A}
    AL: {from: A, to: Low}
    LB: {from: Low, to: B}
    AC: {from: A, to: C, diameter: 25, existing: true, reinforce: true}
""") | {"catalogs": catalogs(["light", "medium"]), "project": {"language": "en"}}
OWN_IDS = {"Spring", "Tank", "Low", "A", "B", "C", "LC", "TA", "AL", "LB", "AC", None}
FIRE = {"fire": {"flow": 3, "min_pressure": 4, "hydrants": ["B"]}}


def exported(write, project):
    path = write(project)
    hydro.build(path, path.parent / "out", only=["red.inp"])
    return path, path.parent / "out" / "red.inp"


def test_the_scheme_has_all_of_it_and_passes(solve):
    results = solve(SCHEME)
    assert results["ok"]
    assert len(results["pipes"]["LC"]["chambers"]) == 2
    assert len({reach["diameter"] for reach in results["pipes"]["LC"]["reaches"]}) > 1
    assert len({reach["catalog"] for reach in results["pipes"]["LC"]["reaches"]}) > 1
    assert results["pipes"]["AC"]["parallel"]


def test_results_name_only_the_project_s_own_elements(solve):
    hard = {"criteria.min_velocity": 2.5, "outages": {"segments": True}, "times.duration": 3, "fittings.valves": "auto"}
    hard["sizing.effort"] = 0.1
    results = solve(edited(SCHEME, hard | FIRE))
    design, period, envelope = results["scenarios"]["design"], results["extended_period"], results["envelope"]
    named = {name for part in (design, period) for kind in ("nodes", "links") for name in part[kind]}
    named |= {*results["pipes"], *envelope["nodes"], *envelope["pipes"], *(row["pipe"] for row in results["profiles"])}
    named |= {row["element"] for row in (*results["findings"], *results["checks"])}
    named |= {name for case in results["outages"] for name in case["pipes"]}
    assert named == OWN_IDS
    assert not [
        found["message"] for found in results["findings"] if "/2" in found["message"] or "-bis" in found["message"]
    ]


def test_a_fire_below_a_chamber_sizes_the_pipes_above_it(solve):
    results = solve(SCHEME | FIRE)
    assert results["ok"]

    def lost(pipe, litres):
        return sum(
            reach["length"] * gradient(litres, reach["inner_diameter"]) for reach in results["pipes"][pipe]["reaches"]
        )

    assert 341 - lost("TA", 5.5) - lost("AL", 3.8) >= 290
    assert 290 - lost("LB", 3.8) - 250 == near(4.25, 0.25)


def test_an_outage_takes_a_whole_pipe_and_the_tank_gives_nothing_back_up_the_line(solve):
    results = solve(SCHEME | {"outages": {}})
    lost = {case["id"]: case["lost_demand"] for case in results["outages"]}
    assert lost == near({"LC": 0, "TA": 2.5, "AL": 0.8, "LB": 0.8, "AC": 0.7}, 1e-6)
    assert results["ok"]


def test_a_scenario_and_a_control_close_all_of_a_line(solve):
    control = {"link": "LC", "status": "closed", "time": 1}
    results = solve(
        SCHEME | {"scenarios": {"dry": {"closed": ["LC"]}}, "times": {"duration": 2}, "controls": [control]}
    )
    assert flows(results, "dry")["LC"] == 0
    assert results["extended_period"]["links"]["LC"]["flow"] == near([3, 0, 0], 1e-6)
    assert ("tank-drains", "Tank") in codes(results)  # nothing opens the line again


def test_epanet_solves_the_export_to_the_same_heads(write):
    path, inp = exported(write, SCHEME)
    ours, theirs = results_of(path), epanet_solve(inp)
    assert pick(theirs.heads, heads(ours)) == near(heads(ours), 0.005)
    assert theirs.flows["LC"] == near(3, 0.001)


@pytest.mark.parametrize("seed", [1, 2, 3, 6, 7, 15])
def test_and_a_mountain_s_to_the_same_heads_at_its_chambers(write, seed):
    path, inp = exported(write, mountain(seed))
    results, theirs = results_of(path), epanet_solve(inp)
    last = results["profiles"][-1]
    assert theirs.heads[f"LC@{last['station']:g}"] == near(last["head"], 0.005)
    for chamber in results["pipes"]["LC"]["chambers"]:
        arriving = next(point for point in results["profiles"] if point["station"] == near(chamber["station"], 1e-6))
        assert theirs.heads[f"LC@{round(chamber['station'], 2):g}"] == near(arriving["head"], 0.005)


def test_over_a_day_the_tank_follows_epanet_s(write):
    day = {"times.duration": 24, "patterns.day": [0.3] * 8 + [1] * 4, "operation.default_pattern": "day"}
    path, inp = exported(write, edited(SCHEME, day))
    period, theirs = results_of(path)["extended_period"], epanet_period(inp)
    assert max(period["nodes"]["Tank"]["head"]) > 342.9  # it fills, and its inlet shuts
    assert period["nodes"]["Tank"]["head"] == near([theirs[time].heads["Tank"] for time in period["times"]], 0.02)


def test_the_budget_prices_each_reach_and_chamber(solve):
    results = solve(SCHEME | {"budget": {"prices": [{"item": "cámara rompe presión", "price": 1000}]}})
    new = [reach for name, pipe in results["pipes"].items() if name != "AC" for reach in pipe["reaches"]]
    new.append(results["pipes"]["AC"]["parallel"] | {"length": 600})
    by_hand = sum(reach["length"] * price(reach["diameter"], reach["rating"]) for reach in new)
    assert results["cost"]["pipes"] == near(by_hand, 1)
    assert results["cost"]["subtotal"] == near(results["cost"]["pipes"] + 3000, 0.01)


def test_the_lock_holds_reaches_chambers_and_the_pipe_beside(write):
    path = write(SCHEME)
    free = results_of(path)
    assert command("lock", path).returncode == 0
    held = results_of(path)
    assert (held["ok"], held["quantities"]) == (True, free["quantities"])
    assert json.dumps(held["pipes"]) == json.dumps(free["pipes"])
    # Other prices and a looser limit would give another design.
    cheaper = {"criteria.max_static_pressure": 75, "catalogs.medium.sizes.[4].cost": 0.1}
    assert results_of(write(edited(SCHEME, cheaper)))["pipes"]["LC"]["reaches"] == held["pipes"]["LC"]["reaches"]
    assert ("lock-drift", "LC") in codes(results_of(write(edited(SCHEME, {"network.pipes.LC.chambers": [1100, 1800]}))))


def test_diff_tells_of_reaches_and_chambers(write):
    old, new = write(SCHEME, "old.yaml"), write(edited(SCHEME, {"criteria.max_static_pressure": 50}), "new.yaml")
    told = command("diff", old, new, "--lang", "en").stdout
    assert "LC (station of chamber 3)" in told
    assert "LC (reach 1)" in told


def test_the_cruceros_own_losses_count_on_a_line(solve):
    results = solve(SCHEME | {"headloss": {"cruceros": True}})
    reaches = results["pipes"]["LC"]["reaches"]
    friction = sum(reach["length"] * gradient(3, reach["inner_diameter"]) for reach in reaches)
    assert results["ok"]
    assert results["scenarios"]["design"]["links"]["LC"]["headloss"] > friction + 0.01


def test_service_en_route_is_spread_along_the_reaches(solve):
    served = {"network.pipes.LB.distributed_demand": 1, "network.pipes.LB.min_pressure": 0}
    results = solve(edited(SCHEME, served))
    assert results["ok"]
    assert pick(results["scenarios"]["design"]["links"]["LB"], ["flow", "flow_end"]) == near(
        {"flow": 1.8, "flow_end": 0.8}, 1e-6
    )


@pytest.fixture(scope="module")
def memoria(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scheme")
    return memoria_of(
        write_project(folder / "p.yaml", SCHEME), folder, also=["memoria.docx", "plano.dxf", "cantidades.xlsx"]
    )


def test_each_row_of_the_reaches_can_be_redone(memoria):
    heads = (
        "From (km+m)",
        "To (km+m)",
        "L (m)",
        "Dint (mm)",
        "Q (L/s)",
        "h (m)",
        "H1 (m)",
        "H2 (m)",
        "z2 (m)",
        "p2 (m)",
    )
    rows = memoria.table("Reaches of LC", *heads)
    assert (rows[0][0], rows[-1][1]) == ("0+000.00", "2+433.00")
    assert [row[0] for row in rows[1:]] == [row[1] for row in rows[:-1]]
    for row in rows:
        length, inner, flow, lost, first, last, axis, pressure = (cell.number for cell in row[2:])
        assert lost == pytest.approx(length * gradient(flow, inner), rel=0.01, abs=0.01)
        assert (last, pressure) == (near(first - lost, 0.016), near(last - axis, 0.016))


def test_the_chambers_and_the_throttle_are_those_of_the_results(memoria):
    line, low = memoria.results["pipes"]["LC"], memoria.results["scenarios"]["design"]["nodes"]["Low"]
    rows = memoria.table("Break-pressure chambers", "Chamber", "Q (L/s)", "Water level (m)", "Static pressure (m)")
    first, second = (one["elevation"] for one in line["chambers"])
    assert rows == [("BPC-1", 3, first, 500 - first), ("BPC-2", 3, second, first - second), ("Low", 0.8, 290, 53)]
    assert memoria.table("Break-pressure chambers", "Residual head (m)")[-1] == (low["pressure"],)
    assert f"is {line['capacity']:.3f} L/s" in memoria.chapter_text("profiles")
    dn = {50: 40, 40: 32}[line["reaches"][-1]["diameter"]]  # of a pipe sold by outside diameter
    assert counted(memoria.results["quantities"])["throttle-valve", dn] == 1


def test_the_memoria_shows_no_made_up_id(memoria):
    assert [mark for mark in ("@", "/v", "Low'") if mark in memoria.text] == []
