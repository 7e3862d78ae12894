"""The pipes that enter a tank, a lower reservoir or a chamber that overflows, and the flow that is asked of each."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from hydro.model.findings import InputError, error
from hydro.model.network import Node, Pipe, Reservoir, Tank
from hydro.model.project import Project, other_end
from hydro.supply.auto_flows import asked_of
from hydro.supply.districts import Districts, Port, districts_of
from hydro.supply.sectors import supplied_sectors
from hydro.supply.zones import reachable


class Entry(NamedTuple):
    store: str
    flow: float | None  # None where nothing says what it should carry


def _is_its_source(districts: Districts, port: Port) -> bool:
    """A spring stays the source, and fails, where a slip of the pen has put it under the store that it should fill."""
    if not isinstance(port.store, Reservoir):
        return False
    far_end = districts.stores.get(other_end(port.link, port.store.id))
    if port.store.safe_yield is not None:
        return port.store.id == port.link.start or getattr(far_end, "safe_yield", 0.0) is None
    return (
        port.store.id == port.link.start and isinstance(far_end, Tank) and not districts.has_own_outlet(port.store.id)
    )


def _entered(districts: Districts, pipe: Pipe, as_written: bool) -> Port | None:
    """With `as_written`, also the store that it is said to enter and that stands too high to be filled."""
    ends = (name for name in (pipe.end, pipe.start) if name in districts.stores)
    ports = [port for name in ends for port in districts.ports[name] if port.link is pipe]
    for port in ports:
        if districts.fills(port) and not _is_its_source(districts, port):
            return port
    for port in ports if as_written else ():
        has_source = any(other.store is not port.store for other in districts.ports[port.zone])
        if has_source and not _is_its_source(districts, port):
            return port
    return None


def _with_supply_flows(project: Project, entries: dict[str, Entry]) -> dict[str, Entry]:
    """Give each entry its share of the peak day, where the project has a census."""
    if project.demand is None:
        return entries
    flows = asked_of(project, [(project.pipes[name], entry.store) for name, entry in entries.items()])
    return {name: entry._replace(flow=flow) for (name, entry), flow in zip(entries.items(), flows, strict=True)}


def open_entries(project: Project) -> dict[str, Entry]:
    """By pipe, those that gravity fills with no throttle. Each is asked its supply or its assumed flow, the greater."""
    if len(project.stores) < 2:
        return {}
    districts = districts_of(project)
    entries = {}
    for store in project.stores:
        for pipe in project.links_at[store]:
            if not isinstance(pipe, Pipe) or pipe.inlet:
                continue
            port = _entered(districts, pipe, as_written=False)
            if port and port.store.id == store and not districts.pumps_into[port.zone]:
                entries[pipe.id] = Entry(store, None)
    feeds = {feed.link.id for sector in supplied_sectors(project) for feed in sector.feeds}
    entries |= _with_supply_flows(project, {name: entry for name, entry in entries.items() if name in feeds})
    for name, (store, flow) in entries.items():
        entries[name] = Entry(store, max(flow or 0.0, abs(project.pipes[name].assumed_flow or 0.0)) or None)
    return entries


def throttled(project: Project, entries: dict[str, Entry]) -> Project:
    pipes = {
        name: replace(project.pipes[name], inlet=store, design_flow=flow) for name, (store, flow) in entries.items()
    }
    return replace(project, pipes={**project.pipes, **pipes})


def _overflowing_chamber(project: Project, pipe: Pipe) -> Node | None:
    """Return the chamber with `overflow` that a pipe fills."""
    ends = (project.nodes.get(name) for name in (pipe.end, pipe.start))
    return next((node for node in ends if node and node.overflow and pipe.id not in node.outlets), None)


def _drawn_below(project: Project, chamber: Node, entries: dict[str, Entry]) -> float:
    """Return the design's demands below a chamber, with the flows of the throttles there."""

    def onward(name: str) -> Iterator[str]:
        node = project.nodes.get(name)
        for link in project.links_at[name] if node else ():
            if not (node and node.is_chamber) or link.id in node.outlets:
                yield other_end(link, name)

    below = [project.nodes[name] for name in reachable([chamber.id], onward) if name in project.nodes]
    links = {link.id for node in below[1:] for link in project.links_at[node.id]} | set(chamber.outlets)
    drawn = sum(node.demand for node in below)
    drawn += sum(pipe.distributed_demand for pipe in project.pipes.values() if pipe.id in links)
    return drawn + sum(entry.flow or 0.0 for name, entry in entries.items() if name in links)


def with_design_flows(project: Project) -> Project:
    """Give each pipe with a design flow its inlet, and `auto` its value. The chambers must have been oriented."""
    asking = [pipe for pipe in project.pipes.values() if pipe.design_flow is not None and not pipe.inlet]
    if not asking:
        return project
    districts = districts_of(project)
    entries = {}
    into_chambers = {}
    faults = []
    for pipe in asking:
        own_key = project.declared.get(f"network.pipes.{pipe.id}.design_flow")
        flow = None if pipe.design_flow == "auto" else pipe.design_flow
        if own_key and (chamber := _overflowing_chamber(project, pipe)):
            into_chambers[pipe.id] = Entry(chamber.id, flow)
        elif port := _entered(districts, pipe, as_written=own_key is not None):
            entries[pipe.id] = Entry(port.store.id, flow)
        elif own_key and pipe.status != "closed":
            faults.append(replace(error("enters-no-tank", pipe), source=own_key))
    has_inlets = entries or into_chambers or any(pipe.inlet for pipe in project.pipes.values())
    if faults or (not has_inlets and all(pipe.status != "closed" for pipe in asking)):
        raise InputError(*faults or [error("enters-no-tank", asking[0])])
    entries |= _with_supply_flows(project, {name: entry for name, entry in entries.items() if entry.flow is None})
    for name, (store, flow) in into_chambers.items():
        share = dict(project.nodes[store].inlet_shares).get(name, 1.0)
        into_chambers[name] = Entry(store, flow or share * _drawn_below(project, project.nodes[store], entries))
    return throttled(project, entries | into_chambers)
