"""The `hydro` command: parse, call, print."""

import gc
import os
import sys

from hydro.cli import console
from hydro.model.language import Words


def main() -> None:
    from hydro.cli.app import run_app

    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small or sparse; the cores go to the sweeps
    gc.set_threshold(500_000, 50, 100)  # a city is millions of objects with no cycles among them
    console.tolerate_old_encodings()
    chosen = console.chosen_language(sys.argv[1:])
    try:
        status = run_app(sys.argv[1:], Words(chosen or console.system_language()), chosen)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 0
    gc.freeze()
    sys.exit(status)
