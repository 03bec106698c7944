"""Ctrl-C as a request to finish, so that the work so far is kept."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_stops: list[Callable[[], None]] = []  # of the open `on_interrupt` blocks, outermost first


@contextmanager
def on_interrupt(stop: Callable[[], None]) -> Iterator[None]:
    """Call `stop` in place of raising KeyboardInterrupt. Only the main thread ever gets one.

    Where blocks nest, every one's `stop` is called, innermost first: the person means all the work.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    depth = len(_stops)
    previous = signal.signal(signal.SIGINT, lambda *_: _stop_all())
    _stops.append(stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.SIG_DFL if previous is None else previous)
        del _stops[depth:]


def _stop_all() -> None:
    for stop in reversed(_stops):
        stop()
