"""What HoloViews has no option for. It calls each hook with its plot, once that is drawn."""

import math
from typing import Any

import numpy as np
from bokeh.models import CustomJS, FixedTicker, LogScale, LogTickFormatter, PrintfTickFormatter

from ..shell.assets import bundle
from ..shell.theme import FONT, NEUTRAL, style_figure

_STYLED = "givens-styled"
ON_PAPER = {"title": 10, "labels": 9, "ticks": 8, "legend": 8, "clabel": 9, "cticks": 8}  # points
_NARROW = 1000  # at most, the top of a logarithmic axis over its bottom, for ticks at 1, 2 and 5
_MOST_TICKS = 8
_BAR = 0.1  # inches: a colour bar's width, and its distance from the plot


def reach_down(floor: float, plot: Any, element: Any) -> None:
    """Extend a linear vertical axis, unless the user has said where it ends."""
    has_own_limit = plot.ylim[0] is not None and not np.isnan(plot.ylim[0])
    if plot.overlaid or plot.logy or plot.invert_axes or plot.invert_yaxis or has_own_limit:
        return
    if plot.backend == "bokeh":
        plot.state.y_range.update(start=floor, reset_start=floor)
    else:
        plot.handles["axis"].set_ylim(bottom=floor)


def take_shape(aspect: float, plot: Any, element: Any) -> None:
    """On paper. HoloViews' own `aspect` flattens a plot whose axis is logarithmic."""
    if plot.aspect == "auto" and not plot.data_aspect:
        plot.handles["axis"].set_box_aspect(1 / aspect)


def paint_apart(plot: Any, element: Any) -> None:
    """Bokeh paints this level on a canvas of its own, and so spares the axes, which cost most.

    What a user lays over the plot would end up under it, and a legend would lose its samples, so
    such plots are left as they are.
    """
    has_legend = any(legend.visible and legend.items for legend in plot.state.legend)
    if not (plot.overlaid or has_legend):
        for renderer in plot.state.renderers:
            renderer.level = "overlay"


def style_for_screen(plot: Any, element: Any) -> None:
    figure = plot.state
    for legend in figure.legend:  # which an overlay adds only after its elements' hooks
        legend.update(background_fill_alpha=0, border_line_alpha=0, label_text_color=NEUTRAL)
        legend.update(label_text_font=FONT, padding=4, margin=4, spacing=0)
    if isinstance(figure.y_scale, LogScale) and plot.yticks is None:
        _mark_log_axis(figure)
    if _STYLED in figure.tags:
        return
    figure.tags.append(_STYLED)
    style_figure(figure).update(toolbar_inner=True, frame_align=False)
    figure.output_backend = "canvas"  # quicker than WebGL for a few lines, and needs no GPU
    figure.js_on_change("outer_width", CustomJS(code=bundle("plots/on_resize.js"), module=True))
    # Panel links all axes with the same first tag, whatever their sizes and scales. HoloViews'
    # `shared_axes=False` would prevent that too, but keeps a live plot's axes from growing.
    for limits in figure.x_range, figure.y_range:
        limits.tags = [((limits.id, limits.id, None),), *limits.tags[1:]]
    if plot.bgcolor:
        figure.background_fill_alpha = 1
    figure.xgrid.grid_line_color = None
    figure.axis.axis_label_text_font = figure.axis.major_label_text_font = FONT
    figure.title.update(text_font=FONT, text_font_style="bold")


def _mark_log_axis(figure: Any) -> None:
    """On a narrow one, Bokeh's own ticks are evenly apart in value, and so crowd at the top."""
    low, high = sorted([figure.y_range.start, figure.y_range.end])
    if not low > 0:
        return
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    if high < _NARROW * low:
        ticks = [digit * 10.0**power for power in powers for digit in (1, 2, 5)]
    else:
        ticks = [10.0**power for power in powers[:: -1 - len(powers) // _MOST_TICKS]]
    if sum(low <= tick <= high for tick in ticks) > 1:
        figure.yaxis.ticker = figure.ygrid.ticker = FixedTicker(ticks=sorted(ticks))
        if isinstance(figure.yaxis[0].formatter, LogTickFormatter):  # which rounds to powers of ten
            figure.yaxis.formatter = PrintfTickFormatter(format="%.6g")


def style_for_paper(plot: Any, element: Any) -> None:
    axis = plot.handles["axis"]
    if plot.show_grid:
        axis.xaxis.grid(False)
        axis.yaxis.grid(True, color=NEUTRAL, alpha=0.3, linewidth=0.5, linestyle="solid")
    axis.tick_params(which="minor", labelsize=ON_PAPER["ticks"])
    axis.set_axisbelow(True)
    for bar in filter(None, plot.traverse(lambda part: part.handles.get("cax"))):
        bar.set_axes_locator(lambda *_: _beside(axis))
    legend = axis.get_legend()
    for text in legend.get_texts() if legend else []:
        text.set_parse_math(False)  # users' labels may have dollar signs


def _beside(axis: Any) -> Any:
    """HoloViews places a colour bar before its plot has taken its final shape."""
    box = axis.get_position()
    inch = 1 / axis.figure.get_figwidth()
    return box.from_bounds(box.x1 + _BAR * inch, box.y0, _BAR * inch, box.height)
