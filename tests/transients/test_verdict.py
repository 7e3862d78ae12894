"""The events in the one verdict, with the other features, and bad input."""

import math

import pytest
import yaml

from support.edits import REMOVED, edited
from support.hammer import EVENT, LINE, MAIN, PIPE, G, extremes, joukowsky, worked
from support.memoria import memoria_of
from support.projects import codes, command, counted, near
from support.wells import WELL, velocity

RISE = joukowsky(15)
VESSEL = edited(MAIN, {"protection.D": {"type": "air-vessel", "volume": "auto"}, f"{PIPE}.rating": 85})


def status(results, criterion):
    (found,) = {check["status"] for check in results["checks"] if check["criterion"] == criterion}
    return found


def told(results):
    return {found["code"] for found in results["findings"]}


def test_a_surge_over_the_class_fails(solve):
    over, under = (solve(edited(LINE, {f"{PIPE}.rating": 100 + RISE + margin})) for margin in (-0.1, 0.1))
    assert codes(over) == {("surge", "P")} and under["ok"] and status(under, "surge") == "pass"
    envelope = under["envelope"]["pipes"]["P"]
    assert (envelope["surge_max"], envelope["surge_min"]) == near((100 + RISE, 100 - RISE), 0.01)


def test_the_class_is_judged_in_a_valley(solve):
    valley = {f"{PIPE}.profile": [[0, 0], [412, -30], [1000, 0]], f"{PIPE}.rating": 129 + RISE}
    (check,) = (one for one in solve(edited(LINE, valley))["checks"] if one["criterion"] == "surge")
    assert (check["status"], check["station"], check["value"]) == ("fail", 412, near(130 + RISE, 0.01))


def test_an_event_starts_from_its_scenario(solve):
    results = solve(edited(LINE, {"scenarios.low.extra_demand.V": 5, f"{EVENT}.scenario": "low"}))
    assert extremes(results, "V")[0] == near(100 + joukowsky(20), 0.01)


def test_only_a_trip_of_every_pump_replaces_joukowsky(solve):
    protected = edited(MAIN, {"protection.D": {"type": "air-vessel", "volume": 1}, f"{PIPE}.rating": 100})
    assert "surge" not in told(solve(protected))
    two = edited(protected, {"pumps.C": MAIN["pumps"]["B"] | {"flow": 5}})
    assert ("surge", "P") in codes(solve(two), "warning")
    standby = edited(two, {"pumps.C.standby": True})
    assert "surge" not in told(solve(standby))


def test_water_that_boils_between_two_pumps_is_told_of(solve):
    pump = {"curve": [[35, 36]]}
    pumps = {"B": pump | {"from": "R", "to": "M"}, "C": pump | {"from": "M", "to": "D"}}
    results = solve(edited(MAIN, {"pumps": pumps, "network.nodes.M.elevation": 100}))
    assert ("column-separation", "M") in codes(results, "warning")


def test_a_cavity_that_nothing_can_fill_does_not_keep_an_event_open(solve):
    results = solve(edited(LINE, {f"{EVENT}.close": {"P": {"time": 0}}}))
    assert status(results, "transient") == "pass"


def test_a_well_s_column_is_simulated(solve):
    speeds = {"wells.W.column.wave_speed": 1200, "network.pipes.L.wave_speed": 300}
    results = solve(edited(WELL, speeds | {EVENT: {"duration": 30, "trip": ["B"]}}))
    steady = results["scenarios"]["design"]["nodes"]["D"]["head"]
    assert len(results["transients"]["e"]["pipes"]) == 2
    assert extremes(results, "D")[1] < steady - 300 * velocity(5, 100) / G


def test_no_wave_passes_a_chamber(solve):
    changes = {
        "reservoirs.R": {"head": 190, "elevation": 100},
        "chambers.C.elevation": 100,
        "network.nodes.V.demand": 2,
        f"{PIPE}.from": "C",
        "network.pipes.Q": {"from": "R", "to": "C", "length": 1000},
    }
    below = solve(edited(LINE, changes))["transients"]["e"]
    assert list(below["pipes"]) == ["P"] and below["nodes"]["V"]["max_head"] == near(100 + joukowsky(2), 0.01)
    above = solve(edited(LINE, changes | {f"{EVENT}.close": {"C": {"time": 0}}}))["transients"]["e"]
    assert above["pipes"]["Q"]["max_pressure"] == near(90 + joukowsky(2), 0.01) and list(above["pipes"]) == ["Q"]


