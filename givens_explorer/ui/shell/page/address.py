"""A page's state in its address."""

from collections.abc import Callable, Collection
from typing import Any, TypeVar
from urllib.parse import urlencode

import panel as pn

_Value = TypeVar("_Value")
_SHELL = frozenset(["page", "theme"])


class Url:
    """The visitor's query string. In a notebook it is empty, and writing it does nothing."""

    def __init__(self, complain: Callable[[str], None]) -> None:
        self._complain = complain
        self._location = pn.state.location if is_served() else None
        arguments = pn.state.session_args if is_served() else {}
        self._given = {key: texts[-1].decode(errors="replace") for key, texts in arguments.items()}
        self._shell = {key: text for key, text in self._given.items() if key in _SHELL}
        self._state = {key: text for key, text in self._given.items() if key not in self._shell}

    def read(self, key: str, default: _Value, parse: Callable[[str], _Value]) -> _Value:
        """A parameter's value. If `parse` raises ValueError("must ..."), say so and fall back."""
        if key not in self._given:
            return default
        text = self._given[key]
        try:
            return parse(text)
        except ValueError as error:
            shown = text if len(text) <= 60 else f"{text[:60]}…"
            used = "the default" if default is None else _text(default)
            self._complain(f"In the address, {key} {error}, not “{shown}”. Using {used}.")
            return default

    def write(self, **state: Any) -> None:
        """Replace the page's parameters, leaving out those that are None."""
        self._state = {key: _text(value) for key, value in state.items() if value is not None}
        self.write_shell()

    def detach(self) -> None:
        """Write nothing from now on: for a page inside another, whose address it is."""
        self._location = None

    def write_shell(self, **state: str) -> None:
        """Set `page` or `theme`, which outlast `write`."""
        self._shell.update(state)
        if self._location is not None:
            self._location.search = link(**self._shell | self._state)


def link(**state: Any) -> str:
    """An address on this server, without the parameters that are None.

    >>> link(page="race", methods=["l1", "greedy"], budget=None)
    '?page=race&methods=l1,greedy'
    """
    given = {key: _text(value) for key, value in state.items() if value is not None}
    return "?" + urlencode(given, safe=",")


def is_served() -> bool:
    return bool(pn.state.curdoc and pn.state.curdoc.session_context)


def whole(least: int, most: int) -> Callable[[str], int]:
    """A parser of whole numbers within bounds."""

    def parse(text: str) -> int:
        if not (text.isdecimal() and len(text) < 20 and least <= int(text) <= most):
            raise ValueError(f"must be a whole number from {least} to {most}")
        return int(text)

    return parse


def one_of(choices: Collection[str]) -> Callable[[str], str]:
    """A parser of one name."""

    def parse(text: str) -> str:
        if text not in choices:
            raise ValueError(f"must be one of {', '.join(choices)}")
        return text

    return parse


def some_of(choices: Collection[str]) -> Callable[[str], list[str]]:
    """A parser of names with commas between them."""

    def parse(text: str) -> list[str]:
        names = list(dict.fromkeys(name.strip() for name in text.split(",")))
        if not set(names) <= set(choices):
            raise ValueError(f"must list some of {', '.join(choices)}")
        return names

    return parse


def flag(text: str) -> bool:
    """Parse 0 or 1."""
    return one_of(("0", "1"))(text) == "1"


def _text(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ",".join(map(_text, value))
    return str(int(value) if isinstance(value, bool) else value)
