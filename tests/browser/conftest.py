"""A real server on loopback, and Chromium pages that fail on console errors and outside requests.

def test_something(server, page):
    page.goto(f"{server.url}?page=race")
"""

import os

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.harness import CHROMIUM_FLAGS, chromium_path, guard, serving

PATIENCE = 90_000  # milliseconds: the first run of all compiles the kernels
expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def browser():
    if not chromium_path():
        if os.environ.get("GIVENS_EXPLORER_REQUIRE_BROWSER") == "1":
            pytest.fail("Chromium is not on PATH, and GIVENS_EXPLORER_REQUIRE_BROWSER=1.")
        pytest.skip("Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path(), args=CHROMIUM_FLAGS)


@pytest.fixture(scope="session")
def server(browser):
    """`panel serve apps/`, with `.url`, `.process` and `.log()`."""
    with serving() as running:
        yield running


@pytest.fixture
def new_page(browser):
    """A function that opens a tab as a new visitor."""
    contexts, faults = [], []

    def open_page(width=1366, height=768):
        contexts.append(browser.new_context(viewport={"width": width, "height": height}))
        contexts[-1].set_default_timeout(PATIENCE)
        return guard(contexts[-1].new_page(), faults)

    yield open_page
    seen = list(faults)
    for context in contexts:
        context.close()
    assert not seen


@pytest.fixture
def page(new_page):
    return new_page()
