"""The paper's six figures as Bokeh plots that need no server, for the page and the report."""

from collections.abc import Callable
from typing import Any

from bokeh.layouts import column, row
from bokeh.models import ColumnDataSource, NoOverlap, NumeralTickFormatter, PrintfTickFormatter
from bokeh.models.annotations.geometry import BoxAnnotation

from ...core.trace import EPSILON
from ...experiments.fixed_greedy import FIXED_GREEDY
from ...experiments.profiles import RATIOS
from ...experiments.summary import Figure, Row
from ...kernels.rotations import default_budget
from ...problems.datasets import DATASETS
from ..shell.theme import NEUTRAL, method_color, method_label, style_figure
from .marks import Style, add_band, add_hover, add_points, guide, new_plot, tooltip, write

PLOT_WIDTH = 215  # pixels, at least

_MEASURES = {
    "error": "Error",
    "eigenspace_error": "Eigenspace error",
    "off_diagonal": "Off-diagonal norm",
}
_RATIO = "Planted rotations K / (d log₂ d)"
_RATIO_END = 1.05
_SIZE_STYLES = ("#7fae3e", "circle"), ("#1fa3a3", "square"), ("#7478e0", "triangle")
_MARKERS = {"l1": "circle", "jacobi": "triangle", "best": "diamond", "spectral": "triangle"}


def styles(figure: Figure) -> dict[Any, Style]:
    """How each series looks, by its method or its dimension."""
    if figure.number == 4:
        return {"l1": _method_style("l1")}
    if figure.number in (1, 3):
        sizes = zip(figure.values("d"), _SIZE_STYLES, strict=False)
        return {d: Style(f"d = {d}", *style) for d, style in sizes}
    return {method: _method_style(method) for method in figure.values("method")}


def draw(figure: Figure) -> Any:
    """A figure's plots in one layout, as wide as its container. Its rows wrap where need be."""
    grid = _DRAWERS[figure.number](figure)
    for plot in (plot for plots in grid for plot in plots):
        style_figure(plot).styles = {"flex": f"1 1 {PLOT_WIDTH}px", "min-width": "0"}
    wrapping = {"flex-wrap": "wrap"}
    rows = [row(*plots, sizing_mode="stretch_width", styles=wrapping) for plots in grid]
    return column(*rows, sizing_mode="stretch_width", name=f"figure-{figure.number}")


def _density(figure: Figure) -> list[list[Any]]:
    plot = _ratio_plot("Non-zero entries", y_range=(0, 1.04))
    plot.yaxis.formatter = NumeralTickFormatter(format="0%")
    for d, style in styles(figure).items():
        add_points(plot, figure.where(d=d), "ratio", "density", style)
    return [[plot]]


def _curves(figure: Figure) -> list[list[Any]]:
    planted = default_budget(figure.rows[0]["d"])
    axes = "Rotations", "Error"
    whole = new_plot(*axes, title="The whole budget, d(d−1)/2")
    start = new_plot(*axes, title="The start, with K marked", x_range=(0, 2.2 * planted))
    start.add_layout(guide(planted, "height"))
    for plot in whole, start:
        plot.y_range.start = 0
        plot.xaxis.formatter = NumeralTickFormatter(format="0,0")
        plot.xaxis.ticker.desired_num_ticks = 4
        plot.add_layout(guide(EPSILON))
        for method, style in styles(figure).items():
            rows = figure.where(method=method)
            if method == "best":  # a run a budget, with no path between them
                add_points(plot, rows, "rotations", "error", style, line=False)
            else:
                add_band(plot, rows, "rotations", "error", style)
    return [[whole, start]]


