"""Every key of the project's schema does something. A key that is added to the schema needs an entry here."""

import base64
import json
import re
from typing import NamedTuple

import openpyxl
import pytest

import hydro
from hydro.readers.schema_forms import SPELLINGS, ValueKind, is_reference, kind_of
from support import hammer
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
from support.projects import ROOT, command, write_project
from support.wells import WELL

SCHEMA = json.loads((ROOT / "schemas" / "project.schema.json").read_text(encoding="utf-8"))
FREE_TEXT = "Free text"
FILES = {
    "nodes.csv": "id,elevation,demand\nN,15,3\n",
    "pipes.csv": "id,from,to,length,diameter,roughness\nP,R,N,500,150,130\n",
    "pumps.csv": "model,flow,head,efficiency\nA,6,60,0.7\n",
    "prices.csv": "item,price\npipe,7\n",
    "own/summary.html": "<p>Our own summary.</p>",
    "logo.png": base64.b64decode(
        "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg=="
    ),
}


# The schema's keys, with `*` for a name that the user chooses. A list counts as its items.


def forms_of(schema):
    if is_reference(schema):
        return forms_of(SCHEMA["$defs"][schema["$ref"].rpartition("/")[2]])
    if "anyOf" in schema:
        return [form for option in schema["anyOf"] if SPELLINGS not in option for form in forms_of(option)]
    return forms_of(schema["items"]) if "items" in schema else [schema]


def keys_under(schema):
    for form in forms_of(schema):
        yield from form.get("properties", {}).items()
        if form.get("additionalProperties"):
            yield "*", form["additionalProperties"]


def leaves(schema, path=()):
    is_free_text = path[-1:] == ("description",) and schema["description"].startswith(FREE_TEXT)
    if any(kind_of(form) is not ValueKind.MAPPING for form in forms_of(schema)) and not is_free_text:
        yield ".".join(path)
    for key, inner in keys_under(schema):
        yield from leaves(inner, (*path, key))


def leaf_of(path):
    schema, keys = SCHEMA, []
    for step in steps_of(path):
        if isinstance(step, str):
            under = dict(keys_under(schema))
            keys.append(step if step in under else "*")
            schema = under[keys[-1]]
    return ".".join(keys)


# The entries.


class Change(NamedTuple):
    project: dict
    path: str
    value: object


def each(project, prefix, values, beside=None):
    """One change for each of `values`, which are keys under `prefix`, to the project with `beside` laid over it."""
    project = edited(project, beside or {})
    return [Change(project, f"{prefix}.{key}".lstrip("."), value) for key, value in values.items()]


def as_default(change):
    """The same change to the one pipe of a project, made in `network.defaults`."""
    key = steps_of(change.path)[3]
    pipe = change.project["network"]["pipes"]["P"]
    moved = {f"{PIPE}.{key}": REMOVED, f"network.defaults.{key}": pipe[key]} if key in pipe else {}
    return Change(edited(change.project, moved), change.path.replace(PIPE, "network.defaults"), change.value)


PIPE, NODE, VALVE, CRUCERO = "network.pipes.P", "network.nodes.N", "network.valves.V", "fittings.cruceros.A"
DAY = {"patterns.day": [0.5, 1.5], "network.nodes.N.pattern": "day"}
SPARE_NODE = {"network.nodes.X": {"elevation": 0, "x": 500, "y": 20}}
SPARE_SOURCE = {"reservoirs.X": {"head": 12, "x": 0, "y": 20}}
OWN_CATALOG = {"catalogs.mine": {"material": "steel", "sizes": [{"nominal": 100}]}, f"{PIPE}.catalog": "mine"}
RISING_MAIN = edited(
    LINE,
    {
        "reservoirs.W": {"head": 10, "x": 520, "y": 0},
        f"{NODE}.demand": REMOVED,
        "pumps.B": {"from": "W", "to": "N", "flow": 10},
        f"{PIPE}.material": "steel",
        f"{PIPE}.rating": 100,
    },
)
CENSUS = edited(
    TOWN, {"demand.population": REMOVED, "demand.census": {"2000": 700, "2010": 900}, "demand.design_year": 2040}
)
STORED = edited(PUMPED, {"demand": TOWN["demand"], "storage": {}})
TWO_TANKS = edited(
    STORED,
    {
        "tanks.U": {"elevation": 20, "level": 1, "max_level": 2, "diameter": 5, "x": 500, "y": 50},
        "network.pipes.TU": {"from": "T", "to": "U", "length": 50, "diameter": 50, "material": "pvc", "design_flow": 1},
    },
)
SCHOOL = edited(TOWN, {"demand.uses": {"School": {"node": "A", "count": 100, "allowance": 20}}})
CURVED_TANK = {"tanks.T.diameter": REMOVED, "tanks.T.volume_curve": [[0, 0], [4, 300]]}
FIRE = {"fire": {"flow": 10, "min_pressure": 5}}
PRICED = {"budget.prices": [{"item": "elbow", "price": 10}]}
STOP = {"link": "B", "status": "closed"}
LATE = {"variable": "time", "is": ">=", "value": 2}
RULED = edited(TIMED, {"rules.r": {"if": [LATE], "then": [STOP]}})
BOX = {"valves": 2, "largest": 150, "length": 2, "width": 2, "height": 2}
COEFFICIENTS = {
    "hazen-williams": 100,
    "darcy-weisbach": 1,
    "manning": 0.02,
    "chezy": 40,
    "kutter": 0.3,
    "bazin": 0.3,
    "flamant": 0.001,
    "mougnie": 0.002,
    "lang": 0.03,
    "darcy-1857": 0.7,
    "scobey-concrete": 30,
    "scobey-metal": 0.001,
}
LIMITS = {
    "min_pressure": 55,
    "max_pressure": 20,
    "max_static_pressure": 20,
    "min_velocity": 2,
    "max_velocity": 0.5,
    "velocity_limit": "unwin",
}
LEAST_COST = {
    "sizing": {"method": "least-cost", "effort": 0.01},
    "network.defaults": {"catalog": "cast-iron", "diameter": "auto"},
    "criteria.min_pressure": 40,
}
STANDARDS = ("asme-125", "pn10", "pn16")

