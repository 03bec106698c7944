"""Getting the kernels ready before the first visitor, and knowing when any is being compiled."""

import math
from time import monotonic
from typing import Any

from numba.core import event

from ..core.trace import Trace
from ..problems.matrices import planted
from .examples import METHODS
from .lane import rehearse
from .replay import Replay
from .workers import submit

COMPILING = "Compiling the numerical kernels. The first time only, for about half a minute…"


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


def warm_up() -> None:
    """Load or compile, in the background, what the opening race needs."""
    submit(_prepare)


def _prepare() -> None:
    problem = planted(8, 12)
    Replay().picture(problem, problem, Trace().rows, matched=True, symmetric=False)
    for method in METHODS:
        rehearse(method, 8)
