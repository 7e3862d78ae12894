"""The lock file beside a project."""

from pathlib import Path
from typing import Any

from hydro.model.findings import Finding, InputError, Source
from hydro.model.settings import Lock, LockedLine
from hydro.readers.files import Folder
from hydro.readers.quantities import Quantities
from hydro.readers.schema_forms import schema_of
from hydro.readers.tree import KeyGroup

LOCK_SUFFIX = ".lock.yaml"


def lock_path(project: Path) -> Path:
    return project.with_name(project.stem + LOCK_SUFFIX)


def _by_name(section: KeyGroup) -> dict[str, dict[str, float | None]]:
    return {name: {key: None if v == "none" else v for key, v in values.items()} for name, values in section.items()}


def _line(entry: KeyGroup) -> LockedLine:
    def rows(key: str, *columns: str) -> Any:
        if key not in entry:
            return None
        return tuple(tuple(row[column] for column in columns) for row in entry[key] if not row.invalid)

    chambers = tuple(entry["chambers"]) if "chambers" in entry else None
    return LockedLine(
        rows("reaches", "length", "diameter", "catalog"), chambers, rows("parallel", "diameter", "catalog")
    )


def read_lock(project: Path, folder: Folder, findings: list[Finding]) -> Lock | None:
    if not lock_path(project).exists():
        return None
    from hydro.readers.validation import validated
    from hydro.readers.yaml_tree import read_yaml

    source = Source(lock_path(project).as_posix(), 1)
    text = folder.text(folder.locate(lock_path(project).name, source), source)
    entry = validated(read_yaml(text, source.file, findings), schema_of("lock"), Quantities(), findings)
    return Lock(
        source=source,
        tolerance=entry.section("tolerance"),
        diameters=entry.section("diameters"),
        flows=_by_name(entry.section("flows")),
        pressures=_by_name(entry.section("pressures")),
        quantities=entry.section("quantities"),
        version=entry.get("version"),
        storage=entry.section("storage"),
        motors=_by_name(entry.section("motors")),
        checks=_by_name(entry.section("checks")),
        lines={name: _line(line) for name, line in entry.section("lines").items()},
        protection=entry.section("protection"),
        closing_times=entry.section("closing_times"),
    )


def tolerance_of(project: Path) -> dict[str, float]:
    """What the user set in the present lock, which a new one keeps. A lock that cannot be read has none."""
    try:
        lock = read_lock(project, Folder(project), [])
    except InputError:
        return {}
    return dict(lock.tolerance) if lock else {}
