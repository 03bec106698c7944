"""Captioned pictures, in rows that share the window's height and wrap where they are narrow."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import panel as pn

from ..shell.page.address import is_served

NARROW = "@container (width < 640px)"
"""For the stylesheet of anything in a strip: the strip has no room for three pictures."""


def framed(
    caption: Any, *content: Any, share: float = 1, extra: int = 0, least: int = 150, css: str = ""
) -> pn.Column:
    """A picture under its caption, taking `extra` pixels and `share` parts of its row's width.

    It goes to a new line rather than be narrower than `least` pixels. `css` may overrule all this.
    Setting `--least` in its styles changes that bound, and makes it the least height too.
    """
    own = f"""
    :host(.framed) {{
      flex: {share} 1 {extra}px !important;
      min-width: min(100%, var(--least, {least}px));
      height: max(var(--height), var(--least, 0px));
      max-height: none;
    }}"""
    return pn.Column(
        caption,
        *content,
        sizing_mode="stretch_both",
        css_classes=["framed"],
        stylesheets=[own + css],
    )


def picture(figure: Any) -> pn.pane.Bokeh:
    styles = {"min-width": "0", "min-height": "0"}
    return pn.pane.Bokeh(figure, sizing_mode="stretch_both", margin=0, styles=styles)


def strip(*frames: Any, height: str) -> pn.Row:
    """A row of pictures. `height` is theirs, in CSS, where 100cqw is the row's width."""
    css = f""":host(.strip) {{
      --height: {height};
      container-type: inline-size;
      flex: none !important;
      flex-wrap: wrap;
      row-gap: 10px;
      height: auto;
      min-height: 0;
    }}"""
    # Without a height in pixels, Panel would make the whole page stretch like the pictures.
    return pn.Row(
        *frames,
        sizing_mode="stretch_width",
        height=260,
        margin=(2, 8),
        css_classes=["strip"],
        stylesheets=[css],
    )


@contextmanager
def drawing(pane: pn.pane.Bokeh) -> Iterator[None]:
    """Send a page's changes together. A notebook's figures paint only when they are pushed."""
    with pn.io.hold():
        yield
    if not is_served():
        pn.io.push_notebook(pane)
