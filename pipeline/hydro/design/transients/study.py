"""Every declared event, with its protection sized."""

import math
from collections import defaultdict
from functools import partial
from typing import NamedTuple

from hydro.design.checks.survey import Survey
from hydro.design.transients.runner import Case, Runner
from hydro.design.transients.simulation import Simulation
from hydro.design.transients.sizing import Trial, Troubles, holds, with_least_sizes
from hydro.model.execution import Execution
from hydro.model.findings import Finding
from hydro.model.project import Project
from hydro.model.transients import Event, Protection
from hydro.states.state import Label

OVER_WORKING = 1.1  # a relief valve's setting, where none is given; hydro's own figure
_JOINING = 3  # states in each round of sizing


class Transients(NamedTuple):
    simulations: dict[str, Simulation]
    protection: dict[str, Protection]  # with every size known
    unrun: list[Event]  # those whose state does not balance, or whose waves reach no pipe
    findings: list[Finding]
    repeats: list[Simulation]  # the same events, from other states
    untried: dict[str, int]  # by event, the states from which it should have been repeated and was not
    unbalanced: dict[str, list[Label]]  # and those from which it could not be

    @property
    def every_run(self) -> list[Simulation]:
        return [*self.simulations.values(), *self.repeats]

    def left_of(self, event: str) -> int:
        """The states from which it was not repeated, for either reason."""
        return self.untried.get(event, 0) + len(self.unbalanced.get(event, ()))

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


def _asks_for_more(tried: list[Case], trial: Trial, borne: Troubles | None, case: Case, run: Simulation) -> bool:
    return borne is not None and case not in tried and not holds(run, trial, borne)


def _worst_of(failed: dict[Case, Simulation]) -> list[Case]:
    """By the class, by the cavities, and by each vessel's air."""
    scores: dict[tuple[str, ...], dict[Case, float]] = defaultdict(dict)
    for case, run in failed.items():
        if not run.keeps_class:
            scores["class",][case] = run.over_class
        if run.boiling_links:
            scores["void",][case] = run.max_void
        for node, worked in run.protection.items():
            if worked.max_air_volume:
                scores["air", node][case] = worked.max_air_volume
    worst = dict.fromkeys(max(by_case, key=by_case.__getitem__) for by_case in scores.values())
    return list(worst or failed)[:_JOINING]


def _stand_in(simulations: dict[str, Simulation], repeats: list[Simulation]) -> None:
    """An event that moves nothing in its own state is shown by the first of its repeats that does."""
    for run in list(repeats):
        own = simulations.get(run.event.name)
        if own is None or (own.start.idle and not run.start.idle):
            simulations[run.event.name] = run
            repeats[:] = [one for one in repeats if one is not run] + ([own] if own else [])


def study_transients(surveyed: Survey, execution: Execution) -> Transients:
    """With a size of `auto` nobody knows beforehand how long an event must last, so it runs until its worst is past."""
    places, project = surveyed.places, surveyed.places.project
    protection = {name: _completed(surveyed, one) for name, one in project.protection.items()}
    if not project.transients:
        return Transients({}, protection, [], [], [], {}, {})
    runner = Runner(surveyed, execution, has_autos(project))
    events = {name: _as_locked(project, event) for name, event in project.transients.items()}
    # Sizes are tried from few states, and the worst of those that fail what they gave join them.
    tried = list(runner.own)
    while True:
        trial, findings, borne = with_least_sizes(places, events, protection, partial(runner.run, tried))
        repeated = runner.repeat(trial, partial(_asks_for_more, tried, trial, borne))
        if not repeated.failed:
            break
        tried += _worst_of(repeated.failed)
    simulations = {one.event.name: one for one in runner.run(runner.own, trial)}
    _stand_in(simulations, repeated.runs)
    simulations = {name: simulations[name] for name in trial.events if name in simulations}
    unrun = [event for name, event in trial.events.items() if name not in simulations]
    left = repeated.untried, repeated.unbalanced
    return Transients(simulations, trial.protection, unrun, findings, repeated.runs, *left)
