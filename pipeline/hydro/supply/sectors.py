"""A sector is the places that one tank serves, or one set of tanks that share them, or a source with no tank."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from hydro.model.network import Link, Pump, Reservoir, Tank
from hydro.model.project import Project
from hydro.model.settings import ALL_DAY
from hydro.model.units import DAY
from hydro.supply.districts import Part, Store, districts_of
from hydro.supply.draws import Draw, whole_draw
from hydro.supply.flows import Inlet, Unit, WaterFlows
from hydro.supply.hours import Spells, gathered_seconds, hourly_law, regulation_seconds, seconds_of, spells_of


class Feed(NamedTuple):
    """A link that brings water to a sector's tank, or to the zone on which the tank floats."""

    link: Link
    way: int  # 1 where the water runs from the link's start to its end, and −1 where it runs back
    store: str | None  # the store that it enters or leaves; None for a pump
    enters_store: bool
    mains: frozenset[str]  # the links that lead to it, itself included
    sources: tuple[str, ...]  # the stores that those links start from
    is_pumped: bool
    share_of_day: float
    set_flow: float | None  # by a throttle, or by the duties of pumps


class Sector(NamedTuple):
    """Flows are in m³/s. Daily ones are means over the 24 hours of the peak day."""

    store: Store  # its first tank or source, which gives it its name
    tanks: tuple[Tank, ...]
    zones: tuple[Part, ...]
    draw: Draw
    passes_on: float  # daily, to other sectors
    out_of_step: float  # the part of that which leaves in other hours than it enters
    feeds: tuple[Feed, ...]
    outlets: tuple[Inlet, ...]  # the links by which its stores send water on
    spells: Spells  # in which it is supplied
    is_box: bool  # a reservoir that can pass on only what enters it

    @property
    def name(self) -> str:
        return self.store.id

    @property
    def daily_need(self) -> float:
        return max(self.draw.peak_day + self.passes_on, 0.0)

    @property
    def share_of_day(self) -> float:
        return seconds_of(self.spells) / DAY

    @property
    def supply_needed(self) -> float:
        """The flow that brings the daily need within the sector's hours."""
        return self.daily_need / self.share_of_day


def _home_of(flows: WaterFlows, zone: Unit) -> Unit | None:
    """Return the unit whose stores serve a zone that has no tank of its own: the nearest tank, or else a source."""
    origins = [flows.unit_of[one.origin] for inlet in flows.inlets[zone] for one in flows.upstream(inlet)]
    with_stores = [unit for unit in origins if flows.has_store(unit)]
    return min(with_stores, key=lambda unit: unit[0] not in flows.project.tanks, default=None)


def _feed(flows: WaterFlows, inlet: Inlet) -> Feed:
    mains: set[str] = set()
    sources = []
    for one in flows.upstream(inlet):
        mains.add(one.link.id)
        origin = flows.unit_of[one.origin]
        if flows.has_store(origin):
            sources.append(str(origin[0]))
        if one.origin not in flows.project.stores:
            mains.update(flows.districts.links_in[one.origin])
    return Feed(
        inlet.link,
        inlet.way,
        inlet.store,
        enters_store=inlet.store == inlet.target,
        mains=frozenset(mains),
        sources=tuple(dict.fromkeys(sources)),
        is_pumped=flows.is_pumped(inlet),
        share_of_day=flows.share_of_day(inlet),
        set_flow=flows.set_flow(inlet),
    )


def _uphill_inlets(flows: WaterFlows, tank: Tank) -> Iterator[Inlet]:
    """Find the mains from a store that stands too low to fill the tank, so that they are judged and fall short."""
    districts = flows.districts
    for port in districts.ports[tank.id]:
        sources = (one.store for one in districts.ports[port.zone] if one.store is not tank and one.lets_out)
        source = next((one for one in sources if not _is_fed_by(flows, one, tank)), None)
        if source and port.lets_in and not districts.has_users(port.zone):
            way = 1 if port.link.end == tank.id else -1
            yield Inlet(port.link, way, tank.id, source.id, tank.id)


def _is_fed_by(flows: WaterFlows, store: Store, tank: Tank) -> bool:
    """A lower store with an outlet of its own, or in the tank's own unit, is no source of that tank."""
    return flows.unit_of[store.id] == flows.unit_of[tank.id] or flows.districts.has_own_outlet(store.id)


def _leaving(flows: WaterFlows, units: list[Unit]) -> list[Inlet]:
    """Return the inlets of other stores that take their water from these units."""
    leaving = []
    for target, inlets in flows.inlets.items():
        if flows.has_store(target) and target not in units:
            for inlet in inlets:
                if any(flows.unit_of[one.origin] in units for one in flows.upstream(inlet)):
                    leaving.append(inlet)
    return leaving


