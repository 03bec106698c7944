"""`curves` and `residual` of finished results, under both backends."""

import io
import subprocess
import sys
from itertools import product

import holoviews as hv
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import givens_explorer as gx
from givens_explorer import ui
from givens_explorer.algorithms import METHODS
from givens_explorer.ui.plots.residual import pooled
from givens_explorer.ui.shell.assets import asset
from givens_explorer.ui.shell.theme import SIZE_COLORS, method_color
from tests.ui.plots.rendering import each_backend, rendered

TARGETS = {
    "real": gx.planted(12, 30),
    "complex": gx.random_unitary(6),
    "graph": gx.graph_fourier(gx.dataset("karate")),
}
each_target = pytest.mark.parametrize("target", TARGETS)


def results_on(target):
    return [gx.factorize(TARGETS[target], method) for method in ("l1", "greedy")]


@each_backend
@each_target
def test_curves_are_the_traces(backend, target):
    results = results_on(target)
    panels = rendered(ui.curves(*results), backend)
    labels = [panel.y_label for panel in panels]
    assert labels == ["error (sym-Frobenius)", "L1 objective", "density (sparsity)"]
    for panel, measure in zip(panels, ["error", "l1", "density"], strict=True):
        for line, result in zip(panel.lines, results, strict=True):
            assert line == pytest.approx(result.to_frame()[["index", measure]].to_numpy())
            assert panel.y_limits[0] < line[:, 1].min() and line[:, 1].max() < panel.y_limits[1]
        assert panel.colors == [method_color("l1"), method_color("greedy")]
    assert panels[0].dots[0][:, 1].tolist() == [result.error for result in results]
    assert panels[0].y_limits[0] < 0 and panels[-1].legend == ["L1 descent", "Greedy"]
    assert panels[-1].legend_colors == panels[-1].colors


@each_backend
@each_target
def test_the_picture_is_the_residual_with_row_0_at_the_top(backend, target):
    results = results_on(target)
    panels = rendered(ui.residual(results), backend)
    for panel, result, label in zip(panels, results, ["L1 descent", "Greedy"], strict=True):
        residual = result.factorization.toarray().conj().T @ TARGETS[target].matrix
        assert panel.picture == pytest.approx(np.abs(residual), abs=1e-6)
        assert panel.title == f"{label}: error {result.error:.3g}"


@given(st.integers(1, 11), st.integers(1, 5))
def test_pooling_takes_each_blocks_largest(d, block):
    sizes = np.random.default_rng(d).random((d, d), np.float32)
    starts = range(0, d, block)
    plain = [[sizes[i : i + block, j : j + block].max() for j in starts] for i in starts]
    assert pooled(sizes, block).tolist() == plain


@each_backend
def test_a_large_residual_is_pooled_and_keeps_its_coordinates(backend):
    result = gx.factorize(gx.planted(515, 20), "jacobi", budget=0)
    plot, sizes = ui.residual(result), np.abs(result.residual)
    (panel,) = rendered(plot, backend)
    assert panel.picture.shape == (172, 172) and panel.picture.diagonal().min() > 0.5
    for row, column in np.argwhere(sizes > 0.01):
        assert plot[column, row] >= sizes[row, column] - 1e-6


def test_polishing_and_checkpoints_end_at_the_result():
    problem = TARGETS["graph"]
    results = [
        gx.factorize(problem, "l1", polish=2),
        gx.factorize(problem, "l1-two-sided"),
        gx.polish(gx.factorize(problem, "greedy").factorization, problem, sweeps=1),
    ]
    panels = rendered(ui.curves(results, measures=["error", "off_diagonal", "l1"]), "bokeh")
    assert panels[-1].legend == ["L1 descent, polished", "Two-sided L1", "Polished"]
    for n, result in enumerate(results):
        ends = result.error, result.off_diagonal, np.abs(result.residual).sum() / 34
        if not result.sweeps:  # the trace is of the residual between both sides' rotations
            ends = *ends[:2], result.trace["l1"][-1]
        for panel, end in zip(panels, ends, strict=True):
            assert np.isfinite(panel.lines[n]).all()
            assert panel.lines[n][-1] == pytest.approx([len(result.factorization.angles), end])


def test_one_method_twice_is_told_apart():
    small, large = (gx.factorize(gx.dct(d)) for d in (4, 8))
    for results, labels in [
        ([small, small], ["L1 descent (1)", "L1 descent (2)"]),
        ([small, large], ["L1 descent, d = 4", "L1 descent, d = 8"]),
    ]:
        figure = rendered(ui.curves(results, measures="l1"), "bokeh")[0]
        assert figure.legend == labels
        assert len({tuple(r.glyph.line_dash) for r in figure.figure.renderers[:2]}) == 2


