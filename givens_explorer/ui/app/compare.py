"""Compare, joined to the Race that its dots open."""

from collections.abc import Iterable
from typing import Any

from ...core.problem import Problem
from ..compare.page import ComparePage
from .race import Race


class Compare(ComparePage):
    """See who wins, and when: `Compare("barabasi-albert", d=128, m=[1, 3, 8, 32, 64])`.

    It takes the target, methods, seeds and settings of `gx.compare`, with a list for at most one
    setting. Without arguments, it opens on planted products of several lengths.
    """

    def _new_race(self, problem: Problem, methods: Iterable[str], **settings: Any) -> Race:
        return Race(problem, methods, **settings)
