"""A crucero's symbol sketch, found by walking the joints of its assembly."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

import numpy as np

from hydro.drawing.label_space import LabelSpace
from hydro.drawing.labels import Caption, around
from hydro.drawing.shapes import (
    ACCENT,
    GREY,
    INK,
    PAPER,
    Disc,
    Drawing,
    Path,
    Shape,
    Text,
    ahead,
    bounds,
    fitted,
    middle,
    moved,
    placed,
)
from hydro.drawing.symbols import BOW_TIE
from hydro.model.arrays import Floats
from hydro.model.language import Words
from hydro.model.letters import letters
from hydro.model.network import Point
from hydro.takeoff.assembly import Assembly
from hydro.takeoff.cruceros import Crucero
from hydro.takeoff.pieces import UNCOUNTED, End, Item, Piece
from hydro.takeoff.quantities import in_order

SKETCH_MARGIN = 1.0
_LAYER = "cruceros"
_GAP = 0.55
_REACH = {
    "tee": 3.4,
    "cross": 3.4,
    "elbow": 2.4,
    "gibault": 1.1,
    "saddle": 2.6,
    "blind-flange": 0.3,
    "cap": 0.6,
    "pipe": 2.2,
    "equipment": 1.2,
}
_USUAL_REACH = 1.7
_PLAIN = (
    "tee",
    "cross",
    "elbow",
    "spool",
    "flanged-end",
    "flanged-adapter",
    "stub-end",
    "nipple",
    "coupling",
    "threaded-adapter",
)
_VALVES = ("gate-valve", "globe-valve", "angle-valve", "butterfly-valve")
_PLANES = {"horizontal": "", "vertical": "V", "combined": "C"}  # the same letters in both languages
_VESSEL = ((-1.0, -1.0), (0.6, -1.0), (0.9, -0.6), (1.0, 0.0), (0.9, 0.6), (0.6, 1.0), (-1.0, 1.0))
_SQUARE = ((-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0))


def arm_letter(index: int) -> str:
    return letters(index).lower()


def _reach(piece: Piece) -> float:
    return _REACH.get(piece.counted.item, _USUAL_REACH if len(piece.ends) < 3 else 3.4)


def _end(end: End, at: Point, bearing: float) -> Iterator[Shape]:
    if end.kind == "flange":
        yield Path(_LAYER, placed([(0, -1.25), (0, 1.25)], at, bearing), 0.3)
    elif end.kind == "thread":
        yield Path(_LAYER, placed([(0, -0.6), (0, 0.6)], at, bearing), 0.3)
    elif end.kind == "bell":
        yield Path(_LAYER, placed([(1.0, 0.95), (0.2, 0.75), (0, 0), (0.2, -0.75), (1.0, -0.95)], at, bearing), 0.3)
    elif end.kind == "weld":
        yield Disc(_LAYER, ahead(at, _GAP / 2, bearing), 0.4)


def _body(piece: Piece, centre: Point, turn: float) -> Iterator[Shape]:
    item, reach = piece.counted.item, _reach(piece)

    def shape(points: tuple[Point, ...], across: float, along: float, fill: str) -> Path:
        return Path(_LAYER, placed([(x * along, y * across) for x, y in points], centre, turn), 0.3, fill=fill)

    if item == "pipe":
        yield Path(_LAYER, placed([(-reach - _GAP, 0), (reach, 0)], centre, turn), 0.55, ACCENT)
    elif item == "saddle":
        yield Path(_LAYER, placed([(-reach - _GAP, 0), (reach, 0)], centre, turn), 0.55, ACCENT)
        yield Path(_LAYER, placed([(0, 0), (reach, 0)], centre, turn + piece.ends[2].direction), 0.3)
        yield shape(_SQUARE, 0.9, 0.7, INK)
    elif item == "transition":
        yield shape(_SQUARE, 0.7, reach, PAPER)
        yield Path(_LAYER, placed([(-reach, -0.7), (reach, 0.7)], centre, turn), 0.2)
    elif item == "reducer":
        wide, narrow = sorted(piece.ends, key=lambda end: (-end.size.flange, -end.size.trade))
        yield Path(
            _LAYER,
            [
                *placed([(reach, -1), (reach, 1)], centre, turn + wide.direction),
                *placed([(reach, -0.3), (reach, 0.3)], centre, turn + narrow.direction),
            ],
            0.3,
            fill=PAPER,
        )
    elif item in _VALVES:
        yield shape(BOW_TIE, 1.4, reach, INK if item == "gate-valve" else PAPER)
    elif item in ("flow-meter", "pressure-gauge"):
        yield Path(_LAYER, placed([(-reach, 0), (reach if item == "flow-meter" else 0, 0)], centre, turn), 0.3)
        yield Disc(_LAYER, centre, 1.2, PAPER)
        dial = (
            [(-0.6, -0.6), (-0.6, 0.6), (0, 0), (0.6, 0.6), (0.6, -0.6)]
            if item == "flow-meter"
            else [(0, 0), (0.6, 0.6)]
        )
        yield Path(_LAYER, placed(dial, centre), 0.2)
    elif item == "relief-valve":
        yield shape(((-1, -1), (0, 0), (-1, 1)), 1.1, reach, PAPER)
        yield Path(_LAYER, placed([(0, 0), (0.4, 0.8), (0.9, -0.8), (1.4, 0.8), (1.9, -0.8)], centre, turn), 0.2)
    elif item in ("air-vessel", "surge-tank"):
        yield shape(_SQUARE if item == "surge-tank" else _VESSEL, 1.2, reach, PAPER)
        yield shape(((-1, -1), (0, -1), (0, 1), (-1, 1)), 1.2, reach, GREY)
    elif item == "foot-valve":
        yield shape(((-1, 0), (0, 1), (1, 1), (1, -1), (0, -1)), 1.1, reach, PAPER)
        yield from (Path(_LAYER, placed([(x, -1.1), (x, 1.1)], centre, turn), 0.15) for x in (0.0, 0.6, 1.2))
    elif item == "check-valve":
        yield shape(((-1, -1), (1, 0), (-1, 1)), 1.1, reach, PAPER)
    elif item == "gibault":
        yield shape(_SQUARE, 0.7, reach, PAPER)
        yield from (Path(_LAYER, placed([(x, -1.3), (x, 1.3)], centre, turn), 0.2) for x in (-0.5, 0.5))
    elif item in ("blind-flange", "cap"):
        yield shape(_SQUARE, 1.25 if item == "blind-flange" else 0.7, reach, INK)
    elif item == "equipment":
        yield Path(_LAYER, placed([(x * reach, y * 1.2) for x, y in _SQUARE], centre, turn), 0.2, GREY, "#dddddd")
    elif item in ("hydrant", "air-valve", "drain"):
        yield Path(_LAYER, placed([(-reach, 0), (0, 0)], centre, turn), 0.3)
        if item == "hydrant":
            yield from (Disc(_LAYER, centre, 1.1, PAPER), Disc(_LAYER, centre, 0.4))
        else:
            yield shape(((-0.5, -1), (1, 0), (-0.5, 1)), 1.0, 1.3, PAPER if item == "air-valve" else INK)
    else:
        yield from (Path(_LAYER, placed([(0, 0), (reach, 0)], centre, turn + end.direction), 0.3) for end in piece.ends)
        if item not in _PLAIN:
            yield shape(_SQUARE, 0.8, 1.0, PAPER)


def _piece(piece: Piece, centre: Point, turn: float) -> list[Shape]:
    shapes, reach = list(_body(piece, centre, turn)), _reach(piece)
    for end in piece.ends:
        bearing = turn + end.direction
        shapes += _end(end, ahead(centre, reach, bearing), bearing)
    return shapes


def _positions(assembly: Assembly, rotation: float) -> dict[int, tuple[Point, float]]:
    """Each piece's centre and turn. A joint always comes after the one that placed its first piece."""
    poses = {0: ((0.0, 0.0), rotation)}
    for (first, face), (second, other) in assembly.joints:
        (centre, turn), near, far = poses[first], assembly.pieces[first], assembly.pieces[second]
        bearing = turn + near.ends[face].direction
        poses[second] = (
            ahead(centre, _reach(near) + _GAP + _reach(far), bearing),
            bearing + 180 - far.ends[other].direction,
        )
    return poses


