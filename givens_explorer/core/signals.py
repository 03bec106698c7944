"""Checks of what a factorization is applied to: signals, and the gains of a filter."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

from .errors import InputError, note


def mind_order(index: tuple[Any, ...], labels: tuple[Any, ...]) -> None:
    if index != labels and set(index) == set(labels):
        note(
            "x is taken by position, but its index has the nodes in another order than F.labels. "
            "Use x.loc[list(F.labels)]."
        )


def as_signal(x: Any, d: int) -> np.ndarray:
    try:
        array = x if type(x) is np.ndarray else np.asarray(x.toarray() if sparse.issparse(x) else x)
    except ValueError:
        raise InputError("x must be a table of numbers with equally long rows.") from None
    if array.ndim not in (1, 2) or len(array) != d:
        raise InputError(f"x must have shape ({d},) or ({d}, n), not {array.shape}.")
    if array.dtype.kind not in "biufc":
        raise InputError(f"x must hold numbers, not {array.dtype} values.")
    return array


def gains_of(h: Callable[[np.ndarray], Any], eigenvalues: np.ndarray) -> np.ndarray:
    if not callable(h):
        raise InputError("h must be a function of the eigenvalues, and x follows it.")
    gains, d = np.asarray(h(eigenvalues.copy())), len(eigenvalues)
    if gains.shape not in ((), (d,)) or gains.dtype.kind not in "biufc":
        raise InputError(
            f"h must give {d} numbers, one an eigenvalue, not {gains.dtype} values with shape "
            f"{gains.shape}."
        )
    if (bad := np.flatnonzero(~np.isfinite(gains))).size:
        raise InputError(f"h is not finite at the eigenvalue {eigenvalues[bad[0]]:g}.")
    return gains
