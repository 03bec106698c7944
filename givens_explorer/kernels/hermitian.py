"""A Hermitian matrix under M <- G^H M G, without ever walking down a column.

A rotation changes two rows and two columns, and each entry of a column lies in another cache line.
So the columns' share is only written in a log, and a row replays what it has missed when it is next
needed. The work is the same, but it is done in the nearest cache.
"""

import math
from typing import NamedTuple

import numpy as np

from .jit import kernel, vector_kernel
from .numbers import Number, polar, squared


class Hermitian(NamedTuple):
    rows: np.ndarray  # with zeros for the diagonal, whose size would drown the rest in a sum
    diagonal: np.ndarray
    seen: np.ndarray  # how much of the log each row has replayed; the last is the log's length
    pairs: np.ndarray  # the log
    blocks: np.ndarray  # and each rotation's cosine and sine


def hermitian(d: int, dtype: type) -> Hermitian:
    """All zeros."""
    log: tuple[np.ndarray, np.ndarray] = (
        np.empty((16 * d, 2), np.uint32),
        np.empty((16 * d, 2), dtype),
    )
    return Hermitian(np.zeros((d, d), dtype), np.zeros(d), np.zeros(d + 1, np.int64), *log)


@vector_kernel
def row(m: Hermitian, k: int) -> np.ndarray:
    """Row k, brought up to date."""
    x, pairs, blocks = m.rows[k], m.pairs[m.seen[k] : m.seen[-1]], m.blocks[m.seen[k] : m.seen[-1]]
    for n in range(len(pairs)):
        i, j, c, s = pairs[n, 0], pairs[n, 1], blocks[n, 0], blocks[n, 1]
        x[i], x[j] = c * x[i] - s.conjugate() * x[j], s * x[i] + c * x[j]
    m.seen[k] = m.seen[-1]
    return x


@vector_kernel
def flush(m: Hermitian) -> float:
    """Bring every row up to date, empty the log, and return the off-diagonal sum of squares."""
    total = 0.0
    for k in range(len(m.rows)):
        x = row(m, k)
        for n in range(len(x)):
            total += squared(x[n])
    m.seen[:] = 0
    return total


@vector_kernel
def conjugate(m: Hermitian, i: int, j: int, turn: Number) -> None:
    """M <- G^H M G."""
    if m.seen[-1] == len(m.pairs):
        flush(m)
    x, y, n = row(m, i), row(m, j), m.seen[-1]
    angle, direction = polar(turn)
    c, s = math.cos(angle), math.sin(angle) * direction
    pivot, gap = x[j], m.diagonal[i] - m.diagonal[j]
    shift = squared(s) * gap + 2 * c * (pivot * s.conjugate()).real
    m.diagonal[i] -= shift
    m.diagonal[j] += shift
    m.pairs[n, 0], m.pairs[n, 1], m.blocks[n, 0], m.blocks[n, 1] = i, j, c, s
    cosine, sine = m.blocks[n, 0], m.blocks[n, 1]  # in the rows' own precision
    for k in range(len(x)):
        x[k], y[k] = cosine * x[k] - sine * y[k], sine.conjugate() * x[k] + cosine * y[k]
    x[i] = y[j] = 0
    x[j] = gap * c * s + c * c * pivot - s * s * pivot.conjugate()
    y[i] = x[j].conjugate()
    m.seen[i] = m.seen[j] = m.seen[-1] = n + 1


@kernel
def conjugate_all(m: Hermitian, pairs: np.ndarray, turns: np.ndarray) -> None:
    for n in range(len(turns)):
        conjugate(m, pairs[n, 0], pairs[n, 1], turns[n])
