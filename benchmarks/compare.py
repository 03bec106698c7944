"""`gx.compare` against a plain loop, and the Compare page against its runs with no page.

python -m benchmarks.compare
"""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from statistics import median
from time import perf_counter
from typing import Any

from playwright.sync_api import Browser, Page

import givens_explorer as gx
from givens_explorer.algorithms import RIVALS
from givens_explorer.problems.targets import target_of
from tests.harness.browser import chromium
from tests.harness.server import Server, serving
from tests.harness.visitor import Comparer

from .measuring import timed
from .race import frame_rate, wait_for

OPENING = {"d": 64, "k": [96, 192, 288, 384, 480]}
VISITORS, REPEATS, MINUTE = 30, 3, 60

# Seconds from the board's first drawing until it has a dot for the first seed, and for all.
_CLOCK = """async ([first, all]) => {
    const within = (node) => [...node.querySelectorAll("*")].flatMap((e) =>
        e.shadowRoot ? [e, ...within(e.shadowRoot)] : [e])
    const until = async (find) => {
        while (!find()) await new Promise((done) => setTimeout(done, 30))
        return performance.now() / 1000
    }
    let dots
    const drawn = await until(() => (dots = within(document).find((e) => e.matches(".dots"))))
    return [
        (await until(() => dots.childElementCount >= first)) - drawn,
        (await until(() => dots.childElementCount >= all)) - drawn,
    ]
}"""


def plain_loop(name: str, d: int, seeds: int, **varied: Any) -> None:
    [(setting, values)] = varied.items()
    for seed in range(seeds):
        for value in values:
            problem = target_of(name, d=d, seed=seed, **{setting: value}).build().problem
            for method in RIVALS:
                gx.factorize(problem, method)


def against_a_loop() -> None:
    cases: list[tuple[str, dict[str, Any]]] = [
        ("planted", OPENING | {"seeds": 10}),
        ("barabasi-albert", {"d": 128, "m": [1, 8, 64], "seeds": 5}),
        ("planted", {"d": 512, "k": [1152, 4608], "seeds": 1}),
    ]
    for name, arguments in cases:
        gx.compare(name, **dict[str, Any](arguments, seeds=1))  # for the kernels
        pairs = [
            (timed(gx.compare, name, **arguments)[1], timed(plain_loop, name, **arguments)[1])
            for _ in range(REPEATS)
        ]
        ours, loop = map(min, zip(*pairs, strict=True))
        print(
            f"{name}, d = {arguments['d']}: {ours:.1f} s against {loop:.1f} s in a plain loop: "
            f"{ours / loop:.2f} (target 1.2)",
            flush=True,
        )


def two_workers() -> None:
    arguments: dict[str, Any] = {"d": 128, "k": [224, 448, 672, 896, 1344]}
    seeds = round(MINUTE / timed(gx.compare, "planted", seeds=3, **arguments)[1] * 3)
    alone = timed(gx.compare, "planted", seeds=seeds, **arguments)[1]
    shared = timed(gx.compare, "planted", seeds=seeds, workers=2, **arguments)[1]
    print(
        f"{alone:.0f} s of work takes {shared:.0f} s on two workers: {alone / shared:.2f} times "
        "the speed (target 1.6)",
        flush=True,
    )


def opening(server: Server, browser: Browser) -> None:
    def visit() -> tuple[float, float]:
        with browser.new_page() as page:
            page.goto(f"{server.url}?page=compare", wait_until="commit")
            return page.evaluate(_CLOCK, [15, 150])

    for _ in range(4):  # until the server has warmed up all its pages
        visit()
    visits = [(*visit(), timed(gx.compare, "planted", **OPENING)[1]) for _ in range(5)]
    first, whole, alone = map(median, zip(*visits, strict=True))
    print(
        f"the opening page has its first seed after {first:.2f} s (target 2), and all after "
        f"{whole:.1f} s, against {alone:.1f} s with no page: {whole / alone:.2f} (target 1.5)",
        flush=True,
    )


def race_among_comparers(server: Server, tab: Page) -> None:
    """The race's steps are computed during the rush, not before it."""

    async def arrive() -> list[Comparer]:
        return [await Comparer().open(f"{server.url}?page=compare") for _ in range(VISITORS)]

    async def compare(visitors: list[Comparer]) -> float:
        start = perf_counter()
        await asyncio.gather(*(visitor.greet() for visitor in visitors))
        await asyncio.gather(*(visitor.finish() for visitor in visitors))
        for visitor in visitors:
            visitor.close()
        return perf_counter() - start

    tab.set_default_timeout(180_000)
    tab.goto(server.url)
    wait_for(tab, "Rotation 0 of 896")
    with ThreadPoolExecutor(1) as thread:  # Playwright has this thread's event loop
        runner = asyncio.Runner()
        comparing = thread.submit(runner.run, compare(thread.submit(runner.run, arrive()).result()))
        tab.wait_for_timeout(3000)
        rate, reached = frame_rate(tab), tab.locator(".counter").inner_text()
        seconds = comparing.result()
        thread.submit(runner.close)
    print(
        f"while {VISITORS} visitors compare, for {seconds:.0f} s, a race has {rate:.0f} frames a "
        f"second (target 30); {reached}",
        flush=True,
    )


def main() -> None:
    against_a_loop()
    two_workers()
    with serving() as server, chromium() as browser:
        opening(server, browser)
        race_among_comparers(server, browser.new_page())
        print(f"errors in the server's log: {server.log().count('Traceback')}")


if __name__ == "__main__":
    main()
