"""Gives every pipe with `diameter: auto` a commercial size."""

from hydro.design.sizing.available_head import size_by_available_head
from hydro.design.sizing.by_flow import size_by_flow
from hydro.design.sizing.choices import Sizes, choices_of
from hydro.model.execution import Execution
from hydro.model.project import Project


def size_pipes(project: Project, execution: Execution) -> Sizes:
    choices = choices_of(project)
    if not choices:
        return Sizes(project, {}, [])
    if project.sizing.method == "least-cost":
        from hydro.design.sizing.least_cost import size_at_least_cost

        return size_at_least_cost(project, choices, execution)
    if project.sizing.method == "available-head":
        return size_by_available_head(project, choices)
    return size_by_flow(project, choices, project.sizing.method)
