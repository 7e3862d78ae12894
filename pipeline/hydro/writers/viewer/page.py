"""The page as one text, with its style, its script and its data inside it."""

import base64
import hashlib
from collections.abc import Iterable
from functools import cache
from html import escape
from typing import Any

from hydro.model.language import LANGUAGES, catalogue
from hydro.model.resources import resource_folder
from hydro.writers.viewer.content import Content, as_script_json

_SCRIPTS = ("words", "source", "network", "shading", "painter", "map", "profile", "details", "verdict", "main")


def _read(name: str) -> str:
    return (resource_folder("templates") / "viewer" / name).read_text(encoding="utf-8")


@cache
def _script() -> str:
    return '"use strict";\n' + "".join(_read(f"{name}.js") for name in _SCRIPTS)


def _allowed(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


@cache
def policy() -> str:
    """The browser runs this script and no other, and fetches from nowhere else."""
    sources = f"script-src {_allowed(_script())}; style-src {_allowed(_read('style.css'))}"
    return f"default-src 'none'; {sources}; img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'"


def page_text(content: Content | None, parts: Iterable[str], language: str, live: dict[str, Any] | None = None) -> str:
    """`live` is the server's status, for a page that follows its file and fetches the parts that it lacks."""
    words = {one: catalogue(one, "viewer") for one in LANGUAGES}
    held = [("start", as_script_json({"language": language, "words": words, "live": live}))]
    held += [(name, content.part(name) or "null") for name in parts] if content else []
    data = "\n".join(f'<script type="application/json" id="part-{name}">{text}</script>' for name, text in held)
    return f"""<!DOCTYPE html>
<html lang="{language}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy()}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{escape(content.title if content else "hydro")}</title>
<style>{_read("style.css")}</style>
</head>
<body>
{_read("body.html")}
{data}
<script>{_script()}</script>
</body>
</html>
"""
