"""Vectorised searches for the largest or smallest of non-negative floats.

Such floats are ordered like their bits read as integers, and the compiler vectorises an integer
maximum where it would not a floating-point one.
"""

import numpy as np

from .jit import kernel

_TAKEN = np.int32(-(2**31))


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


@kernel
def lowest(values: np.ndarray) -> int:
    """`np.argmin`, of floats of any sign, without the checks that make it slow on short arrays."""
    best, least = 0, values[0]
    for k in range(len(values)):
        if values[k] < least:
            best, least = k, values[k]
    return best


@kernel
def largest(values: np.ndarray, count: int, near: int) -> np.ndarray:
    """The places of the `count` largest of some float32, in order. A negative one comes last.

    Each value's last bits give way to its place, so values that agree to a few digits tie. Then
    the place k with the least k XOR `near` comes first.
    """
    mask = 255
    while mask < len(values):
        mask = 2 * mask + 1
    bits, keys = values.view(np.int32), np.empty(len(values), np.int32)
    for k in range(len(values)):
        keys[k] = ((bits[k] + mask // 2) | mask) - (k ^ near)
    places = np.empty(count, np.int64)
    for n in range(count):
        most = _TAKEN
        for k in range(len(keys)):
            most = max(most, keys[k])
        places[n] = (mask - (most & mask)) ^ near
        keys[places[n]] = _TAKEN
    return places
