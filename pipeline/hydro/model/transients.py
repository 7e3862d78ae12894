"""The events that a project asks to simulate, and what protects its pipes from them. Values are SI."""

from typing import Literal, NamedTuple

from hydro.model.findings import Source
from hydro.model.network import Curve

ProtectionType = Literal["air-vessel", "surge-tank", "relief-valve", "air-valve"]


class Manoeuvre(NamedTuple):
    """Of a valve, a node's outlet, or a valve at a pipe's downstream end."""

    target: str
    kind: Literal["valve", "node", "pipe"]
    source: Source
    opens: bool = False
    time: float | None = None  # None with a table, or until a time of `auto` is found
    exponent: float = 1.0
    start: float = 0.0
    table: Curve = ()  # times and openings
    is_auto: bool = False

    @property
    def end(self) -> float:
        return self.start + (self.table[-1][0] if self.table else self.time or 0.0)


class Event(NamedTuple):
    name: str
    source: Source
    duration: float
    scenario: str
    trip: tuple[str, ...] = ()
    manoeuvres: tuple[Manoeuvre, ...] = ()
    watch: tuple[str, ...] = ()
    max_step: float | None = None
    max_repeats: int | None = None  # None leaves it to the bound on work


class Protection(NamedTuple):
    """At a junction. A size of `auto` is None until it is found."""

    node: str
    type: ProtectionType
    source: Source
    is_auto: bool = False
    volume: float | None = None
    air_volume: float | None = None  # in the design state
    exponent: float = 1.2
    level: float | None = None  # of a vessel's water
    diameter: float | None = None  # of a tank, or of a valve's orifice
    top: float | None = None
    bottom: float | None = None
    connection: float | None = None  # the bore on whose velocity `k_in` and `k_out` act
    k_in: float = 0.0
    k_out: float = 0.0
    setting: float | None = None
    outlet_diameter: float | None = None
