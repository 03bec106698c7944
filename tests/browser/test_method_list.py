"""The list of methods: the paper's and Lp in view, the rest folded, and misfits disabled."""

import re

import pytest
from playwright.sync_api import expect

from tests.harness.controls import button, choose, tick

IN_VIEW = ["L1 descent", "Greedy", "Jacobi", "Elimination", "Lp descent"]


def in_view(page):
    return page.locator(".methods label:visible span")


@pytest.mark.parametrize("name", ["race", "compare", "fourier"])
def test_ours_are_folded_unless_they_are_chosen(server, page, name):
    page.goto(f"{server.url}?page={name}&problem=ring&d=8&methods=jacobi,peel")
    expect(in_view(page)).to_have_text([*IN_VIEW, "Peeling"])
    tick(page, "Two-sided L1")
    expect(page).to_have_url(re.compile("methods=jacobi,peel,l1-two-sided"))
    expect(in_view(page)).to_have_count(11)
    tick(page, "Peeling", False)
    button(page, "Fewer").click()
    expect(in_view(page)).to_have_text([*IN_VIEW, "Two-sided L1"])


def test_a_method_that_cannot_take_the_target_is_disabled_with_the_reason(server, page):
    box = page.get_by_role("checkbox", name="Multiscale")
    page.goto(f"{server.url}?problem=ring&d=8&methods=jacobi,multiscale")
    expect(page.locator(".counter")).to_contain_text("Rotation 0 of")
    choose(page, "Problem", "Hadamard")
    expect(page).to_have_url(re.compile("hadamard&d=8&methods=jacobi$"))
    expect(box).to_be_disabled()
    expect(box).to_have_accessible_name("Multiscale needs a graph")
    expect(page.locator(".card")).to_have_count(1)
    page.go_back()
    expect(box).to_be_checked()
    expect(box).to_have_accessible_name("Multiscale")

    page.goto(f"{server.url}?problem=hadamard&d=8&methods=multiscale,jacobi")
    expect(page.locator(".counter")).to_contain_text("Rotation 0 of")
    expect(box).to_have_accessible_name("Multiscale needs a graph")
    box.click()
    expect(box).to_be_disabled()
    expect(page).to_have_url(re.compile("methods=jacobi$"))
    last = page.get_by_role("checkbox", name="Jacobi")
    last.click()
    expect(last).to_be_checked()
