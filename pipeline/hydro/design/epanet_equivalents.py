"""What EPANET lacks, as the nearest thing it has that behaves alike at the design flow."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hydro.design.hydraulics import Hydraulics
from hydro.design.lines.en_route import services
from hydro.design.outcomes import Outcome
from hydro.model import epanet_units
from hydro.model.arrays import Floats
from hydro.model.findings import Finding, note
from hydro.model.language import Word
from hydro.model.network import Curve, Demand, Node, Pipe, Pump, Valve
from hydro.model.project import Project
from hydro.model.settings import Fluid, Headloss
from hydro.physics.friction import area, friction_law
from hydro.physics.friction_factor import TURBULENT_LIMIT
from hydro.physics.water import water_of
from hydro.solver.system import Solution, System

FORMULAS = ("hazen-williams", "darcy-weisbach", "manning")
_POWER_CURVE_STEP = 1.03  # between flows, which keeps the chords within 0.03 % of H = P/Q


def _carried_flows(system: System, design: Outcome) -> Floats:
    if not design.balanced:
        return np.zeros(system.pipes)
    flow = np.nan_to_num(design.solution.flow[: system.pipes])
    for service in services(system, design.solution):
        flow[system.link_index[service.pipe]] = service.equivalent
    return flow


def _pipes(system: System, carried: Floats, formula: str, fluid: Fluid) -> tuple[dict[str, Pipe], bool]:
    """The pipes under EPANET's law and constants, and whether any coefficient had to change."""
    project, losses = system.project, system.losses
    pipes, water = list(project.pipes.values()), water_of(fluid, True)
    flow = np.where(np.abs(carried) > 1e-4 * losses.area, np.abs(carried), losses.area)
    length = np.array([pipe.length for pipe in pipes]) * (1 + project.headloss.local_share)
    slope = losses.law.bind(losses.bore, losses.coefficient)(flow)[0]
    k = (losses.minor + slope * (losses.length - length) / flow**2) * losses.bore**4 / epanet_units.MINOR_LOSS
    theirs = friction_law(Headloss(formula), water, True).bind
    keeps_law = formula == project.headloss.formula and losses.law.symbol is not None
    if keeps_law:
        coefficient = np.maximum(losses.coefficient, 1e-6)
    elif formula == "darcy-weisbach":
        coefficient = np.full(len(pipes), 0.1)
    else:
        coefficient = np.full(len(pipes), 1.0)
    ratio = slope / theirs(losses.bore, coefficient)(flow)[0]
    changed = bool((np.abs(ratio - 1) > 2e-6).any())
    if changed and formula == "darcy-weisbach":
        velocity = flow / losses.area
        reynolds = velocity * losses.bore / water.viscosity
        factor = slope * losses.bore * 2 * water.gravity / velocity**2
        # Swamee and Jain's formula, solved for the roughness in mm.
        roughness = 3.7e3 * losses.bore * (10 ** (-0.5 / np.sqrt(factor)) - 5.74 / reynolds**0.9)
        coefficient = np.where((roughness > 1e-6) & (reynolds > TURBULENT_LIMIT), roughness, coefficient)
        rest = slope / theirs(losses.bore, coefficient)(flow)[0]
        length = np.where(np.abs(rest - 1) > 1e-4, length * rest, length)  # smoother than its formula can be
    elif changed:
        coefficient = coefficient * ratio ** (0.5 if formula == "manning" else -1 / 1.852)
    rows = zip(pipes, length.tolist(), coefficient.tolist(), k.tolist(), strict=True)
    equivalents = {
        p.id: replace(p, length=metres, roughness=c, k=local, minor_losses=()) for p, metres, c, local in rows
    }
    return equivalents, changed


