import csv
import re

import numpy as np
from playwright.sync_api import expect

import givens_explorer as gx
from givens_explorer.algorithms import METHODS
from tests.harness.controls import button, choose, enter, menu, score, shows, tick

SMALL = "problem=planted&d=16&k=24&seed=0&methods=l1,jacobi"


def download(page, item):
    with page.expect_download() as event:
        menu(page, "Export", item)
    return event.value.path()


def pixels(page):
    """What the first heatmap's canvas holds, once any frame on its way has been painted."""
    page.wait_for_timeout(400)
    return page.locator(".frame canvas").first.evaluate("canvas => canvas.toDataURL()")


def test_the_transport_plays_pauses_steps_and_scrubs(server, page):
    errors = gx.factorize(gx.planted(128, 448), "l1").trace["error"]
    page.goto(server.url)
    shows(page, "Rotation 0 of 896")
    opening = pixels(page)
    button(page, "Play").click()
    shows(page, re.compile("Rotation [1-9]"))
    button(page, "Pause").click()
    page.get_by_role("slider", name="Timeline").fill("300")
    shows(page, "Rotation 300 of 896")
    expect(score(page, "L1 descent")).to_have_text(f"{errors[299]:.3f}")
    assert pixels(page) != opening
    shows(page, "Rotation 300 of 896")
    for act, position in [
        (button(page, "Step").click, 301),
        (lambda: page.keyboard.press("ArrowRight"), 302),
        (button(page, "Back").click, 301),
        (lambda: page.keyboard.press("ArrowLeft"), 300),
        (button(page, "End").click, 896),
    ]:
        act()
        shows(page, f"Rotation {position} of 896")

    lane = page.get_by_role("region", name="L1 descent")
    expect(lane).to_contain_text("wins")
    button(lane, "Polish").click()
    expect(lane).to_contain_text(f"Polished: down from {errors[-1]:.3f} in 10 sweeps")
    assert float(score(page, "L1 descent").inner_text()) < errors[-1]

    button(page, "Reset").click()
    shows(page, "Rotation 0 of 896")
    page.get_by_role("slider", name="Speed").fill("12")
    page.get_by_text("Each method turns").click()
    page.keyboard.press("Space")
    shows(page, "Rotation 896 of 896")
    expect(button(page, "Play")).to_be_visible()


def test_each_widget_starts_over_and_the_address_brings_it_back(server, page):
    page.goto(f"{server.url}?{SMALL}")
    shows(page, "Rotation 0 of 64")
    button(page, "Play").click()
    shows(page, re.compile("Rotation [1-9]"))
    enter(page, "Dimension", 1)
    expect(page.get_by_role("alert")).to_contain_text("from 2 to 4096, not “1”")
    expect(page.get_by_role("textbox", name="Dimension")).to_have_value("16")
    enter(page, "Dimension", 12)
    shows(page, "Rotation 0 of 43")
    enter(page, "Planted K", 30)
    expect(page.locator(".status")).to_contain_text("K = 30")
    choose(page, "Problem", "Hadamard")
    expect(page.get_by_role("alert")).to_contain_text("power of two")
    choose(page, "Problem", "Real graph")
    shows(page, "Rotation 0 of 172")
    expect(page.get_by_role("textbox", name="Dimension")).to_be_hidden()
    choose(page, "Problem", "Graph from a model")
    choose(page, "Graph model", "Watts-Strogatz")
    enter(page, "Seed", 5)
    page.get_by_role("switch", name="Normalized").click()
    tick(page, "Two-sided L1")
    tick(page, "Jacobi", False)
    enter(page, "Budget", 15)
    shows(page, "Rotation 0 of 15")
    state = "problem=watts-strogatz&d=12&seed=5&normalized=1&methods=l1,l1-two-sided&budget=15"
    expect(page).to_have_url(f"{server.url}?page=race&{state}")

    page.reload()
    shows(page, "Rotation 0 of 15")
    button(page, "End").click()
    problem = gx.graph_fourier(gx.random_graph("watts-strogatz", 12, seed=5), normalized=True)
    error = gx.factorize(problem, "l1-two-sided", budget=15).error
    expect(score(page, "Two-sided L1")).to_have_text(f"{error:.3f}")
    for role, name in ("switch", "Match columns"), ("radio", "VᵀSV"), ("radio", "Wiring"):
        before = pixels(page)
        page.get_by_role(role, name=name).click()
        assert any(pixels(page) != before for _ in range(100))
    expect(page).to_have_url(f"{server.url}?page=race&{state}&view=wiring")
    for name in "Seconds", "Log":
        page.get_by_role("radio", name=name).click()
    expect(page.get_by_role("img", name="by seconds, on a log scale")).to_have_count(4)
    page.locator(".charts canvas").first.hover()
    expect(page.locator("output").first).to_have_text(re.compile(r"L1.*: 0\.\d+ at .* s"))
    button(page, "Back").click()  # the newest link has the colour of the text
    before = pixels(page)
    button(page, "Toggle theme").click()
    expect(page).to_have_url(re.compile("theme=dark"))
    assert pixels(page) != before
    menu(page, "Examples", "fast Hadamard")
    expect(page.get_by_role("region", name="L1 descent")).to_contain_text("Exact after 192")
    expect(page.get_by_role("radio", name="Residual")).to_be_checked()


