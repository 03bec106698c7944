"""A signal's exact and approximate graph Fourier coefficients."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from bokeh.models import ColumnDataSource, HoverTool, Range1d
from bokeh.models.annotations.geometry import Span
from bokeh.plotting import figure

from ..shell.theme import NEUTRAL, style_figure
from .filters import Filter

_FLOOR = 1e-3  # of the largest coefficient: a logarithmic axis cannot show zero


class Spectra:
    """Both spectra against the mode's number, over the filter's shaded gain and dashed cut."""

    def __init__(self) -> None:
        self._source = ColumnDataSource(
            {"mode": [], "exact": [], "fast": [], "gain": [], "floor": []}
        )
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
        plot.varea("mode", "floor", "gain", source=self._source, color=NEUTRAL, alpha=0.15)
        self._cut = Span(dimension="height", line_color=NEUTRAL, line_dash="dashed")
        plot.add_layout(self._cut)
        exact = plot.line("mode", "exact", source=self._source, color=NEUTRAL, alpha=0.7)
        self._dots = plot.scatter("mode", "fast", source=self._source, line_color=None).glyph
        tooltips = [("mode", "@mode"), ("exact", "@exact"), ("approximate", "@fast")]
        plot.add_tools(HoverTool(renderers=[exact], tooltips=tooltips, mode="vline"))
        self.figure = style_figure(plot)

    def show(self, spectra: Sequence[np.ndarray], h: Filter, color: str) -> None:
        gains, self._cut.location = h.gains, h.passed - 0.5
        d, top = len(gains), 1.5 * float(np.abs(spectra).max()) or 1.0
        exact, fast, gain, floor = np.maximum(
            [*np.abs(spectra), top * gains, 0 * gains], _FLOOR * top
        )
        columns = {"exact": exact, "fast": fast, "gain": gain, "floor": floor}
        self._source.data = {"mode": np.arange(d)} | columns
        self._dots.update(fill_color=color, size=4 if d < 200 else 2.5)
        self.figure.x_range.update(start=-0.02 * d, end=1.01 * d)
        self.figure.y_range.update(start=_FLOOR * top, end=top)