OF_A_PIPE = [
    *each(
        LINE,
        PIPE,
        {
            "length": 550,
            "diameter": 150,
            "inner_diameter": 95,
            "catalog": "ductile-iron",
            "material": "pvc",
            "roughness": 100,
            "age": 20,
            "incrustation": 3,
            "k": 5,
            "minor_losses.elbow-90": 4,
            "status": "closed",
            "distributed_demand": 2,
            "vertices": [[250, 50]],
            "min_pressure": 55,
            "profile": [[0, 58], [250, 59], [500, 10]],
            "rating": 20,
            "leak_area": 20,
            "leak_expansion": 1,
        },
    ),
    *each(LINE, PIPE, {"from": "X"}, SPARE_SOURCE),
    *each(LINE, PIPE, {"to": "X"}, SPARE_NODE),
    *each(RISING_MAIN, PIPE, {"wall": 4}),
    *each(LINE, PIPE, {"feeder": True}, {"fittings": {"valves": "auto", "max_isolated_length": 100}}),
    *each(
        LINE,
        f"{PIPE}.minor_losses.gradual-expansion",
        {"count": 3, "diameter": 200, "angle": 40},
        {f"{PIPE}.minor_losses.gradual-expansion": {"diameter": 150, "angle": 10}},
    ),
    *each(LINE, PIPE, {"minor_losses.entrance.radius": 20}, {f"{PIPE}.minor_losses.entrance": {"radius": 2}}),
    *each(SIZED, PIPE, {"assumed_flow": 3}, {"network.nodes": REMOVED, "reservoirs.N": {"head": 50}}),
]

