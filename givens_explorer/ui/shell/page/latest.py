"""Work of which only the latest is wanted."""

import asyncio
from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import Any

import panel as pn

from ..workers import explain
from .notices import Notices

Work = Callable[[], Coroutine[Any, Any, None]]


class Latest:
    """Runs one coroutine at a time. Starting another cancels the last, at the `await` it is in.

    So work never has to ask whether it is outdated. `compute` gives way only once its thread has
    ended, and the next work waits for that: a visitor's memory and threads stay counted.
    An error goes to `notices`. `on_end` is called after work that was not cancelled.
    """

    def __init__(self, notices: Notices, on_end: Callable[[], None] = lambda: None) -> None:
        self._notices, self._on_end = notices, on_end
        self._waiting: Work | None = None
        self._task: asyncio.Task[None] | None = None
        self._one_at_a_time = asyncio.Lock()
        self._closed = False

    @property
    def busy(self) -> bool:
        return bool(self._waiting or self._task)

    def start(self, work: Work) -> None:
        self.cancel()
        if not self._closed:
            self._waiting = work
            pn.state.execute(self._run)

    def cancel(self) -> None:
        task, self._task, self._waiting = self._task, None, None
        if task:
            task.cancel()

    def close(self) -> None:
        """Cancel, and start nothing from now on."""
        self._closed = True
        self.cancel()

    async def _run(self) -> None:
        async with self._one_at_a_time:
            work, self._waiting = self._waiting, None
            if work is None:
                return
            self._task = task = asyncio.create_task(work())
            with suppress(asyncio.CancelledError, Exception):
                await task
            if self._task is not task or task.cancelled():
                return
            self._task = None
            if error := task.exception():
                self._notices.add(explain(error), "error")
            self._on_end()
