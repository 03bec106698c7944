import asyncio
from urllib.parse import parse_qsl

import pytest
from bokeh.document import Document
from panel.io.state import set_curdoc
from panel.models.esm import DataEvent

from givens_explorer.ui.shell.page import base
from givens_explorer.ui.shell.page.address import Query
from givens_explorer.ui.widgets.number_fields import NumberFields


class Tab:
    """A page's models in a document, which a test changes as a browser would."""

    def __init__(self, page):
        self.page, self.document = page, Document()
        self.layout = page.__panel__()
        self._root = self.layout.get_root(self.document)
        self.document.add_root(self._root)

    def find(self, kind, label=""):
        found = self.layout.select(kind)
        return next(widget for widget in found if getattr(widget, "label", "").startswith(label))

    def model(self, widget):
        return widget._models[self._root.ref["id"]][0]

    def set(self, widget, **properties):
        for name, value in properties.items():
            self.model(widget).data.set_from_json(name, value)

    def send(self, widget, message):
        with set_curdoc(self.document):
            self.document.callbacks.trigger_event(DataEvent(self.model(widget), data=message))

    def number(self, name):
        """The component with the field of that name, and what the field shows."""
        for fields in self.layout.select(NumberFields):
            for field in fields.fields:
                if field["name"] == name:
                    return fields, field["text"]
        return None, None

    def type(self, name, text):
        """Returns the field's refusal, if it makes one."""
        fields = self.number(name)[0]
        before = fields.refusal
        self.send(fields, {"name": name, "text": str(text)})
        return None if fields.refusal is before else fields.refusal["text"]

    @property
    def address(self):
        return self.page.history.address["search"]

    def go(self, search):
        """As Back or Forward to that address."""
        history = self.page.history
        history.receive({"moves": history.address["moves"] + 1, "search": search})

    async def until(self, condition):
        async with asyncio.timeout(240):
            while not condition():
                await asyncio.sleep(0.01)


@pytest.fixture
def visit(run_async):
    """`visit(make_page, steps)` awaits `steps(tab)` on an event loop, and then closes the page."""

    async def run(make_page, steps):
        tab = Tab(make_page())
        try:
            await steps(tab)
        finally:
            tab.page.close()

    return lambda make_page, steps: run_async(run(make_page, steps))


@pytest.fixture
def at(monkeypatch):
    """`at(query)` has the next pages open at that address."""

    def go(query):
        monkeypatch.setattr(base, "opening_query", lambda: Query(dict(parse_qsl(query))))

    return go
