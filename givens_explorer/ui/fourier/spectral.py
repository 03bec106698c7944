"""A fast transform beside the exact one: a Fourier mode, and a filtered signal."""

import math
from typing import NamedTuple

import numpy as np

from ...core.factorization import Factorization
from ...core.metrics import residual_of
from ...core.problem import Problem, eigenspaces, spectrum
from ...core.residual import Residual
from ...core.result import Result

_NOISE = 0.6  # against a clean signal of size 1


class Mode(NamedTuple):
    """A Fourier mode and its approximation, of whose energy `share` lies in the eigenspace."""

    number: int
    eigenvalue: float
    multiplicity: int
    exact: np.ndarray
    approximate: np.ndarray
    share: float


class Comparison(NamedTuple):
    """`signals` and their `distances` are the noisy one, then it filtered exactly, then fast."""

    method: str
    kept: int
    mode: Mode
    signals: list[np.ndarray]
    distances: list[float]
    spectra: tuple[np.ndarray, np.ndarray]
    passed: int


def truncated(result: Result, kept: int) -> Factorization:
    """The first rotations of a result, with the signed permutation that suits them."""
    whole = result.factorization
    if kept >= len(whole.angles):
        return whole
    pairs, angles = whole.pairs[:kept], whole.angles[:kept]
    residual = Residual(residual_of(pairs, angles, result.problem))
    return Factorization(pairs, angles, *residual.nearest())


class Denoising:
    """A smooth signal with noise on it, and the filter that keeps the lowest eighth of the modes.

    The cut falls between two eigenspaces, so that the choice of basis inside one cannot matter.
    """

    def __init__(self, problem: Problem) -> None:
        d, random = problem.dimension, np.random.default_rng(0)
        inside = {k for space in eigenspaces(problem) for k in range(space.start + 1, space.stop)}
        cuts = [k for k in range(1, d + 1) if k not in inside]
        self.passed = min(cuts, key=lambda k: abs(k - max(d / 8, 2)))
        weights = random.choice([-1, 1], self.passed) / np.sqrt(np.arange(self.passed) + 1)
        weights[0] /= 4  # the first mode is flat, and would tint the whole picture
        self.clean = problem.matrix[:, : self.passed] @ weights
        self.clean *= math.sqrt(d) / np.linalg.norm(self.clean)
        self.noisy = self.clean + _NOISE * random.standard_normal(d)

    def through(self, basis: np.ndarray | Factorization) -> tuple[np.ndarray, np.ndarray]:
        """The noisy signal's spectrum in a basis, and the signal once filtered."""
        coefficients = basis.T @ self.noisy
        return coefficients, basis @ (coefficients * (np.arange(len(self.noisy)) < self.passed))

    def distance(self, signal: np.ndarray) -> float:
        """From the clean signal, relative to its size."""
        return float(np.linalg.norm(signal - self.clean) / np.linalg.norm(self.clean))


def mode(problem: Problem, fast: Factorization, k: int) -> Mode:
    space = next((s for s in eigenspaces(problem) if s.start <= k < s.stop), slice(k, k + 1))
    approximate = fast @ (np.arange(problem.dimension) == k)
    share = float(np.sum((approximate @ problem.matrix[:, space]) ** 2))
    exact = problem.matrix[:, k].copy()
    return Mode(k, spectrum(problem)[k], space.stop - space.start, exact, approximate, share)


def compare(result: Result, fast: Factorization, denoising: Denoising, k: int) -> Comparison:
    """`fast`, which is some of `result`, against the basis that `result` aimed at."""
    exact, approximate = denoising.through(result.problem.matrix), denoising.through(fast)
    signals = [denoising.noisy, exact[1], approximate[1]]
    return Comparison(
        result.method,
        len(fast.angles),
        mode(result.problem, fast, k),
        signals,
        [denoising.distance(signal) for signal in signals],
        (exact[0], approximate[0]),
        denoising.passed,
    )
