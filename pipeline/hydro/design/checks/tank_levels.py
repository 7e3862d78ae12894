"""The design with its tanks low, and each pump with its own low and full: the ends of the range that must work."""

import hashlib
from collections.abc import Iterable, Iterator
from itertools import chain, product
from typing import Literal

from hydro.design.checks.pump_trials import PumpTrial, pump_trials
from hydro.design.checks.states import Kind, Label, State, link_indices
from hydro.design.checks.tank_cycles import SHORT_OF_MARK, Switch, stages_of, switches_of
from hydro.design.demand.districts import Districts
from hydro.design.orders import Orders
from hydro.model.language import Word
from hydro.model.network import Pump, Tank
from hydro.model.operation import Action
from hydro.model.project import Project
from hydro.solver.running_network import RunningNetwork
from hydro.solver.steady import Solver
from hydro.solver.system import Conditions, Solution, System

End = Literal["low", "full"]
ENDS: tuple[End, ...] = ("low", "full")
_Mark = tuple[int, float, bytes]  # a tank, its head, and a digest of what every link is ordered to do


def _switches(project: Project, pump: Pump, tank: Tank) -> list[Switch]:
    return [one for one in switches_of(project, tank) if one.action.link == pump.id]


def is_switched_by(project: Project, pump: Pump, tanks: Iterable[Tank]) -> bool:
    return any(_switches(project, pump, tank) for tank in tanks)


def working_levels(project: Project, pump: Pump, tank: Tank) -> dict[End, float]:
    """The lowest and highest level at which the pump may be running."""
    low, full = tank.min_level, tank.max_level
    for switch in _switches(project, pump, tank):
        if switch.shuts and switch.above:
            full = max(min(full, switch.mark - SHORT_OF_MARK), tank.min_level)
        elif switch.shuts:
            low = min(max(low, switch.mark + SHORT_OF_MARK), tank.max_level)
    return {"low": low, "full": full}


def label_with(parts: dict[str, Word]) -> Label:
    """From each part of its name, with what that means."""
    return Label(Kind.LEVEL, " ".join(parts), "levels", Word("checks.when-with", {"parts": list(parts.values())}))


def running(pumps: list[str]) -> dict[str, Word]:
    return {f"running:{'+'.join(pumps)}": Word("checks.state-running", {"name": pumps})}


def _label(tanks_by_end: dict[End, list[str]], parts: dict[str, Word] | None = None) -> Label:
    told: dict[str, list[str]] = {end: tanks for end, tanks in tanks_by_end.items() if tanks}
    name, ends = " ".join(f"{end}:{'+'.join(tanks)}" for end, tanks in told.items()), "-and-".join(told)
    if not parts:
        return Label(Kind.LEVEL, name, "levels", Word(f"checks.when-{ends}", told))
    return label_with(parts | ({name: Word(f"checks.state-{ends}", told)} if told else {}))


def _sides(districts: Districts, pump: Pump) -> list[list[Tank]]:
    """The tanks that it fills, and those that it draws from."""
    filled = districts.tanks_at(districts.pumped_to([districts.zone[pump.end]]))
    drawn = districts.tanks_at(districts.pumped_from([districts.zone[pump.start]]))
    return [side for side in (filled, [tank for tank in drawn if tank not in filled]) if side]


def set_up(network: RunningNetwork, trial: PumpTrial, is_switched: bool, time: int = 0) -> Conditions:
    system, pump = network.system, trial.pump
    conditions = network.conditions(time)
    # Once started by a level, it runs until its other level is reached.
    if network.shut[system.link_index[pump.id]] and (is_switched or not trial.is_ordinary):
        network.obey(Orders(system.project).opening(pump) or Action(pump.id, setting=pump.speed))
    network.out_of_service[link_indices(system, (other.id for other in trial.stopped))] = True
    for name in trial.static:
        conditions.head[system.node_index[name]] = system.project.wells[name].static_level
    return conditions._replace(shut=network.shut | network.out_of_service, setting=network.setting.copy())