IN_RESULTS = [
    *OF_A_PIPE,
    *map(as_default, OF_A_PIPE),
    *each(PUMPED, "", {"project.altitude": 3000, "fluid.temperature": 60, "fluid.density": 1100}),
    *each(LINE, "", {"project.language": "en"}, {"criteria.min_pressure": 55}),
    *each(LINE, "", {"preset": "chile"}, {"reservoirs.R.head": 20}),
    *each(LINE, "units", {"flow": "m3/h", "length": "ft", "diameter": "cm"}),
    *each(LINE, "units", {"pressure": "bar"}, {"criteria.min_pressure": 10}),
    *each(LINE, "units", {"decimal": "point"}, {"units.decimal": "comma", f"{PIPE}.length": "1,250"}),
    *each(
        LINE,
        "",
        {
            "fluid.kinematic_viscosity": 2e-6,
            "fluid.gravity": 9.5,
            "headloss.friction": "altshul",
            "compatibility": "epanet",
        },
        {"headloss.formula": "darcy-weisbach"},
    ),
    *each(LINE, "", {"headloss": "manning", "network.nodes": "nodes.csv", "network.pipes": "pipes.csv"}),
    *each(LINE, "headloss", {"formula": "manning", "constant": 11, "flow_exponent": 2, "diameter_exponent": 5}),
    *each(
        LINE,
        "headloss",
        {"masoni": True},
        {"headloss.formula": "flamant", f"{PIPE}.diameter": 800, f"{NODE}.demand": 500},
    ),
    *each(LINE, "headloss", {"aging": 0.015}, {"headloss.formula": "scobey-metal", f"{PIPE}.age": 20}),
    *each(LINE, "headloss", {"local": "equivalent-length"}, {f"{PIPE}.minor_losses.elbow-90": 4}),
    *each(LOOP, "headloss", {"cruceros": True}),
    *each(LINE, "criteria", LIMITS | {"min_diameter": 150}),
    *each(PUMPED, "criteria", {"npsh_margin": 9}),
    *each(LINE, "scenarios.s.criteria", LIMITS, {"scenarios.s": {}}),
    *each(SIZED, "sizing", {"method": "bresse", "coefficient": 2}),
    *each(SIZED, "sizing", {"velocity": 0.3}, {"sizing": {"method": "velocity", "velocity": 2}}),
    *each(
        LINE,
        "catalogs.mine",
        {
            "material": "pvc",
            "rating": 20,
            "pipe_length": 6,
            "sizes": [125, 150],
            "sizes.[0].nominal": 150,
            "sizes.[0].inner": 95,
            "sizes.[0].outer": 120,
            "sizes.[0].rating": 20,
            "sizes.[0].cost": 9,
        },
        OWN_CATALOG
        | {f"{PIPE}.material": REMOVED, f"{PIPE}.diameter": "auto", "construction": {}, f"{NODE}.demand": 9},
    ),
    *each(LINE, "catalogs.mine", {"sizes.[0].wall": 4}, OWN_CATALOG | {"catalogs.mine.sizes.[0].outer": 110}),
    *each(LOOP, "reservoirs.R", {"head": 70, "elevation": 55, "x": -50, "y": 50}),
    *each(LINE, "reservoirs.R", {"pattern": "day"}, DAY),
    *each(
        TIMED,
        "tanks.T",
        {"elevation": 38, "level": 3, "max_level": 2.1, "diameter": 5, "x": 450, "y": 50},
    ),
    *each(TIMED, "tanks.T", {"volume_curve": [[0, 0], [4, 90]]}, CURVED_TANK),
    *each(PUMPED, "tanks.T", {"min_level": 1}, {"scenarios.s.tanks": "low"}),
    *each(PUMPED, "tanks.T", {"overflow": True}, {"tanks.T.level": 4}),
    *each(
        LOOP,
        "network.nodes.B",
        {
            "elevation": 15,
            "demand": 9,
            "x": 450,
            "y": 50,
            "min_pressure": 55,
            "max_pressure": 20,
            "emitter": 0.5,
            "houses": 30,
        },
    ),
    *each(LINE, NODE, {"pattern": "day"}, {"patterns.day": [0.5], "reservoirs.R.pattern": "day"}),
    *each(LINE, f"{NODE}.demands.[0]", {"flow": 3, "pattern": "day"}, DAY | {f"{NODE}.demands": [{"flow": 1}]}),
    *each(
        LINE,
        f"{NODE}.orifice",
        {"diameter": 30, "coefficient": 0.8, "downstream_head": 20},
        {f"{NODE}.orifice.diameter": 20},
    ),
    *each(TOWN, "network.nodes.B", {"area": 500}, {"demand.allocation": "area", "network.nodes.C.area": 900}),
    *each(VALVED, VALVE, {"from": "R", "type": "tcv", "setting": 25, "diameter": 100}),
    *each(VALVED, VALVE, {"status": "closed"}, {f"{VALVE}.status": "open", f"{VALVE}.setting": REMOVED}),
    *each(VALVED, VALVE, {"to": "X"}, SPARE_NODE),
    *each(VALVED, VALVE, {"k": 10}, {f"{VALVE}.setting": 90}),
    *each(VALVED, VALVE, {"curve": [[20, 5]]}, {f"{VALVE}.type": "pcv", f"{VALVE}.k": 1}),
    *each(
        PUMPED,
        "pumps.B",
        {
            "from": "R",
            "to": "T",
            "curve": [[12, 40]],
            "speed": 1.1,
            "status": "closed",
            "efficiency": 0.5,
            "npsh_required": 9.9,
        },
    ),
    *each(PUMPED, "pumps.B", {"flow": 12}, {"pumps.B.curve": REMOVED, "pumps.B.flow": 10}),
    *each(PUMPED, "pumps.B", {"power": 5}, {"pumps.B.curve": REMOVED, "pumps.B.power": 4}),
    *each(TIMED, "pumps.B", {"pattern": "day", "price": 3, "price_pattern": "day"}, DAY | {"pumps.B.price": 2}),
    *each(
        PUMPED,
        "scenarios.s",
        {"demand_factor": 2, "extra_demand.N": 3, "closed": ["B"], "tanks": "low"},
        {"scenarios.s": {}},
    ),
    *each(LOOP, "fire", {"flow": 20, "min_pressure": 55, "hydrants": ["A"], "demand_factor": 2}, FIRE),
    *each(
        LOOP,
        "outages",
        {"pipes": False, "segments": False, "demand_factor": 2, "min_pressure": 55, "max_lost_demand": 1},
        {"outages.segments": True, "fittings.valves": "auto"},
    ),
    *each(
        TOWN,
        "demand",
        {
            "population": 2000,
            "per_capita": 200,
            "losses": 0.2,
            "peak_day": 1.2,
            "peak_hour": 2,
            "peak_hour_base": "mean",
        },
    ),
    *each(CENSUS, "demand", {"census.2010": 1000, "design_year": 2050, "method": "arithmetic", "growth_rate": 0.01}),
    *each(TOWN, "demand", {"allocation": "houses"}, {"network.nodes.B.houses": 30}),
    *each(
        TOWN, "demand", {"climate": "cold"}, {"preset": "mexico", "demand.per_capita": REMOVED, "demand.climate": "dry"}
    ),
    *each(
        STORED,
        "storage",
        {
            "hourly_law": "small-town",
            "pumping": [6, 18],
            "min_share": 0.9,
            "reserve": 4,
            "fire_volume": 50,
            "fire_share": 0.5,
        },
    ),
    *each(STORED, "storage", {"fire_duration": 2}, FIRE),
    *each(STORED, "storage", {"share_base": "mean"}, {"storage.min_share": 0.9}),
    *each(STORED, "storage", {"combine": "larger"}, {"storage": {"reserve": 4, "fire_volume": 900}}),
    *each(TWO_TANKS, "storage", {"tank": "U"}, {"storage": {"fire_volume": 900}}),
    *each(SCHOOL, "demand.uses.School", {"node": "B", "count": 300, "allowance": 50}),
    *each(
        LOOP,
        "fittings",
        {
            "system": "pvc",
            "flanges": "pn10",
            "valves": "auto",
            "valves.A": ["AB"],
            "reducing": True,
            "hydrants": ["B"],
            "air_valves": ["B"],
            "drains": ["B"],
            "house_connections": 40,
        },
    ),
    *each(LOOP, "fittings", {"max_isolated_length": 300}, {"fittings.valves": "auto"}),
    *each(
        LOOP,
        "fittings",
        {"hydrant_size": 80, "air_valve_size": 80, "drain_size": 80},
        {"fittings": {"hydrants": ["B"], "air_valves": ["B"], "drains": ["B"]}},
    ),
    *(
        change
        for edit in ("add", "replace")
        for change in each(
            LOOP,
            f"{CRUCERO}.{edit}.AB.[0]",
            {"item": "spool", "size": [100], "angle": 45, "quantity": 2},
            {f"{CRUCERO}.{edit}.AB": [{"item": "elbow"}]},
        )
    ),
    *each(LOOP, f"{CRUCERO}.body", {"item": "wye", "size": [200], "angle": 45}, {f"{CRUCERO}.body.item": "tee"}),
    *each(
        LOOP,
        f"{CRUCERO}.loose.[0]",
        {"item": "spool", "size": [100], "angle": 45, "quantity": 2, "flanges": 2},
        {f"{CRUCERO}.loose": [{"item": "elbow"}]},
    ),
    *each(
        BUILT,
        "construction",
        {
            "test_pressure": 200,
            "soil": "soft-clay",
            "bedding": 0.2,
            "compacted_cover": 0.4,
            "trench_width": 1,
            "trench_depth": 2,
            "swell": 0.3,
            "waste": 0.05,
            "pipe_length": 6,
        },
    ),
    *each(LOOP, "construction", {"bearing": 3000}, {"construction.bearing": 9000}),
    *each(LOOP, "budget", {"prices": "prices.csv", "tax": 0.16}, PRICED),
    *each(LOOP, "budget.prices.[0]", {"item": "tee", "size": 100, "angle": 45, "material": "pvc", "price": 20}, PRICED),
    *each(TIMED, "", {"patterns.day": [1, 2]}, DAY),
    *each(
        TIMED,
        "times",
        {"duration": 2, "step": 0.25, "pattern_step": 2, "pattern_start": 1, "report_step": 2, "report_start": 1},
        DAY,
    ),
    *each(RULED, "times", {"rule_step": "0:25"}, {"rules.r.if.[0].value": 1.5}),
    *each(TIMED, "times", {"start_clock": 1}, {"controls": [STOP | {"clock_time": 2}]}),
    *each(
        LINE,
        "operation",
        {"default_pattern": "day", "demand_multiplier": 2},
        {"patterns.day": [0.5], "reservoirs.R.pattern": "day"},
    ),
    *each(
        LINE,
        "operation.pressure_driven",
        {"required_pressure": 90, "min_pressure": 20, "exponent": 1},
        {"operation.pressure_driven.required_pressure": 70},
    ),
    *each(LINE, "operation", {"emitter_exponent": 0.6}, {f"{NODE}.emitter": 0.5}),
    *each(LINE, "operation", {"emitter_backflow": True}, {f"{NODE}.emitter": 0.5, f"{NODE}.elevation": 58}),
    *each(
        TIMED,
        "controls.[0]",
        {"link": "TN", "status": "open", "time": 2, "enabled": False},
        {"controls": [STOP | {"time": 1}]},
    ),
    *each(
        TIMED,
        "controls.[0]",
        {"setting": 1.2, "clock_time": 2},
        {"controls": [{"link": "B", "setting": 1.1, "clock_time": 1}]},
    ),
    *each(TIMED, "controls.[0]", {"node": "N", "above": 1}, {"controls": [STOP | {"node": "T", "above": 3.9}]}),
    *each(TIMED, "controls.[0]", {"below": 3}, {"controls": [STOP | {"node": "T", "below": 1}]}),
    *each(
        RULED,
        "rules.r",
        {
            "if.[0].variable": "demand",
            "if.[0].is": "<",
            "if.[0].value": 1,
            "then.[0].link": "TN",
            "then.[0].status": "open",
            "enabled": False,
        },
    ),
    *each(RULED, "rules.r", {"if.[1].join": "or"}, {"rules.r.if": [LATE, LATE | {"value": 1}]}),
    *each(
        RULED,
        "rules.r",
        {"if.[0].node": "N"},
        {"rules.r.if": [{"node": "T", "variable": "pressure", "is": ">", "value": 9}]},
    ),
    *each(
        RULED,
        "rules.r",
        {"if.[0].link": "DT"},
        {"rules.r.if": [{"link": "TN", "variable": "flow", "is": ">", "value": 7}]},
    ),
    *each(RULED, "rules.r", {"else.[0].link": "TN", "else.[0].status": "open"}, {"rules.r.else": [STOP]}),
    *each(
        RULED,
        "rules.r",
        {"then.[0].setting": 1.3, "else.[0].setting": 1.3},
        {"rules.r.then": [{"link": "B", "setting": 1.1}], "rules.r.else": [{"link": "B", "setting": 1.2}]},
    ),
    *each(RULED, "rules.rival", {"priority": 2}, {"rules.rival": {"if": [LATE], "then": [STOP | {"status": "open"}]}}),
    *each(
        TIMED,
        "energy",
        {"efficiency": 0.5, "price": 3, "price_pattern": "day", "demand_charge": 9},
        DAY | {"pumps.B.efficiency": REMOVED, "energy": {"efficiency": 0.7, "price": 2}},
    ),
    *each({}, "calculations.[0]", {"altitude": 900}, {"calculations": [{"name": "water", "altitude": 0}]}),
    *(
        Change(edited(LINE, {"headloss": law}), f"tables.materials.cast-iron.{law}", value)
        for law, value in COEFFICIENTS.items()
    ),
    *each(LINE, "tables.materials.cast-iron", {"system": "pvc"}),
    *each(RISING_MAIN, "tables.materials.steel", {"modulus": 100}, {f"{PIPE}.wall": 4}),
    *each(LINE, "tables.minor_losses.elbow-90", {"k": 5}, {f"{PIPE}.minor_losses.elbow-90": 4}),
    *each(
        LINE,
        "tables.minor_losses.elbow-90",
        {"diameters": 90},
        {f"{PIPE}.minor_losses.elbow-90": 4, "headloss.local": "equivalent-length"},
    ),
    *(
        change
        for standard in STANDARDS
        for change in each(
            LOOP,
            f"tables.flanges.{standard}.150",
            {"bolts": 12, "diameter": "M24", "length": "90 mm"},
            {"fittings.flanges": standard, f"tables.flanges.{standard}.150": {"bolts": 8, "diameter": "M20"}},
        )
    ),
    *each(BUILT, "tables.trenches.150", {"width": 2, "depth": 2}, {"tables.trenches.150": {"width": 1, "depth": 1}}),
    *each(
        BUILT,
        "tables.thrust_blocks.150",
        {"height": 2, "width": 2, "length": 2},
        {"tables.thrust_blocks.150": {"height": 1, "width": 1, "length": 1}},
    ),
    *each(BUILT, "tables", {"soils.sand": 3000}),
    *each(PUMPED, "epanet", {"specific_gravity": 1.2}),
]

