"""A question being answered: started, stopped, and told in words."""

from collections.abc import Hashable
from time import monotonic

from ...core.display import COMPILING
from ...core.errors import InputError
from ...core.plurals import counted
from ...experiments.comparing.rows import Row
from ..shell.compiling import compiling
from .question import Question
from .work import Work, missing

_UNASKED = 120  # seconds: a longer question waits for Start


class Answer:
    """Keeps the rows of earlier questions, so that no run is made twice."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self.rows: dict[Hashable, Row] = {}
        self.notes: list[str] = []
        self.fault = ""  # why the question cannot be answered
        self._work: Work | None = None
        self._started = 0.0
        self._took: float | None = None
        self._stopped = False

    @property
    def running(self) -> bool:
        return self._work is not None

    @property
    def is_short(self) -> bool:
        return self._seconds_left() <= _UNASKED

    @property
    def done(self) -> int:
        return len(self.question.runs) - len(missing(self.question, self.rows))

    def ask(self, question: Question) -> None:
        self.stop()
        self.question, self.notes = question, []
        self._took, self._stopped = None, False
        try:
            question.check()
        except InputError as error:
            self.fault = str(error)
        else:
            self.fault = ""

    def start(self) -> None:
        """May raise `InputError`."""
        if not self.running and missing(self.question, self.rows):
            self._work, self._started = Work(self.question, self.rows), monotonic()

    def stop(self) -> None:
        if self._work:
            self._work.stop()
            self._work, self._stopped = None, True

    def catch_up(self) -> None:
        if self._work:
            finished = not missing(self.question, self.rows)
            self.notes = list(self._work.notes)
            if finished:
                self._took = None if self._stopped else monotonic() - self._started
                self.stop()

    def status(self) -> str:
        done, asked = self.done, len(self.question.runs)
        runs = counted(asked, "run")
        if self.fault:
            return "Nothing can run with these settings."
        if done == asked:
            return runs if self._took is None else f"{runs}, done in {self._took:,.1f} s"
        if self._work and compiling():
            return COMPILING
        left = _roughly(self._seconds_left())
        if self._work:
            return f"{done:,} of {runs}, about {left} left"
        if self._stopped:
            return f"Stopped at {done:,} of {runs}. The rest will take about {left}."
        return f"{runs} will take about {left}."

    def _seconds_left(self) -> float:
        expected = sum(planned.expected_seconds for planned in missing(self.question, self.rows))
        return expected * self._work.slowness if self._work else expected


def _roughly(seconds: float) -> str:
    """
    >>> [_roughly(seconds) for seconds in (0.2, 47, 200, 20_000)]
    ['1 s', '47 s', '3 min', '6 h']
    """
    for unit, length in ("h", 3600), ("min", 60):
        if seconds >= 1.5 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{max(seconds, 1):.0f} s"
