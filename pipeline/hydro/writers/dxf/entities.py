"""Entities as the text of a DXF. ezdxf takes many times as long to make each as an object and then write it."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from ezdxf.entities.point import Point as PointEntity

from hydro.drawing.shapes import Text
from hydro.drawing.typeface import CAPITAL_HEIGHT
from hydro.model.network import Point

_ALIGNMENTS = {"start": 0, "middle": 1, "end": 2}
_AT_ONCE = 200  # entities, which bounds the memory
# A micrometre is finer than any survey or plotter. Every digit of a float takes twice as long to write.
_ON_THE_GROUND, _ON_PAPER = ".14g", ".3f"


def _literal(text: str) -> str:
    """CAD reads %%, %<, ^ and \\U+ as codes."""
    text = " ".join(text.split()).replace("\\U+", "\\U+005CU+").replace("\\M+", "\\U+005CM+").replace("^", "^ ")
    return text.replace("%", "%%%") if "%%" in text or "%<" in text else text


@lru_cache(maxsize=4096)  # the cards repeat their numbers and pieces
def _wording(text: str, size: float, bold: bool) -> str:
    height = size * CAPITAL_HEIGHT  # CAD sizes text by its capitals
    return f" 40\n{height:{_ON_THE_GROUND}}\n  1\n{_literal(text)}\n  7\n{'HYDRO-BOLD' if bold else 'HYDRO'}\n"


class _Written(PointEntity):
    """Holds the place of many entities in their layout, and writes them when its turn comes."""

    texts: list[str]

    def export_dxf(self, tagwriter: Any) -> None:
        for start in range(0, len(self.texts), _AT_ONCE):
            tagwriter.write_str("".join(self.texts[start : start + _AT_ONCE]))


class Entities:
    """Those of one layout or block. A `look` is the tags of layer, linetype, colour and weight."""

    def __init__(self, layout: Any) -> None:
        holder: Any = _Written.new(doc=layout.doc)
        holder.texts = self._texts = list[str]()
        layout.add_entity(holder)
        self._next_handle = layout.doc.entitydb.handles.next
        on_paper = " 67\n1\n" if layout.is_any_paperspace else ""
        self._owner = f"330\n{layout.block_record_handle}\n100\nAcDbEntity\n{on_paper}"
        self._digits = _ON_THE_GROUND if layout.is_modelspace else _ON_PAPER

    def _add(self, kind: str, look: str, tags: str) -> None:
        self._texts.append(f"  0\n{kind}\n  5\n{self._next_handle()}\n{self._owner}{look}{tags}")

    def text(self, shape: Text, look: str) -> None:
        x, y = format(shape.at[0], self._digits), format(shape.at[1], self._digits)
        turn = f" 50\n{shape.angle}\n" if shape.angle else ""
        self._add(
            "TEXT",
            look,
            f"100\nAcDbText\n 10\n{x}\n 20\n{y}\n 30\n0.0\n{_wording(shape.text, shape.size, shape.bold)}{turn}"
            f" 72\n{_ALIGNMENTS[shape.anchor]}\n 11\n{x}\n 21\n{y}\n 31\n0.0\n100\nAcDbText\n",
        )

    def insert(self, block: str, at: Point, scale: float, look: str) -> None:
        place = f" 10\n{at[0]}\n 20\n{at[1]}\n 30\n0.0\n 41\n{scale}\n 42\n{scale}\n 43\n{scale}\n"
        self._add("INSERT", look, f"100\nAcDbBlockReference\n  2\n{block}\n{place}")

    def circle(self, centre: Point, radius: float, look: str) -> None:
        (x, y), digits = centre, self._digits
        tags = f" 10\n{x:{digits}}\n 20\n{y:{digits}}\n 30\n0.0\n 40\n{radius:{digits}}\n"
        self._add("CIRCLE", look, f"100\nAcDbCircle\n{tags}")

    def dot(self, centre: Point, radius: float, look: str) -> None:
        """Two half circles as wide as their radius."""
        (x, y), digits = centre, self._digits
        halves = "".join([f" 10\n{x + side * radius / 2:{digits}}\n 20\n{y:{digits}}\n 42\n1.0\n" for side in (-1, 1)])
        self._add("LWPOLYLINE", look, f"100\nAcDbPolyline\n 90\n2\n 70\n1\n 43\n{radius:{digits}}\n{halves}")

    def solid(self, corners: Sequence[Point], look: str) -> None:
        """Of up to four corners. A SOLID takes them crosswise, and repeats the last of a triangle."""
        crosswise, digits = [*corners[:2], *corners[:1:-1]], self._digits
        crosswise += [crosswise[-1]] * (4 - len(crosswise))
        tags = [f" 1{n}\n{x:{digits}}\n 2{n}\n{y:{digits}}\n 3{n}\n0.0\n" for n, (x, y) in enumerate(crosswise)]
        self._add("SOLID", look, f"100\nAcDbTrace\n{''.join(tags)}")

    def polyline(self, points: Sequence[Point], closed: bool, look: str) -> None:
        if points:  # CAD refuses a file with an empty one
            digits = self._digits
            vertices = "".join([f" 10\n{x:{digits}}\n 20\n{y:{digits}}\n" for x, y in points])
            self._add("LWPOLYLINE", look, f"100\nAcDbPolyline\n 90\n{len(points)}\n 70\n{int(closed)}\n{vertices}")
