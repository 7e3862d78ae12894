"""Shapes as CAD entities, on their layers."""

from typing import Any

from ezdxf.enums import TextEntityAlignment
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS

from hydro.drawing.shapes import INK, PAPER, Disc, Path, Shape, Text
from hydro.drawing.typeface import CAPITAL_HEIGHT
from hydro.model.language import Words

_COLOURS = {"pipes": 5, "pipe-labels": 5, "flow": 5, "nodes": 7, "node-data": 7, "sources": 4, "equipment": 1}
_COLOURS |= {"cruceros": 7, "legend": 7, "parts": 7, "frame": 8, "title": 7}
_COLOURS |= {"grid": 9, "contours": 33, "profiles": 7, "details": 7}
_ALIGNMENTS = {
    "start": TextEntityAlignment.LEFT,
    "middle": TextEntityAlignment.CENTER,
    "end": TextEntityAlignment.RIGHT,
}
_BLACK = 7  # CAD shows it white on a dark screen


def _literal(text: str) -> str:
    """CAD reads %%, %<, ^ and \\U+ as codes."""
    text = " ".join(text.split()).replace("\\U+", "\\U+005CU+").replace("\\M+", "\\U+005CM+").replace("^", "^ ")
    return text.replace("%", "%%%") if "%%" in text or "%<" in text else text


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
        self._linetypes: dict[tuple[float, ...], str] = {}

    def _linetype(self, pattern: tuple[float, ...]) -> str:
        if pattern not in self._linetypes:
            self._linetypes[pattern] = name = f"HYDRO-{len(self._linetypes) + 1}"
            strokes = [-length if index % 2 else length for index, length in enumerate(pattern)]
            self.document.linetypes.add(name, [sum(pattern), *strokes])
        return self._linetypes[pattern]

    def draw(self, layout: Any, shape: Shape) -> None:
        look = {"layer": self.layers[shape.layer]}
        if isinstance(shape, Path) and shape.dashed:
            look["linetype"] = "DASHED"
        _add(layout, shape, look)

    def plot(self, layout: Any, shape: Shape) -> None:
        look = {"layer": self.layers[shape.layer], **_colour(shape.colour)}
        if isinstance(shape, Path):
            look["lineweight"] = min(VALID_DXF_LINEWEIGHTS, key=lambda weight: abs(weight - 100 * shape.width))
            if shape.dashed:  # the drawing's own scale of dashes is that of model space
                look |= {"linetype": self._linetype(shape.pattern), "ltscale": 1 / self.document.header["$LTSCALE"]}
        if isinstance(shape, Text) or shape.fill in (None, PAPER):
            _add(layout, shape, look)
            return
        filled = look | _colour(shape.fill or INK)
        if isinstance(shape, Disc):  # two half circles as wide as their radius make a dot
            (x, y), half = shape.centre, shape.radius / 2
            dot = [(x - half, y, 1.0), (x + half, y, 1.0)]
            layout.add_lwpolyline(dot, "xyb", close=True, dxfattribs=filled | {"const_width": shape.radius})
        else:
            _add(layout, shape, filled)


def _colour(code: str) -> dict[str, Any]:
    return {"color": _BLACK} if code == INK else {"true_color": int(code[1:], 16)}


def _add(layout: Any, shape: Shape, look: dict[str, Any]) -> None:
    if isinstance(shape, Text):
        style = {"style": "HYDRO-BOLD" if shape.bold else "HYDRO", **look}
        height = shape.size * CAPITAL_HEIGHT  # CAD sizes text by its capitals
        text = layout.add_text(_literal(shape.text), height=height, rotation=shape.angle, dxfattribs=style)
        text.set_placement(shape.at, align=_ALIGNMENTS[shape.anchor])
    elif isinstance(shape, Disc):
        layout.add_circle(shape.centre, shape.radius, dxfattribs=look)
    elif shape.fill not in (None, PAPER) and len(corners := list(dict.fromkeys(shape.points))) <= 4:
        layout.add_solid([*corners[:2], *corners[:1:-1]], dxfattribs=look)  # a SOLID takes its corners crosswise
    else:
        layout.add_lwpolyline(shape.points, format="xy", close=bool(shape.fill), dxfattribs=look)
