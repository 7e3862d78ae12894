"""A design as it is built: pipes cut into parts of one size and class, and chambers and throttles as valves.

Whatever solves, judges, counts or exports then meets only plain pipes, and cannot overlook a reach. A chamber is a
pressure-reducing valve set to no pressure, and a throttle a flow-control valve. A pipe's first part keeps its ID.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Literal

from hydro.design.lines.alignment import SAME_PLACE, Alignment
from hydro.model.geometry import point_along
from hydro.model.network import HouseConnection, Link, Node, Part, Pipe, Point, Size, Valve, Within
from hydro.model.operation import Action, Operation
from hydro.model.project import Project
from hydro.model.settings import CruceroEdit, Fittings

_UNSIZED = Size(100.0, 0.1, 100.0, 100.0)  # for a valve on a pipe still to be sized; it loses nothing at any size


def _vertices_between(route: list[Point] | None, first: float, last: float) -> tuple[Point, ...]:
    """`first` and `last` are shares of the route's length."""
    if not route or len(route) < 3:
        return ()
    reached = list(accumulate(math.dist(a, b) for a, b in pairwise(route)))
    corners = zip(route[1:-1], reached, strict=False)
    return tuple(corner for corner, length in corners if first * reached[-1] < length <= last * reached[-1])


def _houses_between(pipe: Pipe, first: float, last: float) -> tuple[HouseConnection, ...]:
    inside = (house for house in pipe.house_connections if first <= house.share < last)
    return tuple(house._replace(share=(house.share - first) / (last - first)) for house in inside)


def _share_of(pipe: Pipe, share: float) -> Pipe:
    """Local losses and service en route are spread evenly, as they are along a pipe of one size."""
    fittings = tuple(fitting._replace(number=fitting.number * share) for fitting in pipe.minor_losses)
    return replace(pipe, k=pipe.k * share, minor_losses=fittings, distributed_demand=pipe.distributed_demand * share)


def beside(pipe: Pipe, size: Size) -> Pipe:
    """The new pipe next to an existing one. It follows the same profile, and has nothing of its wear or its houses."""
    new = Pipe(pipe.id, pipe.source, pipe.start, pipe.end, pipe.length, None, pipe.roughness, classes=pipe.classes)
    shared = replace(new, status=pipe.status, vertices=pipe.vertices, min_pressure=pipe.min_pressure, feeder=True)
    return replace(shared, profile=pipe.profile, laying=pipe.laying).in_size(size)