def _sector(flows: WaterFlows, unit: Unit, served: list[Unit]) -> Sector:
    """`served` are the zones with no tank of their own that take their water from this unit."""
    project = flows.project
    parts = [part for member in (unit, *served) for part in member]
    tanks = tuple(tank for tank in project.tanks.values() if tank.id in unit)
    store = tanks[0] if tanks else project.stores[str(unit[0])]
    draw = sum((flows.districts.draws.get(part, Draw()) for part in parts), Draw())
    inlets = flows.inlets[unit]
    if tanks and not inlets:
        inlets = [inlet for tank in tanks for inlet in _uphill_inlets(flows, tank)]
    feeds = tuple(_feed(flows, inlet) for inlet in inlets)
    runs_all_day = any(feed.share_of_day == 1 for feed in feeds) or not (tanks or feeds)
    spells = ALL_DAY if runs_all_day else spells_of(project)
    passes_on = max(flows.need(unit) - draw.peak_day, 0.0)
    outlets = _leaving(flows, [unit])
    other_hours = (one for one in outlets if flows.share_of_day(one) != seconds_of(spells) / DAY)
    return Sector(
        store,
        tanks,
        zones=tuple(part for part in parts if part not in project.stores),
        draw=draw,
        passes_on=passes_on,
        out_of_step=min(sum(map(flows.daily, other_hours)), passes_on),
        feeds=feeds,
        outlets=tuple(outlets),
        spells=spells,
        is_box=flows.is_box(unit),
    )


def _with_named_tank(project: Project, sector: Sector) -> Sector:
    """The tank of `storage.tank` serves everyone where the project does not show whom it serves."""
    named = project.storage.tank if project.storage else None
    if not sector.daily_need and any(tank.id == named for tank in sector.tanks):
        return sector._replace(draw=whole_draw(project))
    return sector


@lru_cache(maxsize=2)
def sectors_of(project: Project) -> tuple[Sector, ...]:
    """Return the sectors of a project whose census has been shared out. A source that only fills tanks has none."""
    flows = WaterFlows(project)
    served: dict[Unit | None, list[Unit]] = defaultdict(list)
    for unit in flows.inlets:
        if not flows.has_store(unit) and unit[0] in flows.districts.draws:
            served[_home_of(flows, unit)].append(unit)
    sectors = []
    for unit in flows.inlets:
        is_filled_and_drawn = flows.has_store(unit) and flows.inlets[unit] and flows.need(unit)
        if unit[0] in project.tanks or served[unit] or is_filled_and_drawn:
            sectors.append(_with_named_tank(project, _sector(flows, unit, served[unit])))
    return tuple(sectors)


def supplied_sectors(project: Project) -> list[Sector]:
    """Return the sectors whose supply is judged: every box, and with a census every tank that someone needs."""
    if not project.links or (len(project.stores) < 2 and project.demand is None):
        return []
    sectors = (sector for sector in sectors_of(project) if sector.daily_need)
    return [sector for sector in sectors if sector.is_box or (sector.tanks and project.demand)]


def reservoirs_as_tanks(project: Project) -> list[Reservoir]:
    """Return the reservoirs that are filled and would have to store water, which their fixed level hides."""
    if project.demand is None:
        return []
    found = []
    for sector in sectors_of(project):
        must_store = (sector.zones and sector.draw.people) or sector.out_of_step
        if isinstance(sector.store, Reservoir) and sector.feeds and must_store:
            found.append(sector.store)
    return found


def spilling_chambers(project: Project, sector: Sector) -> list[str]:
    """Return the chambers with `overflow` that take their water from a sector."""
    zone = districts_of(project).zone
    return [node.id for node in project.nodes.values() if node.overflow and zone[node.id] in sector.zones]


def working_volume(project: Project, sector: Sector) -> float:
    """Return the volume, in m³, by which a sector's tanks rise and fall when they get just what they need."""
    regulation = regulation_seconds(hourly_law(project), sector.spells) * max(sector.draw.peak_day, 0.0)
    return regulation + gathered_seconds(spells_of(project)) * sector.out_of_step


def resting_links(project: Project) -> list[Link]:
    """Return the pumps and the inlets that stop outside the hours of supply."""
    if seconds_of(spells_of(project)) == DAY:
        return []
    flows = WaterFlows(project)
    inlets = (inlet for unit, some in flows.inlets.items() for inlet in some)
    resting = (one for one in inlets if isinstance(one.link, Pump) or flows.has_store(flows.unit_of[one.target]))
    return [inlet.link for inlet in resting if not flows.runs_all_day(inlet)]
