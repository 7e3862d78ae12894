"""A crucero's card, as the memoria, the sheets and the DXF all give it."""

from functools import cache, partial

from hydro.design.lines.labels import made_up_labels
from hydro.document.blocks import Card
from hydro.document.trade_names import TradeNames
from hydro.drawing.cruceros import arm_letter, piece_numbers
from hydro.drawing.drawings import Drawings
from hydro.takeoff.cruceros import Crucero

_ARMS_LISTED = 6


def numbers_text(numbers: list[int], most: int | None) -> str:
    shown = numbers[:most]
    return ", ".join(map(str, shown)) + ("…" if len(shown) < len(numbers) else "")


class CardWriter:
    def __init__(self, names: TradeNames, drawings: Drawings) -> None:
        self._names, self._words, self._drawings = names, names.words, drawings
        self._labels = made_up_labels(names.project, names.words)
        self._piece_name = cache(partial(names.item, brief=True))

    def _arm_name(self, link: str | None) -> str:
        if link is None:
            return self._words("drawing.source-flange")
        return self._labels.get(link, link)

    def _arms(self, crucero: Crucero) -> str:
        names = map(self._arm_name, crucero.links)
        arms = ", ".join(f"{arm_letter(index)}\u00a0=\u00a0{name}" for index, name in enumerate(names))
        return f"[{crucero.number}] {self._names.crucero(crucero)}: {arms}"

    def card(self, group: list[Crucero], zoom: float = 1.0, numbers_listed: int | None = None) -> Card:
        """Of identical cruceros. By default its title has all their numbers."""
        assembly, words = group[0].assembly, self._words
        pieces = [
            f"{number}. {self._piece_name(item)}:\u00a0{assembly.counts[item]}"
            for item, number in piece_numbers(assembly).items()
        ]
        arms = [self._arms(crucero) for crucero in group[:_ARMS_LISTED]]
        if len(group) > _ARMS_LISTED:
            arms.append(words("memoria.arms-in-workbook", count=len(group)))
        numbers = numbers_text([crucero.number for crucero in group], numbers_listed)
        title = words("drawing.cruceros" if len(group) > 1 else "drawing.crucero", numbers=numbers)
        sketch = self._drawings.sketch_of(group[0])
        return Card(title, sketch, round(sketch.width * zoom, 1), pieces, arms)
