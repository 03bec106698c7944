"""`update`: a factorization that follows a changed symmetric matrix, or graph."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ..algorithms.following import follow
from ..algorithms.jacobi import symmetric_rows
from ..core.checks import MAX_DIMENSION, true_or_false, whole_number
from ..core.errors import InputError, keyword, note
from ..core.factorization import Factorization, from_turns
from ..core.factors import made_as_circuit, made_for_symmetric
from ..core.metrics import check_is_factorization
from ..core.problem import Kind, Problem, is_any_graph, kind_of
from ..core.symmetric import SymmetricMatrix
from ..readers.wording import listed
from .filters import leaks
from .symmetric import checked_symmetric
from .transform_errors import laplacian_for

if TYPE_CHECKING:
    from ..core.aliases import GraphLike, MatrixLike

_LEAK = 1e-6  # of a signal's size, times the largest eigenvalue


def update(
    F: Factorization,
    S: "MatrixLike | GraphLike | Problem",
    sweeps: int = 2,
    *,
    normalized: bool = False,
    max_dimension: int = MAX_DIMENSION,
) -> Factorization:
    """Follow a changed symmetric matrix, or graph, from the rotations that fitted the old one.

    A sweep takes out each rotation in turn, and puts in its place the pair and angle that bring
    FᴴSF nearest to diagonal. No eigenvector is computed. The number of rotations stays, and the
    off-diagonal norm of FᴴSF is never larger than it was with the old F.

    Parameters
    ----------
    F : Factorization
        Where to start, such as a result of "spectral" or of an earlier update. It is not changed.
    S : array_like, sparse array, DataFrame, graph or Problem
        The new matrix, as `symmetric` takes it. A networkx or PyGSP graph stands for its
        Laplacian. Where both S and F have labels, rows are matched by name.
    sweeps : int, default 2
        How many times to go over all the rotations. A large change needs more. With 0, only the
        eigenvalues and the order of the columns are renewed.
    normalized : bool, default False
        Whether a graph stands for its normalized Laplacian.
    max_dimension : int, default 8192
        The most rows that S may have. The sweeps hold it as a dense matrix.

    Returns
    -------
    Factorization
        Its `eigenvalues` are the diagonal of the new FᴴSF, and its columns are sorted so that
        these ascend. Each column keeps the sign, or the phase, of the one that it came from.

    Raises
    ------
    InputError
        If S is not symmetric, or does not have the size or the labels of F.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> old = gx.factorize(gx.symmetric([[2, 1], [1, 2]]), "spectral").factorization
    >>> gx.update(old, [[5, 2], [2, 2]]).eigenvalues.round(3)
    array([1., 6.])
    """
    check_is_factorization(F)
    sweeps, normalized = whole_number("sweeps", sweeps), true_or_false("normalized", normalized)
    _check_size(F.shape[0], whole_number("max_dimension", max_dimension, 1))
    was_graph = F.eigenvalues is not None and not made_for_symmetric(F)
    if is_any_graph(S):
        laplacian = laplacian_for(S, F, normalized)
        matrix = SymmetricMatrix(laplacian.matrix.toarray() * laplacian.scale, laplacian.labels)
        of_graph, constant = True, laplacian.flat
    elif normalized:
        raise InputError(
            keyword("normalized") + " is for a networkx or PyGSP graph, and S is not one."
        )
    else:
        matrix = _in_order(_matrix_of(S, max_dimension), F)
        of_graph = kind_of(S) is Kind.GRAPH if isinstance(S, Problem) else was_graph
        constant = np.ones(len(matrix))
        if was_graph and _is_adjacency(matrix.values):
            note(
                "S is taken as the matrix to diagonalise, but it looks like an adjacency matrix, "
                "and F like a Laplacian's factorization. Pass the graph, or its Laplacian."
            )
    found = follow(F, matrix.values, sweeps)
    is_unsorted = (found.permutation != F.permutation).any()
    is_laplacian = of_graph and (is_any_graph(S) or isinstance(S, Problem))
    new = from_turns(
        found.pairs,
        found.turns,
        found.permutation,
        found.signs,
        labels=F.labels or matrix.labels,
        eigenvalues=np.maximum(found.diagonal, 0) if is_laplacian else found.diagonal,
        _circuit=made_as_circuit(F) and not is_unsorted,
        _symmetric=not of_graph,
    )
    if made_as_circuit(F) and is_unsorted:
        note(
            "The circuit has kept its wiring, but its columns had to be sorted by the new "
            "eigenvalues. With that permutation, it can no longer be exported as a circuit."
        )
    if was_graph and of_graph and not leaks(F, constant) and _has_lost(new, constant):
        note(
            "Filters with F kept a constant signal exactly, as after multiscale. Filters with its "
            "update do not, since updating aims only at the off-diagonal norm. To filter, call "
            "fast_fourier afresh."
        )
    return new


def _check_size(d: int, limit: int) -> None:
    if d > limit:
        raise InputError(
            f"update works on dense matrices, and dimension {d:,} is past the limit of {limit:,}. "
            "For a large graph, call fast_fourier afresh; or lift the limit with "
            + keyword("max_dimension")
            + "."
        )


def _matrix_of(given: Any, max_dimension: int) -> SymmetricMatrix:
    if not isinstance(given, Problem):
        return checked_symmetric(given, max_dimension)
    if kind_of(given) is Kind.MATRIX:
        raise InputError(
            f"The target {given.name!r} is an orthogonal matrix, and update follows a symmetric "
            "one. To follow an orthogonal matrix, use polish."
        )
    rows = np.concatenate([block for _, block in symmetric_rows(given)])
    return SymmetricMatrix((rows + rows.conj().T) / 2, given.labels)


def _in_order(matrix: SymmetricMatrix, old: Factorization) -> SymmetricMatrix:
    """With its rows as the factorization has them. Labels that only count rows are no names."""
    d = old.shape[0]
    if len(matrix) != d:
        raise InputError(f"S has {len(matrix)} rows, and the factorization {d}.")
    if not (old.labels and matrix.labels):
        return matrix
    place = {label: k for k, label in enumerate(matrix.labels)}
    if missing := [label for label in old.labels if label not in place]:
        if tuple(range(d)) in (old.labels, matrix.labels):
            return matrix
        raise InputError(f"S lacks the factorization's labels {listed(missing)}.")
    rows = [place[label] for label in old.labels]
    return SymmetricMatrix(matrix.values[np.ix_(rows, rows)], old.labels)


def _is_adjacency(values: np.ndarray) -> bool:
    is_hollow = values.any() and not values.diagonal().any()
    return bool(is_hollow and values.dtype.kind == "f" and values.min() >= 0)


def _has_lost(new: Factorization, constant: np.ndarray) -> bool:
    """Whether the constant signal now reaches columns whose eigenvalue is not zero."""
    assert new.eigenvalues is not None
    weighted = new.eigenvalues * (new.H @ constant)
    return bool(np.linalg.norm(weighted) > _LEAK * new.eigenvalues.max() * np.linalg.norm(constant))
