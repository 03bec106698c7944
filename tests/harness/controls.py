"""Working a page's controls as a visitor would."""

import re

from playwright.sync_api import expect


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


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


def score(page, label):
    return page.get_by_role("region", name=label, exact=True).locator(".score")
