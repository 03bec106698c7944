"""The pair table of L1 gains. It holds upper bounds, and searches exactly only where it must."""

import cmath
import math
from collections.abc import Generator, Iterator

import numpy as np
from numba import prange

from . import axes, kinks
from .jit import ParallelKernel, by_kind, kernel, signed
from .numbers import Number
from .table import TIE, empty_table, first_above, highest, place, store
from .threads import one_blas_thread

_FILL_ROWS = 4  # scored together, so that they share each pass over another row
_EAGER = 1.1  # a bound this far above the lowest recent gain will reach the top: tighten it now
_SOON = 0.75  # of that bar: a bound that may reach the top later is worth a few more bins

best_turn = by_kind(lambda *rows: kinks.best_turn(*rows), lambda *rows: axes.best_turn(*rows))
_narrow_row = by_kind(lambda *rows: kinks.narrow(*rows), lambda *rows: axes.narrow(*rows))
_rough_gain = by_kind(
    lambda rows, x, y, first, bar: kinks.rough_gain(x, y, first, bar),
    lambda rows, x, y, first, bar: axes.rough_gain(x, y),
)
_Hints = tuple[float, float]
"""The bound from which to look closer, and where the first bin ends. Neither changes a result."""


class Gains:
    """How much the best rotation of each pair of `rows` would lower their L1 norm.

    With a `share` under 1, a row is scored only with that share of the others: those that are
    large where it is. The best pair is then no longer certain.
    """

    def __init__(self, rows: np.ndarray, share: float = 1.0) -> None:
        self._rows, self._share, self._apart = rows, share, np.zeros((0, 0), bool)
        d = len(rows)
        self._rough = np.empty((d, 3, d) if rows.dtype.kind == "c" else (d, d), np.float32)
        self._table = empty_table(d)
        self._fresh = np.zeros((2, d))
        self._recent = math.inf  # the lowest winning gain of late
        self._slope = 0.0  # log2 of the recent angles, which shrink as the descent goes on

    @property
    def _hints(self) -> _Hints:
        return _EAGER * self._recent, min(max(self._slope + 0.4, -6.5), -3.3)

    def fill(self) -> Iterator[float]:
        """Score every pair, yielding the share done."""
        d = len(self._rows)
        _narrow(self._rows, self._rough, np.arange(d))
        if self._share < 1:
            yield from self._find_apart()
        for start in range(0, d - 1, _FILL_ROWS):
            stop = min(start + _FILL_ROWS, d - 1)
            work = (stop - start) * d * (d - start)
            _fill(
                work,
                self._rows,
                self._rough,
                self._apart,
                self._hints,
                start,
                stop,
                self._table.scores,
            )
            self._table.tops[start:stop] = np.inf
            yield 1 - ((d - 1 - stop) / d) ** 2

    def rescore(self, i: int, j: int) -> None:
        """Catch up with a rotation of rows i and j."""
        d = len(self._rows)
        _narrow(self._rows, self._rough, np.array((i, j)))
        if self._share < 1:
            self._apart[[i, j]] = both = self._apart[i] & self._apart[j]
            self._apart[:, i] = self._apart[:, j] = both
        _score(2 * d * d, self._rows, self._rough, self._apart, self._hints, i, j, self._fresh)
        store(*self._table, i, self._fresh[0], 0)
        store(*self._table, j, self._fresh[1], 0)

    def best(self) -> Generator[None, None, tuple[int, int, Number] | None]:
        """Return the best (i, j, turn), or None if no pair gains. Yields while that takes long."""
        while True:
            i, j, gain, turn = _choose(self._rows, *self._table)
            if not cmath.isnan(turn):
                self._recent = min(gain, self._recent * (1 + 1 / len(self._rows)))
                self._slope += (math.log2(max(abs(turn), 1e-3)) - self._slope) / 32
                return (i, j, turn) if gain >= TIE else None
            yield None

    def _find_apart(self) -> Iterator[float]:
        d, sizes = len(self._rows), np.abs(self._rows).astype(np.float32)
        sizes[sizes < 1e-9] = 0  # or their products would be denormal, which is slow
        apart, place = np.empty((d, d), bool), int((1 - self._share) * d)
        for start in range(0, d, 256):
            with one_blas_thread():
                overlaps = sizes[start : start + 256] @ sizes.T
            apart[start : start + 256] = overlaps <= np.partition(overlaps, place)[:, place, None]
            yield 0.0
        self._apart = apart & apart.T


@kernel
def _narrow(rows: np.ndarray, rough: np.ndarray, changed: np.ndarray) -> None:
    for i in changed:
        _narrow_row(rows[i], rough[i])


@kernel
def _bound(rows: np.ndarray, rough: np.ndarray, i: int, j: int, hints: _Hints) -> float:
    bar, first = hints
    gain = _rough_gain(rows, rough[i], rough[j], first, _SOON * bar)
    return gain if gain < bar else best_turn(rows[i], rows[j], bar)[0]


@ParallelKernel
def _fill(
    rows: np.ndarray,
    rough: np.ndarray,
    apart: np.ndarray,
    hints: _Hints,
    start: int,
    stop: int,
    scores: np.ndarray,
) -> None:
    d = len(rows)
    for j in prange(start + 1, d):
        for i in range(start, min(stop, j)):
            skip = len(apart) > 0 and apart[i, j]
            scores[place(d, i, j)] = 0.0 if skip else _bound(rows, rough, i, signed(j), hints)


@ParallelKernel
def _score(
    rows: np.ndarray,
    rough: np.ndarray,
    apart: np.ndarray,
    hints: _Hints,
    i: int,
    j: int,
    fresh: np.ndarray,
) -> None:
    for other in prange(len(rows)):  # both turned rows share each pass over another
        k = signed(other)
        skip = len(apart) > 0 and apart[i, k]
        fresh[0, k] = 0.0 if skip or k == i else _bound(rows, rough, min(i, k), max(i, k), hints)
        fresh[1, k] = 0.0 if skip or k == j else _bound(rows, rough, min(j, k), max(j, k), hints)


@kernel
def _choose(
    rows: np.ndarray, scores: np.ndarray, tops: np.ndarray
) -> tuple[int, int, float, Number]:
    """Tighten the top of the table until it is exact; the turn is NaN if that needs more calls."""
    d = len(rows)
    for _ in range(2000):
        i, j, bound = highest(scores, tops)
        if bound < TIE:
            return i, j, 0.0, 0.0
        best, turn = best_turn(rows[i], rows[j], 0.9 * bound)
        scores[place(d, i, j)] = best
        if math.isnan(turn.real) or highest(scores, tops)[2] > best:
            continue
        while True:  # no bound is above `best`; the lowest pair that truly ties with it wins
            m, n = first_above(scores, tops, max(best - TIE, TIE / 2))
            if m < 0 or (m == i and n == j):
                return i, j, best, turn
            gain, other = best_turn(rows[m], rows[n], 0.0)
            if gain >= max(best - TIE, TIE / 2):
                return m, n, best, other
            scores[place(d, m, n)] = gain
    return 0, 0, 0.0, math.nan
