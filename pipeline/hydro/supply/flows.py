"""The water that each link between two parts of the network must carry on the peak day.

Tanks are joined with the zones that they serve, and each such group, reservoir or other zone is a *unit*. What a unit
needs is shared among its inlets, and each share is added to the needs of the unit that the inlet comes from.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from hydro.model.network import Link, Pipe, Pump, Reservoir, Valve
from hydro.model.project import Project
from hydro.model.settings import NOTHING
from hydro.model.units import DAY
from hydro.supply.districts import Part, Port, districts_of
from hydro.supply.hours import pumping_seconds
from hydro.supply.zones import reachable

Unit = tuple[Part, ...]


class Inlet(NamedTuple):
    """A link that brings water to a unit."""

    link: Link
    way: int  # 1 where the water runs from the link's start to its end, and −1 where it runs back
    store: str | None  # the store that it enters or leaves; None for a pump
    origin: Part
    target: Part


class WaterFlows:
    """Daily flows are means over 24 hours, in m³/s. `supposed` adds draws at stores that show none of their own."""

    def __init__(self, project: Project, supposed: Mapping[Part, float] = NOTHING) -> None:
        self.project = project
        self.districts = districts_of(project)
        self._supposed = supposed
        self._share_of_day = pumping_seconds(project) / DAY
        self.unit_of = self._join_units()
        self.inlets = {unit: self._find_inlets(unit) for unit in dict.fromkeys(self.unit_of.values())}
        self.outlets: dict[Unit, list[Inlet]] = defaultdict(list)
        for inlets in self.inlets.values():
            for inlet in inlets:
                self.outlets[self.unit_of[inlet.origin]].append(inlet)
        self._needs: dict[Unit, float] = {}

    def _join_units(self) -> dict[Part, Unit]:
        districts = self.districts

        def fellows(part: Part) -> Iterator[Part]:
            for port in districts.ports[part]:
                if port.store.id in self.project.tanks and districts.serves(port):
                    yield from (port.store.id, port.zone)

        unit_of: dict[Part, Unit] = {}
        for part in (*self.project.tanks, *dict.fromkeys(districts.zone.values()), *list(districts.ports)):
            if part not in unit_of:
                unit = tuple(reachable([part], fellows))
                unit_of |= dict.fromkeys(unit, unit)
        return unit_of

    def _find_inlets(self, unit: Unit) -> list[Inlet]:
        districts = self.districts
        inlets = []
        for part in unit:
            for pump in districts.pumps_into[part]:
                inlets.append(Inlet(pump, 1, None, districts.zone[pump.start], part))
            for port in districts.ports[part]:
                if part not in districts.stores and districts.serves(port):
                    inlets.append(_out_of_store(port))
                elif part in districts.stores and districts.fills(port) and not districts.serves(port):
                    inlets.append(_into_store(port))
        return [inlet for inlet in inlets if inlet.origin not in unit]

    def upstream(self, inlet: Inlet) -> list[Inlet]:
        """Return an inlet and those that lead to it, back to the first stores."""
        return reachable([inlet], self._before)

    def _before(self, inlet: Inlet) -> list[Inlet]:
        origin = self.unit_of[inlet.origin]
        return [] if self.has_store(origin) else self.inlets[origin]

    def downstream(self, inlet: Inlet) -> list[Unit]:
        """Return every unit that an inlet's water may reach."""

        def onward(unit: Unit) -> Iterator[Unit]:
            return (self.unit_of[outlet.target] for outlet in self.outlets[unit])

        return reachable([self.unit_of[inlet.target]], onward)

    def has_store(self, unit: Unit) -> bool:
        return unit[0] in self.project.stores

    def is_pumped(self, inlet: Inlet) -> bool:
        return any(isinstance(one.link, Pump) for one in self.upstream(inlet))

    def runs_all_day(self, inlet: Inlet) -> bool:
        """Tell whether an inlet is free of the hours of supply.

        That is so for a pump into a closed zone, for a gravity line into a sump, and for one that only leads to such a
        line.
        """
        if isinstance(inlet.link, Pump):
            return not self.districts.reaches_a_store(inlet.link)
        if self.is_pumped(inlet):
            return False
        target = self.unit_of[inlet.target]
        if not self.has_store(target):
            return True

        def by_gravity(unit: Unit) -> Iterator[Unit]:
            for outlet in self.outlets[unit]:
                following = self.unit_of[outlet.target]
                passes_tank = unit[0] in self.project.tanks and self.has_store(following)
                if not isinstance(outlet.link, Pump) and not passes_tank:
                    yield following

        def is_below_tank(unit: Unit) -> bool:
            return unit[0] in self.project.tanks and target[0] in self.project.tanks and unit != target

        units = (unit for unit in reachable([target], by_gravity) if not is_below_tank(unit))
        pumps = (outlet.link for unit in units for outlet in self.outlets[unit] if isinstance(outlet.link, Pump))
        return any(self.districts.reaches_a_store(pump) for pump in pumps)

    def share_of_day(self, inlet: Inlet) -> float:
        return 1.0 if self.runs_all_day(inlet) else self._share_of_day

    def _first_inlets(self, inlet: Inlet, ends_at: type[Link] | tuple[type[Link], ...] = ()) -> list[Inlet]:
        """Return the inlets by which the water starts toward this one: at a store, or at a link of these kinds."""

        def before(one: Inlet) -> list[Inlet]:
            return [] if isinstance(one.link, ends_at) else self._before(one)

        return [one for one in reachable([inlet], before) if not before(one)]

    def set_flow(self, inlet: Inlet) -> float | None:
        """Return the flow that a throttle or the pumps' duties give an inlet, where the project sets one."""
        link = inlet.link
        if isinstance(link, Valve) and link.stands_for == "throttle":
            return link.setting
        if isinstance(link, Pipe) and link.design_flow is not None and inlet.store == inlet.target:
            return None if link.design_flow == "auto" else link.design_flow
        flows = []
        for first in self._first_inlets(inlet, Pump):
            pump = first.link
            is_alone = first is inlet or len(self.outlets[self.unit_of[first.target]]) == 1
            if not (isinstance(pump, Pump) and is_alone and (flow := pump.flow or pump.needed)):
                return None
            flows.append(flow)
        return sum(flows) if flows else None

    def yield_behind(self, inlet: Inlet) -> float | None:
        """Return the daily flow that the sources behind an inlet can give, or None where one has no `yield`."""

        def before(one: Inlet) -> list[Inlet]:
            source = self.project.reservoirs.get(str(one.origin))
            if source and source.safe_yield is not None:
                return []
            return self.inlets[self.unit_of[one.origin]]

        yields = {}
        for first in (one for one in reachable([inlet], before) if not before(one)):
            source = self.project.reservoirs.get(str(first.origin))
            if source is None or source.safe_yield is None:
                return None
            last = first if self.has_store(self.unit_of[first.target]) else self._entering_store(first, inlet)
            yields[source.id] = source.safe_yield * self.share_of_day(last)
        return sum(yields.values()) if yields else None

    def _entering_store(self, first: Inlet, otherwise: Inlet) -> Inlet:
        """Return the inlet by which a source's water reaches its first store, whose hours it keeps."""
        outlets = self.outlets[self.unit_of[first.target]]
        return first if isinstance(first.link, Pump) else next(iter(outlets), otherwise)

    def _has_auto_pump(self, inlet: Inlet) -> bool:
        return any(isinstance(one.link, Pump) and one.link.is_auto for one in self.upstream(inlet))

    def need(self, unit: Unit) -> float:
        """Return the daily flow that a unit uses and passes on."""
        if unit not in self._needs:
            self._needs[unit] = 0.0  # water that goes round a loop is counted once
            draws = self.districts.draws
            used = sum(draws[part].peak_day for part in unit if part in draws)
            used += sum(self._supposed.get(part, 0.0) for part in unit)
            self._needs[unit] = max(used + sum(map(self.daily, self.outlets[unit])), 0.0)
        return self._needs[unit]

    def daily(self, inlet: Inlet) -> float:
        """Return the daily flow that an inlet takes from the unit that it leaves.

        A float valve holds it to its share of what is needed. With no such valve, or with no tank above it to even out
        its flow, it takes all that it is set to.
        """
        target = self.unit_of[inlet.target]
        flow = self.set_flow(inlet)
        if flow is not None and self.has_store(target):
            never_shuts = any(self.project.stores[str(part)].overflow for part in target if part in self.project.stores)
            leaves_reservoir = all(one.origin in self.project.reservoirs for one in self._first_inlets(inlet))
            if never_shuts or leaves_reservoir or not self.need(target):
                return flow * self.share_of_day(inlet)
        return self.shares(target)[inlet]

    def shares(self, unit: Unit) -> dict[Inlet, float]:
        """Share a unit's daily need among its inlets.

        Those with a set flow bring it. The others share the rest as their sources yield, or else equally.
        """
        need = self.need(unit)
        inlets = self.inlets[unit]
        shares = dict.fromkeys(inlets, 0.0)
        if any(inlet.link.status != "closed" for inlet in inlets):  # one that a control opens only helps at times
            inlets = [inlet for inlet in inlets if inlet.link.status != "closed"]
        fixed = {inlet: flow * self.share_of_day(inlet) for inlet in inlets if (flow := self.set_flow(inlet))}
        free = [inlet for inlet in inlets if inlet not in fixed]
        brought = sum(fixed.values())
        if brought >= need:
            shares |= {inlet: flow * need / brought for inlet, flow in fixed.items()}
            return shares | dict.fromkeys(free, need / max(len(inlets), 1))
        if any(map(self._has_auto_pump, free)):  # a pump's duty does not count on a flow that nobody has set
            free = [one for one in free if self._has_auto_pump(one) or getattr(one.link, "design_flow", None)]
        weights = share_by_yield([self.yield_behind(inlet) for inlet in free])
        return shares | fixed | {inlet: (need - brought) * weight for inlet, weight in zip(free, weights, strict=True)}

    def asked(self, inlet: Inlet) -> float:
        """Return the flow at which an inlet brings its share within its hours."""
        return self.shares(self.unit_of[inlet.target])[inlet] / self.share_of_day(inlet)

    def inlet_by(self, link: Link, target: Part) -> Inlet | None:
        """Return the inlet by which this link enters this part."""
        return next((one for one in self.inlets[self.unit_of[target]] if one.link.id == link.id), None)

    def is_box(self, unit: Unit) -> bool:
        """Tell whether a unit is a reservoir that has no water of its own, and can pass on only what enters it."""
        reservoir = self.project.stores.get(str(unit[0]))
        if not isinstance(reservoir, Reservoir) or reservoir.safe_yield is not None:
            return False
        if reservoir.id in self.project.demand_beyond:
            return True
        limited = (_is_throttled(one.link) or self.yield_behind(one) is not None for one in self.inlets[unit])
        return bool(self.outlets[unit]) and any(limited)


def _is_throttled(link: Link) -> bool:
    if isinstance(link, Valve):
        return link.stands_for == "throttle"
    return isinstance(link, Pipe) and link.design_flow is not None


def _into_store(port: Port) -> Inlet:
    way = 1 if port.link.end == port.store.id else -1
    return Inlet(port.link, way, port.store.id, port.zone, port.store.id)


def _out_of_store(port: Port) -> Inlet:
    way = 1 if port.link.start == port.store.id else -1
    return Inlet(port.link, way, port.store.id, port.store.id, port.zone)


def share_by_yield(yields: list[float | None]) -> list[float]:
    """Return shares that add up to one: in proportion to the yields, or equal where any is not known.

    >>> share_by_yield([3.0, 1.0]), share_by_yield([3.0, None])
    ([0.75, 0.25], [0.5, 0.5])
    """
    known = [flow for flow in yields if flow]
    if len(known) < len(yields):
        return [1 / len(yields)] * len(yields)
    return [flow / sum(known) for flow in known]
