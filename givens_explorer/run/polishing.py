"""Polishing a finished product, a sweep at a time."""

import threading
from collections.abc import Generator

import numpy as np

from ..algorithms.aims import Measure, aim_at
from ..algorithms.circuit import CircuitDraft
from ..algorithms.polish import Draft
from ..core.problem import Problem
from ..core.residual import EXACT, Measures, Residual
from ..core.result import StopReason
from ..events import Event, Progress, Sweep
from .stopwatch import Stopwatch


class Polisher:
    """A product whose factors are chosen anew. `scores` has its `measure` after each sweep."""

    def __init__(
        self,
        problem: Problem,
        pairs: np.ndarray,
        turns: np.ndarray,
        *,
        neighbours_only: bool,
        measure: Measure = "error",
    ) -> None:
        self.problem = problem
        self.neighbours_only = neighbours_only
        self.scores: list[float] = []
        self._measure: Measure = measure
        self._drafting = CircuitDraft if neighbours_only else Draft
        self._draft = self._drafting(problem, pairs, turns)

    @property
    def residual(self) -> Residual:
        return self._draft.residual

    def events(
        self, sweeps: int, stopwatch: Stopwatch, stopping: threading.Event
    ) -> Generator[Event, None, StopReason | None]:
        """Make the sweeps, and return the reason if they end early."""
        with stopwatch:
            aim = aim_at(self._measure, self._draft)
        if self._measure != "error" and aim.score < EXACT:  # the solver has judged the error
            return self._why_nothing_is_left()
        for index in range(1, sweeps + 1):
            fractions = aim.sweep()
            while True:
                with stopwatch:
                    fraction = next(fractions, None)
                if fraction is None:
                    break
                yield Progress(f"Polishing, sweep {index} of {sweeps}", fraction)
                if stopping.is_set():
                    return "stopped"
            measures = self.measures()
            self.scores.append(aim.score)
            yield Sweep(index=index, seconds=stopwatch.seconds, **measures._asdict())
            if aim.score < EXACT:
                return self._why_nothing_is_left()
        return None

    def _why_nothing_is_left(self) -> StopReason:
        """Another basis of the eigenspaces is not called exact, as it is not for Jacobi."""
        return "exact" if self.measures().error < EXACT else "stalled"

    def factors(self) -> tuple[np.ndarray, np.ndarray]:
        """The pairs and turns of the product."""
        return self._draft.pairs, self._draft.turns

    def measures(self) -> Measures:
        return self.residual.measure()

    def restore(self) -> None:
        """Make the residual anew from the factors, which a sweep changes only at its end."""
        self._draft = self._drafting(self.problem, *self.factors())
