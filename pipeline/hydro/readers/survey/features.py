"""What every kind of drawing gives: lines and points, each with its layer and attributes."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from hydro.model.arrays import Floats
from hydro.model.findings import Finding, InputError, Source, closest, error
from hydro.model.settings import NOTHING
from hydro.readers import limits

GLOBE = "EPSG:4326"
LEVELS = (-500.0, 9000.0)  # m; any other value stands for no data
_FARTHEST = 1e10


class Feature(NamedTuple):
    coordinates: Floats  # rows of x, y and z; a point has one
    layer: str
    attributes: Mapping[str, Any] = NOTHING
    is_area: bool = False  # its coordinates are then its outline

    @property
    def middle(self) -> Feature:
        """The point that stands for a closed outline."""
        return Feature(self.coordinates[1:].mean(axis=0, keepdims=True), self.layer, self.attributes)


@dataclass
class Features:
    source: Source
    crs: str | None = None
    unit: float | None = 1.0  # metres in one of its units, where it has no system; None if it does not say
    lines: list[Feature] = field(default_factory=list)
    points: list[Feature] = field(default_factory=list)
    areas: list[Feature] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    _vertices: int = 0
    _being_read: str = ""

    def add(
        self, rows: Iterable[Any], layer: str, attributes: Mapping[str, Any] = NOTHING, is_area: bool = False
    ) -> None:
        """Each row has two or three numbers."""
        coordinates = np.array([(*row[:3], 0.0)[:3] for row in rows], dtype=float).reshape(-1, 3)
        if not (np.abs(coordinates[:, :2]) < _FARTHEST).all():
            raise InputError(error("bad-coordinates", self.source, layer=layer, name=self._being_read or layer))
        self._vertices += len(coordinates)
        if self._vertices > limits.POINTS:
            raise limits.past("points", limits.POINTS, self.source)
        if len(self.lines) > limits.DRAWN_LINES:
            raise limits.past("lines", limits.DRAWN_LINES, self.source)
        if is_area and len(coordinates) > 3:
            self.areas.append(Feature(coordinates, layer, attributes, is_area=True))
        elif len(coordinates) and not is_area:
            (self.lines if len(coordinates) > 1 else self.points).append(Feature(coordinates, layer, attributes))

    @contextmanager
    def reading(self, name: str) -> Iterator[None]:
        """Refuse the file, with the name of the placemark or entity, if the block cannot make sense of it."""
        self._being_read = name[:80]
        try:
            yield
        except ValueError, TypeError, LookupError, AttributeError, ArithmeticError:
            raise InputError(error("bad-feature", self.source, name=name[:80])) from None

    def on_layers(self, wanted: Iterable[str]) -> list[Feature]:
        """Its lines, points and areas on those layers, or on all."""
        every, names = [*self.lines, *self.points, *self.areas], {name.strip().casefold(): name for name in wanted}
        layers = sorted({feature.layer for feature in every})
        for name in names.keys() - {layer.casefold() for layer in layers}:
            values = {"name": names[name], "names": layers, "suggestion": closest(names[name], layers)}
            raise InputError(error("unknown-layer", self.source, **values))
        return [feature for feature in every if not names or feature.layer.casefold() in names]


def plan_length(corners: Floats) -> float:
    """Return the length of a line on the plan, whatever its levels."""
    return float(np.hypot(*np.diff(corners[:, :2], axis=0).T).sum())


def stacked(features: Iterable[Feature]) -> Floats:
    return np.concatenate([np.zeros((0, 3)), *(feature.coordinates for feature in features)])
