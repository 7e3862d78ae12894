"""Every declared event, with its protection sized."""

import math
from functools import partial
from typing import NamedTuple

from hydro.design.checks.states import State
from hydro.design.checks.survey import Survey
from hydro.design.transients.severest import Gauge
from hydro.design.transients.simulation import Simulation, Simulator
from hydro.design.transients.sizing import Trial, holds, with_least_sizes
from hydro.design.transients.starts import start_of, state_of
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
    repeats: list[Simulation]  # the same events, from severer states

    @property
    def every_run(self) -> list[Simulation]:
        return [*self.simulations.values(), *self.repeats]

    def repeats_of(self, event: str) -> list[Simulation]:
        return [one for one in self.repeats if one.event.name == event]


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


class _Case(NamedTuple):
    event: str
    state: State
    trip: tuple[str, ...]
    extends: bool


class _Runner:
    def __init__(self, surveyed: Survey, execution: Execution) -> None:
        self._places, project, gauge = surveyed.places, surveyed.places.project, Gauge(surveyed.places.system)
        design = next(state.solution for state in surveyed.steady if state.shows_supply)
        self._simulator = Simulator(self._places, design, execution.progress)
        starts = {name: state_of(event, surveyed.steady) for name, event in project.transients.items()}
        self.own = [
            _Case(name, starts[name], event.trip, has_autos(project)) for name, event in project.transients.items()
        ]
        self.others = [
            _Case(event.name, state, event.trip, True)
            for event, _ in gauge.repeats
            for state in surveyed.record.envelope.severest.states_for(gauge, event, starts[event.name].solution)
        ]

    def _run(self, case: _Case, trial: Trial) -> Simulation | None:
        event = trial.events[case.event]._replace(trip=case.trip)
        start = start_of(self._places, case.state, event)
        return self._simulator.run(event, start, trial.protection, case.extends) if start else None

    def run(self, cases: list[_Case], trial: Trial) -> list[Simulation]:
        return [one for case in cases if (one := self._run(case, trial))]


def study_transients(surveyed: Survey, execution: Execution) -> Transients:
    """With a size of `auto` nobody knows beforehand how long an event must last, so it runs until its worst is past."""
    places, project = surveyed.places, surveyed.places.project
    protection = {name: _completed(surveyed, one) for name, one in project.protection.items()}
    if not project.transients:
        return Transients({}, protection, [], [], [])
    runner = _Runner(surveyed, execution)
    events = {name: _as_locked(project, event) for name, event in project.transients.items()}
    # Sizes are tried from few states, and a state joins those when it fails what they gave.
    tried = list(runner.own)
    while True:
        trial, findings, borne = with_least_sizes(places, events, protection, partial(runner.run, tried))
        own, repeats = runner.run(runner.own, trial), runner.run(runner.others, trial)
        if borne is None:
            break
        failed = {(one.event.name, one.start.label.name) for one in repeats if not holds(one, trial, borne)}
        known = {(case.event, case.state.label.name) for case in tried}
        joining = [case for case in runner.others if (case.event, case.state.label.name) in failed - known]
        if not joining:
            break
        tried += joining
    simulations = {one.event.name: one for one in own}
    unrun = [event for name, event in trial.events.items() if name not in simulations]
    return Transients(simulations, trial.protection, unrun, findings, repeats)
