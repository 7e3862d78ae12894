"""One event, run on its grid."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from hydro.design.checks.places import Places
from hydro.design.pumping.surge import celerities
from hydro.design.transients.fitting import guards_of
from hydro.design.transients.starts import Start
from hydro.model.arrays import Floats
from hydro.model.execution import Progress
from hydro.model.findings import InputError, error
from hydro.model.transients import Event, Protection
from hydro.solver.system import Solution
from hydro.solver.transient.grid import Course, Grid
from hydro.solver.transient.guards import Worked
from hydro.solver.transient.history import History
from hydro.solver.transient.march import March
from hydro.solver.transient.outflows import Outflows
from hydro.solver.transient.step import choose_step, reaches_of
from hydro.solver.transient.wiring import NO_PIPE, Wiring
from hydro.supply.zones import reachable

MOST_WORK = 5 * 10**9  # points times steps
MOST_POINTS = 5 * 10**6
MOST_STEPS = 2 * 10**6
_LEAST_STEPS = 100
_MOST_EXTENDED = 20  # times its duration
_WATCHED = 6
_STANDING = 0.002  # of the greatest void
_BOILING = 1e-6  # m


class Simulation(NamedTuple):
    """Heads are by point of the grid."""

    event: Event
    start: Start
    grid: Grid
    high: Floats
    low: Floats
    floor: Floats  # at which it boils
    ceiling: Floats  # that its class allows
    duration: float
    least_duration: float  # for its waves to come back twice after its last manoeuvre
    is_whole: bool  # whether it ran until its worst was past
    max_void: float
    watched: list[str]
    times: Floats
    heads: Floats  # by time and watched node
    protection: dict[str, Worked]

    @property
    def boiling_links(self) -> set[int]:
        return set(self.grid.link[self.low <= self.floor + _BOILING].tolist())

    @property
    def over_class(self) -> float:
        """In m, where it is greatest. Negative where the class is kept."""
        return float((self.high - self.ceiling).max())

    @property
    def keeps_class(self) -> bool:
        return bool((self.high <= self.ceiling).all())


def sources_of(wiring: Wiring, start: Start) -> list[int]:
    """The nodes at which the event makes its waves."""
    ends: list[int] = []
    for link in wiring.links:
        if link.number in start.changes.run_downs:
            ends += [link.end, link.start]
        elif link.number in start.changes.manoeuvres:
            ends += [link.start, link.end]
    return list(dict.fromkeys(node for node in (*start.taps, *ends) if node not in wiring.fixed))


def _keep_what_is_reached(wiring: Wiring, sources: list[int]) -> None:
    """No wave passes a free surface, so what lies beyond one is left out, and needs no wave speed."""
    beside: dict[int, list[int]] = {}
    for start, end in [(one.start, one.end) for one in wiring.conduits] + [link[:2] for link in wiring.links]:
        beside.setdefault(start, []).append(end)
        beside.setdefault(end, []).append(start)
    reached = set(reachable(sources, lambda node: (one for one in beside.get(node, ()) if one not in wiring.fixed)))
    wiring.conduits = [one for one in wiring.conduits if one.start in reached or one.end in reached]
    wiring.links = [link for link in wiring.links if link.start in reached or link.end in reached]


def _farthest(wiring: Wiring, sources: list[int]) -> float:
    """The time that a wave takes to the far end of the farthest pipe."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import dijkstra

    times: dict[tuple[int, int], float] = {}
    ways = [(one.start, one.end, one.travel) for one in wiring.conduits] + [(*link[:2], 0.0) for link in wiring.links]
    for start, end, travel in ways:
        for pair in ((start, end), (end, start)):
            if pair[0] not in wiring.fixed:
                times[pair] = min(times.get(pair, math.inf), travel + 1e-9)
    graph = csr_matrix((list(times.values()), tuple(zip(*times, strict=True))), shape=(len(wiring.head),) * 2)
    arrival = dijkstra(graph, indices=sources, min_only=True)
    return float(max(min(arrival[one.start], arrival[one.end]) + one.travel for one in wiring.conduits))


class _Voids:
    """Follows the vapour and air in the pipes. The worst comes after the greatest void has closed."""

    def __init__(self, travel: float) -> None:
        self.greatest, self._travel = 0.0, travel
        self._closed_at: float | None = -math.inf
        self._last, self._moved_at = 0.0, 0.0

    def see(self, march: March) -> None:
        if not (march.has_void or self._closed_at is None):
            return
        void = march.void
        if abs(void - self._last) > _STANDING * self.greatest:
            self._last, self._moved_at = void, march.time
        if void > self.greatest:
            self.greatest, self._closed_at = void, None
        elif self._closed_at is None and void < self.greatest / 10:
            self._closed_at = march.time

    def has_collapsed(self, time: float) -> bool:
        """Or has long stood still, as behind a shut valve, where nothing can fill it."""
        if self._closed_at is None:
            return time >= 2 * self._moved_at + 4 * self._travel
        return time >= self._closed_at + 2 * self._travel


