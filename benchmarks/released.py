"""The released version that the benchmarks measure against, unpacked from the repository's own history."""

import atexit
import compileall
import io
import shutil
import subprocess
import tempfile
import zipfile
from functools import cache
from pathlib import Path

RELEASE = "c50f6c5"


@cache
def released_source() -> Path:
    """The release's `pipeline` folder, to put on `PYTHONPATH`. It is removed when this process ends."""
    repository = Path(__file__).resolve().parents[1]
    archive = subprocess.run(
        ["git", "archive", "--format=zip", RELEASE], cwd=repository, stdout=subprocess.PIPE, check=True
    ).stdout
    folder = Path(tempfile.mkdtemp(prefix="hydro-released-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    with zipfile.ZipFile(io.BytesIO(archive)) as files:
        files.extractall(folder)
    for source in (folder, repository):  # or each run might be charged for compiling it
        compileall.compile_dir(source / "pipeline", quiet=1)
    return folder / "pipeline"
