"""One method's entry in the Graph Fourier table: its run, and then its score."""

import timeit
from typing import NamedTuple

import numpy as np

from ...core.factorization import Factorization
from ...core.metrics import eigenspace_error
from ...core.problem import Problem, eigenspaces
from ...core.result import Result
from ...events import Event, Finished, Progress, Started, Step
from ...kernels.threads import one_blas_thread
from ...run import Run
from ..shell.workers import Job, explain


class Score(NamedTuple):
    eigenspace_error: float
    speed_up: float


class ScoredRun:
    """One method's run on the shared workers, and what its events have said."""

    def __init__(self, problem: Problem, method: str) -> None:
        self.method = method
        self.step: Step | None = None
        self.stage, self.fraction = "Starting", 0.0
        self.waiting, self.finished = True, False
        self.result: Result | None = None
        self.score: Score | None = None
        self.failure = ""
        self._run: Run | None = Run(problem, method)
        self.budget = self._run.budget
        self._run.subscribe(self._hear)
        self._job = Job(self._work)
        self._job.wake()

    @property
    def rotations(self) -> int:
        return self.step.index if self.step else 0

    def so_far(self) -> Result:
        """The result, or what there is of it. This waits for the step under way."""
        run = self._run
        result = self.result or (run.result() if run else None)
        assert result is not None
        return result

    def stop(self) -> None:
        if run := self._run:
            run.stop()

    def close(self) -> None:
        """Give up. A run refers to itself, so it is taken apart to free its matrices at once."""
        self.stop()
        self._job.cancel()
        if run := self._run:
            Job(run._abandon).wake()

    def _work(self) -> bool:
        try:
            if self.finished:
                self._conclude()
            elif run := self._run:
                run._advance()
        except Exception as error:  # a user's own method may raise anything
            self.failure, self.waiting = explain(error), False
        return not (self.score or self.failure)

    def _conclude(self) -> None:
        """Score the finished run, and let go of its matrices."""
        self.result = self.so_far()
        self._run = None
        problem, fast = self.result.problem, self.result.factorization
        error = eigenspace_error(problem, fast) if eigenspaces(problem) else self.result.error
        self.score = Score(error, speed_up(problem, fast))

    def _hear(self, event: Event) -> None:
        if isinstance(event, Started):
            self.waiting = False
        elif isinstance(event, Step):
            self.step, self.stage, self.fraction = event, "", event.index / self.budget
        elif isinstance(event, Progress):
            self.stage, self.fraction = event.stage, event.fraction
        elif isinstance(event, Finished):
            self.finished = True


def speed_up(problem: Problem, fast: Factorization) -> float:
    """The time of U.T @ x over that of F.T @ x, for one vector on one thread.

    The least of several tries, since other work on the machine can only add time.
    """
    x, dense, transposed = np.ones(problem.dimension), problem.matrix.T, fast.T
    with one_blas_thread():
        slow = min(timeit.repeat(lambda: dense @ x, number=1, repeat=25))
        return slow / min(timeit.repeat(lambda: transposed @ x, number=1, repeat=25))
