"""Priced sweeps that lower the off-diagonal norm itself, and need no eigenvector.

Fitting the symmetric matrix directly is due to Rusu and Rosasco. The growth from a short run of
Jacobi is the same as in `best`.
"""

import math
import threading
from collections.abc import Generator, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..core.problem import Problem, spectrum, symmetric_of
from ..kernels.column_log import flush
from ..kernels.hermitian import conjugate_all, hermitian
from ..kernels.rotations import Rotation
from ..kernels.spectral_fit import SpectralFit, refit, retune, scan_all
from .jacobi import annihilate, symmetric_rows
from .sweeps import Revision
from .task import Moves, Task, Working

_START = 0.2  # of the budget
_PARTNERS, _EFFORT = 2, 2.1  # more sweeps gain more than scoring more partners in each
_DOUBLE = 512  # above this dimension, memory sets the pace, so the search is in single precision
WIDE = 1e4  # a spread past which single precision's rounding drowns the light entries
_WIDEST = 1e15  # and one past which double precision's does
_LIGHT = 0.1  # the quantile of the entries that stands for the light ones
_GATES = 256  # of a circuit, refitted between two reports of progress


class Diagonalising(NamedTuple):
    """The rotations of V, and the diagonal of V^H S V."""

    pairs: np.ndarray
    turns: np.ndarray
    diagonal: np.ndarray
    held_up: bool = False  # by hubs: there was more to gain, but no time to spend the budget


def spread_of(laplacian: sparse.csr_array) -> float:
    """How many times its light entries a Laplacian's largest is, as far as doubles can tell."""
    sizes = np.abs(laplacian.data[laplacian.data != 0])
    if not sizes.size:
        return 1.0
    return float(sizes.max() / max(np.quantile(sizes, _LIGHT), sizes.max() / _WIDEST))


def centred(matrix: np.ndarray) -> tuple[np.ndarray, float]:
    """A copy with entries of at most 1, and its spread: 1 over a light row's largest coupling.

    A multiple of the identity, which no rotation changes, is taken off first.
    """
    matrix = matrix.copy()
    np.fill_diagonal(matrix, matrix.diagonal() - np.median(matrix.diagonal().real))
    sizes = np.abs(matrix)
    largest = sizes.max() or 1.0
    np.fill_diagonal(sizes, 0)
    couplings = sizes.max(axis=1)
    light = np.quantile(couplings[couplings > 0], _LIGHT) if couplings.any() else largest
    matrix /= largest
    return matrix, float(largest / max(light, largest / _WIDEST))


def scaled_for_search(matrix: np.ndarray, problem: Problem) -> tuple[np.ndarray, float]:
    """The problem's S, which this may overwrite, with entries of at most 1; and its spread."""
    if symmetric_of(problem) is not None:
        return centred(matrix)
    matrix /= np.abs(spectrum(problem)).max() or 1.0
    return matrix, 1.0 if problem.laplacian is None else spread_of(problem.laplacian)


def is_single(d: int, spread: float) -> bool:
    """Whether a search is in single precision."""
    return d > _DOUBLE and spread <= WIDE


def spectral(task: Task) -> Moves:
    """Work out a whole sequence, then play it."""
    problem = task.problem
    matrix = np.empty_like(problem.matrix)
    for start, block in symmetric_rows(problem):
        matrix[start : start + len(block)] = block
        yield Working("Scoring all pairs", 0.0)
    matrix, spread = scaled_for_search(matrix, problem)
    effort = task.options["effort"]
    found = yield from diagonalise(matrix, task.budget, task.stopping, effort, spread)
    for (i, j), turn in zip(found.pairs.tolist(), found.turns.tolist(), strict=True):
        yield Rotation.by(i, j, turn)


def diagonalise(
    matrix: np.ndarray, budget: int, stopping: threading.Event, effort: float = 1, spread: float = 1
) -> Generator[Working, None, Diagonalising]:
    """`matrix` is Hermitian, with entries of at most about 1. It is never worse than Jacobi.

    `spread` says how many times its light entries the largest is.
    """
    single = is_single(len(matrix), spread)
    if spread <= WIDE:
        norm = float(np.linalg.norm(matrix))
        return (yield from _search(matrix, norm, budget, stopping, effort, single))
    # What counts as no gain, and as a tie, must go by the light entries.
    matrix = matrix * spread
    norm = float(np.linalg.norm(matrix)) / WIDE
    found = yield from _search(matrix, norm, budget, stopping, effort, single)
    return found._replace(diagonal=found.diagonal / spread)


