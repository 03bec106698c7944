"""A real JupyterLab on loopback, with outside requests blocked, running the course."""

import os
import re
import secrets
import subprocess
import sys
import time

import nbformat
import pytest
from playwright.sync_api import expect

from benchmarks.harness import ROOT, free_port
from givens_explorer.lessons import copy_lessons

_HEATMAPS = """() => Bokeh.documents.flatMap((document) => [...document.all_models])
    .filter((model) => model.data?.image?.[0] instanceof Uint8Array)
    .map((model) => model.data.image[0].join()).join()"""
_SETTINGS = {
    "notebook-extension/tracker": '{"windowingMode": "none"}',  # so that every output is drawn
    "apputils-extension/notification": '{"fetchNews": "false", "checkForUpdates": false}',
}


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    """The folder of lessons, and a function from a notebook's name to its address."""
    home, port, token = tmp_path_factory.mktemp("lab"), free_port(), secrets.token_hex()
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
        assert "is running at" in log.read_text(), log.read_text()
        yield course, f"http://127.0.0.1:{port}/lab/tree/{{}}?reset&token={token}".format
    finally:
        process.terminate()  # not kill: it must shut its kernels down
        process.wait()


def run_all(page, address):
    page.goto(address)
    expect(page.get_by_text("| Idle")).to_be_visible()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_text("Run All Cells", exact=True).click()


def test_a_lesson_plays_and_pauses(lab, page):
    run_all(page, lab[1]("1-one-rotation.ipynb"))
    expect(page.get_by_text("determinant +1")).to_be_attached()
    expect(page.get_by_text("Elimination: exact after 3 rotations.")).to_be_attached()
    page.get_by_role("button", name="Show me").click()
    expect(page.get_by_text("Elimination turns rows 0 and 2")).to_be_visible()

    counter = page.get_by_text(re.compile(r"Rotation \d+ of 496"))
    expect(counter).to_have_text("Rotation 0 of 496")
    page.wait_for_function(f"({_HEATMAPS})().length > 1000")
    before = page.evaluate(_HEATMAPS)
    page.get_by_role("slider", name="Speed").fill("0")  # so that it cannot end before Pause
    page.get_by_role("button", name="Play").click()
    expect(counter).not_to_have_text("Rotation 0 of 496")
    page.wait_for_function(f"(before) => ({_HEATMAPS})() !== before", arg=before)
    page.get_by_role("button", name="Pause").click()
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    for _ in range(20):  # frames already under way may still arrive
        paused = counter.inner_text()
        page.wait_for_timeout(2000)
        if counter.inner_text() == paused:
            return
    pytest.fail("The race went on after Pause.")


def test_a_page_needs_no_set_up_and_ends_when_its_cell_is_run_again(lab, page):
    course, address = lab
    sources = [
        "import networkx as nx\nfrom givens_explorer.ui import GraphFourier\npages = []",
        "pages.append(GraphFourier(nx.path_graph(9 + len(pages))))\n"
        "print('closed:', [page.closed for page in pages])\npages[-1]",
    ]
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), course / "own.ipynb")
    run_all(page, address("own.ipynb"))
    expect(page.get_by_text("Exact mode 2")).to_be_attached()
    page.get_by_role("slider", name="Mode").fill("5")
    expect(page.get_by_text("Exact mode 5")).to_be_attached()

    page.get_by_text("pages[-1]").click()
    page.keyboard.press("Control+Enter")
    expect(page.get_by_text("closed: [True, False]")).to_be_attached()
    expect(page.get_by_text("10 nodes, 9 edges")).to_be_attached()
