"""The race in Chromium: frames a second, how soon Pause holds, and what watching costs.

python -m benchmarks.race
"""

from concurrent.futures import ThreadPoolExecutor
from time import perf_counter

import psutil
from playwright.sync_api import Page

import givens_explorer as gx

from .harness import Server, chromium, serving

METHODS = "l1", "greedy", "jacobi"
LARGE, BUDGET = 1024, 10240

# The times of clicks, and of the browser's paints that showed a new rotation.
_RECORD = """counter => {
  Object.assign(window, {paints: [], clicks: []})
  const now = () => performance.now() / 1000
  addEventListener("click", (event) => clicks.push(event.timeStamp / 1000), true)
  new MutationObserver(() => {
    const text = counter.textContent
    requestAnimationFrame(() => text === counter.textContent && paints.push(now()))
  }).observe(counter, {childList: true})
}"""


def press(page: Page, name: str) -> None:
    page.get_by_role("button", name=name, exact=True).click()


def wait_for(page: Page, text: str) -> None:
    """Unlike Playwright's own waiting, this does not search the page at every frame."""
    page.locator(".counter").evaluate(
        """(counter, text) => new Promise((done, fail) => {
          setInterval(() => counter.textContent.match(text) && done(), 20)
          setTimeout(fail, 150000)
        })""",
        text,
    )


def frame_rate(page: Page) -> float:
    paints = page.evaluate("paints")
    return (len(paints) - 1) / (paints[-1] - paints[0])


def small(page: Page, server: Server) -> None:
    page.goto(server.url)
    wait_for(page, "Rotation 0 of 896")
    press(page, "Step")
    wait_for(page, "Rotation 1 of 896")
    page.locator(".counter").evaluate(_RECORD)
    press(page, "Play")
    page.wait_for_timeout(6000)
    rate = frame_rate(page)
    press(page, "Pause")
    page.wait_for_timeout(2000)
    delay = max(page.evaluate("paints.at(-1) - clicks.at(-1)"), 0)
    print(f"d = 128: {rate:.1f} frames a second (target 15)")
    print(f"d = 128: Pause holds after {delay:.2f} s (target 0.5)")


def watched(page: Page, server: Server) -> tuple[float, float, float]:
    """The large race's seconds from its start, its frames a second, and the server's CPU time."""
    page.goto(f"{server.url}?d={LARGE}&k={BUDGET}&budget=100")
    wait_for(page, "Rotation 0 of 100")
    speed = page.get_by_role("slider", name="Speed")
    speed.fill(speed.get_attribute("max") or "")
    press(page, "End")
    wait_for(page, "Rotation 100 of 100")
    budget = page.get_by_role("textbox", name="Budget")
    budget.fill(str(BUDGET))
    page.locator(".counter").evaluate(_RECORD)
    process = psutil.Process(server.process.pid)
    start, used = perf_counter(), sum(process.cpu_times()[:2])
    budget.press("Enter")
    wait_for(page, f"Rotation 0 of {BUDGET}")
    press(page, "Play")
    wait_for(page, "Rotation [1-9]")
    page.evaluate("paints.length = 0")
    wait_for(page, f"Rotation {BUDGET} of {BUDGET}")
    return perf_counter() - start, frame_rate(page), sum(process.cpu_times()[:2]) - used


def unwatched(threads: int) -> float:
    problem = gx.planted(LARGE, BUDGET)
    for method in METHODS:
        gx.factorize(problem, method, budget=100)
    start = perf_counter()
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(lambda method: gx.factorize(problem, method, budget=BUDGET), METHODS))
    return perf_counter() - start


def main() -> None:
    with serving() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(180_000)
        small(page, server)
        seconds, rate, used = watched(page, server)
    in_turn, at_once = unwatched(1), unwatched(len(METHODS))
    print(f"d = {LARGE}, full speed: {rate:.1f} frames a second (target 10)")
    print(f"  with the page: {seconds:.1f} s, in which the server used {used:.1f} s of CPU")
    print(f"  with no page: {in_turn:.1f} s one after another, {at_once:.1f} s on a thread each")
    print(f"  the page keeps {min(in_turn, at_once) / seconds:.0%} of the faster (target 70%)")


if __name__ == "__main__":
    main()
