"""All that decides how a crucero is put together."""

from typing import Any, NamedTuple

from hydro.catalog.series import Series
from hydro.catalog.sizes import make_size
from hydro.model.network import Size
from hydro.model.settings import ExtraPiece
from hydro.takeoff.pieces import Item, Plane, as_in_the_field


class Arm(NamedTuple):
    size: Size
    system: str
    is_equipment: bool = False  # a pump, control valve or tank wall, which brings its own flange
    valve: bool = False
    check_valve: bool = False
    added: tuple[ExtraPiece, ...] = ()
    replaced: tuple[ExtraPiece, ...] | None = None
    ends_in: str = "equipment"
    series: Series = "dn"


class Accessory(NamedTuple):
    item: str  # hydrant, air-valve, drain, relief-valve, or the cap of a spare branch
    size: Size
    on_saddle: bool = False
    detail: str | None = None


class PlacedArm(NamedTuple):
    arm: Arm
    port: float
    turn: float
    plane: Plane = "horizontal"


class LoosePiece(NamedTuple):
    item: Item
    number: int
    faces: int = 0  # the flanges of each
    face_size: float | None = None  # their DN, where it is not its first size


class Recipe(NamedTuple):
    """Cruceros with equal recipes are built once and share a sketch."""

    outlets: tuple[PlacedArm, ...]
    accessories: tuple[Accessory, ...] = ()
    reducing: bool = False
    body: ExtraPiece | None = None
    loose: tuple[LoosePiece, ...] = ()
    field_rules: bool = False
    feeds: int = 0  # of a pumping station: its first outlets, which are pumps or columns
    saddled: int = 0  # its last outlets, which sit on saddles
    shared_names: frozenset[float] = frozenset()  # the names that pipes of two outside diameters go by

    @property
    def on_body(self) -> tuple[PlacedArm, ...]:
        return self.outlets[: len(self.outlets) - self.saddled]

    def as_joined(self, size: Size) -> Size:
        return as_in_the_field(size) if self.field_rules else size

    def size(self, name: float) -> Size:
        return self.as_joined(make_size(name, None))

    def is_threaded(self, name: float) -> bool:
        return self.size(name).threaded


def precedence(arm: Arm) -> tuple[Any, ...]:
    """Sorts the largest first. The first gives the body its size and material."""
    return (
        -arm.size.flange,
        arm.is_equipment,
        arm.system,
        -arm.size.trade,
        arm.valve,
        arm.check_valve,
        bool(arm.added),
        arm.replaced is None,
    )


def host_of(outlets: tuple[PlacedArm, ...]) -> int | None:
    """The outlet on whose pipe the saddles sit: the first of the largest. None where no outlet is a pipe."""
    pipes = [index for index, outlet in enumerate(outlets) if not outlet.arm.is_equipment]
    return min(pipes, key=lambda index: precedence(outlets[index].arm), default=None)
