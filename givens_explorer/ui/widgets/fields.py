"""A field for a whole number."""

import panel_material_ui as pmui

from ..shell.theme import FIELD

# Material gives the two buttons only icons. A screen reader takes this unseen text as their names.
_STEPPER_NAMES = """
.MuiInputAdornment-root button::after {{ font-size: 0; }}
.MuiInputAdornment-positionStart button::after {{ content: "Decrease {label}"; }}
.MuiInputAdornment-positionEnd button::after {{ content: "Increase {label}"; }}
"""


def whole_field(label: str, tooltip: str, least: int, most: int) -> pmui.IntInput:
    """The gate refuses what is typed out of bounds. An emptied field has the value None."""
    field = pmui.IntInput(
        label=label, description=tooltip, value=least, start=least, end=most, **FIELD
    )
    field.stylesheets = [*field.stylesheets, _STEPPER_NAMES.format(label=label)]
    field.param.value.bounds = least, most  # `start` and `end` bound only the field's arrows
    return field
