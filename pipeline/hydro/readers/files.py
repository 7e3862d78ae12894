"""The one place that opens and decodes a user's files."""

import codecs
import hashlib
import unicodedata
from pathlib import Path

from hydro.model.findings import InputError, Source, error
from hydro.readers import limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _encoding(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    head = data[:400].rstrip(b"\0")
    for name, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[0::2])):
        if len(high_bytes) > 2 and high_bytes.count(0) > 0.8 * len(high_bytes):
            return name
    return None


def _eight_bit(line: bytes) -> str:
    for name in ("utf-8", "cp1252"):
        try:
            return line.decode(name)
        except UnicodeDecodeError:
            continue
    return line.decode("latin-1")


def decode(data: bytes, source: Source) -> str:
    """UTF-8, UTF-16 or cp1252 as text with plain line ends."""
    wide = _encoding(data)
    try:
        text = data.decode(wide or "utf-8")
    except UnicodeDecodeError:
        if wide:
            raise InputError(error("not-text", source)) from None
        # Line by line, since a file edited in two programs may hold both.
        text = "".join(map(_eight_bit, data.splitlines(keepends=True)))
    text = text.lstrip("\ufeff").rstrip("\0\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text[:4096]:
        raise InputError(error("not-text", source))
    return unicodedata.normalize("NFC", text)  # a Mac may save ñ as n and a tilde


class Folder:
    """A project's folder. It lets nothing outside be read unless the caller allows it, and hashes what is read."""

    def __init__(self, project: Path, allow_outside: bool = False) -> None:
        self.root = project.parent
        self.allow_outside = allow_outside
        self.named = {project}  # every file that the project asks for, whether or not it is there
        self._hash = hashlib.sha256()

    @property
    def digest(self) -> str:
        return self._hash.hexdigest()

    def locate(self, name: str, named_at: Source) -> Path:
        return self.allowed(self.root / name.replace("\\", "/"), named_at, name)

    def allowed(self, path: Path, named_at: Source, name: str | None = None) -> Path:
        try:
            inside = path.resolve().is_relative_to(self.root.resolve())
        except OSError, ValueError, RuntimeError:
            raise InputError(error("file-not-found", named_at, path=name or path.name)) from None
        if not inside and not self.allow_outside:
            raise InputError(error("outside-folder", named_at, path=name or path.name))
        self.named.add(path)
        return path

    def _read(self, path: Path, named_at: Source) -> bytes:
        try:
            if not path.is_file():
                raise InputError(error("file-not-found", named_at, path=path.as_posix()))
            if path.stat().st_size > limits.FILE_BYTES:
                raise limits.past("bytes", limits.FILE_BYTES, Source(path.as_posix()))
            return path.read_bytes()
        except OSError as problem:
            raise InputError(error("unreadable", named_at, path=path.as_posix(), cause=problem.strerror)) from None

    def data(self, path: Path, named_at: Source) -> bytes:
        data = self._read(path, named_at)
        self._hash.update(data)
        return data

    def text(self, path: Path, named_at: Source) -> str:
        text = decode(self._read(path, named_at), Source(path.as_posix(), 1))
        self._hash.update(text.encode())  # of the text, so that a checkout with CRLF has the same hash
        return text
