"""Pipes, pieces, places and states as an engineer names them, and not as the project file does."""

from hydro.analysis import Analysis
from hydro.catalog.sizes import inch_name
from hydro.design.lines.labels import made_up_labels
from hydro.document.naming import item_name, size_text
from hydro.model.findings import Element
from hydro.model.language import Word, Words
from hydro.model.network import Pipe
from hydro.model.project import DESIGN
from hydro.states.state import Label
from hydro.takeoff.cruceros import Crucero
from hydro.takeoff.pieces import Item

_OF_PIPE = ("pipe", "pipe-waste", "pipe-length", "column-pipe")


def scenario_name(name: str) -> Word | str:
    return Word("terms.design") if name == DESIGN else name


def state_name(label: Label | None) -> Word | str:
    return "" if label is None else label.word


def place_name(element: Element, station: float | None) -> Word:
    """To follow "at"."""
    name = element.whole if isinstance(element, Pipe) else element.id
    if station is None:
        return Word("checks.at-pipe" if element.kind == "link" else "checks.at-node", {"id": name})
    return Word("checks.at-station", {"id": name, "station": round(station, 1)})


class TradeNames:
    def __init__(self, analysis: Analysis, words: Words) -> None:
        self.project, self.words = analysis.project, words
        self._cruceros = {crucero.name: crucero for crucero in analysis.takeoff.cruceros.all}
        self._labels = made_up_labels(self.project, words)
        pipes = self.project.pipes.values()
        self._used = {pipe.catalog for pipe in pipes if pipe.catalog}
        metric = {pipe.material for pipe in pipes if not self._is_in_inches(pipe.catalog)}
        self._inch_materials = {pipe.material for pipe in pipes} - metric

    def _is_in_inches(self, catalog: str | None) -> bool:
        return catalog in self.project.catalogs and self.project.catalogs[catalog or ""].in_inches

    def series(self, name: str) -> str:
        """What tells a catalogue from others of its material. Only for lack of a series is that its ID."""
        catalog = self.project.catalogs[name]
        if catalog.series:
            return self.words.text(catalog.series)
        is_alone = not any(
            other != name and self.project.catalogs[other].material == catalog.material for other in self._used
        )
        return "" if catalog.provenance or (is_alone and catalog.material) else f"({name})"

    def catalog(self, name: str) -> str:
        catalog = self.project.catalogs[name]
        if catalog.material is None:
            return self.words.text(catalog.series or name)
        text = f"{self.words.name('materials', catalog.material)} {self.series(name)}".strip()
        return text[0].upper() + text[1:]

    def size(self, nominal: float, catalog: str | None, with_unit: bool = True) -> str:
        inches = inch_name(nominal) if self._is_in_inches(catalog) else None
        if inches:
            return inches.replace('"', "″")
        return self.words.number(float(nominal)) + (" mm" if with_unit else "")

    def _catalog_of(self, item: Item) -> tuple[str | None, str]:
        """A pipe item's catalogue, and the length of one pipe where it counts them."""
        if item.item != "pipe-length":
            return item.detail, ""
        catalog, _, length = (item.detail or "").rpartition(", ")
        return catalog or None, length.replace(".", ",") if self.words.decimal_comma else length

    def item_name(self, item: Item, with_material: bool = True) -> str:
        if item.item == "control-valve" and item.detail:
            return item_name(item._replace(detail=self.words(f"terms.valve-{item.detail.lower()}")), self.words)
        if item.item in ("air-vessel", "surge-tank") and item.detail and self.words.decimal_comma:
            item = item._replace(detail=item.detail.replace(".", ","))
        if item.item not in _OF_PIPE:
            return item_name(item, self.words, with_material).replace('"', "″")
        catalog, length = self._catalog_of(item)
        name = item_name(item._replace(detail=None), self.words)
        if catalog and (series := self.series(catalog)):
            name += f" {series}"
        return f"{name}, {length}" if length else name

    def item_size(self, item: Item, brief: bool = False) -> str:
        if item.item in _OF_PIPE:
            is_in_inches = self._is_in_inches(self._catalog_of(item)[0])
        else:
            is_in_inches = item.material in ("pvc", "hdpe") and item.material in self._inch_materials
        inches = [inch_name(size) or "" for size in item.size]
        if is_in_inches and all(inches):
            return " × ".join(inches).replace('"', "″")
        return size_text(item, self.words, not brief).replace('"', "″")

    def item(self, item: Item, brief: bool = False) -> str:
        name, size = self.item_name(item, not brief or item.material != "cast-iron"), self.item_size(item, brief)
        if item.item == "bolt":
            return self.words("terms.for-flange", name=name, size=size)
        return f"{name}, {size}" if size else name

    def crucero(self, crucero: Crucero) -> str:
        element = crucero.element
        if crucero.name == element.id or (element.id in self._labels and not isinstance(element, Pipe)):
            return self._labels.get(element.id, element.id)
        place = (
            crucero.name.rpartition("@")[2]
            if isinstance(element, Pipe)
            else crucero.name.removeprefix(f"{element.id}@")
        )
        if not isinstance(element, Pipe):
            return self.words("memoria.place-connection", tank=element.id, pipe=place)
        if crucero.is_declared:
            return self.words("memoria.place-declared", pipe=element.whole, number=place.removeprefix("f"))
        if crucero.station is None:
            return self.words("memoria.place-vertex", pipe=element.id, number=place.removeprefix("v"))
        return self.words("memoria.place-station", pipe=element.whole, station=float(crucero.station))

    def place(self, name: str) -> str:
        """Of a node or a crucero, by its name in the results."""
        return self.crucero(self._cruceros[name]) if name in self._cruceros else name
