"""The Graph Fourier page's pictures, with captions that put numbers on them."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import Any

import numpy as np

from ...core.plurals import counted
from ...core.problem import Problem
from ..shell.page.text import Text
from ..shell.theme import escape, method_color, method_label
from ..widgets.strips import NARROW, drawing, framed, picture, strip
from .comparison import Comparison, relative_gap, shortened
from .network import BAR, Networks
from .numbers import percent
from .spectra import Spectra

_OWN_LINE = "@container (width < 780px) { :host(.framed) { min-width: 100%; --height: 210px } }"
_SHAPES: list[dict[str, Any]] = [
    {"least": 100},
    {"least": 100 + BAR, "extra": BAR},
    {"least": 80},
    {"least": 80},
    {"least": 80 + BAR, "extra": BAR},
    {"least": 250, "share": 1.7, "css": _OWN_LINE},
]
# Captions of one height keep the pictures under them level.
_CAPTION = f"""
:host(*) {{ text-align: center; min-height: 2.7em }}
{NARROW} {{ :host(*) {{ min-height: 4.05em; font-size: 12px !important }} }}
"""


class Modes:
    """A mode and its approximation; below, a signal filtered both ways, and its spectra."""

    def __init__(self) -> None:
        self._modes, self._signals, self._spectra = Networks(2), Networks(3), Spectra()
        figures = *self._modes.figures, *self._signals.figures, self._spectra.figure
        self._panes = [picture(figure) for figure in figures]
        self._captions = [Text(stylesheets=[_CAPTION], margin=(2, 4)) for _ in figures]
        self._frames = [
            framed(caption, pane, **shape)
            for caption, pane, shape in zip(self._captions, self._panes, _SHAPES, strict=True)
        ]

    def rows(self, beside: Sequence[Any], tall: str, low: str) -> list[Any]:
        """The two rows, each with its controls `beside` it, at most `tall` and `low` high."""
        return [
            strip(*self._frames[:2], beside[0], height=f"max(230px, min({tall}, 42cqw))"),
            strip(*self._frames[2:], beside[1], height=f"max(175px, min({low}, 32cqw))"),
        ]

    def drawing(self) -> AbstractContextManager[None]:
        return drawing(self._panes[0])

    def set_dark(self, dark: bool) -> None:
        self._modes.set_dark(dark)
        self._signals.set_dark(dark)

    def dim(self, dimmed: bool) -> None:
        """Fade the pictures while they are out of date."""
        for frame in self._frames:
            frame.styles = {"opacity": "0.2" if dimmed else "1"}

    def show_graph(self, problem: Problem, positions: np.ndarray) -> None:
        for networks in self._modes, self._signals:
            networks.show_graph(
                positions, problem.laplacian, problem.labels or range(len(positions))
            )

    def show(self, seen: Comparison) -> None:
        mode, color = seen.mode, method_color(seen.method)
        self._modes.show([mode.exact, mode.approximate], np.abs(mode.exact).max())
        given, level = seen.signal.values, seen.signal.level
        self._signals.show([given, *seen.filtered], signal_limit(seen), level)
        self._spectra.show(seen.spectra, seen.filter, color)
        for pane, caption in zip(self._captions, captions_of(seen), strict=True):
            pane.html = caption


def signal_limit(seen: Comparison) -> float:
    """How far from the signal's level its colour scale reaches. A few outliers lie beyond."""
    sizes = np.abs(seen.signal.values - seen.signal.level)
    return float(np.quantile(sizes, 0.98) or sizes.max() or 1.0)


def captions_of(seen: Comparison) -> list[str]:
    """In HTML: of the two modes, the three signals, and the spectrum."""
    mode, color = seen.mode, method_color(seen.method)
    dot = f'<span style="color:{color}">●</span>'
    name = f"{dot} <b>{escape(method_label(seen.method))}"
    repeated = mode.multiplicity > 1
    return [
        f"<b>Exact mode {mode.number}</b><br>eigenvalue {round(mode.eigenvalue, 12):.3g}"
        + (f", shared by {mode.multiplicity} modes: any mix will do" if repeated else ""),
        f"{name}, {counted(seen.kept, 'rotation')}</b><br>"
        f"{mode.share:.0%} of its energy is in that " + ("eigenspace" if repeated else "mode"),
        *_signal_captions(seen),
        f"<b>Spectrum: — exact, {dot} fast</b><br>"
        f"the filter, shaded, cuts at λ = {seen.filter.cut:.4g}",
    ]


def _signal_captions(seen: Comparison) -> list[str]:
    (given, name, clean), level, (exact, fast) = seen.signal, seen.signal.level, seen.filtered

    def off(x: np.ndarray, reference: np.ndarray) -> str:
        return percent(relative_gap(x, reference, seen.means))

    if clean is None:
        title = escape(shortened(name))
        lines = [
            f"mean {level:.4g}",
            f"{off(exact, given)} off the signal",
            f"this one is {off(fast, exact)} off exact",
        ]
    else:
        title, lines = (
            "A noisy signal",
            [f"{off(x, clean)} off the clean one" for x in (given, exact, fast)],
        )
    titles = title, "Filtered exactly", "Filtered fast"
    return [f"<b>{title}</b><br>{line}" for title, line in zip(titles, lines, strict=True)]
