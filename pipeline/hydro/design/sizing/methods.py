"""Each method of sizing, by its name."""

from hydro.design.sizing.available_head import size_by_available_head
from hydro.design.sizing.by_flow import size_by_flow
from hydro.design.sizing.choices import Choices, Sizes, with_sizes
from hydro.model.execution import Execution
from hydro.model.project import Project
from hydro.supply.districts import districts_of
from hydro.supply.mains import supply_mains


def _throttled_lines(project: Project) -> set[str]:
    """Return the pipes of each gravity main that ends in a throttle."""
    throttles = project.valves_for("throttle")
    if not throttles:
        return set()
    districts = districts_of(project)
    zones = {districts.zone[valve.start] for valve in throttles}
    by_gravity = {name for zone in zones if not districts.pumps_into[zone] for name in districts.links_in[zone]}
    return by_gravity & supply_mains(project, with_last_stores=True)


def _with_lines_by_head(project: Project, choices: Choices, by_rule: Sizes) -> Sizes:
    """Where the project names no method, a throttled line takes the size that its fall allows."""
    lines = _throttled_lines(project)
    on_lines = {name: sizes for name, sizes in choices.items() if name in lines}
    if not on_lines:
        return by_rule
    others = {name: by_rule.project.pipes[name].sized for name in choices if name not in lines}
    by_head = size_by_available_head(with_sizes(project, others), on_lines)
    findings = [finding for finding in by_rule.findings if finding.element not in lines]
    return by_head._replace(sized=by_rule.sized | by_head.sized, findings=findings + by_head.findings)


def one_size_each(project: Project, choices: Choices, execution: Execution) -> Sizes:
    if not choices:
        return Sizes(project, {}, [])
    if project.sizing.method == "least-cost":
        from hydro.design.sizing.least_cost import size_at_least_cost

        return size_at_least_cost(project, choices, execution)
    if project.sizing.method == "available-head":
        return size_by_available_head(project, choices)
    sizes = size_by_flow(project, choices, project.sizing.method)
    if "sizing.method" in project.declared:
        return sizes
    return _with_lines_by_head(project, choices, sizes)
