"""One method's row in the Graph Fourier table: its run, and then its score."""

import timeit
from typing import NamedTuple

import numpy as np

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

    def __init__(self, problem: Problem, method: str, budget: int, smoothing: Smoothing) -> None:
        super().__init__()
        self.method, self.budget = method, budget
        self.started = False
        self.step: Step | None = None
        self.stage, self.fraction = "Starting", 0.0
        self.result: Result | None = None
        self.score: Score | None = None
        self._problem, self._smoothing = problem, smoothing
        self._stopping = False

    @property
    def rotations(self) -> int:
        return self.step.index if self.step else 0

    def so_far(self) -> Result:
        """The result of a started run, or what there is of it. It waits for the step under way."""
        run = self.run
        result = self.result or (run.result() if run else None)
        assert result is not None
        return result

    def stop(self) -> None:
        self._stopping = True
        if run := self.run:
            run.stop()

    def begin(self) -> DrivenRun:
        return DrivenRun(self._problem, self.method, budget=self.budget)

    def hear(self, event: Event) -> None:
        if isinstance(event, Started):
            self.started = True
            if self._stopping:
                self.stop()
        elif isinstance(event, Step):
            self.step, self.stage, self.fraction = event, "", event.index / self.budget
        elif isinstance(event, Progress):
            self.stage, self.fraction = event.stage, event.fraction

    def conclude(self, result: Result) -> None:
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