IN_MEMORIA = [
    *each(LINE, "report", {"paper": "a4", "decimal": "comma", "logo": "logo.png", "templates": "own"}),
    *each(LINE, "report.chapters.[0]", {"after": "data"}, {"report.chapters": [{"text": "# Ours"}]}),
    *each(LINE, "catalogs.mine", {"series": "class 10"}, OWN_CATALOG),
    *each(PUMPED, "pumps.B", {"rpm": 3500}),
    *each(PUMPED, "tables.motors", {"hp": [99], "kw": [99], "margins": [[0, 1]]}),
    *each(LOOP, "sizing", {"effort": 2}, LEAST_COST),
    *each(LOOP, "hardy_cross", {"method": "none", "iterations": "all"}),
    *each(LOOP, "network.nodes.B", {"assumed_head": 50}),
]

IN_EXPORT = [
    *each(LINE, "epanet", {"units": "GPM", "sections.TAGS": ["NODE N school"]}),
    *each(LINE, f"{NODE}.demands.[0]", {"category": "school"}, {f"{NODE}.demands": [{"flow": 1}]}),
    *each(PUMPED, "", {"tanks.T.min_volume": 9, "pumps.B.vertices": [[15, 5]]}),
    *each(VALVED, VALVE, {"vertices": [[505, 5]]}),
]