def _nodes(system: System, solution: Solution, carried: Floats) -> dict[str, Node]:
    project, nodes = system.project, dict(system.project.nodes)
    extra: dict[str, float] = defaultdict(float)
    for link, pipe in enumerate(project.pipes.values()):
        if drawn := float(solution.drawn[link]):
            at_start = 0.5
            if solution.balance.balanced:
                at_start = float(solution.flow[link] - carried[link]) / drawn
            extra[pipe.start] += at_start * pipe.distributed_demand
            extra[pipe.end] += (1 - at_start) * pipe.distributed_demand
    for index, node in enumerate(project.nodes.values()):
        if node.orifice:
            diameter, discharge, downstream = node.orifice
            coefficient = discharge * area(diameter) * math.sqrt(2 * system.water.gravity)
            pressure = solution.head[index] - node.elevation
            if pressure > 0:
                base = node.elevation if downstream is None else max(downstream, node.elevation)
                over = max(solution.head[index] - base, 0.0)
                coefficient *= math.sqrt(over) / pressure**project.operation.emitter_exponent
            nodes[node.id] = replace(node, emitter=node.emitter + float(coefficient), orifice=None)
        if node.overflow and solution.balance.balanced:
            extra[node.id] += float(solution.outflow[index] - solution.served[index])
        if node.id in extra:
            nodes[node.id] = replace(nodes[node.id], demands=(*node.demands, Demand(extra[node.id])))
    return nodes


def _with_census(project: Project) -> tuple[Project, list[str]]:
    """EPANET has one base flow for all times. Returns also the nodes whose census goes as its peak day.

    With a period that is the peak day under its pattern; without, the peak hour under a pattern of ones.
    """
    operation, nodes, patterned, flat = project.operation, dict(project.nodes), [], "peak-hour"
    while flat in operation.patterns:
        flat += "_"
    for node in project.nodes.values():
        demands = []
        for demand in node.demands:
            if demand.peak_day is not None and (demand.pattern or operation.default_pattern):
                patterned.append(node.id)
                if operation.times.duration:
                    demand = Demand(demand.peak_day, demand.pattern)
                else:
                    demand = Demand(demand.flow, flat)
            demands.append(demand)
        nodes[node.id] = replace(node, demands=tuple(demands))
    if patterned and not operation.times.duration:
        operation, patterned = replace(operation, patterns={**operation.patterns, flat: (1.0,)}), []
    return replace(project, nodes=nodes, operation=operation), patterned


def _power_curve(head_times_flow: float, through: float) -> Curve:
    flows = (through * _POWER_CURVE_STEP**step for step in range(-400, 400))
    return tuple((flow, head_times_flow / flow) for flow in flows if 0.5 <= head_times_flow / flow <= 2000)


def _pump(hydraulics: Hydraulics, pump: Pump, keeps_power: bool) -> Pump:
    duty = hydraulics.design.duties.get(pump.id)
    if duty and not (duty.running and duty.flow > 0):
        duty = None
    if pump.power:
        head_times_flow = pump.power / hydraulics.system.water.specific_weight
        if keeps_power:
            return replace(pump, power=head_times_flow * epanet_units.SPECIFIC_WEIGHT)
        through = duty.flow / duty.speed if duty else head_times_flow / 50
        return replace(pump, power=None, curve=_power_curve(head_times_flow, through))
    if pump.flow:
        if duty is None:
            return replace(pump, flow=None, curve=((pump.flow, 1.0),), status="closed")
        head = max((duty.head or 0.0) / duty.speed**2, 1e-3)
        return replace(pump, flow=None, curve=((pump.flow, head),))
    return pump


def _valves(system: System, solution: Solution) -> dict[str, Valve]:
    """Of a chamber's inlets the first holds its level, and the others go as flow-control valves."""
    project = system.project
    valves = dict(project.valves)
    for valve in project.valves_for("chamber"):
        if valve not in project.chambers and solution.balance.balanced:
            valves[valve.id] = replace(valve, type="fcv", setting=solution.flow.item(system.link_index[valve.id]))
    for valve in project.valves_for("throttle"):
        # The spill's demand already sets this flow, and a second valve that set it would leave the head undecided.
        if valve.end in project.nodes and project.nodes[valve.end].overflow:
            valves[valve.id] = replace(valve, type="prv", setting=0.0)
    return valves


