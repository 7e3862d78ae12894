"""Writes a set of files whole or not at all. At every instant each file is its old self or its new one."""

import contextlib
import os
import shutil
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from hydro.model.findings import InputError, Source, error
from hydro.writers.scratch import remove_scratch, scratch_folder
from hydro.writers.turns import turn_in

_SCRATCH = ".hydro-"


def _refuse_inputs(targets: Iterable[Path], inputs: Collection[Path]) -> None:
    present = [path for path in inputs if path.is_file()]
    for target in targets:
        if target.is_file() and any(target.samefile(path) for path in present):
            raise InputError(error("writes-over-input", Source(target.as_posix())))


def _write_to_disk(path: Path, content: bytes) -> None:
    path.unlink(missing_ok=True)
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())  # or a power cut could leave the new name with no content


def _keep(target: Path, kept: Path) -> None:
    """Give the old file a second name, so that it can be put back and never leaves its place."""
    try:
        os.link(target, kept)
    except OSError:  # a memory stick has no links
        shutil.copy2(target, kept)


def write_all(
    folder: Path, files: Mapping[str, bytes], stale: Collection[str] = (), inputs: Collection[Path] = ()
) -> tuple[Path, ...]:
    """Write the files and delete the stale ones, unless one of them is among the `inputs`.

    On Windows a file open in Excel cannot be replaced; then those already replaced are put back.
    """
    target = folder
    # Each is written beside its target, not in the private scratch folder, whose permissions it would keep.
    partials = {name: folder / f".{name}.partial" for name in files}
    try:
        _refuse_inputs((folder / name for name in (*files, *stale)), inputs)
        folder.mkdir(parents=True, exist_ok=True)
        with turn_in(folder), scratch_folder(folder, _SCRATCH) as scratch, contextlib.ExitStack() as undo:
            for left in set(folder.glob(_SCRATCH + "[0-9a-f]" * 16)) - {scratch}:  # by a write that was killed
                remove_scratch(left)
            for name, partial in partials.items():
                target = folder / name
                undo.callback(partial.unlink, missing_ok=True)
                _write_to_disk(partial, files[name])
            for name in (*stale, *files):
                target, kept = folder / name, scratch / f"{name}.old"
                was_there = target.is_file()
                if was_there:
                    _keep(target, kept)
                if name in files:
                    os.replace(partials[name], target)
                elif was_there:
                    os.replace(target, scratch / name)
                if was_there:
                    undo.callback(os.replace, kept, target)
                elif name in files:
                    undo.callback(target.unlink)
            undo.pop_all()
    except OSError as problem:
        raise InputError(error("cannot-write", Source(target.as_posix()), cause=problem.strerror)) from None
    return tuple(folder / name for name in files)


def write_one(path: Path, content: bytes, inputs: Collection[Path] = ()) -> None:
    write_all(path.parent, {path.name: content}, inputs=inputs)
