"""Pictures that WeasyPrint finds ready in its cache of images. As SVG, it would set their text letter by letter."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from hydro.drawing.shapes import SHARE_BEFORE, Drawing, Text
from hydro.drawing.typeface import has_glyphs, text_width
from hydro.model.execution import Progress
from hydro.writers.direct import fonts
from hydro.writers.direct.paths import colour, painted

_PIXELS_A_MM = 96 / 25.4
_LAST_CODE = "\uffff"  # of those that fit two bytes


class Picture(NamedTuple):
    box: tuple[float, float, float, float]  # left, bottom, right and top, in the units of its operators
    pixels: float  # of CSS, to each of those units
    operators: str
    regular: str = ""  # the letters that it uses
    bold: str = ""


class _Image(NamedTuple):
    """WeasyPrint asks an image for its size as it lays out the page, and later has it draw itself."""

    picture: Picture
    number: int
    count_of_all: int
    progress: Progress

    def get_intrinsic_size(self, *_: Any) -> tuple[float, float, float]:
        self.progress("pdf", self.number, 2 * self.count_of_all)
        (left, bottom, right, top), pixels = self.picture.box, self.picture.pixels
        return (right - left) * pixels, (top - bottom) * pixels, (right - left) / (top - bottom)

    def draw(self, stream: Any, width: float, height: float, *_: Any) -> None:
        self.progress("pdf", self.count_of_all + self.number, 2 * self.count_of_all)
        left, bottom, right, top = self.picture.box
        across, up = width / (right - left), height / (top - bottom)
        place = f"{across:.6f} 0 0 {-up:.6f} {-left * across:.4f} {top * up:.4f} cm"
        stream.stream.append(f"q {place}\n{self.picture.operators}\nQ".encode())


class Pictures:
    def __init__(self) -> None:
        self._by_address: dict[str, Picture] = {}

    def add(self, picture: Picture) -> str:
        """Gives the address for its `<img>`."""
        address = f"drawn:{len(self._by_address)}"
        self._by_address[address] = picture
        return address

    def images(self, progress: Progress) -> dict[str, Any]:
        """A `cache` for WeasyPrint. They come in the order of the pages, so they tell how far it has got."""
        count, furthest = len(self._by_address), -1.0

        def forward_only(task: str, done: float, total: float) -> None:
            nonlocal furthest
            if done > furthest:
                furthest = done
                progress(task, done, total)

        numbered = enumerate(self._by_address.items())
        return {address: _Image(picture, number, count, forward_only) for number, (address, picture) in numbered}

    def embed_fonts(self, _document: Any, pdf: Any) -> None:
        """A `finisher` for WeasyPrint."""
        regular = set("".join(picture.regular for picture in self._by_address.values()))
        bold = set("".join(picture.bold for picture in self._by_address.values()))
        fonts.embed(pdf, {False: regular, True: bold})


def can_write(text: str, bold: bool) -> bool:
    """Another typeface's letters are left to Pango, which seeks them on the machine."""
    return has_glyphs(text, bold) and max(text, default="") <= _LAST_CODE


def _written(texts: Iterable[Text]) -> str:
    operators = ["BT"]
    for (bold, size, ink), alike in groupby(texts, lambda text: (text.bold, text.size, text.colour)):
        operators.append(f"{fonts.chosen(bold, size)} {colour(ink)} rg")
        for text in alike:
            cos, sin = math.cos(math.radians(text.angle)), math.sin(math.radians(text.angle))
            shift = text_width(text.text, size, bold) * SHARE_BEFORE[text.anchor]
            x, y = text.at[0] - shift * cos, text.at[1] - shift * sin
            operators.append(f"{cos:.4f} {sin:.4f} {-sin:.4f} {cos:.4f} {x:.2f} {y:.2f} Tm {fonts.shown(text.text)}")
    return "\n".join([*operators, "ET"])


def _letters(texts: Sequence[Text], bold: bool) -> str:
    return "".join(text.text for text in texts if text.bold == bold)


def drawing_picture(drawing: Drawing) -> Picture | None:
    """None where it has a letter that the typeface lacks, or no area."""
    texts = [shape for shape in drawing.shapes if isinstance(shape, Text)]
    regular, bold = _letters(texts, False), _letters(texts, True)
    if not (can_write(regular, False) and can_write(bold, True) and drawing.width > 0 and drawing.height > 0):
        return None
    left, bottom, _, _ = drawing.box
    operators = [f"{left:.2f} {bottom:.2f} {drawing.width:.2f} {drawing.height:.2f} re W n 1 j"]
    for is_text, run in groupby(drawing.shapes, lambda shape: isinstance(shape, Text)):
        alike: list[Any] = list(run)
        operators.append(_written(alike) if is_text else painted(alike))
    return Picture(drawing.box, _PIXELS_A_MM, "\n".join(operators), regular, bold)
