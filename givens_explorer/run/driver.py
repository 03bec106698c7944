"""A run as its callers see it: stepped, stopped and listened to."""

from collections.abc import Callable, Iterator
from typing import Any, Self

import numpy as np

from ..algorithms import check_target, find_method
from ..algorithms.aims import checked_measure
from ..core.checks import MAX_DIMENSION, whole_number
from ..core.errors import InputError
from ..core.factorization import Factorization
from ..core.factors import made_as_circuit
from ..core.metrics import check_fits
from ..core.problem import Problem, as_problem
from ..core.result import Result
from ..events import Event, Step
from ..kernels.numbers import turns_of
from .polishing import Polisher
from .recording import Recorder
from .recovering import Recovery
from .settings import Settings, checked_settings
from .solver import Solver


class Run:
    """One method at work on one target, a rotation at a time.

    `budget` is a number of rotations, floor(d log2 d) unless given. `tol` stops at the first step
    whose error is under it. `polish` is a number of sweeps to follow the last step. They lower
    the error, and warn if that harms the measure by which the method is judged.

    Any other keyword is an option of the method. For "circuit", `depth` limits the layers, and it
    or `tol` lifts the default budget. For "best" and "spectral", `effort` multiplies the number of
    sweeps. For "lp", `exponent` is the p of its potential: above 0, at most 4, and 1.5 by default.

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
        **options: float | None,
    ) -> None:
        chosen = find_method(method)
        problem = as_problem(problem, max_dimension)
        settings = checked_settings(
            method, problem.dimension, budget=budget, tol=tol, polish=polish, options=options
        )
        check_target(method, problem, settings.budget)
        recorder = Recorder(problem, settings, neighbours_only=chosen.neighbours_only)
        self._follow(Solver(method, settings, recorder, chosen))

    def _follow(self, solver: Solver) -> None:
        self._solver = solver
        self._recovery = Recovery(solver.events(), solver.restore)
        self._subscribers: dict[object, Callable[[Event], Any]] = {}

    @property
    def problem(self) -> Problem:
        """The target, in the basis that the method has chosen if it chose one."""
        return self._solver.product.problem

    @property
    def method(self) -> str:
        return self._solver.name

    @property
    def budget(self) -> int:
        return self._solver.settings.budget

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
        while self._recovery.reason is None:
            if isinstance(event := self._advance(), Step):
                return event
        return None

    def __iter__(self) -> Iterator[Step]:
        return iter(self.step, None)

    def stop(self) -> None:
        """Finish at the next chance and keep what there is. Safe from any thread or subscriber."""
        self._solver.stopping.set()

    @property
    def residual(self) -> np.ndarray:
        """A copy of R, what is left of the target."""
        with self._recovery.lock:
            return self._solver.product.residual.matrix.copy()

    def result(self) -> Result:
        """What has been found so far. Until the run has finished, its reason is "stopped"."""
        with self._recovery.lock:
            return self._solver.result(self._recovery.reason)

    def _advance(self) -> Event | None:
        event = self._recovery.advance()
        if event is not None:
            for subscriber in list(self._subscribers.values()):
                subscriber(event)
        return event


class DrivenRun(Run):
    """A run with the further controls that the package's own commands and pages need."""

    @classmethod
    def of(cls, run: Run) -> Self:
        """These controls for a user's run. The two share their work and their subscribers."""
        driven = object.__new__(cls)
        vars(driven).update(vars(run))
        return driven

    @property
    def ended(self) -> bool:
        return self._recovery.reason is not None

    def advance(self) -> Event | None:
        """Do one short piece of work and emit its event, if any: a server's unit of sharing."""
        return self._advance()

    def defer_measuring(self, *, keep_n_eps: bool = False) -> None:
        """Let the steps' measures be NaN where that saves time. A reader of the trace gets them.

        With `keep_n_eps`, the result knows its `n_eps` without that.
        """
        self._solver.defer_measuring(keep_n_eps=keep_n_eps)

    def wind_up(self) -> None:
        """Stop as a person means it: like `stop`, except that a method's plan is kept whole.

        The first part of a plan is no approximation of the target. So that the rest is quick, its
        steps' measures may be NaN, as after `defer_measuring`.
        """
        self.defer_measuring()
        self._solver.keeping_plan.set()
        self.stop()

    def abandon(self) -> None:
        """Give up at once, with no more events, so that the matrices are freed with the run."""
        self._recovery.end("stopped")
        self._subscribers.clear()

    def matched_rows(self) -> np.ndarray:
        """The permutation of the nearest signed one, as a view that holds until the next step."""
        return self._solver.product.residual.matched_rows()


class PolishingRun(DrivenRun):
    """A run with no steps of its own, which polishes a finished factorization."""

    def __init__(
        self, factorization: Factorization, problem: Problem, sweeps: int, measure: str
    ) -> None:
        check_fits(factorization, problem)
        aim = checked_measure(measure, factorization, problem)
        settings = Settings(budget=0, polish=whole_number("sweeps", sweeps))
        turns = turns_of(factorization.angles, factorization.phases)
        neighbours_only = made_as_circuit(factorization)
        polisher = Polisher(
            problem, factorization.pairs, turns, neighbours_only=neighbours_only, measure=aim
        )
        self._follow(Solver("polish", settings, polisher))
