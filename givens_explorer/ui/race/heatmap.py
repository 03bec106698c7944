"""A matrix's log magnitudes, with the last rotation's rows or columns marked."""

import numpy as np
import panel as pn
from bokeh.models import ColumnDataSource, Image, LinearColorMapper, Range1d
from bokeh.palettes import interp_palette
from bokeh.plotting import figure

from ..shell.theme import NEUTRAL, style_figure
from .replay import Picture

RAMPS = {
    False: ("#f5f8fc", "#d6e2f3", "#97b0de", "#5a53a8", "#190633"),
    True: ("#181e2a", "#222f4d", "#41569a", "#a99ae3", "#fffbe0"),
}
"""From small to 1, by whether the theme is dark. Lightness alone orders them."""

_MARGIN, _STUB = 0.03, 0.022  # around the unit square: the room for the marks, and their length


class Heatmap:
    def __init__(self, color: str) -> None:
        self._source = ColumnDataSource(_data(None, 1))
        self._mapper = LinearColorMapper(low=-0.5, high=255.5)
        self._shown: Picture | None = None
        self._dark: bool | None = None
        self.set_theme(False)
        plot = figure(
            x_range=Range1d(start=-_MARGIN, end=1 + _MARGIN),
            y_range=Range1d(start=1 + _MARGIN, end=-_MARGIN),
            x_axis_type=None,
            y_axis_type=None,
            tools="",
            toolbar_location=None,
            min_border=0,
            sizing_mode="stretch_both",
        )
        source = self._source
        image = Image(image="image", x=0, y=0, dw="size", dh="size", color_mapper=self._mapper)
        plot.add_glyph(source, image)
        plot.quad(0, 1, 0, 1, fill_color=None, line_color=NEUTRAL, line_alpha=0.4)
        plot.multi_line("line_x", "line_y", color=color, alpha=0.4, source=source)
        plot.multi_line("stub_x", "stub_y", color=color, line_width=4, source=source)
        self.pane = pn.pane.Bokeh(style_figure(plot), sizing_mode="stretch_both", margin=0)

    def set_theme(self, dark: bool) -> None:
        if dark is not self._dark:
            self._dark = dark
            self._mapper.palette = ["#00000000", *interp_palette(RAMPS[dark], 255)]

    def show(self, picture: Picture | None, d: int) -> None:
        if picture is not self._shown:
            self._shown, self._source.data = picture, _data(picture, d)


def _data(picture: Picture | None, d: int) -> dict[str, list]:
    levels, block, rows, columns = picture or Picture(np.zeros((1, 1), np.uint8), 1, (), ())
    data: dict[str, list] = {"image": [levels], "size": [len(levels) * block / d]}
    for name, spans in ("line", [(0, 1)]), ("stub", [(-_STUB, 0), (1, 1 + _STUB)]):
        xs: list[float] = []
        ys: list[float] = []
        for indices, along, across in (rows, xs, ys), (columns, ys, xs):
            for index in indices:
                for span in spans:
                    along += [*span, np.nan]
                    across += [(index + 0.5) / d] * 2 + [np.nan]
        data[f"{name}_x"], data[f"{name}_y"] = [xs], [ys]
    return data
