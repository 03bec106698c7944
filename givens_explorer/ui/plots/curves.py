"""The measures of some results, against the number of rotations."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import holoviews as hv
import numpy as np

from ...core.errors import InputError
from ...core.plurals import listed
from ...core.residual import DiagonalResidual
from ...core.result import Result, start_of
from ..live.live import Live, budget_of
from ..shell.charts import CHARTS, Chart
from ..shell.page.cells import enter_cell
from ..shell.theme import NEUTRAL
from ..widgets.legend import Key, keys_of
from .backends import LEGEND_ON_PAPER, across, framed, side_by_side, styled
from .following import Data, follow
from .sources import checked_source

_CHARTS = {chart.measure: chart for chart in CHARTS}
_MARGIN = 0.03  # of an axis, so that the dot at a line's end is whole
# HoloViews would widen the axes, above all around a line that is still one point.
_OUR_LIMITS: dict[str, Any] = {"padding": (0, _MARGIN), "default_span": 0, "framewise": True}
_POINTS = 400  # at most, to a line, while any of a Live's runs is still going
_HEADROOM = 1.15  # a live plot's vertical axis starts this many times as high as its lines
_GROWTH = 1.5  # and grows by this, each time that a line outgrows it
_LOG_FLOOR = 1e-6  # a logarithmic axis goes lower only where a line does
_WIDTH, _WIDTH_ALONE, _HEIGHT = 260, 480, 230  # pixels, without the legend
_ON_PAPER = 140  # per cent of HoloViews' four inches, for a panel that stands alone
_LEGEND_LINE, _LETTER = 55, 6  # pixels of the legend's width


def curves(
    *results: Result | Live, measures: str | Iterable[str] = ("error", "l1", "density")
) -> hv.Layout | hv.Overlay | hv.DynamicMap:
    """Plot measures against the number of rotations, with a line for each result.

    A line starts at the target itself, and ends in a dot at the result. Polishing shows as a jump
    at the end. Dashed lines mark the error of 0.1 that Nε counts up to, and the least L1 objective.

    Parameters
    ----------
    *results : Result or Live
        Some results, or one `Live`, which the plot then follows.
    measures : str or list of str, default ("error", "l1", "density")
        A panel for each, of "error", "l1", "density" and "off_diagonal".

    Returns
    -------
    holoviews.Layout, holoviews.Overlay or holoviews.DynamicMap
        A `Layout` of the panels, or for one measure the panel itself. A panel is an `Overlay` with
        a `Curve` for each result. For a `Live`, it is a `DynamicMap` of that.

    Raises
    ------
    InputError
        If it is given anything else than results or a Live, or an unknown measure.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> from givens_explorer import ui
    >>> results = [gx.factorize(gx.planted(32, 64), method) for method in ("l1", "greedy")]
    >>> plot = ui.curves(*results, measures="error").opts(title="A planted product")
    >>> [curve.label for curve in plot.Curve]
    ['L1 descent', 'Greedy']
    """
    now, live = checked_source(results)
    charts, keys = _checked_charts(measures), keys_of(now)
    enter_cell()
    width = _WIDTH_ALONE if len(charts) == 1 else _WIDTH
    budget = budget_of(live) if live else None
    plots = []
    for chart in charts:
        panel = _Panel(chart, keys, width, legend=chart is charts[-1], budget=budget)
        plots.append(follow(live, panel.read, panel.draw) if live else panel.draw(panel.read(now)))
    return side_by_side(plots, across(len(plots)), gaps=(0.35, 0.3))


class _Panel:
    """One measure. With a `budget` it is live: its axes leave room for what is to come."""

    def __init__(
        self, chart: Chart, keys: list[Key], width: int, *, legend: bool, budget: int | None
    ) -> None:
        self._chart, self._keys, self._budget = chart, keys, budget
        self._width, self._legend = width, legend

    def read(self, results: Sequence[Result]) -> Data:
        """The arrays are x and y of each line, and then those of the lines' ends."""
        lines = [_line(result, self._chart.measure) for result in results]
        top, bottom = self._top(lines), self._bottom(lines)
        if self._budget is not None and any(result.stop_reason == "stopped" for result in results):
            lines = [_thinned(*line) for line in lines]
        ends = [np.array([values[-1] for values in axis]) for axis in zip(*lines, strict=True)]
        right = max(self._budget or 0, ends[0].max(), 1)
        return Data([*(values for line in lines for values in line), *ends], (right, top), bottom)

    def _top(self, lines: list[tuple[np.ndarray, np.ndarray]]) -> float:
        """A live plot has room to spare, since each change of its axis costs a redraw."""
        guide = self._chart.guide or 0
        needed = (max(guide, *(float(y.max()) for _, y in lines)) or 1) * (1 + _MARGIN)
        if self._budget is None:
            return needed
        top = (max(guide, *(float(y[0]) for _, y in lines)) or 1) * _HEADROOM
        return top * _GROWTH ** max(math.ceil(math.log(needed / top, _GROWTH)), 0)

    def _bottom(self, lines: list[tuple[np.ndarray, np.ndarray]]) -> float:
        """Above zero, in case the axis is made logarithmic. A power of two seldom changes."""
        if self._chart.least:
            return self._chart.least * (1 - _MARGIN)
        lowest = min(self._chart.guide or 1, *(float(y.min()) for _, y in lines))
        return 2 ** math.floor(math.log2(max(lowest, _LOG_FLOOR) * (1 - _MARGIN)))

    def draw(self, data: Data) -> hv.Overlay:
        chart, (right, top) = self._chart, data.limits
        x = hv.Dimension("rotations", soft_range=(0, right * (1 + _MARGIN)))
        y = hv.Dimension(chart.measure, label=chart.title, soft_range=(data.log_limit, top))
        *lines, ends = zip(data.arrays[::2], data.arrays[1::2], strict=True)
        layers = [self._curve(line, x, y, key) for line, key in zip(lines, self._keys, strict=True)]
        layers.append(_dots(ends, x, y, self._keys))
        if chart.guide is not None:
            layers.append(_guide(chart.guide))
        beside = _LEGEND_LINE + _LETTER * max(len(key.label) for key in self._keys)
        width = self._width + (beside if self._legend_on_screen else 0)
        return framed(
            hv.Overlay(layers),
            live=self._budget is not None,
            floor=chart.least - _MARGIN * (top - chart.least),
            legend_position="right",
            show_grid=True,
            bokeh={"xticks": 4, "width": width, "height": _HEIGHT},
            aspect=self._width / _HEIGHT,
            matplotlib={"fig_size": _ON_PAPER, "legend_opts": LEGEND_ON_PAPER},
            **_OUR_LIMITS,
        )

    @property
    def _legend_on_screen(self) -> bool:
        """A Live lists its runs by colour, and Bokeh would build a legend anew for each frame."""
        is_listed = self._budget is not None and all(key.dash == "solid" for key in self._keys)
        return self._legend and not is_listed

    def _curve(self, line: tuple[np.ndarray, ...], x: Any, y: Any, key: Key) -> hv.Curve:
        curve = hv.Curve(line, x, y, label=key.label, datatype=["dictionary"])
        on_screen = {
            "line_width": 2,
            "line_dash": key.dash,
            "show_legend": self._legend_on_screen,
            "hover_tooltips": [("rotations", "@rotations"), (y.label, f"@{y.name}")],
        }
        on_paper = {"linewidth": 1.4, "linestyle": key.dash, "show_legend": self._legend}
        return styled(curve, color=key.color, bokeh=on_screen, matplotlib=on_paper, **_OUR_LIMITS)


