"""A notebook that nbconvert has exported: run by nbconvert itself, or saved from JupyterLab."""

import subprocess
import sys
import time

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.test_jupyter import lab, run_cells  # noqa: F401
from tests.harness.racing import plays

CELLS = (
    "import panel as pn\nimport givens_explorer as gx\nfrom givens_explorer import ui"
    "\nfrom givens_explorer.ui import Race\npn.extension(inline=True)",  # as the lessons begin
    "ui.wiring(gx.factorize(gx.hadamard(8)).factorization)",
    "ui.Microscope(gx.hadamard(4))",
    "race = ui.Race(gx.hadamard(8), methods=['l1'])\nrace",
    "gx.register_potential('mine', lambda x: x**0.5, label='</script><b>Mine')\n"
    "ui.Compare('planted', ['l1', 'mine'], d=8, k=[4, 8], seeds=2)",
    "ui.GraphFourier(gx.random_graph('ring', 12), methods=['jacobi'])",
)
NO_CDN = (
    "--HTMLExporter.mathjax_url=",
    "--HTMLExporter.require_js_url=",
    "--HTMLExporter.mermaid_js_url=",
)


def exported(page, notebook, *flags):
    command = [sys.executable, "-m", "nbconvert", "--to", "html", *NO_CDN, *flags, notebook]
    subprocess.run(command, check=True, capture_output=True)
    page.goto(notebook.with_suffix(".html").as_uri())


def still(page, title):
    return page.frame_locator(f"iframe[title='{title}']")


def has_every_page(page):
    plays(still(page, "A race"))
    expect(still(page, "The Microscope").get_by_text("exact after 4")).to_be_visible()
    expect(still(page, "A comparison").locator(".legend")).to_contain_text("</script><b>Mine")
    expect(still(page, "Graph Fourier").locator("circle")).to_have_count(5 * 12)
    expect(still(page, "Graph Fourier").get_by_role("row", name="Jacobi")).to_be_visible()


@pytest.mark.usefixtures("browser")
def test_nbconvert_runs_the_pages_to_their_ends(page, tmp_path):
    more = (
        "live = ui.Live(gx.Run(gx.hadamard(8), 'l1'))\npn.Column(live, ui.curves(live))",
        "print('Ended:', race.results[0].stop_reason, live.rotation)",
    )
    cells = [nbformat.v4.new_code_cell(source) for source in (*CELLS, *more)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path := tmp_path / "work.ipynb")
    exported(page, path, "--execute")
    has_every_page(page)
    expect(page.get_by_text("Ended: exact 12")).to_be_visible()
    expect(page.locator(".bk-Figure")).to_have_count(1 + 3)


def test_a_saved_notebook_keeps_the_pages_as_they_were_left(lab, new_page):  # noqa: F811
    page = new_page()
    run_cells(lab, page, "work", *CELLS)
    page.get_by_role("button", name="Next kink").click()
    page.get_by_role("button", name="Apply").click()
    expect(page.locator("iframe")).to_have_count(0)
    path, wanted = (
        lab[0] / "work.ipynb",
        ("Your rotations", "A race", "A comparison", "Filtered fast"),
    )
    for _ in range(90):
        page.keyboard.press("Control+s")
        time.sleep(1)
        saved = path.read_text("utf-8")
        if "had not finished" not in saved and all(text in saved for text in wanted):
            break
    exported(page := new_page(), path)
    has_every_page(page)
    expect(
        still(page, "The Microscope").get_by_text("Your rotations: rows 0 and 1")
    ).to_be_visible()
    expect(page.get_by_role("button", name="Show me")).to_be_hidden()
    expect(page.locator(".bk-Figure").filter(visible=True)).to_have_count(1)
