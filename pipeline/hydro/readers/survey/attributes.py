"""What the attributes of a drawing's lines say, judged column by column: units, states, pumps and valves."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from hydro.catalog.names import folded
from hydro.model.findings import Finding, Source, note, warning
from hydro.model.language import Word
from hydro.readers.survey import labels
from hydro.readers.survey.features import Feature
from hydro.readers.tables.headers import has_any, words_of
from hydro.readers.tables.records import IS_TRUE, state_keys

_INCH_SIZES = frozenset({14, 15, 16, 18, 20, 21, 24, 27, 30, 33, 36, 39, 40, 42, 48, 54, 60, 66, 72})  # over 12
_SMALL_MILLIMETRES = frozenset({15, 16, 20, 21, 27, 33, 40, 42, 48, 60})  # which name pipes in both units
_PLAUSIBLE = {"m": (0.01, 4.0), "in": (0.4, 12.1), "mm": (12.1, 4000.0)}
_LEAST_HAZEN_WILLIAMS = 40.0
_PIPE_WORDS = "pipe pipes tuber tubo tubos linea line lines red main mains impul condu desca succi tramo"
_DEVICE_WORDS = {"pumps": "pump pumps bomba", "valves": "valve valvu vrp prv psv fcv tcv pbv gpv"}
_TYPE_NAMES = ("type", "tipo", "link type", "epa type", "valve type", "tipo valvula", "feature type", "elemento")
_SETTING_NAMES = ("setting", "initial setting", "consigna")
_CHECK_NAMES = ("check valve", "cv", "has check valve", "retencion", "valvula de retencion")
_STATE_NAMES = ("status", "estado", "initial status", "init status", "estado inicial", "initial st")
_CARRIED = {
    "pumps": ("curve", "flow", "power", "speed", "status", "standby", "efficiency", "npsh_required", "rpm"),
    "valves": ("type", "diameter", "setting", "k", "status", "curve"),
}


class Make(NamedTuple):
    """What one line is."""

    section: str  # pipes, pumps or valves
    keys: dict[str, Any]


def _named(feature: Feature, names: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Yield each attribute that has one of these names and a value."""
    for name, value in feature.attributes.items():
        if folded(str(name)) in names and (text := labels.text_in(value)):
            yield name, text


def section_of(feature: Feature) -> str:
    """Return `pumps` or `valves` where a feature's type or layer says so, and else `pipes`."""
    if labels.is_ours(feature):
        return {"pump": "pumps", "valve": "valves"}.get(feature.attributes["kind"], "pipes")
    for text in (*(text for _, text in _named(feature, _TYPE_NAMES)), feature.layer):
        words = [word for word in words_of(text) if word != "bombeo"]
        if has_any(words, _PIPE_WORDS) or "material" in labels.make_in(text):
            return "pipes"
        for section, said in _DEVICE_WORDS.items():
            if has_any(words, said):
                return section
    return "pipes"


def _is_a_size(number: float, unit: str) -> bool:
    low, high = _PLAUSIBLE[unit]
    return low <= number <= high or (unit == "in" and number in _INCH_SIZES)


def unit_of_sizes(sizes: Sequence[float]) -> str:
    """Return the one unit in which most of a column's diameters make sense.

    >>> [unit_of_sizes(sizes) for sizes in ([0.1524, 0.6], [0.5, 2], [8, 14], [14, 18], [16, 20], [4, 63, 110])]
    ['m', 'in', 'in', 'in', 'mm', 'mm']
    """
    counts = {unit: sum(_is_a_size(size, unit) for size in sizes) for unit in _PLAUSIBLE}
    order = ("mm", "in", "m") if _SMALL_MILLIMETRES.issuperset(sizes) else ("in", "mm", "m")
    return max(order, key=counts.__getitem__)


