"""Each pump at its duty point: head, power and suction."""

from typing import NamedTuple

import numpy as np

from hydro.model.network import Pump
from hydro.model.project import other_end
from hydro.physics.curves import clamped
from hydro.solver.system import CLOSED, Solution, System
from hydro.supply.zones import reachable

_LEAST_MARGIN = 1.0  # m, or this share of the required NPSH if it is more (HI 9.6.1, general service)
_MARGIN_SHARE = 0.1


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
    """Over the required NPSH, in m: the larger of 1 m and a tenth of it (HI 9.6.1-2012, after a secondary source)."""
    return max(_LEAST_MARGIN, _MARGIN_SHARE * required)


def _stopped(pump: Pump, speed: float, head: float | None, npsh_available: float | None) -> Duty:
    return Duty(
        pump,
        running=False,
        speed=speed,
        flow=0.0,
        head=head,
        efficiency=None,
        water_power=0.0,
        shaft_power=0.0,
        npsh_available=npsh_available,
        npsh_required=None,
        npsh_margin=None,
    )


def duty_of(system: System, solution: Solution, pump: Pump, npsh_margin: float | None = None) -> Duty:
    """P = γ·Q·H/η in W, from SI units. The NPSH available is the suction's pressure over the vapour's, in m.

    UNAM §7.4 and §7.7. Curves are read at Q/speed, and stay level beyond their ends.
    """
    project, link = system.project, system.link_index[pump.id]
    suction, discharge = system.start[link], system.end[link]
    flow, speed = max(float(solution.flow[link]), 0.0), float(solution.conditions.setting[link])
    if np.isnan(solution.head[suction]):
        return _stopped(pump, speed, head=None, npsh_available=None)
    pressure = float(solution.head[suction] - project.intake_level(pump))
    available = system.water.suction_limit(project.info.altitude) + pressure
    if solution.state[link] == CLOSED:
        return _stopped(pump, speed, head=0.0, npsh_available=available)
    head = float(solution.head[discharge] - solution.head[suction])
    curve = pump.efficiency or project.operation.energy.efficiency
    efficiency = None if curve is None else clamped(curve, flow / speed)
    if efficiency is not None and project.epanet_constants and isinstance(curve, tuple):
        efficiency = max(1 - (1 - efficiency) / speed**0.1, 0.01)  # Sarbu and Borza's correction, as in EPANET
    water_power = system.water.specific_weight * project.epanet.get("specific_gravity", 1.0) * flow * max(head, 0.0)
    required = margin = None
    if pump.npsh_required is not None:
        required = speed**2 * clamped(pump.npsh_required, flow / speed)
        margin = usual_margin(required) if npsh_margin is None else npsh_margin
    shaft = water_power / efficiency if efficiency else None
    return Duty(pump, True, speed, flow, head, efficiency, water_power, shaft, available, required, margin)


def is_dead_headed(system: System, solution: Solution, link: int) -> bool:
    """Whether a pump's outlet leads to no tank, reservoir or demand."""
    if solution.flow[link] > 1e-9:
        return False
    project, index = system.project, system.node_index

    def onward(node: str) -> list[str]:
        ways = (way for way in project.links_at[node] if solution.state[system.link_index[way.id]] != CLOSED)
        return [other_end(way, node) for way in ways if way.start == node or not isinstance(way, Pump)]

    zone = [index[node] for node in reachable([list(project.links.values())[link].end], onward)]
    return max(zone) < system.junctions and not solution.outflow[zone].any()
