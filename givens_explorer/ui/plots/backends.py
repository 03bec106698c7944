"""One look under Bokeh and under Matplotlib, which HoloViews keeps separate options for."""

from collections.abc import Mapping, Sequence
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import holoviews as hv
import numpy as np
import param
from bokeh.models import CustomJS

from ..shell.assets import bundle
from ..shell.internals import notebook_output
from ..shell.theme import FONT, NEUTRAL, style_figure

Options = Mapping[str, Any]

LEGEND_ON_PAPER = {"frameon": False, "loc": "upper left", "bbox_to_anchor": (1, 1)}

_LEGEND = {"legend_position", "legend_opts"}  # options that most elements lack
# Those that an overlay cannot be relied on to take from its elements.
_NOT_TAKEN = {"hooks", "shared_axes", "default_span", "framewise", "fig_inches", *_LEGEND}
_STYLED = "givens-styled"
ON_PAPER = {"title": 10, "labels": 9, "ticks": 8, "legend": 8, "clabel": 9, "cticks": 8}  # points
_BAR = 0.1  # inches: a colour bar's width, and its distance from the plot
_PAPER_WIDTH = 7.5  # inches, of a figure with several panels and its margins


def _load_backends() -> bool:
    """Bokeh is the one in use, unless the user has chosen. Returns whether there is Matplotlib."""
    chosen = hv.Store.current_backend if hv.Store.renderers else "bokeh"
    import_module("holoviews.plotting.bokeh")
    if has_matplotlib := find_spec("matplotlib") is not None:
        import_module("holoviews.plotting.mpl")
    hv.Store.set_current_backend(chosen)
    return has_matplotlib


_HAS_MATPLOTLIB = _load_backends()

# So that a cell can end in a plot. The hook of `hv.extension`, if that is called, goes first.
hv.Store.set_display_hook("html+js", param.Parameterized, notebook_output)


def styled(
    plot: Any,
    *,
    bokeh: Options | None = None,
    matplotlib: Options | None = None,
    **shared: Any,
) -> Any:
    """Give a plot options: some for each backend, and some that both know."""
    plot.opts(**shared, **bokeh or {}, backend="bokeh")
    if _HAS_MATPLOTLIB:
        plot.opts(**shared, **matplotlib or {}, backend="matplotlib")
    return plot


def framed(
    plot: Any,
    *,
    bokeh: Options | None = None,
    matplotlib: Options | None = None,
    title: str = "",
    live: bool = False,
    floor: float | None = None,
    **shared: Any,
) -> Any:
    """As `styled`, for a plot with axes of its own, which get the dashboard's look.

    Overlaying an overlay drops its options. So most go to its first element, from which any
    overlay takes them, and where `opts.Curve(width=...)` can change them too.
    A linear vertical axis goes down to `floor`. As a limit, that would spoil a logarithmic one.
    """
    hooks = [] if floor is None else [partial(_reach_down, floor)]
    title = title.replace("{", "{{").replace("}", "}}")  # or HoloViews would fill in a {name}
    on_screen = {
        "title": title,
        "hooks": [_style_for_screen, *hooks, *([_paint_apart] if live else [])],
        "fontsize": {"title": "10pt", "labels": "9pt", "ticks": "8.5pt", "legend": "9pt"},
        "active_tools": [],  # so that the wheel scrolls the page
        "toolbar": "above",
        "autohide_toolbar": True,
        "shared_axes": False,
    }
    on_paper = {
        "title": title.replace("$", r"\$"),
        "hooks": [_style_for_paper, *hooks],
        "fontsize": ON_PAPER,
    }
    on_screen, on_paper = (
        {**on_screen, **shared, **(bokeh or {})},
        {**on_paper, **shared, **(matplotlib or {})},
    )
    if not isinstance(plot, hv.Overlay):
        return styled(plot, bokeh=on_screen, matplotlib=on_paper)
    styled(plot.get(0), bokeh=_without(on_screen, _LEGEND), matplotlib=_without(on_paper, _LEGEND))
    for dots in plot.traverse(specs=[hv.Scatter]):
        styled(dots, bokeh=_only(on_screen, _LEGEND))
    return styled(plot, bokeh=_only(on_screen, _NOT_TAKEN), matplotlib=_only(on_paper, _NOT_TAKEN))


def across(panels: int) -> int:
    """How many small panels stand in a row.

    >>> [across(panels) for panels in range(1, 7)]
    [1, 2, 3, 2, 3, 3]
    """
    return 2 if panels == 4 else min(panels, 3)


def side_by_side(panels: Sequence[Any], columns: int, gaps: tuple[float, float]) -> Any:
    """One panel stays itself, so that it can be overlaid.

    On paper, `gaps` part the panels across and down, as shares of their size.
    """
    if len(panels) == 1:
        return panels[0]
    inches = _PAPER_WIDTH / columns
    on_paper = {"sublabel_format": "", "hspace": gaps[0], "vspace": gaps[1], "fig_inches": inches}
    layout = hv.Layout(list(panels)).cols(columns)
    return styled(
        layout,
        bokeh={"merge_tools": False, "toolbar": None},
        matplotlib=on_paper,
        shared_axes=False,
    )


def _only(options: Options, names: set[str]) -> Options:
    return {name: options[name] for name in options if name in names}


def _without(options: Options, names: set[str]) -> Options:
    return _only(options, set(options) - names)


def _reach_down(floor: float, plot: Any, element: Any) -> None:
    has_own_limit = plot.ylim[0] is not None and not np.isnan(plot.ylim[0])
    if plot.overlaid or plot.logy or plot.invert_axes or plot.invert_yaxis or has_own_limit:
        return
    if plot.backend == "bokeh":
        plot.state.y_range.update(start=floor, reset_start=floor)
    else:
        plot.handles["axis"].set_ylim(bottom=floor)


def _paint_apart(plot: Any, element: Any) -> None:
    """Bokeh paints this level on a canvas of its own, and so spares the axes, which cost most.

    What a user lays over the plot would end up under it, so such a plot is left as it is.
    """
    if not plot.overlaid:
        for renderer in plot.state.renderers:
            renderer.level = "overlay"


def _style_for_screen(plot: Any, element: Any) -> None:
    figure = plot.state
    for legend in figure.legend:  # which an overlay adds only after its elements' hooks
        legend.update(background_fill_alpha=0, border_line_alpha=0, label_text_color=NEUTRAL)
        legend.update(label_text_font=FONT, padding=4, margin=4, spacing=0)
    if _STYLED in figure.tags:
        return
    figure.tags.append(_STYLED)
    style_figure(figure).update(toolbar_inner=True, frame_align=False)
    figure.output_backend = "canvas"  # quicker than WebGL for a few lines, and needs no GPU
    figure.js_on_change("outer_width", CustomJS(code=bundle("plots/on_resize.js"), module=True))
    if plot.bgcolor:
        figure.background_fill_alpha = 1
    figure.xgrid.grid_line_color = None
    figure.axis.axis_label_text_font = figure.axis.major_label_text_font = FONT
    figure.title.update(text_font=FONT, text_font_style="bold")


def _style_for_paper(plot: Any, element: Any) -> None:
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
