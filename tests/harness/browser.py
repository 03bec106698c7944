"""A real Chromium, kept from the outside world."""

import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from playwright.sync_api import Browser, BrowserType, Page, Route, sync_playwright

_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# Each new context would start renderers for an address bar that nobody sees, and a spare one.
_UNSEEN = [
    "InitialWebUI",
    "PreloadTopChromeWebUI",
    "SpareRendererForSitePerProcess",
    "WebUIOmniboxAimPopup",
    "WebUIOmniboxFullPopup",
    "WebUIOmniboxPopup",
]
# A test's tab is closed before optimising its scripts, or collecting their garbage, would pay.
_SHORT_LIVED = "--js-flags=--no-maglev --min-semi-space-size=32"
_OUTSIDE = re.compile(r"^https?://(?!(127\.0\.0\.1|localhost)[:/])")


def chromium_path() -> str | None:
    names = "chromium", "chromium-browser", "google-chrome"
    return next(filter(None, map(shutil.which, names)), None)


def launch(kind: BrowserType, *flags: str) -> Browser:
    return kind.launch(executable_path=chromium_path(), args=[*_FLAGS, *flags])


def launch_for_tests(kind: BrowserType) -> Browser:
    """A browser for many short visits, each of which costs it about half as much."""
    # Chromium obeys only the last list of features, so ours must repeat Playwright's.
    with launch(kind) as usual:
        command = usual.new_browser_cdp_session().send("SystemInfo.getInfo")["commandLine"]
    playwrights = re.findall(r"--disable-features=(\S+)", command)
    return launch(kind, "--disable-features=" + ",".join([*playwrights, *_UNSEEN]), _SHORT_LIVED)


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
        yield launch(playwright.chromium)
