"""Counts and lists in sentences."""

from collections.abc import Iterable


def counted(number: int, noun: str) -> str:
    """
    >>> counted(1, "node"), counted(2642, "node")
    ('1 node', '2,642 nodes')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(values: Iterable[object], form: str = "") -> str:
    """Values as a list in prose.

    >>> listed([0.5, 0.25, 1], ".0%")
    '50%, 25% and 100%'
    """
    *most, last = [format(value, form) for value in values] or ["none"]
    return f"{', '.join(most)} and {last}" if most else last
