"""A hall on one server: a hundred races at once, one heavy neighbour, and repeated visits.

python -m benchmarks.classroom
"""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median
from time import perf_counter

import psutil

import givens_explorer as gx
from tests.harness.browser import chromium
from tests.harness.server import PROMPT_CLEANUP, Server, serving
from tests.harness.visitor import Visitor, arrive, play_out

from .race import frame_rate, press, wait_for

PAGES, VISITS = 100, 100
METHODS = "l1", "greedy", "jacobi"


def with_no_page(threads: int) -> float:
    """The same runs, with their problems built and their kernels loaded beforehand."""
    runs = [(gx.planted(128, 448, seed), method) for seed in range(PAGES) for method in METHODS]
    for run in runs[: len(METHODS)]:
        gx.factorize(*run)
    start = perf_counter()
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(lambda run: gx.factorize(*run).error, runs))
    return perf_counter() - start


def whole_hall(server: Server) -> None:
    """One of the pages is a real tab. Its steps come first, so that it plays during the rush."""
    # Playwright has this thread's event loop, so the websockets live on another.
    with chromium() as browser, ThreadPoolExecutor(1) as thread:
        runner, tab = asyncio.Runner(), browser.new_page()
        tab.set_default_timeout(180_000)
        tab.goto(f"{server.url}?seed={PAGES}")
        wait_for(tab, "Rotation 0 of 896")
        for button, position in ("End", 896), ("Reset", 0):
            press(tab, button)
            wait_for(tab, f"Rotation {position} of 896")
        urls = [f"{server.url}?seed={seed}" for seed in range(PAGES)]
        visitors = thread.submit(runner.run, arrive(*urls)).result()
        playing = thread.submit(runner.run, play_out(visitors))
        rate, seconds = frame_rate(tab), playing.result()
        thread.submit(runner.close)
    settled_megabytes(server)
    alone = min(with_no_page(1), with_no_page(2))
    print(
        f"{PAGES} pages have their last step after {seconds:.1f} s, against {alone:.1f} s with no "
        f"page: {seconds / alone:.2f} (target 2)\n"
        f"a real tab among them: {rate:.0f} frames a second (target 30)",
        flush=True,
    )


async def heavy_neighbour(server: Server) -> None:
    light = await Visitor().open(f"{server.url}?budget=5000")
    arriving = asyncio.ensure_future(Visitor().open(f"{server.url}?problem=ring&d=2048"))
    delays: list[float] = []
    while not arriving.done():
        delays.append(await light.seek(int(light.reach) + 1))
    heavy = await arriving
    heavy.command("want", 10**6)
    delays += [await light.seek(int(light.reach) + 1) for _ in range(60)]
    heavy.close()
    light.close()
    print(
        f"while a neighbour builds and runs d = 2048, a step arrives after {median(delays):.2f} s "
        f"(at worst {max(delays):.2f} s)",
        flush=True,
    )


async def visit(url: str, count: int) -> None:
    """Visitors who leave mid-race."""
    for _ in range(count):
        visitor = await Visitor().open(url)
        visitor.command("want", 400)
        visitor.close()


def settled_megabytes(server: Server) -> float:
    time.sleep(10)  # for the closed sessions to expire
    return psutil.Process(server.process.pid).memory_info().rss / 1e6


def main() -> None:
    with serving(*PROMPT_CLEANUP, NUMBA_THREADING_LAYER="workqueue") as server:
        whole_hall(server)
        asyncio.run(heavy_neighbour(server))
        sizes = [settled_megabytes(server)]
        for _ in range(2):
            asyncio.run(visit(server.url, VISITS // 2))
            sizes.append(settled_megabytes(server))
        shown = ", ".join(f"{size:.0f}" for size in sizes)
        print(f"the server's memory after 0, {VISITS // 2} and {VISITS} more visits: {shown} MB")
        print(f"errors in its log: {server.log().count('Traceback')}")


if __name__ == "__main__":
    main()
