"""Within a sector of several tanks, the places that only some of them can reach."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from hydro.model.network import Demand, Pump, Tank
from hydro.model.project import Project, other_end
from hydro.supply.districts import districts_of, is_one_way
from hydro.supply.draws import Draw, draw_of
from hydro.supply.orders import Orders
from hydro.supply.sectors import Sector
from hydro.supply.zones import reachable


class Served(NamedTuple):
    """Some tanks, and the junctions that no other tank of their sector can serve."""

    tanks: tuple[Tank, ...]
    nodes: frozenset[str]
    draw: Draw


def working_tanks(project: Project, sector: Sector) -> tuple[Tank, ...]:
    """Return the sector's tanks, without any that nothing can fill while another is filled."""
    districts = districts_of(project)

    def takes_water(tank: Tank) -> bool:
        return bool(districts.pumps_into[tank.id]) or any(port.lets_in for port in districts.ports[tank.id])

    return tuple(filter(takes_water, sector.tanks)) or sector.tanks


def _served_by(project: Project, sector: Sector, tank: Tank) -> list[str]:
    orders = Orders(project)

    def onward(node: str) -> Iterator[str]:
        if node in project.stores and project.stores[node] not in sector.tanks:
            return
        for link in project.links_at[node]:
            goes_back = link.end == node and (isinstance(link, Pump) or is_one_way(link))
            if orders.can_open(link) and not goes_back:
                yield other_end(link, node)

    return reachable([tank.id], onward)


def partly_served(project: Project, sector: Sector) -> list[Served]:
    """Return each part of a sector that a reducing or check valve keeps some of its tanks from serving."""
    tanks = working_tanks(project, sector)
    if len(tanks) < 2:
        return []
    zone = districts_of(project).zone
    servers: dict[str, set[str]] = defaultdict(set)
    for tank in tanks:
        for node in _served_by(project, sector, tank):
            if node in project.nodes and zone[node] in sector.zones:
                servers[node].add(tank.id)
    parts = []
    for names in dict.fromkeys(frozenset(names) for names in servers.values() if len(names) < len(tanks)):
        nodes = [node for node, own in servers.items() if own <= names]
        demands = [demand for node in nodes for demand in project.nodes[node].demands]
        inside = {*nodes, *names}
        pipes = (pipe for pipe in project.pipes.values() if pipe.start in inside and pipe.end in inside)
        demands += [Demand(pipe.distributed_demand) for pipe in pipes]
        some = tuple(tank for tank in tanks if tank.id in names)
        parts.append(Served(some, frozenset(nodes), draw_of(project, demands)))
    return parts
