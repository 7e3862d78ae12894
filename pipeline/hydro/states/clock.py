"""The hours at which a project with patterns or timed controls must be tried."""

import math
from collections import defaultdict
from typing import NamedTuple

from hydro.model.operation import Action, Control, Operation
from hydro.model.project import DESIGN, Project
from hydro.model.settings import Scenario
from hydro.model.units import DAY

_LONGEST_CYCLE = 7 * DAY
_MOST_PEAKS = 12  # patterns


class Hour(NamedTuple):
    time: int
    orders: tuple[Action, ...]  # those of the clock that are then in force


def _timed_controls(operation: Operation) -> list[Control]:
    return [control for control in operation.controls if control.enabled and control.node is None]


def _last_due(operation: Operation, control: Control, time: int) -> int | None:
    """Return when a control last acted. One that goes by the time of day also acted yesterday."""
    if control.clock_time is not None:
        return time - (time + operation.times.start_clock - control.clock_time) % int(DAY)
    return control.time if control.time is not None and control.time <= time else None


def _orders_at(operation: Operation, time: int) -> tuple[Action, ...]:
    due = [(_last_due(operation, control, time), control.action) for control in _timed_controls(operation)]
    given = sorted(((at, action) for at, action in due if at is not None), key=lambda pair: pair[0])
    by_link = {action.link: action for _, action in given}
    return tuple(by_link[link] for link in sorted(by_link))


def _times(operation: Operation) -> list[int]:
    """Return each time at which a pattern or a timed control changes anything, until all of them repeat."""
    step = operation.times.pattern_step
    cycle = step * math.lcm(*map(len, operation.patterns.values()))
    changes = {0}
    for control in _timed_controls(operation):
        cycle = math.lcm(cycle, int(DAY))
        if control.time is not None:
            changes.add(control.time)
        elif control.clock_time is not None:
            changes.add((control.clock_time - operation.times.start_clock) % int(DAY))
    longest = step * max(map(len, operation.patterns.values()), default=1)
    changes.update(range(-operation.times.pattern_start % step, max(min(cycle, int(_LONGEST_CYCLE)), longest), step))
    return sorted(changes)


def _demand_by_pattern(project: Project) -> dict[str | None, float]:
    """The census is left out, because in a steady state it is at its peak hour whatever the time."""
    default = project.operation.default_pattern
    totals: dict[str | None, float] = defaultdict(float)
    for node in project.nodes.values():
        for demand in node.demands:
            if demand.peak_day is None:
                totals[demand.pattern or default] += demand.flow
    totals[default] += sum(pipe.distributed_demand for pipe in project.pipes.values())
    return totals


def hours_to_try(project: Project, scenario: Scenario) -> list[Hour]:
    """Return the start and, under each set of orders that the clock gives, the times of the greatest demand.

    Those are the peak of the total and the peak of each pattern, since a branch may have a peak of its own. Where there
    is a period only its hours count, and the design needs none of them, because it is judged at every step.
    """
    operation = project.operation
    duration = operation.times.duration
    start = Hour(0, ())
    if (duration and scenario.name == DESIGN) or not (operation.patterns or _timed_controls(operation)):
        return [start]
    demands = _demand_by_pattern(project)
    # An EPANET model may give every node a pattern of its own.
    own_peaks = [name for name, flow in demands.items() if flow > 0] if len(demands) <= _MOST_PEAKS else []
    patterns = [pump.pattern for pump in project.pumps.values()]
    patterns += [reservoir.pattern for reservoir in project.reservoirs.values()]
    greatest: dict[object, tuple[tuple[float, float], Hour]] = {}
    for time in _times(operation):
        if duration and time > duration:
            break
        hour = Hour(time, _orders_at(operation, time))
        setting = hour.orders, tuple(operation.factor(pattern, time) for pattern in patterns)
        total = sum(flow * operation.factor(name, time) for name, flow in demands.items())
        for number, peak in enumerate([total, *(operation.factor(name, time) for name in own_peaks)]):
            if (setting, number) not in greatest or (peak, total) > greatest[setting, number][0]:
                greatest[setting, number] = (peak, total), hour
    return list(dict.fromkeys([start, *(hour for _, hour in greatest.values())]))
