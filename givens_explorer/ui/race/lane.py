"""One method's run, as its events tell it. It computes only as far as it is asked to."""

import math
from concurrent.futures import Future
from dataclasses import fields
from functools import cache
from operator import attrgetter

import numpy as np

from ...algorithms import find_method
from ...core.metrics import eigenspace_error
from ...core.problem import Problem, count_repeated
from ...core.residual import Measures
from ...core.result import Result
from ...core.trace import Trace
from ...events import Event, Finished, Progress, Rebased, Started, Step, Sweep
from ...problems.matrices import planted
from ...run import Run, abandon, advance, factorize, polishing
from ..shell.workers import QUICK_DIMENSION, Job, submit

EPSILON = 0.1  # the paper's N_eps counts the rotations until the error is under this
SWEEPS = 10  # for each press of the polish button

_ROW = attrgetter(*(field.name for field in fields(Step)))


@cache
def rehearse(method: str, d: int) -> None:
    """Load or compile a built-in method's kernels, which must not count as its time in a race."""
    if find_method(method).origin != "yours":
        factorize(planted(d, 3 * d), method, budget=24)


class Lane:
    """A worker thread writes these attributes, and the page reads them."""

    def __init__(self, problem: Problem, method: str, budget: int) -> None:
        self.problem, self.method, self.budget = problem, method, budget
        self.start: Measures | None = None
        self.trace = Trace()
        self.progress: Progress | None = None
        self.crossed: int | None = None  # N_eps
        self.result: Result | None = None  # once finished; each polishing sweep replaces it
        self.rebased = False
        self.sweeps: list[Sweep] = []
        self.polishings = 0
        self.hurried = False  # whether to run to the end, whatever is asked for
        self._plans = find_method(method).plans
        self._wanted = self._wanted_sweeps = 0.0
        self._eigenspace: Future[float] | None = None
        self._run: Run | None = None
        self._polishing = False
        self._job = Job(self._work)

    @property
    def failure(self) -> Exception | None:
        return self._job.error

    @property
    def finished(self) -> bool:
        return self.result is not None or self.failure is not None

    @property
    def planning(self) -> bool:
        """Whether its first rotation must wait for its whole sequence to be worked out."""
        return self._plans and not self.finished and not len(self.trace)

    @property
    def polishing(self) -> bool:
        return self._polishing and self.failure is None

    @property
    def busy(self) -> bool:
        measuring = self._eigenspace is not None and not self._eigenspace.done()
        return self._job.busy or self.polishing or measuring

    @property
    def eigenspace_error(self) -> float | None:
        """The finished result's, where eigenvalues repeat and once it has been computed."""
        future = self._eigenspace
        known = future and future.done() and not future.cancelled() and not future.exception()
        return future.result() if future and known else None

    def want(self, rotations: float, more_sweeps: float = 0) -> None:
        """Compute this many rotations in all, and let any polishing go further by so much."""
        self._wanted = rotations
        self._wanted_sweeps += more_sweeps if self._polishing else 0
        if self._is_due():
            self._job.wake()

    def polish(self) -> None:
        if self.result is not None and not self.polishing:
            self._eigenspace, self._wanted_sweeps = None, len(self.sweeps) + 1
            self.polishings += 1
            self._polishing = True
            self._job.wake()

    def measures(self, position: int) -> Measures | None:
        """The measures after that many rotations, or after all that there are so far."""
        rows = self.trace.rows[:position]
        return Measures(*rows[list(Measures._fields)][-1].item()) if len(rows) else self.start

    def is_over(self, position: int) -> bool:
        return self.finished and position >= len(self.trace)

    def rotations(self, position: int) -> tuple[Problem, object, np.ndarray]:
        """The target, a token that changes if rotations are rewritten, and those made by then."""
        rows, result = self.trace.rows[:position], self.result
        if not (result and self.sweeps and self.is_over(position)):
            return (problem := self.problem), problem, rows
        rows = rows.copy()
        rows["i"], rows["j"] = result.factorization.pairs.T
        rows["angle"], rows["side"] = result.factorization.angles, "left"
        return self.problem, result, rows

    def close(self) -> None:
        self._job.cancel()
        if self._eigenspace:
            self._eigenspace.cancel()
        if run := self._run:
            run.stop()
            # That waits for the piece of work under way, which the event loop must not.
            submit(abandon, run, long=self.problem.dimension > QUICK_DIMENSION)
        self._run = None

    def _is_due(self) -> bool:
        if self._polishing:
            done = len(self.sweeps)
            return self.hurried or done < math.floor(self._wanted_sweeps) or done % SWEEPS == 0
        return self.result is None and (self.hurried or len(self.trace) < self._wanted)

    def _work(self) -> bool:
        if not self._is_due():
            return False
        run = self._run or self._begin()
        event = advance(run)
        if isinstance(event, Sweep):
            self.result = run.result()
        elif isinstance(event, Finished):
            self._finish(run.result())
        return True

    def _begin(self) -> Run:
        if self.result is None:
            # Larger problems use the kernels that run on several cores.
            rehearse(self.method, 8 if self.problem.dimension <= 128 else 256)
            run = Run(self.problem, self.method, budget=self.budget)
        else:
            run = polishing(self.result.factorization, self.problem, SWEEPS)
        run.subscribe(self._hear)
        self._run = run
        return run

    def _hear(self, event: Event) -> None:
        if isinstance(event, Step):
            self.trace.append(_ROW(event))
            if self.crossed is None and event.error < EPSILON:
                self.crossed = event.index
        elif isinstance(event, Sweep):
            self.sweeps.append(event)
        elif isinstance(event, Started | Rebased) and not self._polishing:
            self.start = Measures(event.l1, event.error, event.density, event.off_diagonal)
            self.crossed = 0 if event.error < EPSILON else None
            if isinstance(event, Rebased):
                self.problem, self.rebased = event.problem, True
        self.progress = event if isinstance(event, Progress) else None

    def _finish(self, result: Result) -> None:
        if count_repeated(self.problem):
            long = self.problem.dimension > QUICK_DIMENSION
            self._eigenspace = submit(
                eigenspace_error, self.problem, result.factorization, long=long
            )
        self.result, self._run, self._polishing, self.hurried = result, None, False, False
