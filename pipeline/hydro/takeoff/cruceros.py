"""Finds every crucero of a network: at its nodes, along its pipes, and among the fittings that they name."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from hydro.catalog.sizes import is_made
from hydro.design.lines.air_valves import node_at, spaced_air_valves
from hydro.design.lines.profiles import Line, vents_of
from hydro.design.pumping.stations import stations_of
from hydro.model.findings import Finding, note, warning
from hydro.model.network import Node
from hydro.model.project import Project
from hydro.model.transients import Protection
from hydro.supply.isolation import Valves
from hydro.takeoff.along_pipes import add_along
from hydro.takeoff.assembly import Assembly
from hydro.takeoff.at_nodes import NodeCruceros
from hydro.takeoff.named_fittings import add_named_fittings
from hydro.takeoff.register import USUAL_SIZES, Crucero, Register

__all__ = ["Crucero", "Cruceros", "design_cruceros"]


class Cruceros(NamedTuple):
    all: list[Crucero]
    groups: list[list[Crucero]]  # identical ones together
    complete: bool
    findings: list[Finding]

    def numbers(self) -> dict[str, int]:
        return {crucero.name: crucero.number for crucero in self.all}


class _Accessories(NamedTuple):
    at_nodes: dict[str, list[str]]
    along: dict[str, list[tuple[float, str]]]  # by pipe, each item after its station

    def add(self, item: str, node: str | None, pipe: str = "", station: float = 0.0) -> None:
        if node is None:
            self.along.setdefault(pipe, []).append((station, item))
        elif item not in self.at_nodes.setdefault(node, []):
            self.at_nodes[node].append(item)


def _accessories(project: Project, lines: list[Line]) -> _Accessories:
    fittings, found = project.fittings, _Accessories({}, {})
    hydrants = (*fittings.hydrants, *(project.fire.hydrants if project.fire else ()))
    for item, nodes in (("hydrant", hydrants), ("air-valve", fittings.air_valves), ("drain", fittings.drains)):
        for node in nodes:
            found.add(item, node)
    for node, one in project.protection.items():
        found.add(one.type, node)
    for point in (point for line in lines for point in line.points):
        pipe = project.pipes[point.pipe]
        laid = project.parts.get(pipe.whole, [pipe])[-1] if pipe.existing else pipe  # any new one beside it
        if point.accessory and point.accessory in USUAL_SIZES and not laid.existing:
            found.add(point.accessory, point.node, laid.id, point.station)
    on_lines = {name for line in lines for name in line.pipes}  # a line has marked its own
    for pipe, station in spaced_air_valves(project, vents_of(lines)):
        if pipe.id not in on_lines:
            found.add("air-valve", node_at(project, pipe, station), pipe.id, station)
    for station_of_pumps in stations_of(project) if project.surge.relief_share else ():
        if station_of_pumps.mains:
            found.add("relief-valve", station_of_pumps.node)
    return found


def _faults(groups: list[list[Crucero]], standard: str) -> Iterator[Finding]:
    lacking: dict[tuple[str, float, str | None], list[Crucero]] = defaultdict(list)
    for group in groups:
        assembly = group[0].assembly
        for first, second in assembly.mismatches[:1]:
            yield from (warning("sizes-do-not-meet", crucero.element, first=first, second=second) for crucero in group)
        for size in assembly.without_bolts:
            lacking["missing-bolts", size, None] += group
        for size, material in {
            (s, i.material): 0 for i in assembly.counts for s in i.size if i.material in ("pvc", "hdpe")
        }:
            if not is_made(size):
                lacking["size-not-made", size, material] += group
    for (code, size, made_of), cruceros in lacking.items():
        cruceros.sort(key=lambda crucero: crucero.number)
        yield warning(
            code, cruceros[0].element, size=size, standard=standard, material=made_of, nodes=[c.name for c in cruceros]
        )


def design_cruceros(
    project: Project, valves: Valves, lines: list[Line], protection: Mapping[str, Protection]
) -> Cruceros:
    """`protection` is the project's, with its sizes found."""
    register, accessories = Register(project, protection), _accessories(project, lines)
    at_nodes = NodeCruceros(register, valves, accessories.at_nodes)
    for name in (*project.reservoirs, *project.tanks, *project.nodes):
        node = project.all_nodes[name]
        if not (isinstance(node, Node) and node.well):
            at_nodes.add(node)
    for pipe in project.pipes.values():
        may_bend = pipe.vertices or (register.in_the_field and len(pipe.profile) > 2)
        if (may_bend or pipe.id in accessories.along) and not pipe.existing:
            add_along(register, pipe, accessories.along.get(pipe.id, ()))
    if register.in_the_field:
        add_named_fittings(register)
    alike: dict[Assembly, list[Crucero]] = defaultdict(list)
    for crucero in register.found:
        alike[crucero.assembly].append(crucero)
    groups = list(alike.values())
    findings = [*register.findings, *_faults(groups, project.fittings.flanges.upper())]
    complete = not findings
    if project.pipes and not project.has_plan:
        findings.append(note("no-elbows", project.where("network")))
    return Cruceros(register.found, groups, complete, findings)
