"""Polishing: sweeps that choose every factor of a finished product anew.

Such sweeps are due to Rusu and Rosasco. Ours also reshuffle the factors that commute, so that each
sweep sees places that the last one did not, and can trade factors against a price.
Unlike the paper's methods, a sweep may let rounding decide a tie.
"""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from ..core.factorization import from_turns
from ..core.metrics import residual_of
from ..core.problem import Problem, spectrum
from ..core.residual import Residual
from ..kernels.fit import new_fit, refit
from .sweeps import Revision


class Draft(Revision):
    """A product that aims at `problem`, and its residual."""

    kind = Residual

    def __init__(self, problem: Problem, pairs: np.ndarray, turns: np.ndarray) -> None:
        super().__init__(problem.dimension, pairs, turns)
        self.problem = problem
        self.residual = self.kind(residual_of(pairs, turns, problem), spectrum(problem))

    @property
    def error(self) -> float:
        return self.residual.measure().error

    def rewrite(self, pairs: np.ndarray, turns: np.ndarray) -> None:
        super().rewrite(pairs, turns)
        self.residual.replace(residual_of(pairs, turns, self.problem))

    def sweep(self, price: float = math.nan) -> Iterator[float]:
        if not len(self.turns):
            return
        before, old = self.error, (self.pairs, self.turns)
        pairs, turns = self._shuffled()
        product = from_turns(pairs, turns, *self.residual.nearest())
        fit = new_fit((product @ self.problem.matrix.conj().T).conj().T)
        *new, self.gains = yield from self._in_chunks(partial(refit, fit), pairs, turns, price)
        del fit
        self.rewrite(*new)
        if math.isnan(price) and self.error > before:  # only rounding can do that
            self.rewrite(*old)
