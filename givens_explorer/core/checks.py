"""Validation of arguments, done once at the public surface."""

import math
from numbers import Integral, Real
from typing import Any

import numpy as np
from scipy import sparse

from .causes import why_not_square
from .errors import InputError, keyword
from .limits import MAX_DIMENSION, MAX_NODES

BYTES_PER_ENTRY = 48  # of the target, at the peak of a run


def whole_number(name: str, value: Any, least: int = 0) -> int:
    """Return `value` as an int, if it is a whole number of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number, {least} or more, not {value!r}.")
    return int(value)


def positive_number(name: str, value: Any) -> float:
    """Return `value` as a float, if it is finite and above zero."""
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise InputError(f"{name} must be a number above zero, not {value!r}.")
    return float(value)


def true_or_false(name: str, value: Any) -> bool:
    """Return `value` as a bool, if it is one, or 0, 1 or None. Any text would count as true."""
    plain = value.item() if isinstance(value, np.generic | np.ndarray) and not value.ndim else value
    if not isinstance(plain, Real | None) or plain not in (True, False, None):
        raise InputError(f"{name} must be True or False, not {value!r}.")
    return bool(plain)


def check_dimension(d: Any, max_dimension: int = MAX_DIMENSION, *, so_far: bool = False) -> int:
    """Refuse a dimension past the limit, before anything of that size is allocated.

    `so_far` says that d counts the nodes in only a part of a file.
    """
    d = whole_number("The dimension", d, 1)
    if d > whole_number("max_dimension", max_dimension, 1):
        need = BYTES_PER_ENTRY * min(d, 10**100) ** 2
        size = f"{need / 1e9:,.1f} GB" if need >= 1e8 else f"{need / 1e6:.2g} MB"
        what = f"A graph of {d} nodes or more" if so_far else f"Dimension {d}"
        bound = "at least" if so_far else "about"
        raise InputError(
            f"{what} is past the limit of {max_dimension}: factorizing would need {bound} "
            f"{size} of memory; " + keyword("max_dimension") + " lifts the limit."
        )
    return d


def check_nodes(d: Any, max_dimension: int, *, so_far: bool = False) -> int:
    """`check_dimension` for a graph, which has a way past the dense limit."""
    d = whole_number("The dimension", d, 1)
    if d > MAX_NODES == max_dimension:
        raise InputError(
            f"A graph of {d:,} nodes{' or more' if so_far else ''} is past the limit of "
            f"{MAX_NODES:,}. Split it, or coarsen it."
        )
    try:
        return check_dimension(d, max_dimension, so_far=so_far)
    except InputError as error:
        way = (
            " Only the dense methods need that much: fast_fourier needs about 7 kB a node, so it "
            "is safe to lift the limit when you read a graph for it. On the command line, use "
            "--method multiscale or --method spectral."
        )
        raise InputError(error.message + way * (d <= MAX_NODES)) from None


def plain_array(values: Any) -> np.ndarray:
    """`np.asarray`, but it takes any PyTorch tensor, and pandas' nullable or mixed numbers.

    A gap among the latter becomes NaN.
    """
    if hasattr(values, "requires_grad") and hasattr(values, "detach"):
        return _from_tensor(values)
    array = np.asarray(values)
    if array.dtype.name == "bfloat16":  # of ml_dtypes, as JAX has it
        return array.astype(float)
    if array.dtype != object or not hasattr(values, "iloc"):
        return array
    dtypes = values.dtypes if array.ndim == 2 else [values.dtype]
    kinds = {dtype.kind for dtype in dtypes}
    if not kinds <= set("biufc"):
        return array
    return np.where(values.isna(), np.nan, array).astype(complex if "c" in kinds else float)


def _from_tensor(tensor: Any) -> np.ndarray:
    """PyTorch refuses NumPy a tensor on a GPU, a sparse one, bfloat16, and one with gradients."""
    tensor = tensor.detach().cpu().to_dense()
    return (tensor.double() if tensor.is_floating_point() else tensor).numpy(force=True)


def square_array(values: Any, max_dimension: int = MAX_DIMENSION) -> np.ndarray:
    """A new C-ordered copy of a finite, square array-like: float64, or if it must, complex128."""
    array = as_table(values, "a square matrix")
    if array.ndim != 2 or array.shape[0] != array.shape[1] or array.shape[0] == 0:
        refusal = f"The matrix must be square and not empty; its shape is {array.shape}."
        is_table = array.ndim == 2 and 0 not in array.shape and array.dtype.kind in "iufc"
        if is_table and not sparse.issparse(array):
            refusal += " " + why_not_square(array)
        raise InputError(refusal)
    check_dimension(array.shape[0], max_dimension)
    return finite_copy(array)


def as_table(values: Any, wanted: str) -> Any:
    """An array with a shape, dense or sparse, and not yet copied."""
    if np.ma.is_masked(values):
        raise InputError("The matrix has masked entries. Fill them in first.")
    try:
        array: Any = values if sparse.issparse(values) else plain_array(values)
    except (TypeError, ValueError):
        raise InputError("The matrix must be a table of numbers with equally long rows.") from None
    if array.ndim == 0:
        raise InputError(f"Expected {wanted} of numbers, not a {type(values).__name__}.")
    return array


def finite_copy(array: Any) -> np.ndarray:
    try:
        if array.dtype.kind not in "biufcO":
            raise TypeError
        dense = array.toarray() if sparse.issparse(array) else array
        array = np.array(dense, complex if dense.dtype.kind in "cO" else float, order="C")
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"The matrix must hold numbers, not {array.dtype} values.") from None
    if not np.isfinite(array).all():
        row, column = np.argwhere(~np.isfinite(array))[0] + 1
        raise InputError(f"The matrix has NaN or infinity in row {row}, column {column}.")
    return real_if_possible(array)


def real_if_possible(array: np.ndarray) -> np.ndarray:
    """A complex array whose imaginary parts are all zero is real."""
    return array.real.copy() if array.dtype.kind == "c" and not array.imag.any() else array
