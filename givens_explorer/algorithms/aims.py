"""What polishing can aim at: the error, the eigenspace error or the off-diagonal norm.

Whatever the aim, the product is held in a `Draft` against the target as it was given. The sweeps
for the last two work on a copy, and the draft takes over only what is measured to be lower.
"""

from collections.abc import Iterator
from typing import Any, Literal, get_args

import numpy as np

from ..core.errors import InputError
from ..core.factorization import Factorization
from ..core.metrics import nearest_basis, rebase, residual_of
from ..core.problem import Problem, count_repeated, spectrum, trusted
from ..core.residual import off_diagonal
from .circuit import CircuitDraft
from .jacobi import symmetric_rows
from .polish import Draft
from .spectral import WIDE, SpectralDraft, WiredSpectralDraft, scaled_for_search

Measure = Literal["error", "eigenspace_error", "off_diagonal"]

MEASURE_NAMES: dict[Measure, str] = {
    "error": "error",
    "eigenspace_error": "eigenspace error",
    "off_diagonal": "off-diagonal norm",
}


class ErrorAim:
    """Sweeps that lower the error of `draft`. The other aims follow its pattern."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft

    @property
    def score(self) -> float:
        """The measure's present value."""
        return self.draft.error

    def sweep(self) -> Iterator[float]:
        """Refit each factor, yielding the share done. `draft` changes only at the end."""
        return self.draft.sweep()


class EigenspaceAim(ErrorAim):
    """Each sweep lowers the error against the basis of the eigenspaces that is then nearest."""

    def __init__(self, draft: Draft) -> None:
        super().__init__(draft)
        self._copy = type(draft)(draft.problem, draft.pairs, draft.turns)
        self._score, self._rows = nearest_basis(draft.problem, draft.residual.matrix)

    @property
    def score(self) -> float:
        return self._score

    def sweep(self) -> Iterator[float]:
        draft, copy = self.draft, self._copy
        basis = rebase(draft.problem, draft.residual.matrix, self._rows).matrix
        # Each column goes to the place of its row, since a circuit's sweep does not permute.
        copy.problem = trusted(basis.take(np.argsort(self._rows), axis=1))
        copy.rewrite(draft.pairs, draft.turns)
        yield 0.0
        yield from copy.sweep()
        residual = residual_of(copy.pairs, copy.turns, draft.problem)
        score, rows = nearest_basis(draft.problem, residual)
        if score < self._score:  # the measure matches rows by a heuristic, which may lose
            draft.rewrite(copy.pairs, copy.turns)
            self._score, self._rows = score, rows


class OffDiagonalAim(ErrorAim):
    """The sweeps of `spectral`, at a fixed count of rotations."""

    def __init__(self, draft: Draft) -> None:
        super().__init__(draft)
        dtype = np.result_type(draft.problem.matrix, draft.turns)
        drafting = WiredSpectralDraft if isinstance(draft, CircuitDraft) else SpectralDraft
        matrix = _symmetric_matrix(draft.problem).astype(dtype, copy=False)
        self._copy = drafting(matrix, draft.pairs, draft.turns.astype(dtype))
        self._score = off_diagonal(draft.residual.matrix, spectrum(draft.problem))

    @property
    def score(self) -> float:
        return self._score

    def sweep(self) -> Iterator[float]:
        draft, copy = self.draft, self._copy
        if not len(draft.turns):
            return
        yield from copy.sweep()
        residual = residual_of(copy.pairs, copy.turns, draft.problem)
        score = off_diagonal(residual, spectrum(draft.problem))
        if score < self._score:  # a sweep holds the diagonal fixed, and is subject to rounding
            draft.rewrite(copy.pairs, copy.turns)
            self._score = score


def aim_at(measure: Measure, draft: Draft) -> ErrorAim:
    if measure == "off_diagonal":
        return OffDiagonalAim(draft)
    if measure == "eigenspace_error" and count_repeated(draft.problem):
        return EigenspaceAim(draft)
    return ErrorAim(draft)


def checked_measure(measure: Any, factorization: Factorization, problem: Problem) -> Measure:
    """Refuse an unknown measure, and one that needs eigenvalues which the target lacks."""
    known: tuple[Measure, ...] = get_args(Measure)
    if not isinstance(measure, str) or measure not in known:
        choices = ", ".join(map(repr, known))
        raise InputError(f"Polishing has no measure {measure!r}. Choose from {choices}.")
    # A plain matrix has an off-diagonal norm, for the eigenvalues 1..d, but not that of F's graph.
    needs_eigenvalues = measure == "eigenspace_error" or (
        measure == "off_diagonal" and factorization.eigenvalues is not None
    )
    if needs_eigenvalues and problem.eigenvalues is None:
        raise InputError(
            f"measure={measure!r} needs eigenvalues, and the target {problem.name!r} has none. "
            "Pass a Problem that has them, such as graph_fourier(graph) or symmetric(S), or use "
            "measure='error'."
        )
    return known[known.index(measure)]


def _symmetric_matrix(problem: Problem) -> np.ndarray:
    """S, scaled so that a gain among its light entries still counts as one."""
    matrix = np.concatenate(
        [block for _, block in symmetric_rows(problem)], dtype=problem.matrix.dtype
    )
    matrix, spread = scaled_for_search(matrix, problem)
    return matrix * spread if spread > WIDE else matrix
