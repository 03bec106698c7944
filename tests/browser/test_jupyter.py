"""A real JupyterLab on loopback, with outside requests blocked, running the course."""

import re

import nbformat
import pytest
from playwright.sync_api import expect

import givens_explorer as gx
from givens_explorer import ui
from tests.harness.controls import button, shows
from tests.harness.lab import jupyterlab, run_all
from tests.harness.racing import after, seek
from tests.harness.watching import drawn


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    with jupyterlab(tmp_path_factory.mktemp("lab")) as running:
        yield running


def run_cells(lab, page, name, *sources):
    course, address = lab
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), course / f"{name}.ipynb")
    run_all(page, address(f"{name}.ipynb"))


def look_closer(page):
    """At the first lane of a race on the DCT of 4 rows, with a wiring above it."""
    seek(page, 2)
    residual, _ = after(gx.dct(4), "l1", 8, 2)
    page.get_by_role("switch", name="Match columns").click()
    page.locator(".frame canvas").first.focus()
    for key in "Enter", "ArrowDown", "ArrowDown":
        page.keyboard.press(key)
    expect(page.get_by_role("button", name="All lanes")).to_be_visible()
    row = re.search(r"row (\d)", page.locator(".voice").text_content())[1]
    expect(page.locator(".readout")).to_contain_text(f"{abs(residual[int(row), 0]):.5f}")
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="All lanes")).to_be_hidden()

    page.get_by_role("button", name="Export").click()
    with page.expect_download() as download:
        page.get_by_role("menuitem", name="The stage").click()
    assert download.value.path().read_bytes().startswith(b"\x89PNG")

    trace = gx.factorize(gx.dct(4)).trace
    for count in 2, 0:
        seek(page, count)
        page.get_by_role("button", name="Microscope", exact=True).first.click()
        pair = f"{trace['i'][count]} and {trace['j'][count]}"
        expect(page.get_by_text(f"L1 descent turns rows {pair}")).to_be_visible()
        expect(page.locator(".bk-Figure").filter(visible=True)).to_have_count(1 + 2)
        page.get_by_role("button", name="Apply").click()
        expect(page.get_by_text(re.compile(f"You: .* after {count + 1} rot"))).to_be_visible()
        page.get_by_role("button", name="Back to the race").click()
        expect(page.get_by_role("button", name="Apply")).to_be_hidden()


def test_a_wiring_shows_a_race_is_examined_and_a_large_upload_arrives(lab, page, give_file):
    picture = "wiring(gx.factorize(gx.hadamard(8)).factorization)"
    imports = "import givens_explorer as gx\nfrom givens_explorer.ui import Race, wiring"
    run_cells(lab, page, "upload", imports, picture, "Race(gx.dct(4))")
    expect(page.locator(".bk-Figure")).to_be_visible()
    expect(page.locator(".counter")).to_contain_text("Rotation 0 of")
    look_closer(page)
    data = b"# %b\nfrom,to\na,b\nb,c\n" % (b"padding" * 3_000_000)
    give_file(page.locator(".jp-Cell input[type=file]"), "large.csv", data)
    expect(page.locator(".status")).to_have_text("Target: large.csv, d = 3")


def test_a_lesson_plays_and_pauses(lab, page):
    run_all(page, lab[1]("1-one-rotation.ipynb"))
    expect(page.get_by_text("determinant +1")).to_be_attached()
    expect(page.get_by_text("Elimination: exact after 3 rotations.")).to_be_attached()
    page.get_by_role("button", name="Show me").click()
    expect(page.get_by_text("Elimination turns rows 0 and 2")).to_be_visible()

    counter = page.get_by_text(re.compile(r"Rotation \d+ of 496"))
    expect(counter).to_have_text("Rotation 0 of 496")
    expect(page.locator(".score")).to_have_text(re.compile(r"\d"))
    picture = page.locator(".frame canvas")
    before = picture.evaluate("canvas => canvas.toDataURL()")
    page.get_by_role("button", name="Play").click()
    expect(counter).to_have_text(re.compile(r"Rotation [1-4]\d\d "))
    page.keyboard.press("Space")
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    assert picture.evaluate("canvas => canvas.toDataURL()") != before
    page.get_by_role("slider", name="Timeline").fill("7")
    page.keyboard.press("ArrowRight")
    expect(counter).to_have_text("Rotation 8 of 496")

    page.get_by_role("button", name="Export").click()
    with page.expect_download() as download:
        page.get_by_role("menuitem", name="This race").click()
    assert download.value.path().read_text().startswith("<!DOCTYPE html>")


