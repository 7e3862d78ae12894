"""What a criterion is, and what it gives for one state: values at some places, each beside its limit."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from hydro.design.checks.places import Places
from hydro.design.checks.reading import Reading
from hydro.design.lines.en_route import fed_from_start
from hydro.model.arrays import Floats, Indices
from hydro.model.findings import Element, Severity
from hydro.states.state import Kind

if TYPE_CHECKING:
    from hydro.design.checks.envelope import Envelope

SLACK = 1e-6
STEADY = frozenset(Kind) - {Kind.LOW_FIRE, Kind.DAYS}  # those two answer only to the criteria that name them
Details = Callable[[int], Mapping[str, Any]]  # more values for a place's finding; `code` replaces the criterion's name


class Slopes(NamedTuple):
    """How each value follows the solution, for sizing. Columns count the links' flows and then the nodes' heads."""

    columns: Indices  # by value and term
    weights: Floats


class Spots(NamedTuple):
    """Where the values of a measure are."""

    elements: Sequence[Element]
    owner: Indices | None = None  # each value's element, where they are not one to one
    station: Floats | None = None
    slopes: Callable[[], Slopes] | None = None
    by_size: bool = False  # the margin changes with the size of its own pipe, even with the same heads and flows

    def element(self, index: int) -> Element:
        return self.elements[index if self.owner is None else self.owner[index]]


class Measure(NamedTuple):
    spots: Spots
    values: Floats
    limits: Floats | float
    sense: int  # 1 where the values must reach their limits, −1 where they must not pass them
    details: Details | None = None
    severity: Severity | None = None  # in place of the criterion's

    def margins(self) -> Floats:
        """Negative where a limit is broken; infinite where there is no value or no limit."""
        margins = self.values - self.limits if self.sense > 0 else self.limits - self.values
        return np.asarray(np.fmin(margins, np.inf, out=margins))


def at_least(spots: Spots, values: Floats, limits: Floats | float, details: Details | None = None) -> Measure:
    return Measure(spots, values, limits, 1, details)


def at_most(spots: Spots, values: Floats, limits: Floats | float, details: Details | None = None) -> Measure:
    return Measure(spots, values, limits, -1, details)


class Gap(NamedTuple):
    """Elements at which a criterion lacks its data."""

    elements: Sequence[Element]
    advice: str  # the key, among the `checks` words, of what to add
    is_partial: bool = False  # every place that the project gives was judged, and it gives too few


def _no_gaps(places: Places, envelope: Envelope) -> Iterable[Gap]:
    return ()


class Criterion(NamedTuple):
    name: str  # also the code of its findings, and the key of its title among the `checks` words
    unit: str
    measure: Callable[[Reading], Iterable[Measure]]
    severity: Severity = "error"
    kinds: frozenset[Kind] = STEADY  # of the states in which it applies
    gaps: Callable[[Places, Envelope], Iterable[Gap]] = _no_gaps
    once: bool = False  # an element is reported in its worst state alone, not in each scenario
    worst_only: bool = False  # one finding speaks for every element
    slack: float = SLACK


def head_slopes(reading: Reading, nodes: Indices) -> Slopes:
    return Slopes(len(reading.system.start) + nodes[:, None], np.ones((len(nodes), 1)))


def at_nodes(reading: Reading) -> Spots:
    return Spots(reading.places.nodes, slopes=lambda: head_slopes(reading, np.arange(reading.system.junctions)))


def at_pipes(reading: Reading) -> Spots:
    return Spots(reading.places.wholes)


def _slopes_along(reading: Reading, links: Indices, shares: Floats) -> Slopes:
    """A plain pipe's head lies between its ends'. One served en route is reckoned from the end that it hangs on."""
    system, solution = reading.system, reading.solution
    on_end, on_flow = shares.copy(), np.zeros(len(links))
    if len(served := np.flatnonzero(solution.drawn[links])):
        losses, drawn = system.losses.column(links[served]), solution.drawn[links[served], None]
        first = solution.flow[links[served], None]
        on_flow[served] = ((losses(first - drawn * shares[served, None])[0] - losses(first - drawn)[0]) / drawn)[:, 0]
        on_end[served] = 1.0
        on_end[served[fed_from_start(solution, links[served])]] = 0.0
    columns = np.stack([len(system.start) + system.start[links], len(system.start) + system.end[links], links], axis=1)
    return Slopes(columns, np.stack([1 - on_end, on_end, on_flow], axis=1))


def _along_pipes(reading: Reading, links: Indices, stations: Floats, shares: Floats, by_size: bool = False) -> Spots:
    return Spots(
        reading.places.wholes,
        links,
        stations,
        lambda: _slopes_along(reading, links, shares),
        by_size or len(reading.places.stretches.link) > 0,
    )


def at_points(reading: Reading, by_size: bool = False) -> Spots:
    points = reading.places.points
    return _along_pipes(reading, points.link, points.station, points.share, by_size)


def at_houses(reading: Reading) -> Spots:
    houses = reading.places.houses
    return _along_pipes(reading, houses.link, houses.station, houses.share)


def at_served_points(reading: Reading) -> Spots:
    links, lowest = reading.places.stretches.link, reading.served
    return Spots(
        reading.places.wholes, links, lowest.station, lambda: _slopes_along(reading, links, lowest.share), by_size=True
    )
