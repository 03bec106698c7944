"""Refitting the factors of a product, each in turn, for the largest trace.

With P fixed, the squared error of F = G_1 ... G_N P is 2 - 2 tr(F^T U) / d. A trace is cyclic, so
it equals tr(G_n^T M), where M holds the target and all the other factors. Turning rows i and j of
M by a makes their diagonal entries sum to t cos a + u sin a, with t = M[i, i] + M[j, j] and
u = M[i, j] - M[j, i]. The most is hypot(t, u), at atan2(u, t).

Such a score costs less to compute than to store in a pair table, so only each row's best is kept.
Of a pair's two rows, the one scanned last vouches for it.
"""

import math
from typing import NamedTuple

import numpy as np

from .jit import kernel
from .rotations import rotate
from .scans import argmax
from .table import TIE


class Fit(NamedTuple):
    matrix: np.ndarray  # M, with padded rows: a power-of-two stride would thrash the cache
    diagonal: np.ndarray
    tops: np.ndarray  # each row's best gain when it was last scanned
    partners: np.ndarray  # the row with which it had that gain
    scratch: np.ndarray


def new_fit(d: int) -> Fit:
    return Fit(
        np.zeros((d, d // 16 * 16 + 24)), np.empty(d), np.empty(d), np.arange(d), np.empty(d)
    )


@kernel
def trace_gain(t: float, u: float) -> float:
    return abs(math.sqrt(t * t + u * u) - t)


@kernel
def begin(fit: Fit) -> None:
    """Take note of a new M."""
    for i in range(len(fit.tops)):
        fit.diagonal[i] = fit.matrix[i, i]
    for i in range(len(fit.tops)):
        _scan(fit, i)


@kernel
def refit(
    fit: Fit, pairs: np.ndarray, angles: np.ndarray, price: float, room: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Take out each factor in turn and fill its place. Returns new pairs, angles and their gains.

    With a NaN price, the one best rotation fills the place. Otherwise every rotation that gains
    more than the price does, which may be none, up to `room` in all.
    """
    m, priced = fit.matrix, not math.isnan(price)
    new_pairs, new_angles, gains = np.empty((room, 2), np.int64), np.empty(room), np.empty(room)
    count = 0
    for n in range(len(angles)):
        a, b = pairs[n, 0], pairs[n, 1]
        rotate(m[:, a], m[:, b], angles[n])
        _rescan(fit, a, b)
        while count < room:
            i, j, gain = _best(fit)
            if priced and gain <= price + TIE:
                break
            if gain <= _gain(fit, a, b) + TIE:
                i, j = a, b
            angle = math.atan2(m[i, j] - m[j, i], m[i, i] + m[j, j])
            rotate(m[i], m[j], angle)
            _rescan(fit, i, j)
            new_pairs[count, 0], new_pairs[count, 1] = i, j
            new_angles[count], gains[count] = angle, gain
            count += 1
            if not priced:
                break
    return new_pairs[:count], new_angles[:count], gains[:count]


@kernel
def _rescan(fit: Fit, i: int, j: int) -> None:
    fit.diagonal[i], fit.diagonal[j] = fit.matrix[i, i], fit.matrix[j, j]
    _scan(fit, i)
    _scan(fit, j)


@kernel
def _gain(fit: Fit, i: int, j: int) -> float:
    return trace_gain(fit.diagonal[i] + fit.diagonal[j], fit.matrix[i, j] - fit.matrix[j, i])


@kernel
def _scan(fit: Fit, i: int) -> None:
    matrix, diagonal, tops, partners, gains = fit
    for k in range(len(gains)):
        gains[k] = matrix[k, i]
    own = diagonal[i]
    for k in range(len(gains)):
        gains[k] = trace_gain(own + diagonal[k], matrix[i, k] - gains[k])
    gains[i] = 0.0
    partners[i] = argmax(gains)
    tops[i] = gains[partners[i]]


@kernel
def _best(fit: Fit) -> tuple[int, int, float]:
    while True:
        i = argmax(fit.tops)
        j = fit.partners[i]
        if i == j or _gain(fit, i, j) >= fit.tops[i]:
            return min(i, j), max(i, j), fit.tops[i]
        _scan(fit, i)
