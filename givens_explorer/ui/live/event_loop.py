"""The event loop on which a Live updates its params, wherever it was made."""

import asyncio
import threading
from collections.abc import Callable
from contextlib import suppress
from contextvars import Context
from functools import cache, partial
from typing import TypeVar

import panel as pn
from bokeh.document import Document
from panel.io.state import set_curdoc

from ..shell.page.address import is_served
from ..shell.page.sessions import enter_session

_Value = TypeVar("_Value")


class EventLoop:
    """The visitor's or the notebook's. A plain script has none, and gets one on a thread.

    If that script later serves its Live, a page may still be changed only by the server's thread.
    """

    def __init__(self) -> None:
        self._document = pn.state.curdoc if is_served() else None
        self._loop: asyncio.AbstractEventLoop | None = None
        self._woken = asyncio.Event()
        with suppress(RuntimeError):
            self._loop = asyncio.get_running_loop()
        self._is_spare = not (self._document or self._loop)
        self._visitor: Document | None = None  # of a script's Live, once that is served
        self._server: asyncio.AbstractEventLoop | None = None

    def call(self, function: Callable[[], None]) -> None:
        """Soon, and from any thread."""
        if self._document:
            self._document.add_next_tick_callback(function)
            return
        # Without the caller's context, or Panel would move the work to that caller's own page.
        with suppress(RuntimeError):  # the loop has closed
            loop = self._loop or _spare_loop()
            apart = partial(_within, Document(), function) if self._is_spare else function
            loop.call_soon_threadsafe(apart, context=Context())

    def hear_browser(self) -> None:
        """Call this with each of its answers, from the thread that gets them."""
        if self._is_spare and is_served():
            if self._visitor is None:
                self._visitor = pn.state.curdoc
                enter_session(self._forget_visitor)
            with suppress(RuntimeError):
                self._server = asyncio.get_running_loop()
        self.wake()

    async def change_page(self, function: Callable[[], _Value]) -> _Value:
        """Call it on the thread that may do that."""
        if self._server is None or not self._server.is_running():
            return function()

        async def there() -> _Value:
            return _within(self._visitor or Document(), function)

        return await asyncio.wrap_future(asyncio.run_coroutine_threadsafe(there(), self._server))

    def _forget_visitor(self) -> None:
        self._visitor = None

    async def until(self, condition: Callable[[], bool], patience: float) -> None:
        """Wait for at most `patience` seconds. The condition is tried again after each `wake`."""
        self._loop = asyncio.get_running_loop()
        with suppress(TimeoutError):
            async with asyncio.timeout(patience):
                self._woken.clear()
                while not condition():
                    await self._woken.wait()
                    self._woken.clear()

    def wake(self) -> None:
        """From any thread."""
        if self._loop:
            with suppress(RuntimeError):
                self._loop.call_soon_threadsafe(self._woken.set)


def _within(document: Document, function: Callable[[], _Value]) -> _Value:
    """A thread with no document of its own would see that of whichever visitor is being served."""
    with set_curdoc(document):
        return function()


@cache
def _spare_loop() -> asyncio.AbstractEventLoop:
    loop = asyncio.new_event_loop()
    threading.Thread(target=loop.run_forever, name="givens-live", daemon=True).start()
    return loop
