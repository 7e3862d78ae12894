"""From people and uses to the flow drawn at each node."""

import math
from dataclasses import replace
from typing import NamedTuple

from hydro.model.findings import Finding, InputError, error, note, warning
from hydro.model.network import Demand
from hydro.model.project import Project
from hydro.model.settings import Census
from hydro.model.units import DAY, HOUR
from hydro.physics.population import METHODS, project_population
from hydro.physics.working import Working
from hydro.supply.districts import districts_of
from hydro.supply.hours import pumping_seconds
from hydro.supply.mains import is_works, last_stores, leaves_a_tank, supply_mains


class Share(NamedTuple):
    weight: float
    flow: float


class DemandStudy(NamedTuple):
    """The flows are those of the people and the uses together, in m³/s."""

    projections: dict[str, Working | None]  # by method
    growth: dict[str, list[tuple[float, float]]]  # by method: year, population
    flows: Working
    population: int
    mean: float
    peak_day: float
    peak_hour: float
    shares: dict[str, Share]  # of the people's peak hour, by node; in a project that is only a line, by its last store
    allocation: Working | None  # None in a project that is only a line
    mains: list[str]  # the supply mains that were left out of the lengths
    findings: list[Finding]


def _design_flows(census: Census, population: int, project: Project) -> Working:
    """Q_m = P·d/86400 in L/s for an allowance d in L/hab/d, and the peak day and hour as multiples of it.

    The practice of Mexico, Colombia, Bolivia and Peru, after secondary sources. Peru takes the peak hour on the mean.
    The uses take the same losses and peak factors as the people.
    """
    working = Working()
    working.given("P", population, "hab", "population")
    working.given("c", census.per_capita * DAY * 1e3, "L/hab/d", "consumption")
    working.given("p", census.losses, "", "losses")
    working.given("K_d", census.peak_day, "", "peak-day-factor")
    working.given("K_h", census.peak_hour, "", "peak-hour-factor")
    working.step("d", "c/(1 - p)", "L/hab/d", "allowance")
    if census.uses:
        working.given("U", math.fsum(use.flow for use in census.uses.values()) * DAY * 1e3, "L/d", "uses-consumption")
        working.step("Q_u", "U/(86400*(1 - p))", "L/s", "uses-flow")
        working.step("Q_m", "P*d/86400 + Q_u", "L/s", "mean-flow")
    else:
        working.step("Q_m", "P*d/86400", "L/s", "mean-flow")
    working.step("Q_d", "K_d*Q_m", "L/s", "peak-day-flow")
    working.step("Q_h", "K_h*Q_m" if census.peak_hour_base == "mean" else "K_h*Q_d", "L/s", "peak-hour-flow")
    working.given("t_b", pumping_seconds(project) / HOUR, "h", "pumping-hours")
    if project.pumps:
        working.step("Q_b", "24*Q_d/t_b", "L/s", "pumped-flow")
    return working


def _lengths(project: Project, mains: set[str]) -> dict[str, float]:
    """Share each pipe's length between its ends. A supply main counts only toward a node that has houses."""
    on_mains = {end for name in mains for end in (project.links[name].start, project.links[name].end)}
    works = {name for name, node in project.nodes.items() if name in on_mains and not node.houses}
    works = {name for name in works if is_works(project, name)}
    lengths = dict.fromkeys(project.nodes, 0.0)
    for pipe in project.pipes.values():
        if pipe.feeder:
            continue
        ends = [end for end in (pipe.start, pipe.end) if end in lengths]
        if pipe.id not in mains:
            ends = [end for end in ends if end not in works] or ends
        for end in ends:
            if pipe.id not in mains or project.nodes[end].houses:
                lengths[end] += pipe.length / len(ends)
    return lengths


def _weights(project: Project, allocation: str, mains: set[str]) -> dict[str, float]:
    """Return the weight of each node that takes a share of the people."""
    if allocation == "length":
        weights = _lengths(project, mains)
    elif allocation == "houses":
        weights = {node.id: node.houses for node in project.nodes.values()}
    else:
        weights = {node.id: node.area for node in project.nodes.values()}
    return {name: weight for name, weight in weights.items() if weight}


def _doubtful_mains(project: Project, mains: set[str], weights: dict[str, float]) -> list[Finding]:
    """Pipes from one tank to another may be a main or a street, and only the user knows which."""
    districts = districts_of(project)
    doubtful = []
    for pipe in project.pipes.values():
        if pipe.id in mains and not pipe.feeder and leaves_a_tank(districts, districts.zone_of(pipe)):
            ends = (end for end in (pipe.start, pipe.end) if end in project.nodes and end not in weights)
            if any(not is_works(project, end) for end in ends):
                doubtful.append(pipe)
    return [warning("taken-as-main", doubtful[0], pipes=[pipe.id for pipe in doubtful])] if doubtful else []


