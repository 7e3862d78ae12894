"""The states of the extended period, and what is kept of them: levels, flows, and the energy that the pumps use."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hydro.design.checks.envelope import Extreme
from hydro.design.checks.reading import pressures
from hydro.design.pumping.energy import Meter, PumpUse
from hydro.model.arrays import Floats
from hydro.model.execution import Execution
from hydro.model.operation import clock
from hydro.model.project import Project
from hydro.solver.period import Moment, run_period
from hydro.solver.steady import Solver
from hydro.solver.system import Solution, System
from hydro.states.state import State, step_label


class PressureRange(NamedTuple):
    """A junction's least and greatest pressure, each with its time."""

    node: str
    least: float
    least_at: str
    greatest: float
    greatest_at: str


class Period(NamedTuple):
    times: list[int]  # reported
    heads: Floats  # by reported time and node
    flows: Floats
    steps: list[int]  # every hydraulic step
    levels: Floats  # by step and tank
    pump_flows: Floats
    lowest: Extreme  # of each junction's pressure, with its time as its state
    highest: Extreme
    pumps: dict[str, PumpUse]
    energy_cost: float | None
    head_residual: float
    flow_residual: float
    moments: list[Solution]  # by reported time, where they were asked for

    def pressure_ranges(self, project: Project) -> list[PressureRange]:
        columns = (self.lowest.value, self.lowest.state, self.highest.value, self.highest.state)
        rows = zip(project.nodes, *(column.tolist() for column in columns), strict=True)
        return [
            PressureRange(name, low, clock(low_at), high, clock(high_at))
            for name, low, low_at, high, high_at in rows
            if name not in project.owners
        ]


def step_state(system: System, moment: Moment) -> State:
    return State(step_label(clock(moment.time)), system.project.scenarios[0], moment.solution, time=moment.time)


def _stacked(rows: list[Floats], width: int) -> Floats:
    return np.array(rows, dtype=float).reshape(len(rows), width)


def simulate_period(
    solver: Solver, see: Callable[[State], object], execution: Execution, keeps_moments: bool = False
) -> Period:
    """`see` is given every step."""
    system, project = solver.system, solver.system.project
    meter, pumps = Meter(system), slice(system.pipes, system.pipes + len(project.pumps))
    lowest, highest = Extreme(system.junctions, -1), Extreme(system.junctions)
    times, heads, flows, steps, levels, pump_flows = [], [], [], [], [], []
    moments: list[Solution] = []
    head_residual = flow_residual = 0.0
    for moment in run_period(solver, project.scenarios[0]):
        solution = moment.solution
        see(step_state(system, moment))
        if not solution.balance.balanced:
            break
        pressure = pressures(system, solution).round(9)  # of times alike but for rounding, the first is told
        lowest.see(pressure, moment.time)
        highest.see(pressure, moment.time)
        meter.see(moment)
        head_residual = max(head_residual, solution.balance.head_residual)
        flow_residual = max(flow_residual, solution.balance.flow_residual)
        steps.append(moment.time)
        levels.append((solution.head - system.elevation)[system.first_tank :].copy())
        pump_flows.append(solution.flow[pumps].copy())
        if moment.is_reported:
            times.append(moment.time)
            heads.append(solution.head)
            flows.append(solution.flow)
            if keeps_moments:
                moments.append(solution)
        execution.progress("period", moment.time, project.operation.times.duration)
    return Period(
        times,
        _stacked(heads, len(system.elevation)),
        _stacked(flows, len(system.start)),
        steps,
        _stacked(levels, len(project.tanks)),
        _stacked(pump_flows, len(project.pumps)),
        lowest,
        highest,
        meter.use,
        meter.cost(),
        head_residual,
        flow_residual,
        moments,
    )
