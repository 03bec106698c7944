"""Frames a second of a race with three lanes in Chromium, served and in JupyterLab.

python -m benchmarks.race
"""

from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Page

from tests.harness.browser import chromium
from tests.harness.lab import jupyterlab, run_all
from tests.harness.server import serving

WINDOW = {"width": 1366, "height": 768}

# A frame counts only if it shows a new rotation. With `painted`, the first lane must show it too.
_COUNT = """(counter, [seconds, painted]) => new Promise((done) => {
  const { picture } = counter.closest(".player").player.cards[0]
  let [frames, shown, drawing, start] = [0, counter.textContent, picture.drawing, performance.now()]
  requestAnimationFrame(function look() {
    const fresh = drawing !== (drawing = picture.drawing) || !painted
    frames += shown !== (shown = counter.textContent) && fresh
    const elapsed = (performance.now() - start) / 1000
    const [position, end] = shown.match(/\\d+/g)
    if (elapsed > seconds || position === end) done(frames / elapsed)
    else requestAnimationFrame(look)
  })
})"""


def press(page: Page, name: str) -> None:
    page.get_by_role("button", name=name, exact=True).click()


def wait_for(page: Page, text: str) -> None:
    """Unlike Playwright's own waiting, this does not search the page at every frame."""
    page.locator(".counter").evaluate(
        """(counter, text) => new Promise((done, fail) => {
          setInterval(() => counter.textContent.match(text) && done(), 20)
          setTimeout(fail, 280000)
        })""",
        text,
    )


def frame_rate(page: Page, seconds: float = 8, *, painted: bool = False) -> float:
    """From Play, at the speed that the race offers, while the server is still computing it."""
    wait_for(page, "Rotation 0 of")
    press(page, "Play")
    wait_for(page, "Rotation [1-9]")
    page.locator(".cards").scroll_into_view_if_needed()
    return page.locator(".counter").evaluate(_COUNT, [seconds, painted])


def served(page: Page) -> None:
    with serving() as server:
        for name, query, target in [
            ("d = 128", "d=128", 45),
            ("d = 256", "d=256", 45),
            ("d = 1024", "d=1024", 30),
            ("d = 128, wiring", "d=128&view=wiring", None),
            ("Minnesota", "problem=minnesota", None),
        ]:
            page.goto(f"{server.url}?{query}")
            rate, goal = frame_rate(page), f" (target {target})" if target else ""
            reached = page.locator(".counter").inner_text()
            print(f"served, {name}: {rate:.0f} frames a second{goal}; {reached}", flush=True)


def enlarged_lane(page: Page) -> None:
    with serving() as server:
        for name, query, buttons in [
            ("d = 1024, enlarged", "d=1024", ["Enlarge"]),
            ("d = 1024, enlarged 8 times", "d=1024", ["Enlarge", *3 * ["Zoom in"]]),
            ("Minnesota, graph", "problem=minnesota&view=graph", []),
        ]:
            page.goto(f"{server.url}?{query}")
            wait_for(page, "Rotation 0 of")
            page.get_by_text("took").first.wait_for()  # there is a picture to zoom
            for button in buttons:
                page.get_by_role("button", name=button).first.click()
            rate, reached = frame_rate(page, painted=True), page.locator(".counter").inner_text()
            print(f"served, {name}: {rate:.0f} frames a second (target 30); {reached}", flush=True)


def in_lesson(page: Page) -> None:
    with TemporaryDirectory() as home, jupyterlab(Path(home)) as (course, address):
        lesson = (course / "2-why-l1.ipynb").read_text(encoding="utf-8")
        for d in 128, 256:
            larger = lesson.replace("Race(gx.hadamard(64)", f"Race(gx.hadamard({d})")
            (course / f"{d}.ipynb").write_text(larger, encoding="utf-8")
            run_all(page, address(f"{d}.ipynb"))
            page.get_by_text("shuffled: stalled").wait_for(state="attached")
            print(f"lesson 2, d = {d}: {frame_rate(page):.0f} frames a second (target 45)")


def main() -> None:
    with chromium() as browser:
        for measure in served, enlarged_lane, in_lesson:
            page = browser.new_page(viewport=WINDOW)  # type: ignore[arg-type]
            page.set_default_timeout(180_000)
            measure(page)
            page.close()


if __name__ == "__main__":
    main()
