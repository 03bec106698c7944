"""A moment of a race, in the browser and in Python."""

import re

import numpy as np
from playwright.sync_api import Page, expect

import givens_explorer as gx


def seek(page: Page, rotation: int) -> None:
    page.get_by_role("slider", name="Timeline").fill(str(rotation))
    expect(page.locator(".counter")).to_contain_text(f"Rotation {rotation} of")


def after(
    problem: gx.Problem, method: str, budget: int, count: int
) -> tuple[np.ndarray, gx.Factorization]:
    """The residual and the factorization after `count` rotations."""
    run = gx.Run(problem, method, budget=budget)
    for _ in range(count):
        run.step()
    return run.residual, run.result().factorization


def plays(frame):
    """Check that the saved race in this frame starts at rest, and moves on after Play."""
    counter = frame.locator(".counter")
    expect(counter).to_contain_text("Rotation 0 of")
    frame.get_by_role("button", name="Play").click()
    expect(counter).to_contain_text(re.compile(r"Rotation [1-9]"))
