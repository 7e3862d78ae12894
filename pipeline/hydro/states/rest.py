"""The network at rest: nothing is drawn, tanks are full and their inlets shut.

With no flow there is no loss, so each place takes the highest head that can reach it, and no equation is solved. Only
an inlet that never shuts (`overflow`) keeps water moving, and the solver then gives the heads along its way.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hydro.model.arrays import Floats, Mask
from hydro.model.language import Word
from hydro.model.network import Link, Pipe, Pump, Valve
from hydro.model.project import Project, other_end
from hydro.model.settings import Scenario
from hydro.solver.devices import CurvePump
from hydro.solver.outlets import weirs
from hydro.solver.steady import Solver
from hydro.solver.system import CLOSED, OPEN, Balance, Conditions, Solution, System
from hydro.states.state import NO_LINKS, Kind, Label, State
from hydro.supply.orders import Orders
from hydro.supply.zones import reachable, zones_of

_MOVING = 1e-7  # m³/s
_REGULATORS = ("prv", "psv", "pbv")


class Rest(NamedTuple):
    state: State
    unknown: list[Pump]  # they run at rest, and have no curve to give their shut-off head
    spill: Solution | None  # the solver's answer, where water still flows


class _Passage(NamedTuple):
    """A way by which head passes from one node to another, and what it does to that head."""

    link: Link
    start: str
    end: str
    gain: float = 0.0
    at_most: float = math.inf
    opens_above: float = -math.inf


def _is_two_way(link: Link, orders: Orders) -> bool:
    if isinstance(link, Pipe):
        return link.status == "open" or (link.status == "closed" and orders.can_open(link))
    if isinstance(link, Pump) or link.stands_for or not orders.can_open(link):
        return False
    return link.type not in _REGULATORS or orders.settings(link) is None


def _valve_passages(project: Project, valve: Valve, settings: list[float]) -> list[_Passage]:
    forward = _Passage(valve, valve.start, valve.end)
    if valve.stands_for == "throttle":
        return [forward]
    if valve.type == "prv":
        return [forward._replace(at_most=project.all_nodes[valve.end].elevation + max(settings))]
    if valve.type == "psv":
        return [forward._replace(opens_above=project.all_nodes[valve.start].elevation + min(settings))]
    return [forward._replace(gain=-min(settings)), _Passage(valve, valve.end, valve.start)]


def _passages(project: Project, orders: Orders, zone: Mapping[str, str]) -> list[_Passage]:
    """Between zones. A stopped pump's check valve still lets the head of its suction through."""
    found = []
    for link in project.links.values():
        if zone[link.start] == zone[link.end] or not orders.can_open(link):
            continue
        if _is_two_way(link, orders):
            found += [_Passage(link, link.start, link.end), _Passage(link, link.end, link.start)]
        elif isinstance(link, Valve):
            found += _valve_passages(project, link, orders.settings(link) or [link.setting])
        else:
            found.append(_Passage(link, link.start, link.end))
    return found


def _in_closed_zones(project: Project, zone: Mapping[str, str], passages: list[_Passage]) -> list[Pump]:
    """Those that feed a closed zone: one where water is used and no tank or reservoir is there to stop them."""
    leaving: dict[str, list[_Passage]] = defaultdict(list)
    for passage in passages:
        if passage.start in project.nodes:
            leaving[zone[passage.start]].append(passage)
    used = {zone[node.id] for node in project.nodes.values() if node.demand > 0 or node.emitter or node.orifice}
    used |= {zone[end] for pipe in project.pipes.values() if pipe.distributed_demand for end in (pipe.start, pipe.end)}

    def divides(passage: _Passage) -> bool:
        return isinstance(passage.link, Pump) or passage.at_most < math.inf or passage.opens_above > -math.inf

    def is_closed(first: str, passed: frozenset[str]) -> bool:
        members = reachable([first], lambda one: (zone[way.end] for way in leaving[one] if not divides(way)))
        if any(member not in project.nodes for member in members):
            return False
        beyond = {zone[way.end] for member in members for way in leaving[member]} - passed - set(members)
        if not beyond or not used.isdisjoint(members):
            return True
        return any(is_closed(following, passed | set(members)) for following in beyond)

    pumps = [passage.link for passage in passages if isinstance(passage.link, Pump)]
    return [pump for pump in pumps if is_closed(zone[pump.end], frozenset())]


