"""How often `apps/watch.py` redraws in Chromium, and what watching costs its runs.

python -m benchmarks.live
"""

from statistics import median

from playwright.sync_api import Page, expect

import givens_explorer as gx
from givens_explorer.kernels.rotations import default_budget
from tests.harness.browser import chromium
from tests.harness.controls import button
from tests.harness.server import serving
from tests.harness.watching import set_up

from .measuring import timed
from .race import WINDOW

CASES = [  # d, the methods, and the fewest redraws a second that we accept
    (128, ["l1"], 15),
    (128, ["l1", "greedy", "jacobi"], 8),
    (1024, ["l1"], 8),
    (1024, ["l1", "greedy", "jacobi"], 8),
]
WARM_UP = 256, ["l1", "greedy", "jacobi"]
PLANTED = 448  # as the app opens
REPEATS = 2  # at full speed

# Presses a button, and waits for the end. A figure's paint counts only if its data are new. Its
# rate is taken up to its own last paint, since its run may end early. The lowest is returned.
_WATCH = """(button) => new Promise((done) => {
  const figures = [...Bokeh.index.query((view) => view.model.type === "Figure")]
  const start = performance.now()
  const redraws = figures.map((view) => {
    const tally = { count: 0, last: 0, outdated: false }
    for (const { data_source } of view.model.renderers) {
      data_source?.change.connect(() => { tally.outdated = true })
      data_source?.properties.data.change.connect(() => { tally.outdated = true })
    }
    view.repainted.connect(() => {
      if (!tally.outdated) return
      tally.count += 1
      tally.last = (performance.now() - start) / 1000
      tally.outdated = false
    })
    return tally
  })
  button.click()
  const timer = setInterval(() => {
    if (!button.disabled || redraws.some((tally) => tally.outdated)) return
    clearInterval(timer)
    const seconds = (performance.now() - start) / 1000
    done([seconds, Math.min(...redraws.map((tally) => tally.count / tally.last))])
  }, 10)
})"""


def watch(page: Page, url: str, d: int, methods: list[str], press: str) -> tuple[float, float]:
    """The seconds from a press to the last picture, and the redraws a second."""
    page.goto(url)
    set_up(page, d, methods, default_budget(d))
    page.wait_for_timeout(1000)
    return button(page, press).evaluate(_WATCH)


def alone(d: int, methods: list[str]) -> float:
    """The seconds that the runs take with nobody watching, one after the other."""
    runs = [gx.Run(gx.planted(d, PLANTED), method) for method in methods]
    return sum(timed(list, run)[1] for run in runs)


def main() -> None:
    expect.set_options(timeout=120_000)
    with chromium() as browser, serving(app="apps/watch.py") as server:
        page = browser.new_page(viewport=WINDOW | {"height": 900})  # type: ignore[arg-type]
        alone(*WARM_UP)  # both processes load their kernels
        watch(page, server.url, *WARM_UP, "End")
        for d, methods, target in CASES:
            _, rate = watch(page, server.url, d, methods, "Play")
            own, hurried = [], []
            for _ in range(REPEATS):
                own.append(alone(d, methods))
                hurried.append(watch(page, server.url, d, methods, "End"))
            seconds, hurried_rate = map(median, zip(*hurried, strict=True))
            print(
                f"d = {d}, {', '.join(methods)}: {rate:.0f} redraws a second (target {target}). "
                f"At full speed {seconds:.2f} s with {hurried_rate:.0f} a second, against "
                f"{median(own):.2f} s alone (target {2 * median(own) + 1:.2f}).",
                flush=True,
            )


if __name__ == "__main__":
    main()
