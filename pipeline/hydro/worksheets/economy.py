"""The table of the economic diameter: each pumping main in the size adopted, and in those next to it."""

import math
from typing import NamedTuple

import numpy as np

from hydro.design.checks.reading import velocities
from hydro.design.pumping.annual_cost import AnnualCost, annual_cost, hours_a_year, supplying_duties
from hydro.design.sizing.economic import Alternative, PumpingMain, in_diameter, pumping_mains, sizes_of
from hydro.design.sizing.least_cost.cases import judged
from hydro.model.network import Size
from hydro.model.project import Project
from hydro.physics.working import Working

_SIZES_SHOWN = 5
_MAINS_SHOWN = 4


class Option(NamedTuple):
    """In SI units. The costs and the power are those of the whole design; NaN is a figure that is not known."""

    size: Size | None  # None where the main has several
    is_adopted: bool
    flow: float
    velocity: float
    losses: float
    head: float
    efficiency: float | None
    surge: float  # before any relief
    with_surge: float  # the pressure, at the point that has least margin
    rating: float
    cost: AnnualCost
    fails: list[str]  # criteria


class Comparison(NamedTuple):
    pipes: list[str]
    options: list[Option]  # by rising size


class Economy(NamedTuple):
    working: Working
    comparisons: list[Comparison]


def _surge(alternative: Alternative, links: list[int]) -> tuple[float, float, float]:
    places, high = alternative.surveyed.places, alternative.surveyed.record.envelope.surge_high
    points = np.flatnonzero(np.isin(places.points.link, links) & ~np.isnan(high.value))
    ratings = np.where(np.isinf(places.ratings), np.nan, places.ratings)
    if not len(points):
        return math.nan, math.nan, float(np.fmin.reduce(ratings[links]))
    worst = points[np.argmax(high.value[points] - np.nan_to_num(ratings[places.points.link[points]]))]
    link = places.points.link[worst]
    left = 1.0 if places.pipes[link].well else 1 - places.project.surge.relief_share
    return high.beside.item(worst) / left, high.value.item(worst), ratings.item(link)


def _option(alternative: Alternative, main: PumpingMain, is_adopted: bool) -> Option | None:
    size, surveyed, cost = alternative
    duty = next((one for one in supplying_duties(surveyed) if one.pump.id == main.pump), None)
    if cost is None or duty is None:
        return None
    system, solution = surveyed.places.system, next(one.solution for one in surveyed.steady if one.shows_supply)
    links = [link for link, pipe in enumerate(surveyed.places.pipes) if pipe.whole in main.pipes]
    return Option(
        size,
        is_adopted,
        float(np.abs(solution.flow[links]).max()),
        float(velocities(system, solution)[links].max()),
        float(np.abs(solution.head[system.start[links]] - solution.head[system.end[links]]).sum()),
        duty.head or 0.0,
        duty.efficiency,
        *_surge(alternative, links),
        cost,
        alternative.broken,
    )


def _compared(adopted: Alternative, main: PumpingMain) -> Comparison:
    project = adopted.surveyed.places.project
    laid = [pipe for pipe in project.pipes.values() if pipe.whole in main.pipes]
    longest, is_uniform = max(laid, key=lambda pipe: pipe.length).sized, len({pipe.sized for pipe in laid}) == 1
    diameters = sorted({longest.nominal, *(size.nominal for size in sizes_of(project, laid[0]))})
    first = max(min(diameters.index(longest.nominal) - _SIZES_SHOWN // 2, len(diameters) - _SIZES_SHOWN), 0)
    options = []
    for nominal in diameters[first : first + _SIZES_SHOWN]:
        if not (is_uniform and nominal == longest.nominal):
            options.append(_option(in_diameter(project, main.pipes, nominal), main, False))
        if nominal == longest.nominal:
            options.append(_option(adopted._replace(size=longest if is_uniform else None), main, True))
    return Comparison(main.pipes, [option for option in options if option])


def _worked(project: Project, cost: AnnualCost) -> Working:
    """With several tariffs, the price is their mean by power."""
    working, sizing = Working(), project.sizing
    working.given("i", sizing.interest or 0.0, "", "interest")
    working.given("n", sizing.years or 1.0, "a", "years")
    working.given("C_t", cost.pipes, "", "pipe-cost")
    working.step("f_r", "i/(1 - 1/(1 + i)**n)" if sizing.interest else "1/n", "", "recovery-factor")
    working.step("C_a", "f_r*C_t", "", "annuity")
    if not cost.power:
        return working
    hours = working.given("t", hours_a_year(project), "h", "hours-a-year")
    power = working.given("P", cost.power / 1e3, "kW", "shaft-power")
    working.given("c", cost.energy / (power * hours), "", "energy-price")
    working.step("C_e", "P*t*c", "", "energy-cost")
    working.step("C", "C_a + C_e", "", "annual-cost")
    return working


def study_economy(sized: Project, final: AnnualCost | None) -> Economy | None:
    """`sized` has its pumps as they were when its pipes were sized: any that was then chosen, at the flow asked."""
    if final is None:
        return None
    surveyed = judged(sized)
    adopted = Alternative(None, surveyed, annual_cost(surveyed))
    comparisons = [_compared(adopted, main) for main in pumping_mains(surveyed)[:_MAINS_SHOWN]]
    return Economy(_worked(sized, final), [one for one in comparisons if len(one.options) > 1])
