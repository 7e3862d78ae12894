"""Lets one process at a time write into a folder. The system ends a turn even if its process is killed."""

import contextlib
import errno
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path

_PATIENCE = 60  # s
_PAUSE = 0.05  # s


def _try_turn(folder: Path) -> int:
    """Return the descriptor that holds the turn, or raise `BlockingIOError` while another process has it."""
    if sys.platform == "win32":
        try:
            # Windows cannot lock a folder, but it deletes a temporary file when its last handle closes.
            return os.open(folder / ".hydro-writing", os.O_CREAT | os.O_EXCL | os.O_TEMPORARY)
        except FileExistsError:
            raise BlockingIOError from None
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        os.close(descriptor)
        raise
    except OSError:
        pass  # some network drives have no locks, and their files must still be written
    return descriptor


@contextlib.contextmanager
def turn_in(folder: Path) -> Iterator[None]:
    """Wait until no other process writes into the folder, and keep the others waiting meanwhile."""
    deadline = time.monotonic() + _PATIENCE
    while True:
        try:
            descriptor = _try_turn(folder)
            break
        except BlockingIOError:
            if time.monotonic() > deadline:
                raise OSError(errno.EBUSY, os.strerror(errno.EBUSY)) from None
            time.sleep(_PAUSE)
    try:
        yield
    finally:
        os.close(descriptor)
