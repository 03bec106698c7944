"""A good rotation of two complex rows under the L1 norm, and a cheap bound on its gain.

A complex rotation is an axis on a sphere, and the rows' L1 norm has a kink at each axis that puts
a zero in one of the points (x[k], y[k]). Unlike in the real case, the least norm may lie off every
kink, though barely. Only the kinks of the heaviest points are tried, since those are the deepest:
that costs O(d) a pair, and leads to the same errors as trying all of them.

Structured matrices are full of ties. Weights that agree to single precision, less its last bits,
count as equal, and then the first column comes first. Of two gains that tie, the earlier one wins.
"""

import math

import numpy as np

from .jit import kernel, vector_kernel
from .numbers import size, squared, unit
from .table import TIE

HEAVIEST = 4
_NOISE = 1e-24  # a point of less weight has an axis of rounding errors
_NORMAL = np.float32(1e-30)  # keeps sums of squares from being denormal, which is slow
_LEAST_PRODUCT = np.float32(1e-37)  # under that of any two narrowed sizes but zeros


@kernel
def narrow(row: np.ndarray, rough: np.ndarray) -> float:
    """Put a row's real parts, imaginary parts and sizes into `rough`, and return its L1 norm."""
    norm = 0.0
    for k in range(len(row)):
        rough[0, k] = row[k].real if abs(row[k].real) > 1e-18 else 0.0
        rough[1, k] = row[k].imag if abs(row[k].imag) > 1e-18 else 0.0
        rough[2, k] = size(row[k]) if squared(row[k]) > 1e-36 else 0.0
        norm += rough[2, k]
    return norm


@kernel
def heaviest(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """The columns to try, from two narrowed rows. Each key is a weight's bits, then its column."""
    d, places = x.shape[1], 255
    while places < d:
        places = 2 * places + 1
    keys, columns = np.empty(d + HEAVIEST, np.int32), np.empty(HEAVIEST, np.int64)
    for k in range(d):
        bits = np.float32(x[2, k] * x[2, k] + y[2, k] * y[2, k]).view(np.int32)
        keys[k] = (np.int32(bits + places // 2) | np.int32(places)) - np.int32(k)
    count = 0
    while count < min(HEAVIEST, d):
        most = np.int32(-1)
        for k in range(d):
            most = max(most, keys[k])
        if most < np.float32(_NOISE).view(np.int32):
            break
        columns[count] = places - (most & places)
        keys[columns[count]] = -1
        count += 1
    return columns[:count]


@kernel
def kink(x: complex, y: complex) -> complex:
    """The turn of at most 45° that puts a zero in a point. If both would do, it is in x."""
    angle = math.atan2(size(x), size(y))
    angle = angle - math.pi / 2 if angle > math.pi / 4 + 1e-12 else angle
    return angle * unit(x * y.conjugate())


@vector_kernel
def rough_gain(x: np.ndarray, y: np.ndarray, norm: float, bar: float) -> float:
    """An upper bound on `best_turn`'s gain, from two narrowed rows whose L1 norms add up to `norm`.

    With the slope t of either turn that makes a zero, the rows become x - t y and y + t* x, over
    sqrt(1 + |t|²). Before that division their norm is convex in t, so it lies above its tangent at
    0. Only a kink whose gain by the tangent reaches `bar` is summed; all are, if it is infinite.
    """
    tangent, least = _tangent(x, y), norm
    for m in heaviest(x, y):
        upper, lower = complex(x[0, m], x[1, m]), complex(y[0, m], y[1, m])
        slope = np.complex128(upper) * np.complex128(lower).conjugate()
        slope /= -(np.float64(x[2, m]) ** 2) if x[2, m] > y[2, m] else np.float64(y[2, m]) ** 2
        stretch = math.sqrt(1 + squared(slope))
        after: float = (norm + (slope * tangent).real) / stretch
        if norm - after >= bar or math.isinf(bar):
            after = _rough_norm(x, y, slope) / stretch
        least = min(least, after)
    # In any order, a float32 sum of d terms is off by at most d 2^-24 of their sizes. The tangent
    # has two sums, and each term is off by under 32 roundings, those of the slope included.
    return norm - least + (2 * x.shape[1] + 64) * 2.0**-24 * norm


@vector_kernel
def _tangent(x: np.ndarray, y: np.ndarray) -> complex:
    """The g for which the norm of x - t y and y + t* x starts to grow as Re(t g)."""
    real = imaginary = np.float32(0)
    for k in range(x.shape[1]):
        weight = (x[2, k] - y[2, k]) / max(x[2, k] * y[2, k], _LEAST_PRODUCT)
        real += weight * (x[0, k] * y[0, k] + x[1, k] * y[1, k])
        imaginary += weight * (x[0, k] * y[1, k] - x[1, k] * y[0, k])
    return complex(np.float64(real), np.float64(imaginary))


@vector_kernel
def _rough_norm(x: np.ndarray, y: np.ndarray, slope: complex) -> float:
    """The L1 norm of x - t y and y + t* x, for the slope t."""
    p, q, total = np.float32(slope.real), np.float32(slope.imag), np.float32(0)
    for k in range(x.shape[1]):
        a, b = x[0, k] - p * y[0, k] + q * y[1, k], x[1, k] - p * y[1, k] - q * y[0, k]
        c, e = y[0, k] + p * x[0, k] + q * x[1, k], y[1, k] + p * x[1, k] - q * x[0, k]
        total += np.sqrt(_NORMAL + a * a + b * b) + np.sqrt(_NORMAL + c * c + e * e)
    return np.float64(total)


@kernel
def best_turn(x: np.ndarray, y: np.ndarray, bar: float) -> tuple[float, complex]:
    """The largest fall in the L1 norm of two rows, over the kinks tried, and its turn.

    It is always exact, whatever the `bar` under which the real kernel may stop at a bound.
    """
    rough = np.empty((2, 3, len(x)), np.float32)
    narrow(x, rough[0])
    narrow(y, rough[1])
    before, most, best, gained = _norm_after(x, y, 0j), 0.0, 0j, -math.inf
    for m in heaviest(rough[0], rough[1]):
        turn = kink(x[m], y[m])
        gain = before - _norm_after(x, y, turn)
        most = max(most, gain)
        if gain > gained + TIE:
            best, gained = turn, gain
    return most, best


@vector_kernel
def _norm_after(x: np.ndarray, y: np.ndarray, turn: complex) -> float:
    c, s, total = math.cos(abs(turn)), math.sin(abs(turn)) * unit(turn), 0.0
    for k in range(len(x)):
        total += size(c * x[k] - s * y[k]) + size(s.conjugate() * x[k] + c * y[k])
    return total
