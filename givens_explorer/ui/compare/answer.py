"""A question being answered: started, stopped, and told in words."""

import asyncio
from collections.abc import Callable, Hashable
from time import monotonic

from ...core.display import COMPILING
from ...core.errors import InputError
from ...core.plurals import counted
from ...experiments.comparing.rows import Row
from ..shell.compiling import compiling
from ..shell.internals import is_connected
from ..shell.page.base import BasePage
from .question import Question
from .work import Work, missing

_PAUSE = 0.25  # seconds between two pictures, at least
_PAUSE_A_RUN = 4e-4  # and for each run, since every picture has them all
_UNASKED = 120  # seconds: a longer question waits for Start


class Answer:
    """Keeps the rows of earlier questions, so that no run is made twice.

    `on_news` is called now and then while runs are being made, and once they have ended.
    """

    def __init__(self, question: Question, page: BasePage, on_news: Callable[[], None]) -> None:
        self.question = question
        self.rows: dict[Hashable, Row] = {}
        self.notes: list[str] = []
        self.fault = ""  # why the question cannot be answered
        self._on_news = on_news
        self._runs = page.latest(on_news)
        self._slowness = 1.0
        self._took: float | None = None
        self._stopped = False

    @property
    def running(self) -> bool:
        return self._runs.busy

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
        if not self.running and missing(self.question, self.rows):
            self._runs.start(self.make_runs)

    def stop(self) -> None:
        self._stopped |= self.running
        self._runs.cancel()

    def status(self) -> str:
        done, asked = self.done, len(self.question.runs)
        runs = counted(asked, "run")
        if self.fault:
            return "Nothing can run with these settings."
        if done == asked:
            return runs if self._took is None else f"{runs}, done in {self._took:,.1f} s"
        if self.running and compiling():
            return COMPILING
        left = _roughly(self._seconds_left())
        if self.running:
            return f"{done:,} of {runs}, about {left} left"
        if self._stopped:
            return f"Stopped at {done:,} of {runs}. The rest will take about {left}."
        return f"{runs} will take about {left}."

    async def make_runs(self) -> None:
        question, started = self.question, monotonic()
        work = Work(question, self.rows)
        try:
            while missing(question, self.rows) and is_connected():
                self._on_news()
                await asyncio.sleep(max(_PAUSE, _PAUSE_A_RUN * len(question.runs)))
                self.notes, self._slowness = list(work.notes), work.slowness
            self.notes = list(work.notes)
            self._took = None if self._stopped else monotonic() - started
        finally:
            self._slowness = 1.0
            await work.end()

    def _seconds_left(self) -> float:
        runs = missing(self.question, self.rows)
        expected = sum(planned.expected_seconds for planned in runs)
        return expected * self._slowness if self.running else expected


def _roughly(seconds: float) -> str:
    """
    >>> [_roughly(seconds) for seconds in (0.2, 47, 200, 20_000)]
    ['1 s', '47 s', '3 min', '6 h']
    """
    for unit, length in ("h", 3600), ("min", 60):
        if seconds >= 1.5 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{max(seconds, 1):.0f} s"
