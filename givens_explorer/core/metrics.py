"""Distances between a target and its approximation."""

import math
from typing import Any

import numpy as np
import scipy  # which loads its slow `optimize` only when that is used

from ..kernels.numbers import turns_of, units
from ..kernels.threads import one_blas_thread
from .checks import MAX_DIMENSION, square_array
from .errors import InputError
from .factorization import Factorization, from_turns
from .problem import Problem, as_problem, eigenspaces, trusted
from .residual import Residual

WHY_EIGENSPACE = (
    "Any orthogonal basis of a repeated eigenvalue's space is an equally good choice of "
    "eigenvectors. The error compares with one arbitrary choice; the eigenspace error accepts any."
)


def sym_frobenius(u: Any, v: Any, *, max_dimension: int = MAX_DIMENSION) -> float:
    """The least norm(U - V P, "fro") over signed permutations P, or if complex, with any phases.

    This is the paper's norm: blind to the order and signs of columns. Every `error` is this
    over sqrt(d).

    >>> sym_frobenius(np.eye(2), [[0, -1], [1, 0]])
    0.0
    """
    u, v = (m.matrix if isinstance(m, Problem) else m for m in (u, v))
    u, v = (m.toarray() if isinstance(m, Factorization) else m for m in (u, v))
    u, v = square_array(u, max_dimension), square_array(v, max_dimension)
    if u.shape != v.shape:
        raise InputError(f"The matrices must have one shape, not {u.shape} and {v.shape}.")
    overlap = u.conj().T @ v
    own, matched = scipy.optimize.linear_sum_assignment(np.abs(overlap), maximize=True)
    return float(np.linalg.norm(u - v[:, matched] * units(overlap[own, matched]).conj()))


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


def eigenspace_error(problem: Problem, factorization: Factorization) -> float:
    """The error against the nearest equally valid basis: a bound from above, never over `error`.

    Besides order and signs, a rotation inside each repeated eigenvalue's space is free. Where no
    eigenvalue repeats, this equals `error`.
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
