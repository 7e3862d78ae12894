"""Completes the schemas, and writes the pages that come from them and the messages: `python docs/generate.py`."""

import json
import re
import runpy
import string
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hydro.model.language import catalogue
from hydro.readers.schema_forms import SPELLINGS, ValueKind, is_reference, kind_of
from hydro.readers.spellings import SPELLED, with_spellings

DOCS = Path(__file__).resolve().parent
ROOT = DOCS.parent
Schema = dict[str, Any]

_KEYS_INTRO = """# Project file: every key

`python docs/generate.py` makes this page from `schemas/project.schema.json`. [Input](input.md) explains units, IDs and
tables, and [Built-in names](names.md) lists the materials, catalogues and fittings. `<id>` is a name that you choose,
and `[]` an item of a list. Required keys are in bold.
"""
_FINDINGS_INTRO = """# Finding codes

`python docs/generate.py` makes this page from the messages. A code stays the same across versions and languages; its
wording may change. ‹name› stands for a value of your project.
An error in the input gives exit status 2 and an error in the design 1. Warnings and notes fail nothing.

| Code | Message |
|---|---|"""
# These entries are parts of other messages.
_FRAGMENT = re.compile(
    "and-more|did-you-mean|known-keys|as-fraction|in-sheet|in-cell|at-time|try-least-cost|cannot-hold"
    "|name-the-column|fill-in-.*"
    "|cause-.*|curve-.*|install-.*|unused-because-.*|exported-(?!as|law|names|census).*"
)


def _row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _forms(schema: Schema) -> list[Schema]:
    return [form for form in schema.get("anyOf", [schema]) if SPELLINGS not in form]


def _values(schema: Schema) -> str:
    """The options, and the shared shapes, that a value or its items may take."""
    parts = []
    for form in _forms(schema):
        parts += [f"`{option}`" for option in form.get("enum", ())]
        if is_reference(form):
            name = form["$ref"].rpartition("/")[2]
            parts.append(f"[{name}](#shape-{name})")
        elif kind_of(form) is ValueKind.TRUTH:
            parts.append("`true`, `false`")
        parts += [_values(form[key]) for key in ("items", "additionalProperties") if isinstance(form.get(key), dict)]
    return ", ".join(dict.fromkeys(filter(None, parts)))


def _rows(schema: Schema, path: str) -> Iterator[str]:
    for form in _forms(schema):
        for key, inner in form.get("properties", {}).items():
            name = f"{path}.{key}".lstrip(".")
            yield _row(
                f"**`{name}`**" if key in form.get("required", ()) else f"`{name}`",
                inner["description"],
                _values(inner),
            )
            yield from _rows(inner, name)
        for key, suffix in (("additionalProperties", ".<id>"), ("items", "[]")):
            if isinstance(form.get(key), dict):
                yield from _rows(form[key], path + suffix)


def _section(title: str, schema: Schema) -> str:
    rows, values = list(_rows(schema, "")), _values(schema)
    table = "\n".join(["", "| Key | Meaning | Values |", "|---|---|---|", *rows, ""]) if rows else ""
    return f"## {title}\n\n{schema.get('description', '')}{f' Values: {values}.' if values else ''}\n{table}"


def keys_page() -> str:
    schema = json.loads((ROOT / "schemas" / "project.schema.json").read_text(encoding="utf-8"))
    sections = [_section(f"`{key}`", inner) for key, inner in schema["properties"].items()]
    shapes = [_section(f"Shape: {key}", inner) for key, inner in schema["$defs"].items() if not key.startswith(SPELLED)]
    return "\n".join([_KEYS_INTRO, *sections, *shapes])


def findings_page() -> str:
    def shown(message: str) -> str:
        return "".join(text + (f"‹{name}›" if name else "") for text, name, _, _ in string.Formatter().parse(message))

    messages = sorted(catalogue("en", "findings").items())
    rows = [_row(f"`{code}`", shown(message)) for code, message in messages if not _FRAGMENT.fullmatch(code)]
    return "\n".join([_FINDINGS_INTRO, *rows, ""])


PAGES = {"project-file.md": keys_page, "findings.md": findings_page}
PAGES["names.md"] = runpy.run_path(str(DOCS / "names_page.py"))["names_page"]

if __name__ == "__main__":
    for name in ("project", "lock"):
        path = ROOT / "schemas" / f"{name}.schema.json"
        path.write_text(with_spellings(path.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
    for file, page in PAGES.items():
        (DOCS / file).write_text(page(), encoding="utf-8", newline="\n")
