"""The Paper page and the report, in Chromium."""

from playwright.sync_api import expect

from givens_explorer.experiments.captions import TITLES, sizes
from givens_explorer.experiments.claims import judge
from givens_explorer.experiments.shipped import shipped
from givens_explorer.ui.paper.report import report
from tests.harness.controls import second_click

PLOTS = 1 + 2 + 3 + 1 + 6 + 3


def expect_shipped_figures(page):
    expect(page.locator(".bk-Figure")).to_have_count(PLOTS)
    findings = [finding for figure in shipped().values() for finding in judge(figure)]
    expect(page.locator(".claim")).to_contain_text([finding.measured for finding in findings])
    expect(page.locator(".claim .badge")).to_contain_text([f.verdict.value for f in findings])
    expect(page.locator(".paper h2")).to_contain_text(list(TITLES.values()))
    boxes = [plot.bounding_box() for plot in page.locator(".bk-Figure").all()]
    width = page.viewport_size["width"]
    assert all(box["width"] > 200 and box["x"] + box["width"] < width for box in boxes)


def expect_tooltip(page):
    """Point at the last sample of Figure 1, whose axes end at 1.05 and 1.04."""
    box, last = page.locator(".bk-CartesianFrame").first.bounding_box(), shipped()[1].rows[-1]
    x, y = last["ratio"] / 1.05, 1 - last["density"] / 1.04
    page.mouse.move(box["x"] + x * box["width"], box["y"] + y * box["height"], steps=2)
    expect(page.get_by_text(f"K = {last['k']:,}: {last['density']:.1%}")).to_be_visible()


def test_the_page_shows_the_shipped_figures_and_recomputes_one(server, page):
    page.goto(f"{server.url}?page=paper")
    expect(page.locator(".figure-1 .bk-Figure")).to_have_count(1)
    expect(page.locator(".figure-6 .bk-Figure")).to_have_count(0)
    for number in reversed(shipped()):
        page.locator(f".figure-{number} .embedded").last.scroll_into_view_if_needed()
        expect(page.locator(f".figure-{number} .room")).to_have_count(0)
    expect_shipped_figures(page)
    expect_tooltip(page)

    card = page.locator(".figure-4")
    card.get_by_role("button", name="Recompute a small version").click()
    expect(card.get_by_text("Computed just now")).to_be_visible()
    expect(card.get_by_text("3 samples at d = 16, 32 and 64")).to_be_visible()
    expect(card.locator(".bk-Figure")).to_have_count(1)
    with page.expect_download() as download:
        card.get_by_role("link", name="CSV").click()
    assert "0.05,16 32 64,3," in download.value.path().read_text()

    card.get_by_role("button", name="Show the shipped results").dblclick(delay=100)
    recompute = card.get_by_role("button", name="Recompute a small version")
    expect(recompute).to_be_enabled()
    page.wait_for_timeout(600)  # a busy server hears the halves of a double click far apart
    recompute.hover()
    second_click(page)
    page.wait_for_timeout(1000)  # for the second click to show, if it counted
    assert recompute.count() == 1
    assert recompute.is_enabled()
    expect(card.get_by_text(sizes(shipped()[4]))).to_be_visible()
    assert "Traceback" not in server.log()


def test_the_figures_words_follow_the_theme(server, page):
    ink = """() => [...Bokeh.index.all_views()]
        .find((view) => view.model.axis_label)?.model.axis_label_text_color"""
    page.goto(f"{server.url}?page=paper")
    page.wait_for_function(f"({ink})()?.startsWith('rgba(0, 0, 0')")
    page.get_by_role("button", name="Toggle theme").click()
    page.wait_for_function(f"({ink})() === 'rgb(255, 255, 255)'")
    expect(page.locator(".figure-1 .bk-Figure")).to_have_count(1)
    expect(page.get_by_role("link", name="Race")).to_have_attribute("href", "?page=race&theme=dark")


def test_the_report_needs_nothing_but_itself(page, tmp_path):
    file, requests = tmp_path / "report.html", []
    file.write_text(report(shipped()), "utf-8")
    page.on("request", lambda request: requests.append(request.url))
    page.goto(file.as_uri())
    expect_shipped_figures(page)
    expect_tooltip(page)
    assert [url for url in requests if not url.startswith("data:")] == [file.as_uri()]
