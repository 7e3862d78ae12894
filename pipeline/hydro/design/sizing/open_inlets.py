"""A line that fails only because its inlet is wide open keeps the sizes of the flow that is asked of it."""

from collections.abc import Callable
from dataclasses import replace

from hydro.design.checks.survey import Scope, Survey, survey
from hydro.design.lines.building import as_built
from hydro.design.lines.inlets import Entry, open_entries, throttled
from hydro.design.sizing.choices import Sizes
from hydro.model.execution import Execution
from hydro.model.findings import warning
from hydro.model.network import Pipe
from hydro.model.project import Project, other_end
from hydro.states.state import Kind
from hydro.supply.zones import reachable

_OF_TOO_MUCH_FLOW = (
    "min-pressure",
    "profile-pressure",
    "vapour-limit",
    "inlet-pressure",
    "yield",
    "max-velocity",
    "max-gradient",
)
_OF_TOO_LITTLE = ("supply", "design-flow")
_STEADY = Scope(sweeps=False, period=False)
_HALVINGS = 12

Named = tuple[str, str]  # an element's kind and ID


def _failing(surveyed: Survey, criteria: tuple[str, ...]) -> set[Named]:
    marks = (mark for mark in surveyed.record.tally.broken.values() if mark.broken == "error")
    steady = (mark for mark in marks if mark.label.kind in (Kind.SCENARIO, Kind.FILLING))
    return {(mark.element.kind, mark.element.id) for mark in steady if mark.criterion in criteria}


def _line_of(project: Project, pipe: Pipe, store: str) -> set[Named]:
    """All that lies between the store and those that feed it."""
    nodes = reachable(
        [other_end(pipe, store)],
        lambda node: (other_end(link, node) for link in project.links_at[node] if node in project.nodes),
    )
    links = [pipe, *(link for node in nodes if node in project.nodes for link in project.links_at[node])]
    return {("node", node) for node in (*nodes, store)} | {("link", link.id) for link in links}


def _carried(solved: Survey, name: str) -> float:
    link = solved.places.system.link_index[name]
    return max((abs(float(state.solution.flow[link])) for state in solved.steady if state.balanced), default=0.0)


def _greatest_flows(solved: Survey, entries: dict[str, Entry], works: Callable[[Project], bool]) -> dict[str, Entry]:
    """Where nothing says what a line should carry, the most at which its sizes work. Empty where there is none."""
    designed, low, high, best = solved.places.project.as_designed, 0.0, 1.0, {}
    for _ in range(_HALVINGS):
        share = (low + high) / 2
        trial = {name: Entry(store, flow or share * _carried(solved, name)) for name, (store, flow) in entries.items()}
        if works(as_built(throttled(designed, trial))):
            low, best = share, trial
        else:
            high = share
    return best


def kept_for_a_throttle(project: Project, sizes: Sizes, solved: Survey, size: Callable[[Project], Sizes]) -> Sizes:
    """`sizes` itself where no throttle would help. `project` is as it was before `size` gave it those sizes."""
    failing = _failing(solved, _OF_TOO_MUCH_FLOW)
    if not failing:
        return sizes
    entries, lines = {}, set[Named]()
    for name, entry in open_entries(sizes.project.as_designed).items():
        line = _line_of(project, project.pipes[name], entry.store)
        may_run_away = project.pipes[name].size is None or _carried(solved, name) > (entry.flow or 0.0)
        if may_run_away and not line.isdisjoint(failing):
            entries[name], lines = entry, lines | line
    if not entries:
        return sizes

    def works(built: Project) -> bool:
        surveyed = survey(built, _STEADY, Execution())
        return surveyed.steady[0].balanced and lines.isdisjoint(_failing(surveyed, _OF_TOO_MUCH_FLOW + _OF_TOO_LITTLE))

    if any(entry.flow is None for entry in entries.values()):
        entries = _greatest_flows(solved, entries, works)
    else:
        held = size(throttled(project, entries))
        if not works(held.project):
            return sizes
        designed = held.project.as_designed
        opened = {name: replace(designed.pipes[name], inlet=None, design_flow=None) for name in entries}
        sizes = held._replace(project=as_built(replace(designed, pipes={**designed.pipes, **opened})))
    found = [
        warning("needs-throttle", project.pipes[name], flow=(flow or 0.0) * 1e3) for name, (_, flow) in entries.items()
    ]
    return sizes._replace(findings=[*found, *sizes.findings])
