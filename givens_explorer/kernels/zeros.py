"""How many zeros a rotation of two rows can make: the points that share one folded angle."""

import numpy as np

from .jit import kernel
from .kinks import fold, small_angle

ZERO = 1e-13  # what rounding leaves of an entry that is truly zero
_CELLS = 2.0**28  # angles in one of this many cells count as equal
_SHIFT = 1.37  # keeps cell 0 for the axes, and simple fractions off the cells' borders


@kernel
def supports(x: np.ndarray, y: np.ndarray) -> tuple[int, int]:
    """How many points lie off both axes, and how many on one."""
    off = on = 0
    for k in range(len(x)):
        in_x, in_y = abs(x[k]) > ZERO, abs(y[k]) > ZERO
        off += in_x & in_y
        on += in_x ^ in_y
    return off, on


@kernel
def commonest_angle(x: np.ndarray, y: np.ndarray) -> tuple[int, float]:
    """The most points off the axes that share an angle, and the turn that puts them on one.

    The longest such point sets the turn, since it knows its angle best.
    """
    d, size = len(x), 4
    while size < 4 * d:
        size *= 2
    cells = np.empty(d, np.int32)
    for k in range(d):
        p, q = fold(x[k], y[k])
        cells[k] = np.int32(_CELLS * p / (p + q) + _SHIFT if min(p, q) > ZERO else 0.0)

    leaders = np.full(size, -1, np.int32)  # a hash table of the first point in each cell
    counts, group = np.zeros(d, np.int32), np.arange(d)
    for k in range(d):
        if cells[k]:
            slot = (cells[k] * 2654435761 >> 16) & (size - 1)
            while leaders[slot] >= 0 and cells[leaders[slot]] != cells[k]:
                slot = (slot + 1) & (size - 1)
            if leaders[slot] < 0:
                leaders[slot] = k
            group[k] = leaders[slot]
            counts[group[k]] += 1

    most, longest, best = counts.max(), 0.0, 0
    for k in range(d):
        length = x[k] ** 2 + y[k] ** 2
        if counts[group[k]] == most and length > longest * (1 + 1e-9):
            longest, best = length, k
    return most, small_angle(*fold(x[best], y[best]))
