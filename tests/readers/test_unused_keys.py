"""A key that does nothing is told of once, at its line; and what is said is true: without it, nothing changes."""

from typing import NamedTuple

import pytest
import yaml

import hydro
from hydro.model.language import Words, catalogue
from support.edits import (
    BUILT,
    LINE,
    LOOP,
    MAIN,
    PUMPED,
    REMOVED,
    SIZED,
    TIMED,
    TOWN,
    VALVED,
    edited,
    steps_of,
    substance,
)
from support.projects import PROJECTS, ROOT, SHARED, command

PIPE, NODE, VALVE, CRUCERO = "network.pipes.P", "network.nodes.N", "network.valves.V", "fittings.cruceros.A"
DAY = {"patterns.day": [0.5, 1.5]}
DRY = edited(LINE, {f"{NODE}.demand": REMOVED})
CALCULATION = {"calculations": [{"name": "orifice", "diameter": 50, "head": 2}]}
OWN_CATALOG = edited(LINE, {"catalogs.mine": {"sizes": [{"nominal": 100, "rating": 90}]}, f"{PIPE}.catalog": "mine"})
WITH_ELBOW = edited(LINE, {f"{PIPE}.minor_losses": {"elbow-90": 2}})
GPV = edited(VALVED, {f"{VALVE}.type": "gpv", f"{VALVE}.setting": REMOVED, f"{VALVE}.curve": [[10, 4]]})
UNPLACED = edited(
    VALVED, {f"{at}.{axis}": REMOVED for at in ("reservoirs.R", NODE, "network.nodes.M") for axis in "xy"}
)
CURVED_TANK = edited(TIMED, {"tanks.T.diameter": REMOVED, "tanks.T.volume_curve": [[0, 0], [4, 200]]})
STOP = {"link": "B", "status": "closed"}
LATE = {"variable": "time", "is": ">=", "value": 2}
RULED = edited(TIMED, {"rules.r": {"if": [LATE], "then": [STOP]}})
BOX = {"valves": 2, "largest": 150, "length": 2, "width": 2, "height": 2}


class Case(NamedTuple):
    severity: str
    cause: str
    project: dict
    path: str
    value: object
    beside: dict | None = None
    instead: object = REMOVED  # where the key cannot be left out, another value for it


def warned(*arguments, **named):
    return Case("warning", *arguments, **named)


def noted(*arguments, **named):
    return Case("note", *arguments, **named)