def _pump_states(solver: Solver, design: Solution) -> Iterator[State]:
    system, project = solver.system, solver.system.project
    if not project.pumps:
        return
    districts, seen, names = Districts(project), set(), set[str]()
    position = {name: index for index, name in enumerate(project.tanks)}
    for trial in pump_trials(project, districts):
        sides, link = _sides(districts, trial.pump), system.link_index[trial.pump.id]
        is_switched = is_switched_by(project, trial.lead, chain(*sides))
        stands_in = trial.lead is not trial.pump and not (trial.is_alone or trial.static)
        as_designed: list[tuple[End, ...]] = [()] if stands_in or not (sides or trial.is_ordinary) else []
        for ends in (*as_designed, *(product(ENDS, repeat=len(sides)) if sides else ())):
            network = RunningNetwork(system, project.scenarios[0])
            network.levels_are_supposed = True
            tanks_by_end: dict[End, list[str]] = {"low": [], "full": []}
            for side, end in zip(sides, ends, strict=False):
                for tank in side:
                    network.level[position[tank.id]] = working_levels(project, trial.lead, tank)[end]
                    tanks_by_end[end].append(tank.id)
            conditions = set_up(network, trial, is_switched)
            key = (conditions.head.tobytes(), conditions.shut.tobytes(), conditions.setting.tobytes())
            if conditions.shut[link] or key in seen:
                continue
            seen.add(key)
            label = _label(tanks_by_end, trial.told())
            if label.name in names:  # the same levels, with another pump started
                label = _label(tanks_by_end, running([trial.pump.id]) | trial.told())
            names.add(label.name)
            is_low = any(level < tank.level for level, tank in zip(network.level, network.tanks, strict=True))
            replaced = design.flow.item(system.link_index[trial.lead.id])
            yield State(
                label,
                project.scenarios[0],
                network.settle(solver, conditions, design),
                has_low_tank=is_low and trial.is_ordinary,
                stands_in=(trial.pump.id, replaced) if stands_in and not ends else None,
            )


def _marks_of(system: System, conditions: Conditions) -> set[_Mark]:
    orders = hashlib.blake2b(conditions.shut.tobytes() + conditions.setting.tobytes()).digest()
    return {(tank, head, orders) for tank, head in enumerate(conditions.head[system.first_tank :].tolist())}


def _cycle_states(solver: Solver, design: Solution, tried: set[_Mark]) -> Iterator[State]:
    """Each speed, and each set of pumps, that a level leaves at work, where it is about to change."""
    system, project = solver.system, solver.system.project
    for position, tank in enumerate(project.tanks.values()):
        for stage in stages_of(project, tank):
            pumps = link_indices(system, (one.link for one in stage.orders if one.link in project.pumps))
            if not len(pumps):
                continue
            network = RunningNetwork(system, project.scenarios[0])
            network.levels_are_supposed, network.level[position] = True, stage.level
            for action in stage.orders:
                network.obey(action)
            conditions = network.conditions()
            is_new = any(mark[0] == position for mark in _marks_of(system, conditions) - tried)
            if is_new and not conditions.shut[pumps].all():
                tried |= _marks_of(system, conditions)
                solution, is_low = network.settle(solver, conditions, design), stage.level < tank.level
                yield State(label_with(stage.told()), project.scenarios[0], solution, has_low_tank=is_low)


def _drawn_down(solver: Solver, design: Solution) -> Iterator[State]:
    """The tanks that no pump fills or draws from, all at their least level."""
    project = solver.system.project
    tanks = [tank for tank in project.tanks.values() if tank.level > tank.min_level]
    if tanks and project.pumps:
        districts = Districts(project)
        ends = [districts.zone[end] for pump in project.pumps.values() for end in (pump.start, pump.end)]
        pumped = districts.tanks_at(ends)
        tanks = [tank for tank in tanks if tank not in pumped]
    if not tanks:
        return
    network = RunningNetwork(solver.system, project.scenarios[0])
    network.levels_are_supposed = True
    network.level = [tank.min_level if tank in tanks else tank.level for tank in network.tanks]
    solution = network.settle(solver, network.conditions(), design)
    yield State(_label({"low": [tank.id for tank in tanks]}), project.scenarios[0], solution, has_low_tank=True)


def level_states(solver: Solver, design: Solution) -> Iterator[State]:
    tried: set[_Mark] = set()
    for state in _pump_states(solver, design):
        tried |= _marks_of(solver.system, state.solution.conditions)
        yield state
    yield from _cycle_states(solver, design, tried)
    yield from _drawn_down(solver, design)
