"""The apps in `apps/`, served and played to the errors that `factorize` gives."""

import ast
import re
import runpy
import subprocess
import sys
import time

import numpy as np
import psutil
import pytest
from playwright.sync_api import expect

import givens_explorer as gx
from givens_explorer import ui
from givens_explorer.algorithms import METHODS
from tests.harness.controls import button, score, shows
from tests.harness.server import PROMPT_CLEANUP, ROOT, free_port, serving
from tests.harness.watching import drawn, set_up

_IDLE = 0.1  # of a processor: a server that uses less has no run going


@pytest.fixture(scope="module")
def watch(browser):
    with serving(app="apps/watch.py") as running:
        yield running
        assert "Traceback" not in running.log()


def expect_results(page, problem, methods):
    results = [gx.factorize(problem, method) for method in methods]
    expect(button(page, "Play")).to_be_disabled()
    lines, pictures = drawn(page, "error"), drawn(page, "residual")
    for n, result in enumerate(results):
        expect(page.locator(".standing").nth(n)).to_contain_text(f"error {result.error:.3g} after")
        assert (lines[n]["x"], lines[n]["y"]) == (
            len(result.trace["i"]),
            pytest.approx(result.error),
        )
        assert pictures[n]["diagonal"] == pytest.approx(result.residual.diagonal(), abs=1e-6)


def expect_to_rest(server):
    process = psutil.Process(server.process.pid)
    assert any(process.cpu_percent(0.5) < 100 * _IDLE for _ in range(20))


