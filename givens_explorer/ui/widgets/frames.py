"""Captioned pictures, in rows that share the window's height."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import panel as pn

from ..shell.address import is_served


def framed(caption: Any, *content: Any, share: float = 1) -> pn.Column:
    """A picture under its caption, taking `share` parts of its row's width."""
    styles = {"flex": f"{share} 1 0", "min-width": "0", "min-height": "0"}
    return pn.Column(caption, *content, sizing_mode="stretch_both", styles=styles)


def picture(figure: Any) -> pn.pane.Bokeh:
    styles = {"min-width": "0", "min-height": "0"}
    return pn.pane.Bokeh(figure, sizing_mode="stretch_both", margin=0, styles=styles)


def strip(*frames: Any, height: str) -> pn.Row:
    """A row of pictures, `height` in CSS."""
    styles = {"min-height": height, "max-height": height}
    # Without a height in pixels, Panel would make the whole page stretch like the pictures.
    return pn.Row(*frames, sizing_mode="stretch_width", height=260, margin=(2, 8), styles=styles)


@contextmanager
def drawing(pane: pn.pane.Bokeh) -> Iterator[None]:
    """Send a page's changes together. A notebook's figures paint only when they are pushed."""
    with pn.io.hold():
        yield
    if not is_served():
        pn.io.push_notebook(pane)
