"""Sizing where the cruceros' own losses count: sizes make the cruceros, whose losses change the sizes."""

from hydro.design.isolation import place_valves
from hydro.design.sizing import size_pipes
from hydro.design.sizing.choices import Sizes, solve_with, with_sizes
from hydro.model.execution import Execution
from hydro.model.project import Project
from hydro.takeoff.cruceros import design_cruceros
from hydro.takeoff.losses import crucero_losses, with_losses

_ROUNDS = 4


def size_with_cruceros(project: Project, execution: Execution) -> Sizes:
    sizes = size_pipes(project, execution)
    if not project.headloss.cruceros:
        return sizes
    for _ in range(_ROUNDS):
        chosen = {name: pipe.sized for name, pipe in sizes.project.pipes.items()}
        cruceros = design_cruceros(sizes.project, place_valves(sizes.project)[0], [])
        charged = with_losses(project, crucero_losses(sizes.project, cruceros, solve_with(sizes.project, {})))
        settled = sizes._replace(project=with_sizes(charged, chosen))
        sizes = size_pipes(charged, execution)
        if all(pipe.size == chosen[name] for name, pipe in sizes.project.pipes.items()):
            return sizes
    return settled
