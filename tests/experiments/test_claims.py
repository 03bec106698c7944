"""Tables and verdicts, from made-up trials whose right answer is known."""

import math
from pathlib import Path

import pytest

from givens_explorer import InputError
from givens_explorer.experiments.captions import sizes
from givens_explorer.experiments.claims import Verdict, judge
from givens_explorer.experiments.jobs import failure
from givens_explorer.experiments.profiles import FIGURES, trials_of
from givens_explorer.experiments.shipped import DATA, refresh, shipped, tables
from givens_explorer.experiments.store import Store
from givens_explorer.experiments.summary import tabulate
from givens_explorer.ui.paper.report import report

DOCS = Path(__file__).parents[2] / "docs" / "reproducing.md"

HOLDS, PARTLY, FAILS, UNTESTED = Verdict
ORIGIN = {"commit": "abc", "hardware": "abacus", "total_seconds": 1.0, "density": 0.7}


def table(number, measure, profile="standard"):
    return tabulate(number, profile, "command", lambda trial: ORIGIN | measure(trial))


def verdicts(figure):
    return [finding.verdict for finding in judge(figure)]


def graph(trial, error):
    record = dict.fromkeys(("error", "eigenspace_error", "off_diagonal"), error)
    edges = trial.k * (trial.d - trial.k)
    return record | {"edges": edges, "repeated": 0, "seconds": 1.0, "rebased": False}


def test_density_claims():
    assert verdicts(table(1, lambda t: {"density": 0.95})) == [HOLDS, HOLDS]
    assert verdicts(table(1, lambda t: {"density": t.seed % 2 / 2})) == [FAILS, FAILS]
    assert verdicts(table(1, lambda t: {"density": t.d / 1024})) == [PARTLY, HOLDS]


@pytest.mark.parametrize(("winner", "last", "verdict"), [("l1", 0, HOLDS), ("greedy", 0.1, FAILS)])
def test_curve_claims(winner, last, verdict):
    def measure(trial):
        return {"curve": [[0, 1.0], [50, 0.2 if trial.method == winner else 0.6], [100, last]]}

    assert verdicts(table(2, measure)) == [verdict, verdict]


