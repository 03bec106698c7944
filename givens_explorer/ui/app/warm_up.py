"""Getting the other pages ready, once the opening race is."""

from collections.abc import Iterator
from functools import partial
from importlib import import_module
from threading import Timer

from bokeh.document import Document
from panel.io.state import set_curdoc

from ..shell.workers import SlicedWork, explain

_HEAD_START = 10  # seconds in which the first visitor's race has the server to itself


def warm_up_later() -> None:
    """In the background and a piece at a time, so that visitors' runs take turns with it."""
    timer = Timer(_HEAD_START, SlicedWork(partial(next, _pieces(), False)).wake)
    timer.daemon = True
    timer.start()


def _pieces() -> Iterator[bool]:
    for folder in "fourier", "microscope", "paper":
        try:
            # This thread would see the document of whichever visitor is being served. Panel then
            # takes the page's components for late ones, and the first browser cannot load them.
            with set_curdoc(Document()):
                page = import_module(f"..{folder}.page", __package__)
            for _ in page.warm_up():
                yield True
        except Exception as error:
            explain(error)  # for the log: the page's first visitor will be told
