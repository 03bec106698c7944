"""How bad input is refused, and how a repair is reported."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, Self


class Keyword(NamedTuple):
    """An argument that a message mentions, with the value that it suggests, if any."""

    name: str
    value: object = None
    written: str = ""  # in Python, where that is not name=value

    def __str__(self) -> str:
        return self.written or f"{self.name}={'' if self.value is None else repr(self.value)}"

    @property
    def option(self) -> str:
        """Its name on the command line, without the leading dashes."""
        return "as" if self.name == "kind" else self.name.replace("_", "-")


class Message(str):
    """Text that knows which keywords it mentions. Join it with +, since an f-string forgets them.

    It reads as Python. The command line and the upload form put their own controls in.

    >>> advice = "Use " + keyword("header", True) + "."
    >>> advice, worded(advice, lambda mention: f"--{mention.name}")
    ('Use header=True.', 'Use --header.')
    """

    parts: tuple[str | Keyword, ...]

    def __new__(cls, *parts: str | Keyword) -> Self:
        message = super().__new__(cls, "".join(map(str, parts)))
        message.parts = tuple(p for part in parts for p in getattr(part, "parts", [part]))
        return message

    def __add__(self, other: str) -> "Message":
        return Message(self, other)

    def __radd__(self, other: str) -> "Message":
        return Message(other, self)


def keyword(name: str, value: object = None, written: str = "") -> Message:
    """The mention of an argument, to be joined into an error or a note."""
    return Message(Keyword(name, value, written))


def worded(message: str, control: Callable[[Keyword], str]) -> str:
    """The message with each keyword as `control` names it."""
    parts = getattr(message, "parts", [message])
    return "".join(control(part) if isinstance(part, Keyword) else part for part in parts)


class InputError(ValueError):
    """An argument or a file cannot be used.

    The text says what is wrong and what to do about it. This is a kind of `ValueError`.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> try:
    ...     gx.hadamard(6)
    ... except gx.InputError as error:
    ...     print(error)
    A Hadamard matrix needs d to be a power of two, such as 4 or 8, not 6.
    """

    @property
    def message(self) -> str:
        """The text of the error.

        It equals `str(error)`, but also remembers which of its words are keyword arguments. That
        lets the command line and the dashboard name their own flags and menus in their place.

        Returns
        -------
        str
            What is wrong, and what to do.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> gx.InputError("The graph has no nodes.").message
        'The graph has no nodes.'
        """
        return self.args[0] if self.args and isinstance(self.args[0], str) else str(self)


class InputWarning(UserWarning):
    """Input was repaired or could be read in another way, or a result needs care.

    The text says what was done, and often which keyword chooses otherwise. This is a kind of
    `UserWarning`, so Python's `warnings` module can silence it or turn it into an error.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> import warnings
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     problem = gx.Problem([[0.7071, 0.7071], [-0.7071, 0.7071]])
    >>> caught[0].category is gx.InputWarning
    True
    >>> print(caught[0].message)  # doctest: +ELLIPSIS
    The matrix is orthogonal only to rounding, and was replaced by the nearest orthogonal one, ...
    """


# This package, and what may stand between two of its frames, or between it and its caller.
_NOT_THE_USER = {"givens_explorer", "contextlib", "functools", "networkx", "param", "scipy"}

_notes: ContextVar[list[str] | None] = ContextVar("notes", default=None)


def note(text: str) -> None:
    """Report a repair or a doubt: to any enclosing `collect_notes`, else as an `InputWarning`."""
    notes = _notes.get()
    if notes is None:
        warnings.warn(text, InputWarning, stacklevel=_callers_level())
    else:
        notes.append(text)


def _callers_level() -> int:
    """The `stacklevel`, for `note`, of the nearest line that is the user's own."""
    frame, level = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in _NOT_THE_USER:
        frame = frame.f_back
        level += 1
    return level


@contextmanager
def collect_notes() -> Iterator[list[str]]:
    """Gather this thread's notes. `warnings.catch_warnings` would mix up a server's visitors."""
    notes: list[str] = []
    token = _notes.set(notes)
    try:
        yield notes
    finally:
        _notes.reset(token)
