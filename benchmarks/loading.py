"""How long each page takes to be ready, over an empty Material page with as many widgets.

python -m benchmarks.loading [PAGE ...]

Each visit is a new visitor's, with an empty cache, to a server that has shown the page before. The
two kinds of visit alternate. A page is ready when no spinner covers it, what is on screen is drawn,
and the server has sent what its controls wait for. Only Material widgets that show are counted.
"""

import sys
from statistics import median

from playwright.sync_api import Browser

from tests.harness.browser import chromium
from tests.harness.server import serving

VISITS = 7
TARGETS = {"race": 1.75, "microscope": 2.5, "fourier": 2.5, "paper": 2.5}
_READY = {
    "race": """text(".counter").includes("Rotation 0 of 896")
        && all("button").some((b) => /Play/.test(b.ariaLabel + b.textContent) && !b.disabled)""",
    "microscope": """/exact after/.test(text("[role=status]")) && plots() === 2""",
    "fourier": """/of its energy/.test(text(".text")) && text("td").split("×").length >= 4
        && plots() === 6""",
    "paper": """plots() > 0 && !all(".room").some((e) => e.getBoundingClientRect().y < innerHeight)
        && all("button").filter((b) => /Recompute/.test(b.textContent)).length === 6""",
    "empty": """all("label, button").filter((e) => /^Widget/.test(e.textContent)).length
        >= new URLSearchParams(location.search).get("widgets")""",
}
# The browser times itself, from the start of its request to the frame after the condition holds.
_WAIT = """async () => {
    const within = (root) => [...root.querySelectorAll("*")]
        .flatMap((e) => (e.shadowRoot ? [e, ...within(e.shadowRoot)] : [e]))
    let elements = []
    const all = (selector) => elements.filter((e) => e.matches(selector))
    const text = (selector) => all(selector).map((e) => e.textContent).join()
    const plots = () => [...Bokeh.index.all_views()]
        .filter((view) => view.model.type === "Figure" && view.has_finished()).length
    for (;;) {
        await new Promise((resolve) => setTimeout(resolve, 25))
        if (performance.now() > 300e3) throw new Error("The page never became ready.")
        if (!window.Bokeh?.documents?.[0]?.is_idle || document.querySelector("#loader")
            ?.checkVisibility()) continue
        elements = within(document)
        if (CONDITION) break
    }
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))
    const widgets = [...Bokeh.index.all_views()].filter(({model, el}) =>
        model.type.endsWith("ReactComponent") && model.class_name !== "Page"
        && el.checkVisibility())
    return [performance.now() / 1000, widgets.length]
}"""


def visit(browser: Browser, url: str, name: str) -> tuple[float, int]:
    """The seconds until the page is ready, and its number of widgets."""
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        page = context.new_page()
        page.goto(url, wait_until="commit", timeout=300_000)
        return page.evaluate(_WAIT.replace("CONDITION", _READY[name]))


def main(names: list[str]) -> None:
    with chromium() as browser, serving() as ours, serving(app="benchmarks/empty_page.py") as empty:
        counts = {name: visit(browser, f"{ours.url}?page={name}", name)[1] for name in names}
        visit(browser, f"{empty.url}?widgets=4", "empty")
        for name, widgets in counts.items():
            urls = {name: f"{ours.url}?page={name}", "empty": f"{empty.url}?widgets={widgets}"}
            pairs = [[visit(browser, urls[key], key)[0] for key in urls] for _ in range(VISITS)]
            own, plain = map(median, zip(*pairs, strict=True))
            print(
                f"{name}: {own:.2f} s, against {plain:.2f} s with {widgets} widgets: "
                f"{own / plain:.2f} times (target: at most {TARGETS[name]})",
                flush=True,
            )


if __name__ == "__main__":
    main(sys.argv[1:] or list(TARGETS))
