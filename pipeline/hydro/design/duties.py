"""Each pump at its duty point: head, power, suction, and whether it can work there."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hydro.model.findings import Finding, error, warning
from hydro.model.network import Pump
from hydro.physics.curves import clamped
from hydro.solver.devices import CurvePump, DutyPump
from hydro.solver.system import CLOSED, Solution, System

_LEAST_MARGIN = 1.0  # m, or this share of the required NPSH if it is more (HI 9.6.1, general service)
_MARGIN_SHARE = 0.1
_EDGE = 1e-6


class Duty(NamedTuple):
    pump: Pump
    running: bool
    speed: float
    flow: float
    head: float | None
    efficiency: float | None
    water_power: float
    shaft_power: float | None
    npsh_available: float | None
    npsh_required: float | None
    npsh_margin: float | None


def usual_margin(required: float) -> float:
    return max(_LEAST_MARGIN, _MARGIN_SHARE * required)


def duty_of(system: System, solution: Solution, pump: Pump) -> Duty:
    project, link = system.project, system.link_index[pump.id]
    suction, discharge = system.start[link], system.end[link]
    flow, speed = max(float(solution.flow[link]), 0.0), float(solution.conditions.setting[link])
    if np.isnan(solution.head[suction]):
        return Duty(pump, False, speed, 0.0, None, None, 0.0, 0.0, None, None, None)
    available = system.water.suction_limit(project.info.altitude) + float(
        solution.head[suction] - system.elevation[suction]
    )
    if solution.state[link] == CLOSED:
        return Duty(pump, False, speed, 0.0, 0.0, None, 0.0, 0.0, available, None, None)
    head = float(solution.head[discharge] - solution.head[suction])
    curve = pump.efficiency or project.operation.energy.efficiency
    efficiency = None if curve is None else clamped(curve, flow / speed)
    if efficiency is not None and project.epanet_constants and isinstance(curve, tuple):
        efficiency = max(1 - (1 - efficiency) / speed**0.1, 0.01)  # Sarbu and Borza's correction, as in EPANET
    water_power = system.water.specific_weight * project.epanet.get("specific_gravity", 1.0) * flow * max(head, 0.0)
    required = margin = None
    if pump.npsh_required is not None:
        required = speed**2 * clamped(pump.npsh_required, flow / speed)
        margin = project.criteria.npsh_margin
        margin = usual_margin(required) if margin is None else margin
    shaft = water_power / efficiency if efficiency else None
    return Duty(pump, True, speed, flow, head, efficiency, water_power, shaft, available, required, margin)


def duty_findings(system: System, solution: Solution, duty: Duty) -> Iterator[Finding]:
    pump, link = duty.pump, system.link_index[duty.pump.id]
    law, asked = system.devices[link], solution.conditions
    if not duty.running:
        lift = float(solution.head[system.end[link]] - solution.head[system.start[link]])
        if isinstance(law, CurvePump) and not asked.shut[link] and asked.forward[link] and not np.isnan(lift):
            yield error("pump-cannot-lift", pump, lift=lift, shutoff=law.shutoff(duty.speed))
        return
    assert duty.npsh_available is not None and duty.head is not None
    if duty.npsh_available <= 0:
        yield error("suction-boils", pump, available=duty.npsh_available)
    elif duty.npsh_required is not None and duty.npsh_available < duty.npsh_required + (duty.npsh_margin or 0):
        yield error("npsh", pump, available=duty.npsh_available, required=duty.npsh_required, margin=duty.npsh_margin)
    if isinstance(law, CurvePump):
        low, high = (flow * duty.speed for flow in law.curve.flows)
        if not low - _EDGE <= duty.flow <= high + _EDGE:
            yield error("off-curve", pump, flow=duty.flow * 1e3, low=low * 1e3, high=high * 1e3)
        elif duty.flow < _EDGE:
            yield warning("pump-at-shutoff", pump)
    elif isinstance(law, DutyPump) and duty.head < -_EDGE:
        yield error("pump-not-needed", pump, head=duty.head)
