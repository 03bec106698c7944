"""Two rows as points in the plane, before and after turning."""

from collections import defaultdict
from typing import Any

import numpy as np
from bokeh.models import BasicTicker, ColumnDataSource
from bokeh.models.annotations.geometry import Span
from bokeh.plotting import figure

from ..shell.theme import NEUTRAL, style_figure
from .cells import ACCENT
from .game import Pair
from .objective import ZERO


class Plane:
    """A point for each column. One that lies on an axis, and so holds a zero, is filled."""

    def __init__(self) -> None:
        self._rim = ColumnDataSource({"x": [], "y": []})
        self._points = ColumnDataSource(
            {name: [] for name in ("x", "y", "x0", "y0", "arc_x", "arc_y", "fill", "columns")}
            | {"align": [], "shift": []}
        )
        plot: Any = figure(
            sizing_mode="stretch_both", tools="", toolbar_location=None, match_aspect=True
        )
        rim = plot.line(source=self._rim, color=NEUTRAL, alpha=0.25)
        for span in plot.x_range, plot.y_range:
            span.update(renderers=[rim], range_padding=0.2)
        for dimension in "width", "height":
            plot.add_layout(Span(location=0, dimension=dimension, line_color=NEUTRAL))
        shared = {"source": self._points}
        plot.segment(0, 0, "x", "y", color=ACCENT, alpha=0.3, **shared)
        plot.multi_line("arc_x", "arc_y", color=NEUTRAL, line_dash="dotted", **shared)
        plot.scatter("x0", "y0", size=4, color=NEUTRAL, **shared)
        plot.scatter("x", "y", size=11, color=ACCENT, fill_alpha="fill", line_width=2, **shared)
        plot.text(
            text="columns",
            text_align="align",
            x_offset="shift",
            y_offset=-6,
            color=NEUTRAL,
            text_font_size="12px",
            **shared,
        )
        plot.axis.ticker = BasicTicker(desired_num_ticks=4)
        plot.grid.grid_line_color = None
        self.figure = style_figure(plot)

    def show_pair(self, pair: Pair, i: int, j: int) -> None:
        rim = np.abs(pair.points).max() * np.exp(1j * np.linspace(0, 2 * np.pi, 97))
        self._rim.data = {"x": rim.real, "y": rim.imag}
        self.figure.xaxis.axis_label = f"entry in row {i}"
        self.figure.yaxis.axis_label = f"entry in row {j}"

    def show_angle(self, pair: Pair, angle: float) -> None:
        together = defaultdict(list)
        for k in np.flatnonzero(np.abs(pair.points) > ZERO):
            together[pair.points[k].round(6)].append(k)
        start = pair.points[[columns[0] for columns in together.values()]]
        arcs = np.outer(start, np.exp(1j * np.linspace(0, angle, 16)))
        x, y = arcs[:, -1].real, arcs[:, -1].imag
        inward = x > 0.7 * np.abs(pair.points).max()  # or the label would run off the right edge
        self._points.data = {
            "x": x,
            "y": y,
            "x0": start.real,
            "y0": start.imag,
            "arc_x": arcs.real.tolist(),
            "arc_y": arcs.imag.tolist(),
            "fill": np.where(np.minimum(abs(x), abs(y)) <= ZERO, 1, 0.1),
            "align": np.where(inward, "right", "left").tolist(),
            "shift": np.where(inward, -7, 7),
            "columns": [
                " & ".join(map(str, columns)) if len(columns) < 3 else f"{len(columns)} columns"
                for columns in together.values()
            ],
        }
