"""The ends of the range in which the design must work: its tanks low and full, each pump alone, and the night."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, product

from hydro.model.language import Word
from hydro.model.network import Pump, Tank
from hydro.model.operation import Action
from hydro.model.project import Project
from hydro.solver.steady import Solver
from hydro.solver.system import Solution, System
from hydro.states.pump_trials import PumpTrial, pump_trials
from hydro.states.scenarios import supply_orders
from hydro.states.service import follows_its_period, low_ways, reaches_users, tanks_filled_past_users
from hydro.states.state import Kind, Label, NameParts, State, label_with
from hydro.states.tank_cycles import SHORT_OF_MARK, stages_of, switches_of
from hydro.states.ways import ENDS, End, Setup, Way, set_up, tanks_part
from hydro.supply.districts import Districts, districts_of
from hydro.supply.orders import Orders


def working_levels(project: Project, links: Iterable[str], tank: Tank) -> dict[End, float]:
    """Return the lowest and the highest level at which these links may all be open."""
    low, full = tank.min_level, tank.max_level
    names = set(links)
    for switch in switches_of(project, tank):
        if not switch.shuts or switch.action.link not in names:
            continue
        if switch.above:
            full = max(min(full, switch.mark - SHORT_OF_MARK), tank.min_level)
        else:
            low = min(max(low, switch.mark + SHORT_OF_MARK), tank.max_level)
    return {"low": low, "full": full}


def running(pumps: list[str]) -> NameParts:
    return {f"running:{'+'.join(pumps)}": Word("checks.state-running", {"name": pumps})}


def with_trial(project: Project, way: Way, trial: PumpTrial, tanks: Iterable[Tank]) -> Way:
    """Add a pump's trial to a way. A pump that the level of one of `tanks` switches is taken as started."""
    pump = trial.pump
    is_switched = any(one.action.link == trial.lead.id for tank in tanks for one in switches_of(project, tank))
    starts: tuple[Action, ...] = ()
    if is_switched or not trial.is_ordinary:
        starts = (Orders(project).opening(pump) or Action(pump.id, setting=pump.speed),)
    return replace(way, starts=starts, stopped=tuple(one.id for one in trial.stopped), static_wells=trial.static)


def _label(tanks_by_end: dict[End, list[str]], parts: NameParts | None = None) -> Label:
    named: dict[str, list[str]] = {end: tanks for end, tanks in tanks_by_end.items() if tanks}
    name = " ".join(f"{end}:{'+'.join(tanks)}" for end, tanks in named.items())
    ends = "-and-".join(named)
    if not parts:
        return Label(Kind.LEVEL, name, "levels", Word(f"checks.when-{ends}", named))
    return label_with(parts | ({name: Word(f"checks.state-{ends}", named)} if named else {}))


def _sides(districts: Districts, pump: Pump) -> list[list[Tank]]:
    """Return the tanks that a pump fills, and those that it draws from."""
    filled = districts.tanks_at(districts.pumped_to([districts.zone[pump.end]]))
    drawn = districts.tanks_at(districts.pumped_from([districts.zone[pump.start]]))
    return [side for side in (filled, [tank for tank in drawn if tank not in filled]) if side]


