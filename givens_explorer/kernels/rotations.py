"""Plane rotations of the rows of a matrix.

The rotation (i, j, a, φ) replaces rows x = R[i] and y = R[j] by x cos a - y s and x s* + y cos a,
where s = e^(iφ) sin a. That is R <- G^H R, and with φ = 0 the paper's R <- G(i, j, a)^T R.
"""

import cmath
import math
from typing import Literal, NamedTuple

import numpy as np

from .jit import kernel, vector_kernel
from .numbers import Number, polar

Side = Literal["left", "right"]
SIDES: tuple[Side, Side] = "left", "right"


class Rotation(NamedTuple):
    """A rotation of rows i < j of the residual or, on the right side, of those columns."""

    i: int
    j: int
    angle: float
    side: Side = "left"
    phase: float = 0.0

    @classmethod
    def by(cls, i: int, j: int, turn: Number, side: Side = "left") -> "Rotation":
        """The rotation with that turn: see `numbers`. Its pair may come in either order."""
        i, j, turn = in_order(i, j, turn)
        if isinstance(turn, complex):
            return cls(i, j, abs(turn), side, cmath.phase(turn))
        return cls(i, j, turn, side)

    @property
    def turn(self) -> Number:
        return cmath.rect(self.angle, self.phase) if self.phase else self.angle


def in_order(i: int, j: int, turn: Number) -> tuple[int, int, Number]:
    """The same rotation, with the lower row first."""
    return (i, j, turn) if i < j else (j, i, -turn.conjugate())


def default_budget(d: int) -> int:
    """floor(d log2 d), the number of rotations that the paper allows."""
    return int(d * math.log2(d))


@kernel
def rotate(x: np.ndarray, y: np.ndarray, turn: Number) -> None:
    """Turn the points (x[k], y[k]) in place: counter-clockwise, if they are real."""
    angle, direction = polar(turn)
    c, s = math.cos(angle), math.sin(angle) * direction
    for k in range(len(x)):
        x[k], y[k] = c * x[k] - s * y[k], s.conjugate() * x[k] + c * y[k]


@vector_kernel
def mix(x: np.ndarray, y: np.ndarray, p: Number, q: Number) -> None:
    """Multiply the rows x and y by the gate [[p, q], [-q*, p*]]."""
    for k in range(len(x)):
        x[k], y[k] = p * x[k] + q * y[k], p.conjugate() * y[k] - q.conjugate() * x[k]


@kernel
def overshoot(old: Number, new: Number) -> Number:
    """A small change of turn, taken further. Such over-relaxation makes sweeps converge sooner."""
    return new + 0.7 * (new - old) if abs(new - old) < 0.5 else new


@kernel
def rotate_rows(matrix: np.ndarray, pairs: np.ndarray, turns: np.ndarray) -> None:
    """Make a sequence of rotations, first to last, in place."""
    for n in range(len(turns)):
        rotate(matrix[pairs[n, 0]], matrix[pairs[n, 1]], turns[n])


@kernel
def transpose(matrix: np.ndarray) -> None:
    """Transpose a square matrix in place, tile by tile for the cache's sake."""
    d = len(matrix)
    for top in range(0, d, 8):
        for left in range(top, d, 8):
            for i in range(top, min(top + 8, d)):
                for j in range(max(left, i + 1), min(left + 8, d)):
                    matrix[i, j], matrix[j, i] = matrix[j, i], matrix[i, j]


@kernel
def start_times(pairs: np.ndarray, d: int, delays: np.ndarray) -> np.ndarray:
    """A start time for each factor: its delay after the earlier factors that share a row with it.

    Factors with no row in common commute, so sorting by these times keeps the product.
    """
    ready, times = np.zeros(d), np.empty(len(pairs))
    for n in range(len(pairs)):
        i, j = pairs[n, 0], pairs[n, 1]
        times[n] = ready[i] = ready[j] = max(ready[i], ready[j]) + delays[n]
    return times
