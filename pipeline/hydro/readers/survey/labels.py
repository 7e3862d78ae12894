"""What a layer's name or a feature's attributes say of a pipe or a node."""

import math
import re
from collections.abc import Mapping
from operator import itemgetter
from typing import Any, NamedTuple

from hydro.catalog.materials import built_in_material, by_trade_name
from hydro.model import units
from hydro.readers.survey.features import LEVELS, Feature
from hydro.readers.tables.cells import text_of
from hydro.readers.tables.headers import WHOLE_NAME, has_any, read_header, words_of
from hydro.readers.tables.layout import is_number

_INCHES = re.compile(r"(?<![\d./])((?:\d[ -])?\d/\d|\d{1,2}(?:[.,]\d+)?)[\s_]*(?:\"|''|pulg|plg|in(?![a-z]))", re.I)
_RATED = re.compile(r"(?<![a-z])PN[\s_-]*(\d+(?:[.,]\d)?)", re.I)
# Numbers that name a class, a resin or a stage, and no size.
_NOT_SIZES = r"PN|RDE?|SDR|SCH|CED\w*?|C|CL|CLASE|CLASS|SERIE|S|K|ETAPA|FASE|SECTOR|ZONA|TRAMO|RAMAL|LINEA"
_NO_SIZE = re.compile(rf"(?<![a-z])(?:{_NOT_SIZES})[\s_.-]*\d+(?:[.,]\d+)?|PE[\s_-]*(?:80|100)(?=\D+\d)", re.I)
_PRESSURE = re.compile(r"\d+(?:[.,]\d+)?[\s_-]*(?:psi|bar|kg|mca|atm|mpa|lbs?)", re.I)
_MARKED = re.compile(r"(?:[Øø⌀]|(?<![a-z])(?:DN|D|DIAM\w*?))[\s_=-]*(\d{2,4})(?!\d)|(?<!\d)(\d{2,4})[\s_]*mm", re.I)
_MILLIMETRES = (12, 2000)
_KINDS = {
    "source": "tanque reser estan depos capta fuente manan pozo tank source sprin well",
    "house": "casa casas vivie predi house tomas conex acome",
    "other": "curva conto topo topog terre calle manza lote lotes texto text cotas marco cajet membr grid grill"
    " retic eje ejes vial camin rio hatch defpo",
}


def kind_of(text: str) -> str | None:
    """Of a layer, or a point's name: `source`, `house`, or `other` for what is plainly no pipe."""
    words = words_of(text)
    return next((kind for kind, said in _KINDS.items() if has_any(words, said)), None)


def _with_slashes(text: str) -> str:
    """A layer's name cannot hold a slash or a comma.

    >>> [_with_slashes(name) for name in ("3-4 in", "1 1-2 in", "11_2in", "2_5_pulg")]
    ['3/4 in', '1 1/2 in', '1 1/2in', '2.5_pulg']
    """
    before_inches = r"(?=[\s_]*(?:\"|''|pulg|plg|in(?![a-z])))"

    def fraction(found: re.Match[str]) -> str:
        return f"{found[1] or ''} {found[2]}/{found[3]}".strip() if found[2] < found[3] else found[0]

    text = re.sub(rf"(?i)(?<!\d)(?:(\d)[\s_-]?)?([1357])[_/-]([248]){before_inches}", fraction, text)
    return re.sub(rf"(?i)(?<!\d)(\d)_(5|25|75){before_inches}", r"\1.\2", text)


def _size_in(text: str, has_material: bool) -> float | str | None:
    """A bare number is a size only beside a material."""
    text = _with_slashes(_PRESSURE.sub(" ", _NO_SIZE.sub(" ", units.plain(text))))
    if inches := _INCHES.search(text):
        return f"{inches[1].replace(',', '.').replace('-', ' ')} in"
    marked = _MARKED.search(text)
    numbers = [marked[1] or marked[2]] if marked else re.findall(r"(?<![\d.])\d{2,4}(?![\d.])", text) * has_material
    sizes = [float(number) for number in numbers if _MILLIMETRES[0] <= int(number) <= _MILLIMETRES[1]]
    return sizes[0] if len(sizes) == 1 else None


def make_in(text: str) -> dict[str, Any]:
    """
    >>> make_in("PVC110-PN16")
    {'diameter': 110.0, 'material': 'pvc', 'rating': '16 bar'}
    """
    material, rated = built_in_material(text) or by_trade_name(text), _RATED.search(text)
    make = {"diameter": _size_in(text, material is not None), "material": material}
    make["rating"] = f"{rated[1].replace(',', '.')} bar" if rated else None
    return {key: value for key, value in make.items() if value is not None}


class Bare(NamedTuple):
    """A number with no unit, which only its whole column can tell."""

    column: str
    number: float


class _Cell(NamedTuple):
    text: str
    unit: str
    column: str


def text_in(value: Any) -> str:
    """Return an attribute's value as text. A table of a GIS holds a missing number as NaN."""
    return "" if value is None or value != value else text_of(value)