def test_a_page_needs_no_set_up_and_ends_when_its_cell_is_run_again(lab, page):
    sources = [
        "import networkx as nx\nfrom givens_explorer.ui import GraphFourier\npages = []",
        "pages.append(GraphFourier(nx.path_graph(9 + len(pages))))\n"
        "print('closed:', [page.closed for page in pages])\npages[-1]",
    ]
    run_cells(lab, page, "own", *sources)
    expect(page.get_by_text("Exact mode 2")).to_be_attached()
    page.get_by_role("slider", name="Mode").fill("5")
    expect(page.get_by_text("Exact mode 5")).to_be_attached()

    page.get_by_text("pages[-1]").click()
    page.keyboard.press("Control+Enter")
    expect(page.get_by_text("closed: [True, False]")).to_be_attached()
    expect(page.get_by_text("10 nodes, 9 edges")).to_be_attached()


def test_each_page_fits_its_cell(lab, new_page, expect_to_fit):
    # Paper comes first, since no other test shows it in a new kernel.
    texts = {"Paper": "Figure 1.", "Microscope": "exact after", "GraphFourier": "of its energy"}
    page, outputs = new_page(1600, 1100), {}
    sources = [f"from givens_explorer.ui import {name}\n{name}()" for name in texts]
    run_cells(lab, page, "pages", *sources)
    for name, text in texts.items():
        expect(page.get_by_text(text)).to_be_attached()
        outputs[name] = page.locator(".jp-OutputArea-output", has=page.get_by_text(text))
    for name, output in outputs.items():
        output.get_by_text(texts[name]).scroll_into_view_if_needed()
        expect(output.locator(".bk-Figure").first).to_be_visible()
    for width in 1600, 1100, 820:
        page.set_viewport_size({"width": width, "height": 1100})
        expect_to_fit(*outputs.values())
        for name in "Microscope", "GraphFourier":
            sentence = outputs[name].get_by_text(getattr(ui, name).sentence).bounding_box()
            settings = outputs[name].get_by_text("Upload your own").bounding_box()
            assert (settings["y"] < sentence["y"]) == (width < 1600)
    assert not page.get_by_text("Traceback").all_text_contents()


def test_paper_recomputes_a_figure_with_no_network(lab, page):
    """The `page` fixture fails a test that makes an outside request."""
    run_cells(lab, page, "paper", "from givens_explorer.ui import Paper\nPaper()")
    card = page.locator(".figure-4")
    button(card, "Recompute a small version").click()
    expect(card.get_by_text("Computed just now")).to_be_visible()
    button(card, "Show the shipped results").click()
    expect(card.get_by_text("Computed just now")).to_have_count(0)


def test_compare_fills_in_and_opens_a_dots_race_below_itself(lab, page):
    target = "def target(seed, kind): return gx.random_orthogonal(len(kind), seed)"
    imports = "import givens_explorer as gx\nfrom givens_explorer.ui import Compare"
    compare = "Compare(target, ['greedy', 'jacobi'], kind=['<b>bold</b>', 'plain'], seeds=2)"
    run_cells(lab, page, "compare", imports, target, compare)
    expect(page.locator(".toolbar .status")).to_contain_text("8 runs, done")
    dot = page.get_by_role("link", name="Jacobi, kind = <b>bold</b>, seed 1")
    dot.click()
    expect(page.get_by_text("The race at kind = <b>bold</b>, seed 1")).to_be_visible()
    expect(page.locator(".counter")).to_contain_text("Rotation 0 of")
    page.get_by_role("button", name="End", exact=True).click()
    expect(page.locator(".score").nth(1)).to_contain_text(dot.get_attribute("aria-label")[-5:])


def test_a_students_method_the_space_bar_and_a_restarted_kernel(lab, page):
    imports = "import givens_explorer as gx\nfrom givens_explorer.ui import Microscope, Race"
    method = "def mine(R):\n    yield 0, 1, angel\ngx.register_method('mine', mine, label='Mine')"
    race = "Race(gx.dct(64), ['jacobi'], budget=5000)"
    run_cells(lab, page, "restart", imports, method, race, "Microscope()")
    expect(page.get_by_text("exact after")).to_be_attached()
    shows(page, "Rotation 0 of 5000")
    page.get_by_role("checkbox", name="Mine").click()
    bug = "name 'angel' is not defined. It arose at line 2 of its cell, in mine: yield 0, 1, angel"
    expect(page.get_by_text(bug)).to_be_visible()

    page.get_by_role("slider", name="Speed").fill("1")
    page.get_by_role("checkbox", name="Greedy").click()
    expect(page.locator(".card")).to_have_count(3)
    page.keyboard.press("Space")
    expect(button(page, "Pause")).to_be_visible()
    expect(page.get_by_role("checkbox", name="Greedy")).to_be_checked()
    notice = page.get_by_text("Waiting for the kernel. If this notebook was reopened")
    expect(notice).to_have_count(0)

    page.get_by_role("menuitem", name="Kernel", exact=True).click()
    page.get_by_text("Restart Kernel…", exact=True).click()
    page.get_by_role("dialog").get_by_text("Restart", exact=True).click()
    expect(notice).to_have_count(1)  # with no touch, once the race has run out of rotations
    expect(button(page, "Play")).to_be_visible()
    button(page, "Show me").click()
    expect(notice).to_have_count(2)


