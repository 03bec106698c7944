"""A real Chromium, kept from the outside world."""

import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from playwright.sync_api import Browser, Page, Route, sync_playwright

CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
_OUTSIDE = re.compile(r"^https?://(?!(127\.0\.0\.1|localhost)[:/])")


def chromium_path() -> str | None:
    names = "chromium", "chromium-browser", "google-chrome"
    return next(filter(None, map(shutil.which, names)), None)


def guard(page: Page, faults: list[str]) -> Page:
    """Block the page's outside requests, and record them and its errors in `faults`."""

    def refuse(route: Route) -> None:
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    page.route(_OUTSIDE, refuse)
    page.on("pageerror", lambda error: faults.append(f"page error: {error.stack or error}"))
    page.on("console", lambda line: faults.append(line.text) if line.type == "error" else None)
    return page


@contextmanager
def chromium() -> Iterator[Browser]:
    if not chromium_path():
        sys.exit("This benchmark needs Chromium on PATH.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path(), args=CHROMIUM_FLAGS)
