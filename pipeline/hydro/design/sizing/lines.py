"""Designs a network with lines in it: its chambers, then its classes and sizes, and the depth that those need."""

from dataclasses import replace

from hydro.design.checks.survey import Scope, survey
from hydro.design.lines.building import as_built
from hydro.design.lines.chambers import with_chambers_oriented
from hydro.design.lines.inlets import with_design_flows
from hydro.design.sizing.available_head import size_by_available_head
from hydro.design.sizing.chamber_trials import with_chambers_placed
from hydro.design.sizing.choices import Choices, Sized, Sizes, choices_of, with_sizes
from hydro.design.sizing.classes import Overload, overloads_of
from hydro.design.sizing.direction import drawn_against_the_flow, turned
from hydro.design.sizing.draft import Draft, is_of_one_diameter
from hydro.design.sizing.held import as_locked
from hydro.design.sizing.methods import one_size_each
from hydro.design.sizing.reinforcement import new_sizes
from hydro.design.transients.judging import enter_extremes
from hydro.design.transients.study import has_autos, study_transients
from hydro.model.execution import Execution
from hydro.model.network import Pipe
from hydro.model.project import Project

_CLASS_ROUNDS = 6
_DEPTH_ROUNDS = 4
_MARGINS = (0.0, 0.05, 0.25, 1.0)  # m
_MENDED_BY_MARGIN = ("min-pressure", "profile-pressure", "inlet-pressure", "design-flow", "supply")
_STEADY = Scope(sweeps=False, period=False)


def _split_by_head(draft: Draft, execution: Execution) -> Sizes:
    """An open inlet takes a little more than its flow, which lowers the crests; a margin then keeps them clear."""
    runs = {name: draft.runs[name] for name in draft.choices if name not in draft.beside}
    tried = []
    for margin in _MARGINS:
        tried.append(sizes := size_by_available_head(draft.project, draft.choices, runs, margin))
        if sizes.findings:
            break
        broken = survey(as_built(draft.gathered(sizes.project, sizes.reaches)), _STEADY, execution).record.tally.broken
        if not any(mark.criterion in _MENDED_BY_MARGIN and mark.label.name == "design" for mark in broken.values()):
            return sizes
    return tried[0]


def _one_size_a_pipe(draft: Draft, execution: Execution) -> Sizes:
    """Without `split`, all of a pipe takes the size that its hardest stage needs."""
    sizes, choices = one_size_each(draft.project, draft.choices, execution), dict(draft.choices)
    for name in draft.options:
        parts = [part.id for part in draft.parts_of(name) if part.id in choices]
        if len(found := {sizes.project.pipes[part].sized for part in parts}) > 1:
            choices |= dict.fromkeys(parts, (max(found, key=lambda size: size.inner),))
    if choices == draft.choices:
        return sizes
    again = one_size_each(draft.project, choices, execution)
    if sizes.search and again.search:  # Dupuit's rule was tried with every size
        search = again.search._replace(
            dupuit_cost=sizes.search.dupuit_cost, dupuit_feasible=sizes.search.dupuit_feasible
        )
        again = again._replace(search=search)
    return again._replace(findings=sizes.findings)


def _sized(draft: Draft, execution: Execution) -> Sizes:
    sizing = draft.project.sizing
    if draft.choices and sizing.split and sizing.method == "least-cost":
        from hydro.design.sizing.least_cost.split import split_at_least_cost

        sizes = split_at_least_cost(draft, execution)
    elif draft.choices and sizing.split and sizing.method == "available-head":
        sizes = _split_by_head(draft, execution)
    elif sizing.split:
        sizes = one_size_each(draft.project, draft.choices, execution)
    else:
        sizes = _one_size_a_pipe(draft, execution)
    by_whole: dict[str, Sized] = {}
    for part, sized in sorted(sizes.sized.items(), key=lambda item: item[1].theoretical or 0.0):
        by_whole[draft.project.pipes[part].whole] = sized
    by_whole = {name: by_whole[name] for name in draft.designed.pipes if name in by_whole}
    return sizes._replace(project=as_built(draft.gathered(sizes.project, sizes.reaches)), sized=by_whole, reaches={})


