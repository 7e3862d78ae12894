"""Gives every pipe with `diameter: auto` a commercial size."""

from collections.abc import Callable

from hydro.design.sizing.choices import Sizes, choices_of
from hydro.design.sizing.methods import one_size_each
from hydro.design.sizing.obeying import has_size_rules, obeying
from hydro.model.execution import Execution
from hydro.model.project import Project

# Given a project and the same one sized, returns the first with the losses of the second's cruceros.
ChargeFittings = Callable[[Project, Project], Project]
_FREE_ROUNDS = 4


def _with_lines(project: Project, execution: Execution, charge_fittings: ChargeFittings | None) -> Sizes:
    from hydro.design.sizing.lines import design_lines

    sizes = design_lines(project, execution)
    for _ in range(_FREE_ROUNDS if project.headloss.cruceros else 0):
        if charge_fittings is None:
            break
        before, sizes = sizes.project, design_lines(charge_fittings(project, sizes.project), execution)
        if [pipe.size for pipe in before.pipes.values()] == [pipe.size for pipe in sizes.project.pipes.values()]:
            break
    return sizes


def _has_lines(project: Project) -> bool:
    splits_sizes = project.sizing.split and project.sizing.method in ("least-cost", "available-head")
    if splits_sizes or any(node.is_chamber for node in project.nodes.values()):
        return True
    return any(
        pipe.classes or pipe.design_flow or pipe.chambers or pipe.places_chambers or (pipe.laying and not pipe.size)
        for pipe in project.pipes.values()
    )


def _by_its_method(project: Project, execution: Execution, charge_fittings: ChargeFittings | None) -> Sizes:
    """Where the cruceros' own losses count, sizes make the cruceros, whose losses change the sizes."""
    if _has_lines(project):
        return _with_lines(project, execution, charge_fittings)
    choices = choices_of(project)
    sizes, rounds = one_size_each(project, choices, execution), 0
    while charge_fittings and project.headloss.cruceros:
        chosen, rounds = {name: sizes.project.pipes[name].sized for name in choices}, rounds + 1
        if rounds > _FREE_ROUNDS:  # they go round in a circle: from here a pipe may only grow, which must end
            choices = {name: options[options.index(chosen[name]) :] for name, options in choices.items()}
        sizes = one_size_each(charge_fittings(project, sizes.project), choices, execution)
        if all(sizes.project.pipes[name].size == size for name, size in chosen.items()):
            break
    return sizes


def size_pipes(project: Project, execution: Execution, charge_fittings: ChargeFittings | None = None) -> Sizes:
    if has_size_rules(project):
        project, sizes = obeying(project, lambda narrowed: _by_its_method(narrowed, execution, charge_fittings))
    else:
        sizes = _by_its_method(project, execution, charge_fittings)
    if sizes.search and project.pumps and project.sizing.interest is not None:
        from hydro.design.sizing.economic import at_least_annual_cost

        return at_least_annual_cost(project, sizes)
    return sizes
