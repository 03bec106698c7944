"""The precision that a matrix came in, as its entries show it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

_DIGITS = {2: "two", 3: "three", 4: "four"}  # one digit is more likely exact than rounded
_MOST_DECIMALS = 9
_SHORT_FLOATS = {8: "bfloat16", 11: "float16"}  # by the bits of their significands
_SMALLEST_HALF = float(np.finfo(np.float16).smallest_subnormal)
_WHOLE = 1e-3  # of the last digit: what storing a short decimal as float32 leaves


class Rounding(NamedTuple):
    name: str  # as in "rounded to ..."
    bounds: np.ndarray  # on each entry's error


def roundings_of(array: np.ndarray) -> Iterator[Rounding]:
    """Each coarse format that holds all the entries. Whole numbers are taken to be exact.

    >>> [rounding.name for rounding in roundings_of(np.array([[0.707, -0.005]]))]
    ['three decimals', 'a few decimals in each column', 'three significant digits']
    """
    parts = np.abs([array.real, array.imag] if array.dtype.kind == "c" else [array])
    if not (parts % 1).any():
        return
    for name, steps in _formats(parts):
        yield Rounding(name, np.linalg.norm(np.broadcast_to(steps, parts.shape), axis=0) / 2)


def _formats(parts: np.ndarray) -> Iterator[tuple[str, np.ndarray | float]]:
    """Their names, and the distance between neighbouring numbers at each entry."""
    for digits, word in _DIGITS.items():
        if _are_whole(parts * 10**digits):
            yield f"{word} decimals", 10.0**-digits
            break
    by_column = _steps_by_column(parts)
    if by_column.all():
        yield "a few decimals in each column", by_column
    decades = 10 ** np.ceil(np.log10(np.where(parts > 0, parts, 1)))
    for digits, word in _DIGITS.items():
        if _are_whole(parts / decades * 10**digits):
            yield f"{word} significant digits", np.where(parts > 0, decades / 10**digits, 0)
            break
    significands, exponents = np.frexp(parts)
    for bits, name in _SHORT_FLOATS.items():
        if not (significands * 2**bits % 1).any():
            # Two steps, since such a matrix has often been computed in that precision too.
            steps = np.where(parts > 0, 2 * np.ldexp(1.0, exponents - bits), 0)
            yield name, np.maximum(steps, _SMALLEST_HALF)
            break


def _steps_by_column(parts: np.ndarray) -> np.ndarray:
    """R chooses each column's decimals by its smallest entry. It is 0 where there are many."""
    steps = np.zeros(parts.shape[-1])
    for digits in range(_MOST_DECIMALS, min(_DIGITS) - 1, -1):
        shifted = parts * 10**digits
        steps[np.abs(shifted - shifted.round()).max(axis=(0, 1)) <= _WHOLE] = 10.0**-digits
    return steps


def _are_whole(values: np.ndarray) -> bool:
    return bool(np.abs(values - values.round()).max() <= _WHOLE)
