"""What a backend has really drawn, read back from its own objects."""

import holoviews as hv
import numpy as np
import pytest
from bokeh.models import Image, Line, Plot, Scatter
from matplotlib.colors import to_hex

each_backend = pytest.mark.parametrize("backend", ["bokeh", "matplotlib"])


class BokehPanel:
    def __init__(self, figure):
        self.figure, self.title, self.y_label = (
            figure,
            figure.title.text,
            figure.yaxis[0].axis_label,
        )
        self.y_limits = figure.y_range.start, figure.y_range.end
        self.legend = [item.label.value for legend in figure.legend for item in legend.items]
        glyphs = [item.renderers[0].glyph for legend in figure.legend for item in legend.items]
        self.legend_colors = [glyph.line_color for glyph in glyphs]
        self.ticks = list(figure.xaxis[0].major_label_overrides.values())

    def _drawn(self, kind):
        renderers = [each for each in self.figure.renderers if hasattr(each, "glyph")]
        return [(r.glyph, r.data_source.data) for r in renderers if isinstance(r.glyph, kind)]

    def _points(self, kind):
        return [np.column_stack([data[g.x], data[g.y]]) for g, data in self._drawn(kind)]

    @property
    def lines(self):
        return self._points(Line)

    @property
    def dots(self):
        return self._points(Scatter)

    @property
    def colors(self):
        return [glyph.line_color for glyph, _ in self._drawn(Line)]

    @property
    def picture(self):
        """With row 0 first if that is at the top."""
        ((_, data),) = self._drawn(Image)
        return data["image"][0][:: 1 if self.y_limits[0] > self.y_limits[1] else -1]


def _color(handle):
    return to_hex(handle.get_color() if hasattr(handle, "get_color") else handle.get_facecolor()[0])


class MatplotlibPanel:
    def __init__(self, axis):
        self.title, self.y_label, self.y_limits = (
            axis.get_title(),
            axis.get_ylabel(),
            axis.get_ylim(),
        )
        curves = [line for line in axis.lines if line.get_transform() is axis.transData]
        self.lines = [line.get_xydata() for line in curves]
        self.colors = [line.get_color() for line in curves]
        scatters = [each for each in axis.collections if type(each).__name__ == "PathCollection"]
        self.dots = [np.asarray(each.get_offsets()) for each in scatters]
        legend = axis.get_legend()
        shown = legend and legend.get_visible()
        self.legend = [text.get_text() for text in legend.get_texts()] if shown else []
        handles = legend.legend_handles if shown else []
        self.legend_colors = [_color(handle) for handle in handles]
        self.ticks = [label.get_text() for label in axis.get_xticklabels()]
        for image in axis.images:
            _, _, last, first = image.get_extent()  # where the array's rows lie
            upright = (first < last) == (self.y_limits[0] > self.y_limits[1])
            self.picture = np.asarray(image.get_array())[:: 1 if upright else -1]


def panels_in(model):
    """Of a Bokeh model, in the order in which they were made."""
    figures = sorted(model.select({"type": Plot}), key=lambda figure: int(figure.id[1:]))
    return [BokehPanel(figure) for figure in figures]


def rendered(plot, backend):
    """Its panels."""
    drawn = hv.render(plot, backend=backend)
    if backend == "bokeh":
        return panels_in(drawn)
    return [MatplotlibPanel(axis) for axis in drawn.axes if axis.lines or axis.images]
