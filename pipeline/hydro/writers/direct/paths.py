"""Lines and discs in PDF's own operators, which are many times quicker to write than a library's calls."""

from collections.abc import Iterable
from functools import cache
from itertools import groupby

from hydro.drawing.shapes import Disc, Path

_DISC_LINE = 0.2
_ARC = 0.5523  # of the radius: where a quarter circle's control points lie


@cache
def colour(code: str) -> str:
    return " ".join(f"{part / 255:.3f}" for part in bytes.fromhex(code[1:]))


def _style(shape: Path | Disc) -> str:
    fill = f"{colour(shape.fill)} rg " if shape.fill else ""
    if isinstance(shape, Disc):
        return f"{fill}{colour(shape.colour)} RG {_DISC_LINE} w [] 0 d"
    dashes = " ".join(f"{length:.2f}" for length in shape.pattern) if shape.dashed else ""
    return f"{fill}{colour(shape.colour)} RG {shape.width:.2f} w [{dashes}] 0 d"


def _outline(shape: Path | Disc) -> str:
    if isinstance(shape, Path):
        first, *rest = (f"{x:.2f} {y:.2f}" for x, y in shape.points)
        return " ".join([first, "m", *(f"{point} l" for point in rest), "b" if shape.fill else "S"])
    (x, y), radius = shape.centre, shape.radius
    arcs = []
    for cos, sin in ((1, 0), (0, 1), (-1, 0), (0, -1)):
        quarter = ((1, _ARC), (_ARC, 1), (0, 1))
        points = ((x + radius * (u * cos - v * sin), y + radius * (u * sin + v * cos)) for u, v in quarter)
        arcs.append(" ".join(f"{px:.2f} {py:.2f}" for px, py in points) + " c")
    return f"{x + radius:.2f} {y:.2f} m {' '.join(arcs)} b"


def painted(shapes: Iterable[Path | Disc]) -> str:
    """In millimetres, with y upward."""
    return "\n".join("\n".join([style, *map(_outline, alike)]) for style, alike in groupby(shapes, _style))
