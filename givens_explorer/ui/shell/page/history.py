"""The browser's address bar and history, kept in step with a page's settings."""

from typing import Any
from urllib.parse import parse_qsl

import param

from ..internals import Component, scripted
from ..shapes import Shape, record, text, whole
from .address import Query, is_loaded, link
from .notices import Notices
from .settings import PageSettings

_LONGEST_ADDRESS = 10_000  # characters


@scripted("shell/page/history.js")
class History(Component):
    """Each change of the settings adds an entry. Back and Forward have them read from an entry.

    The browser counts its moves through the history, and ignores an `address` that was written
    before the server had heard of the last.
    """

    address = param.Dict({}, doc="Its `search`, the `moves` heard of, and whether to `replace`.")
    page = param.String(doc="Its name in the dashboard.")
    theme = param.String(doc="It is no step of the history: each entry is given the present one.")

    def __init__(self, settings: PageSettings, query: Query, notices: Notices) -> None:
        shell = {name: query.texts.get(name, "") for name in ("page", "theme")}
        super().__init__(width=0, height=0, margin=0, **shell)
        self._settings, self._notices = settings, notices
        self._moves = 0
        self._last_changed: set[str] = set()
        self._write(replace=True)
        settings.param.watch(self._add_entry, list(settings.param), onlychanged=False)
        self.param.watch(lambda _: self._write(replace=True), ["page", "theme"])

    def expects(self) -> Shape:
        return record(moves=whole(self._moves + 1), search=text(_LONGEST_ADDRESS))

    def act_on(self, message: dict[str, Any]) -> None:
        if not is_loaded():
            return
        query = Query(dict(parse_qsl(message["search"].lstrip("?"), keep_blank_values=True)))
        self._settings.adopt(self._settings.read(query))
        for complaint in *query.complaints, *self._settings.what_is_lost(query):
            self._notices.add(complaint)
        self._moves, self._last_changed = message["moves"], set()
        self._write(replace=True)

    def _add_entry(self, *events: Any) -> None:
        changed = {event.name for event in events}
        drags_on = changed == self._last_changed and changed <= self._settings.dragged
        self._last_changed = changed
        self._write(replace=drags_on or self._settings.is_amending)

    def _write(self, replace: bool) -> None:
        search = link(page=self.page or None, theme=self.theme or None, **self._settings.query())
        self.address = {"search": search, "moves": self._moves, "replace": replace}
