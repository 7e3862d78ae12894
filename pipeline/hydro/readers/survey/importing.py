"""A drawing as a project, with a list of what is still to fill in."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from hydro.model.findings import Finding, InputError, Source, error, note, warning
from hydro.model.language import Word
from hydro.model.version import FORMAT
from hydro.readers.files import Folder
from hydro.readers.survey import frames, labels, leftovers, topology
from hydro.readers.survey.attributes import Make, makes_of, section_of
from hydro.readers.survey.draft import SECTIONS, Draft, is_source
from hydro.readers.survey.drawings import in_metres, read_drawing
from hydro.readers.survey.features import Feature, Features, plan_length, stacked
from hydro.readers.survey.terrain import Site
from hydro.readers.survey.topology import Edge, Net
from hydro.readers.tables.cells import file_and_part, text_of
from hydro.readers.tables.columns import Wishes

_BESIDE_A_SOURCE = 5.0  # m from its symbol to its node
_LEAST_IN_LITRES = 0.1  # where no demand reaches it, they may be in m³/s


class Request(NamedTuple):
    drawing: Path
    project: Path
    layers: Sequence[str] = ()
    snap: float = 0.1
    crs: str | None = None
    terrain: str | None = None


class Imported(NamedTuple):
    document: dict[str, Any]
    to_fill_in: list[Word]
    findings: list[Finding]


def _pipe_lines(features: Features, layers: Sequence[str], findings: list[Finding]) -> list[Feature]:
    """With no layers named: all but those that are plainly of something else, and contours."""
    lines = [one for one in features.on_layers(layers) if len(one.coordinates) > 1 and not one.is_area]
    present = dict.fromkeys(one.layer for one in lines)
    others = [name for name in present if labels.kind_of(name) in ("other", "house") and not labels.make_in(name)]
    if not layers and 0 < len(others) < len(present):
        findings.append(warning("layers-left-out", features.source, names=others))
        lines = [one for one in lines if one.layer not in others]
    if not lines:
        raise InputError(error("no-lines", features.source))
    return lines


def _as_exported(lines: list[Feature], points: list[Feature]) -> tuple[Net, list[Feature | None]] | None:
    """hydro's own export names each pipe's ends, so nothing is snapped, cut or dropped."""
    nodes = [one for one in points if labels.is_ours(one) and one.attributes["kind"] in ("node", *SECTIONS)]
    nodes = [one for one in nodes if "pipe" not in one.attributes]  # a chamber along a pipe is no node
    index = {text_of(one.attributes["id"]): at for at, one in enumerate(nodes)}
    ends = [[index.get(text_of(one.attributes.get(key, ""))) for key in ("from", "to")] for one in lines]
    edges = [
        Edge(at, start, end, lines[at].coordinates[1:-1, :2])
        for at, (start, end) in enumerate(ends)
        if start is not None and end is not None
    ]
    if len(edges) < len(lines):
        return None
    net = Net(stacked(nodes)[:, :2], edges)
    has_moved = any(
        np.hypot(*(net.route(edge) - line.coordinates[:, :2]).T).max() > 0.1
        for edge, line in zip(edges, lines, strict=True)
    )
    return None if has_moved else (net, list(nodes))


def _marks(net: Net, points: list[Feature], snap: float) -> list[Feature | None]:
    """By node, the point that was drawn on it."""
    marks: list[Feature | None] = [None] * len(net.points)
    if points:
        distances, nearest = KDTree(net.points).query(stacked(points)[:, :2])
        for at in np.argsort(-distances, kind="stable").tolist():
            point, known = points[at], marks[nearest[at]]
            if distances[at] <= _BESIDE_A_SOURCE and (
                is_source(point) or (distances[at] <= snap and not (known and is_source(known)))
            ):
                marks[nearest[at]] = point
    return marks


def _as_drawn(
    features: Features, lines: list[Feature], makes: list[Make], snap: float
) -> tuple[Net, list[Feature | None]]:
    source, findings = features.source, features.findings
    net = topology.connect([line.coordinates[:, :2] for line in lines], snap)
    if dropped := len(lines) - len({edge.line for edge in net.edges}):
        findings.append(warning("lines-too-short", source, count=dropped))
    sizes = [make.keys.get("diameter") if make.section == "pipes" else make.keys.get("id", "") for make in makes]
    net = topology.without_duplicates(net, sizes, snap, source, findings)
    if not net.edges:
        raise InputError(error("no-lines", source))
    used, ends = np.unique([(edge.start, edge.end) for edge in net.edges], return_inverse=True)
    edges = [
        edge._replace(start=start, end=end)
        for edge, (start, end) in zip(net.edges, ends.reshape(-1, 2).tolist(), strict=True)
    ]
    net = Net(net.points[used], edges)
    if devices := {one.layer or labels.name_of(one) for one in features.points if section_of(one) != "pipes"}:
        findings.append(warning("devices-as-points", source, names=sorted(devices)))
    points = [*features.points, *(area.middle for area in features.areas)]
    marks = _marks(net, [one for one in points if labels.kind_of(one.layer) in (None, "source")], snap)
    return net, marks


def _within(project: Path, name: str) -> str | None:
    """The file as a project in that folder names it; None where it lies outside."""
    file, part = file_and_part(name)
    path, folder = Path(file).resolve(), project.resolve().parent
    if not path.is_relative_to(folder):
        return None
    return Path(os.path.relpath(path, folder)).as_posix() + (f"#{part}" if part else "")


def _to_fill_in(draft: Draft, document: dict[str, Any], is_exported: bool) -> Iterator[Word]:
    pipes, sources = draft.pipes.items(), [*document.get("reservoirs", ()), *document.get("tanks", ())]
    devices = [name for name, pump in draft.links_of("pumps").items() if not pump.keys() & {"curve", "flow", "power"}]
    devices += [name for name, valve in draft.links_of("valves").items() if not valve.keys() & {"setting", "curve"}]
    lacking = {
        "source": not sources,
        "head": [] if is_exported else sources,
        "levels": [name for name, node in draft.nodes.items() if "elevation" not in node],
        "sizes": [name for name, pipe in pipes if "diameter" not in pipe],
        "bores": [name for name, pipe in pipes if "diameter" in pipe and "inner_diameter" not in pipe],
        "materials": [name for name, pipe in pipes if not {"material", "roughness"} & pipe.keys()],
        "devices": devices,
        "demand": not any(node.get("demand") for node in draft.nodes.values()),
        "criteria": True,
    }
    return (Word(f"findings.fill-in-{key}", {"names": names}) for key, names in lacking.items() if names)


def _document(request: Request, features: Features, draft: Draft) -> dict[str, Any]:
    document: dict[str, Any] = {"hydro": FORMAT, "project": {"name": request.drawing.stem}}
    document["project"] |= {"crs": features.crs} if features.crs else {}
    defaults = {"diameter": "auto"} if any("diameter" not in pipe for pipe in draft.pipes.values()) else {}
    if request.terrain:
        named = _within(request.project, request.terrain)
        site = Site(
            Folder(Path("."), allow_outside=True), Wishes({}, Source(request.terrain)), draft.net.points, features.crs
        )
        draft.lay_on(request.terrain, site, named is None, features.findings)
        # The air's pressure decides when water boils, and the default is that of the sea.
        highest = max((one for node in draft.nodes.values() if isinstance(one := node["elevation"], float)), default=0)
        document["project"] |= {"altitude": round(highest)} if highest > 0 else {}
        if named:
            document["terrain"], defaults["ground"] = named, "terrain"
    houses = [
        layer
        for layer in dict.fromkeys(one.layer for one in features.on_layers(()))
        if labels.kind_of(layer) == "house"
    ]
    if len(houses) == 1 and (named := _within(request.project, f"{request.drawing}#{houses[0]}")):
        document["houses"] = named
    document["fittings"] = {"rules": "field"}
    document |= {name: entries for name in SECTIONS.values() if (entries := draft.section(name))}
    document["network"] = {
        **({"defaults": defaults} if defaults else {}),
        "nodes": draft.section("nodes"),
        "pipes": draft.pipes,
    }
    document["network"] |= {"valves": valves} if (valves := draft.links_of("valves")) else {}
    document |= {"pumps": pumps} if (pumps := draft.links_of("pumps")) else {}
    return document


def _units_on_trust(draft: Draft, is_in_feet: bool, source: Source) -> Iterator[Finding]:
    """Warn where the points' bare figures are unlikely to be in m and L/s."""
    nodes = draft.nodes.values()
    demands = [abs(demand) for node in nodes if isinstance(demand := node.get("demand"), float)]
    has_levels = any(isinstance(node.get("elevation"), float) for node in nodes)
    if (demands and max(demands) < _LEAST_IN_LITRES) or (is_in_feet and (demands or has_levels)):
        yield warning("point-units-doubtful", source)


