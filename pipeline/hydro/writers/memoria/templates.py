"""The templates, with a project's own over the built-in ones, all in a sandbox."""

import traceback
from collections.abc import Mapping
from typing import Any

import jinja2
from jinja2.exceptions import SecurityError
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from hydro.model.findings import InputError, Source, error
from hydro.model.resources import resource_folder

_LARGEST_FACTOR = 10_000


class _Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset(("*", "**"))

    def call_binop(self, context: Any, operator: str, left: Any, right: Any) -> Any:
        """A power or a repetition could fill the memory in one step."""
        if operator == "**" or not all(
            isinstance(side, int | float) and abs(side) <= _LARGEST_FACTOR**3 for side in (left, right)
        ):
            raise SecurityError(f"{operator} is limited to small numbers")
        return left * right


def _with_subscripts(title: str) -> Markup:
    letter, mark, rest = title.partition("_")
    below, slash, after = rest.partition("/")
    return (
        Markup("{}<sub>{}</sub>{}{}").format(letter, below, slash, after)
        if mark and len(letter) <= 4
        else Markup.escape(title)
    )


def render(overrides: Mapping[str, str], named_at: Source, context: Mapping[str, Any]) -> str:
    built_in = {
        path.name: path.read_text(encoding="utf-8") for path in (resource_folder("templates") / "memoria").iterdir()
    }
    loader = jinja2.DictLoader(
        built_in | {f"built-in/{name}": text for name, text in built_in.items()} | dict(overrides)
    )
    sandbox = _Sandbox(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    sandbox.filters["subscripts"] = _with_subscripts
    del sandbox.globals["lipsum"]
    sandbox.globals.update(context)
    try:
        return sandbox.get_template("memoria.html").render()
    except Exception as problem:
        if not overrides:
            raise
        lines = [
            frame.lineno for frame in traceback.extract_tb(problem.__traceback__) if frame.filename == "<template>"
        ]
        line = getattr(problem, "lineno", None) or (lines[-1] if lines else 1)
        name = getattr(problem, "name", None) or ", ".join(overrides)
        raise InputError(
            error("template", named_at, name=name, line=line, cause=f"{type(problem).__name__}: {problem}")
        ) from None
