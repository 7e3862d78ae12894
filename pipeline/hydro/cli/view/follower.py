"""Works a project again whenever it, or a file that it names, is saved."""

import gc
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from hydro.analysis import Analysis
from hydro.cli.console import working
from hydro.cli.faults import findings_of
from hydro.design.checks.survey import Scope
from hydro.model.findings import Finding
from hydro.model.language import Words
from hydro.readers.files import Folder
from hydro.readers.lock import lock_path
from hydro.readers.project import read_in
from hydro.stages import run
from hydro.writers.findings import Checked, verdict_line
from hydro.writers.viewer.content import Content
from hydro.writers.viewer.verdict import told

Stamps = dict[Path, tuple[int, ...]]
_POLL = 0.03  # s


def _stamp(path: Path) -> tuple[int, ...]:
    try:
        found = path.stat()
    except OSError, ValueError:
        return ()
    return found.st_mtime_ns, found.st_ctime_ns, found.st_size, found.st_ino


def _stamps(paths: Iterable[Path]) -> Stamps:
    return {path: _stamp(path) for path in paths}


class Snapshot(NamedTuple):
    """The last good design stays while the file has a mistake."""

    version: int  # it counts from the clock, so that a page cannot take one process's for another's
    edition: int = 0  # of the design; 0 before the first
    is_working: bool = True
    analysis: Analysis | None = None
    content: Content | None = None
    mistakes: Sequence[Finding] = ()
    stamps: Stamps | None = None  # of the files, before they were read


class Follower:
    def __init__(self, path: Path, allow_outside: bool, words: Words) -> None:
        self.path, self.words, self._allow_outside = path, words, allow_outside
        self.snapshot, self._news = Snapshot(time.time_ns() // 10**6), threading.Condition()

    def status(self, snapshot: Snapshot) -> dict[str, Any]:
        mistake = told(self.path.as_posix(), snapshot.mistakes, readable=False) if snapshot.mistakes else None
        return {
            "version": snapshot.version,
            "edition": snapshot.edition,
            "working": snapshot.is_working,
            "mistake": mistake,
        }

    def wait_for(self, is_ready: Callable[[Snapshot], bool], seconds: float | None = None) -> Snapshot:
        with self._news:
            self._news.wait_for(lambda: is_ready(self.snapshot), seconds)
            return self.snapshot

    def up_to_date(self) -> Snapshot:
        """Of the files as they now stand."""
        while not self._is_fresh(snapshot := self.wait_for(self._is_fresh, 10 * _POLL)):
            pass
        return snapshot

    @staticmethod
    def _is_fresh(snapshot: Snapshot) -> bool:
        return snapshot.stamps is not None and not snapshot.is_working and _stamps(snapshot.stamps) == snapshot.stamps

    def _publish(self, **changes: Any) -> None:
        with self._news:
            self.snapshot = self.snapshot._replace(version=self.snapshot.version + 1, **changes)
            self._news.notify_all()

    def _work(self, before: Stamps) -> None:
        self._publish(is_working=True)
        folder, file = Folder(self.path, self._allow_outside), self.path.as_posix()
        try:
            try:
                project = read_in(folder, self.path)
            finally:
                stamps = {path: before.get(path, _stamp(path)) for path in (*folder.named, lock_path(self.path))}
            with working(self.words) as execution:
                analysis = run(project, Scope(keeps_moments=True), execution)
            content = Content(analysis)
            content.part("design")
        except Exception as problem:
            checked = Checked(file, findings_of(problem, file), readable=False)
            self._publish(is_working=False, mistakes=checked.findings, stamps=stamps)
        else:
            checked, design = Checked(file, analysis.findings), {"analysis": analysis, "content": content}
            self._publish(is_working=False, mistakes=(), stamps=stamps, edition=self.snapshot.version, **design)
        print(time.strftime("%H:%M:%S"), verdict_line(checked, self.words), flush=True)

    def follow(self) -> None:
        """An editor may save in several writes, so a change is taken once it has stood for a moment."""
        self._work(_stamps([self.path, lock_path(self.path)]))
        seen, idle = self.snapshot.stamps, 0
        while True:
            time.sleep(_POLL)
            now, idle = _stamps(self.snapshot.stamps or ()), idle + 1
            if now != self.snapshot.stamps and now == seen:
                self._work(now)
                idle = 0
            elif idle == 30:  # the command seldom collects, and the last design is a cycle
                gc.collect()
            seen = now
