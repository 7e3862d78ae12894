"""A state is one solved condition of the network. Here are its kinds and its names."""

from collections.abc import Iterable, Mapping
from enum import Enum
from typing import NamedTuple

import numpy as np

from hydro.model.arrays import Indices
from hydro.model.language import Word
from hydro.model.project import DESIGN
from hydro.model.settings import NOTHING, Scenario
from hydro.solver.system import Solution, System

NO_LINKS: Indices = np.array([], dtype=np.intp)
NameParts = dict[str, Word]  # each part of a state's name, with the words that explain it


class Kind(Enum):
    SCENARIO = "scenario"
    FILLING = "filling"  # the design, where that leaves a tank's inlet shut, with the tank taking water
    RUNNING = "running"  # a scenario at another hour, or with other pumps and inlets at work
    REST = "rest"
    LEVEL = "level"  # the design, with some tanks low or full, or some pump tried alone
    FIRE = "fire"
    LOW_FIRE = "low-fire"  # a fire with the tanks at their least level
    OUTAGE = "outage"
    STEP = "step"
    DAYS = "days"  # a steady state that carries what a run of several days has shown of the tanks
    TRANSIENT = "transient"  # no steady state, but the extremes of a simulated event


class Label(NamedTuple):
    """What a state is called. States of one `group` are reported together."""

    kind: Kind
    name: str
    group: str
    when: Word | None = None  # a sentence that tells it from the others of its group
    varies: str | None = None  # the scenario, fire or outage of which it is one more way

    @property
    def scenario(self) -> str:
        """As a finding names it."""
        if self.varies:
            return self.varies
        if self.kind is Kind.REST:
            return "static"
        return self.name if self.kind in (Kind.SCENARIO, Kind.FIRE, Kind.OUTAGE) else DESIGN

    @property
    def word(self) -> Word | str:
        """As a table names it."""
        if self.kind is Kind.SCENARIO:
            return Word("checks.state-design") if self.name == DESIGN else self.name
        if self.when and (self.varies or self.kind in (Kind.LEVEL, Kind.TRANSIENT)):
            return Word(self.when.key.replace("when", "state"), self.when.values)
        if self.kind in (Kind.FIRE, Kind.OUTAGE, Kind.STEP):
            return Word(f"checks.state-{self.group}", {"name": self.name.partition(":")[2]})
        return Word(f"checks.state-{self.group}")


def label_with(parts: NameParts) -> Label:
    """Name a state of tanks and pumps from its parts."""
    return Label(Kind.LEVEL, " ".join(parts), "levels", Word("checks.when-with", {"parts": list(parts.values())}))


class Drain(NamedTuple):
    """How a tank runs dry when the period is run on."""

    hours: float  # until it is dry
    loss: float  # its mean loss until then, in m³/s
    inflow: float  # what it gains in the state that carries this


class State(NamedTuple):
    label: Label
    scenario: Scenario
    solution: Solution
    emptied: Indices = NO_LINKS  # links out of service, which hold no water
    hydrant: str | None = None
    unserved_before: float = 0.0  # what no source reached even without the fire or the outage
    shows_supply: bool = False  # the one state in which the lines and the pumps must give their design flows
    has_low_tank: bool = False  # one that is supposed lower than it starts
    is_trial: bool = False  # a pump is alone, on standby or at a static level, which is no ordinary service
    stands_in: tuple[str, float] | None = None  # a standby pump, and the flow of the one whose place it takes
    time: int = 0  # of a step, in s
    # By sector, how much more its supply brings over the peak day than in this state. None leaves the supply out.
    day_corrections: Mapping[str, float] | None = None
    drains: Mapping[str, Drain] = NOTHING  # by tank

    @property
    def balanced(self) -> bool:
        return self.solution.balance.balanced


def link_indices(system: System, names: Iterable[str]) -> Indices:
    return np.array([system.link_index[name] for name in names], dtype=np.intp)


def step_label(time: str) -> Label:
    return Label(Kind.STEP, f"step:{time}", "period", Word("findings.at-time", {"time": time}))
