"""The elements of a network, in SI units. Pressures and heads are metres of water."""

from dataclasses import dataclass, replace
from typing import ClassVar, Literal, NamedTuple

from hydro.model.findings import Source
from hydro.model.language import Word

Point = tuple[float, float]
Curve = tuple[Point, ...]


class Provenance(NamedTuple):
    """Where a value comes from, and whether anyone confirmed it there."""

    source: Word | str
    confirmed: bool = True


class Size(NamedTuple):
    nominal: float  # the size's name, in mm
    inner: float
    trade: float  # the name of its fittings, in mm: 200 for 8"
    flange: float  # the name of its flanges, in mm: 100 for a plastic pipe sold as 110
    outer: float | None = None
    wall: float | None = None
    rating: float | None = None
    cost: float | None = None
    catalog: str | None = None  # only where its pipe has several to choose from
    speedup: float = 1.0  # only of a bore that stands for two pipes: the faster one's velocity over its own
    threaded: bool = False  # only in a crucero: it takes threads where a larger size takes flanges

    @property
    def outside(self) -> float:
        """The bore stands in where the outside diameter is not known."""
        return self.inner if self.outer is None else self.outer


@dataclass(frozen=True, slots=True)
class Catalog:
    name: str
    sizes: tuple[Size, ...]  # by rising bore
    material: str | None = None
    pipe_length: float | None = None
    provenance: Provenance | None = None
    series: Word | str | None = None  # how the trade names it, after its material
    in_inches: bool = False


class Demand(NamedTuple):
    flow: float
    pattern: str | None = None
    category: str | None = None  # of the census's demands, only a use has one: its name
    peak_day: float | None = None  # only of the census's share, whose `flow` is the peak hour
    people: float = 0.0


class Orifice(NamedTuple):
    diameter: float
    coefficient: float
    downstream_head: float | None = None


class Within(NamedTuple):
    """Where a node that the project does not name lies: along a pipe, or at the outlet of a chamber."""

    owner: str
    station: float | None = None


@dataclass(frozen=True, slots=True)
class Node:
    kind: ClassVar[str] = "node"
    id: str
    source: Source
    elevation: float
    point: Point | None = None
    demands: tuple[Demand, ...] = ()
    emitter: float = 0.0
    orifice: Orifice | None = None
    min_pressure: float | None = None
    max_pressure: float | None = None
    assumed_head: float | None = None
    houses: float = 0.0
    area: float = 0.0
    census_pattern: str | None = None  # the node's `pattern`, where it has no `demand` of its own to multiply
    is_chamber: bool = False  # the inlet of a break-pressure chamber, whose water stands at `elevation`
    overflow: bool = False
    outlets: tuple[str, ...] = ()  # the links by which a chamber's water leaves
    inlet_shares: tuple[tuple[str, float], ...] = ()  # of a chamber with several inlets: each link, and its share
    within: Within | None = None
    well: str | None = None  # the well at the foot of whose column it lies

    @property
    def demand(self) -> float:
        return sum(demand.flow for demand in self.demands)


class Well(NamedTuple):
    """Its reservoir's `head` is the dynamic level, and its `elevation` the ground."""

    static_level: float
    pump_level: float


@dataclass(frozen=True, slots=True)
class Reservoir:
    kind: ClassVar[str] = "node"
    id: str
    source: Source
    head: float
    elevation: float
    point: Point | None = None
    pattern: str | None = None
    has_ground: bool = False  # otherwise `elevation` only repeats the head
    overflow: bool = False
    safe_yield: float | None = None
    well: Well | None = None


@dataclass(frozen=True, slots=True)
class Tank:
    kind: ClassVar[str] = "node"
    id: str
    source: Source
    elevation: float
    level: float
    max_level: float
    min_level: float = 0.0
    diameter: float = 0.0
    min_volume: float = 0.0
    volume_curve: Curve = ()
    overflow: bool = False
    point: Point | None = None

    @property
    def head(self) -> float:
        return self.elevation + self.level


class MinorLoss(NamedTuple):
    """A fitting on a pipe: from the tables, or from its geometry where any is given."""

    name: str
    number: float = 1.0
    diameter: float | None = None
    angle: float | None = None
    radius: float | None = None
    is_derived: bool = False  # charged for a piece that a crucero already counts, and not named by the project


class Station(NamedTuple):
    distance: float
    axis: float
    ground: float | None = None


class HouseConnection(NamedTuple):
    share: float  # of its pipe's length on the plan
    terrain: float | None  # the level there, where the project has a terrain


class PipeClass(NamedTuple):
    """A catalogue that a pipe may be made of, with the sizes that it may take there."""

    catalog: str
    material: str | None
    roughness: float
    roughness_origin: Provenance | None
    sizes: tuple[Size, ...]


class Reach(NamedTuple):
    """A length of one size and class."""

    length: float
    size: Size | None


