"""The extended period, judged over every step, with the energy that the pumps use."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hydro.design import criteria, soundness
from hydro.design.criteria import Check, at_time
from hydro.design.duties import duty_findings, duty_of
from hydro.design.profiles import along_findings, dead_points
from hydro.design.scenarios import Outcome
from hydro.model.arrays import Floats
from hydro.model.execution import Execution
from hydro.model.findings import Finding, in_scenario, warning
from hydro.model.language import Word
from hydro.model.network import Pump
from hydro.model.project import DESIGN
from hydro.model.units import HOUR
from hydro.solver.period import Moment, run_period
from hydro.solver.steady import Solver
from hydro.solver.system import System


class Extreme:
    """The highest value that each element reaches, and when. With `sign` −1, the lowest."""

    def __init__(self, count: int, sign: int = 1) -> None:
        self.sign, self.value, self.time = sign, np.full(count, np.nan), np.zeros(count, dtype=int)

    def when(self, index: int) -> Word:
        return at_time(int(self.time[index]))

    def see(self, values: Floats, time: int) -> None:
        beyond = (self.sign * (values - self.value) > 1e-9) | (np.isnan(self.value) & ~np.isnan(values))
        self.value[beyond], self.time[beyond] = values[beyond], time


class PumpUse(NamedTuple):
    hours: float = 0.0
    volume: float = 0.0
    energy: float | None = 0.0  # kWh
    peak_power: float | None = 0.0  # kW
    cost: float | None = 0.0


class Period(NamedTuple):
    times: list[int]  # reported
    heads: Floats  # by reported time and node
    flows: Floats
    steps: list[int]  # every hydraulic step
    levels: Floats  # by step and tank
    pump_flows: Floats
    lowest: Extreme
    highest: Extreme
    pumps: dict[str, PumpUse]
    energy_cost: float | None
    head_residual: float
    flow_residual: float
    checks: list[Check]
    findings: list[Finding]


def _used(system: System, use: PumpUse, pump: Pump, moment: Moment, power: float | None, flow: float) -> PumpUse:
    operation = system.project.operation
    hours = (moment.lasts if operation.times.duration else HOUR) / HOUR
    use = use._replace(hours=use.hours + hours, volume=use.volume + flow * hours * HOUR)
    if power is None or use.energy is None:
        return use._replace(energy=None, peak_power=None, cost=None)
    price = operation.energy.price if pump.price is None else pump.price
    factor = operation.factor(pump.price_pattern or operation.energy.price_pattern, moment.time)
    cost = None if price is None else (use.cost or 0.0) + price * factor * power * hours
    return use._replace(energy=use.energy + power * hours, peak_power=max(use.peak_power or 0.0, power), cost=cost)


class _Watch:
    """Keeps the first time that each thing goes wrong, unless the design scenario already tells of it."""

    def __init__(self, system: System, design: Outcome) -> None:
        self.system = system
        project = system.project
        self.told = {(finding.code, finding.element) for finding in design.findings}
        self.findings: list[Finding] = []
        self.use = dict.fromkeys(project.pumps, PumpUse())
        self.peak = 0.0
        self.along = any(
            pipe.profile or pipe.distributed_demand or pipe.min_pressure for pipe in project.pipes.values()
        )

    def see(self, moment: Moment) -> None:
        system, project, solution = self.system, self.system.project, moment.solution
        found = [finding for finding in soundness.supply_findings(system, solution) if finding.code != "isolated"]
        if self.along:
            found += along_findings(
                system, solution, dead_points(system, solution), project.criteria.min_pressure or 0.0
            )
        total = 0.0
        for pump in project.pumps.values():
            if solution.conditions.shut[system.link_index[pump.id]]:
                continue
            duty = duty_of(system, solution, pump)
            found += duty_findings(system, solution, duty)
            if duty.running and (moment.lasts or not moment.time):
                power = None if duty.shaft_power is None else duty.shaft_power / 1e3
                self.use[pump.id] = _used(system, self.use[pump.id], pump, moment, power, duty.flow)
                total += power or 0.0
        self.peak = max(self.peak, total)
        for tank, head in zip(project.tanks.values(), solution.head[system.first_tank :].tolist(), strict=True):
            if moment.time and head <= tank.elevation + tank.min_level < tank.head:
                found.append(warning("tank-empty", tank))
        for finding in found:
            self.tell(finding, moment.time)

    def tell(self, finding: Finding, time: int) -> None:
        if (finding.code, finding.element) not in self.told:
            self.told.add((finding.code, finding.element))
            self.findings.append(replace(finding, values={**finding.values, "advice": at_time(time)}))

    def energy_cost(self) -> float | None:
        costs = [use.cost for use in self.use.values() if use.hours]
        if None in costs or not costs:
            return None
        return sum(cost or 0.0 for cost in costs) + self.peak * self.system.project.operation.energy.demand_charge


def simulate_period(solver: Solver, design: Outcome, execution: Execution) -> Period:
    system, project = solver.system, solver.system.project
    watch, pumps = _Watch(system, design), slice(system.pipes, system.pipes + len(project.pumps))
    lowest, highest, fastest = Extreme(system.junctions, -1), Extreme(system.junctions), Extreme(system.pipes)
    times, heads, flows, steps, levels, pump_flows = [], [], [], [], [], []
    head_residual = flow_residual = 0.0
    for moment in run_period(solver, design.scenario):
        solution = moment.solution
        if not solution.balance.balanced:
            watch.tell(soundness.imbalance(system, solution), moment.time)
            break
        pressure = criteria.pressures(system, solution)
        lowest.see(pressure, moment.time)
        highest.see(pressure, moment.time)
        fastest.see(criteria.velocities(system, solution), moment.time)
        watch.see(moment)
        head_residual = max(head_residual, solution.balance.head_residual)
        flow_residual = max(flow_residual, solution.balance.flow_residual)
        steps.append(moment.time)
        levels.append((solution.head - system.elevation)[system.first_tank :].copy())
        pump_flows.append(solution.flow[pumps].copy())
        if moment.is_reported:
            times.append(moment.time)
            heads.append(solution.head)
            flows.append(solution.flow)
        execution.progress("period", moment.time, project.operation.times.duration)
    checks = []
    for name, extreme in (("min_pressure", lowest), ("max_pressure", highest), ("max_velocity", fastest)):
        verdict = criteria.judge_limit(system, name, extreme.value, getattr(design.limits, name), extreme.when)
        checks += verdict.checks
        watch.findings += [f for f in verdict.findings if f.values["advice"] != at_time(0)]

    def stacked(rows: list[Floats], width: int) -> Floats:
        return np.array(rows, dtype=float).reshape(len(rows), width)

    return Period(
        times,
        stacked(heads, len(system.elevation)),
        stacked(flows, len(system.start)),
        steps,
        stacked(levels, len(project.tanks)),
        stacked(pump_flows, len(project.pumps)),
        lowest,
        highest,
        watch.use,
        watch.energy_cost(),
        head_residual,
        flow_residual,
        checks,
        in_scenario(DESIGN, watch.findings),
    )
