"""The quantities, and the números generadores that add up to each."""

import math
from collections import defaultdict
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from hydro.model.network import Pipe
from hydro.model.project import Project
from hydro.takeoff.cruceros import Cruceros
from hydro.takeoff.pieces import Item
from hydro.takeoff.thrust import ThrustBlock
from hydro.takeoff.trenches import VOLUMES, Trench

CHAPTERS = {
    "earthworks": tuple(VOLUMES),
    "pipes": ("pipe", "pipe-waste", "pipe-length", "column-pipe"),
    "pieces": (
        "cross",
        "tee",
        "elbow",
        "reducer",
        "transition",
        "saddle",
        "spool",
        "flanged-end",
        "flanged-adapter",
        "threaded-adapter",
        "union",
        "class-change",
        "stub-end",
        "backing-flange",
        "nipple",
        "coupling",
        "blind-flange",
        "cap",
    ),
    "joints": ("gibault", "gasket", "bolt", "fusion"),
    "equipment": (
        "gate-valve",
        "globe-valve",
        "angle-valve",
        "butterfly-valve",
        "sluice-gate",
        "check-valve",
        "control-valve",
        "throttle-valve",
        "air-valve",
        "drain",
        "hydrant",
        "foot-valve",
        "strainer",
        "nozzle",
        "relief-valve",
        "air-vessel",
        "flow-meter",
        "pressure-gauge",
        "pump",
    ),
    "works": ("break-pressure-chamber", "surge-tank", "thrust-block", "valve-box", "house-connection"),
}
_PLACES = {item: (number, place) for number, items in enumerate(CHAPTERS.values()) for place, item in enumerate(items)}
_OTHER = (list(CHAPTERS).index("pieces"), math.inf)
_UNITS = dict.fromkeys((*VOLUMES, "thrust-block"), "m3") | {"pipe": "m", "pipe-waste": "m", "column-pipe": "m"}


class Generator(NamedTuple):
    """One measurement: its result is the product of the factors that it has."""

    item: Item
    place: str
    repeats: float = 1.0
    length: float | None = None
    width: float | None = None
    height: float | None = None

    @property
    def factors(self) -> tuple[float | None, ...]:
        return self.repeats, self.length, self.width, self.height

    @property
    def result(self) -> float:
        return math.prod(factor for factor in self.factors if factor is not None)


class Quantity(NamedTuple):
    item: Item
    quantity: float
    unit: str
    chapter: str


def cents(value: float) -> float:
    """Rounds to two decimals as a spreadsheet does, half away from zero."""
    if abs(value) < 1e15:
        return float(Decimal(f"{value:.14g}").quantize(Decimal("0.01"), ROUND_HALF_UP))
    return value


def in_order(item: Item) -> tuple[object, ...]:
    place = _PLACES.get(item.item, _OTHER)
    sizes = [-size for size in item.size]
    return place, item.item, item.material or "", sizes, -(item.angle or 0), item.detail or "", item.outside


def pipe_item(pipe: Pipe, item: str = "pipe") -> Item:
    return Item(item, (pipe.sized.nominal,), None, pipe.material, pipe.catalog)


def _earthworks(trenches: list[Trench]) -> Iterator[Generator]:
    for pipe, working in trenches:
        length, width, cover, outside = working["L"], working["b"], working["c"], working["D"]
        heights = {"excavation": working["h"], "bedding": working["e"], "compacted-fill": outside + cover}
        heights["plain-fill"] = working["h"] - working["e"] - outside - cover
        yield from (Generator(Item(item), pipe.id, 1, length, width, height) for item, height in heights.items())
        yield Generator(Item("compacted-fill"), pipe.id, -math.pi / 4, length, outside, outside)
        yield Generator(Item("haulage"), pipe.id, 1 + working["s"], length, width, working["e"])
        yield Generator(Item("haulage"), pipe.id, (1 + working["s"]) * math.pi / 4, length, outside, outside)


