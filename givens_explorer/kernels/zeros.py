"""How many zeros a rotation of two rows can make: the points that share one kink."""

import math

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
    d = len(x)
    cells, lengths = np.empty(d, np.int32), np.empty(d)
    for k in range(d):
        off_axes = min(size(x[k]), size(y[k])) > ZERO
        cells[k] = np.int32(_CELLS * _bearing(x[k], y[k]) + _SHIFT if off_axes else 0.0)
        lengths[k] = squared(x[k]) + squared(y[k])
    shared = _sharing(cells)
    most, longest, best = shared.max(), 0.0, 0
    for k in range(d):
        if lengths[k] > longest and shared[k] == most:
            longest, best = lengths[k] * (1 + 1e-9), k
    return most, _kink(x[best], y[best])


@kernel
def _sharing(cells: np.ndarray) -> np.ndarray:
    """How many points lie in each point's cell, or 0 for the cell of the axes.

    In a dense matrix nearly every point is alone, which a sieve shows without a branch.
    """
    d = len(cells)
    sieve, shared = np.zeros(2 ** _bits(16 * d), np.uint8), np.empty(d, np.int32)
    for k in range(d):
        sieve[_slot(cells[k], sieve)] = min(sieve[_slot(cells[k], sieve)] + 1, 2)
        shared[k] = cells[k] > 0
    suspects, count = np.empty(d, np.uint32), 0
    for k in range(d):
        suspects[count] = k
        count += (sieve[_slot(cells[k], sieve)] > 1) & (cells[k] > 0)

    leaders = np.full(2 ** _bits(4 * count), -1, np.int32)  # a hash table of each cell's first
    group = np.empty(count, np.uint32)
    for n, k in enumerate(suspects[:count]):
        slot = (cells[k] * 2654435761 >> 16) & (len(leaders) - 1)
        while leaders[slot] >= 0 and cells[leaders[slot]] != cells[k]:
            slot = (slot + 1) & (len(leaders) - 1)
        if leaders[slot] < 0:
            leaders[slot], shared[k] = k, 0
        group[n] = leaders[slot]
        shared[group[n]] += 1
    for n, k in enumerate(suspects[:count]):
        shared[k] = shared[group[n]]
    return shared


@kernel
def _slot(cell: int, sieve: np.ndarray) -> np.uint64:
    return np.uint64(cell & (len(sieve) - 1))


@kernel
def _bits(count: int) -> int:
    return math.frexp(count)[1]
