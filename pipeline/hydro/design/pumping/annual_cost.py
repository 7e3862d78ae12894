"""What a design costs a year: the annuity of its pipe, and its pumps' energy."""

import math
from statistics import fmean
from typing import NamedTuple

from hydro.design.checks.survey import Survey
from hydro.design.pumping.duties import Duty, duty_of
from hydro.model.findings import Finding, warning
from hydro.model.network import Pump
from hydro.model.project import Project
from hydro.model.settings import Sizing
from hydro.model.units import DAY, HOUR
from hydro.supply.hours import pumping_seconds, spells_of

DAYS_A_YEAR = 365
_SAMPLES = 96  # of a tariff, over the hours of pumping


class AnnualCost(NamedTuple):
    pipes: float  # to buy
    capital: float
    power: float  # W, at the shafts
    energy: float
    findings: list[Finding]

    @property
    def total(self) -> float:
        return self.capital + self.energy


def recovery_factor(sizing: Sizing) -> float:
    """i / (1 − (1 + i)⁻ⁿ): the share of a debt that is paid each year.

    >>> round(recovery_factor(Sizing(interest=0.12, years=20)), 5), recovery_factor(Sizing(interest=0.0, years=20))
    (0.13388, 0.05)
    """
    assert sizing.interest is not None and sizing.years
    if sizing.interest == 0:
        return 1 / sizing.years
    return sizing.interest / -math.expm1(-sizing.years * math.log1p(sizing.interest))


def hours_a_year(project: Project) -> float:
    return DAYS_A_YEAR * pumping_seconds(project) / HOUR


def price_of_a_watt(project: Project, pump: Pump) -> float:
    """For a year, at its tariff's mean over the hours of pumping."""
    operation = project.operation
    price = operation.energy.price if pump.price is None else pump.price
    pattern = pump.price_pattern or operation.energy.price_pattern
    spells = spells_of(project)
    means = []
    for spell in spells:
        first = spell.start - operation.times.start_clock
        times = (int(first + spell.seconds * (sample + 0.5) / _SAMPLES) % DAY for sample in range(_SAMPLES))
        means.append(fmean(operation.factor(pattern, time) for time in times))
    factor = fmean(means, [spell.seconds for spell in spells])
    return (price or 0.0) * factor * hours_a_year(project) / 1e3


def supplying_duties(surveyed: Survey) -> list[Duty]:
    """Of the pumps that run in the state in which the tanks are supplied."""
    state, system = next(one for one in surveyed.steady if one.shows_supply), surveyed.places.system
    duties = (duty_of(system, state.solution, pump) for pump in surveyed.places.pumps if state.balanced)
    return [duty for duty in duties if duty.running]


def annual_cost(surveyed: Survey) -> AnnualCost | None:
    project = surveyed.places.project
    if project.sizing.interest is None or not all(state.balanced for state in surveyed.steady if state.shows_supply):
        return None
    new, duties = [pipe for pipe in project.pipes.values() if not pipe.existing], supplying_duties(surveyed)
    pipes = math.fsum(pipe.length * (pipe.sized.cost or 0.0) for pipe in new)
    findings = []
    if unpriced := [pipe for pipe in new if pipe.sized.cost is None]:
        findings.append(warning("annual-cost-partial", unpriced[0], pipes=[pipe.id for pipe in unpriced]))
    energy = math.fsum((duty.shaft_power or 0.0) * price_of_a_watt(project, duty.pump) for duty in duties)
    power = math.fsum(duty.shaft_power or 0.0 for duty in duties)
    return AnnualCost(pipes, pipes * recovery_factor(project.sizing), power, energy, findings)