def _growth(figure: Figure) -> list[list[Any]]:
    count = _ratio_plot("Rotations needed, Nε", sparse=True, y_axis_type="log")
    count.yaxis.formatter = NumeralTickFormatter(format="0,0")
    share = _ratio_plot("Nε / K", sparse=True)
    share.add_layout(guide(1))
    for d, style in styles(figure).items():
        rows = figure.where(d=d)
        count.line([0, _RATIO_END], [default_budget(d)] * 2, color=style.color, line_dash="dashed")
        add_points(count, rows, "ratio", "n_eps", style)
        add_points(share, [_divided(entry, entry["k"]) for entry in rows], "ratio", "n_eps", style)
        if missed := [entry for entry in rows if entry["n_eps"] is None]:
            data = ColumnDataSource(
                {
                    "x": [entry["ratio"] for entry in missed],
                    "y": [entry["budget"] for entry in missed],
                    "tip": [_missed(entry) for entry in missed],
                }
            )
            cross = count.scatter("x", "y", source=data, marker="x", size=12, color=style.color)
            cross.glyph.line_width = 2
            add_hover(count, cross)
    return [[count, share, _growth_by_density(figure)]]


def _growth_by_density(figure: Figure) -> Any:
    """The paper's hope is for points in the lower right: dense targets, and few rotations."""
    plot = new_plot("Non-zero entries", "Nε / (d log₂ d)", x_range=(0, 1.04), y_axis_type="log")
    plot.xaxis.formatter = NumeralTickFormatter(format="0%")
    plot.xaxis.ticker = plot.xgrid.ticker = [0, 0.5, 1]
    plot.yaxis.formatter = PrintfTickFormatter(format="%.3g")
    plot.add_layout(guide(1))
    plot.add_layout(guide(0.5, "height"))
    plot.add_layout(
        BoxAnnotation(left=0.5, top=1, fill_color=NEUTRAL, fill_alpha=0.14, line_alpha=0)
    )
    for d, style in styles(figure).items():
        rows = [_divided(entry, default_budget(d)) for entry in figure.where(d=d)]
        add_points(plot, rows, "density", "n_eps", style)
    return plot


def _exponents(figure: Figure) -> list[list[Any]]:
    plot = _ratio_plot("Growth exponent η")
    for level, name in (1, "linear"), (2, "quadratic"):
        plot.add_layout(guide(level))
        write(plot, [0.005], [level], [name], text_baseline="bottom", y_offset=-3)
    plot.y_range.range_padding = 0.25
    rows = [entry | {"eta_std": entry["eta_standard_error"]} for entry in figure.rows]
    add_points(plot, rows, "ratio", "eta", _method_style("l1"))
    missed = [entry["ratio"] for entry in rows if entry["unreached"]]
    write(plot, missed, [1.5] * len(missed), ["ε not\nreached"] * len(missed), text_align="center")
    return [[plot]]


def _barabasi_albert(figure: Figure) -> list[list[Any]]:
    grid = []
    for share in figure.values("share"):
        plots = []
        for measure, name in _MEASURES.items():
            title = f"{share:.0%} of all edges"
            plot = new_plot(
                "Nodes n", name, title=title, height=250, x_axis_type="log", y_axis_type="log"
            )
            plot.xaxis.ticker = plot.xgrid.ticker = sorted(figure.values("n"))
            plot.xaxis.formatter = NumeralTickFormatter(format="0")
            means = [entry[key] for entry in figure.where(share=share) for key in _alike(measure)]
            plot.yaxis.ticker = plot.ygrid.ticker = _log_ticks(means)
            plot.yaxis.formatter = PrintfTickFormatter(format="%.3g")
            for method, style in styles(figure).items():
                add_points(plot, figure.where(share=share, method=method), "n", measure, style)
            plots.append(plot)
        plots[1].y_range = plots[0].y_range
        grid.append(plots)
    return grid


