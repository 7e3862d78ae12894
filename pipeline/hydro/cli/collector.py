"""Keeps Python's cyclic garbage collector out of work where it finds little to free."""

import contextlib
import gc
from collections.abc import Iterator


@contextlib.contextmanager
def collector_paused() -> Iterator[None]:
    """A city's documents are millions of objects, most of which are freed with no help from it."""
    gc.disable()
    try:
        yield
    finally:
        # These two count all that was made as old. Otherwise it would be walked at once.
        gc.freeze()
        gc.unfreeze()
        gc.enable()
