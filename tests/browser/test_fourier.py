import io
import re
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import givens_explorer as gx

DATA = Path(__file__).parents[1] / "data" / "failing"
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


def upload(page, name, text, button="Upload your own"):
    with page.expect_file_chooser() as chooser:
        page.get_by_text(button).click()
    data = text.encode() if isinstance(text, str) else text
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": data})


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


def export(page, item):
    page.get_by_role("button", name="Export").click()
    with page.expect_download() as download:
        page.get_by_text(item).click()
    return download.value.path()


def test_multiscale_is_drawn_first_and_two_islands_keep_their_temperatures(server, page):
    edges, kelvin = (DATA / f"{name}.csv" for name in ("islands", "islands-kelvin"))
    page.goto(f"{server.url}?page=fourier&problem=karate")
    expect(page.get_by_text("Multiscale, 172 rotations")).to_be_visible()
    upload(page, edges.name, edges.read_text())
    upload(page, kelvin.name, kelvin.read_text(), "Upload a signal")
    expect(page.get_by_text("this one is 0% off exact")).to_be_visible()
    expect(page.get_by_role("row", name="Multiscale")).to_contain_text("×")

    fast = gx.Factorization.load(export(page, "The transform"))
    error = gx.smoothing_error(gx.read_graph(edges), fast)
    cell = page.get_by_role("row", name="Multiscale").locator("td").last
    assert float(cell.inner_text()) == pytest.approx(error, abs=5e-4)
    given, smooth = pd.read_csv(kelvin), pd.read_csv(export(page, "The signals"))
    assert np.abs(smooth - given).to_numpy().max() < 1e-9


def test_signals_are_matched_by_name_filtered_and_exported(server, page):
    page.goto(f"{server.url}?page=fourier&problem=karate&methods=spectral")
    expect(page.get_by_role("row", name="Chebyshev")).to_contain_text("order 6")
    upload(page, "t.csv", "day,d,c,b,=a\n<b>x,280,281,285,282\ny,1,1,1,1\n", "Upload a signal")
    expect(page.get_by_role("alert").first).to_contain_text("t.csv")
    upload(page, "g.csv", "source,target\n=a,b\nb,c\nc,d\n")
    expect(page.get_by_text("mean 282")).to_contain_text("<b>x")
    page.get_by_role("slider", name="Signal").fill("1")
    expect(page.get_by_text("mean 1")).to_be_visible()
    page.get_by_role("combobox", name="Filter").click()
    page.locator(".MuiMenuItem-root", has_text="Heat").click()
    page.get_by_role("textbox", name="Budget").fill("20")
    page.get_by_role("textbox", name="Budget").press("Enter")
    page.wait_for_url("**/*budget=20*filter=heat*")

    fast = gx.Factorization.load(export(page, "The transform"))
    assert fast.labels == ("=a", "b", "c", "d")
    head, first, _ = export(page, "The signals").read_text().splitlines()
    expected = fast.filter(
        lambda x: np.exp(-x / fast.eigenvalues[1:3].mean()), [282, 285, 281, 280]
    )
    assert head == "day,d,c,b,'=a"
    assert list(map(float, first.split(",")[1:])) == pytest.approx(expected[::-1], abs=1e-3)


def test_a_workbook_of_signals_offers_its_sheets(server, page):
    with pd.ExcelWriter(book := io.BytesIO()) as writer:
        for name, level in ("cold", 5), ("warm", 25):
            pd.DataFrame({"t": [level] * 34}).to_excel(writer, sheet_name=name)
    page.goto(f"{server.url}?page=fourier&problem=karate&methods=jacobi")
    expect(page.get_by_role("row", name="Chebyshev")).to_be_visible()
    upload(page, "t.xlsx", book.getvalue(), "Upload a signal")
    expect(page.get_by_role("alert")).to_contain_text("left out 'warm'. “Part” chooses")
    expect(page.get_by_text("mean 5")).to_be_visible()
    page.get_by_label("Part").select_option(label="warm")
    expect(page.get_by_text("mean 25")).to_be_visible()
    expect(page.get_by_role("alert")).to_have_count(0)


