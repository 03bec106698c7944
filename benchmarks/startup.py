"""The time from `panel serve apps/` to a first moving frame, with and without compiled kernels.

python -m benchmarks.startup
"""

from tempfile import TemporaryDirectory
from time import perf_counter

from playwright.sync_api import Browser

from .harness import chromium, serving
from .race import press, wait_for


def start(browser: Browser, cache: str) -> str:
    page = browser.new_page()
    page.set_default_timeout(300_000)
    begun = perf_counter()
    with serving(NUMBA_CACHE_DIR=cache) as server:
        page.goto(server.url)
        page.locator(".status").filter(has_not_text="Loading").wait_for()
        shown = perf_counter() - begun
        said = "Compiling" in page.locator(".status").inner_text()
        wait_for(page, "Rotation 0 of")
        press(page, "Play")
        wait_for(page, "Rotation [1-9]")
        moving = perf_counter() - begun
        page.close()
    notice = ", saying that it compiles" if said else ""
    return f"the page is up after {shown:.1f} s{notice}, and moves after {moving:.1f} s"


def main() -> None:
    with chromium() as browser, TemporaryDirectory() as cache:
        print(f"cold: {start(browser, cache)}", flush=True)
        print(f"warm: {start(browser, cache)}")


if __name__ == "__main__":
    main()
