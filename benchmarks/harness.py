"""A real server and a real browser on loopback, for the page's benchmarks and tests."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, Page, Route, sync_playwright

ROOT = Path(__file__).parents[1]
CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
_OUTSIDE = re.compile(r"^https?://(?!(127\.0\.0\.1|localhost)[:/])")


@dataclass
class Server:
    url: str
    process: subprocess.Popen[bytes]
    log_file: Path

    def log(self) -> str:
        return self.log_file.read_text(errors="replace")


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(*options: str, app: str = "apps/", **environment: str) -> Iterator[Server]:
    """Run `panel serve` on `app`, with further options and environment variables."""
    port = free_port()
    command = [sys.executable, "-m", "panel", "serve", app, "--address", "127.0.0.1"]
    command += ["--port", str(port), "--allow-websocket-origin", f"127.0.0.1:{port}", *options]
    with TemporaryDirectory() as folder, (log := Path(folder, "log")).open("wb") as output:
        process = subprocess.Popen(
            command, cwd=ROOT, env=os.environ | environment, stdout=output, stderr=output
        )
        server = Server(f"http://127.0.0.1:{port}/{Path(app).stem}", process, log)
        try:
            for _ in range(6000):
                if process.poll() is not None or "app running at" in server.log():
                    break
                time.sleep(0.02)
            if "app running at" not in server.log():
                raise RuntimeError(f"The server did not start:\n{server.log()}")
            yield server
        finally:
            process.kill()
            process.wait()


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