def _purchases(project: Project, lengths: dict[Item, float]) -> Iterator[Generator]:
    construction = project.construction
    if construction is None:
        return
    for item, length in lengths.items():
        if construction.waste:
            yield Generator(item._replace(item="pipe-waste"), "", construction.waste, length)
        catalog, one_pipe = item.detail, construction.pipe_length
        if one_pipe is None and catalog:
            one_pipe = project.catalogs[catalog].pipe_length
        if one_pipe:
            detail = f"{catalog}, {one_pipe:g} m" if catalog else f"{one_pipe:g} m"
            whole_pipes = math.ceil(length * (1 + construction.waste) / one_pipe - 1e-9)
            yield Generator(item._replace(item="pipe-length", detail=detail), "", whole_pipes)


def _new_pipes(project: Project) -> list[Pipe]:
    return [pipe for pipe in project.pipes.values() if not (pipe.existing or pipe.well)]


def _pipe_lengths(project: Project) -> dict[Item, float]:
    lengths: dict[tuple[float, str | None, str | None], list[Pipe]] = defaultdict(list)
    for pipe in _new_pipes(project):
        lengths[pipe.sized.nominal, pipe.material, pipe.catalog].append(pipe)
    return {pipe_item(pipes[0]): math.fsum(pipe.length for pipe in pipes) for pipes in lengths.values()}


def _beside_pipes_and_pieces(
    project: Project, blocks: list[ThrustBlock], trenches: list[Trench], lengths: dict[Item, float]
) -> Iterator[Generator]:
    yield from _earthworks(trenches)
    yield from _purchases(project, lengths)
    yield from (Generator(Item("thrust-block"), b.crucero.name, 1, b.length, b.width, b.height) for b in blocks)
    for pipe in project.pipes.values():
        if pipe.well and not pipe.existing:
            yield Generator(pipe_item(pipe, "column-pipe"), pipe.well, 1, pipe.length)
    for name, pump in project.pumps.items():
        yield Generator(Item("pump", detail=f"{name}, {pump.model}" if pump.model else name), name)
    if project.fittings.house_connections is None:
        yield from (
            Generator(Item("house-connection"), node.id, node.houses) for node in project.nodes.values() if node.houses
        )
    elif project.fittings.house_connections:
        yield Generator(Item("house-connection"), "", project.fittings.house_connections)


def generators(
    project: Project, cruceros: Cruceros, blocks: list[ThrustBlock], trenches: list[Trench]
) -> dict[Item, list[Generator]]:
    rows = [Generator(pipe_item(pipe), pipe.id, 1, pipe.length) for pipe in _new_pipes(project)]
    rows += [Generator(item, c.name, number) for c in cruceros.all for item, number in c.assembly.counts.items()]
    by_item: dict[Item, list[Generator]] = defaultdict(list)
    for row in (*rows, *_beside_pipes_and_pieces(project, blocks, trenches, _pipe_lengths(project))):
        by_item[row.item].append(row)
    return by_item


def count_quantities(
    project: Project, cruceros: Cruceros, blocks: list[ThrustBlock], trenches: list[Trench]
) -> list[Quantity]:
    """The sums of `generators`, taken by groups so that a city need not list every piece."""
    lengths = _pipe_lengths(project)
    totals: dict[Item, float] = defaultdict(float, lengths)
    for group in cruceros.groups:
        for item, number in group[0].assembly.counts.items():
            totals[item] += number * len(group)
    for row in _beside_pipes_and_pieces(project, blocks, trenches, lengths):
        totals[row.item] += row.result
    chapters = list(CHAPTERS)
    return [
        Quantity(
            item, cents(totals[item]), _UNITS.get(item.item, "each"), chapters[int(_PLACES.get(item.item, _OTHER)[0])]
        )
        for item in sorted(totals, key=in_order)
    ]