CASES = [
    noted("no-network", CALCULATION, "criteria", {"min_pressure": 10}),
    warned("other-law", LINE, "headloss.friction", "blasius"),
    warned("other-law", LINE, "headloss.masoni", True),
    warned("other-law", LINE, "headloss.aging", 0.015),
    *(
        warned("other-law", LINE, f"headloss.{key}", value, {"headloss.formula": "manning"})
        for key, value in {"constant": 11, "flow_exponent": 2, "diameter_exponent": 5}.items()
    ),
    warned("no-pipe-gives", LINE, "headloss.aging", 0.015, {"headloss.formula": "scobey-metal"}),
    noted("no-pipe-gives", LINE, "headloss.local", "equivalent-length"),
    noted("no-pumps", LINE, "criteria.npsh_margin", 2),
    warned("no-wells", LINE, "criteria.min_submergence", 2),
    noted("no-pumps", LINE, "surge", {"relief_share": 0.5}),
    warned("no-inlets", LINE, "criteria.min_residual", 2),
    warned("no-inlets", LINE, "scenarios.s.criteria.min_residual", 2),
    warned("needs", LINE, f"{PIPE}.cover", 1),
    warned("needs", LINE, f"{PIPE}.max_cut", 1),
    warned("replaced", TOWN, "demand.occupants", 5),
    warned("other-method", SIZED, "sizing.split", True),
    warned("no-junctions", MAIN, "criteria.min_pressure", 500),
    warned("no-junctions", MAIN, "scenarios.s.criteria.min_pressure", 500),
    warned(
        "tighter-at-rest", LINE, "scenarios.s.criteria.max_static_pressure", 70, {"criteria.max_static_pressure": 40}
    ),
    warned("no-tanks", LINE, "scenarios.s.tanks", "low"),
    warned("no-demand", DRY, "scenarios.s.demand_factor", 2),
    noted("no-demand", DRY, "fire.demand_factor", 2, {"fire": {"flow": 5, "min_pressure": 5}}),
    noted("no-demand", DRY, "outages.demand_factor", 2),
    warned("no-outages", LOOP, "outages", {"pipes": False, "min_pressure": 500}),
    warned("replaced", TOWN, "demand.census", {"2000": 5000, "2010": 6000}),
    warned("replaced", TOWN, "demand.method", "arithmetic"),
    warned("replaced", TOWN, "demand.growth_rate", "3 %"),
    noted("replaced", TOWN, "demand.design_year", 2050),
    noted("no-climate", TOWN, "demand.climate", "warm"),
    noted("no-climate", TOWN, "demand.climate", "warm", {"preset": "mexico"}),
    warned("needs", TOWN, "storage.share_base", "mean"),
    noted("one-reserve", TOWN, "storage.combine", "larger", {"storage.reserve": 2}),
    noted("nothing-to-size", LINE, "sizing", {"method": "least-cost", "effort": 2}),
    warned("other-method", SIZED, "sizing.coefficient", 3, {"sizing.method": "least-cost"}),
    warned("other-method", SIZED, "sizing.velocity", 0.1),
    noted("other-method", SIZED, "sizing.effort", 2),
    noted("other-method", LOOP, "hardy_cross.iterations", "all", {"hardy_cross.method": "none"}),
    noted("no-loops", LINE, "hardy_cross", {"method": "flows"}),
    *(
        warned("no-chapter", LINE, f"report.paragraphs.{chapter}", "Text.")
        for chapter in ("demand", "diameters", "profiles", "pumps", "period")
    ),
    warned("no-chapter", CALCULATION, "report.paragraphs.network", "Text."),
    warned("no-coefficient", LINE, f"{PIPE}.roughness", 100, {"headloss": "levy"}),
    warned("no-coefficient", LINE, f"{PIPE}.age", 20, {"headloss": {"formula": "darcy-weisbach", "friction": 0.02}}),
    warned("no-coefficient", LOOP, "network.defaults.roughness", 100, {"headloss": "prony"}),
    warned("replaced", LINE, f"{PIPE}.age", 20, {f"{PIPE}.roughness": 130}),
    warned("ageless", LINE, f"{PIPE}.age", 20, {f"{PIPE}.material": "pvc"}),
    noted("no-starting-flows", MAIN, f"{PIPE}.assumed_flow", 3, {"hardy_cross.method": "none"}),
    warned("needs", MAIN, f"{PIPE}.min_pressure", 500),
    noted("no-surge", LINE, f"{PIPE}.wall", 8),
    noted("other-allocation", LINE, f"{PIPE}.feeder", True),
    warned("leak-without-junction", MAIN, f"{PIPE}.leak_area", 50),
    warned("leak-without-junction", MAIN, f"{PIPE}.leak_expansion", 5),
    noted("no-coordinates", UNPLACED, f"{PIPE}.vertices", [[100, 100]]),
    noted("no-coordinates", UNPLACED, f"{VALVE}.vertices", [[100, 100]]),
    noted("every-pipe-has-its-own", LINE, "network.defaults.diameter", 300),
    warned("replaced", LINE, f"{PIPE}.minor_losses.entrance.angle", 30, {f"{PIPE}.minor_losses.entrance.radius": 5}),
    warned(
        "replaced",
        LINE,
        "network.defaults.minor_losses.entrance.[1].angle",
        30,
        {"network.defaults.minor_losses.entrance": [{"angle": 45}, {"radius": 5}]},
    ),
    warned("other-allocation", TOWN, "network.nodes.B.area", 5000),
    noted("houses-not-counted", LINE, f"{NODE}.houses", 30, {"fittings.house_connections": 10}),
    noted("no-starting-heads", LOOP, "network.nodes.B.assumed_head", 55, {"hardy_cross.method": "flows"}),
    warned("not-drowned", LINE, f"{NODE}.orifice.downstream_head", 2, {f"{NODE}.orifice.diameter": 20}),
    warned("nothing-to-multiply", DRY, f"{NODE}.pattern", "day", DAY | {f"{NODE}.demands": [{"flow": 4}]}),
    warned("no-period", TOWN, "network.nodes.A.pattern", "day", DAY),
    noted("replaced", CURVED_TANK, "tanks.T.diameter", 30),
    noted("replaced", CURVED_TANK, "tanks.T.min_volume", 30),
    warned("other-valve", VALVED, f"{VALVE}.curve", [[10, 4]]),
    warned("other-valve", GPV, f"{VALVE}.setting", 20),
    warned("other-valve", GPV, f"{VALVE}.k", 20),
    warned("needs", VALVED, f"{VALVE}.setting", 20, {f"{VALVE}.type": "pcv"}, instead=90),
    warned("replaced", VALVED, f"{VALVE}.k", 50, {f"{VALVE}.type": "tcv"}),
    noted("fixed-valve", VALVED, f"{VALVE}.setting", 20, {f"{VALVE}.status": "open"}),
    warned("replaced", PUMPED, "pumps.B.speed", 1.3, {"patterns.on": [1], "pumps.B.pattern": "on"}),
    warned("replaced", PUMPED, "pumps.B.status", "closed", {"patterns.on": [1], "pumps.B.pattern": "on"}),
    noted("no-pumps", LINE, "energy", {"price": 2}),
    noted("every-pump-has-its-own", TIMED, "energy.efficiency", 0.5),
    warned("no-period", PUMPED, "energy.price", 2),
    warned("no-efficiency", TIMED, "pumps.B.price", 2, {"pumps.B.efficiency": REMOVED}),
    warned("no-energy-price", TIMED, "energy.demand_charge", 2),
    warned("no-energy-price", TIMED, "pumps.B.price_pattern", "day", DAY),
    warned("not-named", TIMED, "patterns.day", [0.5, 1.5]),
    noted("no-plain-demand", LINE, "operation.default_pattern", "day", DAY | {f"{NODE}.pattern": "day"}),
    warned("no-period", DRY, "operation.default_pattern", "day", DAY | {"demand": TOWN["demand"]}),
    *(
        warned("no-period", PUMPED, f"times.{key}", 2)
        for key in ("step", "pattern_step", "report_step", "report_start")
    ),
    noted("needs", TIMED, "times.pattern_start", 2),
    noted("needs", TIMED, "times.rule_step", "0:07"),
    warned("no-clock", TIMED, "times.start_clock", 7, DAY | {f"{NODE}.pattern": "day"}),
    warned("no-demand", DRY, "operation.demand_multiplier", 2),
    warned(
        "no-node-demand", DRY, "operation.pressure_driven", {"required_pressure": 90}, {f"{PIPE}.distributed_demand": 5}
    ),
    noted("no-emitters", LINE, "operation.emitter_exponent", 1, {f"{NODE}.orifice.diameter": 20}),
    noted("no-emitters", LINE, "operation.emitter_backflow", True),
    warned("after-the-end", TIMED, "controls.[0]", STOP | {"clock_time": 4}, {"controls": [None]}),
    warned("watches-a-reservoir", TIMED, "controls.[0]", STOP | {"node": "R", "below": 99}, {"controls": [None]}),
    warned("timed-control", TIMED, "controls.[0].node", "T", {"controls": [STOP | {"time": 1}]}),
    warned("no-period", PUMPED, "rules", RULED["rules"]),
    noted("no-rival", RULED, "rules.r.priority", 3),
    warned("first-premise", RULED, "rules.r.if.[0]", LATE | {"join": "or"}, instead=LATE | {"join": "or", "value": 9}),
    warned(
        "replaced",
        RULED,
        "rules.r.if.[0].node",
        "T",
        {"rules.r.if": [{"link": "B", "variable": "level", "is": ">", "value": 1.5}]},
        instead="N",
    ),
    noted("not-named", LINE, "catalogs.spare", {"sizes": [100]}),
    warned("no-construction", OWN_CATALOG, "catalogs.mine.pipe_length", 6),
    noted("replaced", OWN_CATALOG, "catalogs.mine.pipe_length", 6, {"construction.pipe_length": 12}),
    noted("replaced", OWN_CATALOG, "catalogs.mine.rating", 10),
    *(warned("needs", LOOP, f"fittings.{item}_size", 80) for item in ("hydrant", "air_valve", "drain")),
    *(
        case
        for edit in ("add", "replace")
        for spool in [{f"{CRUCERO}.{edit}.AB": [{"item": "spool"}]}]
        for case in (
            noted("joints-are-counted", LOOP, f"{CRUCERO}.{edit}.AB.[0].flanges", 4, spool),
            warned("only-for-piece", LOOP, f"{CRUCERO}.{edit}.AB.[0].angle", 45, spool),
        )
    ),
    warned(
        "second-size",
        LOOP,
        f"{CRUCERO}.add.AB.[0].size.[1]",
        80,
        {f"{CRUCERO}.add.AB": [{"item": "tee", "size": [150, None]}]},
    ),
    noted("joints-are-counted", LOOP, f"{CRUCERO}.body.flanges", 4, {f"{CRUCERO}.body.item": "tee"}),
    warned("one-body", LOOP, f"{CRUCERO}.body.quantity", 2, {f"{CRUCERO}.body.item": "tee"}),
    noted("replaced", LOOP, "construction.soil", "mud", {"construction.bearing": 10000}),
    noted("not-named", LINE, "tables.materials.clay", {"hazen-williams": 100}),
    warned("other-law", LINE, "tables.materials.cast-iron.manning", 0.02),
    noted(
        "other-law", LINE, "tables.materials.cast-iron.manning", 0.02, {"tables.materials.cast-iron.hazen-williams": 99}
    ),
    warned("replaced", LINE, "tables.materials.cast-iron.hazen-williams", 99, {f"{PIPE}.roughness": 130}),
    noted("replaced", LINE, "tables.materials.cast-iron.system", "pvc", {"fittings.system": "hdpe"}),
    noted("no-surge", LINE, "tables.materials.cast-iron.modulus", 100),
    noted("not-named", LINE, "tables.minor_losses.meter", {"k": 5}),
    warned("other-measure", WITH_ELBOW, "tables.minor_losses.elbow-90.diameters", 500),
    warned("other-measure", WITH_ELBOW, "tables.minor_losses.elbow-90.k", 9, {"headloss.local": "equivalent-length"}),
    warned("other-flanges", LOOP, "tables.flanges.pn10", {"150": {"bolts": 12, "diameter": "M20"}}),
    warned("not-a-dn", LOOP, "tables.flanges.asme-125.DN150", {"bolts": 12, "diameter": "M20"}),
    warned("no-construction", LOOP, "tables.trenches", {"150": {"width": 2, "depth": 2}}),
    warned("no-construction", LOOP, "tables.thrust_blocks", {"150": {"height": 2, "width": 2, "length": 2}}),
    warned("no-construction", LOOP, "tables.soils", {"sand": 1}),
    noted(
        "trench-is-given",
        BUILT,
        "tables.trenches",
        {"150": {"width": 2, "depth": 2}},
        {"construction.trench_width": 1, "construction.trench_depth": 1},
    ),
    noted("not-named", BUILT, "tables.soils.peat", 100),
    noted("needs", LOOP, "tables.valve_boxes", {"A": BOX}),
    noted("box-by-type", BUILT, "tables.valve_boxes.8.length", 2, {"tables.valve_boxes.8": BOX}, instead=5),
    noted("no-pumps", LINE, "tables.motors", {"kw": [1]}),
]


