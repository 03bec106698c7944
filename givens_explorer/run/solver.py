"""The work of a run, from its start through its steps and sweeps to its result."""

import threading
from collections.abc import Generator, Iterator
from functools import partial

from ..algorithms import Method
from ..core.factorization import Factorization, from_turns
from ..core.problem import symmetric_of
from ..core.residual import Measures
from ..core.result import Result, StopReason
from ..core.trace import Columns, DeferredTrace
from ..events import Event, Finished, Started
from .harm import HarmWatch
from .polishing import Polisher
from .recording import Recorder, measured
from .settings import Settings
from .step_table import StepTable
from .stepping import Stepper
from .stopwatch import Stopwatch
from .watching import Watch

_COSTLY = 256  # from this dimension, measuring is put off if nobody is there to see it


class Solver:
    """The work of one run, for one thread at a time.

    `product` is what has been found: a `Recorder` while `method` makes its steps, and a `Polisher`
    from then on. A run that only polishes starts with that, and has no method.
    """

    def __init__(
        self,
        name: str,
        settings: Settings,
        product: Recorder | Polisher,
        method: Method | None = None,
    ) -> None:
        self.name = name
        self.settings = settings
        self.product = product
        self.stopping = threading.Event()
        self.keeping_plan = threading.Event()
        self._method = method
        self._target = product.problem
        self._trace = product.trace if isinstance(product, Recorder) else StepTable()
        self._stopwatch = Stopwatch()
        self._start: Measures | None = None
        self._deferred = self._watched = False

    def events(self) -> Iterator[Event | None]:
        """All the work, in short pieces. One that has nothing to tell yields None."""
        for _ in self.product.residual.match_slowly():
            yield None
        start = self.product.residual.measure()
        if self._method:
            self._start = start
        d, budget = self._target.dimension, self.settings.budget
        yield Started(method=self.name, dimension=d, budget=budget, **start._asdict())
        reason = self.settings.verdict(start.error, steps=0) or (yield from self._steps())
        if self.settings.polish and reason not in ("exact", "stopped"):
            reason = (yield from self._sweeps()) or reason
        rotations = len(self.product.factors()[0])
        measures, seconds = self.product.measures()._asdict(), self._stopwatch.seconds
        yield Finished(stop_reason=reason, rotations=rotations, seconds=seconds, **measures)

    def defer_measuring(self, *, keep_n_eps: bool = False) -> None:
        """Leave the steps' measures to a reader of the trace, where that saves time."""
        if self._method is None or not isinstance(self.product, Recorder):
            return
        cheap = self._target.dimension < _COSTLY or self.product.neighbours_only
        needed = self.settings.tol > 0 or self._method.uses_matching
        self._deferred = not (cheap or needed)
        self.product.measures_steps = not self._deferred
        if self._deferred and keep_n_eps:
            self.product.watch, self._watched = Watch(), True

    def restore(self) -> None:
        self.product.restore()

    def result(self, reason: StopReason | None) -> Result:
        """What has been found so far. `reason` is None if the work has not ended."""
        product = self.product
        measures = product.measures()
        reason = reason or self.settings.verdict(measures.error, len(self._trace))
        untouched = isinstance(product, Recorder) and not len(self._trace)
        return Result(
            problem=product.problem,
            method=self.name,
            factorization=self._factorization(),
            error=measures.error,
            off_diagonal=measures.off_diagonal,
            stop_reason=reason or "stopped",
            seconds=self._stopwatch.seconds,
            trace=self._columns(measures),
            sweeps=tuple(product.scores) if isinstance(product, Polisher) else (),
            rebased=product.problem is not self._target,
            _start=measures if untouched else self._start,
            _options=self.settings.options,
            _budget=self.settings.budget,
        )

    def _factorization(self) -> Factorization:
        product = self.product
        return from_turns(
            *product.factors(),
            *product.residual.nearest(),
            labels=product.problem.labels,
            eigenvalues=product.problem.eigenvalues,
            _circuit=product.neighbours_only,
            _symmetric=symmetric_of(product.problem) is not None,
        )

    def _columns(self, final: Measures) -> Columns | DeferredTrace:
        product = self.product
        if self._deferred:
            steps = self._trace.columns()
            measure = partial(measured, product.problem, self.settings, steps)
            return DeferredTrace(measure, steps["error"] if self._watched else None)
        return product.columns(final) if isinstance(product, Recorder) else self._trace.columns()

    def _steps(self) -> Generator[Event | None, None, StopReason]:
        assert self._method and isinstance(self.product, Recorder)  # or else the budget is 0
        stepper = Stepper(self._method, self.product, self._stopwatch, self._start_afresh)
        return stepper.events(self.settings, self.stopping, self.keeping_plan)

    def _start_afresh(self, measures: Measures) -> None:
        self._start = measures

    def _sweeps(self) -> Generator[Event | None, None, StopReason | None]:
        polisher = self.product
        if isinstance(polisher, Recorder):
            polisher = Polisher(
                polisher.problem, *polisher.factors(), neighbours_only=polisher.neighbours_only
            )
        for _ in polisher.residual.match_slowly():
            yield None
        self.product = polisher
        method = self._method
        harm = method and HarmWatch(self.name, method, polisher.problem, polisher.residual)
        reason = yield from polisher.events(self.settings.polish, self._stopwatch, self.stopping)
        if harm and polisher.scores and len(polisher.factors()[0]):
            harm.warn()
        return reason