def _line_ends(project: Project, allocation: str) -> list[str]:
    """Return the last stores of a project that is only a line, beyond which the people live."""
    if allocation != "length" or any(node.houses for node in project.nodes.values()):
        return []
    return last_stores(project)


def _growth(census: Census, method: str) -> list[tuple[float, float]]:
    first, last = max(census.census), census.design_year or 0
    years = [first + (last - first) * step / 20 for step in range(21)]
    workings = ((year, project_population(census.census, year, method, census.growth_rate)) for year in years)
    return [(year, working["P"]) for year, working in workings if working]


def _projections(census: Census) -> dict[str, Working | None]:
    if census.population is not None:
        return {}
    year = census.design_year or 0
    methods = dict.fromkeys((*METHODS, census.method))
    return {method: project_population(census.census, year, method, census.growth_rate) for method in methods}


def _people(project: Project, census: Census, projected: Working | None) -> tuple[float, list[Finding]]:
    """A scheme must serve those who are already there, so a projection is never under the last census."""
    if census.population is not None:
        return census.population, []
    assert projected, "the reader refuses a projection with no answer"
    counted = census.census[max(census.census)]
    if projected["P"] >= counted:
        return projected["P"], []
    return counted, [note("population-held", project.where("demand"), projected=projected["P"], counted=counted)]


def _allocation(census: Census, flows: Working, weights: dict[str, float]) -> Working:
    unit = {"length": "m", "area": "m²"}.get(census.allocation, "")
    working = Working()
    working.given("Q_h", flows["Q_h"], "L/s", "peak-hour-flow")
    working.given("W", math.fsum(weights.values()), unit, "total-weight")
    working.given("w", next(iter(weights.values())), unit, f"weight-{census.allocation}")
    if census.uses:
        working.given("Q_m", flows["Q_m"], "L/s", "mean-flow")
        working.given("Q_u", flows["Q_u"], "L/s", "uses-flow")
        working.step("Q_p", "Q_h*(Q_m - Q_u)/Q_m", "L/s", "people-peak-hour")
        working.step("q", "Q_p*w/W", "L/s", "node-demand")
    else:
        working.step("q", "Q_h*w/W", "L/s", "node-demand")
    return working


def study_demand(project: Project) -> DemandStudy | None:
    census = project.demand
    if census is None:
        return None
    projections = _projections(census)
    people, findings = _people(project, census, projections.get(census.method))
    population = math.ceil(round(people, 6))
    flows = _design_flows(census, population, project)
    line_ends = _line_ends(project, census.allocation)
    mains = supply_mains(project) if census.allocation == "length" and not line_ends else set()
    weights = dict.fromkeys(line_ends, 1.0) or _weights(project, census.allocation, mains)
    if not weights:
        raise InputError(error("nothing-to-allocate", project.where("demand.allocation"), allocation=census.allocation))
    allocation = _allocation(census, flows, weights)
    of_people = allocation["Q_p" if census.uses else "Q_h"] / 1e3
    return DemandStudy(
        projections,
        growth={method: _growth(census, method) for method in projections},
        flows=flows,
        population=population,
        mean=flows["Q_m"] / 1e3,
        peak_day=flows["Q_d"] / 1e3,
        peak_hour=flows["Q_h"] / 1e3,
        shares={name: Share(weight, of_people * weight / allocation["W"]) for name, weight in weights.items()},
        allocation=None if line_ends else allocation,
        mains=[pipe.id for pipe in project.pipes.values() if pipe.id in mains and not pipe.feeder],
        findings=findings + _doubtful_mains(project, mains, weights),
    )


def with_demands(project: Project, study: DemandStudy | None) -> Project:
    """Return the project with the peak hour of its people and its uses at their nodes."""
    census = project.demand
    if study is None or census is None:
        return project
    total_weight = math.fsum(share.weight for share in study.shares.values())
    demands = []
    for name, (weight, flow) in study.shares.items():
        demands.append((name, Demand(flow, people=study.population * weight / total_weight)))
    for name, use in census.uses.items():
        mean = use.flow / (1 - census.losses)
        demands.append((use.node, Demand(mean * study.peak_hour / study.mean, category=name)))
    nodes = dict(project.nodes)
    beyond = {}
    for name, demand in demands:
        demand = demand._replace(peak_day=demand.flow * study.peak_day / study.peak_hour)
        if name in nodes:
            demand = demand._replace(pattern=nodes[name].census_pattern)
            nodes[name] = replace(nodes[name], demands=(*nodes[name].demands, demand))
        else:
            beyond[name] = demand
    return replace(project, nodes=nodes, demand_beyond=beyond, findings=(*project.findings, *study.findings))
