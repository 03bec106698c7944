"""The manual's first examples give what it says, and its links lead somewhere."""

import ast
import re
from pathlib import Path

import networkx as nx
import numpy as np
import panel as pn
import pytest
from bokeh.document import Document
from bokeh.models import Plot

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def examples(page):
    return re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S)


def first_example(page, word):
    """The names that the first one with this word leaves."""
    exec(next(code for code in examples(page) if word in code), names := {})
    return names


@pytest.mark.slow
@pytest.mark.parametrize("page", ["README.md", "docs/apps.md", "docs/figures.md"])
def test_the_examples_of_apps_and_figures_can_be_drawn(page, tmp_path, monkeypatch, caplog):
    monkeypatch.chdir(tmp_path)
    names = {}
    for code in (code for code in examples(page) if "ui." in code):
        *statements, last = ast.parse(code).body
        exec(ast.unparse(statements), names)
        shown = eval(ast.unparse(last), names)
        if shown is not None:
            assert list(pn.panel(shown).get_root(Document()).select({"type": Plot}))
    assert not caplog.text


@pytest.mark.parametrize("page", ["README.md", "docs/graphs.md"])
def test_the_filter_is_near_a_direct_solve(page, capsys):
    names = first_example(page, "fast_fourier")
    assert 0.005 < float(capsys.readouterr().out) < 0.02  # "about 1%"
    laplacian = nx.laplacian_matrix(names["graph"], names["F"].labels).toarray()
    exact = np.linalg.solve(np.eye(len(laplacian)) + laplacian, names["x"])
    assert np.linalg.norm(names["smooth"] - exact) < 0.15 * np.linalg.norm(exact - exact.mean())


def test_the_potentials_give_the_errors_in_the_comments(capsys, registry):
    first_example("docs/potentials.md", "exponent=1.5")
    assert np.round(np.float64(capsys.readouterr().out.split()), 1).tolist() == [0.6, 0.5]
    assert first_example("docs/potentials.md", "register_potential")["table"]["error"].max() < 0.2


def test_the_fast_pca_keeps_what_the_page_says(capsys):
    exec("\n".join(examples("docs/symmetric.md")), names := {})
    start, fast, exact, stale, updated = map(float, capsys.readouterr().out.split())
    assert 0.03 < start < 0.07 and 0.65 < fast < 0.67 and 0.65 < exact < 0.67
    assert 0.6 < stale < 0.75 and updated < 0.07
    whitening = names["W"].toarray() / np.sqrt(names["variances"])
    assert np.linalg.cond(whitening.T @ names["ridged"] @ whitening) < 5


def test_the_worked_example_is_what_the_package_does(capsys):
    names = first_example("docs/concepts.md", "factorize")
    assert capsys.readouterr().out.split("\n")[:2] == ["[[1, 2], [0, 2]] [36.9 36.9]", "True"]
    frame = names["gx"].factorize(names["U"], "l1").to_frame()
    rows = frame[["error", "l1"]].round(2).assign(density=(9 * frame["density"]).round())
    assert rows.to_numpy().tolist() == [[0.71, 1.59, 8], [0.52, 1.27, 5], [0, 1, 3]]


def test_the_readmes_examples_run_in_their_order(capsys, registry):
    exec("\n".join(code for code in examples("README.md") if "ui." not in code), names := {})
    assert "rotation 40: rows" in capsys.readouterr().out
    exact = np.linalg.eigvalsh(np.cov(names["X"], rowvar=False))[-8:].sum()
    assert names["scores"].var(axis=0, ddof=1).sum() > 0.99 * exact


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    for link in re.findall(r"\]\((?!http)([^)]+)\)", page.read_text("utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link
