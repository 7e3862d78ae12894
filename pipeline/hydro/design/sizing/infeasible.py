"""What least-cost sizing could not meet, and which pipe, if any, is to blame."""

from collections import defaultdict

from hydro.design.checks.criteria import CRITERIA
from hydro.design.checks.survey import Survey
from hydro.design.checks.tally import Mark
from hydro.design.checks.verdict import title_of
from hydro.design.sizing.choices import Choices
from hydro.design.sizing.culprits import losses_upstream
from hydro.design.sizing.least_cost.cases import failures_of, state_called
from hydro.model.findings import Element, Finding, error, in_scenario
from hydro.model.language import Word
from hydro.model.network import Node, Pipe

_CODES = {"max-pressure": "no-feasible-maximum", "max-velocity": "no-feasible-velocity"}
_NOT_FOR_SIZES = ("yield", "box-outflow", "lost-demand", "submergence", "max-static-pressure")
_OF_LOST_HEAD = ("min-pressure", "profile-pressure", "inlet-pressure", "vapour-limit", "npsh")
_OF_LOST_FLOW = ("supply", "design-flow")


def _head_lacking_at_rest(surveyed: Survey, mark: Mark) -> float:
    """Return what a junction lacks of its minimum with no loss at all, where only gravity feeds it."""
    if mark.criterion != "min-pressure" or not isinstance(mark.element, Node) or surveyed.places.pumps:
        return 0.0
    static = surveyed.record.envelope.node_static[surveyed.places.system.node_index[mark.element.id]]
    return float(mark.limit - static) if static < mark.limit else 0.0


def _losses_on_the_way(surveyed: Survey, mark: Mark) -> dict[str, float]:
    """Return, by whole pipe, the losses on the way to a place that are each enough to make it fail."""
    state = state_called(surveyed, mark.label) if mark.criterion in _OF_LOST_HEAD + _OF_LOST_FLOW else None
    if state is None:
        return {}
    by_whole: dict[str, float] = defaultdict(float)
    for part, loss in losses_upstream(surveyed.places.system, state.solution, mark.element).items():
        by_whole[surveyed.places.project.pipes[part].whole] += loss
    enough = -mark.margin if mark.criterion in _OF_LOST_HEAD else 0.0
    return {name: loss for name, loss in by_whole.items() if loss > enough}


def _cause(surveyed: Survey, mark: Mark, choices: Choices) -> tuple[Element, Word | None]:
    """Return the element that the user should change, and why."""

    def is_given(name: str) -> bool:
        return len({size.nominal for size in choices.get(name, ())}) < 2

    if missing := _head_lacking_at_rest(surveyed, mark):
        return mark.element, Word("findings.cause-too-high", {"missing": missing})
    losses = _losses_on_the_way(surveyed, mark)
    if losses:
        pipe = surveyed.places.project.as_designed.pipes[max(losses, key=losses.__getitem__)]
        values = {"id": pipe.id, "loss": losses[pipe.id]}
        if is_given(pipe.id):
            return pipe, Word("findings.cause-given-pipe", values)
        if pipe.sized.nominal == max(size.nominal for size in choices[pipe.id]):
            return mark.element, Word("findings.cause-largest-size", values)
    elif isinstance(mark.element, Pipe) and is_given(mark.element.id):
        return mark.element, Word("findings.cause-own-size", {"id": mark.element.id})
    return mark.element, None


def infeasible(surveyed: Survey, choices: Choices) -> list[Finding]:
    """Report the worst place of each criterion that the best design still fails. `choices` are by whole pipe."""
    units = {criterion.name: criterion.unit for criterion in CRITERIA}
    failures = [mark for mark in failures_of(surveyed) if mark.criterion not in _NOT_FOR_SIZES]
    findings = []
    for name in dict.fromkeys(mark.criterion for mark in failures):
        mark = next(mark for mark in failures if mark.criterion == name)
        if name == "supply" and _has_set_flows(surveyed, mark.element.id):
            continue
        where: Word | str = mark.element.id
        if mark.station is not None:
            where = Word("checks.where-station", {"id": where, "station": round(mark.station, 1)})
        element, advice = _cause(surveyed, mark, choices)
        values = {"criterion": title_of(name), "shortfall": -mark.margin, "unit": units[name], "where": where}
        when = mark.label.when if name not in ("supply", "tank-drains") else None
        found = error(_CODES.get(name, "no-feasible-size"), element, when=when, advice=advice, **values)
        findings += in_scenario(mark.label.scenario, [found])
    return findings


def _has_set_flows(surveyed: Survey, sector: str) -> bool:
    """A supply that only throttles and duties bring is short for their setting, or else fails `design-flow` too."""
    return all(feed.set_flow for one in surveyed.places.supplied if one.name == sector for feed in one.feeds)
