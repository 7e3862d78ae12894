"""Finding the projects that a call means: in folders, and in git's history."""

import contextlib
import io
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from hydro.model.findings import InputError, Source, error
from hydro.readers.files import decode
from hydro.readers.lock import LOCK_SUFFIX
from hydro.writers.scratch import scratch_folder

_PROJECT_KEY = re.compile(r"^[{\"' ]*(hydro|reservoirs|headloss)[\"']?\s*:", re.MULTILINE)
_HEAD_BYTES = 2**20


def _is_project(path: Path) -> bool:
    """A folder also holds locks, built files and other programs' YAML."""
    if path.suffix.lower() == ".inp":
        return not (path.name == "red.inp" and path.with_name("results.json").exists())
    if path.suffix.lower() not in (".yaml", ".yml") or path.name.endswith(LOCK_SUFFIX) or not path.is_file():
        return False
    try:
        with path.open("rb") as file:
            return _PROJECT_KEY.search(decode(file.read(_HEAD_BYTES), Source(str(path)))) is not None
    except OSError, InputError:
        return True  # reading it properly will say what is wrong


def projects_in(path: Path) -> list[Path]:
    if path.name.endswith(LOCK_SUFFIX):
        stem = path.name.removesuffix(LOCK_SUFFIX)
        return [one for suffix in (".yaml", ".yml", ".inp") if (one := path.with_name(stem + suffix)).is_file()][:1]
    if not path.is_dir():
        return [path]
    found = []
    for folder, inner, names in os.walk(path):
        inner[:] = sorted(
            name for name in inner if not name.startswith(".") and not Path(folder, name, "pyvenv.cfg").exists()
        )
        found += [candidate for name in sorted(names) if _is_project(candidate := Path(folder, name))]
    return found


def _is_file_name(name: str) -> bool:
    before, _, after = name.partition(":")
    starts_with_drive = len(before) == 1 and bool(after)
    looks_like_project = not after and Path(name).suffix.lower() in (".yaml", ".yml", ".inp")
    return starts_with_drive or looks_like_project or os.path.exists(name)


def file_in(name: str) -> str:
    """The FILE of `REVISION:FILE`. The colon of a drive parts nothing."""
    if _is_file_name(name):
        return name
    return name.partition(":")[2] or name


@contextlib.contextmanager
def version_of(name: str, other: str) -> Iterator[Path]:
    """A file, `REVISION:FILE`, or a bare revision of the other file. Its folder comes too, for its tables and lock."""
    if _is_file_name(name):
        yield Path(name)
        return
    import zipfile

    revision, _, file = name.partition(":")
    path = Path(file or other)
    try:
        command = ["git", "-C", str(path.parent), "archive", "--format=zip", "--end-of-options", revision, "."]
        archive = subprocess.run(command, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError) as problem:
        cause = (getattr(problem, "stderr", None) or str(problem).encode()).decode(errors="replace").strip()
        raise InputError(error("no-revision", Source(path.as_posix()), name=name, cause=cause.split("\n")[0])) from None
    with scratch_folder(Path(tempfile.gettempdir()), "hydro-diff-") as folder:
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
        if not Path(folder, path.name).is_file():
            raise InputError(error("file-not-found", Source(path.as_posix()), path=f"{revision}:{path.as_posix()}"))
        yield Path(folder, path.name)
