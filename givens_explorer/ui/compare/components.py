"""The server's ends of the toolbar and of the board."""

from collections.abc import Callable
from typing import Any

import param

from ..shell.charts import SCORES
from ..shell.internals import Component, scripted
from ..shell.page.address import in_address, is_loaded
from ..shell.shapes import Shape, among, either, record, text, whole
from ..shell.theme import FONT, NEEDS_SERVER
from .settings import CompareSettings
from .variables import are_numbers, variables_of

_LONGEST_VALUES = 1000  # characters
_LOOK: dict[str, Any] = {
    "sizing_mode": "stretch_width",
    "margin": (4, 16),
    "styles": {"font-family": FONT, "min-width": "0"},
}


@scripted("compare/board/toolbar.js", "widgets/controls.css", "compare/board/toolbar.css")
class Toolbar(Component):
    """What is varied and measured, and how far the runs have got."""

    variables = param.Dict({}, doc="Their labels, by name.")
    vary, values = param.String(), param.String()
    can_edit_values = param.Boolean(default=True)
    measures, measure = param.Dict(SCORES), param.String("error")
    status = param.String()
    share = param.Number(0, doc="Of the runs that are done.")
    button = param.String(doc="Its label, if there is anything to start or to stop.")
    heard = param.Integer(0)

    def __init__(self, settings: CompareSettings, on_press: Callable[[str], None]) -> None:
        super().__init__(css_classes=[NEEDS_SERVER], **_LOOK)
        self._settings, self._on_press = settings, on_press
        settings.show_with(self._show, *settings.param)

    def expects(self) -> Shape:
        return either(
            record(type=among(["vary"]), value=among(self.variables)),
            record(
                type=among(["values"] if self.can_edit_values else []),
                value=text(_LONGEST_VALUES),
            ),
            record(type=among(["measure"]), value=among(SCORES)),
            record(type=among(["press"]), value=among([self.button])),
        )

    def act_on(self, message: dict[str, str]) -> None:
        if not is_loaded():
            return
        if message["type"] == "press":
            self._on_press(message["value"])
        elif message["type"] == "values":
            self._settings.type_values(message["value"])
            self.heard += 1  # so that the field shows the values that hold
        else:
            self._settings.edit(**{message["type"]: message["value"]})

    def _show(self) -> None:
        settings = self._settings
        self.param.update(
            variables=variables_of(settings.target),
            vary=settings.vary,
            values=", ".join(map(in_address, settings.values)),
            can_edit_values=are_numbers(settings.values),
            measure=settings.measure,
        )


@scripted("compare/board/board.js", "compare/board/board.css")
class Board(Component):
    """Shows `picture`. `on_open` is told the column and the draw of a dot that has no link."""

    picture = param.Dict()
    served = param.Boolean()
    opened = param.Integer(0, doc="How many races have been opened below it.")

    def __init__(self, on_open: Callable[[int, int], None], **params: Any) -> None:
        super().__init__(**_LOOK, **params)
        self._on_open = on_open

    def expects(self) -> Shape:
        columns, draws = self.picture["columns"], self.picture["seeds"] or [0]
        return record(column=whole(0, len(columns) - 1), draw=whole(0, len(draws) - 1))

    def act_on(self, message: dict[str, int]) -> None:
        self._on_open(message["column"], message["draw"])