def piece_numbers(assembly: Assembly) -> dict[Item, int]:
    return {item: number for number, item in enumerate(sorted(assembly.counts, key=in_order), 1)}


def sketch(crucero: Crucero, words: Words) -> Drawing:
    """Turned as the crucero lies on the plan. Numbers are those of its list of pieces, and letters name its arms."""
    assembly, numbers = crucero.assembly, piece_numbers(crucero.assembly)
    poses = _positions(assembly, crucero.rotation)
    shapes = [shape for index, piece in enumerate(assembly.pieces) for shape in _piece(piece, *poses[index])]
    label_space = LabelSpace(fitted(shapes, 16).box)
    label_space.ink(shapes)
    for index, piece in sorted(enumerate(assembly.pieces), key=lambda pair: pair[1].arm is None):
        centre, turn = poses[index]
        if piece.arm is not None:
            text = f"{arm_letter(piece.arm)}: Ø{words.number(piece.counted.size[0])}"
            shapes += label_space.place(_beyond(ahead(centre, _reach(piece), turn), turn, text))
        elif piece.counted.item not in UNCOUNTED:
            number = f"{numbers[piece.counted]}{_PLANES[piece.plane]}"
            if len(piece.ends) > 2:
                candidates = around(centre, [Caption(number)], _LAYER, (1.2, 1.9, 2.6, 3.4, 6.0), 2.2)
            else:
                candidates = _abreast(centre, turn, number)
            shapes += label_space.place(candidates)
    return fitted(shapes, SKETCH_MARGIN)


