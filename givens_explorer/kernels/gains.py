"""The pair table of L1 gains. It holds upper bounds, and searches exactly only where it must."""

import cmath
import math
from collections.abc import Generator, Iterator

import numpy as np
from numba import prange

from . import axes, bins, kinks
from .aligned import aligned_empty
from .jit import ParallelKernel, by_kind, kernel, signed
from .numbers import Number
from .table import TIE, empty_table, first_above, highest, place, store
from .threads import one_blas_thread

_FILL_ROWS = 4  # scored together, so that they share each pass over another row
_EAGER = 1.1  # a bound this far above the lowest recent gain will reach the top: tighten it now
_SOON = 0.75  # of that bar: a bound that may reach the top later is worth a few more bins
# The first bin ends a little beyond the recent angles, within limits. All three are in octaves.
_BEYOND, _NARROWEST, _WIDEST = 0.4, -6.5, -3.3

best_turn = by_kind(lambda *rows: kinks.best_turn(*rows), lambda *rows: axes.best_turn(*rows))
_narrow_row = by_kind(lambda *rows: bins.narrow(*rows), lambda *rows: axes.narrow(*rows))
_rough_gain = by_kind(
    lambda rows, x, y, norm, first, bar: bins.rough_gain(x, y, norm, first, bar),
    lambda rows, x, y, norm, first, bar: axes.rough_gain(x, y, norm, bar),
)
_Held = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]
"""The rows, their narrowed copies, their L1 norms, and which pairs go unscored, if any do."""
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
        self._rough = aligned_empty((d, 3, d) if rows.dtype.kind == "c" else (d, d), np.float32)
        self._norms = np.empty(d)
        self._table = empty_table(d)
        self._recent = math.inf  # the lowest winning gain of late
        self._slope = 0.0  # log2 of the recent angles, which shrink as the descent goes on

    @property
    def _held(self) -> _Held:
        return self._rows, self._rough, self._norms, self._apart

    @property
    def _hints(self) -> _Hints:
        first = min(max(self._slope + _BEYOND, _NARROWEST), _WIDEST)
        return _EAGER * self._recent, first

    def fill(self) -> Iterator[float]:
        """Score every pair, yielding the share done."""
        d = len(self._rows)
        for i in range(d):
            _narrow(self._held, i)
        if self._share < 1:
            yield from self._find_apart()
        for start in range(0, d - 1, _FILL_ROWS):
            stop = min(start + _FILL_ROWS, d - 1)
            work = (stop - start) * d * (d - start)
            _fill(work, self._held, self._hints, start, stop, self._table.scores)
            self._table.tops[start:stop] = np.inf
            yield 1 - ((d - 1 - stop) / d) ** 2

    def rescore(self, i: int, j: int) -> None:
        """Catch up with a rotation of rows i and j."""
        d = len(self._rows)
        if self._share < 1:
            self._apart[[i, j]] = both = self._apart[i] & self._apart[j]
            self._apart[:, i] = self._apart[:, j] = both
        _rescore(2 * d * d, self._held, self._hints, i, j, *self._table)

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
def _narrow(held: _Held, i: int) -> None:
    rows, rough, norms, _ = held
    norms[i] = _narrow_row(rows[i], rough[i])


@kernel
def _bound(held: _Held, hints: _Hints, one: int, other: int) -> float:
    rows, rough, norms, apart = held
    if one == other or (len(apart) > 0 and apart[one, other]):
        return 0.0
    i, j = min(one, other), max(one, other)
    bar, first = hints
    gain = _rough_gain(rows, rough[i], rough[j], norms[i] + norms[j], first, _SOON * bar)
    return gain if gain < bar else best_turn(rows[i], rows[j], bar)[0]


@ParallelKernel
def _fill(held: _Held, hints: _Hints, start: int, stop: int, scores: np.ndarray) -> None:
    d = len(held[0])
    for j in prange(start + 1, d):
        for i in range(start, min(stop, j)):
            scores[place(d, i, j)] = _bound(held, hints, i, signed(j))


@ParallelKernel
def _rescore(
    held: _Held, hints: _Hints, i: int, j: int, scores: np.ndarray, tops: np.ndarray
) -> None:
    _narrow(held, i)
    _narrow(held, j)
    fresh = np.empty((2, len(tops)))
    for k in prange(len(tops)):  # both turned rows share each pass over another
        fresh[0, k] = _bound(held, hints, i, signed(k))
        fresh[1, k] = _bound(held, hints, j, signed(k))
    store(scores, tops, i, fresh[0], 0)
    store(scores, tops, j, fresh[1], 0)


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
