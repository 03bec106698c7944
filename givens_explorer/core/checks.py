"""Validation of arguments, done once at the public surface."""

import math
from numbers import Integral, Real
from typing import Any

import numpy as np
from scipy import sparse

from ..kernels.threads import one_blas_thread
from .errors import InputError, keyword, note
from .limits import MAX_DIMENSION, MAX_NODES

BYTES_PER_ENTRY = 48  # of the target, at the peak of a run
_EXACT = 1e-13  # in every entry of U^T U - I: what float64 arithmetic leaves
_REPAIRABLE = 1e-4  # in the root mean square entry: four printed decimals leave at most 5e-5
_UNREMARKABLE = 1e-9  # from orthonormal: what the square root of an overlap leaves in a block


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
            " That memory is for the dense methods alone: fast_fourier needs about 7 kB a node, so "
            "lift the limit to read a graph for it. On the command line, use --method multiscale "
            "or --method spectral."
        )
        raise InputError(error.message + way * (d <= MAX_NODES)) from None


def plain_array(values: Any) -> np.ndarray:
    """`np.asarray`, but pandas' nullable or mixed numbers stay numbers, with NaN for a gap."""
    array = np.asarray(values)
    if array.dtype != object or not hasattr(values, "iloc"):
        return array
    dtypes = values.dtypes if array.ndim == 2 else [values.dtype]
    kinds = {dtype.kind for dtype in dtypes}
    if not kinds <= set("biufc"):
        return array
    return np.where(values.isna(), np.nan, array).astype(complex if "c" in kinds else float)


def square_array(values: Any, max_dimension: int = MAX_DIMENSION) -> np.ndarray:
    """A new C-ordered copy of a finite, square array-like: float64, or if it must, complex128."""
    array = _as_table(values, "a square matrix")
    if array.ndim != 2 or array.shape[0] != array.shape[1] or array.shape[0] == 0:
        refusal = f"The matrix must be square and not empty; its shape is {array.shape}."
        if array.ndim == 2 and 0 not in array.shape:
            refusal += " To prepare the state of a block of occupied orbitals, use slater."
        raise InputError(refusal)
    check_dimension(array.shape[0], max_dimension)
    return _finite_copy(array)


def _as_table(values: Any, wanted: str) -> Any:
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


def _finite_copy(array: Any) -> np.ndarray:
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


def orthogonal_array(values: Any, max_dimension: int = MAX_DIMENSION) -> np.ndarray:
    """Like `square_array`, and orthogonal or unitary: rounding is repaired, the rest refused."""
    array = square_array(values, max_dimension)
    d, word = len(array), "unitary" if array.dtype.kind == "c" else "orthogonal"
    with one_blas_thread(), np.errstate(all="ignore"):
        if np.abs(array.conj().T @ array - np.eye(d)).max() <= _EXACT:
            return array
        left, singular, right = np.linalg.svd(array)
        distance = math.hypot(*(singular - 1))
        if not distance <= _REPAIRABLE * d:
            raise InputError(
                f"The matrix is not {word}: it is {distance:.3g} from the nearest {word} matrix in "
                f"the Frobenius norm. {_remedy(array, singular, word)}"
            )
        note(
            f"The matrix is {word} only to rounding, and was replaced by the nearest "
            f"{word} one, {distance:.3g} away in the Frobenius norm."
        )
        return left @ right


def _remedy(array: np.ndarray, singular: np.ndarray, word: str) -> str:
    d, scale = len(singular), float(singular.mean())
    if not scale or not math.hypot(*(singular / scale - 1)) <= _REPAIRABLE * d:
        if scale and np.allclose(array, -array.conj().T):
            return "It looks like a rotation's generator: take scipy.linalg.expm of it."
        nearest = f"scipy.linalg.polar(U)[0] is the nearest {word} matrix."
        if singular.min() > 0 and singular.max() < 1 + _REPAIRABLE:
            return f"It only loses amplitude, as a lossy mesh does: {nearest}"
        return (
            "For eigenvectors use numpy.linalg.eigh, not eig; for orbitals C in a basis with the "
            "overlap S, use sqrtm(S) @ C; for an adjacency matrix use graph_fourier. "
            f"For a measured device, {nearest}"
        )
    roots = {f"sqrt({d})": d**0.5, f"1/sqrt({d})": d**-0.5}
    known = [f", which is {name}" for name, root in roots.items() if abs(scale / root - 1) < 1e-4]
    return f"It is {word} up to a scale: divide it by {scale:.10g}{''.join(known[:1])}."


def orbital_block(values: Any) -> np.ndarray:
    """Orthonormal orbitals as columns. A wide block holds them as rows, and a vector is one."""
    array = _as_table(values, "a block")
    if array.ndim > 2 or not max(array.shape):
        raise InputError(
            f"The orbitals must be one block, of modes by electrons; the shape is {array.shape}."
            + (" Prepare each spin's block by itself." if array.ndim == 3 else "")
        )
    if max(array.shape) > MAX_DIMENSION:
        raise InputError(f"{max(array.shape)} modes are past the limit of {MAX_DIMENSION}.")
    array = _finite_copy(array.reshape(-1, 1) if array.ndim == 1 else array)
    by_rows = array.shape[0] < array.shape[1]
    block = _orthonormal(array.T.copy() if by_rows else array, by_rows)
    if block.shape[0] == block.shape[1]:
        note(
            "The block is square, so every mode is filled and no rotation is needed. For fewer "
            "electrons, give only the occupied orbitals; for the whole rotation, use factorize "
            "with " + keyword("method", "circuit") + "."
        )
    return block


def _orthonormal(block: np.ndarray, by_rows: bool) -> np.ndarray:
    """Rounding is repaired, which keeps the span and so the state. The rest is refused."""
    with one_blas_thread(), np.errstate(all="ignore"):
        left, singular, right = np.linalg.svd(block, full_matrices=False)
        nearest = left @ right
    distance = math.hypot(*(singular - 1))
    if not distance <= _REPAIRABLE * math.sqrt(block.size):
        side, cure = ("rows", "C @ sqrtm(S).T") if by_rows else ("columns", "sqrtm(S) @ C")
        raise InputError(
            f"The block's {side} are not orthonormal: it is {distance:.3g} from the nearest such "
            "block in the Frobenius norm. For orbitals C in a basis with the overlap S, such as "
            f"PySCF's mo_coeff, use {cure}, with sqrtm from scipy.linalg."
        )
    if distance > _UNREMARKABLE:
        note(
            "The orbitals are orthonormal only to rounding, and were replaced by the nearest "
            f"orthonormal ones, {distance:.3g} away in the Frobenius norm. Their span is the same."
        )
    return nearest
