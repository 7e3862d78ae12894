"""What a drawing says and its import did not take, or took on trust. None of it may pass in silence."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from hydro.catalog.names import folded
from hydro.model.findings import Finding, Source, note, warning
from hydro.readers.survey import labels
from hydro.readers.survey.features import Feature, plan_length
from hydro.readers.tables.headers import has_any, read_header, words_of
from hydro.readers.tables.layout import is_number
from hydro.readers.tables.records import IS_TRUE

_HYDRAULIC_WORDS = "statu estad situa lifec check reten pump bomba valve valvu setti consi curve curva power poten"
_HYDRAULIC_WORDS += " cerra close level emitt emiso"
_SWITCH_WORDS = "enabl activ state habil"  # for these it is a "no" that matters
_SAYS_NO = ("0", "0 0", "no", "n", "false", "falso", "none", "null", "nan")
_TAKEN = ("id", "diameter", "inner_diameter", "roughness", "k", "material", "elevation", "demand", "houses")
_VALUES_TOLD = 8  # of each attribute
_LENGTH_SLACK = 0.05

Read = Collection[tuple[str, str]]  # attributes, each with a value of it that was understood


def _matters(name: str, text: str) -> bool:
    words = words_of(name)
    if has_any(words, _SWITCH_WORDS):
        return folded(text) not in IS_TRUE
    return has_any(words, _HYDRAULIC_WORDS) and folded(text) not in _SAYS_NO


def unread_attributes(features: Sequence[Feature], read: Read, source: Source) -> Iterator[Finding]:
    """Warn of the attributes that may change the hydraulics, and note the others that hold numbers."""
    doubtful: dict[str, dict[str, None]] = defaultdict(dict)
    numeric: dict[str, None] = {}
    for feature in features:
        table = "nodes" if len(feature.coordinates) == 1 else "pipes"
        taken = labels.columns_taken(feature.attributes, table)
        for name, value in () if labels.is_ours(feature) else feature.attributes.items():
            text, header = labels.text_in(value), read_header(str(name), table)
            gives_a_key = header is not None and header.column.key in _TAKEN
            if not text or name == "label" or (name, text) in read or (gives_a_key and name in taken):
                continue
            is_a_rival = header is not None and header.column.kind is not None and gives_a_key
            if is_a_rival or _matters(str(name), text):
                doubtful[name][text[:40]] = None
            elif is_number(value) and not gives_a_key:
                numeric[str(name)] = None
    if doubtful:
        names = [f"{name} = {' / '.join(list(texts)[:_VALUES_TOLD])}" for name, texts in doubtful.items()]
        yield warning("hydraulics-unread", source, names=names)
    if numeric:
        yield note("attributes-unread", source, names=list(numeric))


def unlike_lengths(lines: Sequence[Feature], source: Source) -> Iterator[Finding]:
    """Warn where an attribute gives a line another length than the one drawn, which is the one that is taken."""
    unlike = []
    for line in lines:
        typed = None if labels.is_ours(line) else labels.length_in(line.attributes)
        drawn = plan_length(line.coordinates) if typed else 0.0
        if typed and not math.isclose(typed, drawn, rel_tol=_LENGTH_SLACK):
            unlike.append((typed, drawn))
    if unlike:
        yield warning("lengths-unlike", source, count=len(unlike), typed=unlike[0][0], drawn=unlike[0][1])


def unplaced_demands(points: Sequence[Feature], marks: Sequence[Feature | None], source: Source) -> Iterator[Finding]:
    """Warn of the points that have a demand and gave it to no node."""
    placed = {id(mark) for mark in marks}
    lost = [point for point in points if id(point) not in placed and "demand" in labels.node_keys(point)]
    if lost:
        x, y = lost[0].coordinates[0, :2].tolist()
        yield warning("demands-unplaced", source, count=len(lost), x=x, y=y)
