"""Checks of what a factorization is applied to: signals, and the gains of a filter."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

from .checks import plain_array
from .errors import InputError, note


def as_signal(x: Any, d: int) -> np.ndarray:
    """x as a vector or a batch of columns. A plain array's entries are not looked at."""
    array = x if type(x) is np.ndarray else _unmasked(_converted(x))
    if array.ndim not in (1, 2) or len(array) != d:
        raise InputError(f"x must have shape ({d},) or ({d}, n), not {array.shape}.")
    if array.dtype.kind not in "biufc":
        raise InputError(f"x must hold numbers, not {array.dtype} values.")
    return array


def whole_signal(x: Any, d: int, labels: tuple[Any, ...] | None) -> np.ndarray:
    """Like `as_signal`, with a finite value at every node. A filter would spread one gap to all."""
    array = _converted(x)
    values = as_signal(np.asarray(array), d)
    gaps = np.ma.getmask(array) | ~np.isfinite(values)
    if not gaps.any():
        return values
    place = np.unravel_index(gaps.argmax(), gaps.shape)
    names = tuple(x.index) if hasattr(x, "loc") else labels or range(d)
    fault = "is masked" if np.ma.getmaskarray(array)[place] else f"is {values[place]}"
    column = f", in column {place[1]}" if gaps.ndim == 2 else ""
    others = f", and has {gaps.sum():,} such gaps in all" if gaps.sum() > 1 else ""
    raise InputError(
        f"x {fault} at node {names[place[0]]!r}{column}{others}. A filter needs a finite value at "
        "every node: fill in the gaps first."
    )


def refuse_masks(x: Any) -> None:
    """A product would use the values that lie under the mask."""
    if isinstance(x, np.ma.MaskedArray) and np.ma.is_masked(x):
        place = np.argwhere(np.ma.getmaskarray(x))[0].tolist()
        raise InputError(f"x has masked entries, the first at x{place}. Fill them in first.")


def mind_order(x: Any, labels: tuple[Any, ...] | None) -> None:
    """Point out a pandas signal whose index has the nodes in another order."""
    if not labels or not hasattr(x, "loc"):
        return
    index = tuple(x.index)
    if index != labels and set(index) == set(labels):
        note(
            "x is taken by position, but its index has the nodes in another order than F.labels. "
            "Use x.loc[list(F.labels)]."
        )


def gains_of(h: Callable[[np.ndarray], Any], eigenvalues: np.ndarray) -> np.ndarray:
    """h at each eigenvalue, or one gain for them all."""
    if not callable(h):
        raise InputError("h must be a function of the eigenvalues. The order is F.filter(h, x).")
    d = len(eigenvalues)
    gains = np.ma.asarray(h(eigenvalues.copy()))
    if gains.shape in ((1, d), (d, 1)):  # PyGSP gives a row for each filter of a bank
        gains = gains.reshape(d)
    if gains.shape not in ((), (d,)) or gains.dtype.kind not in "biufc":
        is_bank = gains.ndim == 2 and gains.shape[1] == d
        raise InputError(
            f"h must give {d} numbers, one for each eigenvalue, not {gains.dtype} values with "
            f"shape {gains.shape}."
            + (" Apply a bank of filters one row at a time." if is_bank else "")
        )
    values = np.asarray(gains)
    if (bad := np.flatnonzero(gains.mask | ~np.isfinite(values))).size:
        raise InputError(f"h is not finite at the eigenvalue {eigenvalues[bad[0]]:g}.")
    return values


def _converted(x: Any) -> np.ndarray:
    """An array, which is a masked one if x or its rows are."""
    try:
        if isinstance(x, np.ma.MaskedArray) or _has_masked_rows(x):
            return np.ma.asarray(x)
        return x.toarray() if sparse.issparse(x) else plain_array(x)
    except ValueError:
        raise InputError("x must be a table of numbers with equally long rows.") from None


def _has_masked_rows(x: Any) -> bool:
    if not isinstance(x, list | tuple) or not x or not isinstance(x[0], np.ndarray):
        return False
    return any(isinstance(row, np.ma.MaskedArray) for row in x)


def _unmasked(array: np.ndarray) -> np.ndarray:
    refuse_masks(array)
    return np.asarray(array)
