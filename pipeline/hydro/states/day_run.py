"""The peak day, run with the solver from full tanks until it repeats.

A tank that runs empty is taken to go on serving, so that the water that it lacks can be added up.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from hydro.model.arrays import Floats
from hydro.model.operation import Action
from hydro.model.project import Project
from hydro.model.units import DAY, HOUR
from hydro.solver.outlets import weirs
from hydro.solver.rules import RuleBook
from hydro.solver.running_network import RunningNetwork
from hydro.solver.steady import Solver
from hydro.solver.system import Conditions, Solution, System
from hydro.solver.tanks import level_at, usable_volume, volume_at
from hydro.states.day_flows import DayDemands, brought, daily_patterns
from hydro.states.state import link_indices
from hydro.states.tank_cycles import switches_of
from hydro.supply.districts import Part, districts_of
from hydro.supply.draws import mean_factor
from hydro.supply.hours import hourly_law, is_within, spells_of
from hydro.supply.orders import Orders
from hydro.supply.sectors import Sector, resting_links, working_volume

_MOST_DAYS = 30
_DAYS_WITH_CONTROLS = 7  # a level that switches a pump seldom does so at the same hour each day
_GREATEST_STEP = 0.1  # of a tank's volume
_SHORTEST_STEP = 120  # s
_OVERSHOOT = 1  # s
_REPEATS_WITHIN = 1e-4  # of a tank's volume
_PLAINLY_SHORT = 1e-5  # m³/s: the last digit that is printed


class UnbalancedDayError(Exception):
    """Some hour of the day cannot be solved."""


def _reopenings(project: Project) -> Iterator[Action]:
    """What a level shuts and nothing opens is taken to be opened again as soon as that level allows."""
    orders = Orders(project)
    controls = (control for control in project.operation.controls if control.enabled)
    for control in controls:
        link = project.links[control.action.link]
        if control.node in project.tanks and orders.only_shuts(link) and (opening := orders.opening(link)):
            yield opening


def _joined_tanks(project: Project) -> list[list[int]]:
    """Return the positions of each set of tanks between which water may run both ways."""
    position = {name: index for index, name in enumerate(project.tanks)}
    by_zone: dict[Part, set[int]] = defaultdict(set)
    for name in project.tanks:
        for port in districts_of(project).ports[name]:
            if port.lets_in and port.lets_out:
                by_zone[port.zone].add(position[name])
    return [sorted(tanks) for tanks in by_zone.values() if len(tanks) > 1]


def _with_float_valves(gains: Floats, closings: dict[int, Floats]) -> Floats:
    """Return the flow into each tank when the full ones take only what keeps them full.

    A float valve is open for part of the time and shut for the rest, so the flows are a mean of both.
    """
    shut_for = dict.fromkeys(closings, 0.0)
    for tank in list(closings) * len(closings):  # one valve's closing moves the others, so they go round
        if closings[tank][tank] < 0:
            share = min(max(shut_for[tank] - gains[tank] / closings[tank][tank], 0.0), 1.0)
            gains = gains + (share - shut_for[tank]) * closings[tank]
            shut_for[tank] = share
    return gains


class _Day(NamedTuple):
    """What one day did. Volumes are by tank, in m³."""

    gained: Floats
    lacked: Floats
    lowest: Floats
    highest: Floats
    switched_off: set[int]  # the tanks whose level shut some link
    offered: Floats  # by sector, the mean flow that its feeds could bring within its hours


class PeakDays:
    """The network through one peak day after another. Volumes are those above each tank's least level."""

    def __init__(self, system: System, sectors: list[Sector]) -> None:
        project = system.project
        # Emitters and leaks are no part of the peak day; `whole-supply` warns of them.
        self.system = replace(system, outlets=weirs(project, system.node_index))
        self.solver = Solver(self.system)
        self.sectors = sectors
        self.tanks = list(project.tanks.values())
        self.network = RunningNetwork(self.system, project.scenarios[0])
        self.network.levels_are_supposed = True
        if 0 < project.operation.times.duration < DAY:  # an order timed within so short a period is no daily one
            self.network.controls = [control for control in self.network.controls if control.time is None]
        self.rules = RuleBook(self.network)
        self.reopenings = list(_reopenings(project))
        self.spells = spells_of(project)
        self.resting = link_indices(system, (link.id for link in resting_links(project)))
        self.law = np.array(hourly_law(project)) * 24 / sum(hourly_law(project))
        self.demands = DayDemands(system)
        self.drawn = system.drawn * mean_factor(project, None)
        beyond = (project.demand_beyond.get(tank.id) for tank in self.tanks)
        self.beyond = np.array([(demand.peak_day or 0.0) if demand else 0.0 for demand in beyond])
        self.switches = [list(switches_of(project, tank)) for tank in self.tanks]
        self.capacity = self._capacities()
        self.floors = np.array([tank.elevation + tank.min_level for tank in self.tanks])
        self.depths = np.array([max(tank.max_level - tank.min_level, 1e-3) for tank in self.tanks])
        self.joined = _joined_tanks(project)
        self.is_fed = np.array([any(tank in one.tanks and one.feeds for one in sectors) for tank in self.tanks])
        self.volume = self.capacity * self.is_fed  # one that nothing is shown to fill stays at its least level
        self.last: Solution | None = None

    def _capacities(self) -> Floats:
        """A tank that is too small is enlarged, because its supply is not to blame for that."""
        capacity = np.array([max(usable_volume(tank), 1e-3) for tank in self.tanks])
        for sector in self.sectors:
            own = [self.tanks.index(tank) for tank in sector.tanks]
            if own:
                capacity[own] *= max(working_volume(self.system.project, sector) / capacity[own].sum(), 1.0)
        return capacity

    def _levels(self, volumes: Floats) -> list[float]:
        levels = []
        for tank, share in zip(self.tanks, np.clip(volumes / self.capacity, 0.0, 1.0).tolist(), strict=True):
            volume = volume_at(tank, tank.min_level) + share * usable_volume(tank)
            levels.append(level_at(tank, volume) if usable_volume(tank) > 0 else tank.max_level)
        return levels

    def _clock(self, time: int) -> int:
        return (time + self.network.operation.times.start_clock) % int(DAY)

    def _conditions(self, time: int) -> Conditions:
        self.network.level = self._levels(self.volume)
        for action in self.reopenings:
            self.network.obey(action)
        conditions = self.network.conditions(time, self.last)
        if not is_within(self.spells, self._clock(time)):
            conditions.shut[self.resting] = True
        factor = self.law[self._clock(time) // int(HOUR)]
        return conditions._replace(demand=self.demands.at(time, factor), drawn=self.drawn * factor)

    def _solve(self, conditions: Conditions) -> Solution:
        solution = self.network.settle(self.solver, conditions, self.last)
        if not solution.balance.balanced:
            raise UnbalancedDayError
        return solution

    def _gains(self, time: int, solution: Solution) -> Floats:
        """Return the flow into each tank."""
        beyond = self.beyond * self.law[self._clock(time) // int(HOUR)]
        return np.asarray((solution.outflow[self.system.first_tank :] - beyond) * self.is_fed)

    def _closings(self, time: int, open_inlets: Solution) -> dict[int, Floats]:
        """Return, by each tank that is full and gaining, how every tank's gain changes while it is shut."""
        gains = self._gains(time, open_inlets)
        changes = {}
        for index in np.flatnonzero((self.volume >= self.capacity) & (gains > 0)).tolist():
            if self.tanks[index].overflow or len(self.tanks) == 1:  # what it refuses changes nothing else
                continue
            node = self.system.first_tank + index
            asked = open_inlets.conditions
            forward = asked.forward & (self.system.end != node)
            backward = asked.backward & (self.system.start != node)
            shut = self.solver.solve(asked._replace(forward=forward, backward=backward), open_inlets)
            if shut.balance.balanced:
                changes[index] = self._gains(time, shut) - gains
        return changes

    def _times(self) -> list[int]:
        """Return the times at which the demand, the supply or an order may change."""
        operation = self.network.operation
        clocks = [*range(0, int(DAY), int(HOUR)), *(round(edge) for spell in self.spells for edge in spell)]
        times = {int(DAY)}
        marks = [(control.clock_time, control.time) for control in self.network.controls]
        for premise in (premise for rule in operation.rules for premise in rule.premises):
            if premise.variable in ("clock_time", "time"):
                mark = round(float(premise.value))
                marks.append((mark, None) if premise.variable == "clock_time" else (None, mark))
        clocks += [clock for clock, _ in marks if clock is not None]
        times.update(time for _, time in marks if time is not None)
        times.update((clock - operation.times.start_clock) % int(DAY) for clock in clocks)
        project = self.system.project
        if daily_patterns(project) or any(pump.pattern for pump in project.pumps.values()):
            step = operation.times.pattern_step
            times.update(range(-operation.times.pattern_start % step, int(DAY), step))
        return sorted(time for time in times if 0 < time <= DAY)

    def _step(self, gains: Floats, longest: int) -> int:
        """Return the seconds until some tank has moved far, has filled, or has reached the mark of a control."""
        step = float(longest)
        for index, (tank, gain) in enumerate(zip(self.tanks, gains.tolist(), strict=True)):
            room = self.capacity[index] - self.volume[index] if gain > 0 else self.volume[index]
            if abs(gain) * DAY < _REPEATS_WITHIN * self.capacity[index] or room <= 0:
                continue
            step = min(step, max(_GREATEST_STEP * self.capacity[index] / abs(gain), _SHORTEST_STEP))
            shares = [1.0]
            if usable_volume(tank) > 0:
                floor = volume_at(tank, tank.min_level)
                shares += [(volume_at(tank, one.mark) - floor) / usable_volume(tank) for one in self.switches[index]]
            waits = ((share * self.capacity[index] - self.volume[index]) / gain for share in shares)
            step = min([step, *(wait + _OVERSHOOT for wait in waits if wait > 0)])
        return max(int(step), 1)

    def _solve_step(self, time: int, longest: int) -> tuple[Solution, Floats, int]:
        """Return the solution, each tank's gain and the seconds of the next step.

        The flows are those of the levels halfway through it. Those at its start would flatter a tank that is filling.
        """
        first = self._solve(self._conditions(time))
        closings = self._closings(time, first)
        gains = _with_float_valves(self._gains(time, first), closings)
        step = self._step(gains, longest)
        heads = first.conditions.head.copy()
        heads[self.system.first_tank :] = self.system.elevation[self.system.first_tank :]
        heads[self.system.first_tank :] += self._levels(self.volume + gains * step / 2)
        halfway = self.solver.solve(first.conditions._replace(head=heads), first)
        if not halfway.balance.balanced:
            return first, gains, step
        return halfway, _with_float_valves(self._gains(time, halfway), closings), step

    def _levelled(self, halfway: Solution, volumes: Floats) -> Floats:
        """Bring to one level the tanks that overshot each other in a step.

        Tanks joined by a short pipe level out in seconds, and any longer step would throw the water to and fro.
        """
        heads = halfway.conditions.head[self.system.first_tank :]
        reached = self.floors + self.depths * volumes / self.capacity
        for group in self.joined:
            pairs = (pair for pair in combinations(group, 2) if np.ptp(heads[list(pair)]) > 0)
            crossed = {one for a, b in pairs if (heads[a] - heads[b]) * (reached[a] - reached[b]) < 0 for one in (a, b)}
            if tanks := sorted(crossed):
                areas = self.capacity[tanks] / self.depths[tanks]
                head = (volumes[tanks].sum() + areas @ self.floors[tanks]) / areas.sum()
                volumes[tanks] = areas * (head - self.floors[tanks])
        return volumes

    def _switched_off(self) -> Iterator[int]:
        for index, switches in enumerate(self.switches):
            if any(one.shuts and self.network.shut[self.system.link_index[one.action.link]] for one in switches):
                yield index

    def run_day(self) -> _Day:
        self.network.start_day()
        first = self.volume.copy()
        day = _Day(first, np.zeros(len(first)), first.copy(), first.copy(), set(), np.zeros(len(self.sectors)))
        time = 0
        for following in self._times():
            while time < following:
                self.last, gains, step = self._solve_step(time, following - time)
                for number, sector in enumerate(self.sectors):
                    flows = brought(self.system, self.last, _all_day(sector))
                    day.offered[number] += flows * step / (sector.share_of_day * DAY)
                reached = self._levelled(self.last, self.volume + gains * step)
                day.lacked[:] += np.maximum(-reached, 0.0)
                # A step ends just after a tank fills. What entered meanwhile is kept, or a closed balance would leak.
                brim = np.maximum(self.volume, self.capacity + _OVERSHOOT * np.maximum(gains, 0.0))
                self.volume = np.clip(reached, 0.0, brim)
                np.minimum(day.lowest, self.volume, out=day.lowest)
                np.maximum(day.highest, self.volume, out=day.highest)
                day.switched_off.update(self._switched_off())
                self.network.level = self._levels(self.volume)
                if self.network.operation.rules:
                    self.rules.fire(self.last, time, time + step, is_new=True)
                time += step
        return day._replace(gained=self.volume - first)

    def _hasten(self, day: _Day, before: _Day | None, leaps: Floats) -> None:
        """Move a tank that drifts the same way each day by several days at once, so that a large one settles too."""
        drifts = (day.lowest > 0) & (day.highest < self.capacity)
        drifts[list(day.switched_off)] = False
        keeps_on = drifts & (day.gained * before.gained > 0) if before else np.zeros(len(leaps), dtype=bool)
        leaps[:] = np.where(keeps_on, 2 * leaps + 1, 0.0)
        self.volume += np.clip(day.gained * leaps, -day.lowest, np.maximum(self.capacity - day.highest, 0.0))

    def run_until_it_repeats(self) -> list[_Day]:
        """Return the last day, or with controls on a level the last week."""
        kept = _DAYS_WITH_CONTROLS if any(self.switches) or self.network.operation.rules else 1
        tolerance = _REPEATS_WITHIN * self.capacity
        leaps = np.zeros(len(self.tanks))
        days: list[_Day] = []
        for _ in range(_MOST_DAYS):
            days.append(self.run_day())
            is_losing = days[-1].gained < -tolerance
            if len(days) > 1:  # a tank that its pump cycles ends each day elsewhere, so its lowest level tells more
                cycling = [index for day in days[-kept:] for index in day.switched_off]
                record = np.min([day.lowest for day in days[:-1]], axis=0)
                is_losing[cycling] = (days[-1].lowest < record - tolerance)[cycling]
            may_recover = (days[-1].lacked > tolerance).any() and (days[-1].gained > tolerance).any()
            if len(days) >= kept and not is_losing.any() and not may_recover:
                break
            self._hasten(days[-1], days[-2] if len(days) > 1 else None, leaps)
        return days[-kept:]

    def supplies(self) -> Iterator[tuple[Sector, float]]:
        """Yield each sector that has a tank, with the flow of supply that it can count on."""
        days = self.run_until_it_repeats()
        for number, sector in enumerate(self.sectors):
            own = [self.tanks.index(tank) for tank in sector.tanks]
            if not own:
                continue
            offered = days[-1].offered.item(number)
            lacked = max(float(day.lacked[own].sum()) for day in days)
            if lacked <= _REPEATS_WITHIN * self.capacity[own].sum():
                yield sector, max(offered, sector.supply_needed)
                continue
            short = lacked / (sector.share_of_day * DAY)
            # A flow that was typed as it is printed may fall short by its rounding. Any other lack is a real one.
            may_be_rounding = all(feed.set_flow for feed in sector.feeds) and offered < sector.supply_needed - short / 2
            if not may_be_rounding:
                short = max(short, _PLAINLY_SHORT)
            yield sector, max(sector.supply_needed - short, 0.0)


def _all_day(sector: Sector) -> Sector:
    """Return the sector with every feed counted at the flow that it has, whatever its hours."""
    return sector._replace(feeds=tuple(feed._replace(share_of_day=sector.share_of_day) for feed in sector.feeds))
