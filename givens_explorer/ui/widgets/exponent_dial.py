"""The slider for Lp's exponent, with a small picture of the potential."""

from collections.abc import Callable
from typing import Any

from ...algorithms.potentials import MOST_EXPONENT
from ..shell.internals import scripted
from ..shell.theme import FIELD, method_color
from .controls import Slider
from .parsing import EXPONENT
from .settings import OptionSettings

_STEP = 0.05


@scripted("widgets/exponent_dial.js", "widgets/controls.css", "widgets/exponent_dial.css")
class ExponentDial(Slider):
    """Shows and edits `settings.exponent`, while a chosen method takes it and `shown` agrees.

    Unless it is `eager`, it waits for the hand to let go, since each value starts new runs.
    """

    def __init__(
        self, settings: OptionSettings, shown: Callable[[], bool] = lambda: True, **options: Any
    ) -> None:
        super().__init__(
            lambda value: settings.edit(exponent=float(value)),
            label="Exponent p",
            tooltip=EXPONENT.parameter.meaning,
            start=_STEP,
            end=MOST_EXPONENT,
            step=_STEP,
            **{"eager": False, "margin": FIELD["margin"]} | options,
        )
        self.styles = self.styles | {"--color": method_color("lp")}

        def show() -> None:
            self.param.update(
                value=settings.exponent, visible="exponent" in settings.options and shown()
            )

        settings.show_with(show, *settings.param)
