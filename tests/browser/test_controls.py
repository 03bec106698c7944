"""The space bar, a press that comes before its race, a phone's drawer, and the address's slash."""

import re

import pytest
from playwright.sync_api import expect

from tests.harness.controls import button, choose, menu, shows, tick

LONG = "problem=random&d=64&methods=jacobi&budget=2000"  # it plays for ten seconds


def expect_space_to_toggle(page):
    """Twice, so that the race is left as it was."""
    play = page.locator(".transport .play")
    expect(play).to_be_enabled()
    for _ in range(2):
        before = play.get_attribute("aria-label")
        page.keyboard.press("Space")
        expect(play).not_to_have_attribute("aria-label", before)
    expect(page.get_by_role("menu").or_(page.get_by_role("listbox"))).to_have_count(0)


def test_after_a_click_on_any_control_space_plays_and_pauses(server, page):
    page.goto(f"{server.url}?{LONG}")
    shows(page, "Rotation 0 of 2000")
    page.get_by_role("slider", name="Speed").fill("0")
    status = page.locator(".status")

    tick(page, "Greedy")
    expect(page.locator(".card")).to_have_count(2)
    expect_space_to_toggle(page)
    expect(page.get_by_role("checkbox", name="Greedy")).to_be_checked()
    button(page, "Increase Dimension d").click()
    expect(status).to_contain_text("d = 65")
    expect_space_to_toggle(page)
    choose(page, "Problem", "DCT")
    expect(status).to_contain_text("DCT")
    expect_space_to_toggle(page)
    for role, name in [
        ("radio", "Log"),
        ("switch", "Signs"),
        ("slider", "Speed"),
        ("button", "More"),
        ("button", "Toggle theme"),
    ]:
        page.get_by_role(role, name=name).click(position={"x": 3, "y": 8})
        expect_space_to_toggle(page)
    expect(page.get_by_role("switch", name="Signs")).to_be_checked()
    expect(page).to_have_url(re.compile("theme=dark&problem=dct&d=65&methods=jacobi,greedy"))

    menu(page, "Examples", "A random matrix resists")
    expect(status).to_contain_text("d = 128")
    expect(button(page, "Pause")).to_be_visible()
    expect_space_to_toggle(page)


def test_a_control_reached_by_tab_gets_the_space_bar_and_so_does_text(server, page):
    page.goto(f"{server.url}?d=8&methods=jacobi&budget=9")
    shows(page, "Rotation 0 of 9")
    budget = page.get_by_role("textbox", name="Budget")
    budget.click()
    page.keyboard.press("Space")
    expect(budget).to_have_value("9 ")
    page.keyboard.press("Escape")

    for key in "Shift+Tab", "Shift+Tab", "Shift+Tab", "Space":  # past − and More
        page.keyboard.press(key)
    expect(page).to_have_url(re.compile("methods=jacobi,lp&"))
    expect(page.locator(".card")).to_have_count(2)
    expect(button(page, "Step")).to_be_enabled()
    button(page, "Step").press("Space")
    shows(page, "Rotation 1 of 9")
    page.get_by_role("button", name="Examples").press("Space")
    expect(page.get_by_role("menu")).to_be_visible()


def test_space_plays_a_saved_race_after_a_click(saved, page):
    saved(methods=["jacobi"])
    page.get_by_role("switch", name="Signs").click()
    expect_space_to_toggle(page)
    expect(page.get_by_role("switch", name="Signs")).to_be_checked()


def test_play_and_end_count_for_the_race_that_was_just_typed(network, page):
    page.goto(f"{network.url}?{LONG}")
    shows(page, "Rotation 0 of 2000")
    budget = page.get_by_role("textbox", name="Budget")
    for typed, name, counter in ("50", "End", "50 of 50"), ("900", "Play", r"[1-9]\d* of 900"):
        network.freeze()  # so that the press comes before the new race
        budget.fill(typed)
        button(page, name).click()
        network.restore()
        shows(page, re.compile(f"Rotation {counter}"))
    budget.fill("40")
    budget.press("Enter")
    shows(page, "Rotation 0 of 40")
    expect(button(page, "Play")).to_be_enabled()


_IS_ON_TOP = """(element) => {
    const {x, y, height} = element.getBoundingClientRect()
    return element.getRootNode().elementFromPoint(x + 20, y + height / 2) === element
}"""


@pytest.mark.parametrize(
    ("name", "example", "sentence"),
    [
        ("race", "The butterflies", "Each wire is a row"),
        ("compare", "Where L1 stops winning", "Watch Greedy overtake it"),
    ],
)
def test_a_phones_drawer_hides_neither_a_refusal_nor_an_example(
    server, new_page, name, example, sentence
):
    page = new_page(390, 844, has_touch=True)
    page.goto(f"{server.url}?page={name}&problem=random&d=6&methods=jacobi&vary=budget&seeds=1")
    page.wait_for_function("window.Bokeh?.documents[0]?.is_idle")
    button(page, "Open drawer").tap()
    choose(page, "Problem", "Hadamard")
    refusal = page.get_by_role("alert").filter(has_text="power of two")
    expect(page.get_by_role("listbox")).to_have_count(0)
    expect(refusal).to_be_in_viewport(ratio=1)
    expect(page.locator(".MuiBackdrop-root")).to_have_count(0)
    assert refusal.evaluate(_IS_ON_TOP)
    expect(refusal).not_to_have_css("color", "rgb(255, 255, 255)")  # as Panel's own errors have

    menu(page, "Examples", example)
    expect(page.get_by_text(sentence)).to_be_visible()
    expect(page.get_by_text("Upload your own")).to_be_hidden()


def test_examples_fit_a_phone_and_forward_brings_back_their_sentence(server, new_page):
    page = new_page(390, 844)
    page.goto(f"{server.url}?problem=random&d=6&methods=jacobi")
    shows(page, "Rotation 0 of 15")
    button(page, "Open drawer").click()
    page.get_by_role("button", name="Examples").click()
    longest = page.get_by_role("menuitem", name="Jacobi diagonalises")
    expect(longest).to_be_in_viewport(ratio=1)
    assert longest.evaluate("(item) => item.scrollWidth <= item.clientWidth")
    page.get_by_role("menuitem", name="fast Hadamard").click()
    sentence = page.get_by_text("the very butterflies")
    expect(sentence).to_be_visible()
    page.go_back()
    expect(sentence).to_be_hidden()
    page.go_forward()
    expect(sentence).to_be_visible()


def test_the_address_may_end_in_a_slash(server, page):
    page.goto(f"{server.url}/?problem=dct&d=8&methods=jacobi")
    shows(page, "Rotation 0 of 24")
    assert page.url == f"{server.url}?page=race&problem=dct&d=8&methods=jacobi"
    page.go_back()
    expect(page).to_have_url("about:blank")


def test_a_number_is_typed_on_while_other_fields_arrive(network, page):
    page.goto(f"{network.url}?problem=ring&d=12")
    shows(page, "Rotation 0 of 43")
    network.freeze()
    choose(page, "Graph model", "Watts-Strogatz")
    # A menu blocks clicks while it fades, and takes the focus back one frame after it is gone.
    expect(page.locator(".MuiMenu-root")).to_have_count(0)
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    page.get_by_role("textbox", name="Dimension").fill("1")
    network.restore()
    expect(page.get_by_role("textbox", name="Neighbours")).to_be_visible()
    page.keyboard.type("6\n")
    shows(page, "Rotation 0 of 64")
