"""One look under Bokeh and under Matplotlib, which HoloViews keeps separate options for."""

from collections.abc import Mapping, Sequence
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import holoviews as hv
import param

from ..shell.internals import notebook_output
from .hooks import ON_PAPER, paint_apart, reach_down, style_for_paper, style_for_screen, take_shape

Options = Mapping[str, Any]

LEGEND_ON_PAPER = {"frameon": False, "loc": "upper left", "bbox_to_anchor": (1, 1)}

_LEGEND = {"legend_position", "legend_opts"}  # options that most elements lack
# Those that an overlay cannot be relied on to take from its elements.
_NOT_TAKEN = {"hooks", "default_span", "framewise", "fig_inches", *_LEGEND}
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
    aspect: float = 1,
    **shared: Any,
) -> Any:
    """As `styled`, for a plot with axes of its own, which get the dashboard's look.

    Overlaying an overlay drops its options. So most go to its first element, from which any
    overlay takes them, and where `opts.Curve(width=...)` can change them too.
    A linear vertical axis goes down to `floor`. As a limit, that would spoil a logarithmic one.
    `aspect` is the width over the height, on paper.
    """
    hooks = [] if floor is None else [partial(reach_down, floor)]
    title = title.replace("{", "{{").replace("}", "}}")  # or HoloViews would fill in a {name}
    on_screen = {
        "title": title,
        "hooks": [style_for_screen, *hooks, *([paint_apart] if live else [])],
        "fontsize": {"title": "10pt", "labels": "9pt", "ticks": "8.5pt", "legend": "9pt"},
        "active_tools": [],  # so that the wheel scrolls the page
        "toolbar": "above",
        "autohide_toolbar": True,
    }
    on_paper = {
        "title": title.replace("$", r"\$"),
        "hooks": [style_for_paper, *hooks, partial(take_shape, aspect)],
        "aspect": "auto",
        "fontsize": ON_PAPER,
    }
    on_screen |= shared | dict(bokeh or {})
    on_paper |= shared | dict(matplotlib or {})
    if not isinstance(plot, hv.Overlay):
        return styled(plot, bokeh=on_screen, matplotlib=on_paper)
    styled(plot.get(0), bokeh=_without(on_screen, _LEGEND), matplotlib=_without(on_paper, _LEGEND))
    for dots in plot.traverse(specs=[hv.Scatter]):
        styled(dots, bokeh=_only(on_screen, _LEGEND), matplotlib=_only(on_paper, _LEGEND))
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
        matplotlib=on_paper | {"shared_axes": False},
    )


def _only(options: Options, names: set[str]) -> Options:
    return {name: options[name] for name in options if name in names}


def _without(options: Options, names: set[str]) -> Options:
    return _only(options, set(options) - names)
