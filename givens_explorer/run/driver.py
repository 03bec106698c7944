"""A run as its callers see it: stepped, stopped and listened to."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Self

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

if TYPE_CHECKING:
    from ..core.aliases import MatrixLike


class Run:
    """One method at work on one target, a rotation at a time.

    A run does the work of `factorize`, but lets you watch it and stop it. No rotation is made until
    you call `step`, or iterate over the run, which yields a `Step` for each rotation.

    The methods "best", "spectral", "circuit" and "multiscale" plan their whole sequence before the
    first rotation, so their first step takes nearly all of the time.

    Parameters
    ----------
    problem : Problem, array_like, sparse array or DataFrame
        The target: an orthogonal or unitary matrix with d rows.
    method : str, default "l1"
        How the rotations are chosen. `factorize` describes the methods.
    budget : int, optional
        The most rotations. By default it is d log₂ d, rounded down. If "circuit" is given `depth`
        or `tol`, the default is as many as fit into its layers, up to d (d − 1) / 2.
    tol : float, optional
        Stop at the first step whose error is under this positive number. The method "circuit"
        plans for it instead.
    polish : int, default 0
        How many sweeps of polishing follow the last step. They choose each rotation anew, to lower
        the error. If that harms another measure at which the method aims, there is a warning.
    max_dimension : int, default 8192
        The most rows that an array may have. The limit guards against running out of memory.
    **options : float
        The options that only some methods take, as for `factorize`. For "best" and "spectral",
        `effort` multiplies the number of sweeps. For "circuit", `depth` limits the layers. For
        "lp", `exponent` chooses the cost of an entry: it is above 0, at most 4, and 1.5 by default.

    Raises
    ------
    InputError
        If the target is not orthogonal or unitary, or is too large. Also if the method is unknown,
        if it does not take this kind of target or an option that is given, or if a number is out of
        its range.
    TypeError
        If no method has a keyword that is given.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> run = gx.Run(gx.hadamard(4), "l1")
    >>> [round(step.l1, 2) for step in run]
    [1.71, 1.41, 1.21, 1.0]
    >>> run.result().stop_reason
    'exact'
    """

    def __init__(
        self,
        problem: "Problem | MatrixLike",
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
        self._subscribers: dict[object, Callable[[Event], object]] = {}

    @property
    def problem(self) -> Problem:
        """The target of the run.

        Returns
        -------
        Problem
            The target that was given. After a `Rebased` event, it is the equally valid one that the
            method has chosen.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> gx.Run(gx.hadamard(4)).problem
        <Problem 'Hadamard': 4 x 4>
        """
        return self._solver.product.problem

    @property
    def method(self) -> str:
        """The name of the method that chooses the rotations.

        Returns
        -------
        str
            The name, as it was given.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> gx.Run(gx.hadamard(4), "greedy").method
        'greedy'
        """
        return self._solver.name

    @property
    def budget(self) -> int:
        """The most rotations that the run may make.

        Returns
        -------
        int
            The budget that was given, or else the default.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> gx.Run(gx.hadamard(8)).budget
        24
        """
        return self._solver.settings.budget

    def subscribe(self, subscriber: Callable[[Event], object]) -> Callable[[], None]:
        """Have a function called with each event from now on.

        The events come in this order: `Started`, any `Progress`, perhaps `Rebased`, a `Step` for
        each rotation, a `Sweep` for each sweep of polishing, and `Finished`. Each sweep has its own
        `Progress` before it.

        Parameters
        ----------
        subscriber : callable
            Takes one event. It is called in the thread that steps the run, and may call `stop`.

        Returns
        -------
        callable
            A function with no arguments, which ends the subscription.

        Raises
        ------
        InputError
            If `subscriber` cannot be called.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> run, events = gx.Run(gx.hadamard(4)), []
        >>> unsubscribe = run.subscribe(events.append)
        >>> first = run.step()
        >>> unsubscribe()
        >>> second = run.step()
        >>> type(events[0]).__name__, events[-1] is first
        ('Started', True)
        """
        if not callable(subscriber):
            raise InputError(f"A subscriber must be a function of an event, not {subscriber!r}.")
        key = object()
        self._subscribers[key] = subscriber

        def unsubscribe() -> None:
            self._subscribers.pop(key, None)

        return unsubscribe

    def step(self) -> Step | None:
        """Make one rotation.

        The first call after the last rotation does any polishing, and finishes the run.

        Returns
        -------
        Step or None
            The rotation and the measures after it, or None if the run has finished.

        Raises
        ------
        InputError
            If a method of your own yields something that is not a valid rotation.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> run = gx.Run(gx.hadamard(2))
        >>> run.step().index
        1
        >>> print(run.step())
        None
        """
        while self._recovery.reason is None:
            if isinstance(event := self._advance(), Step):
                return event
        return None

    def __iter__(self) -> Iterator[Step]:
        return iter(self.step, None)

    def stop(self) -> None:
        """Ask the run to finish at its next chance, and to keep what it has found.

        It is safe to call this from any thread, and from a subscriber. No more polishing is done.

        A method that is still planning ends its search, and the steps that follow make the best
        whole plan that it has. Once the steps have begun, every method stops at once. The first
        part of a plan is not a good approximation, so give a method that plans a smaller budget
        instead.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> run = gx.Run(gx.hadamard(8))
        >>> for step in run:
        ...     if step.index == 3:
        ...         run.stop()
        >>> len(run.result().factorization.angles), run.result().stop_reason
        (3, 'stopped')
        """
        self._solver.stopping.set()

    @property
    def residual(self) -> np.ndarray:
        """What is left of the target U, once the rotations so far have been undone.

        After N rotations of rows, the residual is R = G_Nᴴ ⋯ G₁ᴴ U. The nearer R is to a signed
        permutation, the smaller is the error.

        Returns
        -------
        numpy.ndarray
            A copy of the d × d matrix R.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> run = gx.Run(gx.hadamard(2))
        >>> step = run.step()
        >>> abs(run.residual).max(axis=1).round(9)
        array([1., 1.])
        """
        with self._recovery.lock:
            return self._solver.product.residual.matrix.copy()

    def result(self) -> Result:
        """What has been found so far.

        You may call this at any time, and go on stepping afterwards.

        Returns
        -------
        Result
            The factorization and its measures. While the run has more rotations to make, the
            `stop_reason` is "stopped".

        Examples
        --------
        >>> import givens_explorer as gx
        >>> run = gx.Run(gx.hadamard(4))
        >>> step = run.step()
        >>> run.result().stop_reason
        'stopped'
        >>> steps = list(run)
        >>> run.result().stop_reason
        'exact'
        """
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
