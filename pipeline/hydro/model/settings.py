"""The sections of a project file other than its elements. Field names are the file's keys; values are SI."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from hydro.model.findings import Source
from hydro.model.units import DAY

NOTHING: Mapping[Any, Any] = {}
Recorded = Mapping[str, float | str | None]


class Info(NamedTuple):
    name: str
    location: str | None = None
    client: str | None = None
    author: str | None = None
    license: str | None = None
    date: str | None = None
    revision: str | None = None
    description: str | None = None
    language: str = "es"
    altitude: float = 0.0
    currency: str | None = None
    crs: str | None = None


class Fluid(NamedTuple):
    temperature: float = 20.0
    kinematic_viscosity: float | None = None
    density: float | None = None
    gravity: float | None = None


class Headloss(NamedTuple):
    formula: str = "hazen-williams"
    constant: float | None = None
    flow_exponent: float = 1.852
    diameter_exponent: float = 4.871
    friction: str | float | None = None
    masoni: bool = False
    aging: float = 0.010
    local: str = "k"
    cruceros: bool = False
    small_pipes: str | None = None
    local_share: float = 0.0


class Criteria(NamedTuple):
    min_pressure: float | None = None
    max_pressure: float | None = None
    max_static_pressure: float | None = None
    min_velocity: float | None = None
    max_velocity: float | None = None
    velocity_limit: str | None = None
    min_diameter: float | None = None
    npsh_margin: float | None = None
    min_residual: float | None = None
    max_gradient: float | None = None  # m/km
    min_submergence: float | None = None

    def under(self, top: Criteria) -> Criteria:
        return self._replace(**{key: value for key, value in top._asdict().items() if value is not None})


class Sizing(NamedTuple):
    method: str = "dupuit"
    coefficient: float | None = None
    velocity: float | None = None
    effort: float = 1.0
    split: bool = False
    interest: float | None = None
    years: float | None = None
    telescopic: bool = False


class Surge(NamedTuple):
    closing_time: float | None = None
    relief_share: float = 0.0
    water_modulus: float = 2.2  # GPa
    coefficient: float | None = None


class Scenario(NamedTuple):
    name: str
    demand_factor: float = 1.0
    extra_demand: Mapping[str, float] = NOTHING
    closed: tuple[str, ...] = ()
    criteria: Criteria = Criteria()
    tanks: str = "initial"


class Fire(NamedTuple):
    flow: float
    min_pressure: float
    hydrants: tuple[str, ...] = ()
    demand_factor: float = 1.0
    min_diameter: float | None = None


class Outages(NamedTuple):
    pipes: bool = True
    segments: bool = False
    demand_factor: float = 1.0
    min_pressure: float | None = None
    max_lost_demand: float | None = None


class Use(NamedTuple):
    """A school, a clinic or a shop. Its allowance is that of one pupil, bed or m²."""

    node: str
    number: float
    allowance: float

    @property
    def flow(self) -> float:
        return self.number * self.allowance


class Census(NamedTuple):
    per_capita: float
    peak_day: float
    peak_hour: float
    peak_hour_base: str = "peak-day"
    census: Mapping[int, float] = NOTHING
    population: float | None = None
    design_year: int | None = None
    method: str = "geometric"
    growth_rate: float | None = None
    losses: float = 0.0
    allocation: str = "length"
    occupants: float | None = None
    base_year: int | None = None
    uses: Mapping[str, Use] = NOTHING


class Spell(NamedTuple):
    """Hours of supply, in seconds from midnight. A spell may run past midnight."""

    start: float
    end: float

    @property
    def seconds(self) -> float:
        return (self.end - self.start) % DAY or DAY

    def holds(self, clock: float) -> bool:
        return (clock - self.start) % DAY < self.seconds


ALL_DAY = (Spell(0.0, DAY),)


class Storage(NamedTuple):
    hourly_law: str | tuple[float, ...] = "mexico"
    pumping: tuple[Spell, ...] = ALL_DAY
    min_share: float = 0.0
    share_base: str = "peak-day"
    reserve: float = 0.0
    fire_volume: float = 0.0
    fire_duration: float = 0.0
    fire_share: float = 0.0
    combine: str = "sum"
    tank: str | None = None
    sizes: tuple[float, ...] = ()


class Disinfection(NamedTuple):
    dose: float  # kg/m³
    strength: float
    flow: float | None = None
    stock: float = 5.0  # kg/m³; the most that four Peruvian projects use
    days: float = 30.0


class ExtraPiece(NamedTuple):
    item: str
    size: tuple[float, ...] = ()
    angle: float | None = None
    quantity: int = 1
    flanges: int | None = None


class CruceroEdit(NamedTuple):
    """The engineer's changes to one crucero: pieces by the arm they stand on, and loose ones."""

    add: Mapping[str, tuple[ExtraPiece, ...]] = NOTHING
    replace: Mapping[str, tuple[ExtraPiece, ...]] = NOTHING
    body: ExtraPiece | None = None
    loose: tuple[ExtraPiece, ...] = ()


