"""`chambers: auto`: tries ever wider sizes, and keeps the narrowest that need no more chambers than any other."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hydro.design.checks.judge import Judge
from hydro.design.checks.period import step_state
from hydro.design.checks.places import Places
from hydro.design.lines.building import as_built
from hydro.design.lines.inlets import Entry, open_entries, throttled
from hydro.design.lines.placement import Placement, Rules, evened, fewest
from hydro.design.lines.slopes import Hillside
from hydro.design.sizing.choices import Choices, with_sizes
from hydro.design.sizing.flows import DesignFlows
from hydro.model.findings import Finding, note, warning
from hydro.model.network import Size
from hydro.model.project import Project
from hydro.physics.friction import area
from hydro.solver.period import run_period
from hydro.solver.steady import Solver
from hydro.solver.system import System, compile_system
from hydro.states.scenarios import steady_states
from hydro.states.service import service_states
from hydro.states.state import Kind, State
from hydro.states.sweeps import Sweeper, cases_of
from hydro.supply.isolation import place_valves

_VELOCITIES = (3.0, 2.2, 1.6, 1.2, 0.9, 0.65, 0.45, 0.3, 0.2, 0.1, 0.0)  # m/s; the last takes the widest
_TRICKLE = 1e-7  # m³/s, for an inlet of which no flow is asked


def _strongest(sizes: tuple[Size, ...]) -> list[Size]:
    """Of each diameter, in rising bore."""
    by_nominal = {size.nominal: size for size in sorted(sizes, key=lambda size: size.rating or math.inf)}
    return sorted(by_nominal.values(), key=lambda size: size.inner)


def _trials(project: Project, options: Choices) -> Iterator[Project]:
    strongest = {name: _strongest(sizes) for name, sizes in options.items()}
    widest = as_built(
        with_sizes(project, {n: sizes[-1] for n, sizes in strongest.items() if not project.pipes[n].reinforce})
    )
    flows = dict(zip(widest.links, np.abs(DesignFlows(widest, {})({})).tolist(), strict=True))
    tried = []
    for velocity in _VELOCITIES:
        sizes = {
            name: next((size for size in some if velocity * area(size.inner) > flows[name]), some[-1])
            for name, some in strongest.items()
        }
        if sizes not in tried:
            tried.append(sizes)
            beside = {n: replace(pipe, parallel=sizes[n]) for n, pipe in project.pipes.items() if pipe.reinforce}
            yield as_built(
                with_sizes(
                    replace(project, pipes={**project.pipes, **beside}), {n: sizes[n] for n in sizes if n not in beside}
                )
            )


def _service_states(system: System) -> Iterator[State]:
    """Yield every state in which a chamber could take away a pressure that is needed."""
    project = system.project
    solver = Solver(system)
    steady = steady_states(solver)
    yield from steady
    yield from service_states(solver, steady)
    sweeper = Sweeper(system)
    for case in cases_of(project, place_valves(project)):
        yield from (state for state in sweeper.states(case) if state.label.kind is not Kind.LOW_FIRE)
    if project.operation.times.duration:
        yield from (step_state(system, moment) for moment in run_period(solver, project.scenarios[0]))


def _hillside(built: Project, names: list[str]) -> Hillside:
    system = compile_system(built)
    judge = Judge(Places(system))
    return Hillside(judge.places, [judge.read(state) for state in _service_states(system) if state.balanced], names)


def _residual(project: Project) -> float:
    return max(project.criteria.under(scenario.criteria).min_residual or 0.0 for scenario in project.scenarios)


def with_chambers_placed(project: Project, options: Choices) -> tuple[Project, list[Finding]]:
    """An open inlet is taken at the flow that is asked of it. Whether it works open is judged later."""
    names = [pipe.id for pipe in project.pipes.values() if pipe.places_chambers]
    if not names:
        return project, []
    entries = {name: Entry(store, flow or _TRICKLE) for name, (store, flow) in open_entries(project).items()}
    best: dict[str, tuple[Placement, Hillside]] = {}  # by the first slope of each tree
    residual, looped = _residual(project), list[str]()
    for built in _trials(throttled(project, entries), options):
        hillside = _hillside(built, names)
        looped = hillside.looped
        for first, level in hillside.tops.items():
            found = fewest(hillside.slopes, first, level, Rules(residual))
            if first not in best or found.rank < best[first][0].rank:
                best[first] = found, hillside
    pipes, findings = dict(project.pipes), list[Finding]()
    for first, (_, hillside) in best.items():
        overloaded, chambers = evened(hillside.slopes, first, hillside.tops[first], residual)
        for name, station in chambers:
            stations = tuple(sorted((*pipes[name].chambers, round(station, 9))))
            pipes[name] = replace(pipes[name], chambers=stations, runs_backward=name in hillside.backward)
        for name, station in overloaded:
            findings.append(
                warning("no-place-for-chamber", pipes[name], station=round(pipes[name].own_station(station), 1))
            )
    if looped:
        findings.append(note("chambers-in-loop", pipes[looped[0]], pipes=looped))
    return replace(project, pipes=pipes), findings
