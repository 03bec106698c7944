"""The controls beside the pictures, which say what is drawn."""

from typing import Any

import panel_material_ui as pmui

from ..shell.theme import FIELD, NEEDS_SERVER, method_label
from ..widgets.controls import Slider
from .filters import FILTERS
from .settings import FourierSettings

_SLIDER: dict[str, Any] = {"margin": (6, 14)}
_SELECT: dict[str, Any] = {"css_classes": [NEEDS_SERVER], **FIELD}


class Controls:
    """The page sets `kept` and `signal` with its pictures, since their ends follow the runs."""

    def __init__(self, settings: FourierSettings) -> None:
        self._settings = settings
        self.show = pmui.Select(
            label="Method drawn", description="Whose rotations the pictures use.", **_SELECT
        )
        self.mode = Slider(
            lambda k: settings.edit(mode=int(k)),
            label="Mode",
            tooltip="Which eigenvector is drawn. Mode 0 is the smoothest.",
            **_SLIDER,
        )
        self.kept = Slider(
            lambda n: settings.edit(kept=None if n == self.kept.end else int(n)),
            label="Rotations kept",
            tooltip="Use only the first so many of the method’s rotations.",
            **_SLIDER,
        )
        self.filter = pmui.Select(
            label="Filter",
            description="What a mode of eigenvalue λ is multiplied by. Low-pass: 1 up to a cut, "
            "then 0. Heat: exp(−λ / cut). Tikhonov: 1 / (1 + λ / cut).",
            options={title: name for name, title in FILTERS.items()},
            **_SELECT,
        )
        self.strength = Slider(
            lambda n: settings.edit(strength=int(n)),
            label="Strength",
            tooltip="How much it smooths. At 0 it keeps all modes, at 50 an eighth, at 100 a 64th.",
            end=100,
            **_SLIDER,
        )
        self.signal = Slider(
            lambda n: settings.edit(signal=int(n)),
            label="Signal",
            tooltip="Which of your signals is drawn, counted from 0.",
            visible=False,
            **_SLIDER,
        )
        settings.show_with(self._show, *settings.param)
        settings.bind(self.show, "show")
        settings.bind(self.filter, "filter")

    def _show(self) -> None:
        settings = self._settings
        options = {method_label(name): name for name in settings.methods}
        self.show.param.update(options=options, value=settings.show)
        self.mode.param.update(end=settings.dimension - 1, value=settings.mode)
        self.strength.value = settings.strength