# Text that the memoria prints as it was typed. One memoria serves for all of it.
PRINTED = [
    *(f"project.{key}" for key in ("name", "location", "client", "author", "license", "date", "revision")),
    *("project.description", "project.currency", "calculations.[0].title"),
    *("budget.prices.[0].key", "budget.prices.[0].description"),
    *("report.chapters.[0].title", "report.chapters.[0].text"),
    *(
        f"report.{key}.{chapter}"
        for key in ("paragraphs", "text")
        for chapter in SCHEMA["properties"]["report"]["properties"][key]["properties"]
    ),
]

# Keys that no project makes use of where they stand, and that say so.
UNUSED = [
    *each(LOOP, CRUCERO, {"add.AB.[0].flanges": 2}, {f"{CRUCERO}.add.AB": [{"item": "spool"}]}),
    *each(LOOP, CRUCERO, {"replace.AB.[0].flanges": 2}, {f"{CRUCERO}.replace.AB": [{"item": "spool"}]}),
    *each(LOOP, CRUCERO, {"body.flanges": 2, "body.quantity": 2}, {f"{CRUCERO}.body.item": "tee"}),
    *each(BUILT, "tables.valve_boxes.8", {"length": 3, "width": 3, "height": 3}, {"tables.valve_boxes.8": BOX}),
]
BOXES = each(
    BUILT, "tables.valve_boxes.8", {"valves": 3, "in_line": True, "largest": 100}, {"tables.valve_boxes.8": BOX}
)

IN_RESULTS += [
    *each(PUMPED, "scenarios.s.criteria", {"npsh_margin": 9, "min_diameter": 150}, {"scenarios.s": {}}),
    *each(BUILT, "fittings", {"max_isolated_length": 100}),
    *each(LOOP, "fittings", {"max_isolated_length": 100}),
    *each(
        LINE,
        "reservoirs.L",
        {"overflow": True},
        {
            "reservoirs.L": {"head": 20, "x": 900, "y": 0},
            "network.pipes.Q": {"from": "N", "to": "L", "diameter": 100, "material": "cast-iron"},
            "criteria.max_static_pressure": 20,
        },
    ),
    *(
        Change(edited(LOOP, {"fittings.flanges": standard}), f"tables.flange_ratings.{standard}.600", 10)
        for standard in STANDARDS
    ),
]

