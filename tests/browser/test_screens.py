"""The shell and its pages on a phone, a tablet, a laptop and a projector."""

import pytest
from playwright.sync_api import expect

SCREENS = {390: 844, 820: 1180, 1366: 768, 1920: 1080}
DRAWN = {
    "race": "Rotation 0 of",
    "compare": "150 runs, done",
    "microscope": "exact after",
    "fourier": "of its energy",
    "paper": "Figure 1.",
}


def open_on(new_page, width, url):
    page = new_page(width, SCREENS[width], has_touch=width < 1000)
    page.goto(url)
    return page


def boxes_of(elements):
    """Those that are visible, all at one instant: Stop, for one, goes when the runs end."""
    shown = elements.filter(visible=True)
    boxes = shown.evaluate_all("(all) => all.map((one) => one.getBoundingClientRect().toJSON())")
    return [box for box in boxes if box["width"]]  # one may have gone since it was found


def expect_a_finger_on_a_picture_to_scroll(page):
    expect(page.locator("#loader")).to_be_hidden()
    picture = page.locator(".bk-Figure, .frame, .plot").first
    picture.hover()
    box, touch = picture.bounding_box(), page.context.new_cdp_session(page).send
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    for kind, rise in ("touchStart", 0), *(("touchMove", 20 * n) for n in range(1, 7)):
        touch("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y - rise}]})
    assert picture.bounding_box()["y"] < box["y"] - 40
    touch("Input.dispatchTouchEvent", {"type": "touchCancel", "touchPoints": []})


@pytest.mark.parametrize("name", DRAWN)
def test_a_page_scrolls_under_a_finger_and_fits_every_screen(server, new_page, expect_to_fit, name):
    page = open_on(new_page, 390, f"{server.url}?page={name}")
    expect(page.get_by_text(DRAWN[name])).to_be_visible()
    expect_a_finger_on_a_picture_to_scroll(page)
    for figure in page.locator(".embedded .embedded").all():
        figure.scroll_into_view_if_needed()
        expect(figure.locator(".room")).to_have_count(0)
    targets = page.locator("header a[title], header button, .controls button, .controls input")
    assert min(box["height"] for box in boxes_of(targets)) >= 36
    for width, height in SCREENS.items():
        page.set_viewport_size({"width": width, "height": height})
        expect_to_fit(page.get_by_role("banner"), page.locator("main"))
        for link in page.get_by_role("navigation", name="Pages").get_by_role("link").all():
            expect(link).to_be_in_viewport(ratio=1)


def test_sixteen_rows_stay_legible_on_a_phone(server, new_page, expect_to_fit):
    page = open_on(new_page, 390, f"{server.url}?page=microscope&d=16")
    page.get_by_role("button", name="Rows 14 and 15").tap()
    expect(page.get_by_text("G(14, 15, 0.0°)")).to_be_visible()
    expect_to_fit(page.locator("main"))
    assert min(box["width"] for box in boxes_of(page.locator(".cell:last-child"))) > 17


@pytest.mark.parametrize("width", [820, 1366, 1920])
def test_the_drawer_starts_open_only_where_there_is_room(server, new_page, width):
    page = open_on(new_page, width, f"{server.url}?page=microscope")
    expect(page.get_by_text("exact after")).to_be_visible()
    assert page.get_by_text("Upload your own").is_visible() == (width > 1000)
    page.set_viewport_size({"width": 390, "height": 844})
    expect(page.get_by_text("Upload your own")).to_be_hidden()


def test_a_phone_starts_with_the_drawer_shut_opens_it_chooses_and_taps_it_away(server, new_page):
    page = open_on(new_page, 390, f"{server.url}?page=microscope")
    expect(page.get_by_text("exact after")).to_be_visible()
    assert not page.get_by_text("Upload your own").is_visible()
    page.get_by_role("button", name="Open drawer").tap()
    page.get_by_role("combobox", name="Problem").tap()
    page.locator(".MuiMenuItem-root", has_text="Hadamard").tap()
    expect(page.get_by_text("exact after 4")).to_be_attached()
    expect(page.locator(".MuiMenuItem-root")).to_have_count(0)
    page.touchscreen.tap(350, 600)
    expect(page.get_by_text("Upload your own")).to_be_hidden()
    page.get_by_role("button", name="Next kink").tap()
    expect(page.get_by_text("G(0, 1, 45.0°)")).to_be_visible()
