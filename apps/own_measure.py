"""A subscriber with a measure and a plot of its own: `panel serve apps/own_measure.py`.

The measure is the share of the residual's rows that are solved, or nearly so.
"""

import holoviews as hv
import numpy as np
import panel as pn

import givens_explorer as gx
from givens_explorer import ui

hv.extension("bokeh")

NEARLY_ONE = 0.99  # a row has length 1, so an entry this large leaves little room for any other

run = gx.Run(gx.planted(64, 160), "l1")
shares: list[tuple[int, float]] = []


def measure(event: object) -> None:
    """Hears every event, while `run.residual` is as that event left it. It should not draw."""
    if isinstance(event, gx.Started | gx.Step):
        solved = np.abs(run.residual).max(axis=1) > NEARLY_ONE
        shares.append((len(shares), solved.mean()))


def draw(rotation: int) -> hv.Curve:
    """Is called only as often as the browser can draw."""
    curve = hv.Curve(shares[: rotation + 1], "rotations", "share of rows solved")
    return curve.opts(xlim=(0, run.budget), ylim=(0, 1.02), width=360, height=328, toolbar=None)


run.subscribe(measure)
live = ui.Live(run)
solved = hv.DynamicMap(pn.bind(draw, live.param.rotation))

pn.Column(
    "## How many rows has L1 descent solved?",
    live,
    pn.FlexBox(solved, ui.residual(live)),
    sizing_mode="stretch_width",
    max_width=800,
).servable(title="A measure of your own")
