"""Working a page's controls as a visitor would."""

import re

from playwright.sync_api import expect


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def second_click(page):
    """The second half of a double click, wherever the pointer is."""
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)


def shows(page, counter):
    expect(page.locator(".counter")).to_have_text(counter)


def enter(page, label, value):
    field = page.get_by_role("textbox", name=re.compile(f"^{label}"))
    field.fill(str(value))
    field.press("Enter")


def choose(page, label, option):
    page.get_by_role("combobox", name=re.compile(f"^{label}")).click()
    page.locator("li", has_text=option).click()


def menu(page, name, item):
    page.get_by_role("button", name=name).click()
    page.get_by_role("menuitem", name=item).click()


def tick(page, label, ticked=True):
    """Tick or untick a method, wherever in the list it is."""
    expect(page.get_by_role("group", name="Methods from the paper")).to_be_visible()
    page.wait_for_function("Bokeh.documents.at(-1).is_idle")  # a loading page drops a click
    box = page.get_by_role("checkbox", name=re.compile(f"^{re.escape(label)}"))
    if not box.is_visible():
        button(page, "More").click()
    box.set_checked(ticked)


def score(page, label):
    return page.get_by_role("region", name=label, exact=True).locator(".score")
