"""From the command to a moving race, and `--help`, side by side with the first release.

python -m benchmarks.startup
"""

import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from playwright.sync_api import Browser

from .harness import ROOT, chromium, first_release, serving
from .race import press, wait_for

ROUNDS = 3


def to_a_moving_race(browser: Browser, root: Path, cache: Path) -> float:
    page = browser.new_page()
    page.set_default_timeout(300_000)
    start = perf_counter()
    with serving(root=root, PYTHONPATH=str(root), NUMBA_CACHE_DIR=str(cache)) as server:
        page.goto(server.url)
        wait_for(page, "Rotation 0 of")
        press(page, "Play")
        wait_for(page, "Rotation [1-9]")
        seconds = perf_counter() - start
        wait_for(page, "Rotation 896")  # so that the cache is whole for a warm start
    page.close()
    return seconds


def to_the_help(root: Path) -> float:
    command, start = [sys.executable, "-m", "givens_explorer", "--help"], perf_counter()
    environment = os.environ | {"PYTHONPATH": str(root)}
    subprocess.run(command, cwd=root, env=environment, check=True, capture_output=True)
    return perf_counter() - start


def compare(name: str, target: float, time: Callable[[Path, int], float], release: Path) -> None:
    rounds = [(time(ROOT, n), time(release, n)) for n in range(ROUNDS)]
    now, then = map(median, zip(*rounds, strict=True))
    print(f"{name}: {now:.2f} s against {then:.2f} s: {now / then:.2f} (target {target})")


def main() -> None:
    with chromium() as browser, TemporaryDirectory() as folder, first_release() as release:

        def start(root: Path, n: int) -> float:
            return to_a_moving_race(browser, root, Path(folder, f"cache-{root == ROOT}-{n}"))

        compare("to a moving race, cold", 0.6, start, release)
        compare("to a moving race, warm", 0.6, start, release)
        compare("--help", 0.33, lambda root, _: to_the_help(root), release)


if __name__ == "__main__":
    main()
