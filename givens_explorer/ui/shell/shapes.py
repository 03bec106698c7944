"""Tests of a value that a page has sent, which may be anything that JSON can say.

>>> move = record(row=whole(0, 3), angle=optional(finite))
>>> move({"row": 3}), move({"row": 4}), move({"row": True}), move({"row": 0, "more": 1})
(True, False, False, False)
"""

from collections.abc import Callable, Iterable
from typing import Any

Shape = Callable[[Any], bool]

LARGEST = 2**53  # past this, a browser's numbers are no longer whole


def nothing(value: Any) -> bool:
    return False


def flag(value: Any) -> bool:
    return isinstance(value, bool)


def finite(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= LARGEST


def whole(least: int = 0, most: int = LARGEST) -> Shape:
    return lambda value: type(value) is int and least <= value <= most


def text(longest: int) -> Shape:
    return lambda value: isinstance(value, str) and len(value) <= longest


def among(texts: Iterable[str]) -> Shape:
    allowed = set(texts)
    return lambda value: isinstance(value, str) and value in allowed


def binary(size: int) -> Shape:
    """Exactly that many bytes."""
    return lambda value: isinstance(value, bytes | memoryview) and len(value) == size


def either(*shapes: Shape) -> Shape:
    return lambda value: any(shape(value) for shape in shapes)


def optional(shape: Shape) -> Shape:
    return lambda value: value is None or shape(value)


def row(*shapes: Shape) -> Shape:
    """A list with one item for each shape."""

    def fits(value: Any) -> bool:
        if not isinstance(value, list) or len(value) != len(shapes):
            return False
        return all(shape(item) for shape, item in zip(shapes, value, strict=True))

    return fits


def list_of(shape: Shape, longest: int) -> Shape:
    def fits(value: Any) -> bool:
        return isinstance(value, list) and len(value) <= longest and all(map(shape, value))

    return fits


def dict_of(shape: Shape, longest: int) -> Shape:
    """With any keys."""
    values = list_of(shape, longest)
    return lambda value: isinstance(value, dict) and values(list(value.values()))


def record(**fields: Shape) -> Shape:
    """A dictionary with no other keys. One that is missing counts as None."""

    def fits(value: Any) -> bool:
        if not isinstance(value, dict) or not value.keys() <= fields.keys():
            return False
        return all(shape(value.get(name)) for name, shape in fields.items())

    return fits
