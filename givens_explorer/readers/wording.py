"""Pieces of a file, as a message shows them."""

from collections.abc import Iterable


def shown(value: object) -> str:
    """A piece of a file, short enough for a message."""
    text = str(value)
    return repr(text if len(text) <= 40 else text[:40] + "…")


def listed(values: Iterable[object], most: int = 6) -> str:
    """Some pieces of a file, as a list in a sentence."""
    return joined(list(map(shown, values)), most)


def joined(items: list[str], most: int = 6) -> str:
    """
    >>> joined(["a", "b", "c"]), joined(["a", "b", "c", "d"], most=2)
    ('a, b and c', 'a, b and 2 more')
    """
    if len(items) > most + 1:
        items = [*items[:most], f"{len(items) - most} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
