"""The network cut into zones at its reservoirs, tanks and pumps, and which way the water goes between them.

A store is a reservoir or a tank. Nothing here depends on the level at which a tank starts.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple

from hydro.model.network import Demand, Link, Pipe, Pump, Reservoir, Tank, Valve
from hydro.model.project import Project
from hydro.model.units import DAY
from hydro.supply.draws import Draw, draw_of
from hydro.supply.hours import pumping_seconds
from hydro.supply.orders import Orders
from hydro.supply.zones import reachable, zones_of

# A store's ID, or a zone: that of its first junction, or ("link", ID) for a pipe that joins two stores.
Part = str | tuple[str, str]
Store = Reservoir | Tank


class Port(NamedTuple):
    """Where a zone meets a store."""

    store: Store
    link: Link
    zone: Part

    @property
    def lets_in(self) -> bool:
        return self.link.end == self.store.id or not is_one_way(self.link)

    @property
    def lets_out(self) -> bool:
        if isinstance(self.link, Pipe) and self.link.inlet == self.store.id:
            return False
        return self.link.start == self.store.id or not is_one_way(self.link)


def is_one_way(link: Link) -> bool:
    if isinstance(link, Valve):
        return link.stands_for is not None or (link.type in ("prv", "psv") and link.status != "open")
    return link.status == "check"


def lowest_water(store: Store) -> float:
    return store.elevation + store.min_level if isinstance(store, Tank) else store.head


def highest_water(store: Store) -> float:
    return store.elevation + store.max_level if isinstance(store, Tank) else store.head


def _stands_above(giver: Store, taker: Store) -> bool:
    """Of two tanks, the one with the higher brim fills the other."""
    if isinstance(giver, Tank) and isinstance(taker, Tank):
        return highest_water(giver) > highest_water(taker)
    return lowest_water(giver) > lowest_water(taker)


class Districts:
    """Use `districts_of`, which works them out once for a project."""

    def __init__(self, project: Project) -> None:
        orders = Orders(project)
        self.project = project
        self.stores = project.stores
        self.zone = zones_of(project, lambda link: not isinstance(link, Pump) and orders.can_open(link))
        self.ports: dict[Part, list[Port]] = defaultdict(list)  # by store, and by zone
        self.pumps_from: dict[Part, list[Pump]] = defaultdict(list)
        self.pumps_into: dict[Part, list[Pump]] = defaultdict(list)
        for store in self.stores.values():
            for link in project.links_at[store.id]:
                if not isinstance(link, Pump) and orders.can_open(link):
                    port = Port(store, link, self.zone_of(link))
                    self.ports[store.id].append(port)
                    self.ports[port.zone].append(port)
        for pump in project.pumps.values():
            if orders.can_open(pump):
                self.pumps_from[self.zone[pump.start]].append(pump)
                self.pumps_into[self.zone[pump.end]].append(pump)

    def zone_of(self, link: Link) -> Part:
        """Return the zone in which a pipe or a valve lies."""
        for end in (link.start, link.end):
            if end not in self.stores:
                return self.zone[end]
        return "link", link.id

    @cached_property
    def links_in(self) -> dict[Part, list[str]]:
        """By zone, its pipes and valves."""
        links: dict[Part, list[str]] = defaultdict(list)
        for link in self.project.links.values():
            if not isinstance(link, Pump):
                links[self.zone_of(link)].append(link.id)
        return links

    @cached_property
    def draws(self) -> dict[Part, Draw]:
        """By each part in which water is used, even if only by an emitter or an orifice."""
        demands: dict[Part, list[Demand]] = defaultdict(list)
        for node in self.project.nodes.values():
            if node.emitter or node.orifice or any(demand.flow for demand in node.demands):
                demands[self.zone[node.id]] += node.demands
        for pipe in self.project.pipes.values():
            if pipe.distributed_demand:
                demands[self.zone_of(pipe)].append(Demand(pipe.distributed_demand))
        for store, demand in self.project.demand_beyond.items():
            demands[store].append(demand)
        return {part: draw_of(self.project, some) for part, some in demands.items()}

    def has_users(self, zone: Part) -> bool:
        """Tell whether water is used in a zone, or in one that its pumps feed with no store between."""
        beyond = (part for part in self.pumped_to([zone]) if part not in self.stores and not self.ports[part])
        return zone in self.draws or any(part in self.draws for part in beyond)

    def fills(self, port: Port) -> bool:
        """Tell whether something lifts the zone's water into the store: a pump, or a higher store."""
        if not port.lets_in:
            return False
        if self.pumps_into[port.zone]:
            return True
        return any(other.lets_out and _stands_above(other.store, port.store) for other in self.ports[port.zone])

    def is_filled_from(self, store: str, zone: Part) -> bool:
        return any(self.fills(port) for port in self.ports[store] if port.zone == zone)

    def has_own_outlet(self, store: str) -> bool:
        """Tell whether water leaves a store by some way other than those that fill it."""
        if self.pumps_from[store] or store in self.project.demand_beyond:
            return True
        return any(port.lets_out and not self.is_filled_from(store, port.zone) for port in self.ports[store])

    def serves(self, port: Port) -> bool:
        """Tell whether the store gives water to the zone."""
        if not port.lets_out:
            return False
        if not self.is_filled_from(port.store.id, port.zone):
            return True
        if isinstance(port.link, Pipe) and port.link.design_flow and isinstance(port.store, Tank):
            return False  # its inlet will be throttled
        if isinstance(port.store, Tank):
            return self._floats(port)
        return self._is_another_source(port)

    def _floats(self, port: Port) -> bool:
        """A tank gives back to the zone that fills it if it has no other outlet, or while that zone's supply rests."""
        if not self.has_users(port.zone):
            return False
        return self._rests(port) or not self._has_users_beyond(port.store.id)

    def _rests(self, port: Port) -> bool:
        """Tell whether what fills a tank may stop: a pump, or a source that keeps the hours of supply."""
        if self.pumps_into[port.zone]:
            return True
        others = (other.store for other in self.ports[port.zone] if other.store is not port.store)
        is_from_tank = any(isinstance(store, Tank) and _stands_above(store, port.store) for store in others)
        zones = [port.store.id, *(other.zone for other in self.ports[port.store.id])]
        is_sump = any(self.pumps_from[zone] for zone in zones)
        return pumping_seconds(self.project) < DAY and not (is_from_tank or is_sump)

    def _has_users_beyond(self, tank: str) -> bool:
        if self.pumps_from[tank]:
            return True
        outlets = (port for port in self.ports[tank] if port.lets_out and not self.is_filled_from(tank, port.zone))
        return any(self.has_users(port.zone) or self._leads_on(port) for port in outlets)

    def _leads_on(self, port: Port) -> bool:
        return bool(self.pumps_from[port.zone]) or any(one.store is not port.store for one in self.ports[port.zone])

    def _is_another_source(self, port: Port) -> bool:
        """A reservoir under the zone's highest source still gives water if it is a spring, or stands over a tank."""
        assert isinstance(port.store, Reservoir)
        if port.store.safe_yield is not None:
            return True
        if self.has_own_outlet(port.store.id):
            return False
        tanks = (other.store for other in self.ports[port.zone] if isinstance(other.store, Tank))
        return any(_stands_above(port.store, tank) for tank in tanks)

    def pumped_from(self, parts: Iterable[Part]) -> list[Part]:
        """Return these parts, and those that pumps lift water from toward them, back to the first store."""

        def backward(part: Part) -> Iterator[Part]:
            if part not in self.stores:
                yield from (self.zone[pump.start] for pump in self.pumps_into[part])

        return reachable(parts, backward)

    def pumped_to(self, parts: Iterable[Part]) -> list[Part]:
        """Return these parts, and those that pumps lift their water to, as far as the first store."""

        def forward(part: Part) -> Iterator[Part]:
            if part not in self.stores:
                yield from (self.zone[pump.end] for pump in self.pumps_from[part])

        return reachable(parts, forward)

    def reaches_a_store(self, pump: Pump) -> bool:
        """Tell whether a pump delivers to a store. In a closed zone, the demand sets its flow."""
        parts = self.pumped_to([self.zone[pump.end]])
        return any(part in self.stores or self.ports[part] for part in parts)

    def tanks_at(self, parts: Iterable[Part]) -> list[Tank]:
        """Return the tanks among these parts, and those that their zones meet."""
        names: set[Part] = set()
        for part in parts:
            if part in self.stores:
                names.add(part)
            else:
                names.update(port.store.id for port in self.ports[part])
        return [tank for tank in self.project.tanks.values() if tank.id in names]


@lru_cache(maxsize=2)
def districts_of(project: Project) -> Districts:
    return Districts(project)
