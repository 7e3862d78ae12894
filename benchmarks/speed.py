"""hydro beside its peers, in one run: `python benchmarks/speed.py [WORD ...]` runs the rows whose name holds a word.

Each side is run in turn, and its best time is taken. Needs the `test` extra, and Linux or macOS for peak memory.
"""

import compileall
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from functools import cache
from importlib.util import find_spec
from pathlib import Path

HERE = Path(__file__).resolve().parent
WORK = Path(tempfile.mkdtemp(prefix="hydro-speed-"))
WNTR_NETWORKS = Path(find_spec("wntr").origin).parent / "library" / "networks"
HYDRO = [sys.executable, "-m", "hydro"]


@cache
def streets(pipes: int) -> tuple[Path, Path]:
    """Written by another process: a child's peak memory would count its parent's."""
    subprocess.run([sys.executable, HERE / "streets.py", WORK, str(pipes)], check=True)
    return WORK / f"streets{pipes}.yaml", WORK / f"streets{pipes}.inp"


def peer(name: str, path: Path) -> list:
    return [sys.executable, HERE / "peers.py", name, path]


def run(command: list) -> tuple[float, float, str]:
    """Seconds, peak memory in MB, and the last line printed."""
    began = time.perf_counter()
    process = subprocess.Popen(command, cwd=WORK, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    printed = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in ((0, 1) if command[:3] == HYDRO else (0,)):  # 1: a design that fails
        raise SystemExit(f"failed: {command}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return time.perf_counter() - began, megabytes, printed.strip().rpartition("\n")[2]


def rows() -> dict:
    """Name: the greatest ratio allowed, repeats, whether the jobs time themselves, and our command and the peer's."""
    net3, net6 = WNTR_NETWORKS / "Net3.inp", WNTR_NETWORKS / "Net6.inp"
    return {
        "solve, 13,000 pipes": (
            1.0,
            7,
            True,
            lambda: (peer("hydro_solve", streets(13000)[1]), peer("epanet_solve", streets(13000)[1])),
        ),
        "solve, 130,000 pipes": (
            0.33,
            2,
            True,
            lambda: (peer("hydro_solve", streets(130000)[1]), peer("epanet_solve", streets(130000)[1])),
        ),
        "check .inp, 13,000 pipes": (
            0.4,
            5,
            False,
            lambda: ([*HYDRO, "check", streets(13000)[1]], peer("wntr_epanet", streets(13000)[1])),
        ),
        "check YAML, 13,000 pipes": (
            1.0,
            3,
            False,
            lambda: ([*HYDRO, "check", streets(13000)[0]], peer("yaml_load", streets(13000)[0])),
        ),
        "outages, 1,300 pipes": (
            1.0,
            3,
            True,
            lambda: (peer("hydro_outages", streets(1300)[1]), peer("epanet_outages", streets(1300)[1])),
        ),
        "simulate Net3": (0.2, 5, False, lambda: ([*HYDRO, "simulate", net3], peer("wntr_python", net3))),
        "simulate Net6": (0.2, 1, False, lambda: ([*HYDRO, "simulate", net6], peer("wntr_python", net6))),
        "build, 1,000 pipes": (
            2.5,
            2,
            False,
            lambda: ([*HYDRO, "build", streets(1000)[0]], peer("plain_table", WORK / "table.pdf")),
        ),
        "--help": (3.0, 15, False, lambda: ([*HYDRO, "--help"], [sys.executable, "-c", "import typer"])),
    }


def growth() -> None:
    sizes = (13000, 130000)
    small, large = (json.loads(run(peer("hydro_stages", streets(pipes)[0]))[2]) for pipes in sizes)
    (_, little, _), (seconds, much, _) = (run([*HYDRO, "check", streets(pipes)[0]]) for pipes in sizes)
    print(
        "\nTen times the pipes, from 13,000: " + ", ".join(f"{name} {large[name] / small[name]:.1f}×" for name in small)
    )
    print(f"check YAML, 130,000 pipes: {seconds:.1f} s and {much:.0f} MB, {much / little:.1f}× the memory")


def main(words: list[str]) -> None:
    # pip has compiled the peers; an editable install may not have been.
    compileall.compile_dir(Path(find_spec("hydro").origin).parent, quiet=1)
    print("| Work | hydro (s) | Peer (s) | Ratio | At most | hydro (MB) | Peer (MB) |\n|---|---|---|---|---|---|---|")
    for name, (limit, repeats, self_timed, commands) in rows().items():
        if words and not any(word in name for word in words):
            continue
        runs = [[run(command) for command in commands()] for _ in range(repeats)]
        ours, theirs = (min(float(one[side][2]) if self_timed else one[side][0] for one in runs) for side in (0, 1))
        memory = " | ".join(f"{max(one[side][1] for one in runs):.0f}" for side in (0, 1))
        print(f"| {name} | {ours:.3f} | {theirs:.3f} | {ours / theirs:.2f} | {limit} | {memory} |", flush=True)
    if not words or "growth" in words:
        growth()


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    finally:
        shutil.rmtree(WORK)
