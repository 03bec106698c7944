"""How bad input is refused, and how a repair is reported."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class InputError(ValueError):
    """An argument or a file cannot be used. The text says what is wrong and what to do."""


class InputWarning(UserWarning):
    """Input was repaired before use. The text says how."""


_notes: ContextVar[list[str] | None] = ContextVar("notes", default=None)


def note(text: str) -> None:
    """Report a repair: to the enclosing `collect_notes`, or else as an `InputWarning`."""
    notes = _notes.get()
    if notes is None:
        warnings.warn(text, InputWarning, stacklevel=3)
    else:
        notes.append(text)


@contextmanager
def collect_notes() -> Iterator[list[str]]:
    """Gather this thread's notes. `warnings.catch_warnings` would mix up a server's visitors."""
    notes: list[str] = []
    token = _notes.set(notes)
    try:
        yield notes
    finally:
        _notes.reset(token)
