"""Messages to the visitor, always shown as text."""

from typing import Literal

from panel.viewable import Viewer

from ..assets import asset
from ..theme import escape
from .text import Text

Severity = Literal["info", "warning", "error"]
_MOST = 50  # past this many, the oldest goes


class Notices(Viewer):
    """A stack of messages, which takes no room while it is empty."""

    def __init__(self) -> None:
        super().__init__()
        self.shown: dict[str, Severity] = {}
        self._text = Text(margin=(0, 16), stylesheets=[asset("shell/page/notices.css")])

    def add(self, text: str, severity: Severity = "warning") -> None:
        self.shown[text] = severity
        if len(self.shown) > _MOST:
            del self.shown[next(iter(self.shown))]
        self._draw()

    def remove(self, text: str) -> None:
        self.shown.pop(text, None)
        self._draw()

    def clear(self) -> None:
        self.shown, self._text.html = {}, ""

    def __panel__(self) -> Text:
        return self._text

    def _draw(self) -> None:
        self._text.html = "".join(_box(*notice) for notice in self.shown.items())


def _box(text: str, severity: Severity) -> str:
    role = "status" if severity == "info" else "alert"
    return f'<div role="{role}" class="notice notice-{severity}">{escape(text)}</div>'
