"""The states that the page offers, and the figures of each, in L/s, m and m/s."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from hydro.design.hydraulics import Hydraulics
from hydro.design.lines.en_route import served_heads
from hydro.design.outcomes import Outcome
from hydro.design.tabulation import link_columns, listed, node_columns
from hydro.model.arrays import Floats, Indices
from hydro.model.language import Word
from hydro.model.operation import clock
from hydro.model.project import DESIGN
from hydro.solver.system import CLOSED, Solution, System
from hydro.states.rest import rest_levels
from hydro.states.state import NO_LINKS, link_indices

Figures = dict[str, Any]
_DIGITS = 3
_SAMPLES = 17


class Shown(NamedTuple):
    key: str  # by which it stays chosen after a save, and a finding names it
    group: str
    title: Word | str
    figures: Callable[[], Figures]


def _along(hydraulics: Hydraulics, pressures: Floats) -> Figures:
    """As in the results, a pipe's end in a store counts only where a profile gives its level."""
    points = hydraulics.places.points
    inside = np.where(points.has_level, pressures, np.nan)
    return {"along": listed(pressures, _DIGITS), "least": listed(points.by_pipe(inside, np.fmin), _DIGITS)}


def _with_lowest(figures: Figures, links: Indices, stations: Floats, pressures: Floats) -> Figures:
    """Service en route leaves a pipe's least pressure between its points."""
    figures["lowest"] = defaultdict(list)
    for link, station, pressure in zip(links.tolist(), stations.tolist(), listed(pressures, _DIGITS), strict=True):
        if pressure is not None:
            figures["lowest"][link].append((round(station, 2), pressure))
            known = figures["least"][link]
            figures["least"][link] = pressure if known is None else min(known, pressure)
    return figures


def _served(system: System, solution: Solution) -> dict[int, Figures]:
    """By pipe with service en route: its flow at its end, its heads at even shares, and all that it loses."""
    links = np.flatnonzero(solution.drawn)
    if not len(links):
        return {}
    shares = np.tile(np.linspace(0, 1, _SAMPLES), len(links))
    heads = served_heads(system, solution, np.repeat(links, _SAMPLES), shares).reshape(-1, _SAMPLES)
    ends, losses = 1e3 * (solution.flow - solution.drawn)[links], np.abs(np.diff(heads)).sum(axis=1)
    rows = zip(links.tolist(), listed(ends, _DIGITS), listed(losses, _DIGITS), heads, strict=True)
    return {link: {"end": end, "loss": loss, "heads": listed(own, _DIGITS)} for link, end, loss, own in rows}


def _solved(hydraulics: Hydraulics, outcome: Outcome, emptied: Indices) -> Figures:
    if not outcome.balanced:
        return {"unbalanced": True}
    system, solution, points = hydraulics.system, outcome.solution, hydraulics.places.points
    head, pressure, demand = node_columns(system, solution)
    (flow, _, velocity, loss, _), statuses = link_columns(system, solution)
    columns = {"head": head, "pressure": pressure, "demand": demand, "flow": flow, "velocity": velocity, "loss": loss}
    along = points.heads(system, solution, emptied) - points.level
    along[((solution.state == CLOSED) & (solution.drawn == 0))[points.link]] = np.nan  # its valve may be anywhere
    figures = {
        **{name: listed(column, _DIGITS) for name, column in columns.items()},
        "closed": [link for link, status in enumerate(statuses) if status == "closed"],
        "served": _served(system, solution),
        **_along(hydraulics, along),
    }
    stretches = hydraulics.places.stretches
    return (
        _with_lowest(figures, stretches.link, *stretches.lowest(system, solution)[1:])
        if len(stretches.link)
        else figures
    )


def _of_pressures(hydraulics: Hydraulics, at_nodes: Floats, at_points: Floats) -> Figures:
    """`at_nodes` may stop at the last junction."""
    heads = at_nodes + hydraulics.system.elevation[: len(at_nodes)]
    return {"pressure": listed(at_nodes, _DIGITS), "head": listed(heads, _DIGITS), **_along(hydraulics, at_points)}


def _at_rest(hydraulics: Hydraulics) -> Figures:
    system, envelope, levels = hydraulics.system, hydraulics.envelope, rest_levels(hydraulics.system.project)
    at_stores = np.array([levels[name] for name in list(system.node_index)[system.junctions :]])
    depths = at_stores - system.elevation[system.junctions :]
    return _of_pressures(hydraulics, np.concatenate([envelope.node_static, depths]), envelope.point_static)


def _envelope(hydraulics: Hydraulics, is_high: bool) -> Figures:
    """Its profile has both sides, and the surges."""
    if not all(outcome.balanced for outcome in hydraulics.outcomes.values()):
        return {"unbalanced": True}
    envelope, points = hydraulics.envelope, hydraulics.places.points
    low, high = envelope.point_low.value, envelope.point_high.value
    surge_high = np.fmax(envelope.surge_high.value, envelope.simulated_here.value)
    surge_low = np.fmin(envelope.surge_low.value, envelope.simulated_low_here.value)
    bands = {"low": low, "high": high, "surge-high": surge_high, "surge-low": surge_low}.items()
    figures = _of_pressures(hydraulics, (envelope.node_high if is_high else envelope.node_low).value, low)
    _with_lowest(figures, hydraulics.places.stretches.link, envelope.served_low.beside, envelope.served_low.value)
    if is_high:
        figures |= {"along": listed(high, _DIGITS), "greatest": listed(points.by_pipe(high, np.fmax), _DIGITS)}
        del figures["least"]
    return figures | {"bands": {name: listed(band, _DIGITS) for name, band in bands if not np.isnan(band).all()}}


def states_of(hydraulics: Hydraulics) -> Iterator[Shown]:
    for name, outcome in hydraulics.outcomes.items():
        figures = partial(_solved, hydraulics, outcome, link_indices(hydraulics.system, outcome.scenario.closed))
        yield Shown(f"scenario:{name}", "scenarios", Word("terms.design") if name == DESIGN else name, figures)
    period = hydraulics.period
    yield Shown("rest", "scenarios", Word("viewer.rest"), partial(_at_rest, hydraulics))
    yield Shown("least", "envelope", Word("viewer.envelope-least"), partial(_envelope, hydraulics, False))
    yield Shown("greatest", "envelope", Word("viewer.envelope-greatest"), partial(_envelope, hydraulics, True))
    for time, solution in zip(period.times, period.moments, strict=True) if period else ():
        outcome = Outcome(hydraulics.design.scenario, solution, {}, {}, set())
        yield Shown(f"step:{clock(time)}", "period", clock(time), partial(_solved, hydraulics, outcome, NO_LINKS))
