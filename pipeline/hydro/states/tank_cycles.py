"""What a tank's level orders as it fills and empties. An order lasts until another replaces it."""

from collections.abc import Iterator
from typing import NamedTuple

from hydro.model.language import Word
from hydro.model.network import Tank
from hydro.model.operation import Action
from hydro.model.project import Project
from hydro.states.state import NameParts

SHORT_OF_MARK = 1e-3  # m, so that the control has not yet acted


class Switch(NamedTuple):
    action: Action
    above: bool
    mark: float

    @property
    def shuts(self) -> bool:
        return self.action.status == "closed" or self.action.setting == 0


class Stage(NamedTuple):
    """The last moment before a tank's orders change, or its level turns."""

    tank: str
    level: float
    since: float  # the level at which these orders came into force
    is_rising: bool
    orders: tuple[Action, ...]

    def name_parts(self) -> NameParts:
        way = "rising" if self.is_rising else "falling"
        word = Word(f"checks.state-{way}", {"name": self.tank, "level": self.level})
        return {f"{way}:{self.tank}={self.level:.2f}": word}


def switches_of(project: Project, tank: Tank) -> Iterator[Switch]:
    """The controls, and the rules, that go by its level alone."""
    for control in project.operation.controls:
        mark = control.below if control.above is None else control.above
        if control.enabled and control.node == tank.id and mark is not None:
            yield Switch(control.action, control.above is not None, mark)
    for rule in project.operation.rules:
        premise = rule.premises[0]
        on_level = (premise.node, premise.link, premise.variable) == (tank.id, None, "level")
        if rule.enabled and len(rule.premises) == 1 and on_level and premise.relation in ("<", "<=", ">", ">="):
            above, mark = premise.relation in (">", ">="), float(premise.value)
            yield from (Switch(action, above, mark) for action in rule.actions)
            yield from (Switch(action, not above, mark) for action in rule.otherwise)


def stages_of(project: Project, tank: Tank) -> list[Stage]:
    """As it fills from its least level to its greatest, and empties again. None where its level orders nothing."""
    switches = list(switches_of(project, tank))
    rising = sorted((one for one in switches if one.above and one.mark <= tank.max_level), key=lambda one: one.mark)
    falling = [one for one in switches if not one.above and one.mark >= tank.min_level]
    falling.sort(key=lambda one: -one.mark)
    if not (rising or falling):
        return []
    # What the level only shuts is opened by something else, so it starts each way as the project has it.
    reopened = {one.action.link for one in (*rising, *falling) if not one.shuts}
    orders = {one.action.link: one.action for one in (*rising, *falling) if one.action.link in reopened}
    stages = []
    for passed, sense, end in ((rising, 1, tank.max_level), (falling, -1, tank.min_level)):
        last_mark = None
        since = tank.min_level if sense > 0 else tank.max_level
        for switch in passed:
            level = switch.mark - sense * SHORT_OF_MARK
            if switch.mark != last_mark and tank.min_level <= level <= tank.max_level:
                stages.append(Stage(tank.id, level, since, sense > 0, tuple(orders.values())))
            last_mark = switch.mark
            since = min(max(switch.mark, tank.min_level), tank.max_level)
            if switch.action.link in reopened:
                orders[switch.action.link] = switch.action
        stages.append(Stage(tank.id, end, since, sense > 0, tuple(orders.values())))
    return stages


def stopped_for_good(project: Project, tank: Tank) -> Iterator[Stage]:
    """Yield the stage in which a tank empties after stopping links that its level never starts again."""
    switches = list(switches_of(project, tank))
    restarted = {one.action.link for one in switches if not one.shuts}
    stops = [one for one in switches if one.above and one.mark <= tank.max_level and one.action.link not in restarted]
    if stops:
        yield Stage(tank.id, tank.min_level, tank.max_level, False, tuple(one.action for one in stops))
