"""Knowing when a kernel is being compiled, so that a page can say why it waits."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from typing import Any

from numba.core import event


class _Listener(event.Listener):
    """Numba tells it of real compiling only, not of loading from the cache."""

    depth, ended = 0, -math.inf

    def on_start(self, event: Any) -> None:
        self.depth += 1

    def on_end(self, event: Any) -> None:
        self.depth, self.ended = max(self.depth - 1, 0), monotonic()


_listener = _Listener()
event.register("numba:compile", _listener)


def compiling() -> bool:
    return _listener.depth > 0 or monotonic() < _listener.ended + 0.5  # bridge the gaps


@contextmanager
def compiling_elsewhere() -> Iterator[None]:
    """Count the wait for another process that compiles."""
    _listener.on_start(None)
    try:
        yield
    finally:
        _listener.on_end(None)
