"""A project file, YAML or EPANET, to a Project, or to every problem that it has."""

from copy import deepcopy
from dataclasses import replace
from functools import cache
from pathlib import Path
from statistics import median

from hydro.model import settings
from hydro.model.execution import Progress, unseen
from hydro.model.findings import Finding, InputError, Source, error, has_errors, note
from hydro.model.network import Link
from hydro.model.project import Project
from hydro.model.version import FORMAT
from hydro.physics.friction import friction_law
from hydro.physics.water import water_of
from hydro.readers import devices, nodes, sections
from hydro.readers.consistency import check_consistency
from hydro.readers.context import Context
from hydro.readers.files import Folder
from hydro.readers.lock import read_lock
from hydro.readers.named_tables import expand_tables
from hydro.readers.operation import read_operation
from hydro.readers.pipes import PipeReader
from hydro.readers.presets import apply_preset, drop_bare_sections
from hydro.readers.quantities import Quantities
from hydro.readers.report_options import read_report
from hydro.readers.schema_forms import Schema, schema_of
from hydro.readers.sites import place_on_site
from hydro.readers.transients import read_events, read_protection
from hydro.readers.tree import KeyGroup, frozen
from hydro.readers.unused import unused_keys
from hydro.readers.wells import check_wells, read_columns, read_wells

_HIGHLANDS = 500.0  # m
_HIGHEST_TOWN = 6000.0  # m; higher levels are on some other datum


def read_document(path: Path, folder: Folder, findings: list[Finding]) -> KeyGroup:
    """The file as a tree in the project file's own keys."""
    file = path.as_posix()
    if path.suffix.lower() == ".net":
        raise InputError(error("binary-epanet", Source(file)))
    text = folder.text(path, Source(file))
    if path.suffix.lower() == ".inp":
        from hydro.readers.epanet import read_inp

        return read_inp(text, file, findings)
    from hydro.readers.yaml_tree import read_yaml

    document = read_yaml(text, file, findings)
    version = document.get("hydro")
    if isinstance(version, str) and version.isdecimal() and len(version) < 6 and int(version) > FORMAT:
        raise InputError(error("newer-format", document.where("hydro"), version=version, known=FORMAT))
    return document


def _declared(document: KeyGroup) -> dict[str, Source]:
    places = {}
    for name, section in document.items():
        places[name] = document.where(name)
        if isinstance(section, KeyGroup) and name not in (
            "reservoirs",
            "wells",
            "tanks",
            "chambers",
            "pumps",
            "patterns",
            "rules",
        ):
            places |= {f"{name}.{key}": section.where(key) for key in section}
    for name, pipe in document.section("network").section("pipes").items():
        if "design_flow" in pipe:  # one that it only inherits asks for nothing where it enters no tank
            places[f"network.pipes.{name}.design_flow"] = pipe.where("design_flow")
    return places


def _assemble(path: Path, context: Context, folder: Folder, use_lock: bool) -> Project:
    document = context.document
    terrain, connections = place_on_site(context, folder)
    from_preset = apply_preset(context)
    given = document.get("headloss", {})
    headloss = settings.Headloss(given) if isinstance(given, str) else settings.Headloss(**given)
    law = friction_law(headloss, water_of(settings.Fluid()))
    junctions, reservoirs, tanks = nodes.read_nodes(context), nodes.read_reservoirs(context), nodes.read_tanks(context)
    reservoirs |= (wells := read_wells(context))
    reader = PipeReader(context, headloss, law, {**junctions, **reservoirs, **tanks})
    pipes, pumps, valves = reader.read(), devices.read_pumps(context), devices.read_valves(context)
    for name in connections.keys() & pipes.keys():
        pipes[name] = replace(pipes[name], house_connections=tuple(connections[name]))
    links: dict[str, Link] = {**pipes, **pumps, **valves}
    whole = len(links) == len(context.known["link"]) and len(reader.nodes) == len(context.known["node"])
    check_wells(links, reader.nodes, context)
    columns = read_columns(wells, pumps, reader, context)
    calculations = sections.read_calculations(context)
    if not context.unread and (context.known["node"] or context.known["link"] or not calculations):
        if not any(context.sections[name] for name in ("reservoirs", "wells", "tanks")):
            context.report(error("no-source", document.where("network")))
        if not context.known["link"]:
            context.report(error("no-links", document.where("network")))
    project = Project(
        file=path.as_posix(),
        info=settings.Info(**{"name": path.stem, **document.section("project")}),
        fluid=settings.Fluid(**document.section("fluid")),
        headloss=headloss,
        epanet_constants="compatibility" in document,
        criteria=sections.read_criteria(document.section("criteria"), context),
        sizing=sections.read_sizing(context),
        catalogs=reader.catalogs,
        nodes=junctions | columns.feet,
        reservoirs=reservoirs,
        tanks=tanks,
        pipes=pipes | columns.pipes,
        pumps=columns.pumps,
        valves=valves,
        operation=read_operation(context, links),
        scenarios=sections.read_scenarios(context),
        fire=sections.read_fire(context),
        outages=sections.read_outages(context),
        demand=sections.read_demand(context, junctions),
        storage=sections.read_storage(context),
        fittings=sections.read_fittings(context, links),
        construction=sections.read_construction(context),
        budget=sections.read_budget(context),
        hardy_cross=settings.HardyCross(**document.section("hardy_cross")),
        report=read_report(context, folder),
        calculations=calculations,
        tables=context.tables,
        epanet=frozen(document.section("epanet")),
        declared=_declared(document),
        from_preset=from_preset,
        lock=read_lock(path, folder, context.findings) if use_lock else None,
        disinfection=sections.read_disinfection(context),
        surge=settings.Surge(**document.section("surge")),
        terrain=terrain,
        transients=read_events(context),
        protection=read_protection(context),
        digest=folder.digest,
        inputs=frozenset(named.absolute() for named in folder.named),
    )
    context.findings += check_consistency(
        project, law.symbol is not None and not document.section("headloss").invalid, whole
    )
    return _at_its_altitude(project, context)


