"""How long work is spread over cores and shown. Neither changes any result."""

import contextlib
import os
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

Progress = Callable[[str, float, float], None]  # the task's word, how much is done, of how much

_work: Any = None


def _prepare(prepare: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
    global _work
    _work = prepare(*arguments)


def _do(item: Any) -> Any:
    return _work(item)


def unseen(task: str, done: float, total: float) -> None:
    return


def reported[Item](task: str, items: Sequence[Item], progress: Progress) -> Iterator[Item]:
    """The items, with a report before each and after the last."""
    for done, item in enumerate(items):
        progress(task, done, len(items))
        yield item
    progress(task, len(items), len(items))


def _flush_c_output() -> None:
    import ctypes

    with contextlib.suppress(OSError, AttributeError):
        ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)


@contextlib.contextmanager
def quiet_output() -> Iterator[None]:
    """Drops what a compiled library prints, which would otherwise land inside our JSON."""
    try:
        kept = os.dup(1)
    except OSError:  # a program with no console has nothing to spoil
        yield
        return
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        _flush_c_output()
        os.dup2(kept, 1)
        os.close(kept)


def can_fork() -> bool:
    """Forking copies nothing, but is only safe where no other thread, such as a progress bar's, is running."""
    return sys.platform == "linux" and threading.active_count() == 1


class Execution(NamedTuple):
    workers: int = 1
    progress: Progress = unseen

    def map[Item, Result](
        self,
        task: str,
        prepare: Callable[..., Callable[[Item], Result]],
        arguments: tuple[Any, ...],
        items: Sequence[Item],
        heavy: bool,
    ) -> list[Result]:
        """`prepare(*arguments)` runs once in each process and gives the function that is applied to every item."""
        if not heavy or min(self.workers, len(items)) < 2:
            return self._collect(task, map(prepare(*arguments), items), len(items))
        import multiprocessing
        from concurrent.futures import ProcessPoolExecutor

        context = multiprocessing.get_context("fork" if can_fork() else "spawn")
        workers = min(self.workers, len(items), 60)
        with ProcessPoolExecutor(workers, context, _prepare, (prepare, arguments)) as pool:
            return self._collect(task, pool.map(_do, items, chunksize=1 + len(items) // (16 * workers)), len(items))

    def _collect[Result](self, task: str, results: Iterator[Result], total: int) -> list[Result]:
        collected = []
        self.progress(task, 0, total)
        for result in results:
            collected.append(result)
            self.progress(task, len(collected), total)
        return collected
