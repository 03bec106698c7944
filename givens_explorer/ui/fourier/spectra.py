"""A signal's exact and approximate graph Fourier coefficients."""

from typing import Any

import numpy as np
from bokeh.models import ColumnDataSource, HoverTool, Range1d
from bokeh.models.annotations.geometry import BoxAnnotation
from bokeh.plotting import figure

from ..shell.theme import NEUTRAL, style_figure

_FLOOR = 0.01  # far under the noise; a logarithmic axis cannot show zero


class Spectra:
    """Both spectra against the mode's number, with the modes that the filter keeps shaded."""

    def __init__(self) -> None:
        self._source = ColumnDataSource({"mode": [], "exact": [], "fast": []})
        self._kept = BoxAnnotation(right=0, fill_color=NEUTRAL, fill_alpha=0.15, line_alpha=0)
        plot: Any = figure(
            sizing_mode="stretch_both",
            tools="",
            toolbar_location=None,
            x_range=Range1d(start=0, end=1),
            y_range=Range1d(start=_FLOOR, end=10),
            y_axis_type="log",
            x_axis_label="mode, from smooth to rough",
            y_axis_label="|coefficient|",
        )
        plot.add_layout(self._kept)
        exact = plot.line("mode", "exact", source=self._source, color=NEUTRAL, alpha=0.7)
        self._dots = plot.scatter("mode", "fast", source=self._source, line_color=None).glyph
        tooltips = [("mode", "@mode"), ("exact", "@exact"), ("approximate", "@fast")]
        plot.add_tools(HoverTool(renderers=[exact], tooltips=tooltips, mode="vline"))
        self.figure = style_figure(plot)

    def show(self, exact: np.ndarray, fast: np.ndarray, passed: int, color: str) -> None:
        d, sizes = len(exact), np.maximum(np.abs([exact, fast]), _FLOOR).astype(np.float32)
        self._source.data = {"mode": np.arange(d), "exact": sizes[0], "fast": sizes[1]}
        self._kept.right = passed - 0.5
        self._dots.update(fill_color=color, size=4 if d < 500 else 2)
        self.figure.x_range.update(start=-0.02 * d, end=1.01 * d)
        self.figure.y_range.end = 1.5 * float(sizes.max())
