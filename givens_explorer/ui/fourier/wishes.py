"""What the visitor wants drawn, and the controls that say so."""

from collections.abc import Callable, Sequence
from typing import Any

import panel_material_ui as pmui

from ..shell.page.address import Url, one_of, whole
from ..shell.theme import FIELD, NEEDS_SERVER, method_label
from ..shell.workers import MAX_DIMENSION
from ..widgets.controls import Slider
from ..widgets.parsing import MAX_ROTATIONS
from .filters import FILTERS, STRENGTH

_SLIDER: dict[str, Any] = {"margin": (6, 14)}
_SELECT: dict[str, Any] = {"css_classes": [NEEDS_SERVER], **FIELD}


class Wishes:
    """`wanted` goes into the URL. It may run ahead of the controls, whose ends follow the runs."""

    def __init__(self, url: Url, methods: Sequence[str], on_change: Callable[[], None]) -> None:
        self.wanted: dict[str, Any] = {
            "show": url.read("show", None, one_of(methods)),
            "mode": url.read("mode", 2, whole(0, MAX_DIMENSION)),
            "kept": url.read("kept", None, whole(0, MAX_ROTATIONS)),  # None is all there are
            "filter": url.read("filter", "low-pass", one_of(FILTERS)),
            "strength": url.read("strength", STRENGTH, whole(0, 100)),
        }
        self._on_change = on_change
        self.show = pmui.Select(
            label="Method drawn",
            description="Whose rotations the pictures use.",
            options={method_label(name): name for name in methods},
            value=self.wanted["show"] or methods[0],
            **_SELECT,
        )
        self.show.param.watch(lambda event: self._want(show=event.new), "value")
        self.mode = Slider(
            lambda k: self._want(mode=int(k)),
            label="Mode",
            tooltip="From the smoothest, 0, to the roughest.",
            **_SLIDER,
        )
        self.kept = Slider(
            lambda n: self._want(kept=None if n == self.kept.end else int(n)),
            label="Rotations kept",
            tooltip="Use only the first so many of the method’s rotations.",
            **_SLIDER,
        )
        self.filter = pmui.Select(
            label="Filter",
            description="Gains of 1 up to a cut, exp(−λ / cut), or 1 / (1 + λ / cut).",
            options={title: name for name, title in FILTERS.items()},
            value=self.wanted["filter"],
            **_SELECT,
        )
        self.filter.param.watch(lambda event: self._want(filter=event.new), "value")
        self.strength = Slider(
            lambda n: self._want(strength=int(n)),
            label="Strength",
            tooltip="Where the filter cuts: after all the modes, an eighth at 50, a 64th at 100.",
            end=100,
            value=self.wanted["strength"],
            **_SLIDER,
        )
        self.signal = Slider(
            lambda _: self._want(),
            label="Signal",
            tooltip="Which of your signals is drawn, counted from 0.",
            visible=False,
            **_SLIDER,
        )

    def fit(self, methods: Sequence[str], d: int) -> None:
        """Keep what new runs can grant."""
        show = self.wanted["show"] if self.wanted["show"] in methods else methods[0]
        mode = min(self.wanted["mode"], d - 1)
        self.wanted.update(show=show, mode=mode)
        self.show.param.update(options={method_label(name): name for name in methods}, value=show)
        self.mode.param.update(end=d - 1, value=mode)

    def _want(self, **wishes: Any) -> None:
        self.wanted.update(wishes)
        self._on_change()