def unused(path):
    return [finding for finding in hydro.load(path).findings if finding.code == "unused-key"]


def line_of(file, path):
    node = yaml.compose(file.read_text(encoding="utf-8"))
    for step in steps_of(path):
        if isinstance(step, int):
            start = node = node.value[step]
        else:
            start, node = next(pair for pair in node.value if pair[0].value == step)
    return start.start_mark.line + 1


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.path}:{case.cause}")
def test_an_unused_key_is_told_of_and_truly_does_nothing(write, solve, case):
    project = edited(edited(case.project, case.beside or {}), {case.path: case.value})
    file = write(project)
    (finding,) = unused(file)
    assert (finding.severity, finding.values["cause"].key) == (case.severity, f"findings.unused-because-{case.cause}")
    assert (finding.source.file, finding.source.line) == (file.as_posix(), line_of(file, case.path))
    key = "".join("[]" if isinstance(step, int) else f".{step}" for step in steps_of(case.path))[1:]
    assert finding.message(Words("en")).startswith(f"`{key}` has no effect: ")
    assert finding.message(Words("es")).startswith(f"`{key}` no tiene efecto: ")
    assert substance(solve(project)) == substance(solve(edited(project, {case.path: case.instead})))


def test_every_cause_has_a_case():
    causes = {key.removeprefix("unused-because-") for key in catalogue("en", "findings") if "unused-because-" in key}
    assert causes - {case.cause for case in CASES} == {"likewise", "priced-by-the-metre"}  # tried below, and in takeoff


