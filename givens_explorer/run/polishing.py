"""Polishing a finished product, a sweep at a time."""

import threading
from collections.abc import Generator

import numpy as np

from ..algorithms.circuit import CircuitDraft
from ..algorithms.polish import Draft
from ..core.problem import Problem
from ..core.residual import EXACT, Measures, Residual
from ..core.result import StopReason
from ..events import Event, Progress, Sweep
from .stopwatch import Stopwatch


class Polisher:
    """A product whose factors are chosen anew. `errors` has the error after each sweep."""

    def __init__(
        self, problem: Problem, pairs: np.ndarray, turns: np.ndarray, *, neighbours_only: bool
    ) -> None:
        self.problem = problem
        self.neighbours_only = neighbours_only
        self.errors: list[float] = []
        self._drafting = CircuitDraft if neighbours_only else Draft
        self._draft = self._drafting(problem, pairs, turns)

    @property
    def residual(self) -> Residual:
        return self._draft.residual

    def events(
        self, sweeps: int, stopwatch: Stopwatch, stopping: threading.Event
    ) -> Generator[Event, None, StopReason | None]:
        """Make the sweeps, and return the reason if they end early."""
        for index in range(1, sweeps + 1):
            fractions = self._draft.sweep()
            while True:
                with stopwatch:
                    fraction = next(fractions, None)
                if fraction is None:
                    break
                yield Progress(f"Polishing, sweep {index} of {sweeps}", fraction)
                if stopping.is_set():
                    return "stopped"
            measures = self.measures()
            self.errors.append(measures.error)
            yield Sweep(index=index, seconds=stopwatch.seconds, **measures._asdict())
            if measures.error < EXACT:
                return "exact"
        return None

    def factors(self) -> tuple[np.ndarray, np.ndarray]:
        """The pairs and turns of the product."""
        return self._draft.pairs, self._draft.turns

    def measures(self) -> Measures:
        return self.residual.measure()

    def restore(self) -> None:
        """Make the residual anew from the factors, which a sweep changes only at its end."""
        self._draft = self._drafting(self.problem, *self.factors())
