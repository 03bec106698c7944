"""A real server on loopback, and Chromium pages that fail on console errors and outside requests.

def test_something(server, page):
    page.goto(f"{server.url}?page=race")
"""

import os
import re
import socket
import threading
from contextlib import closing, suppress
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from givens_explorer.ui import Race
from tests.harness.browser import chromium_path, guard, launch_for_tests
from tests.harness.server import free_port, serving
from tests.harness.visitor import Visitor

PATIENCE = 90_000  # milliseconds: the first run of all compiles the kernels
expect.set_options(timeout=PATIENCE)
# A cut's own complaints.
_CUT = re.compile(r"net::ERR_|not connected so cannot send|WebSocket|A network error")


@pytest.fixture(scope="session")
def browser():
    if not chromium_path():
        if os.environ.get("GIVENS_EXPLORER_REQUIRE_BROWSER") == "1":
            pytest.fail("Chromium is not on PATH, and GIVENS_EXPLORER_REQUIRE_BROWSER=1.")
        pytest.skip("Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield launch_for_tests(playwright.chromium)


@pytest.fixture(scope="session")
def proxy_port():
    return free_port()


@pytest.fixture(scope="session")
def server(browser, proxy_port, run_async):
    """`panel serve apps/`, with `.url`, `.process` and `.log()`."""

    async def first_visit(url):
        """Wait for the opening race's kernels here, and not in a tab that draws all the while."""
        visitor = await Visitor().open(url)
        visitor.close()

    with serving("--allow-websocket-origin", f"127.0.0.1:{proxy_port}") as running:
        run_async(first_visit(running.url))
        yield running


class Network:
    """A proxy on loopback. Open pages at its `url`, and then do to them what networks do."""

    def __init__(self, url, port):
        self._target, self._phase = ("127.0.0.1", urlsplit(url).port), "up"
        self._door = socket.create_server(("127.0.0.1", port))
        self.url = url.replace(f":{self._target[1]}", f":{port}")
        self._sockets, self._flowing = [], threading.Event()
        self._flowing.set()
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        """Close every connection, and each new one, until `restore`."""
        self._phase = "down"
        while self._sockets:
            with suppress(OSError), self._sockets.pop() as end:
                end.shutdown(socket.SHUT_RDWR)
        self._flowing.set()

    def freeze(self):
        """Pass nothing on, and close nothing. After `restore`, all of it arrives late."""
        self._flowing.clear()

    def restore(self):
        self._phase = "up"
        self._flowing.set()

    def close(self):
        self.cut()
        with suppress(OSError), self._door:
            self._door.shutdown(socket.SHUT_RDWR)

    def _accept(self):
        with suppress(OSError):
            while True:
                near, _ = self._door.accept()
                if self._phase == "down":
                    near.close()
                    continue
                far = socket.create_connection(self._target)
                self._sockets += near, far
                for ends in (near, far), (far, near):
                    threading.Thread(target=self._pass_on, args=ends, daemon=True).start()

    def _pass_on(self, source, sink):
        with suppress(OSError):
            while data := source.recv(1 << 16):
                self._flowing.wait()
                sink.sendall(data)
        self._flowing.wait()
        with suppress(OSError):
            sink.shutdown(socket.SHUT_WR)


@pytest.fixture
def network(server, proxy_port):
    """The way to the server, with `.url`, `.cut()`, `.freeze()` and `.restore()`."""
    with closing(Network(server.url, proxy_port)) as proxy:
        yield proxy


@pytest.fixture
def new_page(browser, request):
    """A function that opens a tab as a new visitor."""
    contexts, faults = [], []

    def open_page(width=1366, height=768, **options):
        viewport = {"width": width, "height": height}
        contexts.append(browser.new_context(viewport=viewport, **options))
        contexts[-1].set_default_timeout(PATIENCE)
        return guard(contexts[-1].new_page(), faults)

    yield open_page
    cutting = "network" in request.fixturenames
    seen = [fault for fault in faults if not (cutting and _CUT.search(fault))]
    for context in contexts:
        context.close()
    assert not seen


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def saved(page, tmp_path):
    """Save a `Race` of these arguments, and open the file."""

    def open_race(*arguments, **options):
        Race(*arguments, **options).save(path := tmp_path / "race.html")
        page.goto(path.as_uri())
        expect(page.locator(".counter")).to_contain_text("Rotation 0 of")

    return open_race


@pytest.fixture
def give_file(tmp_path):
    """Upload from the disk. Playwright takes seconds to pass a large file on from memory."""

    def give(field, name, data):
        path = tmp_path / name
        try:
            path.write_bytes(data)
        except OSError:  # Windows allows no markup in a name
            field.set_input_files({"name": name, "mimeType": "text/plain", "buffer": data})
        else:
            field.set_input_files(path)

    return give


_MISFITS = """(root) => {
    const within = (node) => [...node.querySelectorAll("*")].flatMap((e) =>
        e.shadowRoot && !e.matches(".bk-Figure") ? [e, ...within(e.shadowRoot)] : [e])
    const room = root.getBoundingClientRect()
    return [root, ...within(root)].filter((e) => {
        const {left, right, width, height} = e.getBoundingClientRect()
        const seen = e.checkVisibility({visibilityProperty: true, opacityProperty: true})
        if (!seen || !width || !height) return false
        const scrolls = /auto|scroll/.test(getComputedStyle(e).overflowX)
        return left < room.left - 1 || right > Math.min(room.right, innerWidth) + 1
            || (scrolls && e.scrollWidth > e.clientWidth + 1)
            || (e.matches(".bk-Figure") && Math.min(width, height) < 90)
    }).map((e) => `${e.tagName}.${e.getAttribute("class")} ${e.textContent.slice(0, 30)}`)
}"""


@pytest.fixture
def expect_to_fit():
    """A check that nothing in some elements sticks out, scrolls sideways, or is a squashed plot."""

    def check(*elements):
        for _ in range(40):  # a layout takes a moment to settle
            elements[0].page.wait_for_timeout(400)
            misfits = [misfit for element in elements for misfit in element.evaluate(_MISFITS)]
            if not misfits:
                return
        assert not misfits

    return check