def _at_its_altitude(project: Project, context: Context) -> Project:
    """Give a project in the highlands that names no altitude the median of its levels, since its air is thinner."""
    levels = [node.elevation for node in project.all_nodes.values()]
    if "project.altitude" in project.declared or not levels or not _HIGHLANDS < median(levels) <= _HIGHEST_TOWN:
        return project
    altitude = float(round(median(levels)))
    context.report(note("altitude-from-levels", project.where("project"), altitude=altitude))
    return replace(project, info=project.info._replace(altitude=altitude))


def _in_file_order(findings: list[Finding]) -> tuple[Finding, ...]:
    return tuple(
        sorted(findings, key=lambda found: (found.source.file, found.source.line or 0) if found.source else ("", 0))
    )


@cache
def _schema(has_terrain: bool) -> Schema:
    """Without a terrain, what stands on the ground must give its own level."""
    if has_terrain:
        return schema_of("project")
    schema = deepcopy(schema_of("project"))
    for one in (
        schema["$defs"]["node"],
        schema["$defs"]["chamber"],
        schema["properties"]["tanks"]["additionalProperties"],
    ):
        one["required"] = ["elevation", *one.get("required", ())]
        one["type"], one["properties"]["elevation"]["type"] = "object", ["number", "string"]
        one.pop("$ref", None)
    return schema


def _read_both(path: Path, folder: Folder, findings: list[Finding]) -> tuple[KeyGroup, Context]:
    from hydro.readers.validation import validated

    typed = read_document(path, folder, findings)
    quantities = Quantities(typed.section("units"))
    unread = expand_tables(typed, folder, quantities.decimal, findings)
    document = validated(typed, _schema(has_terrain=bool(typed.get("terrain"))), quantities, findings)
    drop_bare_sections(typed, document)
    return typed, Context(document, quantities, findings, unread)


def read_inputs(path: Path, allow_outside: bool) -> tuple[KeyGroup, KeyGroup]:
    """A valid project's values as they were typed, and as they were understood."""
    typed, context = _read_both(path, Folder(path, allow_outside), [])
    return typed, context.document


def read_project(
    path: Path, allow_outside: bool = False, use_lock: bool = True, progress: Progress = unseen
) -> Project:
    return read_in(Folder(path, allow_outside), path, use_lock, progress)


def read_in(folder: Folder, path: Path, use_lock: bool = True, progress: Progress = unseen) -> Project:
    findings: list[Finding] = []
    try:
        progress("reading", 0, 3)
        context = _read_both(path, folder, findings)[1]
        progress("reading", 1, 3)
        project = _assemble(path, context, folder, use_lock)
    except InputError as problem:
        raise InputError(*_in_file_order(findings), *problem.findings) from None
    if has_errors(findings):
        raise InputError(*_in_file_order(findings))
    progress("reading", 2, 3)
    findings += unused_keys(project, context.document)
    progress("reading", 3, 3)
    return replace(project, findings=_in_file_order(findings))
