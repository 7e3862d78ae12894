"""Changes to the built-in tables that nothing looks up. A table may serve many projects, so most are notes."""

from hydro.catalog.tables import built_in, table
from hydro.model.findings import Severity
from hydro.model.network import Pipe, PipeClass
from hydro.readers.tree import KeyGroup
from hydro.readers.unused.collector import Unused
from hydro.readers.unused.network import takes_coefficient


def _coefficients(unused: Unused, name: str, entry: KeyGroup, is_looked_up: bool) -> None:
    formula = unused.project.headloss.formula
    for law in entry:
        if law in built_in("laws") and law != formula:
            # With no coefficient for the law in use, its writer may believe that this one serves.
            severity: Severity = "note" if formula in entry else "warning"
            unused.tell(severity, f"tables.materials.*.{law}", "other-law", name, owner=law, formula=formula)
    if not takes_coefficient(unused.project):
        unused.warn(f"tables.materials.*.{formula}", "no-coefficient", name, formula=formula)
    elif not is_looked_up:
        unused.warn(f"tables.materials.*.{formula}", "replaced", name, other="roughness")


def _materials(unused: Unused, given: KeyGroup) -> None:
    project = unused.project
    if not given or any("material" in calculation.inputs for calculation in project.calculations):
        return
    makes: list[Pipe | PipeClass] = [one for pipe in project.pipes.values() for one in pipe.classes]
    makes += project.pipes.values()
    laid = {one.material.casefold() for one in makes if one.material}
    looked_up = {one.material.casefold() for one in makes if one.material and one.roughness_origin}
    for name, entry in given.items():
        if name.casefold() not in laid:
            unused.mention("tables.materials.*", "not-named", name)
            continue
        _coefficients(unused, name, entry, name.casefold() in looked_up)
        if project.fittings.system:
            unused.mention("tables.materials.*.system", "replaced", name, other="fittings.system")
        if not unused.has_surge:
            unused.mention("tables.materials.*.modulus", "no-surge", name)


def _minor_losses(unused: Unused, given: KeyGroup) -> None:
    project, local = unused.project, unused.project.headloss.local
    if not given:
        return
    named = {fitting.name for pipe in project.pipes.values() for fitting in pipe.minor_losses}
    merged = table("minor_losses", project.tables)
    used, other = ("k", "diameters") if local == "k" else ("diameters", "k")
    for name, entry in given.items():
        has_stations = project.pumps and project.fittings.rules == "field"
        if name not in named and not (project.headloss.cruceros or has_stations):
            unused.mention("tables.minor_losses.*", "not-named", name)
        elif used in merged[name]:
            severity: Severity = "note" if used in entry else "warning"
            unused.tell(severity, f"tables.minor_losses.*.{other}", "other-measure", name, local=local)


def _flanges(unused: Unused, given: KeyGroup) -> None:
    chosen = unused.project.fittings.flanges
    for standard in given:
        if standard != chosen:
            severity: Severity = "note" if chosen in given else "warning"
            unused.tell(severity, f"tables.flanges.{standard}", "other-flanges", standard=chosen)
    for size in given.section(chosen):
        if not size.replace(".", "", 1).isdecimal():
            unused.warn(f"tables.flanges.{chosen}.*", "not-a-dn", size)


def _earthworks(unused: Unused, soils: KeyGroup) -> None:
    construction = unused.project.construction
    if construction is None:
        for name in ("trenches", "thrust_blocks", "soils"):
            unused.warn(f"tables.{name}", "no-construction")
        return
    if construction.trench_width and construction.trench_depth:
        unused.mention("tables.trenches", "trench-is-given")
    for name in soils:
        if name != construction.soil:
            unused.mention("tables.soils.*", "not-named", name)
        elif construction.bearing is not None:
            unused.mention("tables.soils.*", "replaced", name, other="construction.bearing")


def _valve_boxes(unused: Unused, given: KeyGroup) -> None:
    if not unused.project.fittings.valves:
        unused.mention("tables.valve_boxes", "needs", other="fittings.valves")
        return
    for name in given:
        unused.mention("tables.valve_boxes.*.length", "box-by-type", name)


def check(unused: Unused) -> None:
    project, given = unused.project, unused.document.section("tables")
    _materials(unused, given.section("materials"))
    _minor_losses(unused, given.section("minor_losses"))
    _flanges(unused, given.section("flanges"))
    _earthworks(unused, given.section("soils"))
    _valve_boxes(unused, given.section("valve_boxes"))
    if not project.pumps and not project.calculations:
        unused.mention("tables.motors", "no-pumps")