@lru_cache(maxsize=1024)
def _arm_labels(text: str) -> tuple[list[Shape], Floats]:
    """Its places around the origin, and as a column for each the unit vector to its middle there."""
    labels = [label for (label,) in around((0.0, 0.0), [Caption(text, colour=ACCENT)], _LAYER, (1.0, 2.0), 2.6)]
    middles = np.array([middle(bounds(label)) for label in labels]).T
    return labels, middles / np.maximum(np.hypot(*middles), 1e-9)


def _beyond(tip: Point, turn: float, text: str) -> Iterator[list[Shape]]:
    """The places for an arm's label, the most in line with the arm first."""
    dx, dy = ahead((0, 0), 1, turn)
    labels, directions = _arm_labels(text)
    outward = np.rint(100 * (directions[0] * dx + directions[1] * dy))
    for index in (-outward).argsort(kind="stable").tolist():
        yield [moved(labels[index], tip)]


def _abreast(centre: Point, turn: float, number: str) -> Iterator[list[Shape]]:
    side = 1 if (turn + 1) % 360 < 90 or (turn + 1) % 360 >= 270 else -1
    for offset in (2.8, -2.8, 3.4, -3.4, 4.2, -4.2):
        x, y = placed([(0, side * offset)], centre, turn)[0]
        yield [Text(_LAYER, (x, y - 0.7), number, 2.2, "middle")]


def legend_symbols(assemblies: list[Assembly]) -> Mapping[str, Drawing]:
    """One symbol for each kind of piece that is drawn."""
    kinds: dict[str, Piece] = {}
    for piece in (piece for assembly in assemblies for piece in assembly.pieces):
        kinds.setdefault(piece.counted.item, piece)
    ordered = sorted(kinds.values(), key=lambda piece: in_order(piece.counted))
    return {piece.counted.item: Drawing((-5, -4, 5, 4), _piece(piece, (0, 0), 0)) for piece in ordered}
