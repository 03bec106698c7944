"""Lp's exponent on each page: the slider, the address, the screen and the exports agree."""

import re

import pandas as pd
import pytest
from playwright.sync_api import expect

import givens_explorer as gx
from tests.harness.controls import button, choose, menu, score, shows, tick


def dial(page):
    return page.get_by_role("slider", name="Exponent p")


def export(page, item):
    with page.expect_download() as event:
        menu(page, "Export", item)
    return event.value


def test_the_race_follows_the_slider_into_its_exports_and_back(server, page):
    page.goto(f"{server.url}?problem=random&d=8&methods=jacobi")
    shows(page, "Rotation 0 of 24")
    expect(dial(page)).to_be_hidden()
    tick(page, "Lp descent")
    expect(page).to_have_url(re.compile("methods=jacobi,lp&exponent=1.5$"))
    expect(score(page, "Lp descent, p = 1.5")).to_be_visible()
    picture = page.locator(".dial .chosen")
    before = picture.get_attribute("d")

    dial(page).fill("0.5")
    expect(page).to_have_url(re.compile("exponent=0.5$"))
    expect(picture).not_to_have_attribute("d", before)
    expected = gx.factorize(gx.random_orthogonal(8), "lp", exponent=0.5)
    expect(score(page, "Lp descent, p = 0.5")).not_to_be_empty()
    saved = export(page, "Factorization by Lp descent, p = 0.5")
    assert saved.suggested_filename == "factorization-lp-0.5.npz"
    angles = gx.Factorization.load(saved.path()).angles
    assert angles == pytest.approx(expected.factorization.angles)
    trace = pd.read_csv(export(page, "Trace").path())
    assert trace.groupby("method")["exponent"].max().fillna(0).to_dict() == {"jacobi": 0, "lp": 0.5}
    exec(export(page, "Python lines").path().read_text(), names := {})
    assert names["result"].error == expected.error

    page.go_back()
    expect(dial(page)).to_have_value("1.5")
    expect(picture).to_have_attribute("d", before)
    expect(score(page, "Lp descent, p = 1.5")).to_be_visible()


def test_the_arrow_keys_move_the_focused_slider_and_not_the_race(server, page):
    page.goto(f"{server.url}?problem=random&d=8&methods=lp")
    shows(page, "Rotation 0 of 24")
    dial(page).press("ArrowRight")
    expect(page).to_have_url(re.compile(r"exponent=1\.55$"))
    expect(score(page, "Lp descent, p = 1.55")).to_be_visible()
    shows(page, "Rotation 0 of 24")


def test_an_address_may_hold_any_allowed_exponent_and_no_other(server, page):
    page.goto(f"{server.url}?problem=weighing&methods=lp&exponent=1.33")
    expect(score(page, "Lp descent, p = 1.33")).to_have_text("1.000")
    expect(page.locator(".dial b")).to_have_text("1.33")
    page.goto(f"{server.url}?problem=weighing&methods=lp&exponent=0")
    expect(page.get_by_text("exponent must be a number above 0 and at most 4")).to_be_visible()
    expect(score(page, "Lp descent, p = 1.5")).to_be_visible()


def test_compare_varies_the_exponent_and_runs_the_others_once(server, page):
    page.goto(f"{server.url}?page=compare&problem=random&d=6&seeds=2&methods=jacobi&values=15")
    status = page.locator(".toolbar .status")
    expect(status).to_contain_text("2 runs, done")
    page.get_by_role("combobox", name="Vary").select_option("exponent")
    expect(page.get_by_role("checkbox", name="Lp descent")).to_be_checked()
    expect(status).to_contain_text("16 runs, done")
    expect(page.locator(".dots a")).to_have_count(28)
    expect(dial(page)).to_be_hidden()
    expect(page.locator(".dots a").last).to_have_attribute("href", re.compile("exponent=4.0"))

    exec(export(page, "Python lines").path().read_text(), names := {})
    rows = pd.read_csv(export(page, "Every run").path())
    columns = ["exponent", "seed", "method", "error"]
    pd.testing.assert_frame_equal(rows[columns], names["table"][columns])

    tick(page, "Lp descent", False)
    expect(page.get_by_role("combobox", name="Vary")).to_have_value("budget")


def test_the_microscopes_pictures_follow_the_exponent(server, page):
    sizes = abs(gx.random_orthogonal(4).matrix)
    page.goto(f"{server.url}?page=microscope")
    expect(page.get_by_text("L1 descent: exact")).to_be_visible()
    choose(page, "Opponent", "Lp descent")
    dial(page).fill("3")
    expect(page).to_have_url(re.compile("method=lp&exponent=3.0$"))
    total = (sizes**2 - sizes**3).sum()
    expect(page.get_by_text(f"R, what is left. Potential {total:.2f}")).to_be_visible()
    step = gx.Run(gx.random_orthogonal(4), "lp", exponent=3).step()
    button(page, "Show me").click()
    expect(page.get_by_text(f"Lp descent turns rows {step.i} and {step.j}")).to_be_visible()
    choose(page, "Opponent", "Greedy")
    expect(page.get_by_text(f"R, what is left. L1 norm {sizes.sum():.2f}")).to_be_visible()
    expect(dial(page)).to_be_hidden()


def test_graph_fourier_runs_lp_with_the_exponent(server, page):
    page.goto(f"{server.url}?page=fourier&problem=barabasi-albert&d=12&methods=lp")
    expect(page.get_by_text("Lp descent, p = 1.5 (ours)")).to_be_visible()
    dial(page).fill("4")
    expect(page.get_by_text("Lp descent, p = 4 (ours)")).to_be_visible()
    expect(page.get_by_text("Lp descent, on the noisy signal")).to_be_visible()
    problem = gx.graph_fourier(gx.random_graph("barabasi-albert", 12))
    expected = gx.factorize(problem, "lp", exponent=4).factorization
    saved = gx.Factorization.load(export(page, "The transform that is drawn").path())
    assert saved.angles == pytest.approx(expected.angles)
