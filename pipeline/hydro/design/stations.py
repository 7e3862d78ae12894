"""Pumping stations at the design duty: heads, motor, suction, economy and surge, each with its working."""

from typing import NamedTuple

from hydro.catalog.materials import elastic_modulus
from hydro.catalog.tables import Overrides, built_in, table
from hydro.design.criteria import bonnet_velocity, unwin_velocity, velocities
from hydro.design.duties import Duty
from hydro.design.profiles import heads_along, shares_of_length, stations_of
from hydro.design.scenarios import Outcome
from hydro.model.findings import Finding, in_scenario, warning
from hydro.model.network import Link, Pipe, Pump
from hydro.model.project import DESIGN, other_end
from hydro.model.units import CV, FOOT, HP, US_GALLON
from hydro.physics.curves import clamped
from hydro.physics.water import Water, atmospheric_pressure
from hydro.physics.working import Working
from hydro.solver.system import Solution, System

BRESSE = 1.44  # Curso §103, with K 0.002, efficiency 0.75 and a cost ratio of 50
WATER_MODULUS = 2.2e9
GPM = US_GALLON / 60


class Motor(NamedTuple):
    margin: float
    hp: float | None
    kw: float | None


class Main(NamedTuple):
    """A pipe of the discharge line."""

    pipe: Pipe
    velocity: float
    unwin: float
    bonnet: float
    pressure: float
    rating: float | None
    surge: Working | None
    separates: bool  # the downsurge reaches the vapour pressure, even where the pressure is greatest


class PumpStudy(NamedTuple):
    duty: Duty
    source: str
    destination: str
    heads: Working
    power: Working
    greatest_power: float  # at the shaft, in any scenario
    motor: Motor | None
    rise_when_full: float  # of the tank that it fills
    usual_efficiency: tuple[float, float]
    suction: Working
    economy: Working
    mains: list[Main]


def choose_motor(shaft_power: float, overrides: Overrides) -> Motor:
    motors = table("motors", overrides)
    margin = next((share for start, share in reversed(motors["margins"]) if shaft_power >= start * 1e3), 0.0)
    hp, kw = (
        min((r for r in motors[name] if r * unit >= shaft_power * (1 + margin)), default=None)
        for name, unit in (("hp", HP), ("kw", 1e3))
    )
    return Motor(margin, hp, kw)


def usual_efficiency(flow: float) -> tuple[float, float]:
    rows = built_in("hydraulics")["usual_efficiency"]
    low, high = (clamped(tuple((row[0], row[column]) for row in rows), flow / GPM) / 100 for column in (1, 2))
    return low, high


def show_power(weight: float, flow: float, head: float, efficiency: float | None, rpm: float | None) -> Working:
    working = Working()
    working.given("gamma", weight / 1e3, "kN/m³", "specific-weight")
    working.given("Q", flow, "m³/s", "flow")
    working.given("H", head, "m", "pump-head")
    working.step("P_h", "gamma*Q*H", "kW", "water-power")
    symbol = "P_h"
    if efficiency:
        working.given("eta", efficiency, "", "efficiency")
        working.step(symbol := "P", "P_h/eta", "kW", "shaft-power")
    working.step("P_HP", f"{symbol}/{HP / 1e3:.6f}", "HP", "power-hp")
    working.step("P_CV", f"{symbol}/{CV / 1e3:.6f}", "CV", "power-cv")
    if rpm and head > 0:
        working.given("N", rpm, "rpm", "rotation")
        working.step("N_s", f"N*sqrt({1 / GPM:.2f}*Q)/(H/{FOOT})**0.75", "", "specific-speed")
    return working


def show_suction(
    water: Water, altitude: float, lift: float | None, loss: float, required: float | None, margin: float
) -> Working:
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


def show_surge(water: Water, velocity: float, bore: float, wall: float, modulus: float, length: float) -> Working:
    working = Working()
    working.given("K", WATER_MODULUS / 1e9, "GPa", "water-modulus")
    working.given("E", modulus / 1e9, "GPa", "pipe-modulus")
    working.given("rho", water.density, "kg/m³", "density")
    working.given("D", bore, "m", "bore")
    working.given("e", wall, "m", "wall")
    working.given("V", velocity, "m/s", "velocity")
    working.given("g", water.gravity, "m/s²", "gravity")
    working.given("L", length, "m", "length")
    working.step("a", "sqrt(10**9*K/(rho*(1 + K*D/(E*e))))", "m/s", "celerity")
    working.step("Delta_H", "a*V/g", "m", "surge")
    working.step("T", "2*L/a", "s", "pipe-period")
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


