"""g(a), the objective of two rows against the angle: a row of arches that meet at kinks."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from bokeh.events import Tap
from bokeh.models import ColumnDataSource, FixedTicker, PrintfTickFormatter, Range1d
from bokeh.plotting import figure

from ..shell.shapes import finite
from ..shell.theme import NEUTRAL, style_figure
from .cells import ACCENT
from .game import Pair
from .objective import look_of

MARGINS = 68, 18  # beside the frame: a slider lines up with the x axis, and names it


class Arches:
    """The curve, its kinks and the chosen angle. A click calls `on_angle` with degrees."""

    def __init__(self, on_angle: Callable[[float], None]) -> None:
        self._curve, self._kinks, self._chosen = (
            ColumnDataSource({"x": [], "y": []}) for _ in range(3)
        )
        plot: Any = figure(
            sizing_mode="stretch_both",
            tools="",
            toolbar_location=None,
            x_range=Range1d(start=-90, end=90),
            y_range=Range1d(start=0, end=1),
            min_border_left=MARGINS[0],
            min_border_right=MARGINS[1],
        )
        plot.xaxis.ticker = FixedTicker(ticks=list(range(-180, 181, 45)))
        plot.xaxis.formatter = PrintfTickFormatter(format="%d°")
        plot.xgrid.grid_line_color = None
        self._line = plot.line(source=self._curve, line_width=2).glyph
        self._dots = plot.scatter(source=self._kinks, size=6).glyph
        plot.vspan(source=self._chosen, color=NEUTRAL, line_dash="dotted")
        plot.scatter(source=self._chosen, color=ACCENT, size=12)
        plot.on_event(Tap, lambda event: on_angle(event.x) if finite(event.x) else None)
        self.figure = style_figure(plot)

    def show_pair(self, pair: Pair, reach: float) -> None:
        look, kinks = look_of(pair.exponent), pair.kinks(reach)
        self._line.line_color = self._dots.line_color = self._dots.fill_color = look.color
        self.figure.yaxis.axis_label = f"g(a), the rows’ {look.objective}"
        angles = np.union1d(np.linspace(-reach, reach, 241), kinks)
        values = pair.g(angles)
        self._curve.data = {"x": np.degrees(angles), "y": values}
        self._kinks.data = {"x": np.degrees(kinks), "y": pair.g(kinks)}
        room = 0.1 * np.ptp(values)
        self.figure.x_range.update(start=-math.degrees(reach), end=math.degrees(reach))
        self.figure.y_range.update(start=values.min() - room, end=values.max() + room)

    def show_angle(self, pair: Pair, angle: float) -> None:
        self._chosen.data = {"x": [math.degrees(angle)], "y": [float(pair.g(angle))]}
