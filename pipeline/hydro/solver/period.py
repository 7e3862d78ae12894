"""The extended period: steady states in a row, with the tanks' volumes carried from each to the next."""

from collections.abc import Iterator
from typing import NamedTuple

from hydro.model.operation import Control
from hydro.model.settings import Scenario
from hydro.model.units import DAY
from hydro.solver.rules import RuleBook
from hydro.solver.running_network import RunningNetwork, switching_mark
from hydro.solver.steady import Solver
from hydro.solver.system import CLOSED, Solution
from hydro.solver.tanks import level_at, volume_at

_STILL = 3e-8  # m³/s


class Moment(NamedTuple):
    time: int
    lasts: int
    is_reported: bool
    solution: Solution


def _time_to_level(network: RunningNetwork, solution: Solution, index: int, level: float) -> int:
    """Seconds until a tank reaches a level; not positive where it is moving away."""
    tank, inflow = network.tanks[index], float(solution.outflow[network.system.first_tank + index])
    if abs(inflow) < _STILL:
        return 0
    return int((volume_at(tank, level) - volume_at(tank, network.level[index])) / inflow + 0.5)


def _time_to_control(network: RunningNetwork, solution: Solution, control: Control, time: int) -> int:
    if control.time is not None:
        return control.time - time
    if control.clock_time is not None:
        return (control.clock_time - time - network.operation.times.start_clock) % DAY
    index = network.tank_of(control.node)
    if index is None:
        return 0
    is_filling = solution.outflow[network.system.first_tank + index] > 0
    acts_above = control.above is not None
    if is_filling != acts_above:
        return 0
    return _time_to_level(network, solution, index, switching_mark(control))


def _time_to_event(network: RunningNetwork, solution: Solution, time: int, step: int) -> int:
    times = network.operation.times
    if time >= times.report_start:
        to_report = times.report_step - (time - times.report_start) % times.report_step
    else:
        to_report = times.report_start - time
    to_pattern = times.pattern_step - (time + times.pattern_start) % times.pattern_step
    waits = [step, times.duration - time, to_pattern, to_report]
    for index, tank in enumerate(network.tanks):
        waits += [_time_to_level(network, solution, index, level) for level in (tank.min_level, tank.max_level)]
    step = min(wait for wait in waits if wait > 0)
    for control in network.controls:
        wait = _time_to_control(network, solution, control, time)
        if 0 < wait < step:
            link, shuts, _ = network.orders(control.action)
            if network.would_change(control.action) or (solution.state[link] == CLOSED and not shuts):
                step = wait
    return step


def _fill(network: RunningNetwork, solution: Solution, seconds: int) -> None:
    for index, tank in enumerate(network.tanks):
        inflow = float(solution.outflow[network.system.first_tank + index])
        volume = volume_at(tank, network.level[index]) + inflow * seconds
        # Within a second's flow of a limit the tank is at it, or the next step would be too short to take.
        if inflow > 0 and volume + inflow >= volume_at(tank, tank.max_level):
            network.level[index] = tank.max_level
        elif inflow < 0 and volume + inflow / 2 <= volume_at(tank, tank.min_level):
            network.level[index] = tank.min_level
        elif inflow:
            network.level[index] = level_at(tank, volume)


def _advance(network: RunningNetwork, rules: RuleBook, solution: Solution, time: int, step: int, rule_step: int) -> int:
    """Moves the tanks on by a step, or until a rule acts. Returns the seconds taken."""
    if not network.operation.rules:
        _fill(network, solution, step)
        return step
    now = time
    while now < time + step:
        since, now = now, min(now + rule_step - now % rule_step, time + step)
        _fill(network, solution, now - since)
        if rules.fire(solution, since, now, is_new=since == time):
            break
    return now - time


def run_period(solver: Solver, scenario: Scenario, network: RunningNetwork | None = None) -> Iterator[Moment]:
    """Ends early at a state that cannot be balanced, since all that followed would rest on it.

    Given the `network` of an earlier run, it goes on from that one's levels and orders.
    """
    network = network or RunningNetwork(solver.system, scenario, over_time=True)
    times = network.operation.times
    longest = min(times.step, times.pattern_step, times.report_step)
    rules, rule_step = RuleBook(network), max(longest // 10, 1)
    if times.rule_step:  # one that rounds to no seconds counts as not given
        rule_step = min(times.rule_step, longest)
    first_report = times.report_start if times.report_start <= times.duration else 0
    time, solution = 0, None
    while True:
        solution = network.settle(solver, network.conditions(time, solution), solution)
        is_reported = time >= first_report and (time - first_report) % times.report_step == 0
        if time >= times.duration or not solution.balance.balanced:
            yield Moment(time, 0, is_reported, solution)
            return
        lasts = _advance(network, rules, solution, time, _time_to_event(network, solution, time, longest), rule_step)
        yield Moment(time, lasts, is_reported, solution)
        time += lasts
