"""The classical Jacobi eigenvalue method, cut short."""

import math
from collections.abc import Iterator

import numpy as np

from ..core.problem import Problem, spectrum, symmetric_of
from ..kernels.column_log import Logged, row
from ..kernels.hermitian import conjugate, hermitian
from ..kernels.jit import kernel
from ..kernels.numbers import Number, polar, size
from ..kernels.rotations import Rotation
from ..kernels.scans import argmax
from ..kernels.table import TIE
from ..kernels.threads import one_blas_thread
from .task import Moves, Task, Working


def jacobi(task: Task) -> Moves:
    """Zero the largest off-diagonal entry of S, by the smaller of the two angles that do so.

    S is a graph's Laplacian or a symmetric matrix itself, and U diag(1..d) U^H for a bare U.
    """
    problem, values = task.problem, spectrum(task.problem)
    scale, real = np.abs(values).max() or 1.0, problem.matrix.dtype.kind == "f"
    blocks = ((start, block / scale) for start, block in symmetric_rows(problem))
    return annihilate(blocks, problem.dimension, real, math.hypot(*values / scale))


def annihilate(blocks: Iterator[tuple[int, np.ndarray]], d: int, real: bool, norm: float) -> Moves:
    """`tops` bounds each row's entries to the right of the diagonal, so most rows lie unread."""
    s, tops = hermitian(d, float if real else complex), np.empty(d)
    for start, block in blocks:
        rows = np.arange(start, start + len(block))
        s.rows[rows], s.diagonal[rows] = block, block[rows - start, rows].real
        s.rows[rows, rows], tops[rows] = 0, np.abs(np.triu(block, start + 1)).max(axis=1)
        yield Working("Scoring all pairs", (start + len(block)) / d)
    while (step := _annihilate(s, tops, TIE * norm))[0] >= 0:
        yield Rotation.by(*step)


def symmetric_rows(problem: Problem) -> Iterator[tuple[int, np.ndarray]]:
    """S, a few rows at a time."""
    adjoint, given = problem.matrix.conj().T, symmetric_of(problem)
    for start in range(0, problem.dimension, 64):
        rows = slice(start, start + 64)
        if given is not None:
            yield start, given[rows]
            continue
        if problem.laplacian is not None:
            yield start, problem.laplacian[rows].toarray()
            continue
        with one_blas_thread():
            block = problem.matrix[rows] * spectrum(problem) @ adjoint
        yield start, block


@kernel
def _annihilate(s: Logged, tops: np.ndarray, tie: float) -> tuple[int, int, Number]:
    """Replace S by G^H S G, and return G. Its pair is negative if S is diagonal already."""
    i, j = _largest(s, tops, tie)
    if i < 0:
        return i, j, s.rows[0, 0]
    (pivot, direction), gap = polar(row(s, i)[j]), s.diagonal[j] - s.diagonal[i]
    # With equal diagonal entries both angles are as small, and the larger one wins.
    angle = math.pi / 4 if abs(gap) <= 1e-3 * tie else math.atan(2 * pivot / gap) / 2
    conjugate(s, i, j, angle * direction)
    s.rows[i, j] = s.rows[j, i] = 0
    for turned in i, j:
        x = s.rows[turned]
        for k in range(turned):
            tops[k] = max(tops[k], size(x[k]))
        _tighten(s, tops, turned)
    return i, j, angle * direction


@kernel
def _largest(s: Logged, tops: np.ndarray, tie: float) -> tuple[int, int]:
    """The lowest pair among those that tie for the largest entry."""
    i = argmax(tops)
    while tops[i] > _tighten(s, tops, i):
        i = argmax(tops)
    if tops[i] > tie:
        least = tops[i] - tie
        for i in range(len(tops)):
            if tops[i] >= least and _tighten(s, tops, i) >= least:
                for j in range(i + 1, len(tops)):
                    if size(s.rows[i, j]) >= least:
                        return i, j
    return -1, -1


@kernel
def _tighten(s: Logged, tops: np.ndarray, i: int) -> float:
    """Make a row's bound exact, and return it."""
    x, most = row(s, i)[i:], np.int64(0)
    for k in range(len(x)):
        most = max(most, np.float64(size(x[k])).view(np.int64))  # see `scans`
    tops[i] = np.int64(most).view(np.float64)
    return tops[i]
