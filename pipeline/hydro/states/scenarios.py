"""The design, the declared scenarios, and the design with its tanks filling."""

from hydro.model.language import Word
from hydro.model.operation import Action
from hydro.model.project import Project
from hydro.model.settings import Scenario
from hydro.solver.running_network import solve_scenario
from hydro.solver.steady import Solver
from hydro.solver.system import System
from hydro.states.state import Kind, Label, State, link_indices
from hydro.states.ways import Way, as_written, set_up
from hydro.supply.districts import districts_of
from hydro.supply.orders import Orders
from hydro.supply.sectors import supplied_sectors


def scenario_state(solver: Solver, scenario: Scenario) -> State:
    label = Label(Kind.SCENARIO, scenario.name, scenario.name)
    return State(label, scenario, solve_scenario(solver, scenario), link_indices(solver.system, scenario.closed))


def _needs_pumps_at_work(project: Project) -> bool:
    """The year's energy, the choice of a pump and its trip all need it running."""
    has_candidates = any(pump.candidates for pump in project.pumps.values())
    has_trip = any(event.trip for event in project.transients.values())
    return project.sizing.interest is not None or has_candidates or has_trip


def _idle_stations(system: System) -> set[str]:
    """Of each station at which no pump runs at the start, return the first that ever may."""
    design = set_up(system, as_written(system.project.scenarios[0]))
    stations = districts_of(system.project).pumps_into.values()
    return {pumps[0].id for pumps in stations if pumps and all(design.is_shut(pump.id) for pump in pumps)}


def supply_orders(system: System) -> tuple[Action, ...]:
    """Return the orders that put every supply to work, for the links that may start shut."""
    project = system.project
    mains = {name for sector in supplied_sectors(project) for feed in sector.feeds for name in feed.mains}
    if _needs_pumps_at_work(project):
        mains |= _idle_stations(system)
    if not mains:
        return ()
    orders = Orders(project)
    openings = (orders.opening(link) for link in project.links.values() if link.id in mains)
    return tuple(action for action in openings if action)


def filling_state(solver: Solver) -> State | None:
    """Return the design with every tank taking water, or None where the design already is that."""
    system = solver.system
    design = system.project.scenarios[0]
    starts = supply_orders(system)
    starts_full = any(tank.level >= tank.max_level and not tank.overflow for tank in system.project.tanks.values())
    if not starts_full:
        written = set_up(system, as_written(design)) if starts else None
        if written is None or not any(written.is_shut(action.link) for action in starts):
            return None
    label = Label(Kind.FILLING, "filling", "filling", Word("checks.when-filling"))
    return State(label, design, set_up(system, Way(design, starts=starts)).solve(solver), shows_supply=True)


def steady_states(solver: Solver) -> list[State]:
    """Return the design first, then the other scenarios, and the filling state where there is one."""
    states = [scenario_state(solver, scenario) for scenario in solver.system.project.scenarios]
    filling = filling_state(solver)
    if filling is None:
        return [states[0]._replace(shows_supply=True), *states[1:]]
    return [*states, filling]
