"""Containers whose children can be replaced in a notebook that has no network."""

from typing import Any

import panel as pn
from bokeh.models.ui import UIElement
from panel.io.notebook import patch_inline_stylesheets


class InlineStyles:
    """Panel inlines the stylesheets of the first children, and links later ones' to its CDN."""

    def _update_model(
        self, events: Any, msg: Any, root: Any, model: Any, doc: Any, comm: Any
    ) -> None:
        super()._update_model(events, msg, root, model, doc, comm)  # type: ignore[misc]
        if comm is not None:
            for element in model.select({"type": UIElement}):
                patch_inline_stylesheets(element)


class OfflineRow(InlineStyles, pn.Row):
    pass
