"""Pumping stations: where their water meets, where they lift it from, and what their piping loses."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from hydro.model.network import Link, MinorLoss, Pipe, Pump, Reservoir, Tank
from hydro.model.project import Project, other_end
from hydro.supply.zones import reachable

_OF_EACH_PUMP = (MinorLoss("check-valve"), MinorLoss("gate-valve"))
_OF_THE_TRAIN = (MinorLoss("venturi-meter"), MinorLoss("tee-run", 2))  # the tees of the air valve and the blow-off
_ALSO_COUNTS_AS = {"foot-valve-with-strainer": "foot-valve", "bend-90": "elbow-90", "bend-45": "elbow-45"}


class PumpingStation(NamedTuple):
    node: str
    pumps: list[Pump]
    feeds: list[Pump | Pipe]  # the pumps, or their columns
    mains: list[Link]  # none where the node is a reservoir or a tank


def stations_of(project: Project) -> list[PumpingStation]:
    stations: dict[str, PumpingStation] = {}
    for pump in project.pumps.values():
        feed: Pump | Pipe = project.column_of(pump) or pump
        station = stations.setdefault(feed.end, PumpingStation(feed.end, [], [], []))
        station.pumps.append(pump)
        if feed not in station.feeds:
            station.feeds.append(feed)
    for station in stations.values():
        if station.node in project.nodes:
            station.mains.extend(link for link in project.links_at[station.node] if link not in station.feeds)
    return list(stations.values())


def _lowest_water(store: Reservoir | Tank) -> float:
    return store.elevation + store.min_level if isinstance(store, Tank) else store.head


def lifts_straight(project: Project, pump: Pump) -> bool:
    """Whether it stands on the ground of its store, above the water, with no suction pipe declared."""
    store = project.reservoirs.get(pump.start)
    return store is not None and store.well is None and store.elevation > store.head


def intakes_of(project: Project) -> list[tuple[str, Pipe]]:
    """Each store with the suction pipe by which a pump above its water draws from it."""

    def pipes_at(node: str) -> list[Pipe]:
        return [link for link in project.links_at[node] if isinstance(link, Pipe)] if node in project.nodes else []

    found = []
    for name in dict.fromkeys(pump.start for pump in project.pumps.values() if pump.start in project.nodes):
        nodes = reachable([name], lambda node: (other_end(pipe, node) for pipe in pipes_at(node)))
        ends = [(other_end(pipe, node), pipe) for node in nodes for pipe in pipes_at(node)]
        intakes = [(end, pipe) for end, pipe in ends if end in project.stores]
        is_boosted = any(pump.end in nodes and pump.end in project.nodes for pump in project.pumps.values())
        levels = (_lowest_water(project.stores[store]) for store, _ in intakes)
        if not is_boosted and all(level < project.nodes[name].elevation for level in levels):
            found += intakes
    return list(dict.fromkeys(found))


def suction_pipes(project: Project, station: PumpingStation) -> list[Pipe]:
    inlets = dict.fromkeys(pump.start for pump in station.pumps if pump.start in project.nodes)
    return [link for node in inlets for link in project.links_at[node] if isinstance(link, Pipe)]


def not_yet_listed(fittings: tuple[MinorLoss, ...], pipes: list[Pipe]) -> Iterator[MinorLoss]:
    """What the project does not already list on these pipes."""
    listed: dict[str, float] = defaultdict(float)
    for fitting in (fitting for pipe in pipes for fitting in pipe.minor_losses if not fitting.is_derived):
        listed[_ALSO_COUNTS_AS.get(fitting.name, fitting.name)] += fitting.number
    for fitting in fittings:
        if fitting.number > listed[fitting.name]:
            yield fitting._replace(number=fitting.number - listed[fitting.name], is_derived=True)


def _charges(project: Project, station: PumpingStation) -> Iterator[tuple[Pipe, Iterator[MinorLoss]]]:
    """Water passes the valves of one pump. With no pipe of their own, they are taken at the velocity of the main."""
    columns = [feed for feed in station.feeds if isinstance(feed, Pipe)]
    mains = [link for link in station.mains if isinstance(link, Pipe)]
    for column in columns:
        yield column, not_yet_listed(_OF_EACH_PUMP, [column, *mains])
    for carrier in mains or columns or suction_pipes(project, station):
        fittings: tuple[MinorLoss, ...] = _OF_THE_TRAIN
        if len(columns) < len(station.feeds) and not carrier.well:
            fittings += _OF_EACH_PUMP
        if any(lifts_straight(project, pump) for pump in station.pumps):
            fittings += (MinorLoss("foot-valve"),)
        yield carrier, not_yet_listed(fittings, [carrier, *columns] if mains else [carrier])


def with_station_losses(project: Project) -> Project:
    if project.fittings.rules != "field" or not project.pumps:
        return project
    charges = [charge for station in stations_of(project) for charge in _charges(project, station)]
    charges += [(pipe, not_yet_listed((MinorLoss("foot-valve"),), [pipe])) for _, pipe in intakes_of(project)]
    pipes = dict(project.pipes)
    for pipe, fittings in charges:
        pipes[pipe.id] = replace(pipes[pipe.id], minor_losses=(*pipes[pipe.id].minor_losses, *fittings))
    return replace(project, pipes=pipes)
