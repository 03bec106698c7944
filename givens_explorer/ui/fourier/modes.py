"""The Graph Fourier page's pictures, with captions that put numbers on them."""

from contextlib import AbstractContextManager
from typing import Any

import numpy as np

from ...core.problem import Problem
from ..shell.text import Text
from ..shell.theme import escape, method_color, method_label
from ..widgets.frames import NARROW, drawing, framed, picture, strip
from .network import BAR, Networks
from .spectra import Spectra
from .spectral import Comparison

_OWN_LINE = "@container (width < 780px) { :host(.framed) { min-width: 100%; --height: 210px } }"
_SHAPES: list[dict[str, Any]] = [
    {"least": 100},
    {"least": 100 + BAR, "extra": BAR},
    {"least": 80},
    {"least": 80},
    {"least": 80 + BAR, "extra": BAR},
    {"least": 290, "share": 1.9, "css": _OWN_LINE},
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

    def rows(self, beside: Any, tall: str, low: str) -> list[Any]:
        """`tall` and `low` are the most height that the two rows take."""
        return [
            strip(*self._frames[:2], beside, height=f"max(230px, min({tall}, 42cqw))"),
            strip(*self._frames[2:], height=f"max(175px, min({low}, 32cqw))"),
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
        self._signals.show(seen.signals, np.quantile(np.abs(seen.signals[0]), 0.98))
        self._spectra.show(*seen.spectra, seen.passed, color)
        dot = f'<span style="color:{color}">●</span>'
        name = f"{dot} <b>{escape(method_label(seen.method))}"
        repeated = mode.multiplicity > 1
        noisy, exact, fast = (f"{distance:.0%} off the clean one" for distance in seen.distances)
        captions = [
            f"<b>Exact mode {mode.number}</b><br>eigenvalue {round(mode.eigenvalue, 12):.3g}"
            + f", shared by {mode.multiplicity} modes: any mix will do" * repeated,
            f"{name}, {seen.kept:,} rotations</b><br>{mode.share:.0%} of its energy is in that "
            + ("eigenspace" if repeated else "mode"),
            f"<b>A noisy signal</b><br>{noisy}",
            f"<b>Low-pass, exact</b><br>{exact}",
            f"<b>Low-pass, approximate</b><br>{fast}",
            f"<b>Noisy spectrum: — exact, {dot} approximate</b><br>"
            f"the filter keeps the shaded {seen.passed}",
        ]
        for pane, caption in zip(self._captions, captions, strict=True):
            pane.html = caption
