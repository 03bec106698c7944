"""A graph, its nodes coloured by a signal."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from bokeh.models import ColumnDataSource, CustomJS, HoverTool, LinearColorMapper
from bokeh.models.annotations.legends import ColorBar
from bokeh.palettes import interp_palette
from bokeh.plotting import figure
from scipy import sparse

from ..shell.assets import asset
from ..shell.theme import NEUTRAL, style_figure

MAX_EDGES = 6000  # more would only blacken the picture, and slow the browser
BAR = 52  # pixels for the colour bar, beside the last picture
PALETTES = {  # zero is close to the background, by whether the theme is dark
    False: ("#16438f", "#4a94d6", "#e3e5e9", "#ec7f56", "#a8122a"),
    True: ("#a5dcff", "#3b87dd", "#39404c", "#e0603c", "#ffcf9e"),
}


def drawn_edges(laplacian: Any) -> np.ndarray:
    """The two nodes of each edge, or of a fixed sample of the edges if there are too many."""
    ends = np.column_stack(sparse.triu(laplacian, 1).nonzero())
    return np.random.default_rng(0).permutation(ends)[:MAX_EDGES]


class Networks:
    """Several pictures of one graph, on one colour scale."""

    def __init__(self, count: int) -> None:
        self._colors = LinearColorMapper(palette=PALETTES[False], low=-1, high=1)
        self._edges = ColumnDataSource({"xs": [], "ys": [], "alpha": []})
        self._nodes = ColumnDataSource(
            {name: [] for name in ("x", "y", "label", *(f"signal{n}" for n in range(count)))}
        )
        self.figures = [self._figure(f"signal{n}") for n in range(count)]
        bar = ColorBar(color_mapper=self._colors, width=8, padding=4, major_tick_line_color=None)
        self.figures[-1].add_layout(bar, "right")
        self.figures[-1].min_border_right = BAR
        for plot in self.figures:
            style_figure(plot)

    def _figure(self, signal: str) -> Any:
        plot: Any = figure(
            sizing_mode="stretch_both",
            tools="pan,wheel_zoom,reset",
            match_aspect=True,
            x_axis_type=None,
            y_axis_type=None,
            min_border=2,
            min_border_right=2,
            toolbar_inner=True,
        )
        plot.toolbar.autohide = True
        plot.x_range.range_padding = 0.2  # keeps neighbouring pictures apart
        plot.multi_line(source=self._edges, color=NEUTRAL, line_alpha="alpha")
        color = {"field": signal, "transform": self._colors}
        dots = plot.scatter(source=self._nodes, fill_color=color, line_color=NEUTRAL)
        models = {"plot": plot, "dots": dots.glyph, "nodes": self._nodes}
        fit = CustomJS(args=models, code=asset("fourier/network.js"), module=True)
        for model, name in (plot, "outer_width"), (plot, "outer_height"), (self._nodes, "data"):
            model.js_on_change(name, fit)
        tooltips = [("node", "@label"), ("value", f"@{signal}{{0.000}}")]
        plot.add_tools(HoverTool(renderers=[dots], tooltips=tooltips, visible=False))
        return plot

    def set_dark(self, dark: bool) -> None:
        self._colors.palette = interp_palette(PALETTES[dark], 129)

    def show_graph(self, positions: np.ndarray, laplacian: Any, labels: Sequence[Any]) -> None:
        n, ends = len(positions), drawn_edges(laplacian)
        path = np.full((len(ends), 3, 2), np.nan, np.float32)  # one line, broken between edges
        path[:, :2] = positions[ends]
        ink = np.linalg.norm(path[:, 0] - path[:, 1], axis=1).sum()
        alpha = float(np.clip(60 / (ink + 1), 0.04, 0.45))
        xs, ys = path.reshape(-1, 2).T.copy()
        self._edges.data = {"xs": [xs], "ys": [ys], "alpha": [alpha]}
        self._nodes.data = {name: np.zeros(n, np.float32) for name in self._nodes.data} | {
            "x": positions[:, 0],
            "y": positions[:, 1],
            "label": [str(label) for label in labels],
        }

    def show(self, signals: Sequence[np.ndarray], limit: float, level: float = 0.0) -> None:
        self._colors.update(low=level - limit, high=level + limit)
        self._nodes.data.update({f"signal{n}": x for n, x in enumerate(signals)})
