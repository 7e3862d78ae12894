"""Every declared event, with its protection sized."""

import math
from typing import NamedTuple

from hydro.design.checks.survey import Survey
from hydro.design.transients.simulation import Simulation, Simulator
from hydro.design.transients.sizing import Trial, with_least_sizes
from hydro.design.transients.starts import start_of
from hydro.model.execution import Execution
from hydro.model.findings import Finding
from hydro.model.project import Project
from hydro.model.transients import Event, Protection

OVER_WORKING = 1.1  # a relief valve's setting, where none is given; hydro's own figure


class Transients(NamedTuple):
    simulations: dict[str, Simulation]
    protection: dict[str, Protection]  # with every size known
    unrun: list[Event]  # those whose state does not balance, or whose waves reach no pipe
    findings: list[Finding]


def greatest_pressure(surveyed: Survey, node: str) -> float:
    """In any steady state; 0 where no water comes."""
    pressure = surveyed.record.envelope.node_high.value.item(surveyed.places.system.node_index[node])
    return 0.0 if math.isnan(pressure) else pressure


def _completed(surveyed: Survey, one: Protection) -> Protection:
    """With its defaults, and what the lock holds of a size of `auto`."""
    lock = surveyed.places.project.lock
    held = lock.protection.get(one.node, {}) if lock and one.is_auto else {}
    if one.type == "air-vessel" and held.get("volume") and held.get("air_volume"):
        one = one._replace(volume=held["volume"], air_volume=one.air_volume or held["air_volume"])
    elif one.type != "air-vessel" and held.get("diameter"):
        one = one._replace(diameter=held["diameter"] / 1e3)
    if one.type == "air-vessel" and one.volume and not one.air_volume:
        return one._replace(air_volume=one.volume / 2)
    if one.type == "relief-valve" and one.setting is None:
        return one._replace(setting=max(math.ceil(OVER_WORKING * greatest_pressure(surveyed, one.node)), 1.0))
    return one


def _as_locked(project: Project, event: Event) -> Event:
    held = project.lock.closing_times.get(event.name, {}) if project.lock else {}
    timed = (one._replace(time=held.get(one.target)) if one.is_auto else one for one in event.manoeuvres)
    return event._replace(manoeuvres=tuple(timed))


def has_autos(project: Project) -> bool:
    manoeuvres = (one for event in project.transients.values() for one in event.manoeuvres)
    return any(one.is_auto for one in manoeuvres) or any(one.is_auto for one in project.protection.values())


def study_transients(surveyed: Survey, execution: Execution) -> Transients:
    """With a size of `auto` nobody knows beforehand how long an event must last, so it runs until its worst is past."""
    places, project = surveyed.places, surveyed.places.project
    protection = {name: _completed(surveyed, one) for name, one in project.protection.items()}
    if not project.transients:
        return Transients({}, protection, [], [])
    design = next(state.solution for state in surveyed.steady if state.shows_supply)
    simulator, extends = Simulator(places, design, execution.progress), has_autos(project)

    def run(trial: Trial) -> list[Simulation]:
        starts = ((event, start_of(places, surveyed.steady, event)) for event in trial.events.values())
        simulations = (simulator.run(event, start, trial.protection, extends) for event, start in starts if start)
        return [one for one in simulations if one]

    events = {name: _as_locked(project, event) for name, event in project.transients.items()}
    trial, findings = with_least_sizes(places, events, protection, run)
    simulations = {one.event.name: one for one in run(trial)}
    unrun = [event for name, event in trial.events.items() if name not in simulations]
    return Transients(simulations, trial.protection, unrun, findings)
