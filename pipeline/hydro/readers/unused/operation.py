"""Unused patterns, times, controls and rules."""

from collections import Counter

from hydro.model.operation import Control, Times, clock
from hydro.model.project import Project
from hydro.model.units import DAY
from hydro.readers.unused.collector import Unused


def _named_patterns(project: Project) -> set[str | None]:
    named = {project.operation.default_pattern, project.operation.energy.price_pattern}
    for node in project.nodes.values():
        named.add(node.census_pattern)
        named.update(demand.pattern for demand in node.demands)
    named.update(reservoir.pattern for reservoir in project.reservoirs.values())
    for pump in project.pumps.values():
        named.update((pump.pattern, pump.price_pattern))
    return named


def _patterns(unused: Unused) -> None:
    project, operation = unused.project, unused.project.operation
    if not operation.patterns:
        return
    named = _named_patterns(project)
    for name in operation.patterns:
        if name not in named:
            unused.warn("patterns.*", "not-named", name)
    has_plain_demand = any(demand.pattern is None for node in project.nodes.values() for demand in node.demands)
    if has_plain_demand or unused.has_service_en_route:
        return
    if project.demand is None:
        unused.mention("operation.default_pattern", "no-plain-demand")
    elif not operation.times.duration:  # the census stays at its peak hour in a steady state
        unused.warn("operation.default_pattern", "no-period")


def _times(unused: Unused) -> None:
    operation = unused.project.operation
    if not operation.patterns:
        unused.mention("times.pattern_start", "needs", other="patterns")
    if not operation.times.duration:
        for key in ("step", "report_step", "report_start", "rule_step"):
            unused.warn(f"times.{key}", "no-period")
        if not operation.times.pattern_start:
            unused.warn("times.pattern_step", "no-period")
    if not operation.rules:
        unused.mention("times.rule_step", "needs", other="rules")
    in_controls = any(control.clock_time is not None for control in operation.controls)
    in_rules = any(premise.variable == "clock_time" for rule in operation.rules for premise in rule.premises)
    if not (in_controls or in_rules):
        unused.warn("times.start_clock", "no-clock")


def _outlets(unused: Unused) -> None:
    if not unused.has_demand:
        unused.warn("operation.demand_multiplier", "no-demand")
    if not unused.has_node_demand:
        unused.warn("operation.pressure_driven", "no-node-demand")
    if not any(node.emitter for node in unused.project.nodes.values()):
        unused.mention("operation.emitter_exponent", "no-emitters")
        unused.mention("operation.emitter_backflow", "no-emitters")


def _first_due(control: Control, times: Times) -> float | None:
    """Seconds from the start to a timed control."""
    if control.clock_time is not None:
        return (control.clock_time - times.start_clock) % DAY
    return control.time


def _controls(unused: Unused) -> None:
    project, times = unused.project, unused.project.operation.times
    for index, control in enumerate(project.operation.controls):
        if not control.enabled:
            continue
        due = _first_due(control, times)
        if due is None:
            if control.node in project.reservoirs:
                unused.warn("controls.*", "watches-a-reservoir", index, node=control.node)
        elif due <= times.duration:
            unused.warn("controls.*.node", "timed-control", index)
        elif times.duration:
            unused.warn("controls.*", "after-the-end", index, duration=clock(times.duration))


def _rules(unused: Unused) -> None:
    operation = unused.project.operation
    rules = [rule for rule in operation.rules if rule.enabled]
    if rules and not operation.times.duration:
        if not any([premise.variable for premise in rule.premises] == ["level"] for rule in rules):
            unused.warn("rules", "no-period")  # one on a tank's level alone is tried in that tank's stages
        return
    links = {rule.id: {action.link for action in (*rule.actions, *rule.otherwise)} for rule in rules}
    rules_on_link = Counter(link for own in links.values() for link in own)
    for rule in rules:
        if all(rules_on_link[link] == 1 for link in links[rule.id]):
            unused.mention("rules.*.priority", "no-rival", rule.id)
        if rule.premises[0].join == "or":
            unused.warn("rules.*.if.*", "first-premise", rule.id, 0)
        for index, premise in enumerate(rule.premises):
            if premise.node and premise.link:
                unused.warn("rules.*.if.*.node", "replaced", rule.id, index, other="link")


def check(unused: Unused) -> None:
    for section in (_patterns, _times, _outlets, _controls, _rules):
        section(unused)
