"""What a link may be told to do at some time, by its status, its pattern, a control or a rule."""

from collections import defaultdict

from hydro.model.network import Link, Pump, Valve
from hydro.model.operation import Action
from hydro.model.project import Project


class Orders:
    def __init__(self, project: Project, with_standbys: bool = False) -> None:
        self._with_standbys = with_standbys
        self._operation = operation = project.operation
        self._actions: dict[str, list[Action]] = defaultdict(list)
        actions = [control.action for control in operation.controls if control.enabled]
        for rule in operation.rules:
            if rule.enabled:
                actions += [*rule.actions, *rule.otherwise]
        for action in actions:
            self._actions[action.link].append(action)

    def can_open(self, link: Link) -> bool:
        if link.status != "closed" and not isinstance(link, Pump):
            return True
        return self.opening(link) is not None

    def varies(self, link: Link) -> bool:
        """Tell whether a pattern, a control or a rule ever gives the link an order."""
        return link.id in self._actions or (isinstance(link, Pump) and link.pattern is not None)

    def only_shuts(self, link: Link) -> bool:
        """Tell whether every order that the link is given shuts it."""
        return all(action.status == "closed" or action.setting == 0 for action in self._actions.get(link.id, ()))

    def opening(self, link: Link) -> Action | None:
        """The order that puts the link to work, a pump at its greatest speed; None where nothing ever does."""
        if isinstance(link, Pump):
            speed = self.greatest_speed(link)
            return Action(link.id, setting=speed) if speed > 0 else None
        if link.status != "closed":
            return Action(link.id, "active" if link.status == "active" else "open")
        for action in self._actions.get(link.id, ()):
            if action.status != "closed" and (isinstance(link, Valve) or action.setting != 0):
                return action
        return None

    def greatest_speed(self, pump: Pump) -> float:
        if pump.standby:
            return pump.speed if self._with_standbys else 0.0
        if pump.pattern:
            speeds = list(self._operation.patterns[pump.pattern])
        else:
            speeds = [0.0 if pump.status == "closed" else pump.speed]
        for action in self._actions.get(pump.id, ()):
            if action.setting is not None:
                speeds.append(action.setting)
            else:
                speeds.append(0.0 if action.status == "closed" else 1.0)
        return max(speeds)

    def settings(self, valve: Valve) -> list[float] | None:
        """Every setting that it may hold; None where it may be fixed open."""
        settings = []
        for action in (Action(valve.id, valve.status), *self._actions.get(valve.id, ())):
            if action.status == "open":
                return None
            if action.status != "closed":
                settings.append(valve.setting if action.setting is None else action.setting)
        return settings
