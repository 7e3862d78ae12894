"""`hydro view`: a page on this machine that follows a project as it is typed."""

import signal
import threading
from pathlib import Path

from hydro.cli.view.follower import Follower
from hydro.cli.view.server import listening
from hydro.model.findings import InputError, Source, error
from hydro.model.language import Words


def _open_browser(address: str) -> None:
    import webbrowser

    webbrowser.open(address)


def view(path: Path, port: int, opens_browser: bool, allow_outside: bool, words: Words) -> None:
    """Until Ctrl-C. The work is done in this thread, the only one that Ctrl-C interrupts."""
    if not path.is_file():
        raise InputError(error("file-not-found", Source(path.as_posix()), path=path.as_posix()))
    for name in ("SIGINT", "SIGBREAK"):  # the second is Ctrl-Break, on Windows
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.default_int_handler)
    follower = Follower(path, allow_outside, words)
    with listening(port, follower) as server:
        threading.Thread(target=server.serve_forever, args=(0.1,), daemon=True).start()
        try:
            print(words("cli.viewing", file=path.as_posix(), address=server.address), flush=True)
            if opens_browser:  # some browsers keep their caller waiting
                threading.Thread(target=_open_browser, args=(server.address,), daemon=True).start()
            follower.follow()
        except KeyboardInterrupt:
            server.shutdown()
