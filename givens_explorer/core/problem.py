"""The target of a factorization."""

from collections.abc import Hashable
from dataclasses import KW_ONLY, InitVar, dataclass
from enum import StrEnum
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse

from .checks import MAX_DIMENSION, real_if_possible
from .display import html_table
from .errors import InputError
from .repairs import orthogonal_array

_REPEATED = 1e-9  # relative to the largest eigenvalue's size
_REPEATED_IN_SYMMETRIC = 1e-12  # where variables in different units make far wider spectra


class Kind(StrEnum):
    """What a target is the matrix of, in the words of a message."""

    MATRIX = "a matrix"  # of nothing else: it is given for its own sake
    SYMMETRIC = "a symmetric matrix"  # it holds the eigenvectors, and the eigenvalues are known
    GRAPH = "a graph"  # it is the Fourier basis, and the Laplacian is known


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """An orthogonal or unitary matrix U to factorize, and what is known about it.

    U is called the target. Build a Problem yourself to give your own matrix a name. If U is to hold
    eigenvectors, `graph_fourier` and `symmetric` compute them, and fill in the other fields.

    Parameters
    ----------
    matrix : array_like, sparse array or DataFrame
        The d × d matrix U. It is checked and copied.
    name : str, default "matrix"
        What results and pages call the target.
    laplacian : array_like or sparse array, optional
        The d × d Laplacian of a graph, if the columns of U are its eigenvectors. With it, the
        target counts as a graph.
    eigenvalues : array_like, optional
        The eigenvalue of each column of U, in ascending order.
    labels : tuple of hashable, optional
        A name for each row of U, such as the nodes of a graph.
    max_dimension : int, default 8192
        The most that d may be. The limit guards against running out of memory.

    Attributes
    ----------
    matrix : numpy.ndarray
        U, as a read-only array. It is complex only if an entry has an imaginary part.
    name : str
        What results and pages call the target.
    laplacian : scipy.sparse.csr_array or None
        The Laplacian, if the target is the Fourier basis of a graph.
    eigenvalues : numpy.ndarray or None
        For a graph or a symmetric matrix, the eigenvalue of each column, in ascending order.
    labels : tuple or None
        The name of each row: a graph's nodes, or the labels of a DataFrame given to `symmetric`.

    Raises
    ------
    InputError
        If the matrix is not square, finite, and orthogonal or unitary, or has more than
        `max_dimension` rows. Also if another argument does not fit it, or the eigenvalues do not
        ascend.

    Warns
    -----
    InputWarning
        If the matrix is orthogonal only up to rounding, as when it was saved with few digits. It is
        then replaced by the nearest orthogonal or unitary matrix.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> gx.Problem([[0.6, -0.8], [0.8, 0.6]], name="mine")
    <Problem 'mine': 2 x 2>
    """

    matrix: np.ndarray
    _: KW_ONLY
    name: str = "matrix"
    laplacian: sparse.csr_array | None = None
    eigenvalues: np.ndarray | None = None
    labels: tuple[Hashable, ...] | None = None
    max_dimension: InitVar[int] = MAX_DIMENSION

    _symmetric = None  # S, if `symmetric` made the problem: see `symmetric_of`

    def __post_init__(self, max_dimension: int) -> None:
        object.__setattr__(self, "matrix", orthogonal_array(self.matrix, max_dimension))
        self.matrix.flags.writeable = False
        d = self.dimension
        for name, shape in ("laplacian", (d, d)), ("eigenvalues", (d,)):
            value = getattr(self, name)
            if value is not None and np.shape(value) != shape:
                raise InputError(f"{name} must have shape {shape}, not {np.shape(value)}.")
        if self.labels is not None and len(self.labels) != d:
            raise InputError(f"There must be {d} labels, one per row, not {len(self.labels)}.")
        if self.laplacian is not None:
            laplacian = sparse.csr_array(self.laplacian)
            laplacian = laplacian if laplacian.data.imag.any() else laplacian.real.astype(float)
            if laplacian.dtype.kind == "c" and self.matrix.dtype.kind != "c":
                raise InputError("A real matrix cannot hold a complex laplacian's eigenvectors.")
            object.__setattr__(self, "laplacian", laplacian)
        if self.eigenvalues is not None:
            eigenvalues = np.array(self.eigenvalues, float)
            if not (np.diff(eigenvalues) >= 0).all():
                raise InputError("eigenvalues must be in ascending order.")
            eigenvalues.flags.writeable = False
            object.__setattr__(self, "eigenvalues", eigenvalues)

    @property
    def dimension(self) -> int:
        """The number of rows of the target, d.

        Returns
        -------
        int
            It is the number of columns too.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> gx.hadamard(8).dimension
        8
        """
        return len(self.matrix)

    def __repr__(self) -> str:
        repeated = count_repeated(self)
        detail = f", {repeated} repeated eigenvalues" if repeated else ""
        return f"<Problem {self.name!r}: {self.dimension} x {self.dimension}{detail}>"

    def _repr_html_(self) -> str:
        d = self.dimension
        rows: dict[str, object] = {
            "size": f"{d} × {d}",
            "non-zero entries": f"{np.mean(np.abs(self.matrix) > 1e-13):.1%}",
            "L1 objective": f"{np.abs(self.matrix).sum() / d:.3g} (from 1 to {d**0.5:.3g})",
        }
        if self.eigenvalues is not None:
            rows["repeated eigenvalues"] = count_repeated(self)
        return html_table(f"Problem: {self.name}", rows)


