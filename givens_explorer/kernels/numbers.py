"""The little in which a real number and a complex one differ, so that a kernel can serve both.

A rotation by the angle a with the phase φ is held as one number, its turn, a e^(iφ). A real turn
is the angle itself. The opposite turn undoes it, and a change of the rows' phases multiplies it.
"""

import math
from typing import Any

import numpy as np

from .jit import by_kind

Number = Any  # a float or a complex, as the matrix is


def _real_squared(x: float) -> float:
    return x * x


def _complex_squared(z: complex) -> float:
    return z.real * z.real + z.imag * z.imag


def _real_size(x: float) -> float:
    return abs(x)


def _complex_size(z: complex) -> float:
    return math.sqrt(squared(z))  # unlike `abs`, this vectorises, and entries cannot overflow


def _real_unit(x: float) -> float:
    return -1.0 if x < 0 else 1.0


def _complex_unit(z: complex) -> complex:
    return z / abs(z) if z != 0 else 1.0 + 0.0j


def _real_polar(x: float) -> tuple[float, float]:
    return x, 1.0


def _complex_polar(z: complex) -> tuple[float, complex]:
    return abs(z), unit(z)


squared = by_kind(_real_squared, _complex_squared)
size = by_kind(_real_size, _complex_size)
unit = by_kind(_real_unit, _complex_unit)
"""The sign, or the point on the unit circle. That of zero is 1."""
polar = by_kind(_real_polar, _complex_polar)
"""A length and a direction whose product is the number. A real one keeps its sign in the first."""


def units(values: np.ndarray) -> np.ndarray:
    """`unit`, of each of an array's values."""
    return np.where(values == 0, 1.0, np.sign(values))


def turns_of(angles: np.ndarray, phases: np.ndarray) -> np.ndarray:
    """Real ones, unless there is a phase."""
    return angles * np.exp(1j * phases) if phases.any() else angles


def angles_of(turns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The angles and the phases."""
    if turns.dtype.kind == "c":
        return np.abs(turns), np.angle(turns)
    return turns, np.zeros(len(turns))
