"""A tick box for each method, grouped by whose it is."""

from typing import Any

import panel as pn
import panel_material_ui as pmui
import param
from panel.viewable import Viewer

from ...algorithms import METHODS
from ..shell.theme import FONT, method_color

_HEADINGS = {"paper": "From the paper", "ours": "Ours", "yours": "Yours"}


class MethodPicker(Viewer):
    value = param.List(doc="The ticked methods' names. The last one cannot be unticked.")

    def __init__(self, value: list[str]) -> None:
        super().__init__(value=value)
        self._boxes = {name: _box(name, name in value) for name in METHODS}
        for box in self._boxes.values():
            box.param.watch(self._tick, "value")

    def __panel__(self) -> pn.FlexBox:
        groups = []
        for origin, heading in _HEADINGS.items():
            boxes = [box for name, box in self._boxes.items() if METHODS[name].origin == origin]
            if boxes:
                styles = {"font": f"12px {FONT}", "opacity": "0.75"}
                title = pn.pane.HTML(heading, margin=(2, 0), styles=styles)
                groups.append(pn.Column(title, *boxes, margin=0))
        return pn.FlexBox(*groups, gap="4px 8px", margin=(6, 0, 8, 16), sizing_mode="stretch_width")

    @param.depends("value", watch=True)
    def _show(self) -> None:
        for name, box in self._boxes.items():
            box.value = name in self.value

    def _tick(self, event: Any) -> None:
        name = next(name for name, box in self._boxes.items() if box is event.obj)
        if event.new and name not in self.value:
            self.value = [*self.value, name]
        elif not event.new and self.value == [name]:
            event.obj.value = True
        elif not event.new and name in self.value:
            self.value = [other for other in self.value if other != name]


def _box(name: str, ticked: bool) -> pmui.Checkbox:
    color = method_color(name)
    return pmui.Checkbox(
        label=METHODS[name].label,
        description=METHODS[name].summary,
        value=ticked,
        size="small",
        margin=0,
        sx={"color": color, "&.Mui-checked": {"color": color}, "p": "3px"},
        stylesheets=[
            ".MuiFormControlLabel-root {margin: 0 0 0 -4px !important}"
            ".MuiFormControlLabel-label {font-size: 0.85rem !important}"
            "@media (pointer: coarse) {.MuiFormControlLabel-root {min-height: 40px}}"
        ],
    )