def trusted(matrix: np.ndarray, **fields: Any) -> Problem:
    """A Problem around a matrix that is orthogonal or unitary by construction: no O(d³) check."""
    problem = object.__new__(Problem)
    vars(problem).update(fields, matrix=np.ascontiguousarray(real_if_possible(matrix)))
    for array in problem.matrix, problem.eigenvalues:
        if array is not None:
            array.flags.writeable = False
    return problem


def kind_of(problem: Problem) -> Kind:
    if problem.laplacian is not None:
        return Kind.GRAPH
    return Kind.MATRIX if problem.eigenvalues is None else Kind.SYMMETRIC


def symmetric_of(problem: Problem) -> np.ndarray | None:
    """The matrix that was given to `symmetric`, if the problem holds its eigenvectors."""
    return problem._symmetric


def is_complex(problem: Problem) -> bool:
    return problem.matrix.dtype.kind == "c"


def is_graph(target: Any) -> bool:
    """Whether it is a networkx graph, without the cost of importing networkx."""
    return hasattr(target, "adj") and not hasattr(target, "iloc")  # which may have such a column


def is_any_graph(given: Any) -> bool:
    """Whether it is a graph of networkx or of PyGSP."""
    return is_graph(given) or hasattr(given, "n_vertices")


def as_problem(target: Any, max_dimension: int = MAX_DIMENSION) -> Problem:
    """`target` itself if it is a Problem, or else the Problem of that array."""
    if isinstance(target, Problem):
        return target
    if is_any_graph(target):
        raise InputError("The target is a graph. Pass graph_fourier(graph) instead.")
    return Problem(target, max_dimension=max_dimension)


def eigenspaces(problem: Problem) -> list[slice]:
    """The runs of U's columns that share a repeated eigenvalue."""
    values = problem.eigenvalues
    if values is None:
        return []
    tie = _REPEATED if symmetric_of(problem) is None else _REPEATED_IN_SYMMETRIC
    gaps = np.diff(values) > tie * np.abs(values).max()
    edges = [0, *(np.flatnonzero(gaps) + 1).tolist(), len(values)]
    return [slice(a, b) for a, b in pairwise(edges) if b - a > 1]


def count_repeated(problem: Problem) -> int:
    """How many of the eigenvalues equal another."""
    return sum(space.stop - space.start for space in eigenspaces(problem))


def spectrum(problem: Problem) -> np.ndarray:
    """The eigenvalues of S, the symmetric matrix that U diagonalises. For a bare U, 1..d."""
    if problem.eigenvalues is None:
        return np.arange(1.0, problem.dimension + 1)
    return problem.eigenvalues
