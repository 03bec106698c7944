"""The best circuit for one electron, or for one hole, which needs no search.

From the mode where it starts, a particle reaches only a stretch of the line: at most n + 1 modes
with n rotations, and 2 t modes in t layers. Spreading it both ways from the middle makes any
orbital on such a stretch. So the best state is the orbital, cut to its heaviest stretch.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import qr

from ...core.slater import EXACT_STATE
from ...kernels.numbers import units

_ROUNDING = 1 + 1e-13  # the factor in an infidelity that is not worth a rotation


class Spreading(NamedTuple):
    wires: np.ndarray
    turns: np.ndarray
    occupied: np.ndarray


def one_particle(
    orbitals: np.ndarray, budget: int | None, tol: float, depth: int | None
) -> Spreading:
    """For a block with one column, or with one fewer than it has rows."""
    d, electrons = orbitals.shape
    is_hole = electrons > 1
    orbital = qr(orbitals)[0][:, -1] if is_hole else orbitals[:, 0]
    widest = d
    if budget is not None:
        widest = min(widest, budget + 1)
    if depth is not None:
        widest = min(widest, max(2 * depth, 1))
    first, last = _stretch(np.abs(orbital) ** 2, widest, max(tol, EXACT_STATE))
    middle = (first + last) // 2
    left = _gathering(orbital[first : middle + 1])
    rest = orbital[middle : last + 1].copy()
    rest[0] = np.linalg.norm(orbital[first : middle + 1]) * units(rest[:1])[0]
    right = -_gathering(rest[::-1]).conj()
    wires = np.append(np.arange(first, middle), np.arange(last - 1, middle - 1, -1))
    occupied = np.flatnonzero((np.arange(d) == middle) != is_hole)
    return Spreading(wires, np.append(left, right), occupied)


def _stretch(weights: np.ndarray, widest: int, tol: float) -> tuple[int, int]:
    """The ends of the shortest stretch that leaves out under `tol`, or as little as any can."""
    # Summed from the outside in, so that a small remainder keeps its digits.
    before = np.append(0, np.cumsum(weights))
    after = np.append(np.cumsum(weights[::-1])[::-1], 0)

    def left_out(width: int) -> np.ndarray:
        return before[:-width] + after[width:]

    enough = max(tol / _ROUNDING, left_out(widest).min() * _ROUNDING)
    width = next(width for width in range(1, widest + 1) if left_out(width).min() <= enough)
    first = int(left_out(width).argmin())
    return first, first + width - 1


def _gathering(amplitudes: np.ndarray) -> np.ndarray:
    """The turns whose inverses carry all the amplitude to the last mode, which keeps its phase."""
    gathered = np.sqrt(np.cumsum(np.abs(amplitudes) ** 2))
    phases = units(amplitudes)
    return np.arctan2(gathered[:-1], np.abs(amplitudes[1:])) * phases[:-1] * phases[1:].conj()
