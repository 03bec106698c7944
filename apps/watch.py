"""Watch methods factorize a matrix: `panel serve apps/watch.py`."""

import panel as pn

import givens_explorer as gx
from givens_explorer import ui

MODELS = ["planted", "barabasi-albert", "erdos-renyi", "random-geometric", "grid"]
SIZES = [32, 64, 128, 256, 512, 1024]
METHODS = ["l1", "greedy", "jacobi", "best"]

model = pn.widgets.Select(label="Planted product, or graph", options=MODELS, width=170)
d = pn.widgets.Select(label="Dimension d", options=SIZES, value=128, width=90)
k = pn.widgets.IntSlider(label="Planted K", end=5120, step=32, value=448, width=200)
k.disabled = model.rx() != "planted"
methods = pn.widgets.CheckBoxGroup(options=METHODS, value=["l1"], inline=True)
again = pn.widgets.Button(label="Start again")


def view(model: str, d: int, k: int, methods: list[str], again: bool) -> pn.Column:
    if not methods:
        return pn.Column("Choose a method.")
    planted = model == "planted"
    problem = gx.planted(d, k) if planted else gx.graph_fourier(gx.random_graph(model, d))

    # A Run emits an event for each rotation. Live subscribes to them, and the plots follow it.
    live = ui.Live(*(gx.Run(problem, method) for method in methods))
    curves = ui.curves(live, measures=["density", "l1", "error"])
    plots = pn.FlexBox(ui.residual(live), pn.FlexBox(*curves, max_width=850), align_items="center")
    return pn.Column(live, plots, sizing_mode="stretch_width")


settings = model, d, k.param.value_throttled, methods, again
pn.Column(
    "## Givens factorization, live",
    pn.FlexBox(model, d, k, methods, again, align_items="center"),
    # A change of any widget makes a new Live, and the old one stops as it leaves the page.
    pn.panel(pn.bind(view, *settings), loading_indicator=True),
    sizing_mode="stretch_width",
).servable(title="Givens factorization, live")
