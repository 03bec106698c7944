"""A quick upper bound on the L1 gain of two real rows, from a few bins in vector registers.

`kinks` explains the polygon whose corners the bins cut. Nearly no pair can win, and this is how
most are ruled out. The sums are float32: 16-bit integers would round by more than a long run gains.
"""

import math
from typing import Any

import numpy as np

from .jit import kernel, vector_kernel
from .kinks import chord

_ZERO: Any = np.float32(0)
_ONE: Any = np.float32(1)
_SIZE = np.int32(2**31 - 1)  # a float32's bits, without its sign
_OCTAVE = 2**23  # a float32's bits are nearly this times its log2
_NEGLIGIBLE = 1e-18  # products of smaller entries would be denormal, which is slow

_Sums = tuple[Any, Any]
"""Of p and of q, over the folded points up to some slope."""


@vector_kernel
def narrow(row: np.ndarray, rough: np.ndarray) -> float:
    """Copy a row into float32, and return its L1 norm."""
    norm = 0.0
    for k in range(len(row)):
        rough[k] = row[k] if abs(row[k]) > _NEGLIGIBLE else 0.0
        norm += abs(row[k])
    return norm


@vector_kernel
def rough_gain(x: np.ndarray, y: np.ndarray, norm: float, first: float, bar: float) -> float:
    """An upper bound on the gain of two narrowed rows, whose L1 norms add up to `norm`.

    It takes six bins, then ten, then fourteen, until the bound is under `bar`. They are narrow
    beside the axes, since most pairs are at their best near a = 0. The first of the six ends at the
    slope 2^first. A name with a 2 is the mirror image, beside the other axis.
    """
    (b, d, middle, d2, b2), all_q = _binned(x, y, first, first / 2)
    gain = _bound((b, d, middle, d2, b2), all_q, norm, len(x))
    if gain < bar:
        return gain
    (a, c, _, c2, a2), _ = _binned(x, y, 1.35 * first, 0.75 * first)
    gain = _bound((a, b, c, d, middle, d2, c2, b2, a2), all_q, norm, len(x))
    if gain < bar:
        return gain
    (e, f, _, f2, e2), _ = _binned(x, y, first / 3, first / 6)
    return _bound((a, b, c, d, e, f, middle, f2, e2, d2, c2, b2, a2), all_q, norm, len(x))


@vector_kernel
def _binned(x: np.ndarray, y: np.ndarray, near: float, far: float) -> tuple[tuple[_Sums, ...], Any]:
    """The sums up to the slopes 2^near, 2^far, 1, 2^-far and 2^-near; and that of every q.

    These eleven just fit into AVX2's registers, so the sum of every p is left to the norm.
    """
    low, high = np.int32(_OCTAVE * near), np.int32(_OCTAVE * far)
    low2, high2 = np.int32(-low), np.int32(-high)
    inner = outer = middle = outer2 = inner2 = (_ZERO, _ZERO)
    all_q = _ZERO
    for k in range(len(x)):
        slope, p, q = _folded(np.float32(x[k]).view(np.int32), np.float32(y[k]).view(np.int32))
        inner = _add(inner, slope < low, p, q)
        outer = _add(outer, slope < high, p, q)
        middle = _add(middle, slope < 0, p, q)
        outer2 = _add(outer2, slope < high2, p, q)
        inner2 = _add(inner2, slope < low2, p, q)
        all_q += q
    return (inner, outer, middle, outer2, inner2), all_q


@kernel
def _folded(x: np.int32, y: np.int32) -> tuple[np.int32, Any, Any]:
    """`kinks.fold` on a point's bits, after its rough log slope. Any binning gives a bound."""
    odd = np.int32(x ^ y) < 0
    across, up = np.int32(x & _SIZE), np.int32(y & _SIZE)
    p, q = np.int32(up if odd else across), np.int32(across if odd else up)
    return np.int32(p - q), p.view(np.float32), q.view(np.float32)


@vector_kernel
def _add(sums: _Sums, wanted: Any, p: Any, q: Any) -> _Sums:
    share = _ONE if wanted else _ZERO  # multiply-adds leave the plain adders free
    return sums[0] + share * p, sums[1] + share * q


@vector_kernel
def _bound(corners: tuple[_Sums, ...], all_q: Any, norm: float, d: int) -> float:
    """From the sums over ever more points."""
    all_p = norm - all_q
    lean = all_p - all_q
    nearest = norm * norm
    p0 = q0 = 0.0
    for p1, q1 in corners:
        nearest = min(nearest, chord(norm - 2 * p0, lean + 2 * q0, p1 - p0, q1 - q0))
        p0, q0 = p1, q1
    last = chord(norm - 2 * p0, lean + 2 * q0, all_p - p0, all_q - q0)
    # In any order, a float32 sum of d terms is off by at most d 2^-24 of itself. A corner adds
    # twice some sums that are together under twice the norm. The 4 more are for narrowing the rows.
    rounding = 4 * (d + 4) * 2.0**-24 * norm
    return norm - math.sqrt(min(nearest, last)) + rounding
