"""A matrix whose columns turn, without anything ever walking down a column.

Each entry of a column lies in another cache line. So a rotation of columns is only written in a
log, and a row replays what it has missed when it is next needed. The work is the same, but it is
done in the nearest cache.
"""

from typing import NamedTuple

import numpy as np

from .jit import kernel, vector_kernel
from .numbers import Number, squared


class Logged(NamedTuple):
    rows: np.ndarray
    diagonal: np.ndarray  # its owner's to keep up to date
    seen: np.ndarray  # how much of the log each row has replayed; the last is the log's length
    pairs: np.ndarray  # the log
    blocks: np.ndarray  # and each rotation's cosine and sine


def logged(rows: np.ndarray, diagonal: np.ndarray) -> Logged:
    """It takes over the arrays."""
    d = len(rows)
    pairs, blocks = np.empty((16 * d, 2), np.uint32), np.empty((16 * d, 2), rows.dtype)
    return Logged(rows, diagonal, np.zeros(d + 1, np.int64), pairs, blocks)


@vector_kernel
def row(m: Logged, k: int) -> np.ndarray:
    """Row k, brought up to date."""
    x, pairs, blocks = m.rows[k], m.pairs[m.seen[k] : m.seen[-1]], m.blocks[m.seen[k] : m.seen[-1]]
    for n in range(len(pairs)):
        i, j, c, s = pairs[n, 0], pairs[n, 1], blocks[n, 0], blocks[n, 1]
        x[i], x[j] = c * x[i] - s.conjugate() * x[j], s * x[i] + c * x[j]
    m.seen[k] = m.seen[-1]
    return x


@vector_kernel
def flush(m: Logged) -> float:
    """Bring every row up to date, empty the log, and return the rows' sum of squares."""
    total = 0.0
    for k in range(len(m.rows)):
        x = row(m, k)
        for n in range(len(x)):
            total += squared(x[n])
    m.seen[:] = 0
    return total


@kernel
def turn_columns(m: Logged, i: int, j: int, cosine: float, sine: Number) -> int:
    """M <- M G. Returns its place in the log."""
    if m.seen[-1] == len(m.pairs):
        flush(m)
    n = m.seen[-1]
    m.pairs[n, 0], m.pairs[n, 1], m.blocks[n, 0], m.blocks[n, 1] = i, j, cosine, sine
    m.seen[-1] += 1
    return n
