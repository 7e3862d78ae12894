"""The states that the page offers, and the figures of each, in L/s, m and m/s."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from hydro.design.checks.states import NO_LINKS, link_indices
from hydro.design.hydraulics import Hydraulics
from hydro.design.outcomes import Outcome
from hydro.design.tabulation import link_columns, listed, node_columns
from hydro.model.arrays import Floats, Indices
from hydro.model.language import Word
from hydro.model.operation import clock
from hydro.model.project import DESIGN

Figures = dict[str, Any]
_DIGITS = 3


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


def _solved(hydraulics: Hydraulics, outcome: Outcome, emptied: Indices) -> Figures:
    if not outcome.balanced:
        return {"unbalanced": True}
    system, points = hydraulics.system, hydraulics.places.points
    head, pressure, demand = node_columns(system, outcome.solution)
    (flow, _, velocity, loss, _), statuses = link_columns(system, outcome.solution)
    columns = {"head": head, "pressure": pressure, "demand": demand, "flow": flow, "velocity": velocity, "loss": loss}
    return {
        **{name: listed(column, _DIGITS) for name, column in columns.items()},
        "closed": [link for link, status in enumerate(statuses) if status == "closed"],
        **_along(hydraulics, points.heads(system, outcome.solution, emptied) - points.level),
    }


def _of_pressures(hydraulics: Hydraulics, at_junctions: Floats, at_points: Floats) -> Figures:
    heads = at_junctions + hydraulics.system.elevation[: len(at_junctions)]
    return {"pressure": listed(at_junctions, _DIGITS), "head": listed(heads, _DIGITS), **_along(hydraulics, at_points)}


def _envelope(hydraulics: Hydraulics, is_high: bool) -> Figures:
    """Its profile has both sides, and the surges."""
    envelope, points = hydraulics.envelope, hydraulics.places.points
    low, high = envelope.point_low.value, envelope.point_high.value
    surge_high = np.fmax(envelope.surge_high.value, envelope.simulated_here.value)
    surge_low = np.fmin(envelope.surge_low.value, envelope.simulated_low_here.value)
    bands = {"low": low, "high": high, "surge-high": surge_high, "surge-low": surge_low}.items()
    figures = _of_pressures(hydraulics, (envelope.node_high if is_high else envelope.node_low).value, low)
    if is_high:
        figures |= {"along": listed(high, _DIGITS), "greatest": listed(points.by_pipe(high, np.fmax), _DIGITS)}
        del figures["least"]
    return figures | {"bands": {name: listed(band, _DIGITS) for name, band in bands if not np.isnan(band).all()}}


def states_of(hydraulics: Hydraulics) -> Iterator[Shown]:
    for name, outcome in hydraulics.outcomes.items():
        figures = partial(_solved, hydraulics, outcome, link_indices(hydraulics.system, outcome.scenario.closed))
        yield Shown(f"scenario:{name}", "scenarios", Word("terms.design") if name == DESIGN else name, figures)
    envelope, period = hydraulics.envelope, hydraulics.period
    at_rest = partial(_of_pressures, hydraulics, envelope.node_static, envelope.point_static)
    yield Shown("rest", "scenarios", Word("viewer.rest"), at_rest)
    yield Shown("least", "envelope", Word("viewer.envelope-least"), partial(_envelope, hydraulics, False))
    yield Shown("greatest", "envelope", Word("viewer.envelope-greatest"), partial(_envelope, hydraulics, True))
    for time, solution in zip(period.times, period.moments, strict=True) if period else ():
        outcome = Outcome(hydraulics.design.scenario, solution, {}, {}, set())
        yield Shown(f"step:{clock(time)}", "period", clock(time), partial(_solved, hydraulics, outcome, NO_LINKS))