def test_a_long_run_shows_progress_and_can_be_stopped(server, page):
    page.goto(f"{server.url}?page=fourier&problem=minnesota&methods=l1")
    row = page.get_by_role("row", name="L1 descent")
    expect(row.get_by_role("progressbar")).to_be_visible()
    expect(page.get_by_text(re.compile(r"L1 descent, [1-9][\d,]* rotations"))).to_be_visible()
    expect(page.get_by_role("button", name="Export")).to_be_disabled()
    page.get_by_role("button", name="Stop").dblclick()
    expect(row).to_contain_text("(stopped)")
    expect(row).to_contain_text("too poor")
    expect(page.get_by_text("too poor to use on the noisy signal")).to_be_visible()
    expect(page.get_by_role("button", name="Export")).to_be_enabled()


def percents(cell):
    return [float(text) / 100 for text in re.findall(r"([\d.]+)%", cell.inner_text())]


def test_the_answer_is_about_the_uploaded_signals_and_the_exported_file(
    server, page, expect_to_fit
):
    graph = nx.relabel_nodes(nx.connected_watts_strogatz_graph(60, 4, 0.2, seed=1), "n{}".format)
    values, basis = np.linalg.eigh(nx.laplacian_matrix(graph).toarray())
    weather = basis @ (np.random.default_rng(0).normal(size=(60, 12)) / (0.2 + values[:, None]))
    given = pd.DataFrame(280 + weather, list(graph), [f"<i>day {k}" for k in range(12)])
    page.goto(f"{server.url}?page=fourier&problem=karate&methods=l1,multiscale,greedy&filter=heat")
    upload(page, "g.csv", "source,target\n" + "".join(f"{a},{b}\n" for a, b in graph.edges))
    upload(page, "days.csv", given.to_csv(index_label="node"), "Upload a signal")
    verdict, details = page.locator(".verdict"), page.locator(".details")
    expect(verdict).to_contain_text("Multiscale is best for your 12 signals")
    cut = float(re.search(r"cut at λ = ([\d.]+),", details.inner_text())[1])
    exact = basis @ (np.exp(-values / cut)[:, None] * (basis.T @ given.to_numpy()))

    def exported(name):
        page.get_by_role("button", name="Export").click()
        with page.expect_download() as download:
            page.get_by_text("The signals, filtered").click()
        assert download.value.suggested_filename == name
        gaps = pd.read_csv(download.value.path(), index_col=0).to_numpy() - exact
        varying = exact - exact.mean(axis=0)
        each = np.linalg.norm(gaps, axis=0) / np.linalg.norm(varying, axis=0)
        return [np.linalg.norm(gaps) / np.linalg.norm(varying), each.max()], each.argmax()

    errors, worst = exported("days-heat-l1.csv")
    row = page.get_by_role("row", name="L1 descent")
    assert percents(row)[:2] == pytest.approx(errors, rel=0.05)
    assert percents(details) == pytest.approx(errors[:1], rel=0.05)
    row.get_by_role("button", name=f"<i>day {worst}").click()
    expect(page.get_by_text("mean 28")).to_contain_text(f"<i>day {worst}")
    assert percents(page.get_by_text("this one is")) == pytest.approx(errors[1:], rel=0.05)

    page.get_by_role("button", name="Use Multiscale").click()
    expect(details).not_to_contain_text("Drawn")
    errors, worst = exported("days-heat-multiscale.csv")
    assert percents(verdict)[:2] == pytest.approx(errors, rel=0.05)
    expect(verdict).to_contain_text(f"(<i>day {worst})")
    for heading in "Your signals", "Error", "Off-diagonal norm", "Filter error", "Smoothing error":
        cells = page.locator(f'td[data-heading="{heading}"]')
        numbers = re.findall(r"\d\S*", " ".join(cells.all_inner_texts()))
        least = min(numbers, key=lambda text: float(text.strip("%")))
        expect(cells.locator("mark")).to_have_text(least)

    page.get_by_role("slider", name="Rotations kept").fill("3")
    expect(details).to_contain_text("up to 3 rotations")
    expect(details).to_contain_text("too poor to use")
    errors, _ = exported("days-heat-multiscale.csv")
    assert percents(details) == pytest.approx(errors[:1], rel=0.05)
    for width in 1366, 390:
        page.set_viewport_size({"width": width, "height": 768})
        expect(page.get_by_role("button", name="Export")).to_be_in_viewport()
        expect_to_fit(page.locator("table", has_text="Chebyshev"), verdict)
