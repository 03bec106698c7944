"""Keeping a run whole, under several threads and after an exception."""

import threading
from collections.abc import Callable, Iterator

from ..core.result import StopReason
from ..events import Event, Finished


class Recovery:
    """Lets work go ahead a piece at a time. Whoever holds `lock` sees only whole pieces.

    An exception, such as Ctrl-C, may cut a piece in half. It ends the work, and `restore` is
    called to go back to the whole ones. `reason` is None until the work has ended.
    """

    def __init__(self, pieces: Iterator[Event | None], restore: Callable[[], None]) -> None:
        self.lock = threading.RLock()
        self.reason: StopReason | None = None
        self._pieces = pieces
        self._restore = restore

    def advance(self) -> Event | None:
        """Do one piece, and return its event if it has one."""
        with self.lock:
            if self.reason is not None:
                return None
            try:
                event = next(self._pieces)
            except BaseException:
                self.end("stopped")
                self._restore()
                raise
            if isinstance(event, Finished):
                self.end(event.stop_reason)
            return event

    def end(self, reason: StopReason) -> None:
        """Let go of the work, and so of its method's matrices. The first reason given holds."""
        with self.lock:
            self.reason = self.reason or reason
            self._pieces = iter(())
