"""Polishing: sweeps that choose every factor of a finished product anew.

Such sweeps are due to Rusu and Rosasco. Ours also reshuffle the factors that commute, so that each
sweep sees places that the last one did not, and can trade factors against a price.
"""

import math
from collections.abc import Iterator

import numpy as np

from ..core.factorization import from_turns
from ..core.metrics import residual_of
from ..core.problem import Problem, spectrum
from ..core.residual import Residual
from ..kernels.fit import new_fit, refit
from ..kernels.rotations import start_times

_CHUNK = 2_000_000  # factors times d, refitted between two reports of progress


class Draft:
    """A product of row rotations under revision, and its residual against `problem`."""

    kind = Residual

    def __init__(self, problem: Problem, pairs: np.ndarray, turns: np.ndarray) -> None:
        self.problem, self.pairs, self.turns = problem, pairs, turns
        self.residual = self.kind(residual_of(pairs, turns, problem), spectrum(problem))
        self.gains = np.zeros(len(turns))  # what each factor was worth in the last sweep
        self._random = np.random.default_rng(0)
        self._sweeps = 0

    @property
    def error(self) -> float:
        return self.residual.measure().error

    def rewrite(self, problem: Problem, pairs: np.ndarray, turns: np.ndarray) -> None:
        self.problem, self.pairs, self.turns = problem, pairs, turns
        self.residual.replace(residual_of(pairs, turns, problem))

    def sweep(self, price: float = math.nan) -> Iterator[float]:
        """Refit each factor, yielding the share done. The draft changes only at the end.

        Without a price, the count of factors stays and the error never rises. With one, factors
        that are worth less go, and those that are worth more come in.
        """
        if not len(self.turns):
            return
        d, before, old = self.problem.dimension, self.error, (self.pairs, self.turns)
        pairs, turns = self._shuffled()
        product = from_turns(pairs, turns, *self.residual.nearest())
        fit = new_fit((product @ self.problem.matrix.conj().T).conj().T)
        parts, size = [], _CHUNK // d
        for start in range(0, len(turns), size):
            chunk = pairs[start : start + size], turns[start : start + size]
            parts.append(refit(fit, *chunk, price, 3 * len(chunk[1]) + d))
            yield min((start + size) / len(turns), 1.0)
        pairs, turns, self.gains = map(np.concatenate, zip(*parts, strict=True))
        self.rewrite(self.problem, pairs, turns)
        if math.isnan(price) and self.error > before:  # only rounding can do that
            self.rewrite(self.problem, *old)

    def _shuffled(self) -> tuple[np.ndarray, np.ndarray]:
        """The same product, its factors pushed towards the start or, next time, the end."""
        self._sweeps += 1
        sense = 1 if self._sweeps % 2 == 0 else -1
        delays = self._random.exponential(size=len(self.turns)) + 1e-6
        times = start_times(self.pairs[::sense].copy(), self.problem.dimension, delays)
        order = np.argsort(sense * times[::sense])
        return self.pairs[order], self.turns[order]
