"""The classical Jacobi eigenvalue method, cut short."""

import math
from collections.abc import Iterator

import numpy as np

from ..core.problem import Problem, spectrum
from ..kernels.jit import kernel, signed
from ..kernels.numbers import Number, polar, unit
from ..kernels.rotations import Rotation, rotate
from ..kernels.table import TIE, best_pair, empty_table, place, store
from ..kernels.threads import one_blas_thread
from .task import Moves, Task, Working


def jacobi(task: Task) -> Moves:
    """Zero the largest off-diagonal entry of S, by the smaller of the two angles that do so.

    S is a graph's Laplacian, and U diag(1..d) U^H for any other target.
    """
    problem, values = task.problem, spectrum(task.problem)
    scale, real = np.abs(values).max() or 1.0, problem.matrix.dtype.kind == "f"
    blocks = ((start, block / scale) for start, block in symmetric_rows(problem))
    return annihilate(blocks, problem.dimension, real, math.hypot(*values / scale))


def annihilate(blocks: Iterator[tuple[int, np.ndarray]], d: int, real: bool, norm: float) -> Moves:
    """The entries' sizes are the pair table, so only their signs and the diagonal lie apart."""
    table, tie = empty_table(d), TIE * norm
    diagonal, signs = np.empty(d), np.empty(len(table.scores), np.int8 if real else complex)
    for start, block in blocks:
        _load(block, start, diagonal, signs, *table)
        yield Working("Scoring all pairs", (start + len(block)) / d)
    while True:
        i, j, size = best_pair(*table, tie)
        if size <= tie:
            return
        yield Rotation.by(i, j, _annihilate(i, j, tie, diagonal, signs, *table))


def symmetric_rows(problem: Problem) -> Iterator[tuple[int, np.ndarray]]:
    """S, a few rows at a time."""
    adjoint = problem.matrix.conj().T
    for start in range(0, problem.dimension, 64):
        rows = slice(start, start + 64)
        if problem.laplacian is not None:
            yield start, problem.laplacian[rows].toarray()
            continue
        with one_blas_thread():
            block = problem.matrix[rows] * spectrum(problem) @ adjoint
        yield start, block


@kernel
def _load(
    block: np.ndarray,
    start: int,
    diagonal: np.ndarray,
    signs: np.ndarray,
    scores: np.ndarray,
    tops: np.ndarray,
) -> None:
    for n in range(len(block)):
        diagonal[start + n] = block[n, start + n].real
        _put(block[n], start + n, start + n, signs, scores, tops)


@kernel
def _annihilate(
    i: int,
    j: int,
    tie: float,
    diagonal: np.ndarray,
    signs: np.ndarray,
    scores: np.ndarray,
    tops: np.ndarray,
) -> Number:
    """Replace S by G^H S G, and return the turn of G."""
    x, y = _get(i, signs, scores, len(tops)), _get(j, signs, scores, len(tops))
    (pivot, direction), gap = polar(x[j]), diagonal[j] - diagonal[i]
    # With equal diagonal entries both angles are as small, and the larger one wins.
    angle = math.pi / 4 if abs(gap) <= 1e-3 * tie else math.atan(2 * pivot / gap) / 2
    diagonal[i] -= math.tan(angle) * pivot
    diagonal[j] += math.tan(angle) * pivot
    x[j] = y[i] = 0.0
    rotate(x, y, angle * direction)
    first = signed(0)  # a literal would compile `_put` once more
    _put(x, i, first, signs, scores, tops)
    _put(y, j, first, signs, scores, tops)
    return angle * direction


@kernel
def _get(i: int, signs: np.ndarray, scores: np.ndarray, d: int) -> np.ndarray:
    """Row i of S, without its diagonal entry."""
    row = np.full(d, 0.0 * signs[0])
    for k in range(d):
        if k != i:
            n = place(d, min(i, k), max(i, k))
            row[k] = scores[n] * (signs[n] if i < k else signs[n].conjugate())
    return row


@kernel
def _put(
    row: np.ndarray, i: int, first: int, signs: np.ndarray, scores: np.ndarray, tops: np.ndarray
) -> None:
    store(scores, tops, i, np.abs(row), first)
    for k in range(first, len(row)):
        if k != i:
            sign = unit(row[k])
            signs[place(len(row), min(i, k), max(i, k))] = sign if i < k else sign.conjugate()
