"""Matrices that must be orthogonal, or symmetric: rounding is repaired, and the rest refused."""

import math
from typing import Any

import numpy as np

from ..kernels.threads import one_blas_thread
from .causes import why_not_orthogonal, why_not_symmetric
from .checks import as_table, finite_copy, real_if_possible, square_array
from .errors import InputError, keyword, note
from .limits import MAX_DIMENSION
from .rounding import roundings_of

_EXACT = 1e-13  # in an entry of U^T U - I, or of S - S^T over S's largest: what float64 leaves
_REPAIRABLE = 1e-4  # in a typical entry of size up to 1, whatever format it came in
_COARSEST = 0.03  # of the norm: a larger change is no repair, however few digits there are
_UNREMARKABLE = 1e-9  # from orthonormal: what the square root of an overlap leaves in a block


def orthogonal_array(values: Any, max_dimension: int = MAX_DIMENSION) -> np.ndarray:
    """Like `square_array`, and orthogonal or unitary."""
    array = square_array(values, max_dimension)
    d, word = len(array), "unitary" if array.dtype.kind == "c" else "orthogonal"
    with one_blas_thread(), np.errstate(all="ignore"):
        if np.abs(array.conj().T @ array - np.eye(d)).max() <= _EXACT:
            return array
        left, singular, right = np.linalg.svd(array)
        distance = math.hypot(*(singular - 1))
        if not (rounding := _rounding_of_orthonormal(array, distance)):
            raise InputError(
                f"The matrix is not {word}: it is {distance:.3g} from the nearest {word} matrix in "
                "the Frobenius norm. " + why_not_orthogonal(array, singular, word)
            )
        note(
            f"The matrix is {word} only to {rounding}, and was replaced by the nearest "
            f"{word} one, {distance:.3g} away in the Frobenius norm."
        )
        return left @ right


def symmetric_array(values: Any, max_dimension: int = MAX_DIMENSION) -> np.ndarray:
    """Like `square_array`, and exactly symmetric or Hermitian."""
    array = square_array(values, max_dimension)
    word = "Hermitian" if array.dtype.kind == "c" else "symmetric"
    with one_blas_thread(), np.errstate(all="ignore"):
        largest = float(np.abs(array).max())
        if not math.isfinite(2 * len(array) * largest):
            raise InputError("The entries are so large that their sums overflow. Scale them down.")
        gaps = np.abs(array - array.conj().T)
        if not gaps.any():
            return array
        if gaps.max() > _EXACT * largest:
            _judge_asymmetry(array, gaps, word)
    return real_if_possible((array + array.conj().T) / 2)


def orbital_block(values: Any) -> np.ndarray:
    """Orthonormal orbitals as columns. A wide block holds them as rows, and a vector is one."""
    array = as_table(values, "a block")
    if array.ndim > 2 or not max(array.shape):
        raise InputError(
            f"The orbitals must be one block, of modes by electrons; the shape is {array.shape}."
            + (" Prepare each spin's block by itself." if array.ndim == 3 else "")
        )
    if max(array.shape) > MAX_DIMENSION:
        raise InputError(f"{max(array.shape)} modes are past the limit of {MAX_DIMENSION}.")
    array = finite_copy(array.reshape(-1, 1) if array.ndim == 1 else array)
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
    """The repair keeps the span, and so the state."""
    with one_blas_thread(), np.errstate(all="ignore"):
        left, singular, right = np.linalg.svd(block, full_matrices=False)
        nearest = left @ right
        distance = math.hypot(*(singular - 1))
        rounding = _rounding_of_orthonormal(block, distance)
    if not rounding:
        side, cure = ("rows", "C @ sqrtm(S).T") if by_rows else ("columns", "sqrtm(S) @ C")
        raise InputError(
            f"The block's {side} are not orthonormal: it is {distance:.3g} from the nearest such "
            "block in the Frobenius norm. For orbitals C in a basis with the overlap S, such as "
            f"PySCF's mo_coeff, use {cure}, with sqrtm from scipy.linalg."
        )
    if distance > _UNREMARKABLE:
        note(
            f"The orbitals are orthonormal only to {rounding}, and were replaced by the nearest "
            f"orthonormal ones, {distance:.3g} away in the Frobenius norm. Their span is the same."
        )
    return nearest


def _rounding_of_orthonormal(columns: np.ndarray, distance: float) -> str | None:
    """In words, the rounding that explains their distance from orthonormal ones, if one does.

    If A = Q + E, with orthonormal Q and |E| ≤ B in each entry, then the distance is at most ‖B‖,
    and |AᴴA - I| ≤ |A|ᵀB + Bᵀ|A| + BᵀB in each entry.
    """
    count = columns.shape[1]
    if distance <= _REPAIRABLE * math.sqrt(columns.size):
        return "rounding"
    if not distance <= _COARSEST * math.sqrt(count):
        return None
    gaps = np.abs(columns.conj().T @ columns - np.eye(count))
    for name, bounds in roundings_of(columns):
        mixed = np.abs(columns).T @ bounds
        if (
            distance <= np.linalg.norm(bounds)
            and (gaps <= mixed + mixed.T + bounds.T @ bounds).all()
        ):
            return f"rounding ({name})"
    return None


def _judge_asymmetry(array: np.ndarray, gaps: np.ndarray, word: str) -> None:
    """Warn of it, or refuse it. `gaps` is |S - Sᴴ|."""
    largest = float(np.abs(array).max())
    distance = float(np.linalg.norm(gaps / largest)) / 2 * largest
    share = distance / largest / float(np.linalg.norm(array / largest))
    if share <= _COARSEST and (rounding := _rounding_of_symmetric(array, gaps)):
        note(
            f"The matrix is {word} only to {rounding}, and was replaced by the nearest {word} "
            f"one, {distance:.3g} away in the Frobenius norm."
        )
        return
    i, j = np.unravel_index(gaps.argmax(), gaps.shape)
    raise InputError(
        f"The matrix is not {word}: it is {distance:.3g} from the nearest {word} matrix in the "
        f"Frobenius norm, or {100 * share:.3g}% of its own norm. The largest gap is in row "
        f"{i + 1}, column {j + 1}. {why_not_symmetric(array)}"
    )


def _rounding_of_symmetric(array: np.ndarray, gaps: np.ndarray) -> str | None:
    """A gap is judged by its own row and column, so a variable in large units hides none."""
    sizes = np.sqrt(np.abs(array).max(axis=1))
    if (gaps <= _REPAIRABLE * np.outer(sizes, sizes) + _EXACT * sizes.max() ** 2).all():
        return "rounding"
    for name, bounds in roundings_of(array):
        coarsest = np.sqrt(bounds.max(axis=1))
        if (gaps <= 2 * (1 + _REPAIRABLE) * np.outer(coarsest, coarsest)).all():
            return f"rounding ({name})"
    return None