def _in_their_units(keys: list[dict[str, Any]], source: Source) -> Iterator[Finding]:
    """Give each bare diameter its column's unit, and leave out a roughness of another law."""
    columns: dict[tuple[str, str], list[dict[str, Any]]] = defaultdict(list)
    for own in keys:
        for key, value in own.items():
            if isinstance(value, labels.Bare):
                columns[key, value.column].append(own)
    for (key, name), rows in columns.items():
        numbers = [row.pop(key).number for row in rows]
        if key == "roughness":
            unit, is_plausible = "", [number >= _LEAST_HAZEN_WILLIAMS for number in numbers]
        else:
            unit = unit_of_sizes(numbers)
            is_plausible = [_is_a_size(number, unit) for number in numbers]
            if unit != "mm":
                yield note("column-unit", source, name=name, unit=Word(f"findings.sizes-in-{unit}"))
        for row, number, is_kept in zip(rows, numbers, is_plausible, strict=True):
            if is_kept:
                row[key] = {"in": f"{number:g} in", "m": round(number * 1000, 6)}.get(unit, number)
        if odd := sorted({number for number, is_kept in zip(numbers, is_plausible, strict=True) if not is_kept}):
            values: dict[str, Any] = {"name": name, "numbers": [f"{number:g}" for number in odd]}
            if unit:
                yield warning("sizes-unlike-column", source, unit=Word(f"findings.sizes-in-{unit}"), **values)
            else:
                yield warning("roughness-of-another-law", source, **values)


def _state(line: Feature, read: set[tuple[str, str]]) -> dict[str, Any]:
    """Return a pipe's `status` and `existing`, and note in `read` the attributes that gave them."""
    keys: dict[str, Any] = {}
    for name, text in _named(line, _STATE_NAMES):
        if (said := state_keys(text)) is not None:
            keys |= {key: value for key, value in said.items() if value != "open"}
            read.add((name, text))
    for name, text in _named(line, _CHECK_NAMES):
        if folded(text) in IS_TRUE:
            keys.setdefault("status", "check")
            read.add((name, text))
    return keys


def _device_keys(line: Feature, section: str, as_a_pipe: dict[str, Any], read: set[tuple[str, str]]) -> dict[str, Any]:
    keys = {key: value for key, value in as_a_pipe.items() if key == "id" or key in _CARRIED[section]}
    if labels.is_ours(line):
        try:
            told = dict(json.loads(line.attributes.get("definition") or "{}"))
        except TypeError, ValueError, RecursionError:
            told = {}  # it is then listed with those that are still to be described
        return keys | {key: told[key] for key in _CARRIED[section] if key in told}
    for name, text in _named(line, _TYPE_NAMES) if section == "valves" else ():
        if folded(text) in ("prv", "psv", "pbv", "fcv", "tcv", "gpv"):
            keys["type"] = folded(text)
            read.add((name, text))
    # A flow's setting may be in L/s or in m³/s, so only a pressure's is taken, as metres.
    for name, text in _named(line, _SETTING_NAMES) if keys.get("type") in ("prv", "psv") else ():
        if (setting := labels.quantity(text, "")) is not None:
            keys["setting"] = setting
            read.add((name, text))
    return keys


def makes_of(
    lines: Sequence[Feature], read: set[tuple[str, str]], source: Source, findings: list[Finding]
) -> list[Make]:
    """Return what each line is, and note in `read` each attribute and value that gave a state or a setting."""
    plain = {line.layer: line for line in lines if not line.attributes}
    by_layer = {layer: Make(section_of(line), labels.pipe_keys(line)) for layer, line in plain.items()}
    makes = [
        Make(section_of(line), labels.pipe_keys(line)) if line.attributes else by_layer[line.layer] for line in lines
    ]
    findings += _in_their_units([make.keys for make in makes], source)
    for at, (line, (section, keys)) in enumerate(zip(lines, makes, strict=True)):
        if line.attributes and not labels.is_ours(line):
            keys = keys | _state(line, read)
        makes[at] = Make(section, keys if section == "pipes" else _device_keys(line, section, keys, read))
    return makes
