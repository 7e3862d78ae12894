"""The arms of a pumping station's crucero, under the field rules."""

from typing import NamedTuple

from hydro.design.pumping.stations import PumpingStation, lifts_straight, suction_pipes
from hydro.model.network import Link, Pipe, Size, Valve
from hydro.model.project import Project
from hydro.model.settings import ExtraPiece
from hydro.takeoff.field_layout import vector
from hydro.takeoff.layout import Layout, Outlet
from hydro.takeoff.pieces import IRON, Item, as_in_the_field, named
from hydro.takeoff.recipes import LoosePiece

_VALVES = (ExtraPiece("gate-valve"), ExtraPiece("check-valve"))  # from the manifold toward the pump
_WELL_HEAD = ExtraPiece("elbow", angle=90.0)


class Feed(NamedTuple):
    size: Size
    pieces: tuple[ExtraPiece, ...]


def sized_links(links: list[Link]) -> list[tuple[Size, Link]]:
    """The pipes and valves among them, the largest first."""
    sized = [(one.sized if isinstance(one, Pipe) else one.size, one) for one in links if isinstance(one, Pipe | Valve)]
    return sorted(sized, key=lambda pair: -pair[0].flange)


def size_of(project: Project, station: PumpingStation) -> Size | None:
    """That of its main; or else of its column, or its suction."""
    found = sized_links(station.mains) or sized_links([*station.feeds, *suction_pipes(project, station)])
    return found[0][0] if found else None


def feeds_of(station: PumpingStation, size: Size) -> list[Feed]:
    return [
        Feed(feed.sized, (*_VALVES, _WELL_HEAD)) if isinstance(feed, Pipe) else Feed(size, _VALVES)
        for feed in station.feeds
    ]


def loose_valves(project: Project, station: PumpingStation, size: Size) -> list[LoosePiece]:
    """Those of a pump that shares its column with another, and the foot valve of one with no suction pipe."""
    loose = []
    for column in (feed for feed in station.feeds if isinstance(feed, Pipe)):
        if others := sum(project.column_of(pump) is column for pump in station.pumps) - 1:
            loose += [
                LoosePiece(Item(valve.item, (named(as_in_the_field(column.sized), IRON),)), others, 1)
                for valve in _VALVES
            ]
    if lifting := sum(lifts_straight(project, pump) for pump in station.pumps):
        loose.append(LoosePiece(Item("foot-valve", (named(size, IRON),)), lifting, 1))
    return loose


def in_a_row(arms: int, feeds: int, from_a_well: bool) -> Layout:
    """The water runs from left to right, whatever the plan."""
    ports = {0: 180, feeds: 0}
    outlets = tuple(Outlet(arm, ports.get(arm, 270), 0.0) for arm in range(arms))
    return Layout(outlets, 270.0 if from_a_well else 180.0, tuple(vector(outlet.port) for outlet in outlets))
