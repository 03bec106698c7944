"""The menu of a page's examples."""

from collections.abc import Callable, Iterable

import panel_material_ui as pmui

_WRAPPING = ".MuiMenuItem-root { max-width: calc(100vw - 48px); white-space: normal !important }"


def examples_menu(titles: Iterable[str], what: str, show: Callable[[str], None]) -> pmui.MenuButton:
    return pmui.MenuButton(
        label="Examples",
        description=f"Examples: set everything for {what} worth seeing, and start it.",
        items=[{"label": title} for title in titles],
        variant="outlined",
        sizing_mode="stretch_width",
        margin=(14, 14, 9, 14),
        stylesheets=[_WRAPPING],
        css_classes=["examples"],  # for app/drawer.js
        on_click=lambda item: show(item["label"]),
    )
