"""Fields for numbers, whose text the server reads.

Material's own field reads it in the browser, and drops in silence what it does not understand.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import param

from ..shell.internals import Component, scripted
from ..shell.page.address import is_loaded
from ..shell.shapes import Shape, among, either, record, text
from ..shell.theme import FIELD, FONT
from .parsing import Field

_LONGEST_TEXT = 100  # characters, as in the script
_DIRECTIONS = {"up": 1, "down": -1}


class Number(NamedTuple):
    field: Field
    value: float
    optional: bool = False  # whether an empty field stands for its default
    remark: str = ""  # after its label


@scripted("widgets/number_fields.js", "widgets/number_fields.css")
class NumberFields(Component):
    """`on_edit` is told a name and its new value, or None for its default. It calls `present`."""

    fields = param.List()
    heard = param.Integer(0)
    refusal = param.Dict(
        {}, doc="The last: its field's `name`, its `text`, and when it was `heard`."
    )

    def __init__(self, on_edit: Callable[[str, Any], None]) -> None:
        styles = {"font-family": FONT}
        super().__init__(sizing_mode="stretch_width", margin=FIELD["margin"], styles=styles)
        self._on_edit = on_edit
        self._numbers: dict[str, Number] = {}

    def present(self, numbers: dict[str, Number]) -> None:
        self._numbers, self.visible = numbers, bool(numbers)
        self.fields = [
            {
                "name": name,
                "label": field.parameter.label,
                "remark": remark,
                "tooltip": field.parameter.meaning,
                "text": f"{value:.15g}",
            }
            for name, (field, value, _, remark) in numbers.items()
        ]

    def expects(self) -> Shape:
        name = among(self._numbers)
        typed = record(name=name, text=text(_LONGEST_TEXT))
        return either(typed, record(name=name, step=among(_DIRECTIONS)))

    def act_on(self, message: dict[str, str]) -> None:
        if not is_loaded():
            return
        number = self._numbers[message["name"]]
        try:
            value = _value_of(number, message)
        except ValueError as error:
            typed = message["text"].strip()
            instead = f"not “{typed}”" if typed else "and cannot be empty"
            reason = f"{number.field.parameter.label} {error}, {instead}."
            self.refusal = {"name": message["name"], "text": reason, "heard": self.heard}
        else:
            if value != number.value:
                self._on_edit(message["name"], value)
        self.heard += 1


def _value_of(number: Number, message: dict[str, str]) -> Any:
    if "step" in message:
        return number.field.stepped(number.value, _DIRECTIONS[message["step"]])
    if number.optional and not message["text"].strip():
        return None
    return number.field.parse_typed(message["text"])
