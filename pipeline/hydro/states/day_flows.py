"""What is drawn, and what is brought, on the peak day."""

import numpy as np

from hydro.model.arrays import Floats
from hydro.model.project import Project
from hydro.model.units import DAY
from hydro.solver.system import Solution, System
from hydro.supply.draws import mean_factor
from hydro.supply.sectors import Sector


def brought(system: System, solution: Solution, sector: Sector) -> float:
    """Return the flow that a sector's feeds bring, as if all of them ran for just the sector's hours."""
    total = 0.0
    for feed in sector.feeds:
        link = system.link_index[feed.link.id]
        flow = solution.flow.item(link)
        if feed.store == feed.link.end:
            flow -= solution.drawn.item(link)
        total += feed.way * flow * feed.share_of_day
    return total / sector.share_of_day


def daily_patterns(project: Project) -> set[str]:
    """Return the patterns of the nodes' own demands that repeat each day. They count where volumes are judged."""
    operation = project.operation
    own = (demand for node in project.nodes.values() for demand in node.demands if demand.peak_day is None)
    names = {demand.pattern or operation.default_pattern or "" for demand in own} if project.storage else set()
    cycles = {name: len(operation.patterns[name]) * operation.times.pattern_step for name in names if name}
    return {name for name, seconds in cycles.items() if DAY % seconds == 0}


class DayDemands:
    """The peak day's demands. A node's own daily pattern is followed, and all other draws follow the hourly law."""

    def __init__(self, system: System) -> None:
        project = system.project
        self._operation = project.operation
        self._by_law = np.zeros(len(system.elevation))
        self._entering = np.zeros(len(system.elevation))
        self._by_pattern = {name: np.zeros(len(system.elevation)) for name in sorted(daily_patterns(project))}
        for index, node in enumerate(project.nodes.values()):
            for demand in node.demands:
                pattern = demand.pattern or self._operation.default_pattern
                if demand.peak_day is not None:
                    self._by_law[index] += demand.peak_day
                elif pattern in self._by_pattern:
                    self._by_pattern[pattern][index] += demand.flow
                else:
                    flows = self._by_law if demand.flow > 0 else self._entering
                    flows[index] += demand.flow * mean_factor(project, pattern)

    def at(self, time: int, law_factor: float) -> Floats:
        flows = self._by_law * law_factor + self._entering
        for pattern, base in self._by_pattern.items():
            flows += base * self._operation.factor(pattern, time)
        return flows