@pytest.mark.parametrize(
    ("project", "changes"),
    [
        pytest.param(LINE, {"headloss.masoni": False, f"{NODE}.area": 0, f"{PIPE}.feeder": False}, id="nothing asked"),
        pytest.param(MAIN, {"preset": "mexico"}, id="a preset's least pressure"),
        pytest.param(TOWN, {"preset": "peru-rural"}, id="a preset's method"),
        pytest.param(TOWN, {"preset": "chile", "storage": {"reserve": 0}}, id="a preset's way to combine"),
        pytest.param(TOWN, {"preset": "bolivia", "storage": {"share_base": "mean"}}, id="the base of a preset's share"),
        pytest.param(
            LOOP, {"network.defaults.age": 20, "network.pipes.RA.roughness": 100}, id="a default that some use"
        ),
        pytest.param(
            LINE, {"headloss": "scobey-metal", f"{PIPE}.roughness": 0.001, f"{PIPE}.age": 9}, id="Scobey's age"
        ),
        pytest.param(LINE, {"sizing.method": "available-head"}, id="profiles with nothing to size"),
        pytest.param(
            VALVED,
            {f"{VALVE}.status": "open", "controls": [{"link": "V", "status": "active", "time": 0}]},
            id="a setting that a control restores",
        ),
        pytest.param(
            TIMED, {"times.start_clock": 23, "controls": [STOP | {"clock_time": 1}]}, id="a control past midnight"
        ),
        pytest.param(
            LINE,
            {"tables.materials.clay.manning": 0.013, "calculations": [{"name": "pipe", "material": "clay"}]},
            id="a material that a calculation names",
        ),
    ],
)
def test_what_is_used_or_was_not_asked_for_is_not_told_of(write, project, changes):
    assert unused(write(edited(project, changes))) == []


