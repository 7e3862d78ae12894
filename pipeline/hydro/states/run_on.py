"""The period run on for a week, where a tank ends it lower than it began."""

import math
from dataclasses import replace

import numpy as np

from hydro.model.arrays import Floats
from hydro.model.language import Word
from hydro.model.project import Project
from hydro.model.units import DAY, HOUR
from hydro.solver.period import run_period
from hydro.solver.running_network import RunningNetwork
from hydro.solver.steady import Solver
from hydro.solver.system import compile_system
from hydro.solver.tanks import volume_at
from hydro.states.peak_day import filling_at
from hydro.states.state import Drain, Kind, Label, State
from hydro.supply.hours import hourly_law

WEEK = 7 * int(DAY)
_LABEL = Label(Kind.DAYS, "run-on", "run-on", Word("checks.when-run-on"))
_LOWER = 1e-3  # m
_HOURLY_LAW = "\0hourly law"  # no project can give a pattern this name


def _in_whole_days(project: Project) -> Project:
    """Return the project with a period that can be repeated.

    A census with no pattern stays at its peak hour in the period. No tank would stand that for a week, so here it
    follows the hourly law.
    """
    operation = project.operation
    times = operation.times._replace(duration=math.ceil(operation.times.duration / DAY) * int(DAY))
    operation = replace(operation, times=times)
    if project.demand is None or operation.default_pattern:
        return replace(project, operation=operation)
    law = np.array(hourly_law(project))
    clocks = np.arange(0, DAY, times.pattern_step) + times.start_clock - times.pattern_start
    factors = law[(clocks // HOUR).astype(int) % 24]
    operation = replace(operation, patterns={**operation.patterns, _HOURLY_LAW: tuple(factors / factors.mean())})
    nodes = {}
    for name, node in project.nodes.items():
        demands = (one._replace(pattern=one.pattern or _HOURLY_LAW) if one.peak_day else one for one in node.demands)
        nodes[name] = replace(node, demands=tuple(demands))
    return replace(project, operation=operation, nodes=nodes)


def _times_of_running_dry(project: Project, falling: set[int]) -> dict[int, int]:
    """Repeat the period while one of these tanks goes on falling. Return, by tank, the second at which it is dry."""
    system = compile_system(_in_whole_days(project))
    solver = Solver(system)
    network = RunningNetwork(system, project.scenarios[0], over_time=True)
    times = network.operation.times
    dry: dict[int, int] = {}
    for elapsed in range(0, WEEK, times.duration):
        first = list(network.level)
        network.start_day()
        network.operation = replace(
            network.operation, times=times._replace(pattern_start=times.pattern_start + elapsed)
        )
        for moment in run_period(solver, network.scenario, network):
            if not moment.solution.balance.balanced or elapsed + moment.time > WEEK:
                return dry
            levels = (moment.solution.conditions.head - system.elevation)[system.first_tank :]
            for index in falling - dry.keys():
                if levels[index] <= network.tanks[index].min_level + 1e-9:
                    dry[index] = elapsed + moment.time
        if all(abs(network.level[index] - first[index]) < _LOWER for index in falling - dry.keys()):
            break
    return dry


def run_on_state(solver: Solver, last_levels: Floats) -> State | None:
    """Return the state that tells which tanks run dry, or None where none does. An `.inp` is not run on."""
    system = solver.system
    project = system.project
    tanks = list(project.tanks.values())
    falling = {index for index, tank in enumerate(tanks) if last_levels[index] < tank.level - _LOWER}
    if not falling or project.file.lower().endswith(".inp"):
        return None
    dry = _times_of_running_dry(project, falling)
    if not dry:
        return None
    state = filling_at(solver, "low")
    drains = {}
    for index, seconds in sorted(dry.items()):
        tank = tanks[index]
        lost = volume_at(tank, tank.level) - volume_at(tank, tank.min_level)
        inflow = state.solution.outflow.item(system.first_tank + index)
        drains[tank.id] = Drain(min(seconds, WEEK - 1) / HOUR, lost / max(seconds, 1), inflow)
    return state._replace(label=_LABEL, day_corrections=None, drains=drains)
