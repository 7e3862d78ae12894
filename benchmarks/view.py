"""`hydro view` in Chromium: a save beside a cold `hydro check`, and the frames of a pan beside those at rest.

`python benchmarks/view.py` needs the `test` extra, and `chromium` on the PATH.
"""

import re
import shutil
import statistics
import subprocess
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright
from speed import HERE, HYDRO, WORK, run, streets

REPEATS = 5
# The edition is set as it is drawn. Asking for it from outside the page would take a core from the server.
NEXT_EDITION = """async (edition) => {
  while (map.scene.source.edition === edition) await new Promise((resolve) => setTimeout(resolve, 10));
}"""
FRAMES = """async (step) => {
  const gaps = [];
  for (let frame = 0, last = await new Promise(requestAnimationFrame); frame < 120; frame++) {
    if (step) map.pan(frame < 60 ? step : -step, 0);
    const now = await new Promise(requestAnimationFrame);
    gaps.push(now - last);
    last = now;
  }
  return gaps;
}"""


def saved(page: Page, path: Path) -> float:
    """Seconds from the save until the page has drawn it."""
    edition, began = page.evaluate("map.scene.source.edition"), time.perf_counter()
    path.write_bytes(path.read_bytes() + b"\n")
    page.evaluate(NEXT_EDITION, edition)
    return time.perf_counter() - began


def row(page: Page, path: Path) -> str:
    command = [*HYDRO, "view", path, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            page.goto(re.search(r"http://\S+", server.stdout.readline())[0])
            while not page.evaluate("Boolean(map.scene)"):
                time.sleep(0.05)
            pairs = [(saved(page, path), run([*HYDRO, "check", path])[0]) for _ in range(REPEATS)]
            still, panning = (statistics.quantiles(page.evaluate(FRAMES, step), n=20)[-1] for step in (0, 4))
        finally:
            server.terminate()
    save, check = map(min, zip(*pairs, strict=True))
    return f"| {path.name} | {save:.2f} | {check:.2f} | {save / check:.2f} | {panning / still:.1f} |"


def main() -> None:
    town, _ = (Path(shutil.copy(HERE.parent / "projects" / name, WORK)) for name in ("pueblo.yaml", "pueblo.lock.yaml"))
    print("| Project | Save (s) | Cold check (s) | Ratio | A slow frame of a pan, over one at rest |")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for path in (town, streets(1300)[0], streets(13000)[0]):
            print(row(browser.new_page(), path), flush=True)


if __name__ == "__main__":
    try:
        main()
    finally:
        shutil.rmtree(WORK)
