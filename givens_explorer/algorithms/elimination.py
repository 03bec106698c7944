"""Structured elimination: the QR decomposition by Givens rotations."""

import math

import numpy as np

from ..kernels.numbers import polar
from ..kernels.rotations import Rotation
from .task import Moves, Task

_NEGLIGIBLE = 1e-14


def elimination(task: Task) -> Moves:
    """Zero the entries under the diagonal, column by column and bottom to top.

    Each is turned into its column's pivot, which if real is left non-negative. A unitary
    triangular matrix is diagonal, so this is exact within d(d-1)/2 rotations.
    """
    rows = task.residual.rows
    for c in range(len(rows) - 1):
        below = c + 1 + np.flatnonzero(np.abs(rows[c + 1 :, c]) > _NEGLIGIBLE)
        for r in below[::-1].tolist():
            (x, along), (y, across) = polar(rows[c, c]), polar(rows[r, c])
            yield Rotation.by(c, r, math.atan2(-y, x) * along * across.conjugate())
