import re

from playwright.sync_api import expect

import givens_explorer as gx

_SIGNALS = """() => [...Bokeh.documents[0].all_models]
    .filter((model) => model.data?.signal1 && !model.data.signal2)
    .map(({data}) => [[...data.signal0], [...data.signal1]])[0]"""
_FIRST_NODE = """() => {
    const view = [...Bokeh.index.all_views()].find((view) => view.model.renderers?.some(
        (renderer) => renderer.data_source?.data.signal1))
    const {x, y} = view.model.renderers[1].data_source.data
    const box = view.el.getBoundingClientRect()
    return [box.x + view.frame.x_scale.compute(x[0]), box.y + view.frame.y_scale.compute(y[0])]
}"""


def upload(page, name, text):
    with page.expect_file_chooser() as chooser:
        page.get_by_text("Upload your own").click()
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": text.encode()})


def test_the_table_and_the_pictures_follow_the_controls(server, page):
    page.goto(f"{server.url}?page=fourier&problem=star&d=32")
    problem = gx.graph_fourier(gx.random_graph("star", 32))
    for method, label in ("l1", "L1 descent"), ("jacobi", "Jacobi"):
        row = page.get_by_role("row", name=label)
        expect(row).to_contain_text("×")
        expect(row).to_contain_text(f"{gx.factorize(problem, method).error:.3f}")
    expect(page.get_by_text("30 eigenvalues repeat.")).to_be_visible()

    page.get_by_role("combobox", name="Method drawn").click()
    page.locator(".MuiMenuItem-root", has_text="Jacobi").click()
    expect(page.get_by_text("100% of its energy is in that eigenspace")).to_be_visible()
    page.get_by_role("slider", name="Mode").fill("31")
    expect(page.get_by_text("Exact mode 31")).to_be_visible()
    page.get_by_role("slider", name="Rotations kept").fill("0")
    expect(page.get_by_text("Jacobi, 0 rotations")).to_be_visible()
    page.wait_for_url("**/*kept=0*")

    page.reload()
    expect(page.get_by_text("Jacobi, 0 rotations")).to_be_visible()
    page.wait_for_function(f"({_SIGNALS})()[1].some(Boolean)")
    exact, approximate = page.evaluate(_SIGNALS)
    assert max(abs(exact - problem.matrix[:, 31])) < 1e-6
    assert sorted(map(abs, approximate)) == [0] * 31 + [1]


def test_an_upload_stays_text_and_a_bad_one_changes_nothing(server, page):
    page.goto(f"{server.url}?page=fourier&problem=karate&methods=l1")
    expect(page.get_by_text("34 nodes, 78 edges")).to_be_visible()
    upload(page, "empty.csv", "\n")
    expect(page.get_by_role("alert")).to_contain_text("empty.csv")
    expect(page.get_by_text("34 nodes, 78 edges")).to_be_visible()

    upload(page, "<i>mine.csv", "source,target\n<u>a</u>,b\nb,c\nc,d\nd,b\n")
    expect(page.get_by_text("4 nodes, 4 edges")).to_contain_text("<i>mine")
    expect(page.get_by_role("row", name="L1 descent")).to_contain_text("×")
    expect(page.get_by_text("eigenvalue 3")).to_be_visible()
    for _ in range(60):  # the picture's ranges settle after its data
        page.mouse.move(*page.evaluate(_FIRST_NODE), steps=2)
        page.wait_for_timeout(250)
        if page.locator("span", has_text="<u>a</u>").count():
            break
    expect(page.locator("span", has_text="<u>a</u>")).to_be_visible()


def test_a_long_run_shows_progress_and_can_be_stopped(server, page):
    page.goto(f"{server.url}?page=fourier&problem=minnesota&methods=l1")
    row = page.get_by_role("row", name="L1 descent")
    expect(row.get_by_role("progressbar")).to_be_visible()
    expect(page.get_by_text(re.compile(r"L1 descent, [1-9][\d,]* rotations"))).to_be_visible()
    page.get_by_role("button", name="Stop").click()
    expect(row).to_contain_text("(stopped)")