def test_growth_claims():
    assert verdicts(table(3, lambda t: {"n_eps": t.k * (1 + t.seed % 2)})) == [FAILS, HOLDS, HOLDS]
    assert verdicts(table(3, lambda t: {"n_eps": t.d**2 // 4 + t.seed})) == [HOLDS, FAILS, FAILS]


@pytest.mark.parametrize(("eta", "expected"), [(1.2, [HOLDS, FAILS]), (2, [FAILS, HOLDS])])
def test_eta_is_the_exponent_of_a_power_law(eta, expected):
    figure = table(4, lambda t: {"n_eps": 3 * t.d**eta * (0.9, 1.1)[t.seed % 2]})
    assert figure.values("eta") == [pytest.approx(eta)]
    # Each mean is uncertain by 1/30, and the slope spans two doublings of d.
    [error] = figure.values("eta_standard_error")
    assert error == pytest.approx(math.sqrt(2) / 30 / math.log(4), rel=1e-4)
    assert verdicts(figure) == expected


def test_an_unreached_n_eps_is_never_averaged():
    def measure(trial):
        return {"n_eps": None if (trial.d, trial.k, trial.seed) == (256, 2048, 0) else trial.k}

    growth, exponents = table(3, measure), table(4, measure)
    assert growth.to_csv().splitlines()[-1].endswith(",10,0.7,9,,")
    assert [row["eta"] is None for row in exponents.rows] == [False] * 7 + [True]
    assert verdicts(exponents) == [HOLDS, UNTESTED]
    page = report({3: growth, 4: exponents})
    assert "not reached by 1 of 10 samples" in page
    assert "There is no η" in page


def test_graph_claims_go_by_the_papers_methods_alone():
    def winning(method):
        return lambda t: graph(t, {"best": 0, "greedy-fixed": 0.1, method: 0.2}.get(t.method, 0.5))

    assert verdicts(table(5, winning("l1"))) == [HOLDS, HOLDS, FAILS, HOLDS]
    assert verdicts(table(5, winning("greedy"))) == [HOLDS, FAILS, HOLDS, FAILS]
    assert verdicts(table(5, winning("greedy"), "quick"))[2] == UNTESTED
    assert verdicts(table(6, winning("l1"))) == [HOLDS, FAILS, HOLDS]
    assert verdicts(table(6, winning("jacobi"))) == [FAILS, FAILS, FAILS]
    assert "the winner is greedy" in judge(table(6, winning("l1")))[0].measured


def test_a_claim_is_not_passed_on_some_of_its_graphs():
    def measure(trial):
        return failure("gone") if trial.target == "email" else graph(trial, trial.method != "l1")

    assert verdicts(table(6, measure))[0] == UNTESTED


@pytest.mark.parametrize("number", FIGURES)
def test_a_figure_with_no_trial_is_still_reported(number):
    figure = tabulate(number, "tiny", "command", lambda trial: None)
    assert set(verdicts(figure)) == {UNTESTED}
    assert "No trial has finished" in report({number: figure})


def test_six_whole_figures_are_shipped_and_the_docs_quote_them():
    figures = shipped()
    assert tuple(figures) == FIGURES
    assert all(figure.finished == figure.planned for figure in figures.values())
    assert tables(figures) in DOCS.read_text("utf-8")


def test_the_docs_give_every_verdict_and_the_measurement_of_each_that_falls_short():
    figures = shipped()
    text = tables(figures)
    for figure in figures.values():
        assert sizes(figure) in text
        for claim, rule, measured, verdict in judge(figure):
            assert f"| {figure.number} | {claim} | {rule} | **{verdict}" in text
            assert (measured in text) == (verdict != Verdict.HOLDS)


def test_refreshing_one_method_of_a_graph_figure_keeps_the_other_rows(tmp_path):
    data, docs, store = tmp_path / "data.json", tmp_path / "docs.md", Store(tmp_path / "out")
    data.write_bytes(DATA.read_bytes())
    docs.write_bytes(DOCS.read_bytes())
    before = shipped()[5]
    store.request(5, before.profile, "command")
    *most, last = (trial for trial in trials_of(before.profile, 5) if trial.method == "jacobi")
    for trial in most:
        store.save(trial, ORIGIN | graph(trial, 0.5))
    with pytest.raises(InputError, match="no finished figure"):
        refresh(store.folder, data, docs)

    store.save(last, ORIGIN | graph(last, 0.5))
    refresh(store.folder, data, docs)
    after = shipped(data)[5]
    assert {row["error"] for row in after.where(method="jacobi")} == {0.5}
    assert after.where(method="l1") == before.where(method="l1")
    assert after.finished == after.planned and set(after.commits) == {"abc", *before.commits}


def test_refreshing_takes_finished_figures_and_keeps_the_rest(tmp_path):
    data, docs, store = tmp_path / "data.json", tmp_path / "docs.md", Store(tmp_path / "out")
    data.write_bytes(DATA.read_bytes())
    docs.write_bytes(DOCS.read_bytes())
    store.request(1, "tiny", "command")
    first, *rest = trials_of("tiny", 1)
    for trial in rest:
        store.save(trial, ORIGIN)
    with pytest.raises(InputError, match="no finished figure"):
        refresh(store.folder, data, docs)

    store.save(first, failure("Cannot read /home/someone/file."))
    assert refresh(store.folder, data, docs) == [1]
    after = shipped(data)
    assert after[1].hardware == ["abacus"]
    assert after[1].failures == {first.key: ""}
    assert after[2] == shipped()[2]
    expected = DOCS.read_text("utf-8").replace(tables(shipped()), tables(after))
    assert docs.read_text("utf-8") == expected
