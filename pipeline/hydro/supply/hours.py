"""The hours of supply, and the demand of each hour of the peak day."""

from itertools import pairwise
from typing import NamedTuple

from hydro.catalog.tables import built_in
from hydro.model.project import Project
from hydro.model.settings import ALL_DAY, Spell, Storage
from hydro.model.units import DAY, HOUR

Spells = tuple[Spell, ...]
EVEN_DEMAND = (100.0,) * 24


class Interval(NamedTuple):
    """One row of a mass curve. The ends are hours, and the rest are percentages of one hour of the peak day."""

    start: float
    end: float
    supply: float
    demand: float
    difference: float
    running: float


def spells_of(project: Project) -> Spells:
    """Return the spells of supply, which are the whole day where the project gives none."""
    return project.storage.pumping if project.storage else ALL_DAY


def seconds_of(spells: Spells) -> float:
    return sum(spell.seconds for spell in spells)


def pumping_seconds(project: Project) -> float:
    return seconds_of(spells_of(project))


def is_within(spells: Spells, clock: float) -> bool:
    """Tell whether a time of day, in seconds, falls in one of the spells."""
    return any(spell.holds(clock) for spell in spells)


def hourly_law(project: Project) -> tuple[float, ...]:
    """Return the demand of each hour of the peak day, in percent of that day's mean."""
    law = (project.storage or Storage()).hourly_law
    if isinstance(law, str):
        return tuple(built_in("hourly_laws")[law]["percent"])
    return law


def mass_curve(law: tuple[float, ...], spells: Spells) -> list[Interval]:
    """Add up supply less demand through the day.

    An hour is split where a spell starts or ends inside it, because the curve's extremes may lie there.
    """
    edges = {time / HOUR for spell in spells for time in spell}
    hours = seconds_of(spells) / HOUR
    intervals = []
    balance = 0.0
    for start, end in pairwise(sorted({*range(25), *edges})):
        supply = 0.0
        if is_within(spells, (start + end) / 2 * HOUR):
            supply = 2400 / hours * (end - start)
        demand = law[int(start)] * 2400 / sum(law) * (end - start)
        balance += supply - demand
        intervals.append(Interval(start, end, supply, demand, supply - demand, balance))
    return intervals


def regulation_seconds(law: tuple[float, ...], spells: Spells) -> float:
    """Return the volume that evens out this demand and this supply, as seconds of the day's mean flow."""
    balances = [0.0, *(row.running for row in mass_curve(law, spells))]
    return (max(balances) - min(balances)) / 2400 * DAY


def gathered_seconds(spells: Spells, surplus: float = 1.0) -> float:
    """Return what a sump must gather while its pumps rest, as seconds of the daily flow that they lift.

    Its line brings `surplus` times that flow, all day. What it can bring while the pumps run need not be stored.

    >>> twelve_hours = (Spell(6 * HOUR, 18 * HOUR),)
    >>> [round(gathered_seconds(twelve_hours, surplus) / HOUR, 6) for surplus in (1, 1.5, 2)]
    [12.0, 6.0, 0.0]
    """
    drawn_down = deepest = 0.0
    for row in mass_curve(EVEN_DEMAND, spells) * 2:  # the second day carries a spell over midnight
        drawn_down = max(drawn_down + row.supply - surplus * row.demand, 0.0)
        deepest = max(deepest, drawn_down)
    return deepest / 2400 * DAY