def _dots(ends: tuple[np.ndarray, ...], x: Any, y: Any, keys: list[Key]) -> hv.Scatter:
    colors = np.array([key.color for key in keys])
    dots = hv.Scatter((*ends, colors), x, [y, "color"], datatype=["dictionary"])
    shared = _OUR_LIMITS | {"color": "color", "show_legend": False}
    return styled(dots, bokeh={"size": 6}, matplotlib={"s": 14}, **shared)


def _guide(level: float) -> hv.HLine:
    on_screen = {"line_width": 1, "line_dash": "dashed"}
    on_paper = {"linewidth": 0.7, "linestyle": "dashed"}
    return styled(hv.HLine(level), color=NEUTRAL, bokeh=on_screen, matplotlib=on_paper)


def _line(result: Result, measure: str) -> tuple[np.ndarray, np.ndarray]:
    """A measure that is known only at checkpoints runs straight between them."""
    y = np.append(getattr(start_of(result), measure), result.trace[measure])
    x = np.arange(len(y), dtype=float)
    rotations = len(result.factorization.angles)
    if result.sweeps or rotations > x[-1]:
        end = np.array([rotations], float), np.array([_final(result, measure)])
        if rotations > x[-1]:  # of `polish`, which does not know the way there
            return end
        x, y = np.append(x, end[0]), np.append(y, end[1])
    known = ~np.isnan(y)
    return x[known], y[known]


def _final(result: Result, measure: str) -> float:
    if hasattr(result, measure):
        return getattr(result, measure)
    return getattr(DiagonalResidual(np.ascontiguousarray(result.residual)).measure(), measure)


def _thinned(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The stride is a power of two, so that the points that are drawn stay where they are."""
    stride = 1 << (len(x) // _POINTS).bit_length()
    kept = np.append(np.arange(0, len(x) - 1, stride), len(x) - 1)
    return x[kept], y[kept]


def _checked_charts(measures: Any) -> list[Chart]:
    names = list(measures) if isinstance(measures, Iterable) else [measures]
    names = [measures] if isinstance(measures, str) else names
    choices = f"Choose from {listed(_CHARTS)}."
    if not names:
        raise InputError(f"measures is empty. {choices}")
    for name in names:
        if not isinstance(name, str) or name not in _CHARTS:
            raise InputError(f"A step has no measure {name!r}. {choices}")
    return [_CHARTS[name] for name in dict.fromkeys(names)]