class _Builder:
    def __init__(self, project: Project) -> None:
        self.project = project
        self.nodes, self.pipes, self.valves = dict(project.nodes), dict[str, Pipe](), dict[str, Valve]()
        self._taken = {*project.all_nodes, *project.links}
        self._outlet = {name: self._add_outlet(node) for name, node in project.nodes.items() if node.is_chamber}
        self._inlet: dict[tuple[str, str], str] = {}  # by a chamber and a link, the node at which that link fills it
        for node in project.nodes.values():
            for link, _ in () if node.overflow else node.inlet_shares[1:]:
                inlet = Node("", node.source, node.elevation, node.point, within=Within(node.id))
                self._inlet[node.id, link] = self._add_node(f"{node.id}@{link}", inlet).id
        self.parts: dict[str, list[str]] = {}
        self.moved: dict[tuple[str, str], tuple[str, str]] = {}  # a node and a pipe, to those that meet in their place

    def _new_id(self, wanted: str) -> str:
        while wanted in self._taken:
            wanted += "_"
        self._taken.add(wanted)
        return wanted

    def _add_node(self, wanted: str, like: Node) -> Node:
        name = self._new_id(wanted)
        self.nodes[name] = replace(like, id=name)
        return self.nodes[name]

    def _add_outlet(self, chamber: Node) -> str:
        within = chamber.within or Within(chamber.id)
        outlet = Node("", chamber.source, chamber.elevation, chamber.point, within=within)
        return self._add_node(f"{chamber.id}'", outlet).id

    def _add_valve(
        self, kind: Literal["chamber", "throttle"], start: str, end: str, size: Size | None, flow: float = 0.0
    ) -> str:
        name, source = self._new_id(f"{start}/v"), self.nodes[start].source
        law = "prv" if kind == "chamber" else "fcv"
        self.valves[name] = Valve(name, source, start, end, law, size or _UNSIZED, flow, stands_for=kind)
        return name

    def end_of(self, link: Link, node: str) -> str:
        leaves_chamber = node in self._outlet and link.id in self.project.nodes[node].outlets
        return self._outlet[node] if leaves_chamber else self._inlet.get((node, link.id), node)

    def _node_along(self, pipe: Pipe, line: Alignment, along: float, is_chamber: bool = False) -> Node:
        station, route = line.at(along), self.project.route(pipe)
        point = point_along(route, self._share_on_plan(line, along))[0] if route else None
        within = Within(pipe.id, station.distance)
        node = Node("", pipe.source, station.axis, point, is_chamber=is_chamber, within=within)
        return self._add_node(f"{pipe.id}@{round(station.distance, 2):.8g}", node)

    @staticmethod
    def _share_on_plan(line: Alignment, along: float) -> float:
        return float((line.at(along).distance - line.distance[0]) / (line.distance[-1] - line.distance[0]))

    def _outer_end(self, pipe: Pipe, line: Alignment, along: float, node: str, size: Size | None) -> str:
        if node != pipe.inlet:
            return self.end_of(pipe, node)
        assert isinstance(pipe.design_flow, float)
        throttled = self._node_along(pipe, line, along).id
        if not pipe.profile:  # at the store's floor, where any other pipe would end
            self.nodes[throttled] = replace(self.nodes[throttled], elevation=self.project.all_nodes[node].elevation)
        self._add_valve("throttle", throttled, node, size, pipe.design_flow)
        return throttled

    def _joint(self, pipe: Pipe, line: Alignment, along: float, size: Size | None, is_chamber: bool) -> tuple[str, str]:
        """The nodes at which the part before ends and the part after starts."""
        node = self._node_along(pipe, line, along, is_chamber)
        if not is_chamber:
            return node.id, node.id
        outlet = self._add_outlet(node)
        self._add_valve("chamber", node.id, outlet, size)
        return (outlet, node.id) if pipe.runs_backward else (node.id, outlet)

    def add_parts(self, pipe: Pipe) -> None:
        line, route = Alignment(self.project, pipe), self.project.route(pipe)
        chambers = [line.along_at(station) for station in pipe.chambers]
        changes = list(accumulate(reach.length for reach in pipe.reaches[:-1]))
        apart = (one for one in changes if all(abs(one - chamber) > SAME_PLACE for chamber in chambers))
        bounds = [0.0, *sorted([*chambers, *apart]), pipe.length]
        sizes = [pipe.size] * (len(bounds) - 1)
        if pipe.reaches:
            sizes = [pipe.reaches[sum(one < (a + b) / 2 for one in changes)].size for a, b in pairwise(bounds)]
        start, names, stage = self._outer_end(pipe, line, 0.0, pipe.start, sizes[0]), list[str](), 0
        for (first, last), size in zip(pairwise(bounds), sizes, strict=True):
            if last < pipe.length:
                end, following = self._joint(pipe, line, last, size, last in chambers)
            else:
                end = following = self._outer_end(pipe, line, last, pipe.end, size)
            name = self._new_id(f"{pipe.id}/{len(names) + 1}") if names else pipe.id
            on_plan = self._share_on_plan(line, first), self._share_on_plan(line, last)
            self.pipes[name] = replace(
                _share_of(pipe, (last - first) / pipe.length).in_size(size),
                id=name,
                start=start,
                end=end,
                length=last - first,
                profile=line.between(first, last) if pipe.profile else (),
                vertices=_vertices_between(route, *on_plan),
                house_connections=_houses_between(pipe, *on_plan),
                status="open" if names and pipe.status == "check" else pipe.status,
                part=Part(pipe.id, first, stage),
                chambers=(),
                places_chambers=False,
                reaches=(),
            )
            names.append(name)
            start, stage = following, stage + (last in chambers)
        ends = self.pipes[names[0]].start, self.pipes[names[-1]].end
        self.moved |= {(pipe.start, pipe.id): (ends[0], names[0]), (pipe.end, pipe.id): (ends[1], names[-1])}
        if pipe.parallel:
            names.append(self._new_id(f"{pipe.id}-bis"))
            part = Part(pipe.id, is_parallel=True)
            self.pipes[names[-1]] = replace(
                beside(pipe, pipe.parallel), id=names[-1], start=ends[0], end=ends[1], part=part
            )
        self.parts[pipe.id] = names

    def add_pipe(self, pipe: Pipe) -> None:
        if pipe.chambers or pipe.inlet or pipe.parallel or len(pipe.reaches) > 1:
            self.add_parts(pipe)
            return
        start, end = self.end_of(pipe, pipe.start), self.end_of(pipe, pipe.end)
        self.pipes[pipe.id] = pipe
        if (start, end) != (pipe.start, pipe.end):
            self.pipes[pipe.id] = replace(pipe, start=start, end=end)
            self.moved |= {(pipe.start, pipe.id): (start, pipe.id), (pipe.end, pipe.id): (end, pipe.id)}

    def add_declared_chambers(self) -> None:
        """Each inlet has a valve of the size of its pipe. The inlets of a chamber with float valves are not joined."""
        links: list[Pipe | Valve] = [*self.pipes.values(), *self.valves.values()]
        size_at = {end: link.size for link in links for end in (link.start, link.end)}
        for name, outlet in self._outlet.items():
            chamber = self.project.nodes[name]
            if chamber.overflow or not chamber.inlet_shares:
                self._add_valve("chamber", name, outlet, size_at.get(name))
                continue
            for link, share in chamber.inlet_shares:
                inlet = self._inlet.get((name, link), name)
                valve = self._add_valve("chamber", inlet, outlet, size_at.get(inlet))
                self.valves[valve] = replace(self.valves[valve], share=share)

    def each_part(self, names: Iterable[str]) -> Iterator[str]:
        for name in names:
            yield from self.parts.get(name, [name])


