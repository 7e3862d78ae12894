"""The ways in which a scenario may be running while its tanks are no lower than it says. People are served in all."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest

from hydro.model.language import Word
from hydro.model.network import Link, Pump, Tank
from hydro.model.operation import clock
from hydro.model.project import DESIGN, Project
from hydro.model.settings import Scenario
from hydro.solver.steady import Solver
from hydro.solver.system import Solution, System
from hydro.states.clock import hours_to_try
from hydro.states.rest import pumps_running_at_rest
from hydro.states.scenarios import supply_orders
from hydro.states.state import Kind, Label, State, link_indices
from hydro.states.tank_cycles import Stage, stages_of, stopped_for_good
from hydro.states.ways import Setup, Way, as_written, level_in, set_up, tanks_part
from hydro.supply.districts import Districts, districts_of
from hydro.supply.sectors import resting_links

_TRICKLE = 1e-7  # m³/s


def follows_its_period(project: Project) -> bool:
    """An EPANET model with a period shows in that period how its controls run it, and nothing more is supposed."""
    return project.epanet_constants and project.operation.times.duration > 0


def reaches_users(districts: Districts, link: Link) -> bool:
    """Tell whether anyone draws water from the zones on either side of a link."""
    zones = (districts.zone[end] for end in (link.start, link.end) if end not in districts.stores)
    return any(districts.has_users(zone) for zone in zones)


def _resting(project: Project, hour: Way) -> Iterator[Way]:
    """Outside the hours of supply. It is tried only where that can lower someone's pressure."""
    districts = districts_of(project)
    links = resting_links(project)
    fed = (districts.zone[link.end] if isinstance(link, Pump) else districts.zone_of(link) for link in links)
    if any(zone not in districts.stores and districts.has_users(zone) for zone in fed):
        stopped = tuple(link.id for link in links)
        way = replace(hour, stopped=stopped, levels_are_supposed=True, closes_idle_mains=True)
        yield way.named({"resting": Word("checks.state-resting")})


def _stages_above(project: Project, scenario: Scenario, tank: Tank, is_rising: bool) -> list[Stage]:
    """Return each stage of a tank's cycle at the lowest level that it has and the scenario allows."""
    districts = districts_of(project)
    floor = level_in(scenario, tank)
    stages = []
    for stage in (*stages_of(project, tank), *stopped_for_good(project, tank)):
        lowest, highest = sorted((stage.since, stage.level))
        matters = any(reaches_users(districts, project.links[order.link]) for order in stage.orders)
        if matters and stage.is_rising == is_rising and highest >= floor:
            stages.append(stage._replace(level=max(lowest, floor)))
    return stages


def _staged(project: Project, hour: Way) -> Iterator[Way]:
    """What the tanks' levels order. All tanks go through their stages together, which keeps the states few."""
    if follows_its_period(project) or not (project.operation.controls or project.operation.rules):
        return
    for is_rising in (False, True):
        by_tank = [_stages_above(project, hour.scenario, tank, is_rising) for tank in project.tanks.values()]
        for row in zip_longest(*by_tank):
            stages = [stage for stage in row if stage]
            orders = (*hour.orders, *(order for stage in stages for order in stage.orders))
            way = replace(hour, orders=orders, closes_idle_mains=True)
            way = way.at_levels({stage.tank: stage.level for stage in stages})
            yield way.named({name: word for stage in stages for name, word in stage.name_parts().items()})


def service_ways(system: System, scenario: Scenario) -> Iterator[tuple[Way, Setup]]:
    """Yield the scenario as it is written, and then each way of running it that differs."""
    project = system.project
    starts = supply_orders(system)
    has_full_tank = any(tank.level >= tank.max_level for tank in project.tanks.values())
    seen = set()
    for time, orders in hours_to_try(project, scenario):
        hour = replace(as_written(scenario), time=time, orders=orders)
        if time or orders:
            hour = replace(hour, closes_idle_mains=True)
            hour = hour.named({f"hour:{clock(time)}": Word("checks.state-hour", {"name": clock(time)})})
        ways = [hour]
        if has_full_tank or starts:
            filling = replace(hour, levels_are_supposed=True, starts=starts)
            ways.append(filling.named({"filling": Word("checks.state-filling")}))
        for way in (*ways, *_resting(project, hour), *_staged(project, hour)):
            setup = set_up(system, way)
            if (fingerprint := setup.fingerprint()) not in seen:
                seen.add(fingerprint)
                yield way, setup


