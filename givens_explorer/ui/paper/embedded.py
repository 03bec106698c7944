"""A figure's plots, drawn by the browser alone when they come on screen."""

import json
from functools import cache
from typing import Any

import param
from bokeh.embed import json_item
from bokeh.models import Axis, Text
from bokeh.models.annotations import Title

from ...experiments.shipped import shipped
from ...experiments.summary import Figure
from ..shell.internals import Component, scripted
from .plots import PLOT_WIDTH, draw

_INK = "#7d8591"  # stands for the colour of the page's text, which the script puts in its place


@scripted("paper/embedded.js", "paper/embedded.css")
class Embedded(Component):
    """Shows what `packed` gives."""

    item = param.String(doc="The plots as a Bokeh document, in JSON.")
    ink = param.String(_INK)
    plots, plot_height = param.Integer(0), param.Integer(0)

    def __init__(self, **content: Any) -> None:
        width = f":host {{--plot-width: {PLOT_WIDTH}px}}"
        super().__init__(sizing_mode="stretch_width", margin=0, stylesheets=[width], **content)


def packed(figure: Figure) -> dict[str, Any]:
    """A figure as the parameters of an `Embedded`."""
    if not figure.rows:
        return {"item": ""}
    layout = draw(figure)
    for words in *layout.select({"type": Text}), *layout.select({"type": Title}):
        words.text_color = _INK
    for axis in layout.select({"type": Axis}):
        axis.update(axis_label_text_color=_INK, major_label_text_color=_INK)
    plots = [plot for row in layout.children for plot in row.children]
    item = json.dumps(json_item(layout), separators=(",", ":"))
    return {"item": item, "plots": len(plots), "plot_height": plots[0].height}


@cache
def packed_shipped(number: int) -> dict[str, Any]:
    """Building the plots takes longer than all the rest of a visit, so all visitors share them."""
    return packed(shipped()[number])
