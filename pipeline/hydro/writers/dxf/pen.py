"""Shapes as CAD entities, on their layers."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS

from hydro.drawing.shapes import INK, PAPER, Disc, Path, Shape, Text
from hydro.model.language import Words
from hydro.writers.dxf.entities import Entities

_COLOURS = {"pipes": 5, "pipe-labels": 5, "flow": 5, "nodes": 7, "node-data": 7, "sources": 4, "equipment": 1}
_COLOURS |= {"cruceros": 7, "legend": 7, "parts": 7, "frame": 8, "title": 7}
_COLOURS |= {"grid": 9, "contours": 33, "profiles": 7, "details": 7}
_BLACK = 7  # CAD shows it white on a dark screen


class Pen:
    """In model space a shape looks as its layer does. On a sheet it has its own colour, weight and dashes."""

    def __init__(self, document: Any, words: Words) -> None:
        self.document = document
        document.linetypes.add("DASHED", [3.0, 2.0, -1.0])
        document.styles.add("HYDRO", font="times.ttf")
        document.styles.add("HYDRO-BOLD", font="timesbd.ttf")
        self.layers = {key: words(f"sheets.layer-{key}") for key in _COLOURS}
        for key, name in self.layers.items():
            document.layers.add(name, color=_COLOURS[key], lineweight=50 if key == "pipes" else 18)
        self.looks = {key: f"  8\n{name}\n" for key, name in self.layers.items()}  # of a shape that follows its layer
        self._linetypes: dict[tuple[float, ...], str] = {}

    def _linetype(self, pattern: tuple[float, ...]) -> str:
        if pattern not in self._linetypes:
            self._linetypes[pattern] = name = f"HYDRO-{len(self._linetypes) + 1}"
            strokes = [-length if index % 2 else length for index, length in enumerate(pattern)]
            self.document.linetypes.add(name, [sum(pattern), *strokes])
        return self._linetypes[pattern]

    def draw(self, layout: Any, shapes: Iterable[Shape]) -> None:
        entities = Entities(layout)
        for shape in shapes:
            look = self.looks[shape.layer]
            if isinstance(shape, Path) and shape.dashed:
                look += "  6\nDASHED\n"
            _add(entities, shape, look)

    def plot(self, layout: Any, shapes: Iterable[Shape]) -> None:
        entities = Entities(layout)
        dash_scale = 1 / self.document.header["$LTSCALE"]  # the drawing's own is that of model space
        for shape in shapes:
            fill = None if isinstance(shape, Text) or shape.fill == PAPER else shape.fill
            look = self.looks[shape.layer] + _colour(fill or shape.colour)
            if isinstance(shape, Path):
                look += _weight(shape.width)
                if shape.dashed:
                    look += f"  6\n{self._linetype(shape.pattern)}\n 48\n{dash_scale}\n"
            if fill and isinstance(shape, Disc):
                entities.dot(shape.centre, shape.radius, look)
            else:
                _add(entities, shape, look)


@cache
def _colour(code: str) -> str:
    return f" 62\n{_BLACK}\n" if code == INK else f"420\n{int(code[1:], 16)}\n"


@cache
def _weight(width: float) -> str:
    nearest = min(VALID_DXF_LINEWEIGHTS, key=lambda weight: abs(weight - 100 * width))
    return f"370\n{nearest}\n"


def _add(entities: Entities, shape: Shape, look: str) -> None:
    if isinstance(shape, Text):
        entities.text(shape, look)
    elif isinstance(shape, Disc):
        entities.circle(shape.centre, shape.radius, look)
    elif shape.fill not in (None, PAPER) and len(corners := list(dict.fromkeys(shape.points))) <= 4:
        entities.solid(corners, look)
    else:
        entities.polyline(shape.points, bool(shape.fill), look)