class Simulator:
    def __init__(self, places: Places, design: Solution, progress: Progress) -> None:
        self.places, self._design, self._progress = places, design, progress
        self._celerity = celerities(places.system)

    def _course(self, link: int) -> Course:
        points = self.places.points
        own = points.of_pipe(link)
        return Course(points.share[own], points.level[own], points.station[own])

    def wired(self, event: Event, start: Start) -> Wiring | None:
        """None where its waves reach no pipe."""
        wiring = Wiring(self.places.system, start.solution, self._celerity, start.changes)
        _keep_what_is_reached(wiring, sources_of(wiring, start))
        if lacking := [self.places.wholes[one.link].id for one in wiring.conduits if math.isnan(one.travel)]:
            raise InputError(error("no-wave-speed", event.source, name=event.name, pipes=list(dict.fromkeys(lacking))))
        if not wiring.conduits:
            return None
        wiring.add_stubs()
        return wiring

    def _grid(self, event: Event, start: Start, wiring: Wiring) -> Grid:
        travel = np.array([one.travel for one in wiring.conduits])
        times = [one.end - one.start for one in event.manoeuvres] + list(start.changes.run_downs.values())
        quickest = min(filter(None, times), default=math.inf)
        step = choose_step(travel, quickest, min(event.max_step or math.inf, event.duration / _LEAST_STEPS))
        points, steps = int((reaches_of(travel, step) + 1).sum()), math.ceil(event.duration / step)
        if points > MOST_POINTS or steps > MOST_STEPS or points * steps > MOST_WORK:
            values = {"points": points, "steps": steps, "limit": MOST_WORK}
            raise InputError(error("event-too-large", event.source, name=event.name, step=step, **values))
        return Grid(wiring, step, self._course)

    def _watched(self, event: Event, wiring: Wiring, sources: list[int], guarded: list[int]) -> dict[str, int]:
        system, names = self.places.system, list(self.places.project.all_nodes)
        if event.watch:
            nodes = {name: system.node_index[name] for name in event.watch}
            return {name: node for name, node in nodes.items() if not math.isnan(wiring.head[node])}
        watched: dict[str, int] = {}
        for node in [*sources, *guarded][:_WATCHED]:
            watched.setdefault(names[wiring.origin[node]], node)
        return watched

    def run(
        self, event: Event, start: Start, protection: Mapping[str, Protection], extends: bool = False
    ) -> Simulation | None:
        """`extends` runs it on past its duration, until its worst is past."""
        if (wiring := self.wired(event, start)) is None:
            return None
        grid, sources = self._grid(event, start, wiring), sources_of(wiring, start)
        floor = np.minimum(grid.top + self.places.vapour_limit, grid.head)
        guards = guards_of(self.places, self._design, grid, protection)
        march = March(grid, floor, Outflows(wiring, start.taps), guards)
        ends = [one.end for one in event.manoeuvres] + list(start.changes.run_downs.values())
        farthest = _farthest(wiring, sources)
        least = max(ends) + 4 * farthest
        steps, watched = math.ceil(event.duration / grid.step - 1e-9), self._watched(event, wiring, sources, [*guards])
        most = min(_MOST_EXTENDED * max(steps, math.ceil(least / grid.step)), MOST_WORK // len(floor), MOST_STEPS)
        history, voids = History(list(watched.values()), march.nodes.head, steps, grid.step), _Voids(farthest)

        def is_whole() -> bool:
            swung = all(guard.has_swung(march.time) for guard in guards.values())
            return march.time >= least - grid.step and swung and voids.has_collapsed(march.time)

        while march.steps < steps or (extends and march.steps < most and not is_whole()):
            self._progress("transients", min(march.steps, steps - 1), steps)
            for _ in range(min(history.batch, steps - march.steps) if march.steps < steps else history.batch):
                march.advance()
                history.see(march.nodes.head)
                voids.see(march)
            history.condense()
        self._progress("transients", steps, steps)
        names = list(self.places.project.all_nodes)
        ceiling = grid.bottom + np.where(grid.link == NO_PIPE, np.inf, self.places.ratings[grid.link])
        worked = {names[node]: guard.worked() for node, guard in guards.items()}
        reached = march.high, march.low, floor, ceiling, march.time, least, is_whole(), voids.greatest
        return Simulation(event, start, grid, *reached, list(watched), *history.series(), worked)
