"""Rule-based controls, judged as EPANET judges them so that a model behaves alike in both."""

import math
import operator
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hydro.model.network import Valve
from hydro.model.operation import Action, Premise, Rule
from hydro.model.units import DAY
from hydro.solver.running_network import RunningNetwork
from hydro.solver.system import CLOSED, OPEN, STATE_NAMES, Solution
from hydro.solver.tanks import volume_at

_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_SLACK = {"flow": 1e-7, "demand": 1e-7}
_USUAL_SLACK = 5e-4


def _measure(premise: Premise, network: RunningNetwork, solution: Solution) -> float:
    system, variable = network.system, premise.variable
    if premise.link:
        link = system.link_index[premise.link]
        return float(abs(solution.flow[link]) if variable == "flow" else network.setting[link])
    if premise.node is None:
        return float(np.maximum(solution.conditions.demand, 0).sum())
    node, index = system.node_index[premise.node], network.tank_of(premise.node)
    inflow = float(solution.outflow[node])
    if variable == "demand":
        return inflow
    if variable in ("fill_time", "drain_time"):
        toward_limit = inflow if variable == "fill_time" else -inflow
        if index is None or toward_limit < 1e-8:
            return math.nan
        tank = network.tanks[index]
        limit = tank.max_level if variable == "fill_time" else tank.min_level
        return (volume_at(tank, limit) - volume_at(tank, network.level[index])) / inflow
    if index is None:
        pressure = solution.shut_in_head[node] - system.elevation[node]
    else:
        pressure = network.level[index]
    return float(pressure + system.elevation[node] if variable == "head" else pressure)


def _status(network: RunningNetwork, solution: Solution, index: int) -> str:
    """A valve that only adds a loss is open to the solver, and active to a rule while it obeys a setting."""
    link, state = network.links[index], int(solution.state[index])
    adds_loss = isinstance(link, Valve) and link.type in ("tcv", "pbv", "pcv")
    if adds_loss and state == OPEN and not math.isnan(network.setting[index]):
        return "active"
    return STATE_NAMES[state]


class _Interval(NamedTuple):
    since: int
    now: int


_Reading = str | _Interval | float


def _read(premise: Premise, network: RunningNetwork, solution: Solution, interval: _Interval) -> _Reading:
    if isinstance(premise.value, str):
        return _status(network, solution, network.system.link_index[premise.link or ""])
    if premise.variable in ("time", "clock_time"):
        return interval
    return _measure(premise, network, solution)


def _holds(premise: Premise, network: RunningNetwork, reading: _Reading) -> bool:
    relation, value = premise.relation, premise.value
    if isinstance(value, str) or isinstance(reading, str):
        return reading == value if relation == "=" else reading != value
    if isinstance(reading, _Interval):
        since, now = reading
        within = since < value <= now
        if premise.variable == "clock_time":
            clock = (now + network.operation.times.start_clock) % DAY
            within, now = (clock - value) % DAY < now - since, clock
        if relation in _COMPARISONS:
            return bool(_COMPARISONS[relation](now, value))
        return within if relation == "=" else not within
    if math.isnan(reading):
        return False
    slack = _SLACK.get(premise.variable, _USUAL_SLACK)
    if relation not in _COMPARISONS:
        is_equal = abs(reading - value) <= slack
        return is_equal if relation == "=" else not is_equal
    # At equality EPANET takes < and > as true and <= and >= as false, the reverse of their look.
    mark = value + slack if relation in ("<", ">=") else value - slack
    return bool(_COMPARISONS[relation](reading, mark))


def _applies(rule: Rule, holding: Mapping[Premise, bool]) -> bool:
    result = True
    for premise in rule.premises:
        if premise.join == "and" and not result:
            return False
        if premise.join == "and" or not result:
            result = holding[premise]
    return result


def _moves(premise: Premise, network: RunningNetwork) -> bool:
    """Between two solutions, only the clock and the tanks' levels do."""
    is_of_a_tank = premise.node is not None and network.tank_of(premise.node) is not None
    return is_of_a_tank or premise.variable in ("time", "clock_time")


@dataclass
class _Gauge:
    """The premises that read one value, and what it last was."""

    premises: list[Premise]
    reading: _Reading | None = None


class RuleBook:
    """Hundreds of rules may read one gauge, so a rule is judged again only when one of its premises has turned."""

    def __init__(self, network: RunningNetwork) -> None:
        self._network, self._rules = network, [rule for rule in network.operation.rules if rule.enabled]
        self._rules_with: dict[Premise, list[int]] = defaultdict(list)
        for number, rule in enumerate(self._rules):
            for premise in rule.premises:
                self._rules_with[premise].append(number)
        alike: dict[object, list[Premise]] = defaultdict(list)
        for premise in self._rules_with:
            alike[premise.variable, premise.node, premise.link, isinstance(premise.value, str)].append(premise)
        self._gauges = [_Gauge(premises) for premises in alike.values()]
        self._moving = [gauge for gauge in self._gauges if _moves(gauge.premises[0], network)]
        self._holding = dict.fromkeys(self._rules_with, False)
        self._applying = [_applies(rule, self._holding) for rule in self._rules]
        self._winners = _winners(self._rules, self._applying)

    def _rules_touched(self, gauges: list[_Gauge], solution: Solution, interval: _Interval) -> set[int]:
        """Reads the gauges, and gives the numbers of the rules in which a premise has turned."""
        touched: set[int] = set()
        for gauge in gauges:
            reading = _read(gauge.premises[0], self._network, solution, interval)
            if reading == gauge.reading:
                continue
            gauge.reading = reading
            for premise in gauge.premises:
                holds = _holds(premise, self._network, reading)
                if holds != self._holding[premise]:
                    self._holding[premise] = holds
                    touched.update(self._rules_with[premise])
        return touched

    def fire(self, solution: Solution, since: int, now: int, is_new: bool) -> bool:
        """Carries out the rules that hold at the end of an interval. Returns whether any link was changed.

        Unless the solution `is_new`, they changed nothing a moment ago, and only those that move can have turned.
        """
        has_turned = False
        for number in self._rules_touched(self._gauges if is_new else self._moving, solution, _Interval(since, now)):
            applies = _applies(self._rules[number], self._holding)
            if applies != self._applying[number]:
                self._applying[number], has_turned = applies, True
        if has_turned:
            self._winners = _winners(self._rules, self._applying)
        return (is_new or has_turned) and _carry_out(self._network, solution, self._winners)


def _winners(rules: list[Rule], applying: list[bool]) -> list[Action]:
    """For each link, the first action of the highest priority."""
    winners: dict[str, tuple[float, Action]] = {}
    for rule, applies in zip(rules, applying, strict=True):
        for action in rule.actions if applies else rule.otherwise:
            if action.link not in winners or rule.priority > winners[action.link][0]:
                winners[action.link] = rule.priority, action
    return [action for _, action in winners.values()]


def _carry_out(network: RunningNetwork, solution: Solution, actions: list[Action]) -> bool:
    fired = False
    for action in actions:
        link = network.system.link_index[action.link]
        is_closed = network.shut[link] or solution.state[link] == CLOSED
        already = action.status == ("closed" if is_closed else "open")
        if not already and (network.would_change(action) or action.status == "open"):
            network.obey(action)
            fired = True
    return fired
