"""The best rotation of two rows under the L1 norm, and cheap bounds on its gain.

Let g(a) be the L1 norm of the points (x[k], y[k]) after turning them by a. Quarter turns change
nothing, so fold each point to (p, q) in the first quadrant. Then g(a) = A cos a + B sin a, where
(A, B) starts at (sum(p + q), sum(p - q)) and moves by (-2 p, 2 q) as a passes a point's kink,
atan2(p, q). Those moves trace a quarter of a convex polygon around the origin, and the least value
of g is the distance from the origin to its boundary.

Taking the points in bins, not one by one, cuts the polygon's corners. A chord lies inside, so it
is no further from the origin than the boundary: the nearest chord bounds the gain from above.
"""

import math
from typing import Any

import numpy as np

from .jit import kernel, vector_kernel
from .table import TIE

_ZERO: Any = np.float32(0)
_ONE: Any = np.float32(1)
_SIGN = np.int32(-(2**31))  # a float32's sign bit
_Sums = tuple[Any, Any, Any, Any]
_SAME_KINK = 1e-7  # closer angles differ by rounding, and are no tie between two kinks


@kernel
def fold(x: float, y: float) -> tuple[float, float]:
    """The point turned into the first quadrant by quarter turns."""
    odd = x * y < 0
    return abs(y if odd else x), abs(x if odd else y)


@kernel
def small_angle(p: float, q: float) -> float:
    """The kink of a folded point, in (-pi/4, pi/4]. Rounding does not tip it over the upper end."""
    angle = math.atan2(p, q)
    return -math.atan2(q, p) if angle > math.pi / 4 + 1e-12 else min(angle, math.pi / 4)


@kernel
def kink(x: float, y: float) -> float:
    """The small angle that puts a point on an axis."""
    return small_angle(*fold(x, y))


@kernel
def narrow(row: np.ndarray, rough: np.ndarray) -> None:
    """Copy a row into float32. Products of smaller entries would be denormal, which is slow."""
    for k in range(len(row)):
        rough[k] = row[k] if abs(row[k]) > 1e-18 else 0.0


@kernel
def _chord(a: float, b: float, p: float, q: float) -> float:
    """The squared distance from the origin to the segment from (a, b) to (a - 2 p, b + 2 q)."""
    along = min(max((a * p - b * q) / (p * p + q * q + 1e-300), 0.0), 2.0)
    return (a - along * p) ** 2 + (b + along * q) ** 2


@vector_kernel
def _add(total: _Sums, wanted: Any, terms: _Sums) -> _Sums:
    share = _ONE if wanted else _ZERO  # multiply-adds leave the plain adders free
    return (
        total[0] + share * terms[0],
        total[1] + share * terms[1],
        total[2] + share * terms[2],
        total[3] + share * terms[3],
    )


@kernel
def _mirrored(x: np.int32, y: np.int32) -> tuple[np.int32, _Sums]:
    """From a point's bits: its |slope|, its smaller and larger size, and both signed as p - q is.

    A float's bits are nearly 2^23 times its log2, and any binning at all gives a bound.
    """
    across, up = np.int32(x & ~_SIGN), np.int32(y & ~_SIGN)
    small, large = np.int32(min(across, up)), np.int32(max(across, up))
    sign = np.int32((np.int32(across - up) ^ x ^ y) & _SIGN)
    return np.int32(small - large), (
        small.view(np.float32),
        large.view(np.float32),
        np.int32(small | sign).view(np.float32),
        np.int32(large | sign).view(np.float32),
    )


@vector_kernel
def _binned(x: np.ndarray, y: np.ndarray, near: float, far: float) -> tuple[_Sums, _Sums, _Sums]:
    """Sums over the points within the slope 2^near of an axis, within 2^far, and over all."""
    low, high = np.int32(2**23 * near), np.int32(2**23 * far)
    inner = outer = whole = (_ZERO, _ZERO, _ZERO, _ZERO)
    for k in range(len(x)):
        slope, terms = _mirrored(np.float32(x[k]).view(np.int32), np.float32(y[k]).view(np.int32))
        inner = _add(inner, slope < low, terms)
        outer = _add(outer, slope < high, terms)
        whole = _add(whole, np.True_, terms)
    return inner, outer, whole


@vector_kernel
def _chord_bound(corners: tuple[_Sums, ...], d: int) -> float:
    """From sums over ever more points. Their signs tell the two sides of an axis apart."""
    whole = corners[-1]
    norm, lean = np.float64(whole[0]) + whole[1], np.float64(whole[3]) - whole[2]
    nearest = norm * norm
    for side in (-1.0, 1.0):
        p0 = q0 = 0.0
        for sums in corners:
            p1, q1 = (sums[0] + side * sums[2]) / 2, (sums[1] + side * sums[3]) / 2
            nearest = min(nearest, _chord(norm - 2 * p0, 2 * q0 - side * lean, p1 - p0, q1 - q0))
            p0, q0 = p1, q1
    # In any order, a float32 sum of d terms is off by at most d 2^-24 of their sizes. The norm and
    # a corner, which adds and subtracts such sums, are together off by under five times the norm's.
    return norm - math.sqrt(nearest) + 5 * (d + 2) * 2.0**-24 * norm


