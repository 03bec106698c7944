"""The fields for a graph model's parameters."""

from collections.abc import Callable, Collection
from typing import Any

import panel_material_ui as pmui

from ...problems.parameters import parameters_of, with_defaults
from ...problems.targets import Target
from ..shell.theme import FIELD, switch

_DIGITS = 4  # of a default that is shown


class ParameterFields:
    """A few widgets, which stand for whichever parameters the model on show has.

    `on_edit` is told a parameter's name and its new value, or None for its default.
    """

    def __init__(self, on_edit: Callable[[str, Any], None]) -> None:
        self._on_edit = on_edit
        self._spare: dict[type, list[Any]] = {
            int: [pmui.IntInput(label="m", description=" ", **FIELD)],
            float: [_fraction_field(), _fraction_field()],
            bool: [switch("periodic", " ")],
        }
        self.widgets = [widget for widgets in self._spare.values() for widget in widgets]
        self._names: dict[Any, str] = {}  # by widget
        for widget in self.widgets:
            widget.param.watch(self._edit, "value")

    def show(self, choice: Target, hidden: Collection[str]) -> None:
        values = with_defaults(choice.source.name, choice.dimension, choice.chosen)
        spare = {kind: iter(widgets) for kind, widgets in self._spare.items()}
        self._names = {}
        for name, parameter in parameters_of(choice.source.name).items():
            widget, value = next(spare[parameter.kind]), values[name]
            shown: dict[str, Any] = {"label": parameter.label, "description": parameter.meaning}
            if parameter.kind is not bool:
                shown |= {"start": parameter.least, "end": parameter.most(choice.dimension)}
            if parameter.kind is float and name not in choice.chosen:
                value = float(f"{value:.{_DIGITS}g}")
            widget.param.update(value=value, **shown)
            self._names[widget] = name
        for widget in self.widgets:
            widget.visible = widget in self._names and self._names[widget] not in hidden

    def _edit(self, event: Any) -> None:
        if event.obj in self._names:
            self._on_edit(self._names[event.obj], event.new)


def _fraction_field() -> pmui.FloatInput:
    return pmui.FloatInput(label="p", description=" ", step=0.01, format="0.[000000]", **FIELD)
