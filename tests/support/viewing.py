"""`hydro view` as a user runs it."""

import contextlib
import http.client
import json
import os
import re
import signal
import subprocess
import sys

from support.projects import network

# 20 L/s lose 8.3 m in the first pipe, and 10 L/s lose 8.3 m in the second, by Hazen-Williams.
STREET = network(
    {"P": ("R", "A", 1000, 150), "Q": ("A", "B", 500, 100, {"profile": [[0, 60], [250, 70], [500, 50]]})},
    {
        "A": {"elevation": 60, "demand": 10, "x": 1000, "y": 0},
        "B": {"elevation": 50, "demand": 10, "x": 1000, "y": 500},
    },
    {"R": {"head": 100, "x": 0, "y": 0}},
    criteria={"min_pressure": 10},
)


def loss(litres, length, millimetres):
    return 10.66672 * length * (litres / 1e3 / 140) ** 1.852 / (millimetres / 1e3) ** 4.871


class Viewer:
    def __init__(self, path, *options):
        group = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP} if sys.platform == "win32" else {}
        self.process = subprocess.Popen(
            [sys.executable, "-m", "hydro", "view", str(path), "--no-browser", "--lang", "en", *options],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=os.environ | {"PYTHONIOENCODING": "utf-8"},
            encoding="utf-8",
            **group,
        )
        self.address, port = re.search(r"http://127.0.0.1:(\d+)/", self.process.stdout.readline()).group(0, 1)
        self.port = int(port)

    def ask(self, path, method="GET", **headers):
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)) as connection:
            connection.request(method, path, headers=headers)
            answer = connection.getresponse()
            return answer.status, answer.read().decode()

    def results(self):
        return json.loads(self.ask("/results.json")[1])

    def interrupt(self):
        """Its exit status, and what it has complained of."""
        self.process.send_signal(signal.CTRL_BREAK_EVENT if sys.platform == "win32" else signal.SIGINT)
        _, complaints = self.process.communicate(timeout=30)
        return self.process.returncode, complaints


@contextlib.contextmanager
def viewing(path, *options):
    viewer = Viewer(path, *options)
    with viewer.process:
        try:
            yield viewer
        finally:
            viewer.process.kill()
