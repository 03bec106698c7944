"""What a rule returns, and the one place where its doubts are spoken.

A rule says nothing itself, so it can be asked about a reading that is then not taken.
"""

from collections.abc import Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from ..core.errors import note

T = TypeVar("T")


class Decision(NamedTuple, Generic[T]):
    value: T
    doubts: Sequence[str] = ()  # what the caller must be told, if the reading goes this way


def adopt(decision: Decision[T]) -> T:
    """Go this way."""
    speak(decision.doubts)
    return decision.value


def speak(doubts: Iterable[str]) -> None:
    for doubt in doubts:
        note(doubt)
