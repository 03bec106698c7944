"""A class on one server: thirty races at once, one heavy neighbour, and a hundred visits.

python -m benchmarks.classroom
"""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median
from time import perf_counter

import psutil

from .harness import Server, chromium, serving
from .race import press, wait_for
from .visitor import Visitor

VISITORS, TABS, VISITS = 30, 3, 100
PROMPT_CLEANUP = "--check-unused-sessions", "1000", "--unused-session-lifetime", "5000"


async def arrive(url: str, count: int) -> list[Visitor]:
    return [await Visitor().open(url) for _ in range(count)]


async def play_out(visitors: list[Visitor]) -> list[float]:
    """Play to the end and leave. Returns how long each one's Play took to show."""
    delays = await asyncio.gather(*(visitor.command("play") for visitor in visitors))
    await asyncio.gather(*(visitor.finish() for visitor in visitors))
    for visitor in visitors:
        visitor.close()
    return delays


def whole_class(server: Server) -> None:
    # Playwright has this thread's event loop, so the websockets live on another.
    with chromium() as browser, ThreadPoolExecutor(1) as thread:
        runner = asyncio.Runner()
        tabs = [browser.new_page() for _ in range(TABS)]
        for tab in tabs:
            tab.set_default_timeout(180_000)
            tab.goto(server.url)
            wait_for(tab, "Rotation 0 of 896")
        visitors = thread.submit(runner.run, arrive(server.url, VISITORS - TABS)).result()
        start = perf_counter()
        playing = thread.submit(runner.run, play_out(visitors))
        for tab in tabs:
            press(tab, "Play")
        for tab in tabs:
            wait_for(tab, "Rotation 896 of 896")
        delays, seconds = playing.result(), perf_counter() - start
        thread.submit(runner.close)
    print(
        f"{VISITORS} visitors, {TABS} of them in Chromium: all finished the 9 s race in "
        f"{seconds:.1f} s, with a median of {median(v.frames for v in visitors):.0f} frames each; "
        f"the slowest Play showed after {max(delays):.2f} s",
        flush=True,
    )


async def heavy_neighbour(server: Server) -> None:
    light = await Visitor().open(server.url)
    arriving = asyncio.ensure_future(Visitor().open(f"{server.url}?problem=ring&d=2048"))
    delays: list[float] = []
    for _ in range(1000):
        delays.append(await light.command("back" if len(delays) % 2 else "step"))
        if arriving.done():
            break
    heavy = await arriving
    await heavy.command("end")
    delays += [await light.command("step") for _ in range(60)]
    heavy.close()
    light.close()
    print(
        f"while a neighbour builds and runs d = 2048, a command shows after {median(delays):.2f} s "
        f"(at worst {max(delays):.2f} s)",
        flush=True,
    )


async def visit(url: str, count: int) -> None:
    """Visitors who leave mid-race."""
    for _ in range(count):
        visitor = await Visitor().open(url)
        await visitor.command("play")
        visitor.close()


def settled_megabytes(server: Server) -> float:
    time.sleep(8)  # for the closed sessions to expire
    return psutil.Process(server.process.pid).memory_info().rss / 1e6


def main() -> None:
    with serving(*PROMPT_CLEANUP, NUMBA_THREADING_LAYER="workqueue") as server:
        whole_class(server)
        settled_megabytes(server)
        asyncio.run(heavy_neighbour(server))
        sizes = [settled_megabytes(server)]
        for _ in range(2):
            asyncio.run(visit(server.url, VISITS // 2))
            sizes.append(settled_megabytes(server))
        shown = ", ".join(f"{size:.0f}" for size in sizes)
        print(f"the server's memory after 0, {VISITS // 2} and {VISITS} more visits: {shown} MB")
        print(f"its threads: {psutil.Process(server.process.pid).num_threads()}")
        print(f"errors in its log: {server.log().count('Traceback')}")


if __name__ == "__main__":
    main()
