"""A method that sizes for the design alone is made to obey every other state: its pipes grow until all pass."""

import math
from collections.abc import Callable
from dataclasses import replace

from hydro.design.checks.survey import Survey
from hydro.design.checks.tally import Mark
from hydro.design.lines.building import as_built
from hydro.design.size_rules import grade
from hydro.design.sizing.choices import Choices, Sizes
from hydro.design.sizing.least_cost.cases import failures_of, judged
from hydro.model.network import Pipe, Size
from hydro.model.project import DESIGN, Project
from hydro.states.state import Kind

_EFFORT = 0.2  # of the search, which here only has to find a few pipes to enlarge
_MENDED_BY_WIDER_PIPES = frozenset(
    {"min-pressure", "profile-pressure", "vapour-limit", "inlet-pressure", "max-velocity", "max-gradient"}
    | {"supply", "design-flow", "tank-drains", "pump-flow", "pump-range", "pump-head", "npsh"}
)
_Fault = tuple[str, str, str]  # a criterion, and its element's kind and ID


def _faults(marks: list[Mark]) -> set[_Fault]:
    return {(mark.criterion, mark.element.kind, mark.element.id) for mark in marks}


def _sizes_of(pipe: Pipe) -> list[Size]:
    return [reach.size for reach in pipe.reaches if reach.size] or [pipe.sized]


def _widest(built: Project, choices: Choices) -> Project:
    designed = built.as_designed
    pipes = dict(designed.pipes)
    for name, sizes in choices.items():
        if pipes[name].existing and pipes[name].classes:
            pipes[name] = replace(pipes[name], parallel=sizes[-1])
        else:
            pipes[name] = replace(pipes[name].in_size(sizes[-1]), reaches=())
    widest = replace(designed, pipes=pipes)
    return as_built(widest) if built.designed else widest


def _at_least_as_wide(asked: Project, built: Project, choices: Choices) -> Project:
    """Return the project for least-cost sizing, with no pipe allowed under the size that it has."""
    pipes = dict(asked.pipes)
    for name in choices:
        sized = built.as_designed.pipes[name]
        if not sized.existing:
            least = min(grade(built, sized, size) for size in _sizes_of(sized))
            pipes[name] = replace(pipes[name], grades=(least, math.inf))
    sizing = asked.sizing._replace(method="least-cost", effort=_EFFORT, interest=None, years=None)
    return replace(asked, pipes=pipes, sizing=sizing)


def _as_the_method_s(grown: Project, sizes: Sizes) -> Sizes:
    """Return the grown design under the project's own method, with each pipe that grew marked."""
    before = sizes.project.as_designed
    pipes = {name: replace(pipe, grades=before.pipes[name].grades) for name, pipe in grown.as_designed.pipes.items()}
    designed = replace(grown.as_designed, pipes=pipes, sizing=before.sizing)
    sized = dict(sizes.sized)
    for name in sized:
        old, new = before.pipes[name], pipes[name]
        if [size.nominal for size in _sizes_of(old)] != [size.nominal for size in _sizes_of(new)]:
            sized[name] = sized[name]._replace(was_enlarged=True)
    return sizes._replace(project=as_built(designed) if grown.designed else designed, sized=sized)


def enlarged(
    asked: Project, choices: Choices, sizes: Sizes, surveyed: Survey, size: Callable[[Project], Sizes]
) -> Sizes:
    """Return the cheapest enlargement that passes, or `sizes` itself where none is needed or none would do.

    A rule of thumb that fails in the design itself is left to fail: the engineer asked for that rule's sizes, and is
    told that they do not serve. `surveyed` is the survey of `sizes` in every state.
    """
    failures = failures_of(surveyed)
    mendable = [mark for mark in failures if mark.criterion in _MENDED_BY_WIDER_PIPES]
    fails_design = any(mark.label.kind is Kind.SCENARIO and mark.label.name == DESIGN for mark in mendable)
    is_by_rule = asked.sizing.method != "available-head" and not any(pump.model for pump in asked.pumps.values())
    if not mendable or (fails_design and is_by_rule):
        return sizes
    if not _faults(mendable).isdisjoint(_faults(failures_of(judged(_widest(sizes.project, choices))))):
        return sizes
    grown = size(_at_least_as_wide(asked, sizes.project, choices)).project
    if _faults(failures_of(judged(grown))) <= _faults(failures) - _faults(mendable):
        return _as_the_method_s(grown, sizes)
    return sizes
