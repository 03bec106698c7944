"""The Compare page in Chromium."""

import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import givens_explorer as gx
from tests.harness.controls import second_click
from tests.harness.server import serving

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


def test_tiny_errors_keep_their_digits_and_the_script_prints_them(server, page, capsys):
    query = "problem=random&d=4&vary=budget&values=60&seeds=6&methods=l1,greedy,elimination"
    page.goto(f"{server.url}?page=compare&{query}")
    finish(page, 18)
    greedy = gx.compare("random", "greedy", d=4, budget=60, seeds=6)["error"]
    assert means_on(page) == [["exact", f"{greedy.mean():.2e}", "exact"]]
    expect(page.locator("td.winner")).to_have_text("A tie (L1 descent and Elimination)")
    expect(page.get_by_role("link", name=f"seed 0: {greedy[0]:.2e}")).to_be_attached()
    ticks = [float(tick) for tick in page.locator(".level text").all_text_contents()]
    assert ticks == pytest.approx([n * ticks[1] for n in range(len(ticks))])

    def expect_the_script_to_agree():
        page.get_by_role("button", name="Export").click()
        with page.expect_download() as download:
            page.get_by_role("menuitem", name="Python lines").click()
        exec(download.value.path().read_text("utf-8"), {})
        last_line = capsys.readouterr().out.splitlines()[-1]
        assert last_line.split()[1:] == " ".join(means_on(page)[0]).split()

    expect_the_script_to_agree()
    query = "problem=random&d=4&vary=budget&values=5&seeds=6&methods=jacobi,multiscale"
    page.goto(f"{server.url}?page=compare&{query}&measure=n_eps")
    expect(page.locator(".toolbar .status")).to_contain_text("runs, done")
    expect(page.get_by_role("cell", name=re.compile(r"never in \d of 6"))).to_be_visible()
    expect_the_script_to_agree()


LESSON = """
import panel as pn
import givens_explorer as gx
from givens_explorer.ui import Compare

def register(angle):
    gx.register_method("mine", lambda R: [(0, 1, angle)])
    again.name = f"Registered {angle}"

again = pn.widgets.Button(on_click=lambda _: register(0.7))
register(0.1)
pn.Column(again, Compare("planted", "mine", d=4, k=[6, 7], seeds=1)).servable()
"""


def test_a_method_that_is_registered_again_has_one_line(page, tmp_path):
    def error(k):
        turn = np.eye(4)
        turn[:2, :2] = [[np.cos(0.7), -np.sin(0.7)], [np.sin(0.7), np.cos(0.7)]]
        return gx.factorize(turn @ gx.planted(4, k).matrix, budget=0).error

    (app := tmp_path / "lesson.py").write_text(LESSON)
    with serving(app=str(app)) as lesson:
        page.goto(lesson.url)
        finish(page, 2)
        before = means_on(page)
        page.get_by_role("button", name="Registered 0.1").click()
        expect(page.get_by_role("button", name="Registered 0.7")).to_be_visible()
        page.get_by_role("textbox", name="Values").fill("6, 7, 8")
        page.keyboard.press("Enter")
        finish(page, 3)
        assert means_on(page) == [[f"{error(k):.3f}"] for k in (6, 7, 8)]
        assert means_on(page)[:2] != before
        expect(page.get_by_text("mine was registered again")).to_be_visible()
        page.goto("about:blank")  # before its server goes


def double_click(button, becomes):
    """With the second click on the button's opposite, as on a quick connection."""
    button.click()
    expect(becomes).to_be_visible()
    second_click(button.page)


def test_a_double_click_is_one_press(server, page):
    def button(name):
        return page.get_by_role("button", name=name, exact=True)

    page.goto(f"{server.url}?page=compare&problem=random&d=64&vary=budget&values=100000&seeds=200")
    double_click(button("Start"), button("Stop"))
    page.wait_for_timeout(1000)  # for a second press to show, if there was one
    double_click(button("Stop"), button("Start"))
    page.wait_for_timeout(1000)
    assert page.locator(".toolbar .status").inner_text().startswith("Stopped at")

    page.goto(f"{server.url}?page=race&problem=random&d=16&methods=greedy&budget=5000")
    button("Play").dblclick()
    expect(page.locator(".counter")).to_contain_text(re.compile(r"Rotation \d\d"))
