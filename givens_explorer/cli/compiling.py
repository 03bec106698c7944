"""Saying why the first run waits."""

import sys
from contextlib import AbstractContextManager
from typing import Any

from numba.core import event
from tqdm import tqdm

from ..core.display import COMPILING
from .output import say


class _Announcer(event.Listener):
    """Numba tells it of real compiling only, not of loading from the cache."""

    said = False

    def on_start(self, event: Any) -> None:
        if not self.said:
            self.said = True
            with tqdm.external_write_mode(file=sys.stderr):  # above a bar, not through it
                say("Note", COMPILING)

    def on_end(self, event: Any) -> None:
        pass


def compiling_announced() -> AbstractContextManager[Any]:
    """Say so once, if a kernel is compiled inside this."""
    return event.install_listener("numba:compile", _Announcer())
