"""Output that goes to a pipe or a file, and not to a terminal."""

import errno
import io
import os
import stat
import sys
from typing import Any, TextIO

from hydro.model.findings import InputError, error


class _Outlet(io.RawIOBase):
    """Drops what is written once the reader has gone, so that a command still ends with its own status."""

    def __init__(self, stream: io.TextIOWrapper) -> None:
        self._stream = stream  # kept, because it closes the file when it is collected
        self._raw: Any = getattr(stream.buffer, "raw", stream.buffer)
        self._has_failed = False

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._stream.fileno()

    def write(self, data: Any) -> int | None:
        if self._has_failed:  # Python would otherwise report the same full disk again as it exits
            return len(data)
        try:
            written: int | None = self._raw.write(data)
        except OSError as problem:
            if not self._reader_has_gone(problem):
                self._has_failed = True
                raise InputError(error("cannot-print", None, cause=problem.strerror)) from None
            return len(data)
        return written

    def _reader_has_gone(self, problem: OSError) -> bool:
        if problem.errno == errno.EINVAL:  # what Windows says of a closed pipe
            return not stat.S_ISREG(os.fstat(self.fileno()).st_mode)
        return isinstance(problem, ConnectionError)


def _guarded(stream: TextIO | None) -> TextIO:
    if stream is None:  # pythonw, or a descriptor that the caller closed
        return open(os.devnull, "w", encoding="utf-8")
    if not isinstance(stream, io.TextIOWrapper) or stream.isatty():
        return stream
    stream.flush()
    return io.TextIOWrapper(
        io.BufferedWriter(_Outlet(stream)),
        encoding=stream.encoding,
        errors=stream.errors,
        newline="\n",  # the same bytes on every system
        line_buffering=stream.line_buffering or stream.write_through,
    )


def guard_output() -> None:
    sys.stdout, sys.stderr = _guarded(sys.stdout), _guarded(sys.stderr)


def print_as_utf8() -> None:
    """For what GitHub reads. On Windows a pipe would otherwise get the system's code page."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors=sys.stdout.errors)
