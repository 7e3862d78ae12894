"""Pumping stations at the design duty: heads, motor, suction and economy, each with its working."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from hydro.catalog.tables import built_in
from hydro.design.checks.limits import bonnet_velocity, unwin_velocity
from hydro.design.checks.reading import velocities
from hydro.design.hydraulics import Hydraulics
from hydro.design.pumping.duties import Duty, duty_of
from hydro.design.pumping.motors import Motor
from hydro.design.pumping.surge import Mains
from hydro.design.sizing.by_flow import BRESSE
from hydro.design.tabulation import LossRow, loss_rows
from hydro.model.network import Link, Pipe, Pump
from hydro.model.project import Project, other_end
from hydro.model.units import CV, FOOT, HOUR, HP, US_GALLON
from hydro.physics.curves import clamped
from hydro.physics.water import Water, atmospheric_pressure
from hydro.physics.working import Working
from hydro.solver.steady import Solver
from hydro.solver.system import Solution, System
from hydro.states.pump_ranges import level_states
from hydro.states.state import Label
from hydro.supply.hours import pumping_seconds

GPM = US_GALLON / 60


class Main(NamedTuple):
    """A pipe of the discharge line, beside two old limits of velocity."""

    pipe: Pipe
    velocity: float  # in the design state
    unwin: float
    bonnet: float


class HeadTerm(NamedTuple):
    """A part of the total dynamic head."""

    kind: str  # a key of the `memoria` words, after `head-`
    name: str  # of its well, destination or link
    head: float


class OtherPoint(NamedTuple):
    label: Label
    duty: Duty


class PumpStudy(NamedTuple):
    duty: Duty
    source: str
    destination: str
    heads: Working
    power: Working
    motor: Motor | None
    rise_when_full: float  # of the tank that it fills
    usual_efficiency: tuple[float, float]
    suction: Working
    economy: Working
    mains: list[Main]
    terms: list[HeadTerm]


def usual_efficiency(flow: float) -> tuple[float, float]:
    rows = built_in("hydraulics")["usual_efficiency"]
    low, high = (clamped(tuple((row[0], row[column]) for row in rows), flow / GPM) / 100 for column in (1, 2))
    return low, high


def show_power(weight: float, flow: float, head: float, efficiency: float | None, rpm: float | None) -> Working:
    """P = γ·Q·H/η in kW, HP and CV, and the specific speed N·√Q/H^0.75 in rpm, gpm and feet (UNAM, ch. VII)."""
    working = Working()
    working.given("gamma", weight / 1e3, "kN/m³", "specific-weight")
    working.given("Q", flow, "m³/s", "flow")
    working.given("H", head, "m", "pump-head")
    working.step("P_h", "gamma*Q*H", "kW", "water-power")
    symbol = "P_h"
    if efficiency:
        working.given("eta", efficiency, "", "efficiency")
        symbol = "P"
        working.step(symbol, "P_h/eta", "kW", "shaft-power")
    working.step("P_HP", f"{symbol}/{HP / 1e3:.6f}", "HP", "power-hp")
    working.step("P_CV", f"{symbol}/{CV / 1e3:.6f}", "CV", "power-cv")
    if rpm and head > 0:
        working.given("N", rpm, "rpm", "rotation")
        working.step("N_s", f"N*sqrt({1 / GPM:.2f}*Q)/(H/{FOOT})**0.75", "", "specific-speed")
    return working


def show_suction(
    water: Water, altitude: float, lift: float | None, loss: float, required: float | None, margin: float
) -> Working:
    """NPSH available = (p_a − p_v)/γ − lift − loss, in m; and the lift that leaves the one required (UNAM, ch. VII)."""
    working = Working()
    working.given("p_a", atmospheric_pressure(altitude) / 1e3, "kPa", "atmospheric-pressure")
    working.given("p_v", water.vapour_pressure / 1e3, "kPa", "vapour-pressure")
    working.given("gamma", water.specific_weight / 1e3, "kN/m³", "specific-weight")
    working.given("h_fs", loss, "m", "suction-loss")
    working.step("h_a", "(p_a - p_v)/gamma", "m", "head-over-vapour")
    if lift is not None:
        working.given("h_s", lift, "m", "static-suction")
        working.step("NPSH_d", "h_a - h_s - h_fs", "m", "npsh-available")
    if required is not None:
        working.given("NPSH_r", required, "m", "npsh-required")
        working.given("m", margin, "m", "npsh-margin")
        working.step("h_max", "h_a - h_fs - NPSH_r", "m", "greatest-lift")
        working.step("h_adm", "h_max - m", "m", "allowed-lift")
    return working


def _follow(system: System, solution: Solution, node: str, downstream: bool) -> tuple[list[Link], str]:
    """Along the greatest flow, to a reservoir or tank, another pump, or where most of the water has left."""
    project, path, carried = system.project, list[Link](), 0.0

    def onward(link: Link) -> float:
        return float(solution.flow[system.link_index[link.id]]) * (1 if (link.start == node) == downstream else -1)

    while node in project.nodes and len(path) < len(project.links):
        link = max(project.links_at[node], key=onward)
        if onward(link) <= max(carried / 4, 1e-9) or isinstance(link, Pump):
            break
        carried, node = carried or onward(link), other_end(link, node)
        path.append(link)
    return path, node


def _main(system: System, solution: Solution, pipe: Pipe) -> Main:
    bore, velocity = pipe.sized.inner, float(velocities(system, solution)[system.link_index[pipe.id]])
    return Main(pipe, velocity, float(unwin_velocity(bore)), float(bonnet_velocity(bore)))


def _lifts(system: System, pump: Pump, source: str, destination: str, heads: Working) -> Iterator[HeadTerm]:
    project = system.project
    if well := project.wells.get(pump.start):
        ground = project.reservoirs[source].elevation
        yield HeadTerm("to-static", source, ground - well.static_level)
        yield HeadTerm("drawdown", source, well.static_level - heads["H_1"])
        yield HeadTerm("over-ground", destination, heads["H_2"] - ground)
    else:
        yield HeadTerm("suction", source, heads["h_s"])
        yield HeadTerm("discharge", destination, heads["h_d"])


def _losses(system: System, solution: Solution, links: list[Link], rows: dict[str, LossRow]) -> Iterator[HeadTerm]:
    """A pipe in several parts counts once."""
    totals: dict[tuple[str, str], float] = defaultdict(float)
    for link in links:
        if isinstance(link, Pipe):
            totals["friction", link.whole] += abs(rows[link.id].friction)
            totals["local", link.whole] += abs(rows[link.id].local)
        else:
            start, end = (solution.head.item(system.node_index[node]) for node in (link.start, link.end))
            totals["valve", link.id] += abs(start - end)
    return (HeadTerm(kind, name, head) for (kind, name), head in totals.items() if kind == "friction" or head > 1e-9)


def _first_estimates(project: Project, flow: float) -> Working:
    """Bresse's diameter and, for N hours a day, D = 1.3·(N/24)^0.25·√Q; in m and m³/s."""
    working = Working()
    working.given("Q", flow, "m³/s", "flow")
    working.step("D_e", f"{BRESSE}*sqrt(Q)", "m", "economic-diameter")
    if working.given("N", pumping_seconds(project) / HOUR, "h", "pumping-hours") < 24:
        working.step("D_N", "1.3*(N/24)**0.25*sqrt(Q)", "m", "part-time-diameter")
    return working