class Fittings(NamedTuple):
    system: str | None = None
    flanges: str = "asme-125"
    valves: Mapping[str, tuple[str, ...]] | str = NOTHING
    max_isolated_length: float | None = None
    reducing: bool = False
    hydrants: tuple[str, ...] = ()
    air_valves: tuple[str, ...] = ()
    drains: tuple[str, ...] = ()
    hydrant_size: float | None = None
    air_valve_size: float | None = None
    drain_size: float | None = None
    house_connections: int | None = None
    cruceros: Mapping[str, CruceroEdit] = NOTHING
    rules: str = "book"
    relief_valve_size: float | None = None
    max_deflection: float | None = None
    max_saddle: float | None = None
    air_valve_spacing: float | None = None


class Construction(NamedTuple):
    test_pressure: float | None = None
    soil: str | None = None
    bearing: float | None = None
    bedding: float = 0.10
    compacted_cover: float = 0.30
    trench_width: float | None = None
    trench_depth: float | None = None
    swell: float = 0.0
    waste: float = 0.0
    pipe_length: float | None = None


class Price(NamedTuple):
    item: str
    price: float
    source: Source
    size: tuple[float, ...] = ()
    angle: float | None = None
    material: str | None = None
    key: str | None = None
    description: str | None = None


class Budget(NamedTuple):
    prices: tuple[Price, ...] = ()
    tax: float = 0.0


class HardyCross(NamedTuple):
    method: str = "auto"
    iterations: str = "ends"


class Image(NamedTuple):
    data: bytes
    media_type: str  # image/png or image/jpeg


class OwnText(NamedTuple):
    markdown: str
    pictures: Mapping[str, Image]  # by the address that the text gives them


class OwnChapter(NamedTuple):
    text: OwnText
    title: str | None  # without one, the text starts with a heading
    after: str


class ReportOptions(NamedTuple):
    paper: str = "letter"
    decimal: str = "point"
    logo: Image | None = None
    paragraphs: Mapping[str, str] = NOTHING
    text: Mapping[str, OwnText] = NOTHING
    chapters: tuple[OwnChapter, ...] = ()
    confirmed: Mapping[str, str] = NOTHING  # the standard against which each table value was checked
    templates: Mapping[str, str] = NOTHING  # name: text
    country: str | None = None  # the preset's
    sheet: str = "90x60"


class Calculation(NamedTuple):
    name: str
    inputs: Mapping[str, Any]
    source: Source | None = None
    title: str | None = None


class LockedLine(NamedTuple):
    """What was chosen along one pipe. A size is its nominal diameter and its catalogue."""

    reaches: tuple[tuple[float, float, str], ...] | None = None  # each after its length
    chambers: tuple[float, ...] | None = None
    parallel: tuple[tuple[float, str], ...] | None = None  # none, or one


class Lock(NamedTuple):
    """An approved design, in the results document's units."""

    source: Source
    tolerance: Mapping[str, float]
    diameters: Mapping[str, float]
    flows: Mapping[str, Mapping[str, float | None]]
    pressures: Mapping[str, Mapping[str, float | None]]
    quantities: Mapping[str, float]
    version: str | None = None  # of the program that wrote it; 0.1.0 recorded neither this nor what follows
    storage: Mapping[str, float] = NOTHING
    motors: Mapping[str, Recorded] = NOTHING  # by pump
    checks: Mapping[str, Recorded] = NOTHING  # by criterion
    lines: Mapping[str, LockedLine] = NOTHING
    protection: Mapping[str, Mapping[str, float]] = NOTHING  # by node
    closing_times: Mapping[str, Mapping[str, float]] = NOTHING  # of `auto`, by event and valve
