"""Times `hydro build` beside the released version's whole build of the same file. It needs Linux or macOS.

    python benchmarks/build.py ../shared/networks [words that choose rows]

CPU time is user and system, with the workers'. Memory is the peak of the largest process.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from released import released_source

ROOT = Path(__file__).resolve().parent.parent
NETWORKS = ("owa_exnet-3.inp", "pl_ludwikowice_base.inp", "BWSN2.inp")
MAXRSS_A_MB = 2**20 if sys.platform == "darwin" else 2**10


class Work(NamedTuple):
    file: Path
    options: tuple[str, ...]
    goal: float

    @property
    def name(self) -> str:
        return " ".join([self.file.name, *self.options])


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float


def build(source: Path, file: Path, options: tuple[str, ...] = ()) -> Cost:
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "hydro", "build", str(file), "--out", out, *options]
        start = time.perf_counter()
        process = subprocess.Popen(command, env=os.environ | {"PYTHONPATH": str(source)}, stdout=subprocess.DEVNULL)
        _, _, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        # A design that fails its checks is still built, so the exit status does not tell.
        if not Path(out, "memoria.pdf").is_file():
            sys.exit(f"{source} wrote no PDF of {file}")
    cost = Cost(usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss / MAXRSS_A_MB)
    print(source, file.name, *options, cost, file=sys.stderr, flush=True)
    return cost


def main(networks: Path, words: list[str]) -> None:
    town = ROOT / "projects" / "pueblo.yaml"
    works = [Work(town, ("--only", "memoria.pdf"), 0.6), Work(town, (), 1.0)]
    works += [Work(networks / name, (), 0.3) for name in NETWORKS]
    works = [work for work in works if not words or any(word in work.name for word in words)]
    source = released_source()
    released = {file: build(source, file) for file in dict.fromkeys(work.file for work in works)}
    print("| Build | CPU ratio | Goal | Wall ratio | CPU (s) | Released (s) | Memory (MB) | Released (MB) |")
    print("|---|---|---|---|---|---|---|---|")
    for work in works:
        now, then = build(ROOT / "pipeline", work.file, work.options), released[work.file]
        print(
            f"| `{work.name}` | {now.cpu / then.cpu:.2f} | {work.goal} | {now.wall / then.wall:.2f} "
            f"| {now.cpu:.1f} | {then.cpu:.1f} | {now.megabytes:.0f} | {then.megabytes:.0f} |",
            flush=True,
        )


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), sys.argv[2:])