def _highest_heads(
    project: Project, zone: Mapping[str, str], passages: list[_Passage], known: Mapping[str, float]
) -> Floats:
    """By node; NaN where no head arrives."""
    leaving: dict[str, list[_Passage]] = defaultdict(list)
    for passage in passages:
        if passage.end not in known:
            leaving[zone[passage.start]].append(passage)
    highest = dict(known)
    queue: list[tuple[str, float, frozenset[str]]] = [(name, head, frozenset()) for name, head in known.items()]
    for here, head, lifted_by in queue:
        for passage in leaving[here]:
            there, arriving = zone[passage.end], min(head + passage.gain, passage.at_most)
            passes = head > passage.opens_above and passage.link.id not in lifted_by  # round a loop, a pump lifts once
            if passes and arriving > highest.get(there, -math.inf):
                highest[there] = arriving
                lifts = passage.gain > 0
                queue.append((there, arriving, lifted_by | {passage.link.id} if lifts else lifted_by))
    return np.array([highest.get(zone[name], math.nan) for name in project.all_nodes])


def rest_levels(project: Project) -> dict[str, float]:
    levels = {tank.id: tank.elevation + tank.max_level for tank in project.tanks.values()}
    for reservoir in project.reservoirs.values():
        factors = project.operation.patterns[reservoir.pattern] if reservoir.pattern else (1.0,)
        highest = max(reservoir.head * factor for factor in factors)
        levels[reservoir.id] = reservoir.well.static_level if reservoir.well else highest
    return levels


def _conditions(system: System, levels: Mapping[str, float]) -> Conditions:
    """Nothing drawn and everything open."""
    head, links = system.elevation.copy(), len(system.start)
    head[[system.node_index[name] for name in levels]] = list(levels.values())
    return Conditions(
        demand=0 * head,
        drawn=np.zeros(links),
        head=head,
        shut=np.zeros(links, dtype=bool),
        setting=np.full(links, np.nan),
        forward=np.ones(links, dtype=bool),
        backward=~system.one_way,
        stops_at_end=NO_LINKS,
    )


def _spilling(system: System, orders: Orders, levels: Mapping[str, float], running: list[Pump]) -> Solution:
    project, conditions = system.project, _conditions(system, levels)
    for index, link in enumerate(project.links.values()):
        conditions.shut[index] = not orders.can_open(link) or (isinstance(link, Pump) and link not in running)
        if isinstance(link, Pump):
            conditions.setting[index] = orders.greatest_speed(link)
        elif isinstance(link, Valve) and (settings := orders.settings(link)):
            conditions.setting[index] = max(settings) if link.type in ("prv", "fcv", "pcv") else min(settings)
    for store in project.stores.values():
        if not store.overflow:
            conditions.forward[system.end == system.node_index[store.id]] = False
            conditions.backward[system.start == system.node_index[store.id]] = False
    return Solver(replace(system, outlets=weirs(project, system.node_index))).solve(conditions)


def _spills(system: System, heads: Floats) -> bool:
    project, index = system.project, system.node_index
    stores = [store for store in project.stores.values() if store.overflow]
    neighbours = ((store.id, other_end(link, store.id)) for store in stores for link in project.links_at[store.id])
    chambers = weirs(project, index)
    if (heads[chambers.node] > chambers.base).any():
        return True
    return any(heads[index[other]] > heads[index[store]] for store, other in neighbours)


def _still(system: System, conditions: Conditions, heads: Floats, flow: Floats, moving: Mask) -> Solution:
    """A pipe in which nothing moves counts as closed: it stands at the higher of its ends' heads."""
    at_nodes, along = np.zeros(len(heads)), np.zeros(len(flow))
    return Solution(
        conditions=conditions,
        balance=Balance(balanced=True, flow_residual=0.0, head_residual=0.0, iterations=0),
        head=heads,
        shut_in_head=heads,
        flow=flow * moving,
        drawn=along,
        state=np.where(moving, OPEN, CLOSED).astype(np.int8),
        outflow=at_nodes,
        served=at_nodes,
        gradient=along,
        outlet_conductance=at_nodes,
    )


def _lifts(system: System, orders: Orders, pumps: list[Pump]) -> dict[str, float]:
    """Return each pump's shut-off head, which is infinite where it has no curve."""
    lifts = {}
    for pump in pumps:
        law = system.devices[system.link_index[pump.id]]
        lifts[pump.id] = law.shutoff(orders.greatest_speed(pump)) if isinstance(law, CurvePump) else math.inf
    return lifts


