"""What each sector's supply must do: bring the peak day, and keep water in its tanks."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from hydro.design.checks.envelope import Envelope
from hydro.design.checks.measures import SLACK, Gap, Measure, Slopes, Spots, at_least, at_most
from hydro.design.checks.places import Places
from hydro.design.checks.reading import Reading
from hydro.model.language import Word
from hydro.model.units import HOUR
from hydro.solver.system import System
from hydro.states.day_flows import brought
from hydro.states.peak_day import supplied
from hydro.states.run_on import WEEK
from hydro.supply.districts import districts_of
from hydro.supply.sectors import Sector, reservoirs_as_tanks, spilling_chambers

Terms = list[tuple[str, float]]  # links, each with the weight of its flow in a value


def _flow_slopes(system: System, rows: list[Terms]) -> Slopes:
    shape = len(rows), max(1, *map(len, rows))
    slopes = Slopes(np.zeros(shape, dtype=np.intp), np.zeros(shape))
    for row, terms in enumerate(rows):
        for term, (link, weight) in enumerate(terms):
            slopes.columns[row, term] = system.link_index[link]
            slopes.weights[row, term] = weight
    return slopes


def _feed_terms(sector: Sector) -> Terms:
    return [(feed.link.id, 1e3 * feed.way * feed.share_of_day / sector.share_of_day) for feed in sector.feeds]


def _fed_sectors(reading: Reading) -> list[Sector]:
    if reading.state.day_corrections is None:
        return []
    return [sector for sector in reading.places.supplied if sector.feeds]


def supply(reading: Reading) -> Iterator[Measure]:
    sectors = _fed_sectors(reading)
    if not sectors:
        return

    def details(index: int) -> dict[str, Any]:
        sector = sectors[index]
        values = {"code": "supply-short", "links": [feed.link.id for feed in sector.feeds], "when": None}
        if sector.name not in (reading.state.day_corrections or {}):
            return values
        if chambers := spilling_chambers(reading.project, sector):
            return values | {"when": Word("checks.when-spilt", {"names": chambers})}
        enough_enters = brought(reading.system, reading.solution, sector) > sector.supply_needed * (1 - SLACK)
        if enough_enters and sector.outlets:
            outlets = reading.project.own_ids(outlet.link.id for outlet in sector.outlets)
            return values | {"when": Word("checks.when-drawn-fast", {"links": outlets})}
        return values | {"when": Word("checks.when-peak-day")}

    spots = Spots(
        [sector.store for sector in sectors],
        slopes=lambda: _flow_slopes(reading.system, [_feed_terms(sector) for sector in sectors]),
    )
    flows = np.array([supplied(reading.system, reading.state, sector) for sector in sectors])
    needed = np.array([sector.supply_needed for sector in sectors])
    yield at_least(spots, flows * 1e3, needed * 1e3, details)


def whole_supply(reading: Reading) -> Iterator[Measure]:
    """The supply is sized for the demands. A tank empties all the same if emitters, leaks or a multiplier take more."""
    project = reading.project
    by_pressure = reading.solution.outflow - reading.solution.served
    tanks, flows, needed = [], [], []
    for sector in _fed_sectors(reading):
        zone = districts_of(project).zone
        nodes = [reading.system.node_index[name] for name in project.nodes if zone[name] in sector.zones]
        daily = project.operation.demand_multiplier * sector.daily_need + float(by_pressure[nodes].sum())
        if sector.tanks and daily > sector.daily_need * (1 + SLACK):
            tanks.append(sector.store)
            flows.append(supplied(reading.system, reading.state, sector))
            needed.append(daily / sector.share_of_day)
    yield at_least(Spots(tanks), np.array(flows) * 1e3, np.array(needed) * 1e3, lambda _: {"when": None})


def unknown_supply(places: Places, envelope: Envelope) -> Iterator[Gap]:
    yield Gap([sector.store for sector in places.supplied if not sector.feeds], "add-inlet")
    yield Gap(reservoirs_as_tanks(places.project), "make-tank")


def box_outflow(reading: Reading) -> Iterator[Measure]:
    """A collecting box is like a spring that yields what enters it: an open line must not draw more from it."""
    boxes = [sector for sector in reading.places.supplied if sector.is_box] if reading.state.shows_supply else []
    system = reading.system
    sectors, rows = [], []
    for box in boxes:
        leaving = [(one.link.id, 1e3 * one.way) for one in box.outlets if one.link.id in system.project.pipes]
        if leaving and not box.out_of_step:
            sectors.append(box)
            rows.append(leaving)
    if not sectors:
        return
    drawn = [sum(reading.solution.flow[system.link_index[link]] * weight for link, weight in row) for row in rows]
    entering = [brought(system, reading.solution, box) * 1e3 for box in sectors]
    spots = Spots([box.store for box in sectors], slopes=lambda: _flow_slopes(system, rows))
    yield at_most(spots, np.array(drawn), np.array(entering), lambda _: {"code": "yield-short"})


def tank_drains(reading: Reading) -> Iterator[Measure]:
    """The hours that a tank lasts. Sizing takes them to grow to a week as its inflow makes good its loss."""
    drains = reading.state.drains
    if not drains:
        return
    system, project = reading.system, reading.project
    hours, rows = [], []
    for name, drain in drains.items():
        per_flow = (WEEK / HOUR - drain.hours) / drain.loss
        gained = reading.solution.outflow[system.node_index[name]] - drain.inflow
        hours.append(drain.hours + per_flow * gained)
        rows.append([(link.id, per_flow if link.end == name else -per_flow) for link in project.links_at[name]])
    spots = Spots([project.tanks[name] for name in drains], slopes=lambda: _flow_slopes(system, rows))
    yield at_least(spots, np.array(hours), WEEK / HOUR, lambda _: {"when": None})
