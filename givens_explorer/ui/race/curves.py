"""The measures against rotations or time: a chart for each, a line for each method."""

import math
from typing import Any

import numpy as np
import panel as pn
from bokeh.models import ColumnDataSource, ContinuousTicker, HoverTool, Range1d
from bokeh.models.annotations import Span
from bokeh.plotting import figure

from ..shell.theme import NEUTRAL, method_color, method_label, style_figure
from .lane import EPSILON, Lane
from .player import Player

_TITLES = {
    "error": "error (sym-Frobenius)",
    "l1": "L1 objective",
    "density": "density (sparsity)",
    "off_diagonal": "off-diagonal norm",
}
_GUIDES = {"error": EPSILON, "l1": 1.0}
_POINTS = 160  # at most, to a line
_LOG_FLOOR = 1e-6  # an exact method leaves the chart, or it would flatten all the others
_TINY = 1e-16  # where a log axis puts zero


class Curves:
    """One source, with a row for each method, feeds all charts: a frame is a single update.

    Ranges move in rare jumps, since a range that moves makes the browser lay the page out again.
    """

    def __init__(self, methods: list[str], *, graph: bool, seconds: bool, log: bool) -> None:
        self._seconds, self._log = seconds, log
        self._measures = [name for name in _TITLES if graph or name != "off_diagonal"]
        self._blank: dict[str, list] = {
            "label": [method_label(method) for method in methods],
            "color": [method_color(method) for method in methods],
            # Pixels that keep the N_eps labels apart, on the side of the guide that has room.
            "lift": [(18 + 12 * n) if log else (-3 - 12 * n) for n in range(len(methods))],
        }
        self._source = ColumnDataSource(self._columns([]))
        self._x = Range1d(start=0, end=1)
        self._y = {name: Range1d(start=0.1 if log else 0, end=1) for name in self._measures}
        self._shown: object = None
        self.panes = [
            pn.pane.Bokeh(
                self._chart(name),
                sizing_mode="stretch_both",
                margin=0,
                styles={"min-width": "0"},
            )
            for name in self._measures
        ]

    def show(self, player: Player | None, position: int) -> None:
        lanes = player.lanes if player else []
        counts = [(min(position, len(x.trace)), len(x.sweeps), x.start, x.finished) for x in lanes]
        if self._shown == (shown := (player and player.end, counts)):
            return
        self._shown = shown
        rows = [self._row(lane, position) for lane in lanes]
        self._source.data = data = self._columns(rows)
        if player is None:
            return
        least = 1e-3 if self._seconds else 1000
        top = least * 2 ** math.ceil(math.log2(max(_extent([*data["x"], [0]])[1] / least, 1)))
        top = top if self._seconds else min(top, max(player.end, 1))
        self._x.update(start=-0.01 * top, end=1.03 * top)
        for name, axis in self._y.items():
            guide, sweeps = _GUIDES.get(name, math.nan), data["sweep_y"] if name == "error" else []
            axis.start, axis.end = self._limits(name, *_extent([*data[name], *sweeps, [guide]]))

    def _limits(self, name: str, low: float, high: float) -> tuple[float, float]:
        high = 1.04 * 2 ** (math.ceil(4 * math.log2(max(high, 1e-3))) / 4)
        if name == "l1":
            return (0.95 if self._log else 1 - 0.04 * high), high
        low = max(low, _LOG_FLOOR)
        return (0.8 * 10 ** math.floor(math.log10(low)) if self._log else -0.03 * high), high

    def _columns(self, rows: list[dict[str, Any]]) -> dict[str, Any]:
        rows = rows or [self._row(None, 0) for _ in self._blank["label"]]
        return self._blank | {key: [row[key] for row in rows] for key in rows[0]}

    def _row(self, lane: Lane | None, position: int) -> dict[str, Any]:
        row: dict[str, Any] = {"crossed_x": math.nan, "crossed_text": ""}
        row |= {"sweep_x": [], "sweep_y": []}
        lines = {name: np.full(1, np.nan) for name in ("x", *self._measures)}
        if lane and (start := lane.start):
            steps, along = lane.trace.rows[:position], "seconds" if self._seconds else "index"
            # Strides are powers of two, so that the points already drawn stay where they are.
            stride = 1 << (len(steps) // _POINTS).bit_length()
            kept = np.r_[stride - 1 : len(steps) - 1 : stride, len(steps) - 1][: len(steps)]
            lines["x"] = np.append(0, steps[along][kept])
            for name in self._measures:
                values = _sample(steps[name], kept, getattr(start, name))
                lines[name] = np.maximum(values, _TINY)
            if (crossed := lane.crossed) and crossed <= len(steps):
                row["crossed_x"] = float(steps[along][crossed - 1])
                row["crossed_text"] = f"Nε = {crossed}"
            if lane.sweeps and lane.is_over(position):
                errors = [max(sweep.error, _TINY) for sweep in lane.sweeps[-_POINTS:]]
                row["sweep_y"] = [float(lines["error"][-1]), *errors]
                row["sweep_x"] = [float(lines["x"][-1])] * len(row["sweep_y"])
        for name, values in lines.items():
            row[name], row[f"last_{name}"] = values.astype(np.float32), float(values[-1])
        row["polished"] = row["sweep_y"][-1] if row["sweep_y"] else math.nan
        return row

    def _chart(self, name: str) -> figure:
        source, along = self._source, "compute seconds" if self._seconds else "rotations"
        chart = figure(
            x_range=self._x,
            y_range=self._y[name],
            x_axis_label=along,
            y_axis_label=_TITLES[name],
            y_axis_type="log" if self._log else "linear",
            tools="",
            toolbar_location=None,
            min_border_right=14,
            sizing_mode="stretch_both",
        )
        for ticker in chart.select({"type": ContinuousTicker}):
            ticker.update(desired_num_ticks=4)
        chart.xaxis[0].ticker.update(desired_num_ticks=3)  # type: ignore[union-attr]
        chart.xgrid.visible = False
        if name in _GUIDES:
            guide = Span(location=_GUIDES[name], line_color=NEUTRAL, line_dash="dashed")
            chart.add_layout(guide)
        lines = chart.multi_line("x", name, color="color", line_width=2.2, source=source)
        chart.scatter("last_x", f"last_{name}", color="color", size=7, source=source)
        if name == "error":
            self._mark(chart)
        tooltips = [("method", "@label"), (along, "$snap_x{0.[000]}"), ("value", "$snap_y")]
        chart.add_tools(HoverTool(renderers=[lines], tooltips=tooltips, line_policy="nearest"))
        for renderer in chart.renderers:
            renderer.level = "overlay"  # a layer of its own: the axes are not painted again
        return style_figure(chart)

    def _mark(self, chart: figure) -> None:
        """N_eps where a line crosses the guide, and the fall that polishing brings."""
        own: dict[str, Any] = {"color": "color", "source": self._source}
        chart.scatter("crossed_x", EPSILON, marker="diamond", size=12, **own)
        chart.text(
            "crossed_x",
            EPSILON,
            "crossed_text",
            x_offset=-8,
            y_offset="lift",
            text_align="right",
            text_font_size="11px",
            **own,
        )
        chart.multi_line("sweep_x", "sweep_y", line_width=2, line_dash="dotted", **own)
        chart.scatter("last_x", "polished", marker="inverted_triangle", size=11, **own)


def _sample(column: np.ndarray, kept: np.ndarray, start: float) -> np.ndarray:
    """The start and the kept steps. A measure known only at checkpoints runs straight between."""
    values = column[kept]
    if np.isnan(values).any():
        known = np.flatnonzero(~np.isnan(column))
        values = np.interp(kept, np.append(-1, known), np.append(start, column[known]))
    return np.append(start, values)


def _extent(lines: list) -> tuple[float, float]:
    values = np.concatenate(lines)
    values = values[~np.isnan(values)]
    return (float(values.min()), float(values.max())) if len(values) else (1.0, 1.0)