def _lifted(passages: list[_Passage], lifts: Mapping[str, float]) -> list[_Passage]:
    return [passage._replace(gain=lifts.get(passage.link.id, passage.gain)) for passage in passages]


def _unserved_nodes(project: Project, heads: Floats) -> set[str]:
    """Return the junctions at which, or beside which, someone draws water that these heads do not reach."""
    head = dict(zip(project.all_nodes, heads.tolist(), strict=True))
    users = {node.id for node in project.nodes.values() if node.demand > 0 or node.emitter or node.orifice}
    unserved = {name for name in users if not head[name] > project.nodes[name].elevation}
    for pipe in project.pipes.values():
        ends = [end for end in (pipe.start, pipe.end) if end in project.nodes] if pipe.distributed_demand else []
        for end in ends:
            highest = max([project.nodes[end].elevation, *(station.axis for station in pipe.profile)])
            if not head[end] > highest and not project.nodes[end].within:
                unserved.add(end)
    return unserved


@lru_cache(maxsize=1)
def pumps_running_at_rest(system: System) -> list[Pump]:
    """Return the pumps that no full tank can stop: each is the only way to some demand."""
    project = system.project
    if not project.pumps:
        return []
    orders = Orders(project, with_standbys=True)
    zone = zones_of(project, lambda link: _is_two_way(link, orders))
    passages = _passages(project, orders, zone)
    running = _in_closed_zones(project, zone, passages)
    heads = _highest_heads(project, zone, _lifted(passages, _lifts(system, orders, running)), rest_levels(project))
    needy = {zone[name] for name in _unserved_nodes(project, heads)}
    by_gravity: dict[str, list[str]] = defaultdict(list)
    for passage in passages:
        if not isinstance(passage.link, Pump) and passage.start in project.nodes:
            by_gravity[zone[passage.start]].append(zone[passage.end])
    pumps = [passage.link for passage in passages if isinstance(passage.link, Pump)]
    reached = {pump.id: reachable([zone[pump.end]], by_gravity.__getitem__) for pump in pumps}
    needed = [pump for pump in pumps if needy.intersection(reached[pump.id])]

    def before(pump: Pump) -> list[Pump]:
        """Return the pumps in series before this one, with no store between to feed it."""
        feeding = (other for other in pumps if zone[pump.start] in reached[other.id])
        return [other for other in feeding if all(part in project.nodes for part in reached[other.id])]

    return list(dict.fromkeys([*running, *reachable(needed, before)]))


def rest_of(system: System) -> Rest:
    project, orders, levels = system.project, Orders(system.project, with_standbys=True), rest_levels(system.project)
    zone = zones_of(project, lambda link: _is_two_way(link, orders))
    running = pumps_running_at_rest(system)
    lifts = _lifts(system, orders, running)

    def heads_from(known: Mapping[str, float], zone: Mapping[str, str]) -> Floats:
        return _highest_heads(project, zone, _lifted(_passages(project, orders, zone), lifts), known)

    heads, flow, spill = heads_from(levels, zone), np.zeros(len(system.start)), None
    if _spills(system, heads):
        spill = _spilling(system, orders, levels, [pump for pump in running if pump.curve])
        if spill.balance.balanced:  # otherwise the heads with every inlet shut stand, and are no lower
            flow = spill.flow
            links = (link for link, q in zip(project.links.values(), flow.tolist(), strict=True) if abs(q) > _MOVING)
            drained = {zone[end] for link in links for end in (link.start, link.end)}
            solved = {n: float(spill.head[system.node_index[n]]) for n in project.nodes if zone[n] in drained}
            heads = heads_from(levels | solved, zones_of(project, lambda link: _is_two_way(link, orders), solved))
    unknown = [pump for pump in running if not pump.curve and heads[system.node_index[pump.end]] == math.inf]
    heads[heads == math.inf] = math.nan
    solution = _still(system, _conditions(system, levels), heads, flow, np.abs(flow) > _MOVING)
    return Rest(
        State(Label(Kind.REST, "rest", "rest", Word("checks.when-rest")), Scenario("rest"), solution),
        unknown,
        spill if flow.any() else None,
    )
