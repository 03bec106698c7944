"""A tick box for each method, grouped by whose it is."""

from functools import partial
from typing import Any

import panel as pn
import panel_material_ui as pmui
from panel.viewable import Viewer

from ...algorithms import METHODS
from ..shell.theme import FONT, method_color
from .settings import RunSettings

_HEADINGS = {"paper": "From the paper", "ours": "Ours", "yours": "Yours"}


class MethodPicker(Viewer):
    """Shows and edits `settings.methods`. The last one cannot be unticked."""

    def __init__(self, settings: RunSettings) -> None:
        super().__init__()
        self._settings = settings
        self._boxes = {name: _box(name) for name in METHODS}
        settings.show_with(self._show, "methods")
        for name, box in self._boxes.items():
            box.param.watch(partial(self._tick, name), "value")

    def __panel__(self) -> pn.FlexBox:
        groups = []
        for origin, heading in _HEADINGS.items():
            boxes = [box for name, box in self._boxes.items() if METHODS[name].origin == origin]
            if boxes:
                styles = {"font": f"12px {FONT}", "opacity": "0.75"}
                title = pn.pane.HTML(heading, margin=(2, 0), styles=styles)
                groups.append(pn.Column(title, *boxes, margin=0))
        return pn.FlexBox(*groups, gap="4px 8px", margin=(6, 0, 8, 16), sizing_mode="stretch_width")

    def _show(self) -> None:
        for name, box in self._boxes.items():
            box.value = name in self._settings.methods

    def _tick(self, name: str, event: Any) -> None:
        ticked = self._settings.methods
        if event.new and name not in ticked:
            self._settings.edit(methods=[*ticked, name])
        elif not event.new and ticked == [name]:
            self._show()
        elif not event.new:
            self._settings.edit(methods=[other for other in ticked if other != name])


def _box(name: str) -> pmui.Checkbox:
    color = method_color(name)
    return pmui.Checkbox(
        label=METHODS[name].label,
        description=METHODS[name].summary,
        size="small",
        margin=0,
        sx={"color": color, "&.Mui-checked": {"color": color}, "p": "3px"},
        stylesheets=[
            ".MuiFormControlLabel-root {margin: 0 0 0 -4px !important}"
            ".MuiFormControlLabel-label {font-size: 0.85rem !important}"
            "@media (pointer: coarse) {.MuiFormControlLabel-root {min-height: 40px}}"
        ],
    )
