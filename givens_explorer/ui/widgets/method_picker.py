"""A tick box for each method. Most of ours are folded away until they are asked for."""

from typing import Any

import param

from ...algorithms import METHODS
from ..shell.internals import Component, scripted
from ..shell.page.address import is_loaded
from ..shell.shapes import Shape, among, flag, record
from ..shell.theme import FIELD, FONT, method_color
from .settings import RunSettings, why_unfit

_IN_VIEW = ("lp",)


@scripted("widgets/method_picker.js", "widgets/method_picker.css")
class MethodPicker(Component):
    """Shows and edits `settings.methods`. The last one cannot be unticked.

    A method that cannot take the target cannot be ticked. If an address has named it, it can still
    be unticked.
    """

    boxes = param.List(doc="A `Box` of the script for each method.")
    heard = param.Integer(0)

    def __init__(self, settings: RunSettings) -> None:
        styles = {"font-family": FONT}
        super().__init__(sizing_mode="stretch_width", margin=FIELD["margin"], styles=styles)
        self._settings = settings
        settings.show_with(self._show, "methods", "target")

    def expects(self) -> Shape:
        return record(method=among(METHODS), ticked=flag)

    def act_on(self, message: dict[str, Any]) -> None:
        if not is_loaded():
            return
        name, chosen = message["method"], self._settings.methods
        if not message["ticked"]:
            others = [other for other in chosen if other != name]
            self._settings.edit(methods=others or chosen)
        elif name not in chosen and not why_unfit(name, self._settings.target):
            self._settings.edit(methods=[*chosen, name])
        self.heard += 1

    def _show(self) -> None:
        self.boxes = [
            {
                "name": name,
                "label": method.label,
                "summary": method.summary,
                "origin": method.origin,
                "folded": method.origin == "ours" and name not in _IN_VIEW,
                "color": method_color(name),
                "ticked": name in self._settings.methods,
                "unfit": why_unfit(name, self._settings.target),
            }
            for name, method in METHODS.items()
        ]
