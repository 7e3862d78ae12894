"""The `hydro` command: parse, call, print."""

import contextlib
import gc
import os
import sys

from hydro.cli import console
from hydro.cli.arguments import expanded
from hydro.cli.streams import guard_output
from hydro.model.findings import InputError
from hydro.model.language import Words


def main() -> None:
    from hydro.cli.app import run_app

    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small or sparse; the cores go to the sweeps
    gc.set_threshold(500_000, 50, 100)  # a city is millions of objects with no cycles among them
    guard_output()
    console.tolerate_old_encodings()
    arguments = expanded(sys.argv[1:])
    chosen = console.chosen_language(arguments)
    words = Words(chosen or console.system_language())
    try:
        status = run_app(arguments, words, chosen)
        sys.stdout.flush()
    except InputError as problem:  # the output itself has failed, as on a full disk
        status = 2
        with contextlib.suppress(InputError):
            print(*(finding.message(words) for finding in problem.findings), file=sys.stderr, flush=True)
    gc.freeze()
    sys.exit(status)
