"""Makes any method obey the rules on sizes, by narrowing what the pipes may take and sizing again."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

from hydro.design.fire_ways import best_ways, spare_of
from hydro.design.size_rules import feeds_of, grade, groups_of
from hydro.design.sizing.choices import Sizes, choices_of
from hydro.design.sizing.held import as_locked
from hydro.design.sizing.reinforcement import new_sizes
from hydro.design.sizing.settling import Ties, settled
from hydro.model.findings import Finding, note
from hydro.model.network import Pipe, Size
from hydro.model.project import Project
from hydro.solver.steady import Solver
from hydro.solver.system import compile_system
from hydro.states.scenarios import scenario_state
from hydro.states.sweeps import hydrants_of

_ROUNDS = 60
_ONE_BY_ONE = 40  # hydrants; more than these take their ways all at once, and share less of them
Options = Mapping[str, tuple[Size, ...]]  # by whole pipe
Ranges = dict[str, tuple[float, float]]  # by whole pipe, its least and greatest grade


def has_size_rules(project: Project) -> bool:
    has_fire_way = bool(project.fire and project.fire.min_diameter)
    return has_fire_way or project.sizing.telescopic or any(pipe.group for pipe in project.pipes.values())


def options_of(project: Project) -> Options:
    """Return the sizes that each pipe may take, or that may be laid beside it."""
    free = as_locked(project)
    return {**choices_of(free), **{name: new_sizes(free, pipe) for name, pipe in free.pipes.items() if pipe.reinforce}}


def _fire_floors(built: Project, options: Options) -> dict[str, float]:
    """Along the ways that need the least added pipe: metres times millimetres."""
    least, floors = built.fire.min_diameter if built.fire else None, dict[str, float]()
    if least is None:
        return floors
    wide = {name: next((one for one in sizes if spare_of(one, least) >= 0), None) for name, sizes in options.items()}

    def extend(cost: float, pipe: Pipe) -> float:
        if spare_of(pipe.sized, least) >= 0 or pipe.whole in floors:
            return cost
        size = wide.get(pipe.whole)
        if size is None:
            return math.inf
        return cost + pipe.length * (size.nominal - (0.0 if pipe.existing else pipe.sized.nominal))

    left, is_met = hydrants_of(built), True
    while ways := best_ways(built, left, 0.0, extend):
        lacking = sorted((name for name in left if name in ways and ways[name].cost), key=lambda name: ways[name].cost)
        is_met &= not lacking
        left = tuple(lacking[1:]) if len(lacking) <= _ONE_BY_ONE else ()
        for name in ways.keys() - left:
            for pipe in ways[name].pipes:
                size = wide.get(pipe.whole)
                if size and not (pipe.existing and spare_of(pipe.sized, least) >= 0):
                    floors[pipe.whole] = grade(built, pipe, size)
    return {} if is_met else floors


def _offered(built: Project, options: Options, pipe: Pipe) -> list[float]:
    own, grades = grade(built, pipe, pipe.sized), {grade(built, pipe, one) for one in options.get(pipe.whole, ())}
    return sorted({own, *(one for one in grades if one > own or not pipe.existing)})


def _ties(built: Project) -> Ties:
    feeds = []
    if built.sizing.telescopic:
        design = scenario_state(Solver(compile_system(built)), built.scenarios[0])
        feeds = feeds_of(built, design.solution) if design.balanced else []
    return Ties(feeds, groups_of(built))


def _held_down(built: Project, options: Options) -> list[Finding]:
    """The pipes that could be no larger. If the design fails, the rule may be why."""
    offered = {name: _offered(built, options, pipe) for name, pipe in built.pipes.items()}
    widest = {name: grades[-1] for name, grades in offered.items()}
    ceilings = settled(widest, offered, _ties(built))
    held = [one for name, one in built.pipes.items() if grade(built, one, one.sized) == ceilings[name] < widest[name]]
    return [note("held-by-rule", held[0], pipes=[pipe.id for pipe in held])] if held else []


def _tied_ranges(built: Project, options: Options, by_steps: bool) -> Ranges:
    """`by_steps` raises a pipe one size at a time, since the head that it then saves may let the larger one shrink."""
    grades = {name: grade(built, pipe, pipe.sized) for name, pipe in built.pipes.items()}
    offered = {name: _offered(built, options, pipe) for name, pipe in built.pipes.items()}
    ranges: Ranges = {}
    for name, wanted in settled(grades, offered, _ties(built)).items():
        whole = built.pipes[name].whole
        least, most = ranges.get(whole, (0.0, math.inf))
        if wanted > grades[name]:
            following = next(one for one in offered[name] if one > grades[name])
            ranges[whole] = max(least, following if by_steps else wanted), most
        elif wanted < grades[name]:
            ranges[whole] = least, min(most, wanted)
    return ranges


def _narrowed(project: Project, ranges: Ranges) -> Project:
    pipes = dict(project.pipes)
    for name, (least, most) in ranges.items():
        before = pipes[name].grades or (0.0, math.inf)
        least, most = max(least, before[0]), min(most, before[1])
        pipes[name] = replace(pipes[name], grades=(least, max(least, most)))
    return replace(project, pipes=pipes)


def obeying(project: Project, size: Callable[[Project], Sizes]) -> tuple[Project, Sizes]:
    """The project as it was last narrowed, and its sizes. What no size can keep is left for the judge to tell."""
    by_steps = project.sizing.method == "available-head" or project.sizing.split
    sizes, free = size(project), options_of(project)
    for _ in range(_ROUNDS):
        options = options_of(project)
        floors = _fire_floors(sizes.project, options)
        narrowed = _narrowed(project, {name: (floor, math.inf) for name, floor in floors.items()})
        if narrowed.pipes == project.pipes:
            narrowed = _narrowed(project, _tied_ranges(sizes.project, options, by_steps))
        if narrowed.pipes == project.pipes:
            break
        project, sizes = narrowed, size(narrowed)
    return project, sizes._replace(findings=[*sizes.findings, *_held_down(sizes.project, free)])