class Laying(NamedTuple):
    """How a profile was made from the ground."""

    cover: float
    max_cut: float
    outside: float = 0.0  # the diameter for which its axis lies


class Part(NamedTuple):
    """Of a pipe that is built as several: one for each size and class between its chambers, and one beside it."""

    whole: str
    before: float = 0.0  # the length of the whole before this part
    stage: int = 0  # the chambers before it
    is_parallel: bool = False


@dataclass(frozen=True, slots=True)
class Pipe:
    kind: ClassVar[str] = "link"
    id: str
    source: Source
    start: str
    end: str
    length: float
    size: Size | None  # None until it is sized
    roughness: float
    roughness_origin: Provenance | None = None  # None where the project gave it
    catalog: str | None = None
    material: str | None = None
    assumed_flow: float | None = None
    k: float = 0.0
    minor_losses: tuple[MinorLoss, ...] = ()
    status: str = "open"
    distributed_demand: float = 0.0
    vertices: tuple[Point, ...] = ()
    min_pressure: float | None = None
    profile: tuple[Station, ...] = ()
    age: float | None = None
    incrustation: float = 0.0
    leak_area: float = 0.0
    leak_expansion: float = 0.0
    feeder: bool = False
    rating: float | None = None
    wall: float | None = None
    existing: bool = False
    reinforce: bool = False
    classes: tuple[PipeClass, ...] = ()  # of a list of catalogues; with `reinforce`, those of the pipe beside it
    laying: Laying | None = None
    design_flow: float | Literal["auto"] | None = None
    inlet: str | None = None  # the store that it enters through a throttle
    places_chambers: bool = False
    chambers: tuple[float, ...] = ()  # stations
    runs_backward: bool = False  # its chambers pass water from its end toward its start
    reaches: tuple[Reach, ...] = ()  # from its start; `size` is then the first one's
    parallel: Size | None = None
    part: Part | None = None
    well: str | None = None  # the well whose column it is
    wave_speed: float | None = None
    group: str | None = None  # the pipes of a group take one size
    grades: tuple[float, float] | None = None  # the least and greatest that the rules on sizes leave it
    house_connections: tuple[HouseConnection, ...] = ()
    mirrored_about: float | None = None  # while it is turned for sizing: the sum of the stations of its ends

    def own_station(self, station: float) -> float:
        """Return a station as the project numbers it, also while the pipe is turned."""
        return station if self.mirrored_about is None else self.mirrored_about - station

    @property
    def whole(self) -> str:
        """The ID by which the project knows it."""
        return self.part.whole if self.part else self.id

    def in_size(self, size: Size | None) -> Pipe:
        """With the material and coefficient of that size's class."""
        for catalog, material, roughness, origin, _ in self.classes:
            if size and size.catalog == catalog:
                return replace(
                    self, size=size, catalog=catalog, material=material, roughness=roughness, roughness_origin=origin
                )
        return replace(self, size=size)

    @property
    def sized(self) -> Size:
        assert self.size is not None, "sizing comes before every stage that needs a diameter"
        return self.size


class Candidate(NamedTuple):
    """A pump that may be bought."""

    name: str
    curve: Curve
    efficiency: float | Curve
    npsh_required: float | Curve | None = None
    rpm: float | None = None


@dataclass(frozen=True, slots=True)
class Pump:
    kind: ClassVar[str] = "link"
    id: str
    source: Source
    start: str
    end: str
    curve: Curve = ()
    flow: float | None = None  # with no curve and no power, None means the census gives it
    power: float | None = None
    speed: float = 1.0
    pattern: str | None = None
    status: str = "open"
    efficiency: float | Curve | None = None
    npsh_required: float | Curve | None = None
    rpm: float | None = None
    price: float | None = None
    price_pattern: str | None = None
    vertices: tuple[Point, ...] = ()
    standby: bool = False  # it is then closed, and no pattern or control starts it
    candidates: tuple[Candidate, ...] = ()
    model: str | None = None  # the candidate that was chosen
    needed: float | None = None  # the flow that it was chosen for
    inertia: float | None = None  # kg·m², of all that turns with it

    @property
    def is_auto(self) -> bool:
        """Whether it waits for the census to give it a flow."""
        return not (self.curve or self.power or self.flow)


@dataclass(frozen=True, slots=True)
class Valve:
    kind: ClassVar[str] = "link"
    id: str
    source: Source
    start: str
    end: str
    type: str
    size: Size
    setting: float = 0.0
    k: float = 0.0
    status: str = "active"
    curve: Curve = ()
    vertices: tuple[Point, ...] = ()
    stands_for: Literal["chamber", "throttle"] | None = None  # None for one that the project declares
    share: float | None = None  # of what is drawn from a chamber with several inlets


AnyNode = Node | Reservoir | Tank
Link = Pipe | Pump | Valve
