"""Driving a `Run` on the shared workers."""

from collections.abc import Callable
from typing import Literal

from ...core.errors import collect_notes
from ...core.result import Result
from ...events import Event, Finished
from ...run import DrivenRun
from .workers import SlicedWork, explain, submit

Phase = Literal["running", "concluding", "finished", "failed", "closed"]


class Driver:
    """Takes a run forward a piece at a time, after `wake` and for as long as `is_due`.

    A subclass fills in the first four methods, which are called on a worker thread and never two
    at once. Whatever they or the run raise ends in the phase "failed", with `failure` in words.
    """

    def __init__(self) -> None:
        self.phase: Phase = "running"
        self.failure = ""
        self.run: DrivenRun | None = None  # from `begin` until `conclude` has returned
        self._sliced = SlicedWork(self._work)

    def begin(self) -> DrivenRun:
        raise NotImplementedError

    def hear(self, event: Event) -> None:
        raise NotImplementedError

    def conclude(self, result: Result) -> None:
        raise NotImplementedError

    def is_due(self) -> bool:
        return True

    @property
    def busy(self) -> bool:
        """Whether it has a worker, or waits for one."""
        return self._sliced.busy

    def after_each_slice(self, callback: Callable[[], object]) -> None:
        """Have the worker call this whenever it lets go of the run."""
        self._sliced.after_slice = callback

    def wake(self) -> None:
        if self.phase == "running" and self.is_due():
            self._sliced.wake()

    def close(self) -> None:
        """Give up. A run refers to itself, so it is taken apart to free its matrices at once."""
        self.phase = "closed"
        self._sliced.cancel()
        run, self.run = self.run, None
        if run:
            run.stop()
            submit(run.abandon)  # it waits for the piece under way, which the caller must not

    def _work(self) -> bool:
        if self.phase != "running" or not self.is_due():
            return False
        try:
            if (run := self.run) is None:
                with collect_notes():  # the page has said them: see `warnings_about`
                    run = self.run = self.begin()
                run.subscribe(self.hear)
            if isinstance(run.advance(), Finished):
                self.phase = "concluding"
                self.conclude(run.result())
                self.run, self.phase = None, "finished"
        except (Exception, SystemExit) as error:  # a user's own method may raise anything
            self.failure, self.phase = explain(error), "failed"
        return True
