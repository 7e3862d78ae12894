"""A drawing as SVG. Shapes that look alike become one path, which a PDF writer draws many times faster."""

from html import escape
from itertools import groupby

from hydro.drawing.shapes import Disc, Drawing, Path, Shape, Text
from hydro.drawing.typeface import FAMILY, text_width

_SCALE = 10  # units to the millimetre: text set at a size of 2 is measured too coarsely


def _style(shape: Shape) -> str:
    if isinstance(shape, Text):
        return ""
    if isinstance(shape, Disc):
        return f'fill="{shape.fill}" stroke="{shape.colour}" stroke-width="{0.2 * _SCALE:g}"'
    lengths = " ".join(f"{length * _SCALE:g}" for length in shape.pattern)
    dashes = f' stroke-dasharray="{lengths}"' if shape.dashed else ""
    return f'fill="{shape.fill or "none"}" stroke="{shape.colour}" stroke-width="{shape.width * _SCALE:g}"{dashes}'


def to_svg(drawing: Drawing) -> str:
    left, bottom, right, top = drawing.box

    def xy(point: tuple[float, float]) -> tuple[str, str]:
        return f"{(point[0] - left) * _SCALE:.1f}", f"{(top - point[1]) * _SCALE:.1f}"

    def outline(shape: Path | Disc) -> str:
        if isinstance(shape, Path):
            return "M" + "L".join(" ".join(xy(point)) for point in shape.points) + ("Z" if shape.fill else "")
        radius = shape.radius * _SCALE
        start = " ".join(xy((shape.centre[0] - shape.radius, shape.centre[1])))
        return (
            f"M{start}"
            + "".join(f"a{radius:.1f} {radius:.1f} 0 0 0 {way * 2 * round(radius, 1):.1f} 0" for way in (1, -1))
            + "Z"
        )

    def text(shape: Text) -> str:
        x, y = xy(shape.at)
        shift = (
            text_width(shape.text, shape.size, shape.bold)
            * {"start": 0, "middle": 0.5, "end": 1}[shape.anchor]
            * _SCALE
        )
        turn = f' transform="rotate({-shape.angle:.1f} {x} {y})"' if shape.angle else ""
        weight = ' font-weight="bold"' if shape.bold else ""
        look = f'font-size="{shape.size * _SCALE:g}" fill="{shape.colour}"{weight}{turn}'
        return f'<text x="{float(x) - shift:.1f}" y="{y}" {look}>{escape(shape.text)}</text>'

    parts = []
    for style, alike in groupby(drawing.shapes, _style):
        if style:
            parts.append(
                f'<path {style} d="{"".join(outline(shape) for shape in alike if not isinstance(shape, Text))}"/>'
            )
        else:
            parts += [text(shape) for shape in alike if isinstance(shape, Text)]
    width, height = right - left, top - bottom
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.2f}mm" height="{height:.2f}mm" '
        f'viewBox="0 0 {width * _SCALE:.1f} {height * _SCALE:.1f}" font-family="{FAMILY}" '
        f'stroke-linejoin="round">{"".join(parts)}</svg>'
    )
