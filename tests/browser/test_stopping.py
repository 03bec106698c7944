import pytest
from playwright.sync_api import expect

import givens_explorer as gx
from tests.harness.server import PROMPT_CLEANUP, serving
from tests.stopping import PLANNERS, PLAYING, judge, phases


@pytest.fixture(scope="module")
def holding(browser, tmp_path_factory):
    app = tmp_path_factory.mktemp("apps") / "held.py"
    app.write_text("from tests.harness.held import serve\nserve()\n")
    with serving(*PROMPT_CLEANUP, app=str(app)) as server:
        yield server
        assert "Traceback" not in server.log()


@pytest.fixture
def held(holding):
    return f"{holding.url}?problem=barabasi-albert"


def stop_and_export(page):
    expect(page.get_by_text("Held")).to_be_visible()
    page.get_by_role("button", name="Stop").click()
    return export(page)


def export(page):
    page.get_by_role("button", name="Export").click()
    with page.expect_download() as download:
        page.get_by_text("The transform that is drawn (.npz)").click()
    return gx.Factorization.load(download.value.path())


@pytest.mark.parametrize("method", PLANNERS)
def test_stop_in_any_phase_keeps_a_whole_plan(held, page, method):
    d = 10 if method == "circuit" else 48
    graph = gx.random_graph("barabasi-albert", d)
    whole, middles = phases(gx.graph_fourier(graph), method)
    holds = ",".join(str(number) for _, number in middles)
    page.goto(f"{held}&d={d}&methods={method}&hold={holds}")
    kept = []
    for phase, _ in middles:
        kept.append((phase, stop_and_export(page)))
        if phase != PLAYING:
            page.get_by_role("button", name="Run again").click()
    expect(page.get_by_text("(stopped)")).to_have_count(0)
    judge(graph, method, whole, kept)


def test_running_again_never_leaves_less_than_there_was(held, page):
    problem = gx.graph_fourier(gx.random_graph("barabasi-albert", 16))
    page.goto(f"{held}&d=16&methods=greedy&hold=30,5")
    first = stop_and_export(page)
    page.get_by_role("button", name="Run again").dblclick()
    assert len(stop_and_export(page).angles) == len(first.angles) > 20
    page.get_by_role("button", name="Run again").click()
    expect(page.get_by_text("Greedy, 64 rotations")).to_be_visible()
    expect(page.get_by_text("(stopped)")).to_have_count(0)
    assert (export(page).toarray() == gx.factorize(problem, "greedy").factorization.toarray()).all()


def test_a_tab_may_close_while_its_run_is_starting(holding, held, page):
    tab = page.context.new_page()
    tab.goto(f"{held}&d=16&methods=l1&hold=0&linger=1")
    expect(tab.get_by_text("Held")).to_be_visible()
    tab.close()
    for _ in range(300):
        if "After closing" in holding.log():
            break
        page.wait_for_timeout(200)
    assert "After closing: None" in holding.log()
