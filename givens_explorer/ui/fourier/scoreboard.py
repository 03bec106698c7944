"""How well each method filters the signals on the page, with the filter that is chosen."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ...core.factorization import Factorization
from ...core.problem import Problem
from ...core.smoothing import components_of, flat_part
from ...problems.transform_errors import Smoothing
from ...readers.signals import Signals
from .comparison import Signal, distances, relative
from .filters import Filter, chebyshev, filter_cost, filter_error
from .scored_run import ScoredRun

_BLOCK = 2**20  # values to filter at a time, so that a large table is never copied whole

_Smooth = Callable[[np.ndarray], np.ndarray]


class SignalError(NamedTuple):
    """The relative distance from exact filtering: of all the signals together, and of the worst."""

    overall: float
    worst: float
    worst_signal: int


class Errors(NamedTuple):
    """A row of the table. A polynomial has no basis, and so lacks the last three."""

    on_signals: SignalError
    filter_error: float
    smoothing_error: float
    error: float | None = None
    eigenspace_error: float | None = None
    off_diagonal: float | None = None


class Scoreboard:
    """The errors of one filter on the visitor's own signals, or else on the page's one.

    Making one, `update` and `error_of` are too slow for the event loop.
    """

    def __init__(
        self,
        problem: Problem,
        h: Filter,
        signals: Signals | Signal,
        smoothing: Smoothing,
        budget: int,
    ) -> None:
        self.problem, self.filter, self.signals = problem, h, signals
        self.is_own = isinstance(signals, Signals)
        self.names: Sequence[str] = signals.names if isinstance(signals, Signals) else [""]
        self.rows: dict[ScoredRun, Errors] = {}
        self._last: tuple[Factorization, SignalError] | None = None
        self.polynomial = chebyshev(problem, h, smoothing, filter_cost(budget, problem.dimension))
        self.polynomial_errors: Errors | None = None
        if rival := self.polynomial:
            (on_signals,) = self._errors([partial(self._with_gains, rival.gains)])
            self.polynomial_errors = Errors(on_signals, rival.error, rival.smoothing_error)

    def update(self, runs: Iterable[ScoredRun]) -> None:
        """Have a row for each of these runs that has its score, and for no other."""
        ended = [(run, run.result, run.score) for run in runs if run.score and run.result]
        rows = {run: self.rows[run] for run, _, _ in ended if run in self.rows}
        new = [entry for entry in ended if entry[0] not in rows]
        filters = [partial(result.factorization.filter, self.filter) for _, result, _ in new]
        for (run, result, score), on_signals in zip(new, self._errors(filters), strict=True):
            rows[run] = Errors(
                on_signals,
                filter_error(score.leaks, self.filter),
                score.smoothing_error,
                result.error,
                score.eigenspace_error,
                result.off_diagonal,
            )
        self.rows = {run: rows[run] for run, _, _ in ended}

    def error_of(self, fast: Factorization) -> SignalError:
        """Of a run's whole product, or of its first rotations."""
        for run, errors in self.rows.items():
            if run.result and run.result.factorization is fast:
                return errors.on_signals
        if not self._last or self._last[0] is not fast:
            self._last = fast, self._errors([partial(fast.filter, self.filter)])[0]
        return self._last[1]

    def _with_gains(self, gains: np.ndarray, x: np.ndarray) -> np.ndarray:
        basis = self.problem.matrix
        return basis @ (gains[:, None] * (basis.T @ x))

    def _errors(self, filters: Sequence[_Smooth]) -> list[SignalError]:
        if not filters:
            return []
        d, components = self.problem.dimension, components_of(self.problem.laplacian)
        values = self.signals.values.reshape(d, -1)
        found = np.empty((len(filters), 3, values.shape[1]))
        width = max(_BLOCK // d, 1)
        for start in range(0, values.shape[1], width):
            block = slice(start, start + width)
            means = flat_part(values[:, block], np.ones(d), components) if self.is_own else 0.0
            rest = values[:, block] - means
            exact = means + self._with_gains(self.filter.gains, rest)
            for k, smooth in enumerate(filters):
                found[k, :, block] = distances(means + smooth(rest), exact, means)
        return list(map(_summary, found))


def _summary(norms: np.ndarray) -> SignalError:
    """Of the `distances` of each signal, a column."""
    each, overall = relative(*norms), relative(*np.linalg.norm(norms, axis=1))
    return SignalError(float(overall), float(each.max()), int(each.argmax()))
