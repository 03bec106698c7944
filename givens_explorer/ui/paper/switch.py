"""A button whose label and meaning change when it is pressed."""

from collections.abc import Callable, Coroutine

import panel as pn
import param

from ..shell.internals import Component, scripted
from ..shell.shapes import Shape, among
from ..shell.theme import FONT, NEEDS_SERVER

_WIDTH = 210  # pixels: room for the longest label, so that the button stays under the pointer


@scripted("paper/switch.js", "widgets/controls.css", "paper/switch.css")
class Switch(Component):
    """Runs `on_press` once for a click or a double click."""

    label, tooltip = param.String(), param.String()
    locked = param.Boolean(default=False, doc="Whether it cannot be pressed.")

    def __init__(
        self, on_press: Callable[[], Coroutine[None, None, None]], label: str, tooltip: str
    ) -> None:
        super().__init__(
            label=label,
            tooltip=tooltip,
            width=_WIDTH,
            margin=0,
            styles={"font-family": FONT},
            css_classes=[NEEDS_SERVER],
        )
        self._on_press = on_press

    def expects(self) -> Shape:
        return among([] if self.locked else [self.label])  # a press on an older label is void

    def act_on(self, label: str) -> None:
        pn.state.execute(self._on_press)
