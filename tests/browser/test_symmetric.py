"""Symmetric matrices on the pages, and the box for a pasted matrix."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import givens_explorer as gx
from tests.browser.test_upload import upload

DATA = Path(__file__).parents[1] / "data" / "failing"
HESSIAN = "H = [4 -1 0.5; -1 3 2; 0.5 2 -1]"


def paste(page, text):
    box = page.get_by_label("A pasted matrix")
    if not box.is_visible():
        page.get_by_text("Or paste a matrix").click()
    box.fill(text)
    page.get_by_role("button", name="Use this matrix").click()


def exported_script(page):
    expect(page.get_by_role("button", name="Export")).to_be_enabled()
    with page.expect_download() as download:
        page.get_by_role("button", name="Export").click()
        page.get_by_role("menuitem", name="Python").click()
    exec(download.value.path().read_text("utf-8"), script := {})
    return script


def test_markovs_race_is_judged_by_the_off_diagonal_norm(server, page):
    page.goto(f"{server.url}?problem=markov&d=16&rho=0.9&methods=l1,spectral&view=symmetric")
    expect(page.get_by_label("Correlation ρ")).to_have_value("0.9")
    page.get_by_role("button", name="End", exact=True).click()
    expected = gx.factorize(gx.markov(16, 0.9), "spectral").off_diagonal
    spectral = page.get_by_role("region", name="Spectral")
    expect(spectral).to_contain_text(f"off-diag. {expected:.3f}")
    expect(spectral).to_contain_text("wins")
    link = page.get_by_role("link", name="Is this typical?").get_attribute("href")
    assert "rho=0.9" in link and "measure=off_diagonal" in link


def test_the_norm_fits_its_card_on_a_phone(server, new_page):
    page = new_page(390, 800)
    page.goto(f"{server.url}?problem=markov&d=8")
    card = page.locator(".card").first
    expect(card.locator(".score")).to_contain_text("0.")
    score, room = card.locator(".score").bounding_box(), card.bounding_box()
    assert score["x"] + score["width"] < room["x"] + room["width"]


def test_a_covariance_is_a_graph_until_its_menu_says_otherwise(server, page, monkeypatch):
    page.goto(f"{server.url}?d=8&methods=jacobi")
    upload(page, "covariance.csv", (DATA / "covariance.csv").read_bytes())
    warning = page.get_by_role("alert").filter(has_text="“Holds: symmetric”")
    expect(warning).to_be_visible()
    page.get_by_label("Holds").select_option("symmetric")
    form = page.get_by_role("region", name="How the file was read")
    expect(form).to_contain_text("a symmetric matrix, 6 x 6")
    expect(warning).to_be_hidden()
    page.reload()
    expect(form).to_contain_text("a symmetric matrix, 6 x 6")
    monkeypatch.chdir(DATA)
    expected = np.linalg.eigvalsh(pd.read_csv("covariance.csv", index_col=0))
    assert exported_script(page)["problem"].eigenvalues == pytest.approx(expected)


@pytest.mark.filterwarnings("ignore::givens_explorer.InputWarning")
def test_a_pasted_matrix_is_raced_kept_and_exported(server, page):
    page.goto(f"{server.url}?d=8&methods=jacobi")
    paste(page, (DATA / "r-print.txt").read_text())
    expect(page.locator(".status")).to_contain_text("pasted matrix, d = 6")
    paste(page, "[[1. 0. ... 0.]\n [0. 1. ... 0.]]")
    expect(page.get_by_role("alert").filter(has_text="cut short")).to_be_visible()
    expect(page.locator(".status")).to_contain_text("d = 6")
    page.reload()
    expect(page.locator(".status")).to_contain_text("pasted matrix, d = 6")
    found = exported_script(page)["problem"].matrix
    np.testing.assert_allclose(found, np.load(DATA / "basis.npy"), atol=1e-7)


def test_the_microscope_takes_a_typed_matrix(server, page):
    page.goto(f"{server.url}?page=microscope&method=jacobi")
    page.get_by_text("Or paste a matrix").click()
    expect(page.get_by_role("button", name="Use this matrix")).to_be_disabled()
    page.keyboard.type(HESSIAN)
    page.keyboard.press("Control+Enter")
    form = page.get_by_role("region", name="How the file was read")
    expect(form).to_contain_text("a symmetric matrix, 3 x 3")
    page.get_by_role("button", name="Show me").click()
    expect(page.get_by_text("entry of the turned symmetric matrix, of size 2")).to_be_visible()


def test_graph_fourier_has_no_box_and_names_no_menu_that_it_lacks(server, page):
    page.goto(f"{server.url}?page=fourier&problem=ring&d=8")
    upload(page, "covariance.csv", (DATA / "covariance.csv").read_bytes())
    expect(page.get_by_text("the command line's --as symmetric")).to_be_visible()
    expect(page.get_by_text("Or paste a matrix")).to_have_count(0)
