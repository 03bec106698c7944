"""Distances between a target and its approximation."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np
import scipy  # which loads its slow `optimize` only when that is used

from ..kernels.numbers import turns_of, units
from ..kernels.threads import one_blas_thread
from .checks import MAX_DIMENSION, square_array
from .errors import InputError
from .factorization import Factorization, from_turns
from .problem import Problem, as_problem, eigenspaces, trusted
from .residual import Residual

if TYPE_CHECKING:
    from .aliases import MatrixLike

WHY_EIGENSPACE = (
    "Any orthogonal basis of a repeated eigenvalue's space is an equally good choice of "
    "eigenvectors. The error compares with one arbitrary choice; the eigenspace error accepts any."
)


def sym_frobenius(
    u: "MatrixLike | Problem | Factorization",
    v: "MatrixLike | Problem | Factorization",
    *,
    max_dimension: int = MAX_DIMENSION,
) -> float:
    """The distance between two matrices, ignoring the order and the signs of their columns.

    This is the symmetrized Frobenius norm of Frerix and Bruna (2019)::

        min over P of ‖U − V P‖,    in the Frobenius norm

    P ranges over the signed permutations, which reorder columns and flip their signs. For complex
    matrices, a sign may be any number of size 1. The `error` of a result is this distance over √d,
    for matrices with d rows.

    Parameters
    ----------
    u, v : array_like, sparse array, DataFrame, Problem or Factorization
        The square matrices U and V, of the same size. They need not be orthogonal.
    max_dimension : int, default 8192
        The most rows that an array may have. The limit guards against running out of memory.

    Returns
    -------
    float
        The distance. It is 0 if U and V have the same columns, up to order and signs.

    Raises
    ------
    InputError
        If either is not a square matrix of finite numbers, if it is too large, or if their sizes
        differ.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> gx.sym_frobenius([[1, 0], [0, 1]], [[0, -1], [1, 0]])
    0.0
    >>> round(gx.sym_frobenius([[1, 0], [0, 1]], gx.hadamard(2)), 3)
    1.082
    """
    u, v = _dense(u, max_dimension), _dense(v, max_dimension)
    if u.shape != v.shape:
        raise InputError(f"The matrices must have the same shape, not {u.shape} and {v.shape}.")
    overlap = u.conj().T @ v
    own, matched = scipy.optimize.linear_sum_assignment(np.abs(overlap), maximize=True)
    return float(np.linalg.norm(u - v[:, matched] * units(overlap[own, matched]).conj()))


def _dense(given: "MatrixLike | Problem | Factorization", max_dimension: int) -> np.ndarray:
    if isinstance(given, Problem):
        given = given.matrix
    elif isinstance(given, Factorization):
        given = given.toarray()
    return square_array(given, max_dimension)


def residual_of(pairs: np.ndarray, turns: np.ndarray, problem: Problem) -> np.ndarray:
    """R = G_N^H ... G_1^H U."""
    d = problem.dimension
    return from_turns(pairs, turns, np.arange(d), np.ones(d)).H @ problem.matrix


def check_is_factorization(given: Any) -> None:
    if not isinstance(given, Factorization):
        raise InputError(
            f"Expected a Factorization, such as result.factorization, not a {type(given).__name__}."
        )


def check_fits(factorization: Factorization, problem: Problem) -> None:
    """Refuse a factorization whose rows cannot be those of the problem."""
    check_is_factorization(factorization)
    if factorization.shape[0] != problem.dimension:
        raise InputError(
            f"The factorization has dimension {factorization.shape[0]}, "
            f"but the target has {problem.dimension}."
        )
    own, other = factorization.labels, problem.labels
    if own and other and own != other and set(own) == set(other):
        raise InputError(
            "The factorization and the target have the same nodes in different orders. "
            "Build the graph with its nodes in the order of factorization.labels."
        )


def eigenspace_error(problem: "Problem | MatrixLike", factorization: Factorization) -> float:
    """The error of a factorization against the nearest equally valid set of eigenvectors.

    Where an eigenvalue repeats, any orthonormal basis of its eigenspace is as good as the one that
    the target U happens to hold. The plain `error` compares with U alone, and so may be large for a
    factorization F that is perfectly good. This measure accepts any such basis::

        min over Q and P of ‖U Q − F P‖ / √d,    in the Frobenius norm

    Q rotates within each eigenspace, P reorders columns and flips their signs, and d is the number
    of rows. Not every P is tried, so the result is an upper bound on that minimum.

    Parameters
    ----------
    problem : Problem or array_like
        The target, as `graph_fourier` or `symmetric` gives it. Two eigenvalues count as equal if
        they differ by at most 10⁻⁹ of the largest in size, or 10⁻¹² for a target from `symmetric`.
        A bare array has no eigenvalues, so none repeats.
    factorization : Factorization
        The approximation F.

    Returns
    -------
    float
        It is never above `sym_frobenius(U, F)` over √d, the plain error. It equals that where no
        eigenvalue repeats.

    Raises
    ------
    InputError
        If `factorization` is not a `Factorization` of the target's size, or has the same labels in
        another order.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> star = gx.graph_fourier(gx.random_graph("star", 8))
    >>> result = gx.factorize(star, "jacobi", budget=100)
    >>> result.error > 0.1, gx.eigenspace_error(star, result.factorization) < 1e-9
    (True, True)
    """
    problem = as_problem(problem)
    check_fits(factorization, problem)
    turns = turns_of(factorization.angles, factorization.phases)
    residual = residual_of(factorization.pairs, turns, problem)
    return nearest_basis(problem, residual)[0]


def nearest_basis(problem: Problem, residual: np.ndarray) -> tuple[float, np.ndarray]:
    """The eigenspace error of a residual, and the row that it matches with each column."""
    spaces = eigenspaces(problem)
    matchings = [Residual(residual).nearest()[0]]
    if spaces:
        share = np.abs(residual)
        for space in spaces:
            share[:, space] = np.linalg.norm(residual[:, space], axis=1, keepdims=True)
        matchings.append(scipy.optimize.linear_sum_assignment(share.T, maximize=True)[1])
    with one_blas_thread():
        distances = [_distance(residual, rows, spaces) for rows in matchings]
    return min(distances), matchings[np.argmin(distances)]


def rebase(problem: Problem, residual: np.ndarray, rows: np.ndarray) -> Problem:
    """The same eigenspaces in the basis that best fits `residual`, with `rows` matched to them."""
    matrix = problem.matrix.astype(np.result_type(problem.matrix, residual))
    with one_blas_thread():
        for space in eigenspaces(problem):
            left, _, right = np.linalg.svd(residual[rows[space], space])
            matrix[:, space] = matrix[:, space] @ (left @ right).conj().T
    return trusted(matrix, **{k: v for k, v in vars(problem).items() if k != "matrix"})


def _distance(residual: np.ndarray, rows: np.ndarray, spaces: list[slice]) -> float:
    """Procrustes: a block is as far from orthogonal as its singular values are from 1."""
    gaps = residual[rows]
    np.fill_diagonal(gaps, np.abs(gaps.diagonal()) - 1)
    for space in spaces:
        singular = np.linalg.svd(residual[rows[space], space], compute_uv=False)
        gaps[space, space] = np.diag(singular - 1)
    return float(np.linalg.norm(gaps)) / math.sqrt(len(gaps))