def test_a_column_of_a_table_is_one_finding(write):
    write("id,elevation,area\nA,10,\nB,12,300\nC,8,400\n", "nodes.csv")
    (finding,) = unused(write(edited(LOOP, {"network.nodes": "nodes.csv", "network.defaults.length": 200})))
    assert (finding.source.file[-9:], finding.source.line, finding.element, finding.kind) == (
        "nodes.csv",
        3,
        "B",
        "node",
    )
    assert "The same holds for: C." in finding.message(Words("en"))


def test_what_an_epanet_file_holds_is_not_told_of(write, tmp_path):
    model = write(
        "[JUNCTIONS]\nN 10 0 day\nM 10 5\n[RESERVOIRS]\nR 60\n[PIPES]\nP R N 500 100 130\nQ N M 500 100 130\n"
        "[PATTERNS]\nday 1 2\nspare 1\n[CONTROLS]\nLINK Q CLOSED AT TIME 5\n[TIMES]\nHYDRAULIC TIMESTEP 0:30\n"
        "START CLOCKTIME 6 AM\n[OPTIONS]\nUNITS LPS\nEMITTER EXPONENT 0.7\n",
        "model.inp",
    )
    assert command("import", model, "-o", tmp_path / "model.yaml").returncode == 0
    assert unused(model) == unused(tmp_path / "model.yaml") == []
    imported = yaml.safe_load((tmp_path / "model.yaml").read_text(encoding="utf-8"))
    assert [found.values["key"] for found in unused(write(edited(imported, {"epanet": REMOVED})))] == [
        "network.nodes.N.pattern",
        "patterns.spare",
        "times.step",
        "times.start_clock",
        "operation.emitter_exponent",
    ]
    (added_later,) = unused(write(edited(imported, {"scenarios.night.tanks": "low"})))
    assert added_later.values["key"] == "scenarios.night.tanks"


@pytest.mark.parametrize(
    "path",
    [
        path
        for folder in (PROJECTS, ROOT / "templates" / "starters", SHARED / "projects")
        for path in sorted(folder.rglob("*.yaml"))
        if ".lock" not in path.name
    ],
    ids=lambda path: f"{path.parent.name}/{path.stem}",
)
def test_the_examples_use_every_key_that_they_give(path):
    assert unused(path) == []
