"""Text that changes.

At each change, Panel's own panes lay the whole page out again, and in a notebook they ask its CDN
for their stylesheets.
"""

from typing import Any

import param

from ..internals import Component, scripted
from ..theme import FONT


@scripted("shell/page/text.js")
class Text(Component):
    """Shows `html`, so escape anything in it that a user wrote."""

    html = param.String()

    def __init__(self, html: str = "", **options: Any) -> None:
        styles = {"font": f"13px/1.35 {FONT}", "min-width": "0"} | options.pop("styles", {})
        options = {"margin": (2, 8), "sizing_mode": "stretch_width"} | options
        super().__init__(html=html, styles=styles, **options)


def lede(sentence: str) -> Text:
    """A page's opening sentence, in HTML."""
    return Text(sentence, margin=(10, 16, 4, 16), styles={"font": f"15px/1.4 {FONT}"})
