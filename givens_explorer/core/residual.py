"""What is left of the target after some rotations, and how far it is from a signed permutation."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..kernels.jit import kernel, vector_kernel
from ..kernels.matching import rematch, unmatched
from ..kernels.numbers import units
from ..kernels.rotations import Rotation, Side, rotate, transpose

EXACT = 1e-12  # an error that is only rounding
SETTLED = 1e-10  # and one that gains too small to tell from rounding can leave behind


class Measures(NamedTuple):
    l1: float
    error: float
    density: float
    off_diagonal: float


class Residual:
    """A matrix R under rotation. It takes over the array that it is given.

    Kernels work on contiguous rows, so while columns are being turned `rows` holds R^T. The
    matching and the measures catch up only when asked, and only for rows that have changed. They
    depend on the entries' sizes alone, which a complex R keeps beside it.
    """

    def __init__(self, matrix: np.ndarray, spectrum: np.ndarray | None = None) -> None:
        d = len(matrix)
        self._hold(matrix)
        self.side: Side = "left"
        self._matching = unmatched(d)
        self._unmatched = set(range(d))
        self._spectrum = np.zeros(d) if spectrum is None else _scaled(spectrum)
        self._measured = np.full(d, -1)  # the matched column when a row was last measured
        self._sums = np.zeros((4, d))

    @property
    def matrix(self) -> np.ndarray:
        """R itself, as a view."""
        return self.rows if self.side == "left" else self.rows.T

    def face(self, side: Side) -> None:
        """Make `rows` hold R's rows (left) or its columns (right)."""
        if side == self.side:
            return
        if self._unmatched:
            self._matching = unmatched(len(self.rows))
            self._unmatched = set(range(len(self.rows)))
        else:
            self._matching = self._matching.transposed()
        transpose(self.rows)
        self._hold(self.rows)
        self.side = side
        self._measured[:] = -1

    def apply(self, rotation: Rotation) -> None:
        i, j = rotation.i, rotation.j
        self.face(rotation.side)
        rotate(self.rows[i], self.rows[j], rotation.turn)
        if self._sizes is not self.rows:
            self._sizes[i], self._sizes[j] = np.abs(self.rows[i]), np.abs(self.rows[j])
        self._unmatched.update((i, j))
        self._measured[i] = self._measured[j] = -1

    def replace(self, matrix: np.ndarray) -> None:
        """Become a nearby matrix. The old prices make matching it quick."""
        self.face("left")
        self._hold(matrix)
        self._matching.column[:] = self._matching.row[:] = self._measured[:] = -1
        self._unmatched = set(range(len(matrix)))

    def match_slowly(self) -> Iterator[float]:
        """Match a new matrix a few rows at a time, yielding the share done."""
        d = len(self.rows)
        while (waiting := np.flatnonzero(self._matching.column < 0)[: 1 + 50_000 // d]).size:
            rematch(self._sizes, waiting, *self._matching)
            self._unmatched.difference_update(waiting.tolist())
            yield 1 - len(self._unmatched) / d

    def match(self) -> np.ndarray:
        """The matched column of each of `rows`."""
        if self._unmatched:
            rematch(self._sizes, np.array(sorted(self._unmatched)), *self._matching)
            self._unmatched.clear()
        return self._matching.column

    def matched_rows(self) -> np.ndarray:
        """The row of R that is matched with each of its columns, as a view."""
        self.match()
        return self._matching.row if self.side == "left" else self._matching.column

    def nearest(self) -> tuple[np.ndarray, np.ndarray]:
        """The signed permutation P nearest to R, as P[permutation[k], k] = signs[k].

        The signs of a complex R lie anywhere on the unit circle.
        """
        permutation = self.matched_rows().copy()
        entries = self.matrix[permutation, np.arange(len(permutation))]
        return permutation, units(entries)

    def measure(self) -> Measures:
        """The measures of R. `off_diagonal` holds only while no column has been turned."""
        return Measures(
            *_measure(self._sizes, self.match(), self._spectrum, self._measured, self._sums)
        )

    def may_be_exact(self, last: Rotation) -> bool:
        """False if a row just turned is still far from a unit vector. It needs no matching."""
        return _have_peaks(self._sizes, last.i, last.j)

    def _hold(self, rows: np.ndarray) -> None:
        self.rows = rows
        self._sizes = np.abs(rows) if rows.dtype.kind == "c" else rows  # the kernels ignore signs


class DiagonalResidual(Residual):
    """The residual of a circuit, which may not permute: each row is matched with its own column."""

    def match_slowly(self) -> Iterator[float]:
        yield 1.0

    def match(self) -> np.ndarray:
        self._matching.column[:] = self._matching.row[:] = np.arange(len(self.rows))
        self._unmatched.clear()
        return self._matching.column


def _scaled(spectrum: np.ndarray) -> np.ndarray:
    """The spectrum scaled to norm 1, without overflow; all zeros stay so."""
    if not spectrum.any():
        return np.zeros(len(spectrum))
    scaled = spectrum / np.abs(spectrum).max()
    return scaled / math.hypot(*scaled)


def off_diagonal(residual: np.ndarray, spectrum: np.ndarray) -> float:
    """norm(off(R diag(spectrum) R^H)) / norm(spectrum)."""
    spectrum = _scaled(spectrum)
    return math.sqrt(sum(_spread(np.abs(row), spectrum) for row in residual))


@kernel
def _have_peaks(rows: np.ndarray, i: int, j: int) -> bool:
    peaks = 0
    for k in range(len(rows)):
        peaks += (abs(rows[i, k]) > 1 - 1e-9) + (abs(rows[j, k]) > 1 - 1e-9)
    return peaks >= 2


@kernel
def _measure(
    rows: np.ndarray,
    column: np.ndarray,
    spectrum: np.ndarray,
    measured: np.ndarray,
    sums: np.ndarray,
) -> tuple[float, float, float, float]:
    d = len(rows)
    for i in range(d):
        if measured[i] != column[i]:
            measured[i] = column[i]
            sums[0, i], sums[1, i], sums[2, i] = _row_sums(rows[i], column[i], 0.1 / math.sqrt(d))
            sums[3, i] = _spread(rows[i], spectrum)
    l1, squares, large, spread = _total(sums[0]), _total(sums[1]), _total(sums[2]), _total(sums[3])
    return l1 / d, math.sqrt(squares / d), large / d**2, math.sqrt(spread)


@vector_kernel
def _row_sums(row: np.ndarray, matched: int, visible: float) -> tuple[float, float, float]:
    # Summing the differences themselves keeps small errors exact; 2 - 2 mean would stop at 1e-8.
    l1 = squares = large = 0.0
    for k in range(len(row)):
        size = abs(row[k])
        gap = size - 1.0 if k == matched else size
        l1 += size
        squares += gap * gap
        large += 1.0 if size > visible else 0.0
    return l1, squares, large


@vector_kernel
def _spread(row: np.ndarray, spectrum: np.ndarray) -> float:
    """A row's off-diagonal squares in R diag(spectrum) R^T: the spectrum's variance under row²."""
    mean = spread = 0.0
    for k in range(len(row)):
        mean += row[k] * row[k] * spectrum[k]
    for k in range(len(row)):
        spread += (row[k] * (spectrum[k] - mean)) ** 2
    return spread


@vector_kernel
def _total(values: np.ndarray) -> float:
    total = 0.0
    for k in range(len(values)):
        total += values[k]
    return total