def _operation(builder: _Builder) -> Operation:
    """An order to a pipe goes to all its parts."""

    def spread(actions: Iterable[Action]) -> tuple[Action, ...]:
        return tuple(action._replace(link=part) for action in actions for part in builder.each_part([action.link]))

    operation = builder.project.operation
    controls = tuple(one._replace(action=action) for one in operation.controls for action in spread([one.action]))
    rules = tuple(one._replace(actions=spread(one.actions), otherwise=spread(one.otherwise)) for one in operation.rules)
    return replace(operation, controls=controls, rules=rules)


def _fittings(builder: _Builder) -> Fittings:
    """Valves and pieces on a pipe go to the part that reaches their node."""
    fittings, valves = builder.project.fittings, dict[str, tuple[str, ...]]()
    for node, pipes in () if isinstance(fittings.valves, str) else fittings.valves.items():
        for at, part in (builder.moved.get((node, pipe), (node, pipe)) for pipe in pipes):
            valves[at] = (*valves.get(at, ()), part)
    edits = {node: edit._replace(add={}, replace={}) for node, edit in fittings.cruceros.items()}
    for node, edit in fittings.cruceros.items():
        for pipe in (*edit.add, *edit.replace):
            at, part = builder.moved.get((node, pipe), (node, pipe))
            there = edits.get(at, CruceroEdit())
            if pipe in edit.add:
                there = there._replace(add={**there.add, part: edit.add[pipe]})
            if pipe in edit.replace:
                there = there._replace(replace={**there.replace, part: edit.replace[pipe]})
            edits[at] = there
    return fittings._replace(valves=fittings.valves if isinstance(fittings.valves, str) else valves, cruceros=edits)


def as_built(project: Project) -> Project:
    builder = _Builder(project)
    for pipe in project.pipes.values():
        builder.add_pipe(pipe)
    builder.add_declared_chambers()
    pumps = {
        n: replace(p, start=builder.end_of(p, p.start), end=builder.end_of(p, p.end)) for n, p in project.pumps.items()
    }
    valves = {
        name: replace(valve, start=builder.end_of(valve, valve.start), end=builder.end_of(valve, valve.end))
        for name, valve in project.valves.items()
    }
    return replace(
        project,
        nodes=builder.nodes,
        pipes=builder.pipes,
        pumps=pumps,
        valves=valves | builder.valves,
        operation=_operation(builder),
        scenarios=tuple(one._replace(closed=tuple(builder.each_part(one.closed))) for one in project.scenarios),
        fittings=_fittings(builder),
        designed=project,
    )
