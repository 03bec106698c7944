"""Polish and Undo on the Race, and what Reconnect brings back."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import givens_explorer as gx
from tests.browser.test_connection import banner, reconnect
from tests.harness.controls import button

_LENS = """(root) => {
    const {zoom, middle} = root.player.cards[0].picture.lens
    return [zoom, ...middle]
}"""


def lane(page, name):
    return page.get_by_role("region", name=name)


def export(page, label):
    page.get_by_role("button", name="Export").click()
    with page.expect_download() as download:
        page.get_by_role("menuitem", name=label).click()
    return download.value


def polish(card, sweeps):
    """The two figures that the card then gives."""
    button(card, "Polish").click()
    account = re.compile(rf"Polished: .* from (\S+) to (\S+) in {sweeps} sweeps")
    expect(card.locator(".detail")).to_contain_text(account)
    return [float(text) for text in account.search(card.locator(".detail").inner_text()).groups()]


def test_an_exact_lane_and_multiscale_are_not_offered_polish(server, page):
    page.goto(f"{server.url}?problem=star&d=38&normalized=1&methods=l1,jacobi,multiscale")
    expect(page.locator(".counter")).to_have_text("Rotation 0 of 199")
    button(page, "End").click()
    expect(lane(page, "Jacobi")).to_contain_text(re.compile(r"Eigenspace error \de-1\d"))
    expect(lane(page, "Jacobi")).to_contain_text("Solved after")
    expect(lane(page, "Multiscale")).to_contain_text("Eigenspace error")
    expect(lane(page, "L1 descent").locator(".rank")).to_have_text("least error")
    before, after = polish(lane(page, "L1 descent"), 10)
    expect(lane(page, "L1 descent")).to_contain_text("Polished: eigenspace error from")
    assert after < before
    expect(button(page, "Polish")).to_have_count(1)
    page.set_viewport_size({"width": 390, "height": 844})
    detail, undo = lane(page, "L1 descent").locator(".detail"), button(page, "Undo")
    expect(undo).to_be_in_viewport(ratio=1)
    assert detail.evaluate("e => e.scrollHeight <= e.clientHeight + 1")


def test_the_exports_and_reconnect_follow_polish_and_undo(network, page, tmp_path):
    page.goto(f"{network.url}?problem=grid&d=36&methods=l1,jacobi&budget=80")
    expect(page.locator(".counter")).to_have_text("Rotation 0 of 80")
    button(page, "End").click()
    jacobi = lane(page, "Jacobi")
    expect(button(jacobi, "Polish")).to_have_attribute("title", re.compile("off-diagonal norm"))
    detail, score = jacobi.locator(".detail"), jacobi.locator(".score")
    expect(detail).to_contain_text("Eigenspace error")
    rough = detail.inner_text(), score.inner_text()
    before, after = polish(jacobi, 10)
    once = detail.inner_text(), score.inner_text()
    assert polish(jacobi, 20)[1] <= after < before
    button(jacobi, "Undo").click()
    expect(detail).to_have_text(once[0])

    exec(export(page, "Python lines").path().read_text("utf-8"), script := {})
    result = script["result"]
    assert after == pytest.approx(result.off_diagonal, rel=5e-3)
    assert once[1] == f"{result.error:.3f}"
    unpolished = gx.factorize(script["problem"], "jacobi", budget=80)
    assert before == pytest.approx(unpolished.off_diagonal, rel=5e-3)
    exported = gx.Factorization.load(export(page, "Factorization by Jacobi").path())
    assert np.array_equal(exported.angles, result.factorization.angles)
    export(page, "This race").save_as(file := tmp_path / "race.html")

    network.cut()
    expect(banner(page)).to_be_visible()
    network.restore()
    reconnect(page)
    expect(detail).to_have_text(once[0])
    button(jacobi, "Undo").click()
    expect(detail).to_have_text(rough[0])
    expect(score).to_have_text(rough[1])
    expect(button(page, "Undo")).to_have_count(0)

    page.goto(file.as_uri())
    button(page, "End").click()
    expect(detail).to_have_text(once[0])
    expect(score).to_have_text(once[1])


def test_reconnect_keeps_the_example_and_the_zoom_and_a_picture_can_be_saved(network, page):
    sentence = page.get_by_text("Each wire is a row and each cross a rotation")
    player = page.locator(".player")
    page.goto(f"{network.url}?d=8")
    expect(page.locator(".counter")).to_have_text("Rotation 0 of 24")
    page.get_by_role("button", name="Examples").click()
    page.get_by_role("menuitem", name="The butterflies").click()
    expect(page.locator(".status")).to_contain_text(re.compile("hadamard", re.I))
    button(page, "End").click()
    expect(page.locator(".counter")).to_have_text("Rotation 64 of 64")
    button(lane(page, "L1 descent"), "Enlarge").click()
    page.locator(".card.large canvas").hover(position={"x": 200, "y": 60})
    page.mouse.wheel(0, -200)
    expect(button(page, "Show all")).not_to_have_text("1×")
    zoom, lens = button(page, "Show all").inner_text(), player.evaluate(_LENS)
    assert lens[2] != 0.5

    for _ in range(2):  # what has come back must be kept again
        expect(button(page, "Export PNG")).to_have_count(0)
        network.cut()
        with page.expect_download() as download:
            button(page, "Export PNG").click()
        assert download.value.path().read_bytes().startswith(b"\x89PNG")
        network.restore()
        reconnect(page)
        expect(sentence).to_be_visible()
        expect(button(page, "Show all")).to_have_text(zoom)
        assert player.evaluate(_LENS) == pytest.approx(lens)
