"""How many zeros a rotation of two rows can make: the points that share one kink."""

import numpy as np

from . import axes, kinks
from .jit import by_kind, kernel
from .numbers import Number, size, squared

ZERO = 1e-13  # what rounding leaves of an entry that is truly zero
_CELLS = 2.0**28  # angles in one of this many cells count as equal
_SHIFT = 1.37  # keeps cell 0 for the axes, and simple fractions off the cells' borders


def _real_bearing(x: float, y: float) -> float:
    p, q = kinks.fold(x, y)
    return p / (p + q)


def _complex_bearing(x: complex, y: complex) -> float:
    """The size of the point's axis along one direction, which no symmetry singles out."""
    lean, mixed = squared(x) - squared(y), x.conjugate() * y
    return abs(0.5377 * lean + 1.4563 * mixed.real + 0.8419 * mixed.imag) / (
        squared(x) + squared(y)
    )


_bearing = by_kind(_real_bearing, _complex_bearing)
"""From 0 to 1, and the same for points that one rotation gives a zero."""
_kink = by_kind(lambda x, y: kinks.kink(x, y), lambda x, y: axes.kink(x, y))


@kernel
def supports(x: np.ndarray, y: np.ndarray) -> tuple[int, int]:
    """How many points lie off both axes, and how many on one."""
    off = on = 0
    for k in range(len(x)):
        in_x, in_y = size(x[k]) > ZERO, size(y[k]) > ZERO
        off += in_x & in_y
        on += in_x ^ in_y
    return off, on


@kernel
def commonest_angle(x: np.ndarray, y: np.ndarray) -> tuple[int, Number]:
    """The most points off the axes that share an angle, and the turn that puts them on one.

    The longest such point sets the turn, since it knows its angle best.
    """
    d, slots = len(x), 4
    while slots < 4 * d:
        slots *= 2
    cells = np.empty(d, np.int32)
    for k in range(d):
        off_axes = min(size(x[k]), size(y[k])) > ZERO
        cells[k] = np.int32(_CELLS * _bearing(x[k], y[k]) + _SHIFT if off_axes else 0.0)

    leaders = np.full(slots, -1, np.int32)  # a hash table of the first point in each cell
    counts, group = np.zeros(d, np.int32), np.arange(d)
    for k in range(d):
        if cells[k]:
            slot = (cells[k] * 2654435761 >> 16) & (slots - 1)
            while leaders[slot] >= 0 and cells[leaders[slot]] != cells[k]:
                slot = (slot + 1) & (slots - 1)
            if leaders[slot] < 0:
                leaders[slot] = k
            group[k] = leaders[slot]
            counts[group[k]] += 1

    most, longest, best = counts.max(), 0.0, 0
    for k in range(d):
        length = squared(x[k]) + squared(y[k])
        if counts[group[k]] == most and length > longest * (1 + 1e-9):
            longest, best = length, k
    return most, _kink(x[best], y[best])
