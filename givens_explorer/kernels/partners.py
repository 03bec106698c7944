"""For each row, a short list of the rows with which a rotation promises most.

A rotation gains only where both rows have large entries. So the *screen* ranks a row's partners by
the sum of |x| |y| over its own heaviest columns, and only the first few are scored. That costs a
multiple of d a step. A score is stale once the partner has turned, and is made anew if it comes
to the top.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .jit import kernel, vector_kernel
from .numbers import Number, size
from .potential_search import Search, best_turn
from .potential_table import potential_after
from .scans import argmax, largest

LEAST_GAIN = 1e-12
_TIE = 1e-9  # gains that agree to this share tie, so that rounding does not decide between them
_HEAVY_COLUMNS = 32
_FAVOUR = 1.005  # just more than `largest` takes for a tie
_LEAST_SIZE = 1e-15  # products of smaller ones would be denormal in single precision, and slow
_PADDING = 16  # keeps the entries of one column from competing for one set of the cache
_ROWS_AT_ONCE = 16


class _Lists(NamedTuple):
    sizes: np.ndarray  # [column, row]: |R| transposed, so that the screen reads along memory
    potentials: np.ndarray  # [row]
    versions: np.ndarray  # [row]: how often it has changed
    partners: np.ndarray  # [row, slot]
    gains: np.ndarray  # [row, slot]
    seen: np.ndarray  # [row, slot]: the partner's version when that gain was found
    tops: np.ndarray  # [row]: its largest gain


class Partners:
    """Lists of `count` partners for the live `rows`. `search` scores a pair under the `table`."""

    def __init__(self, rows: np.ndarray, table: np.ndarray, count: int, search: Search) -> None:
        d = len(rows)
        slots = d, count
        self.search = search
        self._rows, self._table = rows, table
        self._lists = _Lists(
            sizes=np.zeros((d, d + _PADDING), np.float32),
            potentials=np.zeros(d),
            versions=np.zeros(d, np.int64),
            partners=np.zeros(slots, np.int64),
            gains=np.zeros(slots),
            seen=np.zeros(slots, np.int64),
            tops=np.zeros(d),
        )

    def fill(self) -> Iterator[float]:
        """Make every list, and yield the share that is done."""
        d = len(self._rows)
        batches = np.array_split(np.arange(d), -(-d // _ROWS_AT_ONCE))
        for batch in batches:
            _read(self._rows, self._table, self._lists, batch)
            yield 0.0
        for batch in batches:
            _make_lists(self._rows, self._table, self._lists, batch, self.search)
            yield (batch[-1] + 1) / d

    def take(self, search: Search) -> tuple[int, int, float, Number] | None:
        """Take the best pair, if any gains, off its list. `search` finds its gain and its turn."""
        i, j = _take(self._rows, self._table, self._lists, self.search)
        if i < 0:
            return None
        before = self._lists.potentials[i] + self._lists.potentials[j]
        return i, j, *best_turn(self._rows[i], self._rows[j], before, self._table, search)

    def rescore(self, i: int, j: int) -> None:
        """After these rows have turned."""
        turned = np.array([i, j])
        _read(self._rows, self._table, self._lists, turned)
        _make_lists(self._rows, self._table, self._lists, turned, self.search)


@kernel
def _read(rows: np.ndarray, table: np.ndarray, lists: _Lists, changed: np.ndarray) -> None:
    squares = np.empty(2 * len(rows))
    for i in changed:
        row = rows[i]
        for k in range(len(row)):
            lists.sizes[k, i] = _narrowed(row[k])
        lists.potentials[i] = potential_after(row, row, 0 * row[0], table, squares) / 2
        lists.versions[i] += 1


@kernel
def _narrowed(entry: Number) -> float:
    return size(entry) if size(entry) > _LEAST_SIZE else 0.0


@vector_kernel
def screen(row: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """For every row y, the sum of |row| |y| over this row's heaviest columns."""
    d = len(row)
    own, overlaps = np.empty(d, np.float32), np.zeros(d, np.float32)
    for k in range(d):
        own[k] = _narrowed(row[k])
    for heavy in largest(own, min(_HEAVY_COLUMNS, d), 0):
        weight, column = own[heavy], sizes[heavy]
        for j in range(d):
            overlaps[j] += weight * column[j]
    return overlaps


@kernel
def _make_lists(
    rows: np.ndarray, table: np.ndarray, lists: _Lists, changed: np.ndarray, search: Search
) -> None:
    for i in changed:
        overlaps = screen(rows[i], lists.sizes)
        overlaps[i] = -1
        _favour_butterflies(overlaps, i)
        for slot, j in enumerate(largest(overlaps, lists.partners.shape[1], i)):
            lists.partners[i, slot] = j
            _score(rows, table, lists, i, slot, search)
        lists.tops[i] = lists.gains[i, argmax(lists.gains[i])]


@kernel
def _favour_butterflies(overlaps: np.ndarray, i: int) -> None:
    """Break ties for the rows whose number differs from i in one bit, as fast transforms pair them.

    In a Hadamard or a DFT matrix, all rows have the same sizes, so the screen alone is blind.
    """
    bit = 1
    while bit < len(overlaps):
        if i ^ bit < len(overlaps):
            overlaps[i ^ bit] *= _FAVOUR
        bit *= 2


@kernel
def _score(
    rows: np.ndarray, table: np.ndarray, lists: _Lists, i: int, slot: int, search: Search
) -> None:
    j = lists.partners[i, slot]
    before = lists.potentials[i] + lists.potentials[j]
    lists.gains[i, slot] = best_turn(rows[i], rows[j], before, table, search)[0]
    lists.seen[i, slot] = lists.versions[j]


@kernel
def _take(rows: np.ndarray, table: np.ndarray, lists: _Lists, search: Search) -> tuple[int, int]:
    while True:
        most = lists.tops[argmax(lists.tops)]
        if most <= LEAST_GAIN:
            return -1, -1
        i = _first_above(lists.tops, most * (1 - _TIE))
        slot = _first_above(lists.gains[i], most * (1 - _TIE))
        j = lists.partners[i, slot]
        fresh = lists.seen[i, slot] == lists.versions[j]
        if fresh:
            lists.gains[i, slot] = 0.0
        else:
            _score(rows, table, lists, i, slot, search)
        lists.tops[i] = lists.gains[i, argmax(lists.gains[i])]
        if fresh:
            return min(i, j), max(i, j)


@kernel
def _first_above(values: np.ndarray, least: float) -> int:
    place = 0
    while values[place] < least:
        place += 1
    return place
