"""The parts of a plot of sample means: axes, guides, series with their spread, and tooltips."""

from typing import Any, NamedTuple

from bokeh.models import ColumnDataSource, HoverTool, Line, Scatter, Segment
from bokeh.models.annotations.geometry import Span
from bokeh.plotting import figure as bokeh_figure

from ...experiments.summary import Row
from ..shell.theme import FONT, NEUTRAL

_SIZES = {"square": 6, "circle": 7, "triangle": 8, "diamond": 11}


class Style(NamedTuple):
    label: str
    color: str
    marker: str
    dashed: bool = False

    @property
    def opacity(self) -> float:
        return 0.25 if self.dashed else 1


def new_plot(x: str, y: str | None, height: int = 320, **options: Any) -> Any:
    plot: Any = bokeh_figure(
        x_axis_label=x,
        y_axis_label=y,
        height=height,
        sizing_mode="stretch_width",
        tools="box_zoom,reset,save",
        toolbar_location="right",
        min_border_left=72,
        **options,
    )
    plot.toolbar.autohide = True
    plot.axis.axis_label_text_font = plot.axis.major_label_text_font = FONT
    plot.axis.major_label_text_font_size = "12px"
    plot.title.update(text_font=FONT, text_font_style="normal")
    return plot


def guide(level: float, dimension: Any = "width") -> Span:
    return Span(location=level, dimension=dimension, line_color=NEUTRAL, line_dash="dotted")


def write(plot: Any, x: list[Any], y: list[Any], text: list[str], **options: Any) -> None:
    look = {"text_font_size": "12px", "text_baseline": "middle", "text_color": NEUTRAL}
    plot.text(x, y, text, text_font={"value": FONT}, **look | options)


def add_points(plot: Any, rows: list[Row], x: str, y: str, style: Style, line: bool = True) -> None:
    """Means as markers, with a bar of one standard deviation each way."""
    # `plot.line` and its kin would also build glyphs for selecting and muting, on every visit.
    data = _samples(rows, x, y, style)
    pen: dict[str, Any] = {"line_color": style.color}
    if line:
        dash = "dashed" if style.dashed else "solid"
        plot.add_glyph(data, Line(x="x", y="y", line_width=2, line_dash=dash, **pen))
    plot.add_glyph(data, Segment(x0="x", y0="low", x1="x", y1="high", line_width=1.5, **pen))
    points = Scatter(x="x", y="y", marker=style.marker, size=_SIZES[style.marker], **pen)
    points.update(fill_color=style.color, fill_alpha=style.opacity)
    add_hover(plot, plot.add_glyph(data, points))


def add_band(plot: Any, rows: list[Row], x: str, y: str, style: Style) -> None:
    """Means as a line, in a band of one standard deviation each way."""
    data = _samples(rows, x, y, style)
    plot.varea("x", "low", "high", source=data, color=style.color, alpha=0.22)
    add_hover(plot, plot.line("x", "y", source=data, color=style.color, line_width=2))


def add_hover(plot: Any, renderer: Any) -> None:
    if not plot.hover:
        plot.add_tools(HoverTool(tooltips="@tip", renderers=[], visible=False))
    plot.hover[0].renderers.append(renderer)


def tooltip(entry: Row, y: str, style: Style, x: str | None = None) -> str:
    if entry[y] is None:
        return ""
    at = f"K = {entry['k']:,}" if "k" in entry else x and f"{x} = {entry[x]:,}"
    if x == "density":
        at = f"{at}, {entry[x]:.0%} non-zero"
    digits = ".1%" if y == "density" else ",.0f" if entry[y] >= 100 else ".3g"
    tip = f"{style.label}{f', {at}' if at else ''}: {entry[y]:{digits}}"
    if std := entry[f"{y}_std"]:
        tip += f" ± {std:{digits.replace('3g', '2g')}}"
    if "seconds" in entry:
        tip += f", in {entry['seconds']:.3g} s"
    return tip + (", in a re-chosen basis" if entry.get("rebased") and y == "error" else "")


def _samples(rows: list[Row], x: str, y: str, style: Style) -> ColumnDataSource:
    means = [float("nan") if entry[y] is None else entry[y] for entry in rows]
    spreads = list(zip(means, (entry[f"{y}_std"] or 0 for entry in rows), strict=True))
    return ColumnDataSource(
        {
            "x": [entry[x] for entry in rows],
            "y": means,
            # Above zero, for a log axis.
            "low": [max(mean - std, mean / 10) for mean, std in spreads],
            "high": [mean + std for mean, std in spreads],
            "tip": [tooltip(entry, y, style, x) for entry in rows],
        }
    )
