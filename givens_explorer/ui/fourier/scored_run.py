"""One method's row in the Graph Fourier table: its run, and then its score."""

import timeit
from typing import Any, NamedTuple

import numpy as np

from ...algorithms import find_method
from ...core.factorization import Factorization
from ...core.problem import Problem
from ...core.result import Result
from ...events import Event, Progress, Started, Step
from ...kernels.threads import one_blas_thread
from ...problems.transform_errors import Smoothing
from ...run import DrivenRun
from ..shell.run_driver import Driver
from .filters import leakage


class Score(NamedTuple):
    eigenspace_error: float
    speed_up: float
    leaks: np.ndarray
    smoothing_error: float


class ScoredRun(Driver):
    """One method's run to its end, what its events have said, and then its score."""

    def __init__(
        self, problem: Problem, method: str, budget: int, smoothing: Smoothing, **options: Any
    ) -> None:
        super().__init__()
        self.method, self.budget, self.options = method, budget, options
        self.plans = find_method(method).plans
        self.started = self.is_stopping = False
        self.step: Step | None = None
        self.stage, self.fraction = "Starting", 0.0
        self.result: Result | None = None
        self.score: Score | None = None
        self._problem, self._smoothing = problem, smoothing
        self._reach = 0  # the events before any Stop. A method repeats itself, so more is further.
        self._earlier: ScoredRun | None = None

    @property
    def rotations(self) -> int:
        if self.result:
            return len(self.result.factorization.angles)
        return self.step.index if self.step else 0

    @property
    def was_stopped(self) -> bool:
        return self.result is not None and self.result.stop_reason == "stopped"

    def so_far(self) -> Result | None:
        """What there is of the result, or None once closed. It waits for the step under way."""
        run = self.run
        return self.result or (run.result() if run else None)

    def stop(self) -> None:
        self.is_stopping = True
        if run := self.run:
            run.wind_up()

    def again(self) -> "ScoredRun":
        """A fresh run. If it is stopped sooner than this one was, it ends with this result."""
        fresh = type(self)(self._problem, self.method, self.budget, self._smoothing, **self.options)
        fresh._earlier = self
        return fresh

    def begin(self) -> DrivenRun:
        return DrivenRun(self._problem, self.method, budget=self.budget, **self.options)

    def hear(self, event: Event) -> None:
        if not self.is_stopping:
            self._reach += 1
        if isinstance(event, Started):
            self.started = True
            if self.is_stopping:
                self.stop()
        elif isinstance(event, Step):
            self.step, self.fraction = event, event.index / self.budget
        elif isinstance(event, Progress):
            self.stage, self.fraction = event.stage, event.fraction

    def conclude(self, result: Result) -> None:
        earlier, self._earlier = self._earlier, None
        if earlier and result.stop_reason == "stopped" and self._reach < earlier._reach:
            self._reach, self.result, self.score = earlier._reach, earlier.result, earlier.score
        else:
            self.result = result
            self.score = score(result, self._smoothing)


def score(result: Result, smoothing: Smoothing) -> Score:
    problem, fast = result.problem, result.factorization
    return Score(
        result.eigenspace_error, speed_up(problem, fast), leakage(result), smoothing.error_of(fast)
    )


def speed_up(problem: Problem, fast: Factorization) -> float:
    """The time of U.T @ x over that of F.T @ x, for one vector on one thread.

    The least of several tries, since other work on the machine can only add time.
    """
    x, dense, transposed = np.ones(problem.dimension), problem.matrix.T, fast.T
    with one_blas_thread():
        slow = min(timeit.repeat(lambda: dense @ x, number=1, repeat=25))
        return slow / min(timeit.repeat(lambda: transposed @ x, number=1, repeat=25))