def _search(
    matrix: np.ndarray,
    norm: float,
    budget: int,
    stopping: threading.Event,
    effort: float,
    single: bool,
) -> Generator[Working, None, Diagonalising]:
    d, pairs, turns = len(matrix), [], list[complex]()
    blocks = ((start, matrix[start : start + 64]) for start in range(0, d, 64))
    for move in annihilate(blocks, d, matrix.dtype.kind == "f", norm):
        if len(turns) == budget or stopping.is_set():
            break
        if isinstance(move, Rotation):
            pairs.append((move.i, move.j))
            turns.append(move.turn)
        if len(turns) % 256 == 0:
            yield Working("Jacobi", len(turns) / budget)
    steps = np.array(pairs, np.int64).reshape(-1, 2), np.array(turns, matrix.dtype)
    draft = SpectralDraft(matrix, *steps, single)
    leader, least = draft.state, draft.spread
    if len(turns) < budget or not budget:
        return leader
    draft.rewrite(*(column[: math.ceil(_START * budget)] for column in steps))
    for share, ended in draft.grow(budget, _EFFORT * effort):
        if ended and len(draft.turns) <= budget and draft.spread < least:
            leader, least = draft.state, draft.spread
        yield Working("Growing and polishing", share)
        if stopping.is_set():
            break
    turned = leader.turns != 0
    return leader._replace(pairs=leader.pairs[turned], turns=leader.turns[turned])


class SpectralDraft(Revision):
    """A product that aims to diagonalise `matrix`."""

    def __init__(
        self, matrix: np.ndarray, pairs: np.ndarray, turns: np.ndarray, single: bool = False
    ) -> None:
        super().__init__(d := len(matrix), pairs, turns)
        halved = np.complex64 if matrix.dtype.kind == "c" else np.float32
        self._matrix, dtype = matrix, halved if single else matrix.dtype.type
        partners = (np.arange(d)[:, None] + np.arange(1, _PARTNERS + 1)) % d
        self._fit = SpectralFit(hermitian(d, dtype), hermitian(d, dtype), np.zeros(d), partners)
        self.rewrite(pairs, turns)

    @property
    def state(self) -> Diagonalising:
        return Diagonalising(self.pairs, self.turns, self._fit.a.diagonal.copy())

    def rewrite(self, pairs: np.ndarray, turns: np.ndarray) -> None:
        super().rewrite(pairs, turns)
        self._load()
        conjugate_all(self._fit.a, pairs, turns)
        self.spread = flush(self._fit.a)

    def sweep(self, price: float = math.nan) -> Iterator[float]:
        fit, (pairs, turns) = self._fit, self._shuffled()
        self._rewind(pairs, turns)
        scan_all(fit)
        refitted = yield from self._in_chunks(partial(refit, fit), pairs, turns, price)
        self.pairs, self.turns, self.gains = refitted
        self.spread = flush(fit.a)

    def retune(self, further: bool = True) -> None:
        """Refit the angles and keep the pairs, in a sixth of a sweep's time."""
        pairs, turns = self._shuffled()
        self._rewind(pairs, turns)
        self.gains = retune(self._fit, pairs, turns, further)
        self.pairs, self.turns, self.spread = pairs, turns, flush(self._fit.a)

    def _rewind(self, pairs: np.ndarray, turns: np.ndarray) -> None:
        """Set A and B as they are at the place of the first factor."""
        a, b = self._fit.a, self._fit.b
        b.rows[:], b.seen[:], b.diagonal[:] = 0, 0, a.diagonal
        conjugate_all(b, pairs[::-1].copy(), -turns[::-1])
        self._load()

    def _load(self) -> None:
        a = self._fit.a
        a.rows[:], a.seen[:], a.diagonal[:] = self._matrix, 0, self._matrix.diagonal().real
        np.fill_diagonal(a.rows, 0)


class WiredSpectralDraft(SpectralDraft):
    """For a circuit: a sweep chooses each angle anew, and the wiring stays."""

    def sweep(self, price: float = math.nan) -> Iterator[float]:
        fit, turns = self._fit, self.turns.copy()
        self._rewind(self.pairs, turns)
        for start in range(0, len(turns), _GATES):
            gates = slice(start, start + _GATES)
            retune(fit, self.pairs[gates].copy(), turns[gates], False)
            yield start / len(turns)
        self.turns, self.spread = turns, flush(fit.a)
