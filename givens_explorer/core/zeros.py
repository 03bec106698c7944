"""How many zeros a rotation of two rows can make: the points that share one folded angle."""

import numpy as np

from .jit import kernel, vector_kernel
from .kinks import fold, small_angle

ZERO = 1e-13  # what rounding leaves of an entry that is truly zero
_CELLS = 2.0**28  # angles are counted in cells of about this fineness


@vector_kernel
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

    Angles are counted in a hash table. The longest point decides ties and sets the turn, since it
    knows its angle best.
    """
    size = 4
    while size < 2 * len(x):
        size *= 2
    cells, counts = np.zeros(size, np.int32), np.zeros(size, np.int32)
    slots = np.empty(len(x), np.int32)
    for k in range(len(x)):
        p, q = fold(x[k], y[k])
        slots[k] = np.int32(_CELLS * p / (p + q) + 1.37) if min(p, q) > ZERO else 0
    most = 0
    for k in range(len(x)):
        cell, slots[k] = slots[k], -1
        if cell:
            slot = (cell * 2654435761 >> 16) & (size - 1)
            while cells[slot] != 0 and cells[slot] != cell:
                slot = (slot + 1) & (size - 1)
            cells[slot], slots[k] = cell, slot
            counts[slot] += 1
            most = max(most, counts[slot])
    longest, best = 0.0, -1
    for k in range(len(x)):
        if (
            slots[k] >= 0
            and counts[slots[k]] == most
            and x[k] ** 2 + y[k] ** 2 > longest + 1e-14 * longest
        ):
            longest, best = x[k] ** 2 + y[k] ** 2, k
    return most, small_angle(*fold(x[best], y[best])) if most else 0.0
