"""The few figures that sum up a design: its flows, and its extreme pressures over every state and place."""

import math
from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from hydro.design.checks.envelope import Envelope, Extreme
from hydro.design.checks.places import Places
from hydro.design.checks.reading import velocities
from hydro.design.hydraulics import Hydraulics
from hydro.design.tabulation import node_rows
from hydro.model.arrays import Floats, Indices, Mask
from hydro.model.findings import Element
from hydro.states.state import Label


class Peak(NamedTuple):
    value: float
    element: Element
    station: float | None
    label: Label


class Overview(NamedTuple):
    length: float  # of new pipe
    supplied: float | None = None  # these two and the velocity are of the design state
    demand: float = 0.0
    fastest: Peak | None = None
    lowest: Peak | None = None
    highest: Peak | None = None
    lowest_in_design: Peak | None = None  # at the junctions


class _Spread(NamedTuple):
    """Where each value of an extreme is."""

    elements: Sequence[Element]
    owner: Indices
    station: Floats | None = None


def _peak(envelope: Envelope, extreme: Extreme, sense: int, counts: Mask | bool, spread: _Spread) -> Iterator[Peak]:
    values = np.where(counts, extreme.value, np.nan)
    if np.isnan(values).all():
        return
    index = int(np.nanargmax(sense * values))
    station = None if spread.station is None else float(spread.station[index])
    yield Peak(float(values[index]), spread.elements[spread.owner[index]], station, envelope.label_of(extreme, index))


def _in_service(places: Places) -> Mask:
    """A pump's suction with no demand is left out of the lowest: the NPSH speaks for it. So is a chamber."""
    has_demand = np.array([any(demand.flow > 0 for demand in node.demands) for node in places.nodes], dtype=bool)
    is_inlet = np.array([node.is_chamber or node.within is not None for node in places.nodes], dtype=bool)
    return np.asarray(~(places.suctions | is_inlet | places.in_wells) | has_demand, dtype=bool)


def _rounded(peak: Peak) -> float:
    return round(peak.value, 6)  # so that a node goes before the ends of its pipes


def _extreme_pressures(hydraulics: Hydraulics) -> tuple[Peak | None, Peak | None]:
    places, envelope, points = hydraulics.places, hydraulics.envelope, hydraulics.places.points
    nodes = _Spread(places.nodes, np.arange(len(places.nodes)))
    along = _Spread(places.wholes, points.link, points.station)
    stretches = _Spread(places.wholes, places.stretches.link, envelope.served_low.beside)
    houses = _Spread(places.wholes, places.houses.link, places.houses.station)
    at_chambers = points.at_surface & ~points.at_store
    in_columns = np.array([pipe.well is not None for pipe in places.pipes], dtype=bool)[points.link]
    lows = [
        *_peak(envelope, envelope.node_low, -1, _in_service(places), nodes),
        *_peak(envelope, envelope.served_low, -1, True, stretches),
        *_peak(envelope, envelope.house_low, -1, True, houses),
        *_peak(envelope, envelope.point_low, -1, points.on_profile & ~points.is_junction & ~at_chambers, along),
    ]
    highs = [
        *_peak(envelope, envelope.node_high, 1, ~places.in_wells, nodes),
        *_peak(envelope, envelope.point_high, 1, ~in_columns, along),
    ]
    return min(lows, key=_rounded, default=None), max(highs, key=_rounded, default=None)


def _lowest_in_design(hydraulics: Hydraulics) -> Peak | None:
    places, rows = hydraulics.places, node_rows(hydraulics.system, hydraulics.design)
    pressures = ((rows[node.id].pressure, node) for node in compress(places.nodes, _in_service(places)))
    peaks = (Peak(value, node, None, hydraulics.envelope.labels[0]) for value, node in pressures if value is not None)
    return min(peaks, key=_rounded, default=None)


def overview_of(hydraulics: Hydraulics) -> Overview:
    system, design, pipes = hydraulics.system, hydraulics.design, hydraulics.places.pipes
    length, solution = math.fsum(pipe.length for pipe in pipes if not (pipe.existing or pipe.well)), design.solution
    if not design.balanced or not system.project.links:
        return Overview(length)
    fastest = None
    if pipes:
        speeds = velocities(system, solution)
        fastest = Peak(
            float(speeds.max()), hydraulics.places.wholes[int(speeds.argmax())], None, hydraulics.envelope.labels[0]
        )
    supplied = -float(np.minimum(solution.outflow, 0).sum())
    demand = float(np.maximum(solution.outflow[: system.junctions], 0).sum() + solution.drawn.sum())
    return Overview(length, supplied, demand, fastest, *_extreme_pressures(hydraulics), _lowest_in_design(hydraulics))