def _with_spacers(project: Project) -> tuple[Project, list[str]]:
    """EPANET lets no regulating valve touch a tank or reservoir, or a node that another valve holds."""
    regulators = [valve for valve in project.valves.values() if valve.type in ("prv", "psv", "fcv")]
    holder = {
        valve.end if valve.type == "prv" else valve.start: valve.id
        for valve in reversed(regulators)
        if valve.type != "fcv"
    }
    nodes, pipes, valves, spaced = dict(project.nodes), dict(project.pipes), dict(project.valves), []
    roughness = {"hazen-williams": 150.0, "darcy-weisbach": 1e-3, "manning": 0.009}[project.headloss.formula]
    for valve in regulators:
        for side in ("start", "end"):
            node = project.all_nodes[getattr(valve, side)]
            if node.id in project.nodes and holder.get(node.id, valve.id) == valve.id:
                continue
            name = f"{valve.id}.{side}"
            while name in project.all_nodes or name in project.links:
                name += "_"
            nodes[name] = Node(name, valve.source, node.elevation, node.point)
            wide = valve.size._replace(inner=2 * valve.size.inner)
            pipes[name] = Pipe(name, valve.source, node.id, name, 0.01, wide, roughness)
            if valve.stands_for == "throttle" and side == "end":  # an inlet gives nothing back
                pipes[name] = replace(pipes[name], start=name, end=node.id, status="check")
            moved: Valve = valves[valve.id]
            valves[valve.id] = replace(moved, start=name) if side == "start" else replace(moved, end=name)
            if not valve.stands_for:
                spaced.append(valve.id)
    return replace(project, nodes=nodes, pipes=pipes, valves=valves), list(dict.fromkeys(spaced))


def _notes(
    project: Project, law_changed: bool, formula: str, keeps_power: bool, spaced: list[str]
) -> Iterator[Finding]:
    if law_changed:
        yield note(
            "exported-law",
            project.where("headloss"),
            law=Word(f"terms.{project.headloss.formula}"),
            other=Word(f"terms.{formula}"),
        )
    for what, names in {
        "minor-losses": [pipe.id for pipe in project.pipes.values() if pipe.minor_losses or pipe.incrustation],
        "share": list(project.as_designed.pipes) if project.headloss.local_share else [],
        "well": list(project.wells),
        "en-route": [pipe.id for pipe in project.pipes.values() if pipe.distributed_demand],
        "orifice": [node.id for node in project.nodes.values() if node.orifice],
        "duty": [pump.id for pump in project.pumps.values() if pump.flow],
        "power": [pump.id for pump in project.pumps.values() if pump.power and not keeps_power],
        "spacer": spaced,
        "chamber": project.own_ids(valve.id for valve in project.valves_for("chamber")),
        "spill": [node.id for node in project.nodes.values() if node.overflow],
        "throttle": project.own_ids(valve.id for valve in project.valves_for("throttle")),
        "parts": [name for name, parts in project.parts.items() if len(parts) > 1],
    }.items():
        if names:
            yield note("exported-as", project.where("network"), what=Word(f"findings.exported-{what}"), names=names)


class Equivalent(NamedTuple):
    project: Project
    notes: list[Finding]
    emitter_under_vacuum: bool  # EPANET would let it feed the network, unless told not to


def for_epanet(hydraulics: Hydraulics) -> Equivalent:
    """A constant-power pump stays one only in US units: EPANET 2.3.5 converts kW twice."""
    system, solution = hydraulics.system, hydraulics.design.solution
    project = system.project
    us_units = project.epanet.get("units") in epanet_units.US_FLOWS
    formula = project.headloss.formula
    if formula not in FORMULAS:
        formula = "hazen-williams"
    fluid, carried = Fluid(kinematic_viscosity=system.water.viscosity), _carried_flows(system, hydraulics.design)
    pipes, changed = _pipes(system, carried, formula, fluid)
    pumps = {name: _pump(hydraulics, pump, us_units) for name, pump in project.pumps.items()}
    nodes = _nodes(system, solution, carried)
    equivalent = replace(project, headloss=Headloss(formula), fluid=fluid, pipes=pipes, pumps=pumps, nodes=nodes)
    equivalent, spaced = _with_spacers(replace(equivalent, valves=_valves(system, solution)))
    notes = list(_notes(project, changed, formula, us_units, spaced))
    if project.protection:
        notes.append(note("protection-dropped", project.where("protection"), names=list(project.protection)))
    if project.demand:
        equivalent, patterned = _with_census(equivalent)
        if patterned:
            notes.append(note("exported-census", project.where("demand")))
    under_vacuum = np.flatnonzero((solution.head - system.elevation)[: system.junctions] < 0).tolist()
    emitters = [node.emitter for node in nodes.values()]
    return Equivalent(equivalent, notes, any(emitters[index] for index in under_vacuum))
