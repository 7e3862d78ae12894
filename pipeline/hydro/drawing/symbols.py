"""The symbols of a plan, and its north arrow and scale bar."""

import math

from hydro.drawing.shapes import ACCENT, INK, PAPER, Disc, Path, Shape, Text, moved, placed, rectangle
from hydro.model.language import Words
from hydro.model.network import Point

BOW_TIE = ((-1.0, -0.75), (1.0, 0.75), (1.0, -0.75), (-1.0, 0.75))
ACCESSORIES = ("air-valve", "drain", "hydrant", "relief-valve", "air-vessel", "surge-tank")
PLAN_SYMBOLS = (
    *("node", "reservoir", "well", "tank", "chamber", "pump", "control-valve", "isolation-valve", "flow"),
    *ACCESSORIES,
)


def symbol_name(name: str, words: Words) -> str:
    return words(f"items.{name}" if name in (*ACCESSORIES, "priming") else f"drawing.{name}")


def _accessory(name: str, at: Point) -> list[Shape]:
    if name == "air-valve":
        return [Path("equipment", placed([(-1.2, -0.8), (1.2, -0.8), (0, 1.3)], at), fill=PAPER)]
    if name == "drain":
        return [Path("equipment", placed([(-1.2, 0.8), (1.2, 0.8), (0, -1.3)], at), fill=INK)]
    if name == "relief-valve":
        return [Path("equipment", placed([(-1.2, -0.9), (1.2, -0.9), (-1.2, 0.9), (1.2, 0.9)], at), fill=PAPER)]
    if name in ("air-vessel", "surge-tank"):
        top = [(0.8, 0.8), (0, 1.4), (-0.8, 0.8)] if name == "air-vessel" else [(0.8, 1.4), (-0.8, 1.4)]
        foot = [(-0.8, -1.4), (0.8, -1.4)]
        water = Path("equipment", placed([*foot, (0.8, 0), (-0.8, 0)], at), fill=ACCENT)
        return [Path("equipment", placed([*foot, *top], at), fill=PAPER), water]
    if name == "hydrant":
        return [Disc("equipment", at, 1.1, PAPER), Disc("equipment", at, 0.4)]
    return [Path("equipment", placed([(-1.2, 0), (0, -1.2), (1.2, 0), (0, 1.2)], at), fill=PAPER)]


def symbol(name: str, at: Point, bearing: float = 0.0, zoom: float = 1.0) -> list[Shape]:
    if zoom != 1:
        return [moved(shape, at, zoom) for shape in symbol(name, (0, 0), bearing)]
    x, y = at
    if name in (*ACCESSORIES, "priming"):
        return _accessory(name, at)
    if name == "node":
        return [Disc("nodes", at, 0.65)]
    if name == "reservoir":
        return [Path("sources", placed([(-1.6, 1.0), (1.6, 1.0), (0.9, -1.0), (-0.9, -1.0)], at), fill=ACCENT)]
    if name == "well":
        return [Disc("sources", at, 1.5, PAPER), Disc("sources", at, 0.85, ACCENT, ACCENT)]
    if name == "tank":
        return [
            rectangle("sources", (x - 1.2, y - 1.2, x + 1.2, y + 1.2), fill=PAPER),
            rectangle("sources", (x - 1.2, y - 1.2, x + 1.2, y + 0.2), fill=ACCENT),
        ]
    if name == "chamber":
        return [rectangle("equipment", (x - 0.9, y - 0.9, x + 0.9, y + 0.9), fill=PAPER), Disc("equipment", at, 0.35)]
    if name == "pump":
        return [
            Disc("equipment", at, 1.5, PAPER),
            Path("equipment", placed([(1.4, 0), (-0.7, 1.1), (-0.7, -1.1)], at, bearing), fill=INK),
        ]
    if name == "flow":
        return [Path("flow", placed([(0.9, 0), (-0.8, 0.55), (-0.8, -0.55)], at, bearing), 0.1, ACCENT, ACCENT)]
    return [Path("equipment", placed(BOW_TIE, at, bearing), 0.2, fill=INK if name == "isolation-valve" else PAPER)]


def round_down(value: float, steps: tuple[float, ...] = (1, 2, 5)) -> float:
    power = 10.0 ** math.floor(math.log10(value))
    return max((step * power for step in steps if step * power <= value * (1 + 1e-9)), default=power)


def north_and_scale(left: float, bottom: float, metres_per_mm: float, words: Words) -> list[Shape]:
    """In a strip 8 mm high."""
    metres = round_down(45 * metres_per_mm)
    length, start = metres / metres_per_mm, left + 14
    shapes: list[Shape] = [
        Path("frame", placed([(0, 7), (1.4, 1), (0, 2.3), (-1.4, 1)], (left + 3, bottom)), 0.15, fill=INK),
        Text("frame", (left + 5, bottom + 4.6), "N", 2.8, bold=True),
    ]
    for quarter in range(4):
        box = (start + length * quarter / 4, bottom + 1.5, start + length * (quarter + 1) / 4, bottom + 2.7)
        shapes.append(rectangle("frame", box, 0.15, fill=PAPER if quarter % 2 else INK))
    for share, unit in ((0, ""), (0.5, ""), (1, " m")):
        at = (start + length * share, bottom + 3.7)
        shapes.append(Text("frame", at, words.number(metres * share) + unit, anchor="middle"))
    return [
        *shapes,
        Text("frame", (start + length + 8, bottom + 1.5), words("drawing.scale", ratio=metres_per_mm * 1e3), 2.6),
    ]
