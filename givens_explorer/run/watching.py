"""Finding the step at which the error falls under EPSILON, without measuring them all."""

import math

import numpy as np

from ..core.residual import Residual
from ..core.trace import EPSILON
from ..kernels.jit import kernel
from ..kernels.rotations import Rotation, Side

_ROUNDING = 1e-9  # of the bound, which must never hide a step


class Watch:
    """Tells which steps are worth measuring.

    The squared error is 2 - 2 mean |R[i, match(i)]|. No matched entry is larger than its row's
    peak, so the peaks bound the error from below, and they need no matching.
    """

    def __init__(self) -> None:
        self._peaks = np.empty(0)
        self._side: Side | None = None  # on which `_peaks` were taken

    def may_be_under(self, residual: Residual, last: Rotation) -> bool:
        """To be asked after every rotation."""
        if self._side != residual.side:
            self._side = residual.side
            self._peaks = np.abs(residual.rows).max(axis=1)
        mean = _mean_peak(residual.rows, self._peaks, last.i, last.j)
        return 2 - 2 * mean < EPSILON**2 + _ROUNDING


@kernel
def _mean_peak(rows: np.ndarray, peaks: np.ndarray, i: int, j: int) -> float:
    """Once those of rows i and j have been brought up to date."""
    for row in i, j:
        square = 0.0
        for entry in rows[row]:
            square = max(square, entry.real**2 + entry.imag**2)
        peaks[row] = math.sqrt(square)
    return peaks.mean()