def test_bad_addresses_fall_back_with_a_message_and_stay_text(server, page):
    page.goto(f"{server.url}?page=<i>x</i>&d=99999&seed=-1&methods=l1,<b>no</b>")
    shows(page, "Rotation 0 of 896")
    expect(page.get_by_role("alert")).to_have_count(4)
    for text in "<i>x</i>", "<b>no</b>", "from 2 to 4096":
        expect(page.get_by_role("alert").filter(has_text=text)).to_be_visible()


def test_an_upload_stays_text_and_private_and_leaves_as_a_factorization(
    server, new_page, give_file
):
    def upload(name, data):
        give_file(page.locator("input[type=file]"), name, data)

    page, other = new_page(), new_page()
    for tab in page, other:
        tab.goto(f"{server.url}?{SMALL}")
        shows(tab, "Rotation 0 of 64")
    button(page, "Step").click()
    shows(page, "Rotation 1 of 64")
    upload("<u>bad.npy", b"\x93NUMPY" + bytes(25_000_000))  # more than one message can carry
    expect(page.get_by_role("alert")).to_contain_text("<u>bad.npy: ")
    shows(page, "Rotation 1 of 64")

    name, labels = "<img src=x onerror=alert(1)>.csv", ["<b>a</b>", "b", "c", "d", "e"]
    upload(name, b"source,target\n<b>a</b>,b\nb,c\nc,d\nd,e\nb,e\n<b>a</b>,<b>a</b>\n")
    expect(page.locator(".status")).to_contain_text(name)
    expect(page.get_by_role("alert").first).to_contain_text(name)  # the repair of the self-loop
    factorization = gx.Factorization.load(download(page, "Factorization by L1"))
    assert list(factorization.labels) == labels
    with download(page, "Trace").open() as file:
        angles = [float(row["angle"]) for row in csv.DictReader(file) if row["method"] == "l1"]
    assert np.array_equal(angles, factorization.angles)
    assert repr(name) in download(page, "Python").read_text()
    shows(other, "Rotation 0 of 64")
    expect(other.get_by_text("onerror")).to_have_count(0)


def test_transport_heatmaps_and_curves_fit_on_one_screen(server, new_page):
    page = new_page(1920, 1080)
    page.goto(f"{server.url}?problem=karate")
    shows(page, "Rotation 0 of 172")
    figures = page.locator(".card, figure")
    # The larger comes first, since the smaller's layout would pass on both.
    for width, height in (1920, 1080), (1366, 768):
        page.set_viewport_size({"width": width, "height": height})
        expect(figures).to_have_count(3 + 4)
        for figure in figures.all():
            expect(figure).to_be_in_viewport(ratio=0.99)


def test_many_lanes_wrap_and_keep_their_text_beside_polish(server, new_page):
    page = new_page(1920, 1080)
    page.goto(f"{server.url}?problem=karate&methods={','.join(METHODS)}&budget=40")
    shows(page, "Rotation 0 of 40")
    button(page, "End").click()
    expect(button(page, "Polish")).to_have_count(len(METHODS) - 1)  # all but Multiscale
    for figure in page.locator(".card, figure").all():
        expect(figure).to_be_in_viewport(ratio=0.99)
    page.set_viewport_size({"width": 1366, "height": 768})
    page.locator(".card").last.scroll_into_view_if_needed()  # the third row is below the fold
    expect(page.locator(".card").last).to_be_in_viewport(ratio=0.99)

    tick(page, "Peeling", False)  # ten lanes fit in two rows
    shows(page, "Rotation 0 of 40")
    button(page, "End").click()
    expect(button(page, "Polish")).to_have_count(len(METHODS) - 2)
    for card in page.locator(".card").all():
        expect(card).to_be_in_viewport(ratio=0.99)
        assert card.bounding_box()["width"] > 175
        assert card.locator(".detail").evaluate("e => e.scrollHeight <= e.clientHeight + 1")


def test_export_comes_back_if_the_browser_echoes_that_it_was_greyed_out(server, page):
    page.goto(f"{server.url}?problem=dft&d=8&methods=circuit&budget=12")
    expect(page.get_by_role("button", name="Export")).to_be_enabled()
    page.evaluate("""() => {
        const {data} = [...Bokeh.documents[0].all_models].find((m) => m.data?.label == "Export")
        data.disabled = true
        return new Promise((resolve) => data.properties.disabled.change.connect(resolve))
    }""")
    expect(page.get_by_role("button", name="Export")).to_be_enabled()
    button(page, "End").click()
    error = gx.factorize(gx.dft(8), "circuit", budget=12).error
    expect(page.get_by_text(f"Infidelity {error**2 - error**4 / 4:.3f}")).to_be_visible()


def test_multiscale_races_on_a_graph_and_names_any_other_target(server, page):
    page.goto(f"{server.url}?problem=karate&methods=multiscale&budget=20")
    expect(page.get_by_role("alert")).to_contain_text("exactly with 33 rotations")
    page.goto(f"{server.url}?problem=hadamard&d=8&methods=multiscale,l1")
    expect(page.get_by_text("multiscale needs a graph")).to_contain_text("Hadamard")