# Gravity lines.
GROUND = {f"{PIPE}.ground": [[0, 60], [200, 30], [300, 31], [500, 10]]}
OF_A_LINE = [
    *each(LINE, PIPE, {"ground": [[0, 60], [500, 10]], "chambers": [250], "existing": True}),
    *each(LINE, PIPE, {"cover": 2, "max_cut": 0}, GROUND),
    *each(MAIN, PIPE, {"design_flow": 3}),
    *each(LINE, PIPE, {"reinforce": True}, {f"{PIPE}.existing": True, f"{PIPE}.catalog": "cast-iron"}),
]
CHAMBER = "chambers.C"
BROKEN = edited(
    LINE,
    {
        CHAMBER: {"elevation": 40, "x": 250, "y": 0},
        f"{PIPE}.to": "C",
        f"{PIPE}.length": 250,
        "network.pipes.Q": {"from": "C", "to": "N", "diameter": 100, "material": "cast-iron"},
    },
)
HOUSES = {"demand.population": REMOVED, "demand.occupants": 5, "network.nodes.B.houses": 30}
CHLORINE = {"disinfection": {"dose": 1, "strength": 0.7}}
IN_RESULTS += [
    *OF_A_LINE,
    *map(as_default, OF_A_LINE),
    *each(LINE, "", {"reservoirs.R.yield": 5, "criteria.max_gradient": 1}),
    *each(LINE, "", {"headloss.small_pipes": "fair-whipple"}, {f"{PIPE}.diameter": 50}),
    *each(LINE, "scenarios.s.criteria", {"max_gradient": 1}, {"scenarios.s": {}}),
    *each(BROKEN, "", {"criteria.min_residual": 30, "scenarios.s.criteria.min_residual": 30}, {"scenarios.s": {}}),
    *each(SIZED, "sizing", {"split": True}, {"sizing.method": "least-cost"}),
    *each(LOOP, "fire", {"min_diameter": 150}, FIRE),
    *each(LOOP, "sizing", {"telescopic": True}),
    Change(edited(LOOP, {"network.pipes.AC.group": "street"}), "network.pipes.AB.group", "street"),
    Change(LOOP, "network.defaults.group", "street"),
    Change(edited(WELL, {"network.pipes.L.group": "main"}), "wells.W.column.group", "main"),
    *each(LINE, "fittings", {"rules": "field"}, {f"{PIPE}.diameter": 40}),
    *each(
        LOOP,
        "fittings",
        {"max_deflection": 45, "max_saddle": 0, "air_valve_spacing": 100},
        {"fittings": {"rules": "field", "air_valves": ["A"]}, "network.pipes.RA.vertices": [[100, 20]]},
    ),
    *each(
        BROKEN,
        CHAMBER,
        {"elevation": 45, "overflow": True, "demand": 1, "x": 200, "y": 90, "emitter": 0.1, "houses": 3}
        | {"min_pressure": 30, "max_pressure": 5},
    ),
    *each(
        BROKEN,
        CHAMBER,
        {"pattern": "day"},
        {"patterns.day": [0.9], "reservoirs.R.pattern": "day", f"{CHAMBER}.demand": 1},
    ),
    *each(BROKEN, f"{CHAMBER}.demands.[0]", {"flow": 3, "pattern": "day"}, DAY | {f"{CHAMBER}.demands": [{"flow": 1}]}),
    *each(
        BROKEN,
        f"{CHAMBER}.orifice",
        {"diameter": 20, "coefficient": 0.8, "downstream_head": 45},
        {f"{CHAMBER}.orifice.diameter": 10},
    ),
    *each(BROKEN, CHAMBER, {"area": 50}, {"demand": TOWN["demand"], "demand.allocation": "area", f"{NODE}.area": 90}),
    *each(TOWN, "demand", {"occupants": 4}, HOUSES),
    *each(
        TOWN,
        "demand",
        {"base_year": 2010},
        HOUSES | {"demand.base_year": 2020, "demand.design_year": 2040, "demand.growth_rate": 0.02},
    ),
    *each(STORED, "storage", {"sizes": [500]}),
    *each(LINE, "disinfection", {"dose": 2, "strength": 0.65, "flow": 3, "stock": 2000, "days": 15}, CHLORINE),
]
IN_EXPORT += each(BROKEN, f"{CHAMBER}.demands.[0]", {"category": "school"}, {f"{CHAMBER}.demands": [{"flow": 1}]})
IN_MEMORIA += each(BROKEN, CHAMBER, {"assumed_head": 50}, {"hardy_cross.method": "heads"})

# Wells and pumping.
COLUMN = "wells.W.column"
BURIED = ("from", "to", "vertices", "profile", "ground", "cover", "max_cut", "design_flow", "chambers", "reinforce")
BURIED += ("distributed_demand", "min_pressure", "feeder", "leak_area", "leak_expansion")
OF_NO_COLUMN = {change.path.replace(PIPE, COLUMN): change.value for change in (*OF_A_PIPE, *OF_A_LINE)}
OF_NO_COLUMN = {path: value for path, value in OF_NO_COLUMN.items() if steps_of(path)[3] in BURIED}
PLACED_WELL = edited(
    WELL,
    {f"{at}.{axis}": 0 for at in ("wells.W", "network.nodes.D", "reservoirs.T") for axis in "xy"}
    | {"reservoirs.T.x": 1000},
)
WALLED = edited(WELL, {"network.pipes.L.wall": 4, "network.pipes.L.rating": 100})
PRICED_MAIN = {
    "catalogs.mine.sizes": [{"nominal": 100, "cost": 9}],
    "network.pipes.L.catalog": "mine",
    "sizing": {"interest": 0.1, "years": 20},
    "energy.price": 1,
}
A_CANDIDATE = {"pumps.B.candidates.A": {"curve": [[6, 60]], "efficiency": 0.7}}
IN_RESULTS += [
    *each(WELL, "wells.W", {"elevation": 101, "dynamic_level": 79, "pump_level": 71, "yield": 4}),
    *each(WELL, "wells.W", {"static_level": 140}, {"network.pipes.L.rating": 10}),
    *each(PLACED_WELL, "wells.W", {"x": 90, "y": 90}),
    *each(
        WELL,
        COLUMN,
        {"length": 40, "diameter": 100, "inner_diameter": 70, "catalog": "galvanized-steel", "material": "pvc"}
        | {"roughness": 100, "incrustation": 3, "k": 5, "minor_losses.elbow-90": 4, "status": "closed"}
        | {"rating": 20, "wall": 4, "existing": True},
    ),
    *each(WELL, COLUMN, {"age": 20}, {f"{COLUMN}.roughness": REMOVED, f"{COLUMN}.material": "cast-iron"}),
    *each(
        WELL,
        COLUMN,
        {"assumed_flow": 30},
        {COLUMN: {"catalog": "galvanized-steel", "diameter": "auto"}, "pumps.B.to": "T", "network": REMOVED}
        | {"pumps.B.flow": REMOVED, "pumps.B.curve": [[6, 60]]},
    ),
    *each(
        WELL,
        f"{COLUMN}.minor_losses.gradual-expansion",
        {"count": 3, "diameter": 200, "angle": 40},
        {f"{COLUMN}.minor_losses.gradual-expansion": {"diameter": 150, "angle": 10}},
    ),
    *each(WELL, COLUMN, {"minor_losses.entrance.radius": 20}, {f"{COLUMN}.minor_losses.entrance": {"radius": 2}}),
    *each(WELL, "", {"criteria.min_submergence": 20, "scenarios.s.criteria.min_submergence": 20}, {"scenarios.s": {}}),
    *each(WELL, "", {"headloss.local_share": 0.05, "pumps.B.standby": True}),
    *each(WELL, "sizing", {"interest": 0.2, "years": 5}, PRICED_MAIN),
    *each(WALLED, "surge", {"closing_time": 60, "relief_share": 0.5, "water_modulus": 2, "coefficient": 145}),
    *each(WALLED, "fittings", {"relief_valve_size": 50}, {"surge.relief_share": 0.5}),
    *each(WELL, "pumps.B.candidates.A", {"curve": [[6, 65]], "efficiency": 0.5, "npsh_required": 30}, A_CANDIDATE),
    *each(WELL, "pumps.B", {"candidates": "pumps.csv"}),
]
IN_MEMORIA += each(WELL, "pumps.B.candidates.A", {"rpm": 3500}, A_CANDIDATE)
# Surveys and tables.
SURVEYED = edited(LINE, {f"{NODE}.elevation": REMOVED, "terrain": "points.csv"})
TABLED = {
    "nodes": (LINE, "network.nodes", "nodes-twice.csv", "demand", "flow now"),
    "pipes": (LINE, "network.pipes", "pipes.csv", "k", "length"),
    "profile": (LINE, f"{PIPE}.profile", "levels.csv", "axis", "other"),
    "ground": (LINE, f"{PIPE}.ground", "levels.csv", "ground", "other"),
    "prices": (LINE, "budget.prices", "other-prices.csv", "price", "other"),
    "candidates": (WELL, "pumps.B.candidates", "other-pumps.csv", "head", "other"),
    "points": (SURVEYED, "terrain", "points.csv", "z", "other"),
}
FILES |= {
    "points.csv": "x,y,z,other\n-9,-9,10,12\n600,-9,10,12\n300,90,10,12\n",
    "higher.csv": "x,y,z\n-9,-9,15\n600,-9,15\n300,90,15\n",
    "levels.csv": "station,level,other\n0,59,58\n500,10,9\n",
    "other-prices.csv": "item,price,other\npipe,7,9\n",
    "other-pumps.csv": "model,flow,head,efficiency,other\nA,6,60,0.7,65\n",
    "nodes-twice.csv": "id,elevation,demand,flow now\nN,15,3,4\n",
}
IN_RESULTS += [
    *each(SURVEYED, "", {"terrain": "higher.csv", "houses": "higher.csv"}),
    *(
        Change(edited(project, {at: file}), f"columns.{table}.{key}", header)
        for table, (project, at, file, key, header) in TABLED.items()
    ),
]

