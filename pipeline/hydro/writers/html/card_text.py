"""The lists of a crucero's card as one picture of real text: a large memoria has thousands of their lines."""

from collections.abc import Iterator

from hydro.document.blocks import Card
from hydro.drawing.shapes import INK
from hydro.drawing.typeface import text_width
from hydro.writers.direct import fonts
from hydro.writers.direct.page import BASELINE, LEADING, PIXELS_A_POINT, TEXT_WIDTHS
from hydro.writers.direct.paths import colour
from hydro.writers.direct.pictures import Picture, can_write

# They look as `.cards.across-3` does in memoria.css. In pt.
_SIZE, _PADDING, _GAP = 7.2, 6.0, 2.0
_ARMS = "#555555"
_ACROSS = 3


def _wrapped(text: str, room: float) -> Iterator[str]:
    line = ""
    for word in filter(None, text.split(" ")):
        longer = f"{line} {word}" if line else word
        if line and text_width(longer, _SIZE) > room:
            yield line
            longer = word
        line = longer
    yield line


def card_text(card: Card, across: int, paper: str) -> Picture | None:
    """None for the few large cards, and where a word must break or has a letter from another typeface."""
    letters = "".join((*card.pieces, *card.arms))
    if across != _ACROSS or not can_write(letters, bold=False):
        return None
    room = TEXT_WIDTHS[paper] / across - _PADDING
    operators, top = [f"BT {fonts.chosen(False, _SIZE)}"], 0.0
    for ink, entries, gap in ((INK, card.pieces, 0.0), (_ARMS, card.arms, _GAP)):
        operators.append(f"{colour(ink)} rg")
        top -= gap
        for line in (line for entry in entries for line in _wrapped(entry, room)):
            if text_width(line, _SIZE) > room:
                return None
            operators.append(f"1 0 0 1 0 {top - BASELINE * _SIZE:.2f} Tm {fonts.shown(line)}")
            top -= LEADING * _SIZE
    return Picture((0.0, top, room, 0.0), PIXELS_A_POINT, "\n".join([*operators, "ET"]), letters)
