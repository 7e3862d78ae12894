"""The keys that make a pipe a line: its ground, design flow, chambers and reinforcement."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from hydro.model.findings import Finding, error, warning
from hydro.model.network import AnyNode, Laying, Node, Pipe, Reservoir, Size, Station
from hydro.physics.grade import graded
from hydro.readers.context import Context
from hydro.readers.tree import KeyGroup

USUAL_LAYING = Laying(cover=0.8, max_cut=1.5)  # the program's own; the memoria states them
_FAR_FROM_NODE = 5.0  # m
_NEAR_NODE = 0.5  # m, beyond the cover, since a node's level may be that of its pipe


def laid_under(
    ground: tuple[Station, ...], values: Mapping[str, Any], size: Size | None
) -> tuple[tuple[Station, ...], Laying | None]:
    """`ground` has its levels in place of the axis. With no size yet, sizing lowers the axis by half a diameter."""
    if not ground:
        return (), None
    outside = 0.0 if size is None else size.outside
    laying = Laying(values.get("cover", USUAL_LAYING.cover), values.get("max_cut", USUAL_LAYING.max_cut), outside)
    stations, levels = [row.distance for row in ground], [row.axis for row in ground]
    axis = (level - laying.cover - outside / 2 for level in graded(stations, levels, laying.max_cut))
    return tuple(map(Station, stations, axis, levels, strict=True)), laying


def _gap(node: AnyNode, ground: float) -> tuple[float, float]:
    """The node's level, and how far the ground is from it. A store may stand on a tower, but is not buried deep."""
    if isinstance(node, Node) or (isinstance(node, Reservoir) and node.has_ground):
        return node.elevation, abs(ground - node.elevation)
    top = node.head if isinstance(node, Reservoir) else node.elevation + node.max_level
    return top, ground - top


def _ground_ends(pipe: Pipe, nodes: Mapping[str, AnyNode]) -> Iterator[Finding]:
    assert pipe.laying
    for name, station in ((pipe.start, pipe.profile[0]), (pipe.end, pipe.profile[-1])):
        if name in nodes and station.ground is not None:
            level, gap = _gap(nodes[name], station.ground)
            if gap > pipe.laying.cover + _NEAR_NODE:
                report = error if gap > _FAR_FROM_NODE else warning
                yield report("ground-end", pipe, node=name, elevation=level, ground=station.ground)


def _faults(pipe: Pipe, entry: KeyGroup, values: Mapping[str, Any], context: Context) -> Iterator[Finding]:
    if "ground" in entry and "profile" in entry:
        yield error("keys-clash", entry.where("ground"), key="ground", other="profile")
    if pipe.design_flow == "auto" and "demand" not in context.document:
        yield error("needs-section", entry.where("design_flow"), key="design_flow: auto", section="demand")
    if entry.get("reinforce") and not pipe.existing:
        yield error("needs-key", entry.where("reinforce"), key="reinforce", other="existing: true")
    if values.get("reinforce") and pipe.existing and "catalog" not in values:
        yield error("needs-key", entry.where("reinforce"), key="reinforce", other="catalog")
    if pipe.reinforce and entry.get("chambers"):
        yield error("keys-clash", entry.where("chambers"), key="chambers", other="reinforce")
    first, last = (pipe.profile[0].distance, pipe.profile[-1].distance) if pipe.profile else (0.0, pipe.length)
    for station in pipe.chambers:
        if not first < station < last:
            yield error("chamber-off-pipe", entry.where("chambers"), station=station, first=first, last=last)


def with_line_keys(
    pipe: Pipe, entry: KeyGroup, values: Mapping[str, Any], nodes: Mapping[str, AnyNode], context: Context
) -> Pipe:
    """`values` are the entry's over the defaults."""
    reinforce, chambers = bool(values.get("reinforce") and pipe.existing), values.get("chambers", ())
    if reinforce:
        chambers = ()
    pipe = replace(
        pipe,
        design_flow=values.get("design_flow"),
        places_chambers=chambers == "auto",
        chambers=() if chambers == "auto" else tuple(sorted(set(chambers))),
        reinforce=reinforce,
    )
    for finding in (*_faults(pipe, entry, values, context), *(_ground_ends(pipe, nodes) if pipe.laying else ())):
        context.report(finding, pipe.id, "link")
    return pipe
