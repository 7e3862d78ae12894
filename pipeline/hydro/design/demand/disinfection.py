"""Chlorine: the product that a day takes, the stock solution, and its drip."""

import numpy as np

from hydro.model.units import HOUR
from hydro.physics.working import Working
from hydro.solver.system import System
from hydro.states.day_flows import brought
from hydro.states.peak_day import at_the_day_s_mean
from hydro.states.state import State
from hydro.supply.draws import whole_draw
from hydro.supply.hours import pumping_seconds
from hydro.supply.sectors import sectors_of, spilling_chambers


def spilt_flow(system: System, supplying: State) -> float:
    """Return the daily flow that is treated and then overflows: at a tank, or at a chamber in a sector.

    A chamber above the tank spills raw water, so it does not count.
    """
    project = system.project
    spilt = 0.0
    for sector in sectors_of(project):
        if any(store.overflow for store in (sector.store, *sector.tanks)):
            spilt += max(brought(system, supplying.solution, sector) * sector.share_of_day - sector.daily_need, 0.0)
            continue
        if chambers := [system.node_index[name] for name in spilling_chambers(project, sector)]:
            day = at_the_day_s_mean(system, supplying)
            spilt += float((day.outflow - day.served)[chambers].sum()) if day.balance.balanced else 0.0
    return spilt


def _treated_flow(system: System, steady: list[State]) -> float | None:
    """Return all that enters on the peak day. With no census, that is what the sources give in the design."""
    project = system.project
    if project.demand:
        supplying = next(state for state in steady if state.shows_supply)
        spilt = spilt_flow(system, supplying) if supplying.balanced else 0.0
        return max(whole_draw(project).peak_day, 0.0) + spilt
    if not steady[0].balanced:
        return None
    given = -np.minimum(steady[0].solution.outflow[system.junctions :], 0.0)
    return float(given[: len(project.reservoirs)].sum() or given.sum())


def study_disinfection(system: System, steady: list[State]) -> Working | None:
    """The product is the day's volume times the dose over the strength, as four Peruvian projects work it.

    It drips only while water is supplied.
    """
    asked = system.project.disinfection
    if asked is None:
        return None
    flow = _treated_flow(system, steady) if asked.flow is None else asked.flow
    if flow is None:
        return None
    hours = pumping_seconds(system.project) / HOUR
    working = Working()
    working.given("Q", flow * 1e3, "L/s", "treated-flow")
    working.given("c", asked.dose * 1e3, "mg/L", "dose")
    working.given("r", asked.strength, "", "strength")
    working.given("C", asked.stock * 1e3, "mg/L", "stock-concentration")
    working.given("n", asked.days, "d", "batch-days")
    working.given("t_b", hours, "h", "supply-hours")
    working.step("P_d", "86.4*Q*c/r", "g/d", "product-a-day")
    working.step("P", "n*P_d/1000", "kg", "product-a-batch")
    working.step("V_s", "10**6*P/C", "L", "stock-volume")
    working.step("q", "1000*V_s/(60*n*t_b)", "mL/min", "drip")
    return working
