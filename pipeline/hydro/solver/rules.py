"""Rule-based controls, judged as EPANET judges them so that a model behaves alike in both."""

import math
import operator
from collections.abc import Iterable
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


class _Instant(NamedTuple):
    """The end of an interval."""

    solution: Solution
    since: int
    now: int
    measured: dict[tuple[str, str | None, str | None], float]  # hundreds of rules may read one gauge


def _holds(premise: Premise, network: RunningNetwork, instant: _Instant) -> bool:
    relation, value, (solution, since, now, known) = premise.relation, premise.value, instant
    if isinstance(value, str):
        status = _status(network, solution, network.system.link_index[premise.link or ""])
        return status == value if relation == "=" else status != value
    if premise.variable in ("time", "clock_time"):
        within = since < value <= now
        if premise.variable == "clock_time":
            clock = (now + network.operation.times.start_clock) % DAY
            within, now = (clock - value) % DAY < now - since, clock
        if relation in _COMPARISONS:
            return bool(_COMPARISONS[relation](now, value))
        return within if relation == "=" else not within
    gauge = premise.variable, premise.node, premise.link
    if (measured := known.get(gauge)) is None:
        measured = known[gauge] = _measure(premise, network, solution)
    if math.isnan(measured):
        return False
    slack = _SLACK.get(premise.variable, _USUAL_SLACK)
    if relation not in _COMPARISONS:
        is_equal = abs(measured - value) <= slack
        return is_equal if relation == "=" else not is_equal
    # At equality EPANET takes < and > as true and <= and >= as false, the reverse of their look.
    mark = value + slack if relation in ("<", ">=") else value - slack
    return bool(_COMPARISONS[relation](measured, mark))


def _applies(rule: Rule, network: RunningNetwork, instant: _Instant) -> bool:
    result = True
    for premise in rule.premises:
        if premise.join == "and" and not result:
            return False
        if premise.join == "and" or not result:
            result = _holds(premise, network, instant)
    return result


def _moves(premise: Premise, network: RunningNetwork) -> bool:
    """Between two solutions, only the clock and the tanks' levels do."""
    is_of_a_tank = premise.node is not None and network.tank_of(premise.node) is not None
    return is_of_a_tank or premise.variable in ("time", "clock_time")


class RuleBook:
    def __init__(self, network: RunningNetwork) -> None:
        self._network, self._rules = network, [rule for rule in network.operation.rules if rule.enabled]
        moves = (any(_moves(premise, network) for premise in rule.premises) for rule in self._rules)
        self._moving = [number for number, does in enumerate(moves) if does]
        self._applying = [False] * len(self._rules)

    def fire(self, solution: Solution, since: int, now: int, is_new: bool) -> bool:
        """Carries out the rules that hold at the end of an interval. Returns whether any link was changed.

        Unless the solution `is_new`, they changed nothing a moment ago, and only those that move can have turned.
        """
        before, instant = self._applying.copy(), _Instant(solution, since, now, {})
        for number in range(len(self._rules)) if is_new else self._moving:
            self._applying[number] = _applies(self._rules[number], self._network, instant)
        if not is_new and self._applying == before:
            return False
        return _carry_out(self._network, solution, zip(self._rules, self._applying, strict=True))


def _carry_out(network: RunningNetwork, solution: Solution, judged: Iterable[tuple[Rule, bool]]) -> bool:
    winners: dict[str, tuple[float, Action]] = {}
    for rule, applies in judged:
        for action in rule.actions if applies else rule.otherwise:
            if action.link not in winners or rule.priority > winners[action.link][0]:
                winners[action.link] = rule.priority, action
    fired = False
    for _, action in winners.values():
        link = network.system.link_index[action.link]
        is_closed = network.shut[link] or solution.state[link] == CLOSED
        already = action.status == ("closed" if is_closed else "open")
        if not already and (network.would_change(action) or action.status == "open"):
            network.obey(action)
            fired = True
    return fired
