"""A formula that ziamath has laid out. Each glyph's outline is converted once, and then only moved."""

import re
from functools import lru_cache
from typing import Any

from ziamath.drawable import Glyph, HLine
from ziamath.nodes.mnode import Mnode

from hydro.writers.direct.pictures import Picture

_MARGIN = 1.0  # px, as in ziamath's SVG


def _filled(path: str) -> str:
    """From SVG. PDF has no quadratic curve, so each becomes the cubic that equals it."""
    operators, last = [], (0.0, 0.0)
    for kind, text in re.findall("([MLQC])([^A-Z]+)", path):
        numbers = list(map(float, text.split()))
        points = [(x, -y) for x, y in zip(numbers[::2], numbers[1::2], strict=True)]
        if kind == "Q":
            (x, y), end = points
            points = [((near[0] + 2 * x) / 3, (near[1] + 2 * y) / 3) for near in (last, end)] + [end]
        operators += [*(f"{x:.0f} {y:.0f}" for x, y in points), {"M": "m", "L": "l"}.get(kind, "c")]
        last = points[-1]
    return " ".join([*operators, "f"])


@lru_cache(maxsize=512)
def _outline(glyph: Any) -> str:
    """In the font's units. A tall bracket has several paths, and a space has none."""
    drawn = glyph.svgpath(scale_factor=1 / glyph.funits_to_points(1, 1))
    return "" if drawn is None else " ".join(_filled(path.get("d")) for path in drawn.iter("path"))


def _paint(node: Any, x: float, y: float, operators: list[str]) -> bool:
    """ziamath's y is downward. False at a node that draws in a way of its own."""
    if isinstance(node, Glyph):
        scale = node.funit_to_points(1)
        if not node.phantom:
            operators.append(f"q {scale:.6f} 0 0 {scale:.6f} {x:.2f} {-y:.2f} cm {_outline(node.glyph)} Q")
        return True
    if isinstance(node, HLine):
        if not node.phantom:
            operators.append(f"{x:.2f} {-y - node.lw:.2f} {node.length:.2f} {node.lw:.2f} re f")
        return True
    if type(node).draw is not Mnode.draw:
        return False
    children = zip(node.nodexy, node.nodes, strict=False)
    return all(_paint(child, x + right, y + down, operators) for (right, down), child in children)


def formula_picture(formula: Any) -> Picture | None:
    """None where it has more than glyphs and bars."""
    operators, box = ["0 g"], formula.node.bbox
    if not _paint(formula.node, 0.0, 0.0, operators):
        return None
    edges = box.xmin - _MARGIN, box.ymin - _MARGIN, box.xmax + _MARGIN, box.ymax + _MARGIN
    return Picture(edges, 1.0, "\n".join(operators))
