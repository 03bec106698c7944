"""Refitting the factors of a product, each in turn, for the largest trace.

With P fixed, the squared error of F = G_1 ... G_N P is 2 - 2 Re tr(F^H U) / d. A trace is cyclic,
so it equals tr(G_n^H M), where M holds the target and all the other factors, and `blocks` has the
best G_n on each pair. Complex phases are free at every place, yet need no bookkeeping: they pass
through each later factor by changing its own phase, which is chosen anew anyway, and end in P.

Such a score costs less to compute than to store in a pair table, so only each row's best is kept.
Of a pair's two rows, the one scanned last vouches for it.
"""

import math
from typing import NamedTuple

import numpy as np

from .blocks import block_gain, block_turn
from .column_log import Logged, logged, row, turn_columns
from .jit import by_kind, kernel
from .numbers import Number, polar
from .rotations import overshoot, rotate
from .scans import argmax
from .table import TIE

# The free phases of earlier places have changed a complex factor's, so its old turn is no guide.
_overshoot = by_kind(lambda old, new: overshoot(old, new), lambda old, new: new)


class Fit(NamedTuple):
    rows: Logged  # M
    columns: Logged  # and its transpose, with the same diagonal
    tops: np.ndarray  # each row's best gain when it was last scanned
    partners: np.ndarray  # the row with which it had that gain
    gains: np.ndarray  # scratch


def new_fit(matrix: np.ndarray) -> Fit:
    d, diagonal = len(matrix), matrix.diagonal().copy()
    both = logged(matrix.copy(), diagonal), logged(matrix.T.copy(), diagonal)
    fit = Fit(*both, np.empty(d), np.arange(d), np.empty(d))
    _scan_all(fit)
    return fit


@kernel
def _scan_all(fit: Fit) -> None:
    for i in range(len(fit.tops)):
        _scan(fit, i)


@kernel
def refit(
    fit: Fit, pairs: np.ndarray, turns: np.ndarray, price: float, room: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Take out each factor in turn and fill its place. Returns new pairs, turns and their gains.

    With a NaN price, the one best rotation fills the place. Otherwise every rotation that gains
    more than the price does, which may be none, up to `room` in all.
    """
    priced = not math.isnan(price)
    new_pairs, new_turns = np.empty((room, 2), np.int64), np.empty(room, fit.rows.rows.dtype)
    gains, count = np.empty(room), 0
    for n in range(len(turns)):
        a, b, waiting = pairs[n, 0], pairs[n, 1], True
        _turn(fit, fit.columns, fit.rows, a, b, turns[n].conjugate())
        while count < room:
            i, j, gain = _best(fit)
            if priced and gain <= price + TIE:
                break
            if gain <= _gain(fit, a, b) + TIE:
                i, j = a, b
            w, x, y, z = _block(fit, i, j)
            turn = block_turn(w, x, y, z)
            if priced and waiting and (i, j) == (a, b):
                turn, waiting = _overshoot(turns[n], turn), False
            _turn(fit, fit.rows, fit.columns, i, j, turn)
            new_pairs[count, 0], new_pairs[count, 1] = i, j
            new_turns[count], gains[count] = turn, gain
            count += 1
            if not priced:
                break
    return new_pairs[:count], new_turns[:count], gains[:count]


@kernel
def _turn(fit: Fit, own: Logged, other: Logged, i: int, j: int, turn: Number) -> None:
    """Turn two rows of `own`, which are columns of `other`."""
    x, y = row(own, i), row(own, j)
    rotate(x, y, turn)
    angle, direction = polar(turn.conjugate())
    turn_columns(other, i, j, math.cos(angle), math.sin(angle) * direction)
    own.diagonal[i], own.diagonal[j] = x[i], y[j]
    _scan(fit, i)
    _scan(fit, j)


@kernel
def _block(fit: Fit, i: int, j: int) -> tuple[Number, Number, Number, Number]:
    diagonal = fit.rows.diagonal
    return diagonal[i], row(fit.rows, i)[j], row(fit.columns, i)[j], diagonal[j]


@kernel
def _gain(fit: Fit, i: int, j: int) -> float:
    a, b, c, d = _block(fit, i, j)
    return block_gain(a, b, c, d)


@kernel
def _scan(fit: Fit, i: int) -> None:
    rows, columns, tops, partners, gains = fit
    across, down, diagonal = row(rows, i), row(columns, i), rows.diagonal
    own = diagonal[i]
    for k in range(len(gains)):
        gains[k] = block_gain(own, across[k], down[k], diagonal[k])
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
