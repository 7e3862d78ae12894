"""The peak day, repeated: whether each supply keeps water in its tanks.

Where a throttle or a duty sets every flow, one steady state tells. Where the flows follow the levels, the day is run
with the solver, from full tanks, until it repeats. A tank that runs empty is taken to go on serving, so that the water
that it lacks can be added up.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hydro.model.arrays import Floats
from hydro.model.language import Word
from hydro.model.network import Tank
from hydro.model.operation import Action
from hydro.model.project import Project
from hydro.model.units import DAY, HOUR
from hydro.solver.outlets import weirs
from hydro.solver.rules import RuleBook
from hydro.solver.running_network import RunningNetwork
from hydro.solver.steady import Solver
from hydro.solver.system import Conditions, Solution, System
from hydro.solver.tanks import level_at, usable_volume, volume_at
from hydro.states.pump_ranges import working_levels
from hydro.states.scenarios import supply_orders
from hydro.states.state import Kind, Label, State, link_indices
from hydro.states.tank_cycles import switches_of
from hydro.states.ways import End, Way, set_up
from hydro.supply.districts import districts_of
from hydro.supply.draws import mean_factor
from hydro.supply.hours import hourly_law, is_within, spells_of
from hydro.supply.orders import Orders
from hydro.supply.sectors import Sector, resting_links, supplied_sectors, working_volume

LABEL = Label(Kind.DAYS, "peak-day", "peak-day", Word("checks.when-peak-day"))
_MOST_DAYS = 30
_DAYS_WITH_CONTROLS = 7  # a level that switches a pump seldom does so at the same hour each day
_GREATEST_STEP = 0.1  # of a tank's volume
_SHORTEST_STEP = 120  # s
_REPEATS_WITHIN = 1e-4  # of a tank's volume
_PLAINLY_SHORT = 1e-5  # m³/s: the last digit that is printed
_HOLDS_WITHIN = 1e-6  # of a set flow


class UnbalancedDayError(Exception):
    """Some hour of the day cannot be solved."""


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


def supplied(system: System, state: State, sector: Sector) -> float:
    """Return the flow of supply that a sector can count on over the peak day."""
    return brought(system, state.solution, sector) + (state.day_corrections or {}).get(sector.name, 0.0)


def _peak_day_demands(system: System) -> Floats:
    """Return, by node, the mean flow of the peak day."""
    project = system.project
    flows = np.zeros(len(system.elevation))
    for index, node in enumerate(project.nodes.values()):
        for demand in node.demands:
            if demand.peak_day is None:
                flows[index] += demand.flow * mean_factor(project, demand.pattern)
            else:
                flows[index] += demand.peak_day
    return flows


def _reopenings(project: Project) -> Iterator[Action]:
    """What a level shuts and nothing opens is taken to be opened again as soon as that level allows."""
    orders = Orders(project)
    controls = (control for control in project.operation.controls if control.enabled)
    for control in controls:
        link = project.links[control.action.link]
        if control.node in project.tanks and orders.only_shuts(link) and (opening := orders.opening(link)):
            yield opening


class _Day(NamedTuple):
    """What one day did. Volumes are by tank, in m³."""

    gained: Floats
    lacked: Floats
    lowest: Floats
    highest: Floats
    switched_off: set[int]  # the tanks whose level shut some link
    offered: Floats  # by sector, the mean flow that its feeds could bring within its hours


class _Days:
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
        self.demands = _peak_day_demands(system)
        self.drawn = system.drawn * mean_factor(project, None)
        beyond = (project.demand_beyond.get(tank.id) for tank in self.tanks)
        self.beyond = np.array([(demand.peak_day or 0.0) if demand else 0.0 for demand in beyond])
        self.switches = [list(switches_of(project, tank)) for tank in self.tanks]
        self.capacity = self._capacities()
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
        return conditions._replace(demand=self.demands * factor, drawn=self.drawn * factor)

    def _solve(self, conditions: Conditions) -> Solution:
        solution = self.network.settle(self.solver, conditions, self.last)
        if not solution.balance.balanced:
            raise UnbalancedDayError
        return solution

    def _gains(self, time: int, solution: Solution) -> Floats:
        """Return the flow into each tank."""
        beyond = self.beyond * self.law[self._clock(time) // int(HOUR)]
        return np.asarray((solution.outflow[self.system.first_tank :] - beyond) * self.is_fed)

    def _with_float_valves(self, time: int, open_inlets: Solution) -> Floats:
        """Return the flow into each tank when the full ones take only what keeps them full.

        A float valve is open for part of the time and shut for the rest, so the flows are a mean of both.
        """
        gains = self._gains(time, open_inlets)
        is_full = (self.volume >= self.capacity) & (gains > 0)
        full = [index for index in np.flatnonzero(is_full).tolist() if not self.tanks[index].overflow]
        if len(self.tanks) == 1:  # what it refuses changes nothing else
            return gains
        changes = {}
        for index in full:
            node = self.system.first_tank + index
            asked = open_inlets.conditions
            forward = asked.forward & (self.system.end != node)
            backward = asked.backward & (self.system.start != node)
            shut = self.solver.solve(asked._replace(forward=forward, backward=backward), open_inlets)
            if shut.balance.balanced:
                changes[index] = self._gains(time, shut) - gains
        shut_for = dict.fromkeys(changes, 0.0)
        for index in list(changes) * len(changes):  # one valve's closing moves the others, so they go round
            if changes[index][index] < 0:
                share = min(max(shut_for[index] - gains[index] / changes[index][index], 0.0), 1.0)
                gains = gains + (share - shut_for[index]) * changes[index]
                shut_for[index] = share
        return gains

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
        if any(pump.pattern for pump in self.system.project.pumps.values()):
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
            step = min([step, *(wait + 1 for wait in waits if wait > 0)])
        return max(int(step), 1)

    def _solve_step(self, time: int, longest: int) -> tuple[Solution, Floats, int]:
        """Return the solution, each tank's gain and the seconds of the next step.

        The flows are those of the levels halfway through it. Those at its start would flatter a tank that is filling.
        """
        first = self._solve(self._conditions(time))
        gains = self._with_float_valves(time, first)
        step = self._step(gains, longest)
        heads = first.conditions.head.copy()
        heads[self.system.first_tank :] = self.system.elevation[self.system.first_tank :]
        heads[self.system.first_tank :] += self._levels(self.volume + gains * step / 2)
        halfway = self.solver.solve(first.conditions._replace(head=heads), first)
        if not halfway.balance.balanced:
            return first, gains, step
        return halfway, self._with_float_valves(time, halfway), step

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
                reached = self.volume + gains * step
                day.lacked[:] += np.maximum(-reached, 0.0)
                self.volume = np.clip(reached, 0.0, self.capacity)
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
        self.volume += np.clip(day.gained * leaps, -day.lowest, self.capacity - day.highest)
        self.volume = np.clip(self.volume, 0.0, self.capacity)

    def run_until_it_repeats(self) -> list[_Day]:
        """Return the last day, or with controls on a level the last week."""
        kept = _DAYS_WITH_CONTROLS if any(self.switches) or self.network.operation.rules else 1
        tolerance = _REPEATS_WITHIN * self.capacity
        leaps = np.zeros(len(self.tanks))
        days: list[_Day] = []
        for _ in range(_MOST_DAYS):
            days.append(self.run_day())
            is_losing = days[-1].gained < -tolerance
            is_losing[[index for day in days[-kept:] for index in day.switched_off]] = False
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
            lacked = max(day.lacked[own].sum() for day in days)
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


def _is_steady(project: Project, sector: Sector, with_tanks_full: float) -> bool:
    """Tell whether the flow into the full tank settles the question, so that the day need not be run."""
    orders = Orders(project)
    mains = {name for feed in sector.feeds for name in feed.mains}
    sources = [project.stores[name] for feed in sector.feeds for name in feed.sources]
    is_varied = any(orders.varies(project.links[name]) for name in mains)
    has_moving_source = any(isinstance(source, Tank) or source.pattern for source in sources)
    zone = districts_of(project).zone
    spills = any(node.overflow and zone[node.id] in sector.zones for node in project.nodes.values())
    if is_varied or has_moving_source or spills or len(sector.tanks) > 1:
        return False
    set_flows = [feed.set_flow * feed.share_of_day for feed in sector.feeds if feed.set_flow]
    holds = with_tanks_full * sector.share_of_day >= sum(set_flows) * (1 - _HOLDS_WITHIN)
    if len(set_flows) == len(sector.feeds) and holds:
        return True
    return all(feed.enters_store for feed in sector.feeds) and with_tanks_full >= sector.supply_needed


def filling_at(solver: Solver, end: End) -> State:
    """Return the design with every supply at work and every tank low, or as full as its controls let it fill."""
    system = solver.system
    project = system.project
    levels = {tank.id: working_levels(project, project.links, tank)[end] for tank in project.tanks.values()}
    way = Way(project.scenarios[0], starts=supply_orders(system), levels=levels)
    return State(LABEL, way.scenario, set_up(system, way).solve(solver), day_corrections={})


def peak_day_state(solver: Solver) -> State | None:
    """Return the state in which the supply is judged, or None where no supply is."""
    system = solver.system
    project = system.project
    sectors = [sector for sector in supplied_sectors(project) if sector.feeds]
    if not sectors:
        return None
    state = filling_at(solver, "full")
    if not state.balanced:
        return state
    flows = {sector.name: brought(system, state.solution, sector) for sector in sectors}
    if all(_is_steady(project, sector, flows[sector.name]) for sector in sectors if sector.tanks):
        return state
    try:
        supplies = list(_Days(system, sectors).supplies())
    except UnbalancedDayError:  # the flows into the full tanks stand, and they are the least
        return state
    return state._replace(day_corrections={sector.name: flow - flows[sector.name] for sector, flow in supplies})
