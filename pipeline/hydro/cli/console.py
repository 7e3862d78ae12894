"""The terminal: its language, its encoding, and progress on it."""

import codecs
import contextlib
import io
import os
import sys
import unicodedata
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from hydro.model.language import LANGUAGES, Words

if TYPE_CHECKING:
    from hydro.model.execution import Execution

_PATIENCE = 1.0  # seconds before progress is shown
_WINDOWS_SPANISH = 0x0A
_SPELLED = {
    "≥": ">=",
    "≤": "<=",
    "→": "->",
    "√": "sqrt",
    "−": "-",
    "–": "-",
    "×": "x",
    "·": "*",
    "«": '"',
    "»": '"',
    "¿": "",
    "—": "-",
    "°": " deg",
    "Ø": "D",
    "§": "sec. ",
}


def chosen_language(arguments: list[str]) -> str | None:
    """Read before the parser runs, because the help that the parser shows is itself translated."""
    words = [
        part
        for argument in arguments
        for part in (argument.split("=", 1) if argument.startswith("--lang=") else [argument])
    ]
    asked = [value for flag, value in zip(words, words[1:], strict=False) if flag == "--lang" and value in LANGUAGES]  # noqa: RUF007
    return asked[-1] if asked else None


def system_language() -> str:
    for variable in ("LC_ALL", "LC_MESSAGES", "LANG", "LANGUAGE"):
        if value := os.environ.get(variable):
            return "es" if value.lower().startswith(("es", "spanish")) else "en"
    if sys.platform == "win32":
        import ctypes

        return "es" if ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF == _WINDOWS_SPANISH else "en"
    return "en"


def _spell(problem: UnicodeError) -> tuple[str, int]:
    assert isinstance(problem, UnicodeEncodeError)
    character = problem.object[problem.start]
    name = unicodedata.name(character, "")
    plain = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    greek = name.split()[-1].lower() if name.startswith("GREEK") else ""
    return _SPELLED.get(character, plain or greek or "?"), problem.start + 1


def tolerate_old_encodings() -> None:
    """A pipe on Windows may be cp1252 or cp850; a symbol that it lacks is spelled out."""
    codecs.register_error("hydro-spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="hydro-spell")


class _Bar:
    def __init__(self, words: Words) -> None:
        self.words = words
        self.state: tuple[str, float, float | None] = ("working", 0, None)

    def progress(self, task: str, done: float, total: float) -> None:
        self.state = ("working", 0, None) if done >= total else (task, done, total)

    def show(self, finished: Any) -> None:
        if finished.wait(_PATIENCE):
            return
        from rich.console import Console
        from rich.progress import Progress

        with Progress(
            console=Console(stderr=True),
            transient=True,
            auto_refresh=False,
            redirect_stdout=False,
            redirect_stderr=False,
        ) as display:
            shown, task = None, display.add_task("")
            while not finished.wait(0.1):
                name, done, total = self.state
                if name != shown:
                    display.remove_task(task)
                    shown, task = name, display.add_task(self.words(f"cli.task-{name}"), total=total)
                display.update(task, completed=done, refresh=True)


@contextlib.contextmanager
def working(words: Words) -> Iterator[Execution]:
    """All the cores, and a progress bar once the work has gone on for a while on a terminal."""
    from hydro.model.execution import Execution

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if not sys.stderr.isatty():
        yield Execution(cores)
        return
    import threading

    bar, finished = _Bar(words), threading.Event()
    painter = threading.Thread(target=bar.show, args=(finished,), daemon=True)
    painter.start()
    try:
        yield Execution(cores, bar.progress)
    finally:
        finished.set()
        painter.join()
