"""What `minor_losses` names is bought, under the field rules, unless a crucero of its pipe already has it."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from hydro.catalog.series import equivalent
from hydro.catalog.sizes import make_size, size_name
from hydro.model.findings import warning
from hydro.model.network import MinorLoss, Pipe
from hydro.model.project import Project
from hydro.model.settings import ExtraPiece
from hydro.takeoff.field_layout import vector
from hydro.takeoff.layout import Layout, Outlet, elbows_for, whole_elbows
from hydro.takeoff.pieces import IRON, Item, named
from hydro.takeoff.recipes import Accessory, LoosePiece
from hydro.takeoff.register import Crucero, Register, Site

MOST_NAMED = 1000  # on one pipe
_NO_PIECE = ("entrance", "borda-entrance", "exit")
_ANGLES = {"elbow-90": 90.0, "bend-90": 90.0, "elbow-45": 45.0, "bend-45": 45.0}
_ITEMS = dict.fromkeys((*_ANGLES, "bend", "miter"), "elbow")
_ITEMS |= dict.fromkeys(("junction", "tee-run", "tee-branch", "tee-both-sides"), "tee")
_ITEMS |= {f"{how}-{what}": "reducer" for how in ("gradual", "sudden") for what in ("expansion", "contraction")}
_ITEMS |= {"foot-valve-with-strainer": "foot-valve", "venturi-meter": "flow-meter"}
_PASSED_BY_SEVERAL = ("tee", "reducer")  # each pipe that meets one may name it
_SAME_BEND = 12.0  # degrees, about the least elbow


class _Named(NamedTuple):
    item: str
    angle: float = 0.0
    diameter: float | None = None


@dataclass
class _Stock:
    """Pieces of a crucero that these pipes may have meant, and how many no pipe has named yet."""

    item: str
    left: int
    angle: float = 0.0


def _declared(pipe: Pipe) -> list[MinorLoss]:
    return [one for one in pipe.minor_losses if not one.is_derived and one.name not in _NO_PIECE and one.number]


def _parts(project: Project, whole: str) -> list[Pipe]:
    return project.parts.get(whole) or [project.pipes[whole]]


def declared_intakes(project: Project) -> Iterator[tuple[str, Pipe]]:
    """A foot valve that a pipe names stands in the store that it draws from."""
    for whole in project.as_designed.pipes.values():
        if any(_ITEMS.get(one.name, one.name) == "foot-valve" for one in _declared(whole)):
            parts = _parts(project, whole.id)
            ends = [(end, part) for part in parts for end in (part.start, part.end) if end in project.stores]
            yield from ends[:1]


def _asked(pipe: Pipe) -> Counter[_Named]:
    numbers: dict[_Named, float] = defaultdict(float)
    for fitting in _declared(pipe):
        item = _ITEMS.get(fitting.name, fitting.name)
        angle = whole_elbows(_ANGLES.get(fitting.name, fitting.angle or 0.0), 0.0) if item == "elbow" else 0.0
        numbers[_Named(item, angle, fitting.diameter)] += fitting.number
    return Counter({one: math.ceil(number - 1e-9) for one, number in numbers.items()})


def _stock_of(crucero: Crucero) -> Iterator[tuple[_Stock, int | None]]:
    """Each with the arm that it stands on; None for what serves them all."""
    recipe = crucero.assembly.recipe
    for index, (arm, _, turn, _) in enumerate(recipe.outlets):
        own = None if arm.is_equipment else index
        if arm.replaced is None:
            if turn:
                yield _Stock("elbow", 1, abs(turn)), None if len(recipe.on_body) == 2 else own
            yield _Stock("gate-valve", arm.valve), own
            yield _Stock("check-valve", arm.check_valve), own
        for extra in (*arm.added, *(arm.replaced or ())):
            yield _Stock(extra.item, extra.quantity, extra.angle or (90.0 if extra.item == "elbow" else 0.0)), own
        yield _Stock(arm.ends_in, 1), None
    for item, number, *_ in recipe.loose:
        yield _Stock(item.item, number, item.angle or 0.0), None
    items = Counter(piece.counted.item for piece in crucero.assembly.pieces)
    yield _Stock("tee", items["tee"] + items["cross"] + items["saddle"] + bool(recipe.feeds or recipe.body)), None
    yield _Stock("reducer", items["reducer"]), None
    yield _Stock("flow-meter", bool(recipe.feeds)), None


def _stock_by_pipe(project: Project, cruceros: list[Crucero], wanted: set[str]) -> dict[str, list[_Stock]]:
    """By whole pipe, what is its own before what it shares."""
    own, shared = defaultdict(list), defaultdict(list)
    for crucero in cruceros:
        wholes = [project.pipes[link].whole if link in project.pipes else None for link in map(str, crucero.links)]
        for stock, arm in _stock_of(crucero) if wanted.intersection(wholes) else ():
            if arm is not None:
                own[wholes[arm]].append(stock)
                continue
            for whole in dict.fromkeys(wholes):
                shared[whole].append(_Stock(stock.item, stock.left) if stock.item in _PASSED_BY_SEVERAL else stock)
    return {name: own[name] + shared[name] for name in wanted}


def _claim_bend(stock: list[_Stock], angle: float) -> bool:
    """The bend of about that angle, or else one elbow of a greater bend."""
    bends = [one for one in stock if one.item == "elbow" and one.left]
    nearest = min(bends, key=lambda one: abs(one.angle - angle), default=None)
    if nearest and abs(nearest.angle - angle) <= _SAME_BEND:
        nearest.left -= 1
        return True
    for bend in bends:
        if bend.left == 1 and angle in elbows_for(bend.angle):
            bend.angle -= angle
            return True
    return False


def _claim(stock: list[_Stock], asked: _Named) -> bool:
    if asked.item == "elbow":
        return _claim_bend(stock, asked.angle)
    found = next((one for one in stock if one.item == asked.item and one.left), None)
    if found:
        found.left -= 1
    return found is not None


def _reducer(register: Register, pipe: Pipe, diameter: float | None) -> LoosePiece:
    """To a pump's or a store's own opening, so it is flanged."""
    size = register.pipe_arm(pipe).size
    own = other = named(size, IRON)
    if diameter:
        other = equivalent(make_size(size_name(diameter), None), "dn").flange
    return LoosePiece(Item("reducer", tuple(sorted({own, other}, reverse=True)), None, IRON), 1, 1, other)


def _add(register: Register, pipe: Pipe, asked: _Named, number: int) -> None:
    """As a crucero of its own, so that it has its joints and its block."""
    plain = other = register.pipe_arm(pipe)
    rest: dict[str, tuple[object, ...]] = {}
    if asked.item == "reducer":
        loose = _reducer(register, pipe, asked.diameter)
        at_ends = [one for one in register.found if pipe.id in one.links and not isinstance(one.element, Pipe)]
        if at_ends:
            by_a_device = max(at_ends, key=lambda one: not set(one.links) <= {None, *register.project.pipes})
            register.add_loose(by_a_device.number, loose)
            return
        rest["loose"] = (loose,)
    elif asked.item == "tee":
        rest["accessories"] = (Accessory("cap", plain.size),)
    elif asked.item in ("gate-valve", "check-valve"):
        other = register.pipe_arm(pipe, valve=asked.item == "gate-valve", check_valve=asked.item == "check-valve")
    elif asked.item != "elbow":
        other = register.pipe_arm(pipe, added=(ExtraPiece(asked.item),))
    outlets = Outlet(0, 0, 0.0), Outlet(1, 180, asked.angle)
    layout = Layout(outlets, 180.0, (vector(180.0), vector(asked.angle)))
    register.add(Site(f"{pipe.whole}@f{number}", pipe, None), [plain, other], [pipe.id] * 2, layout, **rest)
    register.found[-1] = register.found[-1]._replace(is_declared=True)


def add_named_fittings(register: Register) -> None:
    project = register.project
    asked = {name: _asked(pipe) for name, pipe in project.as_designed.pipes.items() if pipe.minor_losses}
    asked = {name: some for name, some in asked.items() if some and not project.pipes[name].existing}
    stocks = _stock_by_pipe(project, register.found, set(asked))
    for name, some in asked.items():
        pipe = project.pipes[name]
        if some.total() > MOST_NAMED:
            register.findings.append(warning("too-many-fittings", pipe, count=some.total(), most=MOST_NAMED))
            continue
        lacking = [one for one in some.elements() if not _claim(stocks[name], one)]
        for number, one in enumerate(lacking, 1):
            _add(register, pipe, one, number)
