"""One of a Live's runs, on the shared workers."""

from collections.abc import Callable

from ...algorithms import find_method
from ...core.result import Result
from ...events import Event, Progress, Step
from ...run import DrivenRun, Run
from ..shell.precompile import precompile
from ..shell.run_driver import Driver
from ..shell.workers import explain


class Player(Driver):
    """Takes a run as far as is `wanted`, and keeps a recent `result` for other threads to read.

    That is renewed whenever the run comes to rest, and after `ask`. `prepare` is called with it
    first, so that what is costly to draw is worked out on the worker too. `on_news` follows.
    """

    def __init__(
        self, run: Run, prepare: Callable[[Result], None], on_news: Callable[[], None]
    ) -> None:
        super().__init__()
        self._given = DrivenRun.of(run)
        self._prepare, self._on_news = prepare, on_news
        self.after_each_slice(on_news)
        self._plans = find_method(run.method).plans
        self._asked = False
        self._outdated = False
        self.wanted: float = 0
        self.budget = run.budget
        self.progress: Progress | None = None
        self.result = run.result()
        self.count = len(self.result.factorization.angles)  # of its steps, so far
        self.ended = self._given.ended  # and `result` is the last
        if self.ended:
            self.phase = "finished"

    @property
    def planning(self) -> bool:
        return self._plans and not (self.count or self.ended)

    @property
    def answered(self) -> bool:
        return not (self._asked and self.busy)

    def ask(self) -> None:
        """Have `result` renewed once the piece of work under way is done."""
        self._asked = True

    def is_due(self) -> bool:
        return self.count < self.wanted

    def begin(self) -> DrivenRun:
        precompile(self._given.method, self._given.problem)
        return self._given

    def hear(self, event: Event) -> None:
        self.progress = event if isinstance(event, Progress) else None
        self._outdated |= self.progress is None
        if isinstance(event, Step):
            self.count = event.index

    def conclude(self, result: Result) -> None:
        pass  # `_work` takes the last result as it takes the others

    def _work(self) -> bool:
        if self.phase == "running" and self._given.ended:  # its owner has stepped it meanwhile
            self.phase, self._outdated = "finished", True
        worked = super()._work()
        if worked and not self._asked:
            return True
        if self._outdated and self.phase != "closed":
            self._renew()
        self._asked, self.ended = False, self.phase != "running"
        self._on_news()
        return self.phase == "running" and self.is_due()

    def _renew(self) -> None:
        self._outdated, earlier = False, self.result
        try:
            result = self._given.result()
            self._prepare(result)
        except Exception as error:
            self.failure, self.phase = explain(error), "failed"
            return
        self.result = result
        if earlier.stop_reason == "stopped" != result.stop_reason:
            # `Finished` follows the last rotation, and nobody should have to press Step for it.
            self.wanted = max(self.wanted, self.count + 1)
