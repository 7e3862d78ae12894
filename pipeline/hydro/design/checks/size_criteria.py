"""The rules on sizes: a wide enough way to each hydrant, telescopic pipes, and one size in a group."""

import math

from hydro.design.checks.measures import SLACK
from hydro.design.checks.verdict import Check, Verdict, no_verdict, single_verdict
from hydro.design.fire_ways import best_ways, spare_of
from hydro.design.size_rules import feeds_of, grade, groups_of
from hydro.model.findings import error, warning
from hydro.model.network import Pipe
from hydro.model.project import Project
from hydro.states.state import State
from hydro.states.sweeps import hydrants_of


def _grade(project: Project, pipe: Pipe) -> float:
    return grade(project, pipe, pipe.sized)


def _fire_ways(project: Project) -> Verdict:
    least = project.fire.min_diameter if project.fire else None
    if least is None:
        return no_verdict()
    hydrants = hydrants_of(project)
    ways = best_ways(project, hydrants, -math.inf, lambda cost, pipe: max(cost, -spare_of(pipe.sized, least)))

    def narrowest(hydrant: str) -> Pipe:
        return min(ways[hydrant].pipes, key=lambda pipe: spare_of(pipe.sized, least))

    # A hydrant with no way at all fails its fire case.
    piped = sorted((name for name in hydrants if name in ways and ways[name].pipe), key=lambda name: -ways[name].cost)
    if not piped:
        return no_verdict()
    thin, pipe = [name for name in piped if ways[name].cost > SLACK], narrowest(piped[0])
    value, limit = pipe.sized.nominal, pipe.sized.nominal - spare_of(pipe.sized, least)
    check = Check("fire-diameter", "mm", "fail" if thin else "pass", limit, value, pipe, sense=1)
    found = error("fire-diameter", pipe, value=value, limit=limit, hydrant=piped[0], nodes=thin)
    return single_verdict(check, thin, [found] if thin else [])


def _telescopic(project: Project, design: State) -> Verdict:
    if not (project.sizing.telescopic and design.balanced):
        return no_verdict()
    pairs = []
    for name, feeders in feeds_of(project, design.solution):
        pipe, feeder = (
            project.pipes[name],
            max((project.pipes[one] for one in feeders), key=lambda one: _grade(project, one)),
        )
        pairs.append((_grade(project, pipe) - _grade(project, feeder), pipe, feeder))
    if not pairs:
        return no_verdict()
    larger = [(pipe, feeder) for excess, pipe, feeder in pairs if excess > 0]
    _, pipe, feeder = max(pairs, key=lambda pair: pair[0])
    check = Check("telescopic", "mm", "warn" if larger else "pass", feeder.sized.nominal, pipe.sized.nominal, pipe)
    findings = [
        warning("telescopic", pipe, value=pipe.sized.nominal, limit=feeder.sized.nominal, feeder=feeder.whole)
        for pipe, feeder in larger
    ]
    return single_verdict(check, (pipe.whole for pipe, _ in larger), findings)


def _groups(project: Project) -> Verdict:
    groups = [[project.pipes[name] for name in names] for names in groups_of(project)]
    if not groups:
        return no_verdict()
    uneven = [pipes for pipes in groups if len({_grade(project, pipe) for pipe in pipes}) > 1]
    findings = [
        warning("group-sizes", pipes[0], group=pipes[0].group, pipes=[pipe.id for pipe in pipes]) for pipes in uneven
    ]
    check = Check("group-sizes", "", "warn" if uneven else "pass", subject=uneven[0][0] if uneven else None)
    return single_verdict(check, (pipe.whole for pipes in uneven for pipe in pipes), findings)


def judge_sizes(project: Project, design: State) -> Verdict:
    return _fire_ways(project).joined(_telescopic(project, design), _groups(project))