class _LevelStates:
    """Solves each way once, however many pumps and tanks call for it."""

    def __init__(self, solver: Solver, design: Solution) -> None:
        self.solver = solver
        self.system: System = solver.system
        self.project = solver.system.project
        self.districts = districts_of(self.project)
        self.design = design
        self.base = Way(self.project.scenarios[0])
        self._solved: set[bytes] = set()
        self._levels_tried: set[tuple[str, float, bytes]] = set()  # a tank, its level, and every link's orders

    def _is_new(self, setup: Setup) -> bool:
        fingerprint = setup.fingerprint()
        is_new = fingerprint not in self._solved
        self._solved.add(fingerprint)
        return is_new

    def _state(self, label: Label, way: Way, setup: Setup) -> State:
        is_low = any(level < self.project.tanks[name].level for name, level in way.levels.items())
        state = State(label, way.scenario, setup.solve(self.solver, self.design), has_low_tank=is_low)
        self._levels_tried |= self._levels_in(setup)
        return state

    def _levels_in(self, setup: Setup) -> set[tuple[str, float, bytes]]:
        orders = setup.conditions.shut.tobytes() + setup.conditions.setting[self.system.pipes :].tobytes()
        return {(tank, level, orders) for tank, level in zip(self.project.tanks, setup.network.level, strict=True)}

    def _ways_of(self, trial: PumpTrial) -> Iterator[tuple[Way, dict[End, list[str]]]]:
        sides = _sides(self.districts, trial.pump)
        way = with_trial(self.project, self.base, trial, chain(*sides))
        if trial.stands_in or not (sides or trial.is_ordinary):
            yield way, {}
        for ends in product(ENDS, repeat=len(sides)) if sides else ():
            levels = {}
            tanks_by_end: dict[End, list[str]] = {"low": [], "full": []}
            for side, end in zip(sides, ends, strict=True):
                for tank in side:
                    levels[tank.id] = working_levels(self.project, [trial.lead.id], tank)[end]
                    tanks_by_end[end].append(tank.id)
            yield way.at_levels(levels), tanks_by_end

    def of_pumps(self) -> Iterator[State]:
        """Each pump, in each of its trials, with the tanks on either side low and full."""
        names = set()
        for trial in pump_trials(self.project):
            for way, tanks_by_end in self._ways_of(trial):
                setup = set_up(self.system, way)
                if setup.is_shut(trial.pump.id) or not self._is_new(setup):
                    continue
                label = _label(tanks_by_end, trial.name_parts())
                if label.name in names:  # the same levels, with another pump started
                    label = _label(tanks_by_end, running([trial.pump.id]) | trial.name_parts())
                names.add(label.name)
                state = self._state(label, way, setup)
                if not trial.is_ordinary:
                    state = state._replace(is_trial=True, has_low_tank=False)
                if trial.stands_in and not way.levels:
                    replaced = self.design.flow.item(self.system.link_index[trial.lead.id])
                    state = state._replace(stands_in=(trial.pump.id, replaced))
                yield state

    def of_cycles(self) -> Iterator[State]:
        """Each set of pumps and speeds that a tank's level leaves at work, at the last level before it switches."""
        for tank in self.project.tanks.values():
            for stage in stages_of(self.project, tank):
                links = [self.project.links[order.link] for order in stage.orders]
                way = replace(self.base, orders=stage.orders).at_levels({tank.id: stage.level})
                setup = set_up(self.system, way)
                if not any(isinstance(link, Pump) and not setup.is_shut(link.id) for link in links):
                    if follows_its_period(self.project) or not any(reaches_users(self.districts, one) for one in links):
                        continue
                    setup = set_up(self.system, replace(way, closes_idle_mains=True))
                if any(name == tank.id for name, _, _ in self._levels_in(setup) - self._levels_tried):
                    yield self._state(label_with(stage.name_parts()), way, setup)

    def drawn_down(self) -> Iterator[State]:
        """The tanks that no pump fills or draws from at their least level, and every tank in the other ways."""
        ends = [self.districts.zone[end] for pump in self.project.pumps.values() for end in (pump.start, pump.end)]
        pumped = self.districts.tanks_at(ends)
        tanks = [tank for tank in self.project.tanks.values() if tank.level > tank.min_level and tank not in pumped]
        if tanks:
            way = self.base.at_levels({tank.id: tank.min_level for tank in tanks})
            yield self._state(_label({"low": [tank.id for tank in tanks]}), way, set_up(self.system, way))
        for way in low_ways(self.system, self.base.scenario):
            if len(way.parts) > 1:
                yield self._state(label_with(way.parts), way, set_up(self.system, way))

    def at_night(self) -> Iterator[State]:
        """With nothing drawn on their way, tanks fill fastest and their pumps push hardest."""
        tanks = tanks_filled_past_users(self.project)
        if not tanks or follows_its_period(self.project):
            return
        ports = (port for tank in tanks for port in self.districts.ports[tank.id])
        zones = self.districts.pumped_to(port.zone for port in ports if self.districts.fills(port))
        pumps = [pump for zone in zones for pump in self.districts.pumps_into[zone]]
        orders = Orders(self.project)
        starts = (*supply_orders(self.system), *filter(None, map(orders.opening, pumps)))
        night = replace(self.base, quiet_zones=tuple(zones), starts=starts)
        night = night.named({"night": Word("checks.state-night")})
        for end in ENDS:
            levels = {tank.id: working_levels(self.project, self.project.links, tank)[end] for tank in tanks}
            way = night.at_levels(levels).named(tanks_part(end, tanks))
            yield self._state(label_with(way.parts), way, set_up(self.system, way))._replace(has_low_tank=False)


def level_states(solver: Solver, design: Solution) -> Iterator[State]:
    if not (solver.system.project.tanks or solver.system.project.pumps):
        return
    states = _LevelStates(solver, design)
    yield from states.of_pumps()
    yield from states.of_cycles()
    yield from states.drawn_down()
    yield from states.at_night()
