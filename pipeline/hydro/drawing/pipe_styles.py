"""A line for each diameter. They differ by dashes and weight as well as by colour, so they read in grey."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from hydro.drawing.shapes import ACCENT, GREY, INK, Path
from hydro.model.language import Words
from hydro.model.network import Pipe, Point

_PATTERNS = ((), (6.0, 1.2), (7.0, 1.0, 1.0, 1.0), (2.5, 1.0), (6.0, 0.9, 0.9, 0.9, 0.9, 0.9), (7.0, 1.0, 3.0, 1.0))
_COLOURS = (ACCENT, "#1b6e3c", "#a32a1e", "#6a3d9a", INK)
_MOST_STYLES = 14  # with more sizes, neighbours share one
_THINNEST, _THICKEST = 0.5, 1.2


class LineStyle(NamedTuple):
    width: float
    colour: str
    pattern: tuple[float, ...] = ()

    def path(self, layer: str, points: Sequence[Point], zoom: float = 1.0) -> Path:
        if not self.pattern:
            return Path(layer, points, self.width * zoom, self.colour)
        pattern = tuple(length * zoom for length in self.pattern)
        return Path(layer, points, self.width * zoom, self.colour, dashed=True, pattern=pattern)


_EXISTING = LineStyle(0.35, GREY, (1.0, 0.8))


class PipeStyles:
    def __init__(self, pipes: Iterable[Pipe]) -> None:
        laid = [pipe for pipe in pipes if not pipe.well]
        self._has_existing = any(pipe.existing for pipe in laid)
        sizes = sorted({pipe.sized.nominal for pipe in laid if not pipe.existing})
        sharing = max(math.ceil(len(sizes) / _MOST_STYLES), 1)
        self._bands = [sizes[first : first + sharing] for first in range(0, len(sizes), sharing)]
        self._by_size = {size: self._style(rank) for rank, band in enumerate(self._bands) for size in band}

    def _style(self, rank: int) -> LineStyle:
        width = _THINNEST + (_THICKEST - _THINNEST) * rank / max(len(self._bands) - 1, 3)
        return LineStyle(round(width, 2), _COLOURS[rank % len(_COLOURS)], _PATTERNS[rank % len(_PATTERNS)])

    def of(self, pipe: Pipe) -> LineStyle:
        return _EXISTING if pipe.existing or pipe.well else self._by_size[pipe.sized.nominal]

    def legend(self, words: Words) -> list[tuple[LineStyle, str]]:
        entries = []
        for band in self._bands:
            key = "drawing.new-size" if len(band) == 1 else "drawing.new-sizes"
            entries.append((self._by_size[band[0]], words(key, least=float(band[0]), greatest=float(band[-1]))))
        if self._has_existing:
            entries.append((_EXISTING, words("drawing.existing")))
        return entries
