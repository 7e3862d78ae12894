"""The supply mains: pipes that only lead from sources to a tank, and so have no houses along them."""

from collections import Counter
from collections.abc import Iterator

from hydro.model.network import Link, Pipe, Pump
from hydro.model.project import Project, other_end
from hydro.supply.districts import Districts, Part, Port, districts_of
from hydro.supply.zones import reachable


def _without_branches(links: list[Link], ends: set[str]) -> list[Link]:
    """Cut off every dead end, again and again, but for those at `ends`."""
    at: dict[str, dict[str, Link]] = {}
    for link in links:
        at.setdefault(link.start, {})[link.id] = link
        at.setdefault(link.end, {})[link.id] = link
    queue = list(at)
    for node in queue:
        if node not in ends and len(at[node]) == 1:
            name, link = at[node].popitem()
            neighbour = other_end(link, node)
            del at[neighbour][name]
            queue.append(neighbour)
    return [link for link in links if link.id in at[link.start]]


def _loops_of(links: list[Link]) -> Iterator[list[Link]]:
    """Yield each set of links that loops hold together: the biconnected components, by Tarjan's method."""
    at: dict[str, list[Link]] = {}
    for link in links:
        at.setdefault(link.start, []).append(link)
        at.setdefault(link.end, []).append(link)
    depth: dict[str, int] = {}
    lowest: dict[str, int] = {}
    passed: list[Link] = []
    for root in (node for node in at if node not in depth):
        depth[root] = lowest[root] = 0
        path: list[tuple[str, Link | None, Iterator[Link], int]] = [(root, None, iter(at[root]), 0)]
        while path:
            node, arrived_by, untried, first = path[-1]
            way = next(untried, None)
            if way is None:
                path.pop()
                if path:
                    parent = path[-1][0]
                    lowest[parent] = min(lowest[parent], lowest[node])
                    if lowest[node] >= depth[parent]:
                        if len(passed) - first > 1:
                            yield passed[first:]
                        del passed[first:]
                continue
            other = other_end(way, node)
            if other not in depth:
                depth[other] = lowest[other] = depth[node] + 1
                path.append((other, way, iter(at[other]), len(passed)))
                passed.append(way)
            elif way is not arrived_by and depth[other] < depth[node]:
                lowest[node] = min(lowest[node], depth[other])
                passed.append(way)


def _are_twin_mains(loop: list[Link], crossings: set[str], is_below_tank: bool) -> bool:
    """Mains side by side fork only where the water enters and leaves them. A grid of streets forks elsewhere too.

    Below a tank, a ring with junctions of its own is taken for streets.
    """
    meeting = Counter(end for link in loop for end in (link.start, link.end))
    passes_through = len(crossings.intersection(meeting)) > 1
    others = [count for node, count in meeting.items() if node not in crossings]
    return passes_through and all(count == 2 and not is_below_tank for count in others)


def leaves_a_tank(districts: Districts, zone: Part) -> bool:
    """Tell whether a tank feeds a zone by gravity."""
    ports = (port for port in districts.ports[zone] if port.store.id in districts.project.tanks)
    return any(port.lets_out and not districts.is_filled_from(port.store.id, zone) for port in ports)


def _mains_of(districts: Districts, zone: Part, ends: set[str]) -> list[Link]:
    """Return the links of a zone that lie on the way between its `ends`."""
    links = [districts.project.links[name] for name in districts.links_in[zone]]
    is_below_tank = leaves_a_tank(districts, zone)
    streets: set[str] = set()
    while True:
        kept = _without_branches([link for link in links if link.id not in streets], ends)
        meeting = Counter(end for link in kept for end in (link.start, link.end))
        grids = []
        for loop in _loops_of(kept):
            inside = Counter(end for link in loop for end in (link.start, link.end))
            crossings = {node for node, count in inside.items() if node in ends or meeting[node] > count}
            if not _are_twin_mains(loop, crossings, is_below_tank):
                grids += loop
                if len(crossings) > 1:  # the mains on either side of a town end at it
                    ends = ends | crossings
        if not grids:
            return kept
        streets.update(link.id for link in grids)


def _ends_in(districts: Districts, port: Port, with_last_stores: bool) -> bool:
    """Tell whether a main ends at this port, and not at a tank that floats on the zone."""
    if not districts.fills(port):
        return False
    return with_last_stores or districts.has_own_outlet(port.store.id)


def supply_mains(project: Project, with_last_stores: bool = False) -> set[str]:
    """Return the IDs of the supply mains. `with_last_stores` counts those into stores with no outlet as well."""
    districts = districts_of(project)
    taking: dict[Part, set[str]] = {}  # by zone, the nodes at which its water goes on to a store
    for store in project.stores:
        for port in districts.ports[store]:
            if _ends_in(districts, port, with_last_stores):
                taking.setdefault(port.zone, set()).add(store)
    filled = (store for store in project.stores if with_last_stores or districts.has_own_outlet(store))

    def suctions(part: Part) -> Iterator[Part]:
        for pump in districts.pumps_into[part]:
            if pump.start not in project.stores:
                taking.setdefault(districts.zone[pump.start], set()).add(pump.start)
                yield districts.zone[pump.start]

    reachable([*taking, *filled], suctions)
    mains: set[str] = set()
    for zone, ends in taking.items():
        sources = {port.store.id for port in districts.ports[zone] if not _floats(districts, port)}
        sources.update(pump.end for pump in project.pumps.values() if districts.zone[pump.end] == zone)
        mains.update(link.id for link in _mains_of(districts, zone, ends | sources))
    return mains


def _floats(districts: Districts, port: Port) -> bool:
    return port.store.id in districts.project.tanks and districts.fills(port)


def is_works(project: Project, node: str) -> bool:
    """Tell whether a junction is a chamber, a wellhead or a pump's side, where nobody lives unless it says so."""
    if project.nodes[node].is_chamber:
        return True
    return any(isinstance(link, Pump) or (isinstance(link, Pipe) and link.well) for link in project.links_at[node])


def last_stores(project: Project) -> list[str]:
    """Return the stores in which a project that is only a line ends. A network has none.

    A junction on the way to a tank that can give its water back is taken for a town on which the tank floats.
    """
    districts = districts_of(project)
    mains = supply_mains(project, with_last_stores=True)
    if any(pipe.id not in mains and not pipe.feeder for pipe in project.pipes.values()):
        return []
    last = []
    for store in project.stores:
        inlets = [port for port in districts.ports[store] if districts.fills(port)]
        if districts.has_own_outlet(store) or not (inlets or districts.pumps_into[store]):
            continue
        if any(_may_float(districts, port) for port in inlets):
            return []
        last.append(store)
    return last


def _may_float(districts: Districts, port: Port) -> bool:
    project = districts.project
    if not port.lets_out or (isinstance(port.link, Pipe) and port.link.design_flow):
        return False
    pipes = (project.pipes[name] for name in districts.links_in[port.zone] if name in project.pipes)
    ends = (end for pipe in pipes if not pipe.feeder for end in (pipe.start, pipe.end))
    return any(end in project.nodes and not is_works(project, end) for end in ends)
