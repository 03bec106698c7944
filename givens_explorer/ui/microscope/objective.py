"""What the pictures measure: the L1 norm, or Lp's potential if there is an exponent."""

from typing import NamedTuple

import numpy as np

from ...algorithms.potentials import power_potential
from ..shell.theme import method_color

ZERO = 1e-12  # an entry that is only rounding


class Look(NamedTuple):
    name: str
    objective: str
    color: str


def look_of(exponent: float | None) -> Look:
    if exponent is None:
        return Look("L1", "L1 norm", method_color("l1"))
    return Look("Lp", "potential", method_color("lp"))


def costs(entries: np.ndarray, exponent: float | None) -> np.ndarray:
    """What each entry adds to the objective."""
    sizes = np.abs(entries)
    if exponent is None:
        return sizes
    return power_potential(exponent)(np.where(sizes > ZERO, sizes, 0.0))