def test_a_pipe_closes_at_its_downstream_end_however_it_is_drawn(solve):
    """Friction packs the line, by no more than its steady loss."""
    gravity = edited(
        MAIN, {"pumps": REMOVED, "network.nodes": REMOVED, "reservoirs.R": {"head": 160.5, "elevation": 100}}
    )
    for ends in ({"from": "R", "to": "T"}, {"from": "T", "to": "R"}):
        changes = {PIPE: ends | {"length": 2000}, EVENT: {"duration": 20, "close": {"P": {"time": 0}}}}
        speed = math.sqrt(0.5 * 2 * G * 0.2 / (0.018 * 2000))
        peak = solve(edited(gravity, changes))["envelope"]["pipes"]["P"]["surge_max"]
        assert peak == near(60.5 + 1000 * speed / G, 0.1)


def test_a_list_of_classes_takes_one_that_stands_the_event(solve):
    catalogs = {f"c{rating}": {"sizes": [{"nominal": 200, "rating": rating}]} for rating in (110, 140, 160, 200)}
    results = solve(edited(LINE, {"catalogs": catalogs, f"{PIPE}.catalog": list(catalogs)}))
    assert results["ok"] and results["envelope"]["pipes"]["P"]["rating"] == 160


def test_flanges_and_blocks_stand_the_surge(write, tmp_path):
    built = {"network.defaults.material": "cast-iron", "construction": {"soil": "sand", "test_pressure": 110}}
    memoria = memoria_of(write(edited(LINE, built)), tmp_path)
    (flanges,) = (one for one in memoria.results["checks"] if one["criterion"] == "flange-class")
    assert (flanges["status"], flanges["value"], flanges["state"]) == ("warn", near(100 + RISE, 0.01), "transient:e")
    assert memoria.table("Thrust blocks", "p (kgf/m²)") == [(near(1e3 * (100 + RISE), 10),)]


@pytest.mark.parametrize(
    ("project", "changes", "code"),
    [
        (LINE, {f"{EVENT}.duration": 1.5}, "event-too-short"),
        (LINE, {f"{EVENT}.close.V.time": 20}, "event-too-short"),
        (MAIN, {"protection.D": {"type": "air-vessel", "volume": 4}, f"{EVENT}.duration": 20}, "event-too-short"),
        (LINE, {"network.nodes.V.demand": 0}, "event-idle"),
        (LINE, {f"{EVENT}.close.V": {"table": [[1, 1]]}}, "event-idle"),
    ],
)
def test_an_event_that_proves_nothing_does_not_pass(solve, project, changes, code):
    results = solve(edited(project, changes | {f"{PIPE}.rating": 300}))
    assert code in told(results) and status(results, "transient") == "not-checked"
    if code == "event-too-short":
        assert status(results, "surge") == status(results, "downsurge") == "not-checked"


def test_protection_that_no_event_tries_does_not_pass(solve):
    results = solve(edited(MAIN, {"transients": REMOVED, "protection.D": {"type": "air-vessel", "volume": 1}}))
    assert status(results, "protection") == "not-checked"


@pytest.mark.parametrize("rules", ["book", "field"])
@pytest.mark.parametrize(
    "one",
    [{"type": "air-vessel", "volume": 2}, {"type": "surge-tank", "area": 1}]
    + [{"type": kind, "diameter": 50} for kind in ("relief-valve", "air-valve")],
)
def test_protection_is_counted(solve, rules, one):
    def count(protection):
        changes = {"protection": protection, "fittings.rules": rules, "network.defaults.material": "cast-iron"}
        totals = counted(solve(edited(LINE, changes))["quantities"])
        return sum(number for key, number in totals.items() if key[0] == one["type"])

    assert count({"V": one}) == count({}) + 1


def test_a_lock_holds_the_sizes_that_were_found(write):
    path = write(VESSEL)
    assert command("lock", path).returncode == 0
    held = yaml.safe_load(path.with_name("p.lock.yaml").read_text(encoding="utf-8"))["protection"]["D"]
    assert held["volume"] > held["air_volume"] > 0 and command("check", path).returncode == 0
    write(edited(VESSEL, {"network.defaults.wave_speed": 1000, f"{PIPE}.rating": 80}))
    done = command("check", path, "--lang", "en")
    assert done.returncode == 1 and "[surge]" in done.stdout + done.stderr


