"""A Hermitian matrix under M <- G^H M G.

Its rows hold zeros for the diagonal, whose size would drown the rest in a sum.
"""

import math

import numpy as np

from .column_log import Logged, logged, row, turn_columns
from .jit import kernel, vector_kernel
from .numbers import Number, polar, squared


def hermitian(d: int, dtype: type) -> Logged:
    """All zeros."""
    return logged(np.zeros((d, d), dtype), np.zeros(d))


@vector_kernel
def conjugate(m: Logged, i: int, j: int, turn: Number) -> None:
    """M <- G^H M G."""
    x, y = row(m, i), row(m, j)
    angle, direction = polar(turn)
    c, s = math.cos(angle), math.sin(angle) * direction
    pivot, gap = x[j], m.diagonal[i] - m.diagonal[j]
    shift = squared(s) * gap + 2 * c * (pivot * s.conjugate()).real
    m.diagonal[i] -= shift
    m.diagonal[j] += shift
    n = turn_columns(m, i, j, c, s)
    cosine, sine = m.blocks[n, 0], m.blocks[n, 1]  # in the rows' own precision
    for k in range(len(x)):
        x[k], y[k] = cosine * x[k] - sine * y[k], sine.conjugate() * x[k] + cosine * y[k]
    x[i] = y[j] = 0
    x[j] = gap * c * s + c * c * pivot - s * s * pivot.conjugate()
    y[i] = x[j].conjugate()
    m.seen[i] = m.seen[j] = n + 1


@kernel
def conjugate_all(m: Logged, pairs: np.ndarray, turns: np.ndarray) -> None:
    for n in range(len(turns)):
        conjugate(m, pairs[n, 0], pairs[n, 1], turns[n])
