"""`comparison` draws a table as pandas and the Compare page read it."""

import io

import holoviews as hv
import numpy as np
import pandas as pd
import pytest

import givens_explorer as gx
from givens_explorer import ui
from givens_explorer.ui.shell.theme import method_color
from tests.ui.compare.test_page import finish
from tests.ui.plots.rendering import each_backend, rendered

METHODS = ["l1", "greedy"]


@pytest.fixture(scope="module")
def table():
    return gx.compare("planted", METHODS, d=64, k=[480, 96, 384], seeds=6)


def words(text):
    return " ".join(text.split())


@each_backend
def test_dots_means_and_verdicts(table, backend):
    (panel,) = rendered(ui.comparison(table), backend)
    assert panel.legend == ["L1 descent", "Greedy"] and panel.y_label == "Error"
    assert panel.legend_colors == panel.colors == list(map(method_color, METHODS))
    for method, line, dots in zip(METHODS, panel.lines, panel.dots, strict=True):
        own = table[table.method == method].sort_values(["k", "seed"])
        assert line[:, 1] == pytest.approx(own.groupby("k").error.mean().to_numpy())
        assert dots[:, 1].tolist() == own.error.tolist()
        assert dots[:, 0].round().tolist() == np.repeat([0, 1, 2], 6).tolist()
    errors = table.pivot(index=["k", "seed"], columns="method", values="error")
    wins = (errors.l1 < errors.greedy).groupby("k").sum()
    assert list(map(words, panel.ticks)) == [
        "96 L1 descent 6 of 6",
        f"384 Too close to call L1 descent {wins[384]} Greedy {6 - wins[384]}",
        "480 Greedy 6 of 6",
    ]
    assert words(panel.title).startswith("L1 descent wins at K = 96. Greedy wins at K = 480.")


def test_a_band_is_a_standard_deviation_within_the_runs(table):
    bands = ui.comparison(table, "off_diagonal").traverse(specs=[hv.Area])
    for method, band in zip(METHODS, bands, strict=True):
        runs = table[table.method == method].groupby("k").off_diagonal
        assert band.dimension_values(1) == pytest.approx(
            np.maximum(runs.mean() - runs.std(), runs.min())
        )
        assert band.dimension_values(2) == pytest.approx(
            np.minimum(runs.mean() + runs.std(), runs.max())
        )


def test_the_title_is_the_compare_pages_headline(table, visit):
    async def steps(tab):
        picture = await finish(tab)
        title = rendered(ui.comparison(table), "bokeh")[0].title
        assert words(title) == picture["headline"]

    visit(lambda: ui.Compare("planted", METHODS, d=64, k=[96, 384, 480], seeds=6), steps)


def test_a_run_that_never_gets_there_is_drawn_above_the_others_and_has_no_mean(table):
    plot = ui.comparison(table, "n_eps")
    never = np.concatenate(
        [dots.dimension_values(1) for dots in plot.traverse(specs=["Scatter.Never"])]
    )
    assert len(never) == table.n_eps.isna().sum() and never.min() > table.n_eps.max()
    assert all(curve.dimension_values(0).max() < 0.5 for curve in plot.traverse(specs=[hv.Curve]))


def test_a_table_survives_a_file_and_a_choice_of_rows_and_columns(table):
    chosen = table.loc[(table.k < 400) & (table.seed > 0), ["method", "k", "seed", "error"]]
    read = pd.read_csv(io.StringIO(chosen.to_csv()))
    (panel,) = rendered(ui.comparison(read), "bokeh")
    assert words(panel.title).startswith("L1 descent wins at k = 96.") and len(panel.ticks) == 2


def test_further_settings_get_panels_unless_they_follow_the_first():
    crossed = gx.compare("planted", METHODS, d=[8, 12], k=[4, 6], budget=[None], seeds=1)
    titles = [panel.title for panel in rendered(ui.comparison(crossed), "bokeh")]
    assert [title[:11] for title in titles] == ["With k = 4:", "With k = 6:"]
    (panel,) = rendered(ui.comparison(crossed[crossed.d == 2 * crossed.k]), "bokeh")
    assert [tick.split()[0] for tick in panel.ticks] == ["8", "12"]


@each_backend
def test_one_run_decides_only_if_the_target_is_not_random(backend):
    fixed, random = gx.compare(gx.hadamard(8), METHODS), gx.compare("random", METHODS, d=8, seeds=1)
    assert words(rendered(ui.comparison(fixed), backend)[0].ticks[0]) == "L1 descent one run"
    assert "Too few draws" in rendered(ui.comparison(random), backend)[0].ticks[0]


def test_failed_runs_and_repeated_eigenvalues_are_said(table):
    broken = table.copy()
    broken.loc[broken.method == "greedy", ["error", "stop_reason"]] = np.nan, "failed: Oh no."
    with pytest.warns(gx.InputWarning, match="18 of 36 runs are left out.* Greedy failed: Oh no"):
        assert len(rendered(ui.comparison(broken), "bokeh")[0].lines) == 1
    with pytest.warns(gx.InputWarning, match="measure='eigenspace_error'"):
        ui.comparison(gx.compare("star", ["l1", "jacobi"], d=8))


def test_what_is_no_table_of_compare_is_refused(table):
    for arguments, message in [
        ((table.to_dict(),), "not a dict"),
        ((table.drop(columns="seed"),), "lacks seed"),
        ((table[:0],), "no rows"),
        ((pd.concat([table, table]),), "several rows for l1 with seed 0"),
        ((table, "l1"), "no measure 'l1'. Choose from error"),
    ]:
        with pytest.raises(gx.InputError, match=message):
            ui.comparison(*arguments)