def import_drawing(request: Request) -> Imported:
    source = Source(request.drawing.as_posix())
    features = read_drawing(request.drawing, Folder(request.drawing, allow_outside=True), source)
    is_in_feet = frames.is_in_feet(features.crs or request.crs, source)
    in_metres(features, request.crs)
    findings = features.findings
    findings[:] = [finding for finding in findings if finding.code != "heights-relative"]  # no height is taken
    lines = _pipe_lines(features, request.layers, findings)
    read: set[tuple[str, str]] = set()
    makes = makes_of(lines, read, source, findings)
    if exported := _as_exported(lines, features.points):
        net, marks = exported
    else:
        net, marks = _as_drawn(features, lines, makes, request.snap)
    draft = Draft(net, makes, marks)
    findings += leftovers.unread_attributes([*lines, *filter(None, marks)], read, source)
    findings += leftovers.unlike_lengths(lines, source)
    if not exported:
        findings += leftovers.unplaced_demands(features.points, marks, source)
        findings += _units_on_trust(draft, is_in_feet, source)
    findings += [] if exported else topology.faults(net, list(draft.links), request.snap, source)
    document = _document(request, features, draft)
    laid = (edge for edge in net.edges if makes[edge.line].section == "pipes")
    length = sum(plan_length(net.route(edge)) for edge in laid)
    findings.append(note("imported", source, pipes=len(draft.pipes), nodes=len(draft.nodes), length=length))
    return Imported(document, list(_to_fill_in(draft, document, exported is not None)), findings)
