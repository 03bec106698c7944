"""A real JupyterLab on loopback, serving a copy of the course."""

import os
import secrets
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Page

from givens_explorer.lessons import copy_lessons

from .server import ROOT, free_port

_SETTINGS = {
    "notebook-extension/tracker": '{"windowingMode": "none"}',  # so that every output is drawn
    "apputils-extension/notification": '{"fetchNews": "false", "checkForUpdates": false}',
}


@contextmanager
def jupyterlab(home: Path) -> Iterator[tuple[Path, Callable[[str], str]]]:
    """The folder of lessons, and a function from a notebook's name to its address."""
    port, token = free_port(), secrets.token_hex()
    copy_lessons(course := home / "course")
    for name, text in _SETTINGS.items():
        path = home / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True)
        path.write_text(text)
    folders = "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTERLAB_WORKSPACES_DIR", "IPYTHONDIR"
    environment = {name: str(home / name) for name in folders} | {
        "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
        "JUPYTER_TOKEN": token,
        "PYTHONPATH": str(ROOT),
    }
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    command += [f"--port={port}", "--port-retries=0", "--LabApp.extension_manager=readonly"]
    with (log := home / "log").open("wb") as output:
        process = subprocess.Popen(
            command, cwd=course, env=os.environ | environment, stdout=output, stderr=output
        )
    try:
        for _ in range(1200):
            if process.poll() is not None or "is running at" in log.read_text():
                break
            time.sleep(0.1)
        if "is running at" not in log.read_text():
            raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")
        yield course, f"http://127.0.0.1:{port}/lab/tree/{{}}?reset&token={token}".format
    finally:
        process.terminate()  # not kill: it must shut its kernels down
        process.wait()


def run_all(page: Page, address: str) -> None:
    page.goto(address)
    page.get_by_text("| Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_text("Run All Cells", exact=True).click()