@each_backend
def test_they_can_be_overlaid_and_restyled(backend, caplog):
    first, second = (ui.curves(result, measures="error") for result in results_on("real"))
    both = (first * second * hv.VLine(5)).opts(title="Mine", logy=True, backend=backend)
    (panel,) = rendered(both, backend)
    assert len(panel.lines) == 2 and panel.title == "Mine" and panel.y_limits[0] > 0
    red = hv.opts.Curve(color="#ff0000", ylim=(0.2, 3), backend=backend)
    for panel in rendered(ui.curves(results_on("real")).opts(red), backend):
        assert panel.colors == ["#ff0000"] * 2 and panel.y_limits == (0.2, 3)
    assert not caplog.text


@each_backend
def test_a_users_label_stays_text(backend, monkeypatch):
    monkeypatch.setitem(METHODS, "mine", None)
    del METHODS["mine"]
    gx.register_method("mine", lambda R: iter([(0, 1, 0.1)]), label="{label} $\\nosuch$ <b>")
    result = gx.factorize(gx.dct(4), "mine")
    picture, curves = rendered(ui.residual(result) + ui.curves(result, measures="l1"), backend)
    assert picture.title.replace("\\$", "$").startswith("{label} $\\nosuch$ <b>: error")
    assert curves.legend == ["{label} $\\nosuch$ <b>"]


@pytest.mark.slow
def test_each_plot_saves_as_svg_and_pdf(tmp_path):
    results = results_on("complex")
    plots = [ui.curves(results), ui.residual(results), ui.wiring(results[0].factorization)]
    plots.append(ui.comparison(gx.compare("random", d=[4, 6], seeds=2)))
    for plot, (suffix, start) in product(plots, [("svg", b"<?xml"), ("pdf", b"%PDF")]):
        hv.save(plot, path := tmp_path / f"plot.{suffix}", backend="matplotlib")
        assert path.read_bytes().startswith(start)


@pytest.mark.slow
def test_they_need_no_set_up_no_matplotlib_and_no_cdn_for_material(tmp_path):
    script = """
import sys; sys.modules["matplotlib"] = None
import holoviews as hv, givens_explorer as gx
from givens_explorer import ui
plot = ui.curves(gx.factorize(gx.dct(4)), measures="l1").opts(width=321)
assert hv.render(plot).width == 321
ui.Live(gx.Run(gx.dct(4)))
assert "panel_material_ui" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True, cwd=tmp_path)


def test_the_sizes_have_the_races_colours():
    for stops in SIZE_COLORS.values():
        assert ", ".join(f'"{stop}"' for stop in stops) in asset("race/player/colors.js")


@pytest.mark.parametrize("plot", [ui.curves, ui.residual])
def test_what_is_no_result_is_refused(plot):
    result, run = gx.factorize(gx.dct(4)), gx.Run(gx.dct(4))
    for arguments, message in [
        ((), "no result"),
        (([],), "no result"),
        ((run,), r"run\.result\(\)"),
        ((result.factorization,), "not a Factorization"),
        ((ui.Live(run), result), "Live alone"),
    ]:
        with pytest.raises(gx.InputError, match=message):
            plot(*arguments)


@pytest.mark.parametrize("measures", ["sparsity", [], None, ["l1", 3]])
def test_an_unknown_measure_is_refused(measures):
    with pytest.raises(gx.InputError, match="Choose from error, l1, density and off_diagonal"):
        ui.curves(gx.factorize(gx.dct(4)), measures=measures)


def test_on_paper_a_log_axis_keeps_the_shape():
    shapes = []
    for logy in False, True:
        plot = ui.curves(results_on("real"), measures="error").opts(logy=logy, backend="matplotlib")
        figure = hv.render(plot, backend="matplotlib")
        figure.savefig(io.BytesIO(), format="svg")
        box = figure.axes[0].get_window_extent()
        shapes.append(box.width / box.height)
    assert shapes == pytest.approx([480 / 230] * 2, rel=0.01)


@each_backend
def test_residuals_of_different_sizes_keep_their_own_axes(backend):
    panels = rendered(ui.residual([gx.factorize(gx.dct(d)) for d in (4, 8)]), backend)
    assert [panel.y_limits for panel in panels] == [(3.5, -0.5), (7.5, -0.5)]
