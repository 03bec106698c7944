"""Drive a method, measure each step, and emit events."""

import math
import threading
from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..algorithms import checked_limits, find_method
from ..algorithms.circuit import CircuitDraft
from ..algorithms.polish import Draft
from ..algorithms.task import Task, Working
from ..core.checks import MAX_DIMENSION, positive_number, whole_number
from ..core.errors import InputError
from ..core.factorization import Factorization, from_turns
from ..core.factors import made_as_circuit
from ..core.metrics import check_fits, residual_of
from ..core.problem import Problem, as_problem, spectrum
from ..core.residual import EXACT, SETTLED, Measures, off_diagonal
from ..core.result import Result, StopReason
from ..core.trace import Trace, factors
from ..events import Event, Finished, Progress, Rebased, Started, Step, Sweep
from ..kernels.jit import clock
from ..kernels.numbers import turns_of
from ..kernels.rotations import Rotation, default_budget

_CHECKPOINTS = 16  # of `off_diagonal` within the budget, once a column has been turned
_UNMEASURED = Measures(*[math.nan] * 4)
_COSTLY = 256  # from this dimension, measuring is put off if nobody is there to see it


class Run:
    """One method at work on one target, a rotation at a time.

    `budget` is a number of rotations, floor(d log2 d) unless given. `tol` stops at the first step
    whose error is under it. `polish` is a number of sweeps to follow the last step. For "circuit",
    `depth` limits the layers, and it or `tol` lifts the default budget. For "best" and "spectral",
    `effort` multiplies the number of sweeps.

    >>> from givens_explorer import hadamard
    >>> run = Run(hadamard(4), "l1")
    >>> [round(step.l1, 2) for step in run]
    [1.71, 1.41, 1.21, 1.0]
    >>> run.result().stop_reason
    'exact'
    """

    def __init__(
        self,
        problem: Any,
        method: str = "l1",
        *,
        budget: int | None = None,
        tol: float | None = None,
        polish: int = 0,
        max_dimension: int = MAX_DIMENSION,
        depth: int | None = None,
        effort: float = 1,
    ) -> None:
        self._method, self.method = find_method(method), method
        self._target = self.problem = as_problem(problem, max_dimension)
        d = self.problem.dimension
        self._tol = 0.0 if tol is None else positive_number("tol", tol)
        self._depth, self._effort = checked_limits(method, depth, effort)
        if budget is None and self._method.on_line and (tol, depth) != (None, None):
            budget = min(math.comb(d, 2), (d if self._depth is None else self._depth) * (d // 2))
        self.budget = default_budget(d) if budget is None else whole_number("budget", budget)
        self._polish = whole_number("polish", polish)
        self._drafting = CircuitDraft if self._method.on_line else Draft
        self._residual = self._drafting.kind(self.problem.matrix.copy(), spectrum(self.problem))
        self._trace = Trace()
        self._draft: Draft | None = None
        self._sweeps: list[float] = []
        self._seconds = 0.0
        self._two_sided, self._watched = False, True
        self._reason: StopReason | None = None
        self._stopping = threading.Event()
        self._lock = threading.RLock()
        self._subscribers: dict[object, Callable[[Event], Any]] = {}
        self._events: Iterator[Event | None] | None = None

    def subscribe(self, subscriber: Callable[[Event], Any]) -> Callable[[], None]:
        """Call `subscriber` with each event from now on. Returns a function that ends that."""
        if not callable(subscriber):
            raise InputError(f"A subscriber must be a function of an event, not {subscriber!r}.")
        key = object()
        self._subscribers[key] = subscriber

        def unsubscribe() -> None:
            self._subscribers.pop(key, None)

        return unsubscribe

    def step(self) -> Step | None:
        """Make one rotation. Past the last one, polish if asked to, finish, and return None."""
        while self._reason is None:
            if isinstance(event := self._advance(), Step):
                return event
        return None

    def __iter__(self) -> Iterator[Step]:
        return iter(self.step, None)

    def stop(self) -> None:
        """Finish at the next chance and keep what there is. Safe from any thread or subscriber."""
        self._stopping.set()

    @property
    def residual(self) -> np.ndarray:
        """A copy of R, what is left of the target."""
        with self._lock:
            return self._residual.matrix.copy()

    def result(self) -> Result:
        """What has been found so far. Until the run has finished, its reason is "stopped"."""
        with self._lock:
            measures, trace = self._full_measures(), self._trace.columns()
            if len(self._trace) and self._draft is None:
                trace["off_diagonal"][-1] = measures.off_diagonal
            later: Any = partial(_measured, self.problem, self.budget, trace)
            factorization = from_turns(
                *self._factors(),
                *self._residual.nearest(),
                labels=self.problem.labels,
                eigenvalues=self.problem.eigenvalues,
                _circuit=self._drafting is CircuitDraft,
            )
            return Result(
                problem=self.problem,
                method=self.method,
                factorization=factorization,
                error=measures.error,
                off_diagonal=measures.off_diagonal,
                stop_reason=self._reason or self._verdict(measures.error) or "stopped",
                seconds=self._seconds,
                trace=trace if self._watched else later,
                sweeps=tuple(self._sweeps),
                rebased=self.problem is not self._target,
            )

    def _advance(self) -> Event | None:
        with self._lock:
            if self._reason is not None:
                return None
            try:
                self._events = self._events or self._work()
                event = next(self._events)
            except BaseException:
                self._recover()
                raise
            if isinstance(event, Finished):
                self._reason, self._events = event.stop_reason, None
        if event is not None:
            for subscriber in list(self._subscribers.values()):
                subscriber(event)
        return event

    def _work(self) -> Iterator[Event | None]:
        for _ in self._residual.match_slowly():
            yield None
        measures = self._residual.measure()
        yield Started(self.method, self.problem.dimension, self.budget, *measures)
        reason = self._verdict(measures.error) or (yield from self._rotate())
        if self._polish and reason not in ("exact", "stopped"):
            reason = (yield from self._sweep()) or reason
        yield Finished(reason, len(self._factors()[1]), *self._full_measures(), self._seconds)

    def _rotate(self) -> Generator[Event | None, None, StopReason]:
        limits = self.budget, self._stopping, self._tol, self._depth, self._effort
        moves = self._method.choose(Task(self.problem, self._residual, *limits))
        planning = handing_over = False
        while True:
            if self._stopping.is_set() and not handing_over:
                if not planning:
                    return "stopped"
                handing_over = True  # the method now yields the best sequence that it has
            start = clock()
            move = next(moves, StopIteration)
            self._seconds += clock() - start
            planning = self._method.plans and not isinstance(move, Rotation)
            if isinstance(move, Rotation):
                yield (step := self._apply(move))
                reason = self._verdict(step.error)
                if reason and not (reason == "tolerance" and self._method.on_line):
                    return "stopped" if handing_over and reason == "budget" else reason
            elif isinstance(move, Working):
                yield Progress(*move)
            elif isinstance(move, Problem):
                self.problem = move
                self._residual.replace(move.matrix.copy())
                for _ in self._residual.match_slowly():
                    yield None
                yield Rebased(move, *(measures := self._residual.measure()))
                if reason := self._verdict(measures.error):
                    return reason
            elif move is None:
                yield None
            elif handing_over:
                return "stopped"
            elif self._method.on_line:
                return self._verdict(self._residual.measure().error) or "budget"
            else:
                return "exact" if self._residual.measure().error < SETTLED else "stalled"

    def _apply(self, rotation: Rotation) -> Step:
        start = clock()
        self._residual.apply(rotation)
        if self._method.uses_matching:
            self._residual.match()
        self._seconds += clock() - start
        index, due = len(self._trace) + 1, self._watched or self._residual.may_be_exact(rotation)
        measures = self._residual.measure() if due else _UNMEASURED
        self._two_sided |= rotation.side == "right"
        if self._two_sided:
            measures = measures._replace(off_diagonal=math.nan)
        move, phase = rotation[:4], rotation.phase
        self._trace.append((index, *move, *measures, self._seconds, phase))
        if (
            due
            and self._two_sided
            and (index % (self.budget // _CHECKPOINTS + 1) == 0 or self._verdict(measures.error))
        ):
            measures = self._full_measures()
            self._trace.rows["off_diagonal"][-1] = measures.off_diagonal
        return Step(index, *move, *measures, self._seconds, phase)

    def _sweep(self) -> Generator[Event | None, None, StopReason | None]:
        draft = self._draft or self._drafting(self.problem, *self._factors())
        for _ in draft.residual.match_slowly():
            yield None
        self._draft, self._residual, self._two_sided = draft, draft.residual, False
        for index in range(1, self._polish + 1):
            start = clock()
            for fraction in draft.sweep():
                self._seconds += clock() - start
                yield Progress(f"Polishing, sweep {index} of {self._polish}", fraction)
                if self._stopping.is_set():
                    return "stopped"
                start = clock()
            self._seconds += clock() - start
            self._sweeps.append(draft.error)
            yield Sweep(index, *draft.residual.measure(), self._seconds)
            if draft.error < EXACT:
                return "exact"
        return None

    def _verdict(self, error: float) -> StopReason | None:
        if error < EXACT:
            return "exact"
        if error < self._tol:
            return "tolerance"
        return "budget" if len(self._trace) >= self.budget else None

    def _factors(self) -> tuple[np.ndarray, np.ndarray]:
        if self._draft:
            return self._draft.pairs, self._draft.turns
        return factors(self._trace.rows, *self._residual.nearest())

    def _full_measures(self) -> Measures:
        """The measures with `off_diagonal`, which needs the whole product once columns turn."""
        measures = self._residual.measure()
        if not self._two_sided:
            return measures
        residual = residual_of(*self._factors(), self.problem)
        return measures._replace(off_diagonal=off_diagonal(residual, spectrum(self.problem)))

    def _recover(self) -> None:
        """An exception, such as Ctrl-C, may have cut a step in half: go back to the whole ones."""
        self._reason, self._events = "stopped", None
        if self._draft:
            self._residual = self._drafting(self.problem, *self._factors()).residual
            return
        self._residual = self._drafting.kind(self.problem.matrix.copy(), spectrum(self.problem))
        for rotation in self._trace.rows[["i", "j", "angle", "side", "phase"]].tolist():
            self._residual.apply(Rotation(*rotation))


def _measured(problem: Problem, budget: int, trace: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
    """The trace of a run that nobody watched, from making its rotations again."""
    moves = map(Rotation, *(trace[name].tolist() for name in Rotation._fields))
    again = Run(problem, budget=budget, max_dimension=problem.dimension)
    again._method = replace(again._method, choose=lambda _: moves)
    for _ in again:
        pass
    return again.result().trace | {"seconds": trace["seconds"]}


def unwatched(run: Run) -> None:
    """Promise to look at no step, so that measuring them can wait for a reader of the trace."""
    cheap = run.problem.dimension < _COSTLY or run._method.on_line or run._method.uses_matching
    run._watched = cheap or bool(run._tol or run._subscribers)


def advance(run: Run) -> Event | None:
    """Do one short piece of work and emit its event, if any: a server's unit of sharing."""
    return run._advance()


def matched_rows(run: Run) -> np.ndarray:
    """The permutation of the nearest signed one, as a view that holds until the next step."""
    return run._residual.matched_rows()


def abandon(run: Run) -> None:
    """Give up at once, with no more events, so that the matrices are freed with the run."""
    with run._lock:
        run._reason, run._events = run._reason or "stopped", None
        run._subscribers.clear()


def polishing(factorization: Factorization, problem: Problem, sweeps: int) -> Run:
    """A run with no steps of its own, which polishes a finished factorization."""
    check_fits(factorization, problem)
    run = Run(problem, budget=0, polish=whole_number("sweeps", sweeps))
    if made_as_circuit(factorization):
        run._drafting = CircuitDraft
    turns = turns_of(factorization.angles, factorization.phases)
    run.method, run._draft = "polish", run._drafting(problem, factorization.pairs, turns)
    run._residual = run._draft.residual
    return run
