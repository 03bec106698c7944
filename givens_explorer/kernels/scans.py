"""Vectorised searches for the largest or smallest of non-negative floats.

Such floats are ordered like their bits read as integers, and the compiler vectorises an integer
maximum where it would not a floating-point one.
"""

import numpy as np

from .jit import kernel


@kernel
def find(values: np.ndarray, wanted: int) -> int:
    """The first place of `wanted` among integers, or their count if it is absent."""
    first = len(values)
    for k in range(len(values)):
        first = min(first, k if values[k] == wanted else len(values))
    return first


@kernel
def argmax(values: np.ndarray) -> int:
    """The first place of the largest of non-negative floats."""
    bits = values.view(np.int64)
    most = bits[0]
    for k in range(len(bits)):
        most = max(most, bits[k])
    return find(bits, most)
