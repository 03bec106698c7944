"""The picture of the Compare page, from a table of `compare`."""

import textwrap
from itertools import groupby
from typing import TYPE_CHECKING, Any

import holoviews as hv
import numpy as np

from ...core.errors import InputError, note
from ...core.plurals import listed
from ...core.trace import EPSILON
from ...experiments.comparing.rows import Row, has_failed
from ...experiments.comparing.standings import Standing, caveat, headline
from ..shell.charts import SCORES, score_axis
from ..shell.page.cells import enter_cell
from ..shell.theme import NEUTRAL, method_color, method_label
from .backends import LEGEND_ON_PAPER, framed, side_by_side, styled
from .hooks import ON_PAPER
from .tables import Sweep, checked_table, setting_names, sweeps_of

if TYPE_CHECKING:
    import pandas as pd

_WIDTH, _HEIGHT = 800, 400  # pixels
_LETTERS = 80  # that fit across the plot, under its axis
_TITLE_LETTERS = 75  # and above it
_NARROWEST = 11  # letters: a value with less room than this has its verdict only in the title
_CLUSTER = 0.4  # of the distance between two values, which their dots take up
_WIDEST_SERIES = 0.12  # and one method's
_LONE_REACH = 0.6  # of a series' width: how far a mean with no neighbour is drawn to each side
_NEVER = 1.15  # times the highest score: where a run that never got under epsilon is drawn
_MOST_PANELS = 24


def comparison(table: "pd.DataFrame", measure: str = "error") -> hv.Overlay | hv.Layout:
    """Draw who wins at each value of a setting, as the Compare page does.

    A dot is a run, a line joins a method's means, and its band is one standard deviation each way,
    within the range of its runs. The values stand evenly apart, at 0, 1, 2 and so on. Under each
    is its verdict: the winner and how many draws it won, if paired tests tell it from all the
    other methods, or else why there is none. The title sums these up.

    Parameters
    ----------
    table : pandas.DataFrame
        From `compare`, or some of its rows. The first setting that varies goes along the axis.
        Each combination of any others that vary gets a panel.
    measure : {"error", "eigenspace_error", "off_diagonal", "n_eps", "seconds"}, default "error"
        The column to draw. Lower is better.

    Returns
    -------
    holoviews.Overlay or holoviews.Layout
        An `Area`, a `Curve` and a `Scatter` for each method, or a `Layout` of such panels.

    Raises
    ------
    InputError
        If the table is not one of `compare`, or the measure is unknown.

    Warns
    -----
    InputWarning
        If runs have failed, and so are left out, or if repeated eigenvalues make the error unfair.

    Examples
    --------
    >>> import holoviews as hv
    >>> import givens_explorer as gx
    >>> from givens_explorer import ui
    >>> table = gx.compare("planted", ["l1", "greedy"], d=64, k=[96, 480], seeds=6)
    >>> print(hv.render(ui.comparison(table)).title.text)
    L1 descent wins at K = 96. Greedy wins at K = 480.
    """
    if not isinstance(measure, str) or measure not in SCORES:
        raise InputError(f"A run has no measure {measure!r}. Choose from {listed(SCORES)}.")
    table = checked_table(table, measure)
    methods = list(table["method"].unique())
    sweeps = sweeps_of(table, methods, measure)
    if len(sweeps) > _MOST_PANELS:
        raise InputError(
            f"The table's settings would make {len(sweeps)} panels, and the limit is "
            f"{_MOST_PANELS}. Choose some of its rows, as in table[table.d == 64]."
        )
    _warn(table.to_dict("records"), measure)
    enter_cell()
    names = setting_names(table, sweeps[0].varied)
    panels = [_panel(sweep, methods, measure, *names) for sweep in sweeps]
    return side_by_side(panels, columns=1, gaps=(0, 0.55))


def _warn(rows: list[Row], measure: str) -> None:
    if failed := [row for row in rows if has_failed(row)]:
        first = f"{method_label(failed[0]['method'])} {failed[0]['stop_reason']}"
        note(f"{len(failed)} of {len(rows)} runs are left out. The first: {first}")
    if text := caveat(rows, measure):
        note(f"{text} To judge by that, pass measure='eigenspace_error'.")


