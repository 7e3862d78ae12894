"""Which column of a table is taken for what, and whether one that is left out should have been."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from hydro.catalog.names import folded
from hydro.model.findings import Finding, InputError, Source, closest, error, note, warning
from hydro.model.language import Word
from hydro.model.letters import letters
from hydro.model.units import BARE, UNITS
from hydro.readers.tables.fields import COLUMNS, RESULTS
from hydro.readers.tables.headers import (
    WHOLE_NAME,
    Header,
    as_unit,
    field_of,
    fits,
    has_any,
    is_ruled_out,
    read_header,
    split_unit,
    words_of,
)
from hydro.readers.tables.layout import Layout, Title, is_blank, is_number
from hydro.readers.tables.remarks import units_remarked

IGNORE = "ignore"
_NAMED = 2 * WHOLE_NAME
_ROWS_SAMPLED = 200
# The fields whose lack would pass in silence, with the units that their column might have.
_MISSED = {
    "nodes": {"demand": ("flow", "volume", "per-capita"), "elevation": ("length",)},
    "pipes": {"length": ("length",), "diameter": ("diameter",), "roughness": ()},
}
_OF_SOMETHING_ELSE = f"{RESULTS} n no num numer item orden zona zone secto pobla popul habit cota nivel ano year costo"
_OF_SOMETHING_ELSE += " preci clase class profu depth caudal gasto q flow v p h latit lat equiv virtu"
_OF_A_DRAW = "deman gasto gastos cauda consu"
_OF_THE_WATER = "piezo presi press estat stati dinam dynam"


class Wishes(NamedTuple):
    """What the project says about one of its tables."""

    named: Mapping[str, list[str]]  # by field, or `ignore`: headers or column letters
    place: Source
    given: Collection[str] = ()  # fields that it has by other means, and that no column is guessed to be


def _unit_of(*texts: str) -> str:
    return next(filter(None, (as_unit(text) or split_unit(text)[1] for text in texts if text)), "")


def _without_aside(text: str) -> str:
    """The brackets of a title, as in `Red (etapa 2)`, hold no unit. Those of `(l/s/km)` hold one, though unknown."""
    rest, inside = split_unit(text)
    return rest.strip() if inside and not as_unit(inside) and "/" not in inside and rest.strip() else text


def _header(title: Title, table: str) -> Header | None:
    """A title that stands over a header lowers its rank. Only a heading of pressures or heads rules it out."""
    title = title._replace(above=_without_aside(title.above), group=_without_aside(title.group))
    found = _header_in_its_rows(title, table)
    if found or not title.above or has_any(words_of(title.above), _OF_THE_WATER):
        return found
    alone = _header_in_its_rows(title._replace(above=""), table)
    return alone._replace(rank=1) if alone and alone.rank == WHOLE_NAME else None


def _header_in_its_rows(title: Title, table: str) -> Header | None:
    """Its own row says most. The rows above and below add a unit, or tell two like columns apart."""
    around = [text for text in (title.above, title.below) if text and not as_unit(text)]
    group = "" if as_unit(title.group) else title.group
    found = read_header(title.own, table)
    if found and found.rank == WHOLE_NAME and not around:
        if group and found.column.key in ("from", "to") and is_ruled_out(group, table, found.column.key):
            return None
        inherits = found.column.key in ("x", "y")
        return found._replace(unit=found.unit or _unit_of(title.above, title.below, group if inherits else ""))
    whole = " ".join(text for text in (title.above or group, title.own, title.below) if text and not as_unit(text))
    together = read_header(whole, table)
    if found and found.rank == WHOLE_NAME and not is_ruled_out(" ".join(around), table, found.column.key):
        is_refined = together and together.column.kind == found.column.kind and together.rank > 2
        found = together if is_refined and found.column.key not in ("from", "to", "x", "y") else found
    else:
        found = together or (found if not around else None)
    if found is None:
        return None
    return found._replace(unit=_unit_of(title.own, title.below, title.above) or found.unit)


def _is_another_flow(unit: str) -> bool:
    return fits(unit, "flow") and UNITS["flow"][unit] != BARE["flow"]


def on_the_globe(titles: list[Title]) -> dict[int, Header]:
    """Only beside a latitude is `Longitud` no length."""
    words = [words_of(title.whole) for title in titles]
    east = [index for index, said in enumerate(words) if has_any(said, "longi lon long lng")]
    north = [index for index, said in enumerate(words) if has_any(said, "latit lat")]
    x, y = field_of("nodes", "x"), field_of("nodes", "y")
    return {east[0]: Header(x, "", 3), north[0]: Header(y, "", 3)} if east and north and x and y else {}


class Columns:
    def __init__(self, table: str, layout: Layout, source: Source, wishes: Wishes) -> None:
        self.table, self.layout, self.source, self.wishes = table, layout, source, wishes
        self.ignored = {self._index(name) for name in wishes.named.get(IGNORE, ())}
        found = {index: header for index, title in enumerate(layout.titles) if (header := _header(title, table))}
        found |= on_the_globe(layout.titles) if table in ("nodes", "points") else {}
        guessed = (index for index, one in found.items() if one.rank < WHOLE_NAME and one.column.key in wishes.given)
        left_out = {*self.ignored, *guessed}
        found = {index: header for index, header in found.items() if index not in left_out} | dict(self._named())
        self.headers = self._with_units_remarked(self._best_of_each(found))
        self.keys = {header.column.key for header in self.headers.values()}

    def title(self, index: int) -> str:
        return self.layout.titles[index].whole if index < len(self.layout.titles) else ""

    def at(self, line: int, index: int) -> Source:
        title = self.title(index)
        return self.source._replace(line=line, column=f"{letters(index)} «{title}»" if title else letters(index))

    def _index(self, name: str) -> int:
        titles = self.layout.titles
        for spelt in (lambda one: one.whole, lambda one: one.own, lambda one: split_unit(one.whole)[0]):
            for index, title in enumerate(titles):
                if folded(spelt(title)) == folded(name):
                    return index
        if name in (lettered := [letters(index) for index in range(len(titles))]):
            return lettered.index(name)
        known = [title.whole for title in titles if title.whole]
        values = {"name": name, "file": self.source.file, "names": known, "suggestion": closest(name, known)}
        raise InputError(error("unknown-column", self.wishes.place, **values))

    def _named(self) -> Iterator[tuple[int, Header]]:
        for key, names in self.wishes.named.items():
            if field := field_of(self.table, key):
                for index in map(self._index, names):
                    title = self.layout.titles[index]
                    last_word = as_unit(title.whole.rpartition(" ")[2]) or ""
                    unit = _unit_of(title.own, title.below, title.above) or last_word * fits(last_word, field.kind)
                    yield index, Header(field, unit, _NAMED)
            elif key != IGNORE:
                options = ", ".join([*(one.key for one in COLUMNS[self.table]), IGNORE])
                raise InputError(error("not-an-option", self.wishes.place, key="columns", text=key, options=options))

    def _best_of_each(self, found: dict[int, Header]) -> dict[int, Header]:
        by_key: dict[str, list[int]] = defaultdict(list)
        for index, header in found.items():
            if header.rank >= WHOLE_NAME or self._values(index):
                by_key[header.column.key].append(index)
        kept = {}
        for key, indices in by_key.items():
            first, *others = sorted(indices, key=lambda index: -found[index].rank)
            if others and found[others[0]].rank == found[first].rank:
                if found[first].rank < WHOLE_NAME and key in ("houses", "area", "material", "x", "y"):
                    continue  # a table does without these, and is told that they are not used
                place = self.at(self.layout.line, others[0])
                raise InputError(error("repeated-column", place, key=key, advice=self._advice(key)))
            kept[first] = found[first]
        return dict(sorted(kept.items()))

    def _advice(self, key: str) -> Word:
        return Word("findings.name-the-column", {"table": self.table, "key": key})

    def _with_units_remarked(self, headers: dict[int, Header]) -> dict[int, Header]:
        for remarked in units_remarked(self.layout.remarks):
            for index, (field, unit, rank) in headers.items():
                if not unit and field.kind and remarked.is_about(self.table, field.key, field.kind):
                    headers[index] = Header(field, remarked.unit, min(rank, WHOLE_NAME - 1))
        return headers

    def _units_left_aside(self) -> Iterator[Finding]:
        """Where the demand has no unit of its own, one that stands nearby may have been meant for it."""
        if not any(header.column.kind == "flow" and not header.unit for header in self.headers.values()):
            return
        line, unread = self.layout.line, set(range(len(self.layout.titles))) - self.headers.keys() - self.ignored
        for index in sorted(unread):
            for text in dict.fromkeys(cell for cell in self._values(index) if isinstance(cell, str)):
                if _is_another_flow(as_unit(text) or ""):
                    yield error("unit-aside", self.at(line, index), text=text)
        for remarked in units_remarked(self.layout.remarks):
            if _is_another_flow(remarked.unit):
                yield warning("unit-aside", self.source._replace(line=line), text=remarked.text)

    def _values(self, index: int) -> list[object]:
        cells = (row[index] for _, row in self.layout.rows if index < len(row) and not is_blank(row[index]))
        return [cell for cell, _ in zip(cells, range(_ROWS_SAMPLED), strict=False)]

    def _probably_held(self, index: int) -> str | None:
        """The field that the table lacks, and that this unread column of numbers could be."""
        title, values = self.layout.titles[index], self._values(index)
        unit, words = _unit_of(title.own, title.below, title.above), words_of(title.whole)
        if sum(map(is_number, values)) <= len(values) / 2 or read_header(title.whole, self.table):
            return None
        for key, kinds in _MISSED.get(self.table, {}).items():
            if key in self.keys or key in self.wishes.given:
                continue
            is_in_its_unit = any(fits(unit, kind) for kind in kinds) and (unit == "m") == (key != "diameter")
            if key == "demand":
                is_in_its_unit = any(fits(unit, kind) for kind in kinds) or "/" in unit
                # A running total or a result is no demand, but it shows that the nodes have one.
                if fits(unit, "flow") or has_any(words, _OF_A_DRAW):
                    return key
            if not has_any(words, RESULTS if is_in_its_unit and key == "demand" else _OF_SOMETHING_ELSE) and (
                is_in_its_unit or not as_unit(unit)
            ):
                return key
        return None

    def findings(self) -> Iterator[Finding]:
        line = self.layout.line
        yield from self._units_left_aside()
        for index, title in enumerate(self.layout.titles):
            if index in self.headers or index in self.ignored or not (title.whole and self._values(index)):
                continue
            if key := self._probably_held(index):
                # What a pipe lacks is refused later, unless the project gives it. A lack of demand never is.
                unit = _unit_of(title.own, title.below, title.above)
                is_doubtful = self.table == "pipes" and not (key == "diameter" and unit)
                tell = warning if is_doubtful else error
                yield tell("unread-column", self.at(line, index), name=title.whole, key=key, advice=self._advice(key))
            else:
                yield warning("ignored-column", self.at(line, index), name=title.whole)
        if any(header.rank < WHOLE_NAME for header in self.headers.values()):
            taken = (
                f"«{self.title(index)}» = {one.column.key}" + (f" ({one.unit})" if one.unit else "")
                for index, one in self.headers.items()
            )
            yield note("columns-read", self.source._replace(line=line), taken="; ".join(taken), table=self.table)