@vector_kernel
def rough_gain(x: np.ndarray, y: np.ndarray, first: float, bar: float) -> float:
    """An upper bound on the gain of two float32 rows, from bins held in vector registers.

    Six bins will do if they give a bound under `bar`; otherwise there are fourteen. They are narrow
    beside the axes, since most pairs are at their best near a = 0. The first of the six ends at the
    slope 2^first.
    """
    b, d, whole = _binned(x, y, first, first / 2)
    gain = _chord_bound((b, d, whole), len(x))
    if gain < bar:
        return gain
    a, c, _ = _binned(x, y, 1.35 * first, 0.75 * first)
    e, f, _ = _binned(x, y, first / 3, first / 6)
    return _chord_bound((a, b, c, d, e, f, whole), len(x))


@kernel
def best_turn(x: np.ndarray, y: np.ndarray, bar: float) -> tuple[float, float]:
    """The largest fall in the L1 norm of two rows, and the largest angle that gives it.

    If bins alone show that the gain is under `bar`, the result is that bound and a NaN angle.
    """
    d = len(x)
    bins = min(max(d // 8, 8), 128)
    p, q, home = np.empty(d), np.empty(d), np.empty(d, np.uint8)
    for k in range(d):
        p[k], q[k] = fold(x[k], y[k])
        home[k] = np.int32((bins - 1e-6) * p[k] / (p[k] + q[k] + 1e-300))
    sums = np.zeros((bins, 2))
    for k in range(d):
        sums[home[k], 0] += p[k]
        sums[home[k], 1] += q[k]
    norm = lean = 0.0
    for n in range(bins):
        norm += sums[n, 0] + sums[n, 1]
        lean += sums[n, 0] - sums[n, 1]
    a, b, floor = np.empty(bins + 1), np.empty(bins + 1), np.empty(bins)
    a[0], b[0] = norm, lean
    for n in range(bins):
        a[n + 1], b[n + 1] = a[n] - 2 * sums[n, 0], b[n] + 2 * sums[n, 1]
    for n in range(bins):
        floor[n] = math.sqrt(_chord(a[n], b[n], sums[n, 0], sums[n, 1]))
    bound = norm - floor[_lowest(floor)] + TIE / 10
    if bound < bar:
        return max(bound, 0.0), math.nan

    # Only a bin whose chord is nearer than the best kink so far can hold a better one.
    points, values = np.empty(d, np.int64), np.empty(d)
    count, least = 0, norm
    for _ in range(bins):
        n = _lowest(floor)
        if floor[n] > least + 2 * TIE:
            break
        floor[n] = math.inf
        first = count
        for k in range(d):
            if home[k] == n and p[k] + q[k] > 1e-100:
                points[count], values[count] = k, p[k] / (p[k] + q[k])
                count += 1
        _sort(values[first:count], points[first:count])
        a_n, b_n = a[n], b[n]
        for m in range(first, count):
            k = points[m]
            values[m] = (a_n * q[k] + b_n * p[k]) / math.sqrt(p[k] ** 2 + q[k] ** 2)
            least = min(least, values[m])
            a_n, b_n = a_n - 2 * p[k], b_n + 2 * q[k]

    angle, value = -math.inf, math.inf
    for m in range(count):
        if values[m] <= least + TIE:
            found = small_angle(p[points[m]], q[points[m]])
            if found > angle + _SAME_KINK or (found > angle - _SAME_KINK and values[m] < value):
                angle, value = found, values[m]
    return max(norm - least, 0.0), angle if value < math.inf else 0.0


@kernel
def _lowest(values: np.ndarray) -> int:
    """`np.argmin`, without the checks that make it slow on short arrays."""
    best, least = 0, values[0]
    for k in range(len(values)):
        if values[k] < least:
            best, least = k, values[k]
    return best


@kernel
def _sort(keys: np.ndarray, items: np.ndarray) -> None:
    """Shell-sort both by key, in place. Bins are short, and numba's argsort is slow to compile."""
    gap = len(keys)
    while gap > 1:
        gap = max(gap * 3 // 10, 1) | 1
        for m in range(gap, len(keys)):
            key, item, n = keys[m], items[m], m
            while n >= gap and keys[n - gap] > key:
                keys[n], items[n] = keys[n - gap], items[n - gap]
                n -= gap
            keys[n], items[n] = key, item