def _panel(sweep: Sweep, methods: list[str], measure: str, label: str, symbol: str) -> hv.Overlay:
    standings = sweep.standings
    scores = [y for each in standings for series in each["series"] for _, y in series["dots"]]
    never = _NEVER * (max((score for score in scores if score is not None), default=0) or 1)
    x = hv.Dimension("place", label=label or " ", range=(-0.5, len(standings) - 0.5))
    ceiling = 1.12 * never if None in scores else None
    y = hv.Dimension(measure, label=score_axis(measure), soft_range=(None, ceiling))
    drawn = [_Method(standings, methods, number, x, y) for number in range(len(methods))]
    layers = [layer for method in drawn for layer in method.bands()]
    layers += [layer for method in drawn for layer in (*method.means(), *method.dots(never))]
    if None in scores:
        layers.append(_never_label(len(standings), never))
    return framed(
        hv.Overlay(layers),
        title=_title(sweep, symbol),
        xticks=[(place, _tick(each, len(standings))) for place, each in enumerate(standings)],
        logy=measure == "seconds",
        floor=-0.02 * never,
        aspect=2,
        show_grid=True,
        legend_position="right",
        bokeh={"width": _WIDTH, "height": _HEIGHT},
        matplotlib={
            "fontsize": ON_PAPER | {"xticks": 7},
            "fig_inches": 6.5,
            "legend_opts": LEGEND_ON_PAPER,
        },
    )


class _Method:
    """One method's marks. The methods stand side by side, and so do the draws of each."""

    def __init__(
        self, standings: list[Standing], methods: list[str], number: int, x: Any, y: Any
    ) -> None:
        self._series = [each["series"][number] for each in standings]
        self._label, self._color = method_label(methods[number]), method_color(methods[number])
        self._width = min(_CLUSTER / len(methods), _WIDEST_SERIES)
        self._offset = (number - (len(methods) - 1) / 2) * self._width
        self._x, self._y = x, y

    def bands(self) -> list[hv.Area]:
        bands = [
            hv.Area((x, low, high), self._x, [self._y, "high"], label=self._label)
            for x, low, _, high in self._stretches()
        ]
        look: dict[str, Any] = {"color": self._color, "alpha": 0.16, "show_legend": False}
        edges: dict[str, Any] = {
            "bokeh": {"line_alpha": 0},
            "matplotlib": {"linewidth": 0, "facecolor": self._color},
        }
        return [styled(band, **look, **edges) for band in bands]

    def means(self) -> list[hv.Curve]:
        lines = [
            hv.Curve((x, mean), self._x, self._y, label=self._label)
            for x, _, mean, _ in self._stretches()
        ]
        widths: dict[str, Any] = {"bokeh": {"line_width": 2}, "matplotlib": {"linewidth": 1.4}}
        return [styled(line, color=self._color, show_legend=False, **widths) for line in lines]

    def dots(self, never: float) -> list[hv.Scatter]:
        """Those of runs that never got under epsilon are apart, since their height is no score."""
        scored, unscored = [], []
        for place, series in enumerate(self._series):
            count = len(series["dots"])
            for draw, (_, score) in enumerate(series["dots"]):
                x = place + self._offset + ((draw + 0.5) / count - 0.5) * self._width
                if score is None:
                    unscored.append((x, never))
                else:
                    scored.append((x, score))
        look: dict[str, Any] = {"color": self._color, "alpha": 0.75, "padding": (0, 0.06)}
        dots = hv.Scatter(np.reshape(scored, (-1, 2)), self._x, self._y, label=self._label)
        layers = [styled(dots, bokeh={"size": 6}, matplotlib={"s": 12, "linewidth": 0}, **look)]
        if unscored:
            above = hv.Scatter(unscored, self._x, self._y, group="Never", label=self._label)
            sizes = {"bokeh": {"size": 8}, "matplotlib": {"s": 18, "linewidth": 0}}
            layers.append(styled(above, marker="^", show_legend=False, **sizes, **look))
        return layers

    def _stretches(self) -> list[np.ndarray]:
        """The unbroken runs of values that have a mean: x, and the band's low, mean and high."""
        stretches = []
        for has_mean, run in groupby(enumerate(self._series), lambda item: bool(item[1]["band"])):
            if not has_mean:
                continue
            points = [(place + self._offset, *series["band"]) for place, series in run]
            if len(points) == 1:
                (x, *heights), reach = points[0], _LONE_REACH * self._width
                points = [(x - reach, *heights), (x + reach, *heights)]
            stretches.append(np.transpose(points))
        return stretches


def _never_label(values: int, height: float) -> hv.Text:
    text = hv.Text(-0.48, 1.06 * height, f"▲ never under {EPSILON}", halign="left", fontsize=8)
    return styled(text, color=NEUTRAL)


def _tick(standing: Standing, values: int) -> str:
    room = _LETTERS // values
    if room < _NARROWEST:
        return standing["label"]
    parts = standing["label"], standing["verdict"], *standing["detail"].split(", ")
    return "\n".join(line for part in parts for line in textwrap.wrap(part, room))


def _title(sweep: Sweep, symbol: str) -> str:
    verdicts = headline(sweep.standings, symbol) if symbol else ""
    text = f"With {sweep.fixed}: {verdicts}".removesuffix(": ") if sweep.fixed else verdicts
    return "\n".join(textwrap.wrap(text, _TITLE_LETTERS))
