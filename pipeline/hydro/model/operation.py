"""How a network is run over time. Times are whole seconds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class Times(NamedTuple):
    duration: int = 0
    step: int = 3600
    pattern_step: int = 3600
    pattern_start: int = 0
    report_step: int = 3600
    report_start: int = 0
    rule_step: int | None = None
    start_clock: int = 0


class Action(NamedTuple):
    link: str
    status: str | None = None
    setting: float | None = None


class Control(NamedTuple):
    """An action taken when a node's pressure or a tank's level passes a value, or at a time."""

    action: Action
    node: str | None = None
    above: float | None = None
    below: float | None = None
    time: int | None = None
    clock_time: int | None = None
    enabled: bool = True


class Premise(NamedTuple):
    variable: str
    relation: str
    value: float | str
    node: str | None = None
    link: str | None = None
    join: str = "and"


class Rule(NamedTuple):
    id: str
    premises: tuple[Premise, ...]
    actions: tuple[Action, ...]
    otherwise: tuple[Action, ...] = ()
    priority: float = 0.0
    enabled: bool = True


class PressureDriven(NamedTuple):
    required_pressure: float
    min_pressure: float = 0.0
    exponent: float = 0.5


class Energy(NamedTuple):
    efficiency: float | None = None
    price: float | None = None  # per kWh
    price_pattern: str | None = None
    demand_charge: float = 0.0  # per kW of the peak


@dataclass(frozen=True)
class Operation:
    times: Times = field(default_factory=Times)
    patterns: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    default_pattern: str | None = None
    demand_multiplier: float = 1.0
    pressure_driven: PressureDriven | None = None
    emitter_exponent: float = 0.5
    emitter_backflow: bool = False
    controls: tuple[Control, ...] = ()
    rules: tuple[Rule, ...] = ()
    energy: Energy = field(default_factory=Energy)

    def factor(self, pattern: str | None, time: int) -> float:
        if pattern is None:
            return 1.0
        factors = self.patterns[pattern]
        return factors[(time + self.times.pattern_start) // self.times.pattern_step % len(factors)]


def setting_kind(link_type: str) -> str:
    """The kind of quantity that a link's setting is."""
    return {"prv": "pressure", "psv": "pressure", "pbv": "pressure", "fcv": "flow"}.get(link_type, "number")


VARIABLE_KINDS = {
    "demand": "flow",
    "flow": "flow",
    "head": "head",
    "level": "length",
    "pressure": "pressure",
    "time": "time",
    "clock_time": "time",
    "fill_time": "time",
    "drain_time": "time",
}


def clock(seconds: int) -> str:
    """
    >>> clock(5400), clock(90061)
    ('1:30', '25:01:01')
    """
    hours, rest = divmod(seconds, 3600)
    minutes, left = divmod(rest, 60)
    return f"{hours}:{minutes:02d}" + (f":{left:02d}" if left else "")
