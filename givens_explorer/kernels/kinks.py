"""The best rotation of two rows under the L1 norm.

Let g(a) be the L1 norm of the points (x[k], y[k]) after turning them by a. Quarter turns change
nothing, so fold each point to (p, q) in the first quadrant. Then g(a) = A cos a + B sin a, where
(A, B) starts at (sum(p + q), sum(p - q)) and moves by (-2 p, 2 q) as a passes a point's kink,
atan2(p, q). Those moves trace a quarter of a convex polygon around the origin, and the least value
of g is the distance from the origin to its boundary.

Taking the points in bins, not one by one, cuts the polygon's corners. A chord lies inside, so it
is no further from the origin than the boundary: the nearest chord bounds the gain from above.
"""

import math

import numpy as np

from .jit import kernel
from .scans import lowest
from .table import TIE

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
def chord(a: float, b: float, p: float, q: float) -> float:
    """The squared distance from the origin to the segment from (a, b) to (a - 2 p, b + 2 q)."""
    along = min(max((a * p - b * q) / (p * p + q * q + 1e-300), 0.0), 2.0)
    return (a - along * p) ** 2 + (b + along * q) ** 2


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
        floor[n] = math.sqrt(chord(a[n], b[n], sums[n, 0], sums[n, 1]))
    bound = norm - floor[lowest(floor)] + TIE / 10
    if bound < bar:
        return max(bound, 0.0), math.nan

    # Only a bin whose chord is nearer than the best kink so far can hold a better one.
    points, values = np.empty(d, np.int64), np.empty(d)
    count, least = 0, norm
    for _ in range(bins):
        n = lowest(floor)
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
