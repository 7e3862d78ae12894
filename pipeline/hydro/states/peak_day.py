"""The state in which the supply is judged: whether the peak day, repeated, keeps water in each tank.

Where a throttle or a duty sets every flow, one steady state tells. Where the flows follow the levels, the day is run.
"""

from hydro.model.language import Word
from hydro.model.network import Tank
from hydro.model.project import Project
from hydro.solver.steady import Solver
from hydro.solver.system import Solution, System
from hydro.states.day_flows import DayDemands, brought, daily_patterns
from hydro.states.day_run import PeakDays, UnbalancedDayError
from hydro.states.pump_ranges import working_levels
from hydro.states.scenarios import supply_orders
from hydro.states.state import Kind, Label, State
from hydro.states.ways import End, Way, set_up
from hydro.supply.orders import Orders
from hydro.supply.sectors import Sector, spilling_chambers, supplied_sectors

LABEL = Label(Kind.DAYS, "peak-day", "peak-day", Word("checks.when-peak-day"))
_HOLDS_WITHIN = 1e-6  # of a set flow


def supplied(system: System, state: State, sector: Sector) -> float:
    """Return the flow of supply that a sector can count on over the peak day."""
    return brought(system, state.solution, sector) + (state.day_corrections or {}).get(sector.name, 0.0)


def _is_steady(project: Project, sector: Sector, with_tanks_full: float) -> bool:
    """Tell whether the flow into the full tank settles the question, so that the day need not be run."""
    orders = Orders(project)
    mains = {name for feed in sector.feeds for name in feed.mains}
    sources = [project.stores[name] for feed in sector.feeds for name in feed.sources]
    is_varied = any(orders.varies(project.links[name]) for name in mains)
    has_moving_source = any(isinstance(source, Tank) or source.pattern for source in sources)
    if is_varied or has_moving_source or len(sector.tanks) > 1:
        return False
    if spilling_chambers(project, sector) or (sector.draw.own and daily_patterns(project)):
        return False
    set_flows = [feed.set_flow * feed.share_of_day for feed in sector.feeds if feed.set_flow]
    holds = with_tanks_full * sector.share_of_day >= sum(set_flows) * (1 - _HOLDS_WITHIN)
    if len(set_flows) == len(sector.feeds) and holds:
        return True
    return all(feed.enters_store for feed in sector.feeds) and with_tanks_full >= sector.supply_needed


def filling_at(solver: Solver, end: End) -> State:
    """Return the design with every supply at work and every tank low, or as full as its controls let it fill."""
    system = solver.system
    project = system.project
    levels = {tank.id: working_levels(project, project.links, tank)[end] for tank in project.tanks.values()}
    way = Way(project.scenarios[0], starts=supply_orders(system), levels=levels)
    return State(LABEL, way.scenario, set_up(system, way).solve(solver), day_corrections={})


def at_the_day_s_mean(system: System, state: State) -> Solution:
    """Solve a state again with the mean draw of the peak day in place of the peak hour."""
    conditions = state.solution.conditions._replace(demand=DayDemands(system).at(0, 1.0), firm=None)
    return Solver(system).solve(conditions, state.solution)


def peak_day_state(solver: Solver) -> State | None:
    """Return the state in which the supply is judged, or None where no supply is."""
    system = solver.system
    project = system.project
    sectors = [sector for sector in supplied_sectors(project) if sector.feeds]
    if not sectors:
        return None
    state = filling_at(solver, "full")
    if not state.balanced:
        return state
    flows = {sector.name: brought(system, state.solution, sector) for sector in sectors}
    if all(_is_steady(project, sector, flows[sector.name]) for sector in sectors if sector.tanks):
        return state
    try:
        supplies = list(PeakDays(system, sectors).supplies())
    except UnbalancedDayError:  # the flows into the full tanks stand, and they are the least
        return state
    return state._replace(day_corrections={sector.name: flow - flows[sector.name] for sector, flow in supplies})
