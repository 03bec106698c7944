"""The signed permutation nearest to a matrix, kept up to date while its rows change.

That permutation maximises the sum of |R[i, column[i]]|. Its proof is a price for every column
under which each row holds the column with its best |R[i, k]| - price[k]. When a row changes, only
that row can be discontent, and one shortest augmenting path seats it again.
"""

from typing import NamedTuple

import numpy as np

from .jit import kernel
from .scans import find

_FREE = -1


class Matching(NamedTuple):
    column: np.ndarray  # of each row
    row: np.ndarray  # of each column
    price: np.ndarray  # of each column


def unmatched(d: int) -> Matching:
    return Matching(np.full(d, _FREE), np.full(d, _FREE), np.zeros(d))


def transposed(matrix: np.ndarray, matching: Matching) -> Matching:
    """The same matching for `matrix.T`: the rows' profits are its prices."""
    column, row, price = matching
    profit = np.abs(matrix[np.arange(len(row)), column]) - price[column]
    return Matching(row, column, profit - profit.min())


@kernel
def rematch(
    matrix: np.ndarray, rows: np.ndarray, column: np.ndarray, row: np.ndarray, price: np.ndarray
) -> None:
    """Seat the given rows, which are new or have changed."""
    for i in rows:
        if column[i] != _FREE:
            row[column[i]] = _FREE
            column[i] = _FREE
    if price[0] > 16:  # prices only rise, and only their differences matter
        price -= price.min()
    for i in rows:
        _augment(matrix, i, column, row, price)


@kernel
def _augment(
    matrix: np.ndarray, start: int, column: np.ndarray, row: np.ndarray, price: np.ndarray
) -> None:
    """Dijkstra's search from a free row to the nearest free column, then a shift along the path."""
    d = len(matrix)
    distance = np.full(d, np.inf)
    barrier = price.copy()  # infinite once a column is settled, so that nothing reaches it again
    settled, reached, offsets = np.empty(d, np.int64), np.empty(d), np.empty(d)
    bits = distance.view(np.int64)
    free = np.flatnonzero(row == _FREE)
    offsets[0] = 1.0  # no entry is larger and no price negative, so distances are not negative
    i, count = start, 0
    while True:
        nearest = _relax(matrix[i], offsets[count], barrier, distance)
        k = find(bits, nearest)
        for other in free:  # among ties, a free column ends the search
            if distance[other] <= distance[k] + 1e-15:
                k = other
                break
        settled[count], reached[count] = k, distance[k]
        if row[k] == _FREE:
            break
        i = row[k]
        offsets[count + 1] = distance[k] + abs(matrix[i, k]) - price[k]
        distance[k] = barrier[k] = np.inf
        count += 1

    # Predecessors are found again on the way back: that is cheaper than storing them all.
    searched = row[settled[: count + 1]]
    n = count
    while n >= 0:
        k = settled[n]
        i, source, least = start, 0, offsets[0] - abs(matrix[start, k])
        for m in range(n):
            through = offsets[m + 1] - abs(matrix[searched[m], k])
            if through < least:
                i, source, least = searched[m], m + 1, through
        column[i], row[k] = k, i
        n = source - 1
    for n in range(count):
        price[settled[n]] += max(reached[count] - reached[n], 0.0)


@kernel
def _relax(values: np.ndarray, offset: float, barrier: np.ndarray, distance: np.ndarray) -> int:
    """Shorten the distances through one row, and return the bits of the least."""
    bits = distance.view(np.int64)
    nearest = np.iinfo(np.int64).max
    for k in range(len(values)):
        through = np.float64(abs(offset - abs(values[k]) + barrier[k])).view(np.int64)
        bits[k] = min(bits[k], through)
        nearest = min(nearest, bits[k])
    return nearest
