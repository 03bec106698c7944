"""The page's three filters, and how far a fast transform or a polynomial is from each."""

import math
from collections.abc import Callable
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...core.problem import Problem, eigenspaces, spectrum
from ...core.result import Result
from ...problems.transform_errors import Smoothing

FILTERS = {"low-pass": "Ideal low-pass", "heat": "Heat kernel", "tikhonov": "Tikhonov"}
STRENGTH = 50  # of 100, at which the cut lies an eighth of the way up the modes
_MAX_ORDER = 500


class Filter:
    """Called on eigenvalues λ, it gives λ <= cut, exp(-λ / cut) or 1 / (1 + λ / cut).

    The cut falls between two eigenspaces, so that the choice of basis inside one cannot matter.
    """

    def __init__(self, problem: Problem, name: str = "low-pass", strength: int = STRENGTH) -> None:
        d, values = problem.dimension, spectrum(problem)
        inside = {k for space in eigenspaces(problem) for k in range(space.start + 1, space.stop)}
        wanted = max(d / 8 ** (strength / STRENGTH), 2)
        self.name = name
        self.passed = min(sorted({*range(1, d + 1)} - inside), key=lambda k: abs(k - wanted))
        self.cut = values[self.passed - 1 : self.passed + 1].mean() or 1.0
        self.gains, self.key = self(values), (name, self.passed)  # the key, on one graph

    def __call__(self, eigenvalues: np.ndarray) -> np.ndarray:
        x = eigenvalues / self.cut
        return {"low-pass": 1.0 * (x <= 1), "heat": np.exp(-x), "tikhonov": 1 / (1 + x)}[self.name]


class Polynomial(NamedTuple):
    order: int
    multiplications: int
    error: float
    smoothing_error: float
    gains: np.ndarray  # at the graph's eigenvalues


def leakage(result: Result) -> np.ndarray:
    """The share of each exact mode's energy, a column, in each approximate mode, a row."""
    return np.square(result.factorization.T @ result.problem.matrix).astype(np.float32)


def filter_error(leaks: np.ndarray, h: Filter) -> float:
    """norm(h(L) - F diag(h) Fᵀ) / norm(h(L)): each leak counts by the step in gain across it."""
    gains, total = h.gains.astype(np.float32), 0.0
    for start in range(0, len(gains), 64):
        rows = slice(start, start + 64)
        total += float((leaks[rows] * (gains[rows, None] - gains) ** 2).sum())
    return math.sqrt(total) / float(np.linalg.norm(h.gains))


def filter_cost(rotations: int, d: int) -> int:
    """The multiplications of a transform, the gains and the inverse."""
    return 8 * rotations + d


def chebyshev(
    problem: Problem, h: Filter, smoothing: Smoothing, multiplications: int
) -> Polynomial | None:
    """PyGSP's filter of the highest order within that cost, if even the first order is."""
    assert problem.laplacian is not None
    term = problem.laplacian.nnz + problem.dimension  # a product with L, and a coefficient
    if not (order := min(multiplications // term, _MAX_ORDER)):
        return None
    values, basis = spectrum(problem), problem.matrix
    gains = _polynomial(h, order, values)
    error = np.linalg.norm(gains - h.gains) / np.linalg.norm(h.gains)
    smooth = _polynomial(smoothing.gains, order, values)[:, None]
    smoothing_error = smoothing.error(lambda x: basis @ (smooth * (basis.T @ x)))
    return Polynomial(order, order * term, float(error), smoothing_error, gains)


def _polynomial(
    h: Callable[[np.ndarray], np.ndarray], order: int, eigenvalues: np.ndarray
) -> np.ndarray:
    """In the Fourier basis L is diagonal, and the filtered ones are the polynomial's own gains."""
    from pygsp import filters  # slow to import

    d, top = len(eigenvalues), 1.01 * eigenvalues[-1] or 1.0
    graph = SimpleNamespace(L=sparse.diags_array(eigenvalues), N=d, lmax=top)
    coefficients = filters.compute_cheby_coeff(filters.Filter(graph, h), m=order, N=4 * order + 200)
    return filters.cheby_op(graph, coefficients, np.ones(d))
