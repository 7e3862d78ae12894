"""Answers this machine's browser from memory. It reads no file on request, and changes nothing."""

import errno
import socket
import sys
import threading
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from socketserver import ThreadingTCPServer
from typing import Any

from hydro.cli.view.follower import Follower
from hydro.model.findings import InputError, error
from hydro.writers.findings import as_json, refusal_document
from hydro.writers.results import results_document
from hydro.writers.viewer.content import as_script_json
from hydro.writers.viewer.page import page_text, policy

_HOST = "127.0.0.1"
_PATIENCE = 4.0  # s for which a page waits for news before it asks again
_FIRST_WAIT = 3.0  # s for the first design, after which the page comes empty and says that it is working
_JSON = "application/json"


class Server(ThreadingTCPServer):
    """Not an HTTPServer, which looks its own name up."""

    daemon_threads = True
    allow_reuse_address = sys.platform != "win32"  # there it would share a port that is in use
    request_queue_size = 64

    def __init__(self, port: int, follower: Follower) -> None:
        self.follower, self.making = follower, threading.Lock()
        super().__init__((_HOST, port), _Handler)
        self.port = self.socket.getsockname()[1]
        self.address = f"http://{_HOST}:{self.port}/"

    def server_bind(self) -> None:
        if sys.platform == "win32":
            self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
        super().server_bind()

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # a page that was closed is no fault
            super().handle_error(request, client_address)


def listening(port: int, follower: Follower) -> Server:
    try:
        return Server(port, follower)
    except OSError as problem:
        if problem.errno == errno.EADDRINUSE:
            raise InputError(error("port-busy", None, port=str(port))) from None
        raise InputError(error("port-refused", None, port=str(port), cause=problem.strerror)) from None


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 60

    def log_message(self, format: str, *args: Any) -> None:
        return

    def _send(self, status: HTTPStatus, kind: str = "text/plain", text: str | None = None) -> None:
        body = (status.phrase if text is None else text).encode(errors="replace")
        self.send_response(status)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Content-Security-Policy", f"{policy()}; frame-ancestors 'none'")
        self.send_header("Cache-Control", "no-store")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Cross-Origin-Resource-Policy", "same-origin")
        self.send_header("Allow", "GET, HEAD")
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(body)

    def _is_for_this_machine(self) -> bool:
        """Another site can point its own name at 127.0.0.1, and would then read the design."""
        names = {f"{name}{port}" for name in (_HOST, "localhost") for port in ("", f":{self.server.port}")}
        hosts = self.headers.get_all("Host", [])
        return len(hosts) == 1 and hosts[0].strip().lower() in names

    def _page(self) -> str:
        follower = self.server.follower
        snapshot = follower.wait_for(lambda one: one.stamps is not None, _FIRST_WAIT)
        with self.server.making:
            return page_text(
                snapshot.content, ("design", "state-0"), follower.words.language, follower.status(snapshot)
            )

    def _results(self) -> str:
        snapshot, words = self.server.follower.up_to_date(), self.server.follower.words
        if snapshot.mistakes or not snapshot.analysis:
            return as_json(refusal_document(snapshot.mistakes, words))
        return as_json(results_document(snapshot.analysis, words, snapshot.analysis.findings, with_period=True))

    def _data(self, path: str) -> str | None:
        follower = self.server.follower
        match path.split("/"):
            case ["", "results.json"]:
                return self._results()
            case ["", "news", seen]:
                return as_script_json(
                    follower.status(follower.wait_for(lambda one: str(one.version) != seen, _PATIENCE))
                )
            case ["", "part", edition, name]:
                snapshot = follower.snapshot
                with self.server.making:
                    return (
                        snapshot.content.part(name) if snapshot.content and str(snapshot.edition) == edition else None
                    )
        return None

    def do_GET(self) -> None:
        path = self.path.partition("?")[0]
        if not self._is_for_this_machine():
            self._send(HTTPStatus.FORBIDDEN)
        elif path == "/":
            self._send(HTTPStatus.OK, "text/html", self._page())
        elif (text := self._data(path)) is not None:
            self._send(HTTPStatus.OK, _JSON, text)
        else:
            self._send(HTTPStatus.NOT_FOUND)

    def do_POST(self) -> None:
        self._send(HTTPStatus.METHOD_NOT_ALLOWED)

    do_HEAD = do_GET
    do_PUT = do_PATCH = do_DELETE = do_POST
