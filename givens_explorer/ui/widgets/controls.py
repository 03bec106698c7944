"""Buttons and a slider that can change many times a second.

Panel's own sliders queue every value, and echo those that the server sets.
"""

from collections.abc import Callable
from typing import Any

import param

from ..shell.internals import Component, scripted
from ..shell.page.address import is_loaded
from ..shell.shapes import Shape, among, finite, record
from ..shell.theme import FONT, NEEDS_SERVER

_LOOK = "widgets/controls.css"


@scripted("widgets/buttons.js", _LOOK)
class Buttons(Component):
    """A row of buttons, from each label's tooltip and action."""

    tooltips = param.Dict()
    primary = param.String()
    locked = param.List(doc="The labels of the buttons that cannot be pressed.")

    def __init__(
        self, actions: dict[str, tuple[str, Callable[[], None]]], primary: str = ""
    ) -> None:
        tooltips = {label: tooltip for label, (tooltip, _) in actions.items()}
        styles = {"font-family": FONT, "white-space": "nowrap", "flex": "0 1 auto"}
        options = {"align": "center", "margin": 4, "css_classes": [NEEDS_SERVER]}
        super().__init__(tooltips=tooltips, primary=primary, styles=styles, **options)
        self._actions = actions

    def expects(self) -> Shape:
        return among(self._actions.keys() - self.locked)  # a double click outruns the disabling

    def act_on(self, label: str) -> None:
        if is_loaded():
            self._actions[label][1]()


@scripted("widgets/slider.js", _LOOK)
class Slider(Component):
    """Calls `on_move` when a hand moves it, never when `value` is set. It builds no backlog."""

    label, tooltip = param.String(), param.String()
    start, end, value = param.Number(0), param.Number(1), param.Number(0)
    step = param.Number(1)
    show_value = param.Boolean(default=True)
    eager = param.Boolean(default=True, doc="Whether it reports in mid-drag too.")
    heard = param.Integer(0)

    def __init__(self, on_move: Callable[[float], None], **options: Any) -> None:
        styles = {"font-family": FONT} | options.pop("styles", {})
        options = {"sizing_mode": "stretch_width", "css_classes": [NEEDS_SERVER]} | options
        super().__init__(styles=styles, **options)
        self._on_move = on_move

    def expects(self) -> Shape:
        return record(value=finite)

    def act_on(self, message: dict[str, float]) -> None:
        if not is_loaded():
            return
        try:
            # The ends may have moved while an honest value was on its way.
            self.value = min(max(message["value"], self.start), self.end)
            self._on_move(self.value)
        finally:
            self.heard += 1
