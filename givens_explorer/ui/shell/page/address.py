"""Reading and writing a page's address."""

from collections.abc import Callable, Collection
from typing import Any, TypeVar
from urllib.parse import urlencode

import panel as pn

_Value = TypeVar("_Value")


class Query:
    """The parameters of an address, as `texts`. Reading a bad one adds to `complaints`."""

    def __init__(self, texts: dict[str, str]) -> None:
        self.texts = texts
        self.complaints: list[str] = []

    def read(self, key: str, default: _Value, parse: Callable[[str], _Value]) -> _Value:
        """A parameter's value. If `parse` raises ValueError("must ..."), say so and fall back."""
        if key not in self.texts:
            return default
        text = self.texts[key]
        try:
            return parse(text)
        except ValueError as error:
            shown = text if len(text) <= 60 else f"{text[:60]}…"
            used = "the default" if default is None else in_address(default)
            self.complaints.append(f"In the address, {key} {error}, not “{shown}”. Using {used}.")
            return default


def opening_query() -> Query:
    """That of the address at which the visitor arrived. In a notebook it is empty."""
    arguments = pn.state.session_args if is_served() else {}
    return Query({key: texts[-1].decode(errors="replace") for key, texts in arguments.items()})


def link(**state: Any) -> str:
    """An address on this server, without the parameters that are None.

    >>> link(page="race", methods=["l1", "greedy"], budget=None)
    '?page=race&methods=l1,greedy'
    """
    given = {key: in_address(value) for key, value in state.items() if value is not None}
    return "?" + urlencode(given, safe=",")


def is_served() -> bool:
    return bool(pn.state.curdoc and pn.state.curdoc.session_context)


def is_loaded() -> bool:
    """False while a served page is still loading, when Panel would drop any change to it."""
    return pn.state.loaded or not is_served()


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


def in_address(value: Any) -> str:
    """A value as an address has it."""
    if isinstance(value, list | tuple):
        return ",".join(map(in_address, value))
    return str(int(value) if isinstance(value, bool) else value)