def tanks_filled_past_users(project: Project) -> list[Tank]:
    """Return the tanks that fill from a zone in which water is drawn."""
    districts = districts_of(project)
    ports = (port for tank in project.tanks for port in districts.ports[tank])
    filled = {port.store.id for port in ports if districts.fills(port) and districts.has_users(port.zone)}
    return [tank for tank in project.tanks.values() if tank.id in filled]


def _brimful(solver: Solver, hour: Way, start: Solution) -> Iterator[Way]:
    """The tanks that have filled take no more water, and the pumps that filled them stop, as they do at rest."""
    system = solver.system
    project = system.project
    districts = districts_of(project)
    tanks = [tank for tank in tanks_filled_past_users(project) if not tank.overflow]
    if not tanks or hour.scenario.tanks == "low" or follows_its_period(project):
        return
    if hour.scenario.closed:  # the closure may leave someone whom only a pump can reach, and then it runs on
        return
    full = hour.at_levels({tank.id: tank.max_level for tank in tanks})
    solution = set_up(system, full).solve(solver, start)
    gaining = [tank for tank in tanks if solution.outflow[system.node_index[tank.id]] > _TRICKLE]
    if not (solution.balance.balanced and gaining):
        return
    runs_on = pumps_running_at_rest(system)
    shut, stopped = [], []
    for tank in gaining:
        zones = districts.pumped_from(port.zone for port in districts.ports[tank.id] if districts.fills(port))
        pumps = [pump for zone in zones if zone not in districts.stores for pump in districts.pumps_into[zone]]
        if not any(pump.flow and pump in runs_on for pump in pumps):  # a given flow would have nowhere to go
            shut.append(tank)
            stopped += [pump.id for pump in pumps if pump not in runs_on]
    if shut:
        way = replace(full, shut_tanks=tuple(tank.id for tank in shut), stopped=tuple(stopped), closes_idle_mains=True)
        yield way.named(tanks_part("shut", shut))


def _label(way: Way) -> Label:
    name = way.scenario.name
    parts = way.parts
    if name != DESIGN:
        parts = {name: Word("checks.state-scenario", {"name": name})} | parts
    when = Word("checks.when-with", {"parts": list(parts.values())})
    return Label(Kind.RUNNING, " ".join(parts), name, when, varies=name)


def service_states(solver: Solver, steady: list[State]) -> Iterator[State]:
    """Yield each scenario's other ways of running. `steady` are the states that have already been solved."""
    system = solver.system
    for state in steady:
        if state.label.kind is not Kind.SCENARIO or not state.balanced:
            continue
        ways = list(service_ways(system, state.scenario))
        hours = [way for way, _ in ways if not way.levels_are_supposed]
        ways += [(way, set_up(system, way)) for hour in hours for way in _brimful(solver, hour, state.solution)]
        emptied = link_indices(system, state.scenario.closed)
        for way, setup in ways[1:]:
            if state.label.name == DESIGN and list(way.parts) == ["filling"]:
                continue  # it is among the steady ones
            yield State(_label(way), state.scenario, setup.solve(solver, state.solution), emptied, time=way.time)


def low_ways(system: System, scenario: Scenario) -> Iterator[Way]:
    """Yield the scenario at each hour, supplied and resting, with every tank at its least level."""
    project = system.project
    tanks = [tank for tank in project.tanks.values() if level_in(scenario, tank) > tank.min_level]
    for way, _ in service_ways(system, scenario) if tanks else ():
        if not way.levels and "filling" not in way.parts:
            yield way.at_levels({tank.id: tank.min_level for tank in tanks}).named(tanks_part("low", tanks))