# Water hammer.
EVENT, GUARD = hammer.EVENT, "protection.V"
OPENED = edited(hammer.LINE, {EVENT: {"duration": 10, "open": {"V": {"time": 3}}}})
GUARDED = {
    kind: edited(hammer.LINE, {GUARD: {"type": kind, **size}})
    for kind, size in {
        "air-vessel": {"volume": 1, "k_in": 5},
        "surge-tank": {"area": 0.01},
        "relief-valve": {"diameter": 25},
        "air-valve": {"diameter": 50},
    }.items()
}
IN_RESULTS += [
    *each(hammer.LINE, EVENT, {"duration": 5, "max_step": 0.01, "scenario": "s"}, {"scenarios.s.extra_demand.V": 2}),
    *each(hammer.LINE, EVENT, {"max_repeats": 0}, {"scenarios.s.extra_demand.V": 2}),
    *each(hammer.MAIN, EVENT, {"trip": ["B", "C"]}, {"pumps.C": hammer.MAIN["pumps"]["B"]}),
    *each(hammer.MAIN, "pumps.B", {"inertia": 1}, {"pumps.B.rpm": 3000}),
    *each(RISING_MAIN, "", {f"{PIPE}.wave_speed": 900, "network.defaults.wave_speed": 900}),
    *each(WELL, COLUMN, {"wave_speed": 900}),
    *each(
        LOOP,
        EVENT,
        {"watch": ["A"]},
        {EVENT: {"duration": 3, "close": {"B": {"time": 1}}}, "network.defaults.wave_speed": 900},
    ),
    *(
        change
        for project, way in ((hammer.LINE, f"{EVENT}.close"), (OPENED, f"{EVENT}.open"))
        for change in (
            *each(project, f"{way}.V", {"time": 5, "exponent": 2, "start": 1}, {f"{way}.V.time": 3}),
            *each(project, f"{way}.V", {"table": [[3, 0.2]]}, {f"{way}.V": {"table": [[3, 0.5]]}}),
        )
    ),
    *each(GUARDED["air-vessel"], GUARD, {"volume": 2, "air_volume": 0.3, "exponent": 1.4, "level": 5}),
    *each(GUARDED["air-vessel"], GUARD, {"connection": 50, "k_in": 50}),
    *each(GUARDED["air-vessel"], GUARD, {"k_out": 50}, {f"{EVENT}.duration": 30}),
    *each(GUARDED["surge-tank"], GUARD, {"area": 0.02, "top": 101, "bottom": 100.5}),
    *each(GUARDED["relief-valve"], GUARD, {"type": "air-valve", "diameter": 40, "setting": 120}),
    *each(GUARDED["air-valve"], GUARD, {"outlet_diameter": 2}, {"reservoirs.R.head": 30}),
]
WITH_A_TEST_OF_THEIR_OWN = ["hydro", "calculations.[0].name", "project.crs", "report.confirmed.key", "report.sheet"]


# The tests.


def name_of(change):
    return change.path


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("keys")
    for name, content in FILES.items():
        write_project(folder / name, content)
    return folder


