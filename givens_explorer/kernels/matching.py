"""The signed permutation nearest to a matrix, kept up to date while its rows change.

That permutation maximises the sum of |R[i, column[i]]|. Its proof is a profit for every row and a
price for every column, with profit[i] + price[k] >= |R[i, k]| everywhere and equality at the
matches. A changed row breaks only its own part of that, and one shortest augmenting path seats
it again.
"""

from typing import NamedTuple

import numpy as np

from .jit import kernel
from .scans import find

_FREE = -1


class Matching(NamedTuple):
    column: np.ndarray  # of each row
    row: np.ndarray  # of each column
    profit: np.ndarray  # of each row
    price: np.ndarray  # of each column

    def transposed(self) -> "Matching":
        return Matching(self.row, self.column, self.price, self.profit)


def unmatched(d: int) -> Matching:
    return Matching(np.full(d, _FREE), np.full(d, _FREE), np.zeros(d), np.zeros(d))


@kernel
def rematch(
    matrix: np.ndarray,
    rows: np.ndarray,
    column: np.ndarray,
    row: np.ndarray,
    profit: np.ndarray,
    price: np.ndarray,
) -> None:
    """Seat the given rows, which are new or have changed."""
    d, level = len(matrix), price[0]
    if abs(level) > 4:  # only the sums matter, and small terms keep them precise
        for k in range(d):
            profit[k], price[k] = profit[k] + level, price[k] - level
    for i in rows:
        if column[i] != _FREE:
            row[column[i]] = _FREE
            column[i] = _FREE
        best = -np.inf
        for k in range(d):
            best = max(best, abs(matrix[i, k]) - price[k])
        profit[i] = best

    # One path in a hundred is so long that a search from its start visits nearly every row.
    # Searches from both ends, in turns that grow, meet after a quarter of that work.
    free = np.flatnonzero(row == _FREE)
    for i in rows:
        limit = 64 if len(free) == len(rows) <= 2 else d
        while column[i] == _FREE:
            _search(matrix, i, free, limit, column, row, profit, price)
            for goal in free:
                if column[i] == _FREE and row[goal] == _FREE:
                    _search(matrix.T, int(goal), rows, limit // 2, row, column, price, profit)
            limit *= 3


@kernel
def _search(
    matrix: np.ndarray,
    start: int,
    goals: np.ndarray,
    limit: int,
    column: np.ndarray,
    row: np.ndarray,
    profit: np.ndarray,
    price: np.ndarray,
) -> None:
    """Dijkstra's search from a free row, and a shift along the path if it reaches a free column.

    A search cut short by `limit` still moves profits and prices, which shortens the next one.
    """
    d = len(matrix)
    distance = np.full(d, np.inf)
    barrier = price.copy()  # infinite once a column is settled, so that nothing reaches it again
    visited, settled, reached = np.empty(d, np.int64), np.empty(d, np.int64), np.zeros(d + 1)
    i, count = start, 0  # visited[n] is reached at reached[n], and settles settled[n]
    while i != _FREE and count < limit:
        nearest = _relax(matrix[i], reached[count] + profit[i], barrier, distance)
        k = find(distance.view(np.int64), nearest)
        for goal in goals:  # among ties, a free column ends the search
            if row[goal] == _FREE and distance[goal] <= distance[k] + 1e-15:
                k = goal
                break
        visited[count], settled[count], reached[count + 1] = i, k, distance[k]
        distance[k] = barrier[k] = np.inf
        i, count = row[k], count + 1

    # Predecessors are found again on the way back: that is cheaper than storing them all.
    n = count if i == _FREE else 0
    while n > 0:
        k, source, least = settled[n - 1], 0, np.inf
        for m in range(n):
            through = reached[m] + profit[visited[m]] - abs(matrix[visited[m], k])
            if through < least:
                source, least = m, through
        column[visited[source]], row[k], n = k, visited[source], source
    for n in range(count):
        profit[visited[n]] -= reached[count] - reached[n]
        price[settled[n]] += reached[count] - reached[n + 1]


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