def _by_field(attributes: Mapping[str, Any], table: str) -> dict[str, _Cell]:
    """Return each attribute that is named as a table's column would be."""
    found: dict[str, tuple[int, _Cell]] = {}
    for name, value in attributes.items():
        header, text = read_header(str(name), table), text_in(value)
        if header and text and (header.column.key != "id" or header.rank == WHOLE_NAME):
            # Of two that are named alike the first is taken, so that every feature is read by the same column.
            ranked = header.rank, _Cell(text, header.unit, str(name))
            found[header.column.key] = max(found.get(header.column.key, ranked), ranked, key=itemgetter(0))
    return {key: cell for key, (_, cell) in found.items()}


def quantity(text: str, unit: str) -> float | str | None:
    parts = units.split_number(text)
    if parts is None or (parts[1] == "" and not units.readings(parts[0])):
        return None
    if "/" in parts[1] and not unit and text[-1].isdigit():  # a fraction is of an inch
        return f"{text} in"
    if parts[1] or unit:
        return text if parts[1][:1].isalpha() or text.endswith('"') else f"{text} {unit}".strip()
    number = units.read_number(parts[0], "." if "." in text else ",")
    return number if math.isfinite(number) else None


def is_ours(feature: Feature) -> bool:
    """Whether `hydro export` wrote it, so that its figures are the project's."""
    return "kind" in feature.attributes and "id" in feature.attributes


def _own(feature: Feature, *keys: str) -> dict[str, Any]:
    values = ((key, feature.attributes.get(key)) for key in keys if is_ours(feature))
    return {
        key: number
        for key, value in values
        if value not in (None, "") and (number := quantity(text_of(value), "")) is not None
    }


def pipe_keys(feature: Feature) -> dict[str, Any]:
    """An attribute that is named for a key outranks one that only holds a make, and that outranks the layer."""
    fields, keys = _by_field(feature.attributes, "pipes"), make_in(feature.layer)
    for name, text in feature.attributes.items():
        if isinstance(text, str) and len(text) < 60 and not is_ours(feature):
            make = make_in(text)
            keys |= make if name == "label" or {"diameter", "material"} <= make.keys() else {}
    if "material" in fields and not is_number(material := fields["material"].text):  # a number is only a key
        keys |= {"material": material} | make_in(material)
    for key in ("diameter", "inner_diameter", "roughness"):
        if key not in fields:
            continue
        text, unit, column = fields[key]
        value = quantity(text, unit)
        if isinstance(value, float) and value and not is_ours(feature):
            keys[key] = Bare(column, value)
        elif value := value or _size_in(text, True):
            keys[key] = value
    if "k" in fields and (loss := quantity(fields["k"].text, "")):
        keys["k"] = loss
    if is_ours(feature) and feature.attributes.get("declared_status") in ("closed", "check"):
        keys["status"] = feature.attributes["declared_status"]
    return keys | _own(feature, "length") | ({"id": fields["id"][0]} if "id" in fields else {})


def node_keys(feature: Feature) -> dict[str, Any]:
    fields = _by_field(feature.attributes, "nodes")
    if is_ours(feature):
        by_kind = {"node": ("demand",), "reservoir": ("head",), "tank": ("level", "min_level", "max_level", "diameter")}
        figures = _own(feature, "elevation", *by_kind.get(feature.attributes["kind"], ()))
        return {"id": text_of(feature.attributes["id"]), **figures}
    keys: dict[str, Any] = {
        key: quantity(*fields[key][:2]) for key in ("elevation", "demand", "houses") if key in fields
    }
    if isinstance(level := keys.get("elevation"), float) and not LEVELS[0] < level < LEVELS[1]:
        del keys["elevation"]
    keys["id"] = name_of(feature)
    return {key: value for key, value in keys.items() if value}


def name_of(point: Feature) -> str:
    fields = _by_field(point.attributes, "nodes")
    return fields["id"][0] if "id" in fields else str(point.attributes.get("label", ""))


def _metres(cell: _Cell | None) -> float | None:
    number = quantity(cell.text.removesuffix("m").strip(), "") if cell and cell.unit in ("", "m", "msnm") else None
    return number if isinstance(number, float) else None


def level_in(attributes: Mapping[str, Any]) -> float | None:
    """Return the level, in m, that an attribute such as `COTA` gives."""
    return _metres(_by_field(attributes, "points").get("z"))


def houses_at(point: Feature) -> float | None:
    """Return how many houses an attribute says that there are."""
    fields = _by_field(point.attributes, "points")
    count = quantity(fields["houses"][0], "") if "houses" in fields else None
    return count if isinstance(count, float) else None


def columns_taken(attributes: Mapping[str, Any], table: str) -> set[str]:
    return {cell.column for cell in _by_field(attributes, table).values()}


def length_in(attributes: Mapping[str, Any]) -> float | None:
    return _metres(_by_field(attributes, "pipes").get("length"))
