"""The one text face. It ships with matplotlib, so labels measure the same on every machine."""

from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

FAMILY = "'Hydro Text', 'Times New Roman', 'Liberation Serif', serif"
FILES = {
    "regular": "STIXGeneral.ttf",
    "bold": "STIXGeneralBol.ttf",
    "italic": "STIXGeneralItalic.ttf",
    "bold-italic": "STIXGeneralBolIta.ttf",
    "mono": "DejaVuSansMono.ttf",
}
CAPITAL_HEIGHT = 0.66  # of the size


def font_file(style: str) -> Path:
    spec = find_spec("matplotlib")
    assert spec and spec.origin
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / FILES[style]


@cache
def _advances(bold: bool) -> dict[str, float]:
    from fontTools.ttLib import TTFont

    with TTFont(font_file("bold" if bold else "regular")) as font:
        metrics, em = font["hmtx"], font["head"].unitsPerEm
        advances = {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}
    # The face lacks the figure, punctuation and hair spaces, and HarfBuzz gives them these widths.
    return advances | {"\u2007": advances["0"], "\u2008": advances["."], "\u200a": 1 / 16}


@cache
def _letters(bold: bool) -> frozenset[str]:
    return frozenset(_advances(bold))


def has_glyphs(text: str, bold: bool = False) -> bool:
    return _letters(bold).issuperset(text)


@lru_cache(maxsize=2**16)  # a label is measured at every place that it tries
def _ems(text: str, bold: bool) -> float:
    advances = _advances(bold)
    return sum([advances.get(character, 1.0) for character in text])


def text_width(text: str, size: float, bold: bool = False) -> float:
    return size * _ems(text, bold)
