"""Any potential as a table, so that one compiled kernel serves them all.

A potential φ is a function of an entry's size. It is tabulated against the squared size, which
needs no square root, and in which the part of φ that no rotation changes is a straight line. Each
octave is cut into segments, with a parabola on each. The top bits of a float number its segment.
"""

import math
from collections.abc import Callable

import numpy as np

from .jit import kernel, vector_kernel
from .numbers import Number, polar, squared

Potential = Callable[[np.ndarray], np.ndarray]

_SEGMENT_BITS = 5  # 32 segments an octave, with which a power is off by about 1e-7 of itself
_DROPPED_BITS = 52 - _SEGMENT_BITS  # the rest of a float64's mantissa
_LEAST_SQUARE = 2.0**-80  # sizes under 1e-12 are rounding errors, and all count alike
_FIRST, _LAST = (np.array([_LEAST_SQUARE, 1.0]).view(np.int64) >> _DROPPED_BITS).tolist()


def _squares() -> np.ndarray:
    """The start, the middle and the end of each segment, as three rows."""
    edges = (np.arange(_FIRST, _LAST + 1, dtype=np.int64) << _DROPPED_BITS).view(np.float64)
    return np.array([edges[:-1], (edges[:-1] + edges[1:]) / 2, edges[1:]])


def sampled_sizes() -> np.ndarray:
    """Zero, and the sizes at which `tabulate` evaluates a potential. They ascend to 1."""
    return np.sqrt(np.union1d(0.0, _squares()))


def tabulate(phi: Potential) -> np.ndarray:
    """A row (a, b, c) for each segment, on which φ(x) is a + b x² + c x⁴."""
    start, middle, end = squares = _squares()
    at_start, at_middle, at_end = (phi(sizes) for sizes in np.sqrt(squares))
    slope = (at_middle - at_start) / (middle - start)
    bend = ((at_end - at_middle) / (end - middle) - slope) / (end - start)
    constant = at_start - start * (slope - bend * middle)
    table = np.column_stack([constant, slope - bend * (start + middle), bend])
    return np.vstack([table, table[-1]])  # a size of exactly 1 starts another segment


def table_error(phi: Potential, table: np.ndarray) -> float:
    """The table's largest error at zero, and a quarter of the way from either end of a segment."""
    start, middle, end = _squares()
    squares = np.array([(start + middle) / 2, (middle + end) / 2])
    constant, slope, bend = table[:-1].T
    tabulated = constant + squares * (slope + squares * bend)
    errors = tabulated.ravel() - phi(np.sqrt(squares).ravel())
    at_zero = np.ptp(phi(np.sqrt([0.0, _LEAST_SQUARE])))
    return float(max(np.abs(errors).max(), at_zero))


@vector_kernel
def potential_after(
    x: np.ndarray, y: np.ndarray, turn: Number, table: np.ndarray, squares: np.ndarray
) -> float:
    """The sum of φ over two rows, if they were turned. `squares` is room for both."""
    angle, direction = polar(turn)
    c, s = math.cos(angle), math.sin(angle) * direction
    upper, lower = squares[: len(x)], squares[len(x) :]
    for k in range(len(x)):
        upper[k] = _clipped(squared(c * x[k] - s * y[k]))
        lower[k] = _clipped(squared(s.conjugate() * x[k] + c * y[k]))
    return _sum_from_table(squares, table)


@kernel
def _sum_from_table(squares: np.ndarray, table: np.ndarray) -> float:
    """The sum of φ over an even number of squared sizes.

    This loop must not be vectorised. It would then read the table with gather instructions, which
    on some processors take four times as long as plain loads.
    """
    bits, coefficients = squares.view(np.uint64), table.ravel()
    total = 0.0
    for pair in range(len(squares) // 2):  # so that only every other sum waits for the last
        even = _looked_up(squares[2 * pair], bits[2 * pair], coefficients)
        odd = _looked_up(squares[2 * pair + 1], bits[2 * pair + 1], coefficients)
        total += even + odd
    return total


@vector_kernel
def _looked_up(square: float, bits: np.uint64, coefficients: np.ndarray) -> float:
    # Unsigned, so that no index is checked for being negative.
    one, two, three = np.uint64(1), np.uint64(2), np.uint64(3)
    row = ((bits >> np.uint64(_DROPPED_BITS)) - np.uint64(_FIRST)) * three
    slope = coefficients[row + one] + square * coefficients[row + two]
    return coefficients[row] + square * slope


@vector_kernel
def _clipped(square: float) -> float:
    square = square if square > _LEAST_SQUARE else _LEAST_SQUARE
    return square if square < 1.0 else 1.0
