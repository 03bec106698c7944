"""What a page may change of a widget, which is little: all the rest is the server's.

Panel takes any property from the browser, a menu's own options included. Behind the gate, a
widget's `options`, `items` and `disabled` are what the server set.
"""

from functools import partial
from typing import Any

import panel_material_ui as pmui
from panel.reactive import Reactive
from panel.viewable import Viewable

from ..internals import Component, intercept, resend
from ..shapes import Shape, among, flag, nothing, record, whole

# These are sent again if refused, so that the page shows what holds. An honest page needs that too:
# when two values arrive within one frame, Panel 1.9's React components may send the first one back.
_SHOWN = {"value", "label", "disabled", "loading"}


def guard(layout: Viewable) -> None:
    """Put every widget that is now in a layout behind the gate.

    Nothing that it refuses can come from a visitor's hand, so that is dropped without a word.
    """
    for widget in layout.select(Reactive):
        intercept(widget, partial(_admitted, widget), partial(_may_send, widget))


def _admitted(widget: Any, changes: dict[str, Any]) -> dict[str, Any]:
    editable = _editable(widget)
    admitted = {name: new for name, new in changes.items() if editable.get(name, nothing)(new)}
    refused = changes.keys() - admitted.keys()
    resend(widget, [name for name in refused & _SHOWN if name in widget.param])
    return admitted


def _editable(widget: Any) -> dict[str, Shape]:
    if isinstance(widget, Component):
        return widget.editable
    return {"value": _value(widget), "dark_theme": flag}


def _value(widget: Any) -> Shape:
    if getattr(widget, "disabled", False):
        return nothing
    if isinstance(widget, pmui.Switch):
        return flag
    if isinstance(widget, pmui.Select):
        options = zip(widget.labels, widget.values, strict=True)
        enabled = [option for option in options if option[1] not in widget.disabled_options]
        return among(str(name) for option in enabled for name in option)  # a label, or its value
    return nothing


def _may_send(widget: Any, message: Any) -> bool:
    if isinstance(widget, Component):
        return True  # its `receive` holds the message to what it `expects`
    if isinstance(widget, pmui.MenuButton) and not (widget.disabled or widget.loading):
        return record(type=among(["click"]), item=whole(0, len(widget.items) - 1))(message)
    return False
