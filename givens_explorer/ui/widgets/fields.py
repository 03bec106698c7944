"""A field for a whole number."""

import panel_material_ui as pmui

from ..shell.theme import FIELD


def whole_field(label: str, tooltip: str, least: int, most: int) -> pmui.IntInput:
    """The gate refuses what is typed out of bounds. An emptied field has the value None."""
    field = pmui.IntInput(
        label=label, description=tooltip, value=least, start=least, end=most, **FIELD
    )
    field.param.value.bounds = least, most  # `start` and `end` bound only the field's arrows
    return field