def test_the_memoria_shows_the_event_with_and_without_its_protection(write, solve, tmp_path):
    memoria = memoria_of(write(VESSEL, "v.yaml"), tmp_path)
    bare = solve(edited(VESSEL, {"protection": REMOVED}))["envelope"]["pipes"]["P"]
    own, air = memoria.results["envelope"]["pipes"]["P"], worked(memoria.results, "D")
    heads = [
        f"{one} (m)"
        for one in ("Maximum, unprotected", "Minimum, unprotected", "Maximum pressure", "Minimum pressure", "Class")
    ]
    assert memoria.table("Extreme pressures along each pipe, event e", *heads, "Remark") == [
        (bare["surge_max"], bare["surge_min"], own["surge_max"], own["surge_min"], 85, "passes")
    ]
    assert memoria.table("The protection in the event e", "Least air (m³)", "Most air (m³)") == [
        (air["min_air_volume"], air["max_air_volume"])
    ]
    assert memoria.table("Wave speed of each kind of pipe", "a (m/s)") == [(1000,)]
    assert len(memoria.chapter("transients").xpath(".//figure")) == 2


@pytest.mark.parametrize("language", ["es", "en"])
def test_every_kind_of_event_and_protection_is_written(write, tmp_path, language):
    nodes = {f"network.nodes.{name}": {"elevation": 100, "demand": 2} for name in "EFG"}
    pipes = {one + two: {"from": one, "to": two, "length": 400} for one, two in ("DE", "EF", "FG", "GT")}
    protection = {
        "D": {"type": "air-vessel", "volume": 0.02},
        "E": {"type": "relief-valve", "diameter": 50},
        "F": {"type": "air-valve", "diameter": 50},
        "G": {"type": "surge-tank", "area": 0.1, "top": 162},
    }
    second = {"duration": 9, "close": {"GT": {"table": [[1, 0]]}}, "open": {"E": {"time": 1}}}
    project = edited(MAIN, nodes | {"network.pipes": pipes, "protection": protection, "transients.<b>": second})
    memoria = memoria_of(write(project), tmp_path, language, also=["memoria.docx", "plano.dxf", "cantidades.xlsx"])
    assert ": <b>" in memoria.chapter_text("transients") and "{" not in memoria.chapter_text("transients")
    assert len(memoria.chapter("transients").xpath(".//figure")) == 4


def test_the_command_prints_the_extremes_and_the_adjustment(write):
    done = command("surge", write(LINE), "--lang", "en")
    assert done.returncode == 0 and f"{100 + RISE:.2f}" in done.stdout and "adjusted by 0.0 %" in done.stdout


def test_the_export_says_that_it_drops_the_protection(write, tmp_path):
    done = command("export", write(VESSEL), "-o", tmp_path / "out.inp")
    assert "[protection-dropped]" in done.stdout + done.stderr


@pytest.mark.parametrize(
    ("project", "changes", "code"),
    [
        (LINE, {f"{EVENT}.close": REMOVED}, "empty-event"),
        (LINE, {f"{EVENT}.close.V": {"time": 1, "table": [[1, 0]]}}, "time-or-table"),
        (LINE, {f"{EVENT}.close.V": {"table": [[2, 0.5], [1, 0]]}}, "times-not-rising"),
        (LINE, {f"{EVENT}.open.V.time": 1}, "opens-and-closes"),
        (LINE, {"network.defaults.wave_speed": REMOVED}, "no-wave-speed"),
        (LINE, {f"{EVENT}.duration": 3000, f"{EVENT}.max_step": 0.001}, "event-too-large"),
        (LINE, {"protection.V": {"type": "surge-tank", "diameter": 2}}, "tank-in-millimetres"),
        (LINE, {"protection.V": {"type": "air-vessel"}}, "one-size"),
        (LINE, {"protection.V": {"type": "air-vessel", "volume": 1, "top": 3}}, "not-of-this-type"),
        (LINE, {"protection.V": {"type": "air-vessel", "volume": 1, "air_volume": 2}}, "limits-crossed"),
        (VESSEL, {"protection.D.level": 190}, "vessel-too-high"),
        (MAIN, {"pumps.B.inertia": 1}, "missing-key"),
        (VESSEL, {"transients": REMOVED}, "needs-section"),
    ],
)
def test_bad_input_is_refused_at_its_line(refused, project, changes, code):
    (finding,) = refused(edited(project, changes))
    assert finding.code == code and finding.source.line > 1
