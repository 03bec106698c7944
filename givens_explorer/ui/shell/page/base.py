"""What all pages share: living in the served app or in a notebook cell, and ending with it."""

from collections.abc import Callable
from typing import Any

import panel as pn
import param
from panel.io.notebook import EXEC_MIME
from panel.viewable import Viewer

from ..guard.gate import guard
from ..internals import with_one_bundle, with_text_as_text
from .address import Query, is_served, link, opening_query
from .cells import PAGE_CLASS, enter_cell, in_notebook, is_unattended, note_import_of_material
from .history import History
from .kernel_watch import KernelWatch
from .latest import Latest
from .notices import Notices
from .sessions import enter_session
from .settings import PageSettings, Values
from .still import KeptStill, drawn_now
from .text import lede

SIDEBAR_WIDTH = 280
note_import_of_material()  # which every page uses

# In a notebook: beside the main area, or above it in columns where the cell is narrow.
_SETTINGS = """
:host(*) { flex: none !important; width: 250px; }
@container (width < 910px) {
  :host(*) { display: block; columns: 230px; column-gap: 0; width: 100%; padding-top: 8px; }
  :host(*) > * { break-inside: avoid; }
}
"""


class BasePage(Viewer):
    """A page: an opening sentence, notices, a main area and a sidebar.

    A subclass sets `sentence`, hands its settings to `super().__init__`, and fills in `main` and
    `sidebar`. It works through `latest`, and speaks through `notices`. If it holds threads or
    memory it extends `close`, which is called when the tab closes or the cell is run again.
    To outlast its kernel in an exported notebook, it has a `_title` and draws a `_still`.
    Its widgets are put behind the gate; one that it adds later must be passed to `guard`.
    """

    dark = param.Boolean(default=False, doc="Whether the theme is dark. The shell keeps it so.")

    sentence = ""
    _title = ""  # of a page that has a still

    def __init__(self, settings: PageSettings, given: Values | None = None, **params: Any) -> None:
        """The settings come from the address, but for those that were `given` in Python."""
        super().__init__(**params)
        self.served, self.closed = is_served(), False
        self.dark = pn.config.theme == "dark"
        self.notices = Notices()
        query = opening_query()
        _open(settings, query, given or {})
        for complaint in query.complaints:
            self.notices.add(complaint)
        self.history = History(settings, query, self.notices)
        self._has_address = self.served and bool(settings.query())
        settings.param.watch(self._tell_refusal, "refusal", onlychanged=False)
        self._layout: pn.Row | None = None
        self._latest: list[Latest] = []
        self._kept_still: KeptStill | None = None
        if self.served:
            enter_session(self.close)
        else:
            enter_cell(self)

    def main(self) -> list[Any]:
        """What goes under the opening sentence. Called once."""
        raise NotImplementedError

    def sidebar(self) -> list[Any]:
        """The settings, if any. Called once."""
        return []

    def close(self) -> None:
        """Stop all work and free what is large. It may be called more than once."""
        self.closed = True
        for latest in self._latest:
            latest.close()

    def latest(self, on_end: Callable[[], None] = lambda: None) -> Latest:
        """A place for one kind of the page's work, which ends with the page."""
        self._latest.append(Latest(self.notices, on_end))
        return self._latest[-1]

    def link_to(self, page: str, **state: Any) -> str:
        """The address of another served page, in the present theme."""
        return link(page=page, **state, theme="dark" if self.dark else None)

    def body(self) -> list[Any]:
        return [lede(self.sentence), self.notices, *self.main()]

    def __panel__(self) -> pn.Row:
        if self._layout is None:
            rest = {"flex": "1000 1 660px", "min-width": "0"}
            body = pn.Column(*self.body(), sizing_mode="stretch_width", styles=rest)
            if self._has_address:
                body.append(self.history)
            if not (self.served or is_unattended()):
                body.insert(0, KernelWatch())
            settings = self.sidebar()
            side = [pn.Column(*settings, stylesheets=[_SETTINGS])] if settings else []
            wrapping = {"flex-wrap": "wrap", "container-type": "inline-size"}
            self._layout = pn.Row(
                *side, body, sizing_mode="stretch_width", styles=wrapping, css_classes=[PAGE_CLASS]
            )
            guard(self._layout)
        return self._layout

    def _tell_refusal(self, event: Any) -> None:
        self.notices.remove(event.old)
        if event.new:
            self.notices.add(event.new, "error")

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> Any:
        if self._title and is_unattended() and (html := drawn_now(self._title, self._final_still)):
            return {"text/html": html}, {}
        shown = super()._repr_mimebundle_(include, exclude)
        if isinstance(shown, tuple) and "text/html" in shown[0]:
            shown[0]["text/html"] = with_text_as_text(with_one_bundle(shown[0]["text/html"]))
            if self._title and in_notebook() and EXEC_MIME in shown[1]:
                element = shown[1][EXEC_MIME]["id"]
                self._kept_still = KeptStill(self._title, element, self._still, self.latest())
        return shown

    async def _still(self) -> str | None:
        """An HTML document of the page as it stands, or None while it is at work."""
        raise NotImplementedError

    async def _final_still(self) -> str | None:
        """Do the work that a browser would have started, and then draw the still."""
        raise NotImplementedError

    def _renew_still(self) -> None:
        """Call this when the still would look different."""
        if self._kept_still:
            self._kept_still.renew()


def _open(settings: PageSettings, query: Query, given: Values) -> None:
    for name in given:
        query.texts.pop(settings.address_keys.get(name, name), None)
    settings.param.update(given)
    settings.param.update(settings.read(query) | given)
