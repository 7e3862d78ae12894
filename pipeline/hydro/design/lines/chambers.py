"""Which way the water goes through each chamber that the project declares, whichever way its pipes were written."""

import math
from collections.abc import Iterator
from dataclasses import replace

from hydro.design.lines.alignment import Alignment
from hydro.model.findings import Finding, InputError, error
from hydro.model.network import Link, Node, Pipe, Pump, Reservoir, Tank
from hydro.model.project import Project, other_end
from hydro.supply.flows import share_by_yield
from hydro.supply.zones import reachable


def _top(project: Project, name: str) -> float:
    """The highest that the water of a store or a chamber stands."""
    node = project.all_nodes[name]
    if isinstance(node, Tank):
        return node.elevation + node.max_level
    if isinstance(node, Node):
        return node.elevation
    factors = project.operation.patterns[node.pattern] if node.pattern else (1.0,)
    return max(node.head * factor for factor in factors)


def highest_water(project: Project, link: Link, node: str) -> float:
    """What stands beyond the link, seen from one of its nodes. A pump lifts to any height; −∞ where there is none."""
    if isinstance(link, Pump):
        return math.inf if link.end == node else -math.inf
    levels = [-math.inf]

    def onward(name: str) -> Iterator[str]:
        if name == node:
            return
        if name in project.stores or project.nodes[name].is_chamber:
            levels.append(_top(project, name))
            return
        if project.nodes[name].demand < 0:
            levels.append(math.inf)
        for other in project.links_at[name]:
            if not isinstance(other, Pump):
                yield other_end(other, name)
            elif other.end == name:
                levels.append(math.inf)

    reachable([other_end(link, node)], onward)
    return max(levels)


def _outlets(project: Project, chamber: Node, faults: list[Finding]) -> tuple[str, ...]:
    links = project.links_at[chamber.id]
    water = {link.id: highest_water(project, link, chamber.id) for link in links}
    fed = [link for link in links if water[link.id] > chamber.elevation]
    inlets = [link for link in fed if link.end == chamber.id] or fed
    if not inlets:
        arriving = [water[link.id] for link in links if link.end == chamber.id] or list(water.values())
        highest = max(arriving, default=-math.inf)
        if highest == -math.inf:
            faults.append(error("chamber-unfed", chamber))
        else:
            faults.append(error("chamber-too-high", chamber, level=chamber.elevation, water=highest))
    return tuple(link.id for link in links if link not in inlets)


def _yield_beyond(project: Project, link: Link, chamber: Node) -> float | None:
    """Return what the sources behind one inlet yield, or None where one of them gives no `yield`."""

    def upstream(name: str) -> Iterator[str]:
        if name != chamber.id and name in project.nodes:
            yield from (other_end(other, name) for other in project.links_at[name])

    beyond = reachable([other_end(link, chamber.id)], upstream)
    stores = [project.stores[name] for name in beyond if name in project.stores]
    is_pumped = any(isinstance(other, Pump) for name in beyond for other in project.links_at[name])
    sources = [store for store in stores if is_pumped or _top(project, store.id) > chamber.elevation]
    yields = [source.safe_yield for source in sources if isinstance(source, Reservoir) and source.safe_yield]
    return sum(yields) if len(yields) == len(sources) else None


def _inlet_shares(project: Project, chamber: Node) -> tuple[tuple[str, float], ...]:
    """Each inlet of a chamber has its own float valve. Those of one that overflows all pour in freely."""
    inlets = [link for link in project.links_at[chamber.id] if link.id not in chamber.outlets]
    if len(inlets) < 2:
        return ()
    shares = share_by_yield([_yield_beyond(project, link, chamber) for link in inlets])
    return tuple(zip((link.id for link in inlets), shares, strict=True))


def _oriented(project: Project, pipe: Pipe, faults: list[Finding]) -> Pipe:
    from_start, from_end = highest_water(project, pipe, pipe.end), highest_water(project, pipe, pipe.start)
    line, backward = Alignment(project, pipe), from_end > from_start
    water = max(from_start, from_end)
    for station in pipe.chambers[:: -1 if backward else 1]:
        level = line.at(line.along_at(station)).axis
        if level >= water:
            faults.append(error("chamber-too-high-along", pipe, station=station, level=level, water=water))
        water = min(water, level)
    return replace(pipe, runs_backward=backward)


def with_chambers_oriented(project: Project) -> Project:
    """Raises InputError for a chamber that stands above the water that should feed it."""
    faults: list[Finding] = []
    nodes, pipes = dict(project.nodes), dict(project.pipes)
    for node in project.nodes.values():
        if node.is_chamber:
            chamber = replace(node, outlets=_outlets(project, node, faults))
            nodes[node.id] = replace(chamber, inlet_shares=_inlet_shares(project, chamber))
    for pipe in project.pipes.values():
        if pipe.chambers:
            pipes[pipe.id] = _oriented(project, pipe, faults)
    if faults:
        raise InputError(*faults)
    return replace(project, nodes=nodes, pipes=pipes)