def _real_graphs(figure: Figure) -> list[list[Any]]:
    """A group of bars a graph. Every plot names them, since on a phone each stands alone."""
    looks, graphs = styles(figure), figure.values("graph")
    lines = [
        line
        for graph in graphs
        for line in (f"gap {graph}", graph, f"note {graph}", *map(_bar, figure.where(graph=graph)))
    ]
    firsts = [figure.where(graph=graph)[0] for graph in graphs]
    notes = {
        "error": [f"{e['n']:,} nodes" for e in firsts],
        "eigenspace_error": [f"{e['repeated']:,.0f} repeated eigenvalues" for e in firsts],
        "off_diagonal": [f"{e['edges']:,} edges" for e in firsts],
    }
    titles, left = [DATASETS[graph].title for graph in graphs], [0] * len(graphs)
    plots = []
    for measure, name in _MEASURES.items():
        top = max(entry[key] for entry in figure.rows for key in _alike(measure)) or 1
        plot = new_plot(
            name,
            None,
            height=max(70 + 18 * len(lines), 240),
            x_range=(0, 1.22 * top),
            y_range=lines[::-1],
            x_axis_location="above",
        )
        plot.yaxis.visible, plot.ygrid.grid_line_color, plot.min_border_left = False, None, 14
        plot.xaxis.ticker.desired_num_ticks = 4
        own = [looks[entry["method"]] for entry in figure.rows]
        values, places = [entry[measure] for entry in figure.rows], list(map(_bar, figure.rows))
        data = ColumnDataSource(
            {
                "y": places,
                "value": values,
                "color": [style.color for style in own],
                "alpha": [style.opacity for style in own],
                "tip": [
                    tooltip(e, measure, style) for e, style in zip(figure.rows, own, strict=True)
                ],
            }
        )
        bars = plot.hbar("y", 0.76, "value", source=data, color="color", fill_alpha="alpha")
        add_hover(plot, bars)
        numbers = [f"{value:.3f}" if value >= 1e-3 else f"{value:.1e}" for value in values]
        write(plot, values, places, numbers, x_offset=4)
        write(plot, left, graphs, titles, text_font_style="bold", text_font_size="13px")
        write(plot, left, [f"note {graph}" for graph in graphs], notes[measure], y_offset=-2)
        plots.append(plot)
    return [plots]


def _alike(measure: str) -> tuple[str, ...]:
    """The measures that share this one's scale."""
    return (measure,) if measure == "off_diagonal" else ("error", "eigenspace_error")


def _log_ticks(values: list[float]) -> list[float]:
    """The finest round ticks of which at most seven fall among the values."""
    low, high = max(min(values), 1e-17), max(values)
    for digits in (1, 1.5, 2, 3, 4, 6, 8), (1, 2, 5), (1, 3), (1,):
        ticks = [digit * 10.0**power for power in range(-18, 1) for digit in digits]
        if sum(low <= tick <= high for tick in ticks) <= 7:
            return ticks
    return ticks[::3]


def _method_style(method: str) -> Style:
    if method == FIXED_GREEDY:
        return Style("Greedy with P = I", method_color("greedy"), "square", dashed=True)
    label = method_label(method, origin=method in ("best", "spectral"))
    return Style(label, method_color(method), _MARKERS.get(method, "square"))


def _ratio_plot(y: str, sparse: bool = False, **options: Any) -> Any:
    plot = new_plot(_RATIO, y, x_range=(0, _RATIO_END), **options)
    plot.xaxis.ticker = plot.xgrid.ticker = RATIOS[1:] if sparse else RATIOS
    plot.xaxis.major_label_policy = NoOverlap(min_distance=4)
    return plot


def _divided(entry: Row, rotations: int) -> Row:
    return entry | {key: entry[key] and entry[key] / rotations for key in ("n_eps", "n_eps_std")}


def _missed(entry: Row) -> str:
    missed = entry["samples"] - entry["reached"]
    return f"d = {entry['d']}: not reached by {missed} of {entry['samples']} samples"


def _bar(entry: Row) -> str:
    return f"{entry['graph']} {entry['method']}"


_DRAWERS: dict[int, Callable[[Figure], list[list[Any]]]] = {
    1: _density,
    2: _curves,
    3: _growth,
    4: _exponents,
    5: _barabasi_albert,
    6: _real_graphs,
}
