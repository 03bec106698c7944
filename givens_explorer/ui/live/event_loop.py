"""The event loop on which a Live updates its params, wherever it was made."""

import asyncio
import threading
from collections.abc import Callable
from contextlib import suppress
from contextvars import Context
from functools import cache

import panel as pn

from ..shell.page.address import is_served


class EventLoop:
    """The visitor's or the notebook's. A plain script has none, and gets one on a thread."""

    def __init__(self) -> None:
        self._document = pn.state.curdoc if is_served() else None
        self._loop: asyncio.AbstractEventLoop | None = None
        self._woken = asyncio.Event()
        with suppress(RuntimeError):
            self._loop = asyncio.get_running_loop()

    def call(self, function: Callable[[], None]) -> None:
        """Soon, and from any thread."""
        if self._document:
            self._document.add_next_tick_callback(function)
            return
        # Without the caller's context, or Panel would move the work to that caller's own page.
        with suppress(RuntimeError):  # the loop has closed
            (self._loop or _spare_loop()).call_soon_threadsafe(function, context=Context())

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


@cache
def _spare_loop() -> asyncio.AbstractEventLoop:
    loop = asyncio.new_event_loop()
    threading.Thread(target=loop.run_forever, name="givens-live", daemon=True).start()
    return loop