def test_the_lessons_app_plays_and_a_plot_follows_from_another_cell(lab, page):
    run_all(page, lab[1]("7-your-own-app.ipynb"))
    first, app, halfway = (page.locator(".live").nth(n) for n in range(3))
    expect(page.locator(".live")).to_have_count(4)
    button(first, "End").click()
    error = gx.factorize(gx.planted(64, 192)).error
    expect(first).to_contain_text(f"error {error:.3g} after 384 rotations: the budget is spent")
    assert drawn(page, "error", until=lambda lines: lines[0]["x"] == 384)[0]["y"] == error

    button(app, "Play").click()
    shows(app, re.compile("Rotation [1-9]"))
    page.get_by_label("Dimension d").select_option("32")
    shows(app, "Rotation 0 of 160")
    button(app, "End").click()
    error = gx.factorize(gx.planted(32, 448)).error
    expect(app).to_contain_text(f"error {error:.3g} after 160 rotations")
    assert drawn(page, "error", until=lambda lines: any(line["y"] == error for line in lines))

    button(halfway, "Play").click()
    errors = gx.factorize(gx.planted(64, 192)).trace["error"]
    shows(halfway, f"Rotation {(errors < 0.5).argmax() + 1} of 384")
    expect(button(halfway, "Play")).to_be_enabled()


def test_a_change_is_heard_when_a_press_follows_it_at_once(lab, page):
    imports = "import panel as pn\nimport givens_explorer as gx\nfrom givens_explorer import ui"
    cell = (
        "pace = pn.widgets.Select(label='Pace', options=[5, 20])\n"
        "pn.Column(pace, ui.Live(gx.Run(gx.dct(8)), speed=pace))"
    )
    run_cells(lab, page, "batch", imports, "pn.extension(inline=True)", cell)
    button(page, "Step").click()
    shows(page, "Rotation 1 of 24")
    page.get_by_label("Pace", exact=True).evaluate(
        """(pace, play) => {
            pace.value = "20"
            pace.dispatchEvent(new Event("change"))
            play.click()
        }""",
        button(page, "Play").element_handle(),
    )
    shows(page, re.compile("Rotation [2-9]"))
    expect(page.get_by_text("20 a second")).to_be_visible()


def test_a_live_ends_when_its_cell_is_run_again(lab, page):
    imports = "import givens_explorer as gx\nfrom givens_explorer import ui\nlives = []"
    cell = (
        "lives.append(ui.Live(gx.Run(gx.dct(64), budget=9999), speed=20, playing=True))\n"
        "print('playing:', [live.playing for live in lives])\nlives[-1]"
    )
    run_cells(lab, page, "live", imports, cell)
    shows(page, re.compile("Rotation [1-9]"))
    page.get_by_text("lives[-1]").click()
    page.keyboard.press("Control+Enter")
    expect(page.get_by_text("playing: [False, True]")).to_be_attached()
    shows(page, re.compile("Rotation [1-9]"))

    # A plot that joins a Live in mid-run.
    page.keyboard.press("b")
    page.keyboard.press("Enter")
    page.keyboard.insert_text("ui.curves(lives[-1], measures='error')")
    page.keyboard.press("Control+Enter")
    (first,) = drawn(page, "error")
    assert drawn(page, "error", until=lambda lines: lines[0]["x"] > first["x"] + 20)


def test_a_page_works_after_a_plot_has_loaded_the_scripts_without_material(lab, page):
    imports = "import sys, givens_explorer as gx\nfrom givens_explorer import ui"
    plot = "ui.curves(gx.factorize(gx.dct(4)))"
    check = "print('Material:', 'panel_material_ui' in sys.modules)"
    run_cells(lab, page, "later", imports, plot, check, "ui.Race(gx.dct(4))")
    expect(page.get_by_text("Material: False")).to_be_attached()
    assert drawn(page, "error")
    button(page, "End").click()
    shows(page, re.compile("Rotation [1-9]"))
    page.get_by_role("button", name="Export").click()
    expect(page.get_by_role("menuitem", name="This race")).to_be_visible()