def _main(system: System, solution: Solution, pipe: Pipe, line_length: float) -> Main:
    project, link, size = system.project, system.link_index[pipe.id], pipe.sized
    velocity, stations = float(velocities(system, solution)[link]), stations_of(project, pipe)
    pressure = float(
        (heads_along(system, solution, link, shares_of_length(stations)) - [s.axis for s in stations]).max()
    )
    wall, modulus, surge = pipe.wall or size.wall, elastic_modulus(pipe.material, project.tables), None
    if wall and modulus:
        surge = show_surge(system.water, velocity, size.inner, wall, modulus, line_length)
        surge.given("p", pressure, "m", "working-pressure")
        surge.step("p_max", "p + Delta_H", "m", "surge-pressure")
        surge.step("p_min", "p - Delta_H", "m", "downsurge-pressure")
    unwin, bonnet = float(unwin_velocity(size.inner)), float(bonnet_velocity(size.inner))
    separates = surge is not None and surge["p_min"] < -system.water.suction_limit(project.info.altitude)
    return Main(pipe, velocity, unwin, bonnet, pressure, pipe.rating or size.rating, surge, separates)


def _study(system: System, solution: Solution, duty: Duty, greatest_power: float) -> PumpStudy:
    project, pump = system.project, duty.pump
    source = _follow(system, solution, pump.start, False)[1]
    path, destination = _follow(system, solution, pump.end, True)
    first, inlet, outlet, last = (
        float(solution.head[system.node_index[n]]) for n in (source, pump.start, pump.end, destination)
    )
    heads = Working()
    heads.given("z_b", project.all_nodes[pump.start].elevation, "m", "pump-level")
    heads.given("H_1", first, "m", "source-head")
    heads.given("H_2", last, "m", "destination-head")
    heads.given("h_fs", first - inlet, "m", "suction-loss")
    heads.given("h_fd", outlet - last, "m", "discharge-loss")
    lift = heads.step("h_s", "z_b - H_1", "m", "static-suction")
    heads.step("h_d", "H_2 - z_b", "m", "static-discharge")
    heads.step("H_s", "h_s + h_fs", "m", "dynamic-suction")
    heads.step("H_d", "h_d + h_fd", "m", "dynamic-discharge")
    head = heads.step("H", "H_s + H_d", "m", "pump-head")
    pipes = [link for link in path if isinstance(link, Pipe)]
    economy = Working()
    economy.given("Q", abs(solution.flow[system.link_index[pipes[0].id]]) if pipes else duty.flow, "m³/s", "flow")
    economy.step("D_e", f"{BRESSE}*sqrt(Q)", "m", "economic-diameter")
    weight = system.water.specific_weight * project.epanet.get("specific_gravity", 1.0)
    return PumpStudy(
        duty,
        source,
        destination,
        heads,
        show_power(weight, duty.flow, head, duty.efficiency, pump.rpm and pump.rpm * duty.speed),
        greatest_power,
        choose_motor(greatest_power, project.tables) if greatest_power else None,
        tank.elevation + tank.max_level - last if (tank := project.tanks.get(destination)) else 0.0,
        usual_efficiency(duty.flow),
        show_suction(
            system.water, project.info.altitude, lift, first - inlet, duty.npsh_required, duty.npsh_margin or 0.0
        ),
        economy,
        [_main(system, solution, pipe, sum(one.length for one in pipes)) for pipe in pipes],
    )


def study_pumps(system: System, outcomes: list[Outcome]) -> list[PumpStudy]:
    """At the first outcome, the design's. A pump left alone by its twin draws more, so the motor serves them all."""
    design = outcomes[0]
    return [
        _study(system, design.solution, duty, max(o.duties[name].shaft_power or 0.0 for o in outcomes if o.duties))
        for name, duty in design.duties.items()
        if duty.running and duty.flow > 1e-9
    ]


def surge_findings(studies: list[PumpStudy]) -> list[Finding]:
    over = {
        main.pipe.id: warning(
            "surge", main.pipe, value=main.surge["p_max"], surge=main.surge["Delta_H"], limit=main.rating
        )
        for study in studies
        for main in study.mains
        if main.surge and main.rating and main.surge["p_max"] > main.rating
    }
    under = {
        main.pipe.id: warning("downsurge", main.pipe, value=main.surge["p_min"], surge=main.surge["Delta_H"])
        for study in studies
        for main in study.mains
        if main.surge and main.separates
    }
    return in_scenario(DESIGN, [*over.values(), *under.values()])
