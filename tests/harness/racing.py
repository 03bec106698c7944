"""A moment of a race, in the browser and in Python."""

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