@pytest.fixture(scope="module")
def outputs(folder):
    """`outputs(project, name)` is the results, the memoria or the export. Each project is worked only once."""
    made = {}

    def results(file):
        return {"results": hydro.analyze(hydro.load(file)).results()}

    def documents(file):
        hydro.build(file, folder / "out", only=["memoria.html", "red.inp"])
        memoria, export = ((folder / "out" / name).read_text(encoding="utf-8") for name in ("memoria.html", "red.inp"))
        return {"memoria": re.sub(r"\b[0-9a-f]{12}\b", "(the file's digest)", memoria), "export": export}

    def output(project, name):
        known = made.setdefault(repr(project), {})
        if name not in known:
            file = write_project(folder / "p.yaml", project)
            known |= results(file) if name == "results" else documents(file)
        return known[name]

    return output


def after(change):
    return edited(change.project, {change.path: change.value})


def unused_keys(results):
    return [found["message"].split("`")[1] for found in results["findings"] if found["code"] == "unused-key"]


def test_every_key_of_the_schema_has_an_entry():
    changes = (*IN_RESULTS, *BOXES, *IN_MEMORIA, *IN_EXPORT, *UNUSED)
    paths = (*(change.path for change in changes), *PRINTED, *OF_NO_COLUMN, *WITH_A_TEST_OF_THEIR_OWN)
    assert set(leaves(SCHEMA)) == {leaf_of(path) for path in paths}


def test_free_text_changes_nothing(outputs):
    """It also shows that the tests below do not pass on any edit at all."""
    plain = edited(LINE, {"criteria.min_pressure": 55})
    described = edited(plain, {f"{element}.description": "Text.\nMore." for element in ("reservoirs.R", NODE, PIPE)})
    assert substance(outputs(plain, "results")) == substance(outputs(described, "results"))
    assert outputs(plain, "memoria") == outputs(described, "memoria")
    assert outputs(plain, "export") == outputs(described, "export")


@pytest.mark.parametrize("change", IN_RESULTS, ids=name_of)
def test_a_key_changes_the_results(outputs, change):
    changed = outputs(after(change), "results")
    assert substance(changed) != substance(outputs(change.project, "results"))
    assert unused_keys(changed) == []


@pytest.mark.parametrize("change", BOXES, ids=name_of)
def test_a_key_chooses_the_valve_box(outputs, change):
    assert outputs(after(change), "results")["quantities"] != outputs(change.project, "results")["quantities"]


@pytest.mark.parametrize(
    ("document", "change"),
    [*(("memoria", change) for change in IN_MEMORIA), *(("export", change) for change in IN_EXPORT)],
    ids=lambda value: value if isinstance(value, str) else value.path,
)
def test_a_key_changes_a_document(outputs, document, change):
    assert outputs(after(change), document) != outputs(change.project, document)
    assert unused_keys(outputs(after(change), "results")) == []


def test_text_is_printed(outputs):
    with_every_chapter = {
        "demand": TOWN["demand"],
        "network.pipes.TN.diameter": "auto",
        "network.pipes.TN.profile": [[0, 39], [300, 14]],
        "budget.prices": [{"item": "pipe", "price": 10}],
        "calculations": [{"name": "orifice", "diameter": 50, "head": 2}],
        "report.chapters": [{}],
        EVENT: {"duration": 9, "trip": ["B"]},
    }
    texts = {path: f"Text{number:02d}x" for number, path in enumerate(PRINTED)}
    project = edited(TIMED, with_every_chapter | texts)
    assert [path for path, text in texts.items() if text not in outputs(project, "memoria")] == []
    assert unused_keys(outputs(project, "results")) == []


@pytest.mark.parametrize("change", UNUSED, ids=name_of)
def test_a_key_says_that_it_is_unused(outputs, change):
    key = steps_of(change.path)[-1]
    findings = outputs(after(change), "results")["findings"]
    (message,) = (found["message"] for found in findings if found["code"] == "unused-key")
    assert f"{key}`" in message


def test_a_test_pressure_under_the_working_one_is_told_of(outputs):
    results = outputs(edited(BUILT, {"construction.test_pressure": 10}), "results")
    assert "test-pressure" in {found["code"] for found in results["findings"]}


def test_the_format_s_version_is_read(refused):
    assert [finding.code for finding in refused(LINE | {"hydro": 2})] == ["newer-format"]


def test_a_calculation_s_name_decides_what_it_needs(solve, refused):
    assert solve({"calculations": [{"name": "water"}]})["calculations"]
    assert [finding.code for finding in refused({"calculations": [{"name": "pressure"}]})] == ["missing-key"]


def test_the_coordinate_system_places_the_map(write, tmp_path):
    def longitude(crs):
        command("export", write(edited(LINE, {"project.crs": crs})), "-o", tmp_path / "map.geojson")
        first = json.loads((tmp_path / "map.geojson").read_text(encoding="utf-8"))["features"][0]
        return first["geometry"]["coordinates"][0]

    assert longitude("EPSG:32615") - longitude("EPSG:32614") == pytest.approx(6)  # the width of a UTM zone


def test_a_price_s_text_is_in_the_workbook(write, tmp_path):
    price = {"item": "pipe", "price": 10, "description": "Supplied and laid"}
    hydro.build(write(edited(LINE, {"budget.prices": [price]})), tmp_path / "out", only=["cantidades.xlsx"])
    book = openpyxl.load_workbook(tmp_path / "out" / "cantidades.xlsx")
    assert any("Supplied and laid" in str(value) for sheet in book for row in sheet.values for value in row)


@pytest.mark.parametrize("path", OF_NO_COLUMN)
def test_a_column_refuses_the_keys_of_a_buried_pipe(refused, path):
    assert [finding.code for finding in refused(edited(WELL, {path: OF_NO_COLUMN[path]}))] == ["not-of-a-column"]
