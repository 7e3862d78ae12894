"""One crucero's pieces and joints. Whatever is counted or drawn is read from them."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from hydro.catalog.bolts import Bolts
from hydro.catalog.sizes import make_size
from hydro.model.network import Size
from hydro.takeoff.pieces import IRON, UNCOUNTED, End, Item, Piece, fit, named
from hydro.takeoff.recipes import Recipe

SHUTTING = ("gate-valve", "check-valve", "globe-valve", "angle-valve", "butterfly-valve", "sluice-gate")


class Face(NamedTuple):
    piece: int
    end: int


@dataclass(frozen=True, eq=False)
class Assembly:
    recipe: Recipe
    pieces: tuple[Piece, ...]
    joints: tuple[tuple[Face, Face], ...]
    bolts: Mapping[str, Bolts]  # by DN

    def ends(self, joint: tuple[Face, Face]) -> tuple[End, End]:
        (first, one), (second, other) = joint
        return self.pieces[first].ends[one], self.pieces[second].ends[other]

    @cached_property
    def has_valve(self) -> bool:
        return any(outlet.arm.valve for outlet in self.recipe.outlets)

    @property
    def mismatches(self) -> list[tuple[float, float]]:
        return [(a.name, b.name) for a, b in map(self.ends, self.joints) if not fit(a, b)]

    @cached_property
    def counts(self) -> Counter[Item]:
        counts = Counter(piece.counted for piece in self.pieces if piece.counted.item not in UNCOUNTED)
        gaskets: Counter[Size] = Counter()
        for first, second in map(self.ends, self.joints):
            if first.kind == "flange":
                gaskets[first.size] += 1
            elif first.kind == "weld":
                counts[Item("fusion", (second.size.trade,), None, "hdpe")] += 1
        for piece in self.pieces:
            if piece.counted.item == "stub-end":
                counts[Item("backing-flange", (piece.ends[0].size.flange,))] += 1
            elif piece.counted.item in SHUTTING and piece.ends[0].size.threaded:
                counts[Item("union", piece.counted.size)] += 2  # so that it can be taken out
        for item, number, faces, face_size in self.recipe.loose:
            counts[item] += number
            if item.item in ("control-valve", "throttle-valve") and self.recipe.is_threaded(item.size[0]):
                counts[Item("union", item.size)] += 2 * number
            if faces and not self.recipe.is_threaded(dn := face_size or item.size[0]):
                gaskets[make_size(dn, None)] += number * faces
        for size, number in gaskets.items():
            name = (named(size, IRON),)
            counts[Item("gasket", name)] += number
            if bolts := self.bolts.get(f"{size.flange:g}"):
                counts[Item("bolt", name, detail=bolts.name)] += number * bolts.number
        return counts

    @property
    def without_bolts(self) -> list[float]:
        bolted = {item.size for item in self.counts if item.item == "bolt"}
        return [item.size[0] for item in self.counts if item.item == "gasket" and item.size not in bolted]

    @cached_property
    def is_plain_joint(self) -> bool:
        """Two like pipes in line: laying the pipe includes that joint."""
        inner = [piece.counted.item for piece in self.pieces if piece.counted.item != "pipe"]
        return len(self.recipe.outlets) == 2 and not self.recipe.loose and inner in ([], ["gibault"], ["coupling"])
