"""The Compare page in Chromium."""

import re

import pandas as pd
import pytest
from playwright.sync_api import expect

import givens_explorer as gx

QUERY = "page=compare&problem=barabasi-albert&d=24&vary=m&values=1,6&seeds=4&methods=l1,jacobi"


def finish(page, runs):
    expect(page.locator(".toolbar .status")).to_contain_text(f"{runs} runs, done")
    expect(page.locator(".dots a")).to_have_count(runs)


def means_on(page):
    rows = page.locator("tbody tr").all()
    return [row.locator("td:not(.winner)").all_inner_texts() for row in rows]


def means_of(table, measure="error"):
    means = table.pivot_table(measure, "m", "method")[["l1", "jacobi"]]
    return (
        means.map(lambda mean: f"{mean:.3f}" if mean >= 0.1 else f"{mean:#.3g}").to_numpy().tolist()
    )


def test_the_table_is_that_of_compare_and_a_dot_leads_to_its_race_and_back(server, page):
    table = gx.compare("barabasi-albert", ["l1", "jacobi"], d=24, m=[1, 3, 6], seeds=4)
    page.goto(f"{server.url}?{QUERY}")
    finish(page, 16)
    page.get_by_role("textbox", name="Values").fill("1, 3, 6")
    page.keyboard.press("Enter")
    finish(page, 24)
    assert means_on(page) == means_of(table)
    expect(page).to_have_url(re.compile("values=1,3,6&"))

    page.get_by_role("button", name="Export").click()
    with page.expect_download() as download:
        page.get_by_role("menuitem", name="Every run").click()
    rows = pd.read_csv(download.value.path())
    assert list(rows["error"]) == pytest.approx(list(table["error"]), abs=1e-14)

    error = table.set_index(["m", "seed", "method"])["error"][6, 3, "jacobi"]
    with page.context.expect_page() as opened:
        page.get_by_role("link", name=f"Jacobi, m = 6, seed 3: {error:.3f}").click()
    race = opened.value
    expect(race.locator(".counter")).to_contain_text("Rotation 0 of")
    expect(race.get_by_label("Edges per new node m")).to_have_value("6")
    race.get_by_role("button", name="End", exact=True).click()
    expect(race.locator(".score").nth(1)).to_contain_text(f"{error:.3f}")

    race.get_by_role("link", name="Is this typical?").click()
    expect(race.get_by_role("textbox", name="Values")).to_have_value("1, 3, 6, 8, 16")
    expect(race.get_by_role("link", name=f"Jacobi, m = 6, seed 3: {error:.3f}")).to_be_attached()


def test_an_example_is_judged_by_the_measure_that_it_is_about(server, page):
    page.goto(f"{server.url}?page=race&problem=planted&d=8")
    typical = page.get_by_role("link", name="Is this typical?")
    page.get_by_role("button", name="Examples").click()
    page.get_by_role("menuitem", name="Jacobi, beaten at its own game").click()
    expect(typical).to_have_attribute("href", re.compile("measure=off_diagonal"))
    greedy = page.get_by_role("checkbox", name="Greedy")
    expect(greedy).not_to_be_checked()  # or the click would untick it
    greedy.click()
    expect(typical).not_to_have_attribute("href", re.compile("measure"))


def test_a_lost_connection_keeps_the_picture_and_reconnect_the_question(network, page):
    page.goto(f"{network.url}?{QUERY}")
    finish(page, 16)
    page.get_by_role("combobox", name="Measure").select_option("off_diagonal")
    expect(page.locator("caption")).to_contain_text("Off-diagonal norm")
    means = means_on(page)
    network.cut()
    expect(page.locator(".lost-connection")).to_be_visible()
    assert page.locator(".needs-server", has=page.locator(".toolbar")).evaluate("e => e.inert")

    page.locator(".dots a").first.focus()
    for key in "ArrowDown", "PageDown", "ArrowRight":
        page.keyboard.press(key)
    expect(page.locator(".plot output")).to_contain_text("Jacobi, m = 6, seed 1")

    network.restore()
    with page.expect_event("load"):
        page.get_by_role("button", name="Reconnect").click()
    finish(page, 16)
    assert means_on(page) == means