@pytest.mark.parametrize("name", ["watch", "own_measure", "own_method"])
def test_an_app_uses_only_public_names(name):
    for node in ast.walk(ast.parse((ROOT / f"apps/{name}.py").read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("givens_explorer"):
            assert (node.module, node.names[0].name) == ("givens_explorer", "ui")
        if isinstance(node, ast.Attribute):
            module = {"gx": gx, "ui": ui}.get(getattr(node.value, "id", None))
            assert not node.attr.startswith("_") and (not module or node.attr in module.__all__)


def test_watch_steps_plays_and_ends(watch, page):
    page.goto(watch.url)
    set_up(page, 128, ["l1"], 896)
    button(page, "Step").dblclick()
    shows(page, "Rotation 2 of 896")
    button(page, "Play").dblclick()
    shows(page, re.compile(r"Rotation \d\d+ of"))
    button(page, "Pause").click()
    expect(button(page, "Play")).to_be_visible()
    errors = gx.factorize(gx.planted(128, 448)).trace["error"]
    (line,) = drawn(page, "error")
    assert line["y"] == errors[line["x"] - 1]
    page.get_by_role("slider", name="Speed").fill("12")
    button(page, "Play").click()
    shows(page, "Rotation 896 of 896")
    expect_results(page, gx.planted(128, 448), ["l1"])
    button(page, "Start again").click()
    shows(page, "Rotation 0 of 896")


def test_watch_plans_on_a_graph_and_fits_a_phone(watch, new_page):
    page = new_page(390, 800)
    page.goto(watch.url)
    set_up(page, 32, ["l1"], 160)
    assert page.evaluate("document.documentElement.scrollWidth") <= 400
    page.get_by_label("Planted product").select_option("grid")
    expect(page.locator(".noUi-target")).to_have_attribute("disabled", "true")
    set_up(page, 32, methods := ["l1", "jacobi", "best"], 160)
    button(page, "End").click()
    expect(page.locator(".standing").nth(2)).to_contain_text(re.compile(r"rotations: \w"))
    expect_results(page, gx.graph_fourier(gx.random_graph("grid", 32)), methods)


@pytest.mark.parametrize("leaving", ["a widget", "the tab"])
def test_no_work_is_left_running(watch, page, leaving):
    """Best plans for minutes at this size."""
    page.goto(watch.url)
    page.get_by_label("Planted product").select_option("random-geometric")
    set_up(page, 1024, ["best"], 10240)
    button(page, "End").click()
    expect(page.locator(".standing")).to_contain_text(re.compile(r": \d+%"))
    if leaving == "the tab":
        page.close()
    else:
        page.get_by_label("Dimension d").select_option("32")
        shows(page, "Rotation 0 of 160")
    expect_to_rest(watch)


def test_own_measure(page):
    with serving(*PROMPT_CLEANUP, "--log-level", "debug", app="apps/own_measure.py") as server:
        page.goto(server.url)
        page.get_by_role("slider", name="Speed").fill("6")
        button(page, "Play").click()
        name = "share of rows solved"
        (line,) = drawn(page, name, until=lambda lines: lines and (lines[0]["x"] or 0) > 100)
        so_far = gx.factorize(gx.planted(64, 160), budget=line["x"])
        assert line["y"] == np.mean(np.abs(so_far.residual).max(axis=1) > 0.99)
        error = gx.factorize(gx.planted(64, 160)).error
        expect(page.locator(".standing")).to_contain_text(f"error {error:.3g} after 384 rotations")
        assert drawn(page, name)[0]["x"] == 384
        page.close()
        deadline = time.monotonic() + 60
        while "Discarding session" not in server.log() and time.monotonic() < deadline:
            time.sleep(0.2)
        time.sleep(0.5)
        assert "Discarding session" in server.log() and "failed" not in server.log()


@pytest.mark.parametrize(
    ("app", "options"),
    [("apps/", ["--setup", "apps/own_method.py"]), ("apps/own_method.py", [])],
    ids=["as setup", "alone"],
)
def test_own_method(page, monkeypatch, app, options):
    monkeypatch.setitem(METHODS, "quartimax", None)
    del METHODS["quartimax"]
    runpy.run_path(str(ROOT / "apps/own_method.py"))
    error = gx.factorize(gx.planted(32, 96), "quartimax").error
    with serving(*options, app=app) as server:
        page.goto(f"{server.url}?d=32&k=96&methods=l1,quartimax")
        button(page, "End").click()
        expect(score(page, "Quartimax")).to_contain_text(f"{error:.3f}")
        expect(page.get_by_role("link", name="Is this typical?")).to_have_count(len(options) // 2)


def test_a_live_that_is_first_made_after_the_page_has_loaded(page, tmp_path):
    (app := tmp_path / "late.py").write_text(
        """
import panel as pn, givens_explorer as gx
from givens_explorer import ui

def start(event):
    live = ui.Live(gx.Run(gx.hadamard(8)), playing=True)
    page.append(pn.Column(live, ui.curves(live), ui.residual(live)))

page = pn.Column(pn.widgets.Button(label="Start", on_click=start)).servable()
"""
    )
    with serving(app=str(app)) as server:
        page.goto(server.url)
        page.wait_for_function("window.Bokeh?.documents[0]?.is_idle")
        button(page, "Start").click()
        expect(page.locator(".standing")).to_contain_text("the factorization is exact")
        assert drawn(page, "l1")[0]["y"] == pytest.approx(1)


def test_a_live_that_a_script_made_before_it_began_to_serve(page):
    port = free_port()
    script = f"""
import panel as pn, givens_explorer as gx
from givens_explorer import ui

live = ui.Live(gx.Run(gx.hadamard(16)), speed=30)
page = pn.Column(live, ui.curves(live, measures="l1"))
pn.serve(page, address="127.0.0.1", port={port}, websocket_origin="127.0.0.1:{port}", show=False)
"""
    line = [sys.executable, "-u", "-c", script]
    with subprocess.Popen(line, cwd=ROOT, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert "Launching server" in server.stdout.readline()
            page.goto(f"http://127.0.0.1:{port}")
            button(page, "Step").click()
            shows(page, "Rotation 1 of 64")
            button(page, "Play").click()
            expect(page.locator(".standing")).to_contain_text("the factorization is exact")
            assert drawn(page, "l1", until=lambda lines: lines[0]["x"] == 32)
            page.close()
        finally:
            server.kill()
