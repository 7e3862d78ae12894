"""The design with its tanks low, and each pump with its own low and full: the ends of the range that must work."""

from collections.abc import Iterable, Iterator
from itertools import chain, product
from typing import Literal

from hydro.design.checks.pump_trials import PumpTrial, pump_trials
from hydro.design.checks.states import Kind, Label, State, link_indices
from hydro.design.demand.districts import Districts
from hydro.design.orders import Orders
from hydro.model.language import Word
from hydro.model.network import Pump, Tank
from hydro.model.operation import Action
from hydro.model.project import Project
from hydro.solver.running_network import RunningNetwork
from hydro.solver.steady import Solver
from hydro.solver.system import Conditions, Solution

_SHORT_OF_MARK = 1e-3  # m, so that the control has not yet acted
End = Literal["low", "full"]
ENDS: tuple[End, ...] = ("low", "full")


def _switches(project: Project, pump: Pump, tank: Tank) -> Iterator[tuple[Action, bool, float]]:
    """What the tank's level alone does to the pump: the action, whether it comes above the mark, and the mark."""
    for control in project.operation.controls:
        mark = control.below if control.above is None else control.above
        if control.enabled and control.node == tank.id and control.action.link == pump.id and mark is not None:
            yield control.action, control.above is not None, mark
    for rule in project.operation.rules:
        premise = rule.premises[0]
        on_level = (premise.node, premise.link, premise.variable) == (tank.id, None, "level")
        if rule.enabled and len(rule.premises) == 1 and on_level and premise.relation in ("<", "<=", ">", ">="):
            for action in rule.actions:
                if action.link == pump.id:
                    yield action, premise.relation in (">", ">="), float(premise.value)


def is_switched_by(project: Project, pump: Pump, tanks: Iterable[Tank]) -> bool:
    return any(True for tank in tanks for _ in _switches(project, pump, tank))


def working_levels(project: Project, pump: Pump, tank: Tank) -> dict[End, float]:
    """The lowest and highest level at which the pump may be running."""
    low, full = tank.min_level, tank.max_level
    for action, above, mark in _switches(project, pump, tank):
        if action.status == "closed" or action.setting == 0:
            if above:
                full = max(min(full, mark - _SHORT_OF_MARK), tank.min_level)
            else:
                low = min(max(low, mark + _SHORT_OF_MARK), tank.max_level)
    return {"low": low, "full": full}


def _label(tanks_by_end: dict[End, list[str]], trial: PumpTrial | None = None) -> Label:
    told: dict[str, list[str]] = {end: tanks for end, tanks in tanks_by_end.items() if tanks}
    name, ends = " ".join(f"{end}:{'+'.join(tanks)}" for end, tanks in told.items()), "-and-".join(told)
    if trial is None or trial.is_ordinary:
        return Label(Kind.LEVEL, name, "levels", Word(f"checks.when-{ends}", told))
    parts = trial.told() | ({name: Word(f"checks.state-{ends}", told)} if told else {})
    return Label(Kind.LEVEL, " ".join(parts), "levels", Word("checks.when-with", {"parts": list(parts.values())}))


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
    districts, seen = Districts(project), set()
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
            is_low = any(level < tank.level for level, tank in zip(network.level, network.tanks, strict=True))
            replaced = design.flow.item(system.link_index[trial.lead.id])
            yield State(
                _label(tanks_by_end, trial),
                project.scenarios[0],
                network.settle(solver, conditions, design),
                has_low_tank=is_low and trial.is_ordinary,
                stands_in=(trial.pump.id, replaced) if stands_in and not ends else None,
            )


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
    yield from _pump_states(solver, design)
    yield from _drawn_down(solver, design)