def _study(hydraulics: Hydraulics, mains: Mains, duty: Duty, rows: dict[str, LossRow]) -> PumpStudy:
    system, solution = hydraulics.system, hydraulics.design.solution
    project, pump = system.project, duty.pump
    suction, source = _follow(system, solution, pump.start, False)
    path, destination = _follow(system, solution, pump.end, True)
    first, inlet, outlet, last = (
        float(solution.head[system.node_index[n]]) for n in (source, pump.start, pump.end, destination)
    )
    heads = Working()
    heads.given("z_b", project.intake_level(pump), "m", "pump-level")
    heads.given("H_1", first, "m", "source-head")
    heads.given("H_2", last, "m", "destination-head")
    heads.given("h_fs", first - inlet, "m", "suction-loss")
    heads.given("h_fd", outlet - last, "m", "discharge-loss")
    lift = heads.step("h_s", "z_b - H_1", "m", "static-suction")
    heads.step("h_d", "H_2 - z_b", "m", "static-discharge")
    heads.step("H_s", "h_s + h_fs", "m", "dynamic-suction")
    heads.step("H_d", "h_d + h_fd", "m", "dynamic-discharge")
    head = heads.step("H", "H_s + H_d", "m", "pump-head")
    pipes = [link for link in path if isinstance(link, Pipe) and not link.well]
    economy = _first_estimates(project, abs(solution.flow[system.link_index[pipes[0].id]]) if pipes else duty.flow)
    weight = system.water.specific_weight * project.epanet.get("specific_gravity", 1.0)
    carrying = [hydraulics.places.pipes[link] for link in mains.from_node(solution, system.node_index[pump.end])]
    rise_when_full = 0.0
    if tank := project.tanks.get(destination):
        rise_when_full = tank.elevation + tank.max_level - last
    rpm = None if pump.rpm is None else pump.rpm * duty.speed
    return PumpStudy(
        duty,
        source,
        destination,
        heads,
        show_power(weight, duty.flow, head, duty.efficiency, rpm),
        hydraulics.motors.get(pump.id),
        rise_when_full,
        usual_efficiency(duty.flow),
        show_suction(
            system.water, project.info.altitude, lift, first - inlet, duty.npsh_required, duty.npsh_margin or 0.0
        ),
        economy,
        [_main(system, solution, pipe) for pipe in carrying],
        [*_lifts(system, pump, source, destination, heads), *_losses(system, solution, [*suction[::-1], *path], rows)],
    )


def study_pumps(hydraulics: Hydraulics) -> list[PumpStudy]:
    """Those that deliver water in the design state."""
    mains, duties = Mains(hydraulics.system), hydraulics.design.duties.values()
    rows = loss_rows(hydraulics.system, hydraulics.design) if duties else {}
    return [_study(hydraulics, mains, duty, rows) for duty in duties if duty.running and duty.flow > 1e-9]


def other_points(hydraulics: Hydraulics) -> list[OtherPoint]:
    """Where the pumps work with their tanks low and full, alone, on standby and at a static level."""
    system, found = hydraulics.system, []
    for state in level_states(Solver(system), hydraulics.design.solution) if system.project.pumps else ():
        duties = (duty_of(system, state.solution, pump) for pump in system.project.pumps.values() if state.balanced)
        found += [OtherPoint(state.label, duty) for duty in duties if duty.running]
    return found
