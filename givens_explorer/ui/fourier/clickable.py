"""Text with buttons in it."""

from collections.abc import Callable
from typing import Any

from ..shell.page.address import is_loaded
from ..shell.page.text import Text
from ..shell.shapes import Shape, among
from ..shell.theme import escape

_STYLE = """
button { padding: 0; border: 0; background: none; color: inherit; font: inherit; cursor: pointer;
  text-decoration: underline dotted; text-underline-offset: 3px; }
button:hover { text-decoration-style: solid; }
"""


class ClickableText(Text):
    """Make its buttons with `button`, and put them in `html`."""

    def __init__(self, css: str, **options: Any) -> None:
        super().__init__(stylesheets=[_STYLE + css], **options)
        self._actions: dict[str, Callable[[], None]] = {}

    def button(self, key: str, label: str, tooltip: str, action: Callable[[], None]) -> str:
        """The HTML of a button. `key` tells it from the others, and `label` is plain text."""
        self._actions[key] = action
        return f'<button value="{escape(key)}" title="{escape(tooltip)}">{escape(label)}</button>'

    def expects(self) -> Shape:
        return among(self._actions)

    def act_on(self, key: str) -> None:
        if is_loaded():
            self._actions[key]()
