"""A figure draws what its claims rest on."""

import math

import pytest
from bokeh.models import Line, Scatter

from givens_explorer.experiments.shipped import shipped
from givens_explorer.ui.paper.plots import draw


def data_of(plot, glyph):
    return [each.data_source.data for each in plot.renderers if isinstance(each.glyph, glyph)]


def test_figure_3_draws_d_log_d_and_the_density():
    figure = shipped()[3]
    count, _, by_density = draw(figure).children[0].children
    sizes = figure.values("d")
    levels = [line["y"][0] for line in data_of(count, Line) if len(set(line["y"])) == 1]
    assert levels == [d * math.log2(d) for d in sizes]
    for d, points in zip(sizes, data_of(by_density, Scatter), strict=True):
        rows = figure.where(d=d)
        assert points["x"] == [row["density"] for row in rows]
        shares = [(row["n_eps"] or math.nan) / (d * math.log2(d)) for row in rows]
        assert points["y"] == pytest.approx(shares, nan_ok=True)
