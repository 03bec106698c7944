"""A claim, and how its cases add up to a verdict."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from typing import NamedTuple

from ..summary import Figure

Evidence = tuple[Sequence[bool | None], str]
"""Whether each case meets the rule (None where there is no data), and the measurement in words."""

NO_DATA: Evidence = (), ""


class Verdict(StrEnum):
    HOLDS = "Holds"
    PARTLY = "Holds in part"
    FAILS = "Does not hold"
    UNTESTED = "Not tested"


class Finding(NamedTuple):
    claim: str
    rule: str
    measured: str
    verdict: Verdict


class Claim(NamedTuple):
    figure: int
    words: str
    rule: str
    test: Callable[[Figure], Evidence]

    def judge(self, figure: Figure) -> Finding:
        cases, measured = self.test(figure) if figure.rows else NO_DATA
        if not cases or None in cases:
            verdict = Verdict.UNTESTED
        elif all(cases):
            verdict = Verdict.HOLDS
        else:
            verdict = Verdict.PARTLY if any(cases) else Verdict.FAILS
        return Finding(self.words, self.rule, measured or "This run has no data on it.", verdict)
