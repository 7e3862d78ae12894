"""Lines and discs in PDF's own operators, which are many times quicker to write than a library's calls."""

from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import groupby

from hydro.drawing.shapes import Disc, Path

_DISC_LINE = 0.2
_ARC = 0.5523  # of the radius: where a quarter circle's control points lie
_ARC_STEPS = (-1, -_ARC, 0, _ARC, 1)
_Look = tuple[str | None, str, float, tuple[float, ...]]  # fill, colour, width and dashes


@cache
def colour(code: str) -> str:
    return " ".join(f"{part / 255:.3f}" for part in bytes.fromhex(code[1:]))


def _look(shape: Path | Disc) -> _Look:
    if isinstance(shape, Disc):
        return shape.fill, shape.colour, _DISC_LINE, ()
    return shape.fill, shape.colour, shape.width, shape.pattern if shape.dashed else ()


@lru_cache(maxsize=256)
def _style(look: _Look) -> str:
    fill, ink, width, pattern = look
    filling = f"{colour(fill)} rg " if fill else ""
    dashes = " ".join(f"{length:.2f}" for length in pattern)
    return f"{filling}{colour(ink)} RG {width:.2f} w [{dashes}] 0 d"


def _circle(disc: Disc) -> str:
    """Four arcs, whose ends and control points share five abscissas and five ordinates."""
    (x, y), radius = disc.centre, disc.radius
    west, left, centre, right, east = [f"{x + radius * step:.2f}" for step in _ARC_STEPS]
    south, low, level, high, north = [f"{y + radius * step:.2f}" for step in _ARC_STEPS]
    return (
        f"{east} {level} m {east} {high} {right} {north} {centre} {north} c "
        f"{left} {north} {west} {high} {west} {level} c {west} {low} {left} {south} {centre} {south} c "
        f"{right} {south} {east} {low} {east} {level} c b"
    )


def _outline(shape: Path | Disc) -> str:
    if isinstance(shape, Disc):
        return _circle(shape)
    (x, y), *rest = shape.points
    lines = "".join([f"{x:.2f} {y:.2f} l " for x, y in rest])
    return f"{x:.2f} {y:.2f} m {lines}{'b' if shape.fill else 'S'}"


def painted(shapes: Iterable[Path | Disc]) -> str:
    """In millimetres, with y upward."""
    return "\n".join("\n".join([_style(look), *map(_outline, alike)]) for look, alike in groupby(shapes, _look))
