"""Sweeps over a product's factors, whatever they aim at: reshuffling, and growing by a price."""

import math
from collections.abc import Callable, Generator, Iterator

import numpy as np

from ..kernels.rotations import start_times

SWEEPS = 42
_GROWING, _PRICED = 30, 38  # the sweeps by which the count is full, and fixed
_CHUNK = 2_000_000  # factors times d, refitted between two reports of progress

Refitted = tuple[np.ndarray, np.ndarray, np.ndarray]
"""Pairs, turns and gains."""


class Revision:
    """A product of row rotations under revision. A subclass says what a sweep aims at."""

    def __init__(self, d: int, pairs: np.ndarray, turns: np.ndarray) -> None:
        self.d, self.pairs, self.turns = d, pairs, turns
        self.gains = np.zeros(len(turns))  # what each factor was worth in the last sweep
        self._random = np.random.default_rng(0)
        self._sweeps = 0

    def sweep(self, price: float = math.nan) -> Iterator[float]:
        """Refit each factor, yielding the share done. The product changes only at the end.

        Without a price, the count of factors stays and the error never rises. With one, factors
        that are worth less go, and those that are worth more come in.
        """
        raise NotImplementedError

    def rewrite(self, pairs: np.ndarray, turns: np.ndarray) -> None:
        self.pairs, self.turns = pairs, turns

    def grow(self, budget: int, effort: float = 1) -> Iterator[tuple[float, bool]]:
        """Bring the count to the budget by a moving price, then polish.

        Yields the share done, and whether a sweep has just ended.
        """
        growing = math.ceil(_GROWING * effort)
        priced = growing + _PRICED - _GROWING
        total, start, price = priced + SWEEPS - _PRICED, len(self.turns), math.nan
        for sweep in range(1, total + 1):
            if not len(self.turns):
                return
            for fraction in self.sweep(price):
                yield (sweep - 1 + fraction) / total, False
            if sweep < priced and len(self.turns):
                goal = start + (budget - start) * min(sweep / growing, 1) ** 2
                price = max(np.quantile(self.gains, 0.1), 1e-9) if sweep == 1 else price
                price *= np.clip((len(self.turns) / goal) ** 3, 0.5, 2)
            elif sweep == priced:
                price = math.nan
                self.resize(budget)
            yield sweep / total, True

    def resize(self, count: int) -> None:
        """Drop the least useful factors, or spread idle ones for the next sweep to fill."""
        kept = np.sort(np.argsort(-self.gains, kind="stable")[:count])
        places = np.linspace(0, len(kept), count - len(kept)).astype(int)
        pairs = np.insert(self.pairs[kept], places, (0, 1), axis=0)
        self.rewrite(pairs, np.insert(self.turns[kept], places, 0.0))

    def _shuffled(self) -> tuple[np.ndarray, np.ndarray]:
        """The same product, its factors pushed towards the start or, next time, the end."""
        self._sweeps += 1
        sense = 1 if self._sweeps % 2 == 0 else -1
        delays = self._random.exponential(size=len(self.turns)) + 1e-6
        times = start_times(self.pairs[::sense].copy(), self.d, delays)
        order = np.argsort(sense * times[::sense])
        return self.pairs[order], self.turns[order]

    def _in_chunks(
        self, refit: Callable[..., Refitted], pairs: np.ndarray, turns: np.ndarray, price: float
    ) -> Generator[float, None, Refitted]:
        parts, size = [], _CHUNK // self.d
        for start in range(0, len(turns), size):
            chunk = pairs[start : start + size], turns[start : start + size]
            parts.append(refit(*chunk, price, 3 * len(chunk[1]) + self.d))
            yield min((start + size) / len(turns), 1.0)
        pairs, turns, gains = map(np.concatenate, zip(*parts, strict=True))
        return pairs, turns, gains
