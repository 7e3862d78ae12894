"""YAML for people to keep: an imported project, and the lock."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from hydro.model.settings import Lock, LockedLine, Recorded
from hydro.model.version import FORMAT

_PLAIN = re.compile(r"[^\W\d_][\w.-]*|\d[\d.]* in")
_OTHER_TOOLS_WOULD_CONVERT = {"y", "n", "yes", "no", "on", "off", "true", "false", "null"}
_VERBATIM_KEYS = ("hydro", "enabled", "overflow", "emitter_backflow")
# How many levels of each section are laid out in lines; what is deeper goes on one line.
_LEVELS = {"network": 2, "rules": 2, "epanet": 3, "flows": 2, "pressures": 2, "lines": 3}


def _scalar(value: Any) -> str:
    if isinstance(value, float | int):
        text = f"{value + 0.0:.12g}"
        return text.replace("e", ".0e") if "e" in text and "." not in text else text
    if _PLAIN.fullmatch(value) and value.lower() not in _OTHER_TOOLS_WOULD_CONVERT:
        return str(value)
    quoted = json.dumps(value, ensure_ascii=False)
    return "".join(
        c if c.isprintable() and c not in "“”‘’„" else f"\\U{ord(c):08x}" if ord(c) > 0xFFFF else f"\\u{ord(c):04x}"
        for c in quoted
    )


def _inline(value: Any, key: str = "") -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{name}: {_inline(item, name)}" for name, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return value if key in _VERBATIM_KEYS and value in ("true", "false", "1") else _scalar(value)


def _lines(key: str, value: Any, levels: int, indent: str) -> Iterator[str]:
    if not (levels and value and isinstance(value, Mapping | list)):
        yield f"{indent}{_scalar(key)}: {_inline(value, key)}"
        return
    yield f"{indent}{_scalar(key)}:"
    if isinstance(value, list):
        yield from (f"{indent}  - {_inline(item)}" for item in value)
    else:
        for name, item in value.items():
            yield from _lines(name, item, levels - 1, indent + "  ")


def yaml_text(document: Mapping[str, Any], comment: str) -> str:
    lines = ["# " + "".join(c if c.isprintable() else " " for c in line) for line in comment.splitlines()]
    for key, value in document.items():
        lines += (
            ["", *_lines(key, value, _LEVELS.get(key, 1), "")]
            if isinstance(value, Mapping | list)
            else _lines(key, value, 0, "")
        )
    return "\n".join(lines) + "\n"


def _line(line: LockedLine) -> dict[str, Any]:
    entry: dict[str, Any] = {}
    if line.reaches is not None:
        entry["reaches"] = [
            {"length": length, "diameter": size, "catalog": name} for length, size, name in line.reaches
        ]
    if line.chambers is not None:
        entry["chambers"] = list(line.chambers)
    if line.parallel is not None:
        entry["parallel"] = [{"diameter": size, "catalog": name} for size, name in line.parallel]
    return entry


def lock_text(lock: Lock, comment: str) -> str:
    def written(value: float | str | None, digits: int) -> float | str:
        if value is None:
            return "none"
        return value if isinstance(value, str) else round(value, digits)

    def ordered(values: Recorded, digits: int = 3) -> dict[str, Any]:
        return {key: written(values[key], digits) for key in sorted(values)}

    document: dict[str, Any] = {"hydro": FORMAT, "version": lock.version}
    document |= {"tolerance": ordered(lock.tolerance, 9), "diameters": ordered(lock.diameters, 6)}
    if lock.lines:
        document["lines"] = {name: _line(lock.lines[name]) for name in sorted(lock.lines)}
    for key, by_scenario in (("flows", lock.flows), ("pressures", lock.pressures)):
        document[key] = {name: ordered(by_scenario[name]) for name in sorted(by_scenario)}
    document["quantities"] = ordered(lock.quantities)
    if lock.storage:
        document["storage"] = ordered(lock.storage)
    by_key: dict[str, Mapping[str, Recorded]] = {"motors": lock.motors, "protection": lock.protection}
    for key, by_name in (by_key | {"closing_times": lock.closing_times, "checks": lock.checks}).items():
        if by_name:
            document[key] = {name: ordered(by_name[name], 5 if key == "protection" else 3) for name in sorted(by_name)}
    return yaml_text(document, comment)