def _widest(project: Project, options: Choices) -> Project:
    return with_sizes(
        project, {name: sizes[-1] for name, sizes in options.items() if not project.pipes[name].reinforce}
    )


def _pressures_follow_sizes(project: Project) -> bool:
    """Otherwise the greatest pressure is that at rest, whatever the sizes."""
    overflows = any(node.overflow for node in project.all_nodes.values())
    return (
        overflows
        or bool(project.pumps or project.transients)
        or any(node.demand < 0 for node in project.nodes.values())
    )


def _in_classes(project: Project, options: Choices, execution: Execution) -> Sizes:
    """The widest sizes choose the first classes. Where sizes move the pressures, each design chooses the next."""
    classed = {
        name: sizes
        for name, sizes in options.items()
        if (project.sizing.split or project.pipes[name].classes) and len({size.rating for size in sizes}) > 1
    }

    def overloads_in(built: Project) -> dict[str, list[Overload]]:
        surveyed = survey(built, Scope(available_flows=False, simulates=True), execution)
        transients = study_transients(surveyed, execution)
        # A size of `auto` is found for the classes, unless none can keep them.
        if not has_autos(built) or any(finding.code == "no-safe-size" for finding in transients.findings):
            enter_extremes(surveyed, transients)
        return overloads_of(surveyed, classed)

    overloads = overloads_in(as_built(_widest(project, options))) if classed else {}
    draft = Draft(project, options, overloads)
    sizes = _sized(draft, execution)
    for number in range(_CLASS_ROUNDS if classed and _pressures_follow_sizes(project) else 0):
        found = overloads_in(sizes.project)
        if number:  # from here a class only grows, which must end
            found = {name: [*overloads.get(name, ()), *found.get(name, ())] for name in classed}
        following = Draft(project, options, overloads := found)
        if following.runs == draft.runs:
            break
        draft, sizes = following, _sized(following, execution)
    return sizes


def laid_for(pipe: Pipe, outside: float) -> Pipe:
    """With its crown where it was, and its axis half this diameter below."""
    assert pipe.laying
    deeper = (outside - pipe.laying.outside) / 2
    profile = tuple(station._replace(axis=station.axis - deeper) for station in pipe.profile)
    return replace(pipe, profile=profile, laying=pipe.laying._replace(outside=outside))


def _outside(pipe: Pipe) -> float:
    return max(size.outside for size in (pipe.size, *(reach.size for reach in pipe.reaches)) if size)


def _designed(project: Project, execution: Execution) -> Sizes:
    options = dict(choices_of(project))
    options |= {name: new_sizes(project, pipe) for name, pipe in project.pipes.items() if pipe.reinforce}
    placed, findings = with_chambers_placed(project, options)
    sizes = _in_classes(placed, options, execution)
    return sizes._replace(findings=[*findings, *sizes.findings])


def design_lines(given: Project, execution: Execution) -> Sizes:
    project = as_locked(with_design_flows(with_chambers_oriented(given)))
    backward = drawn_against_the_flow(project)
    project = turned(project, backward)
    waiting = [name for name, pipe in given.pipes.items() if pipe.laying and not pipe.size]
    outside = {name: _outside(project.pipes[name]) if project.pipes[name].size else 0.0 for name in waiting}
    for number in range(_DEPTH_ROUNDS):
        laid = {name: laid_for(project.pipes[name], diameter) for name, diameter in outside.items()}
        sizes = _designed(replace(project, pipes={**project.pipes, **laid}), execution)
        found = {name: _outside(sizes.project.as_designed.pipes[name]) for name in waiting}
        if number:  # a pipe that would go to and fro between two sizes stays at the depth of the larger
            found = {name: max(found[name], outside[name]) for name in waiting}
        if found == outside:
            break
        outside = found
    if backward:
        sizes = sizes._replace(project=as_built(turned(sizes.project.as_designed, backward)))
    held = (name for name, pipe in given.pipes.items() if pipe.reinforce or not (pipe.size or is_of_one_diameter(pipe)))
    return sizes._replace(sized={name: sizes.sized.get(name, Sized()) for name in held})
