"""How every page looks: the methods' colours, the figures' style, and safe text."""

import html
from collections.abc import Mapping
from typing import Any

from bokeh.models import CustomJS, Drag
from bokeh.models.annotations import ColorBar
from bokeh.palettes import interp_palette

from ...algorithms import METHODS

# Okabe and Ito's palette, then Tol's: distinct to colour-blind readers, on light and on dark.
_COLORS = {
    "l1": "#1f7fc4",
    "greedy": "#e69f00",
    "jacobi": "#009e73",
    "elimination": "#cc79a7",
    "lp": "#9a3ee8",
    "l1-two-sided": "#56b4e9",
    "peel": "#8f6bd6",
    "best": "#d55e00",
    "circuit": "#999933",
    "spectral": "#aa4499",
    "multiscale": "#e0476b",
}
_SPARE = "#44aa99", "#cc6677", "#a6761d", "#7f8fa6"

_WHEEL = "#e69f00", "#d5402e", "#b85fc9", "#6a5fe0", "#1f8fd4", "#00b0b9", "#1a9e55", "#a3ad1c"
PHASE_COLORS = list(interp_palette((*_WHEEL, _WHEEL[0]), 65))
"""For phases from -π to π, legible on light and on dark."""

SIZE_COLORS = {
    False: ("#f5f8fc", "#d6e2f3", "#97b0de", "#5a53a8", "#190633"),
    True: ("#181e2a", "#222f4d", "#41569a", "#a99ae3", "#fffbe0"),
}
"""For an entry's size, from small to 1, by whether the theme is dark. As in `player/colors.js`."""

NEUTRAL = "#7d8590"  # legible on either background: guides, and text outside the Material page
FONT = "Roboto, system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif"
PAPER = {False: "#ffffff", True: "#14181f"}  # the background, by whether the theme is dark

FIELD: dict[str, Any] = {"size": "small", "sizing_mode": "stretch_width", "margin": (7, 14)}
"""The arguments that make a sidebar's widget look like the others."""

NEEDS_SERVER = "needs-server"
"""The CSS class of whatever is switched off while the connection is lost."""

# On a touch screen a drag scrolls the page, until a tool is chosen from the plot's toolbar.
_LET_FINGERS_SCROLL = """if (matchMedia("(pointer: coarse)").matches)
  cb_obj.toolbar.setv({active_drag: null}, {sync: false})"""

MATERIAL = {
    name: {
        "palette": {
            "primary": {"main": primary},
            "background": {"default": PAPER[dark], "paper": PAPER[dark]},
        },
        "typography": {"fontFamily": FONT, "button": {"textTransform": "none"}},
        "shape": {"borderRadius": 8},
    }
    for name, dark, primary in [("light", False, "#2f4b7c"), ("dark", True, "#9dbcf2")]
}


def method_color(method: str) -> str:
    """The one colour of a method. A user's methods take spare ones, in order of registration."""
    if method in _COLORS:
        return _COLORS[method]
    others = [name for name in METHODS if name not in _COLORS]
    return _SPARE[others.index(method) % len(_SPARE)] if method in others else NEUTRAL


def method_label(
    method: str, options: Mapping[str, Any] | None = None, *, origin: bool = False
) -> str:
    """A method's name for people, as plain text; with `origin`, also whose it is.

    >>> method_label("lp", {"exponent": 0.5}), method_label("l1", {"exponent": 0.5})
    ('Lp descent, p = 0.5', 'L1 descent')
    """
    if method not in METHODS:
        return method
    label = (entry := METHODS[method]).label
    for option in entry.options:
        if option.symbol and options and option.name in options:
            label += f", {option.symbol} = {options[option.name]:g}"
    return f"{label} ({entry.origin})" if origin else label


def escape(text: object) -> str:
    """Text made safe for an HTML pane. Markdown needs more: keep users' text out of it."""
    return html.escape(str(text))


def style_figure(figure: Any) -> Any:
    """Make a Bokeh figure suit both themes. The Material page then recolours its text itself."""
    figure.update(background_fill_alpha=0, border_fill_alpha=0, outline_line_color=None)
    figure.toolbar.logo = None
    if any(isinstance(tool, Drag) for tool in figure.tools):
        figure.js_on_change("outer_width", CustomJS(code=_LET_FINGERS_SCROLL))
    for grid in figure.grid:
        if grid.grid_line_color is not None:
            grid.update(grid_line_color=NEUTRAL, grid_line_alpha=0.2)
    for axis in figure.axis:
        axis.update(
            axis_line_color=NEUTRAL,
            major_tick_line_color=NEUTRAL,
            minor_tick_line_color=None,
            major_label_text_color=NEUTRAL,
            axis_label_text_color=NEUTRAL,
            axis_label_text_font_style="normal",
        )
    for legend in figure.legend:
        legend.update(background_fill_alpha=0, border_line_alpha=0, label_text_color=NEUTRAL)
    for bar in figure.select({"type": ColorBar}):
        bar.update(
            background_fill_alpha=0, major_label_text_color=NEUTRAL, title_text_color=NEUTRAL
        )
    if figure.title:
        figure.title.text_color = NEUTRAL
    return figure
