"""Targets that are the eigenvectors of a symmetric matrix, such as a covariance or a Hessian."""

from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
import scipy.linalg

from ..core.checks import MAX_DIMENSION, check_dimension
from ..core.errors import InputError
from ..core.problem import Problem, is_any_graph, trusted
from ..core.repairs import symmetric_array
from ..core.symmetric import SymmetricMatrix
from ..kernels.numbers import units
from ..kernels.threads import one_blas_thread
from .defaults import CORRELATION

if TYPE_CHECKING:
    from ..core.aliases import MatrixLike

_ROUNDING = 2e-15  # of the largest eigenvalue's size


def symmetric(
    S: "MatrixLike",
    *,
    name: str = "symmetric matrix",
    max_dimension: int = MAX_DIMENSION,
) -> Problem:
    """The eigenvectors of a symmetric or Hermitian matrix, as a target that remembers the matrix.

    The target is the orthogonal or unitary U in S = U diag(eigenvalues) Uᴴ. The methods "jacobi"
    and "spectral" work on S itself, and seek a product F for which FᴴSF is nearly diagonal. For a
    covariance, that is a fast principal component analysis.

    Parameters
    ----------
    S : array_like, sparse array or DataFrame
        A square matrix that equals its conjugate transpose. It may be indefinite or singular.
        If it is symmetric only to rounding, it is repaired with an `InputWarning`.
    name : str, optional
        What results and pages call the target.
    max_dimension : int, default 8192
        The most rows that S may have.

    Returns
    -------
    Problem
        Its `eigenvalues` are in ascending order, so a covariance's leading components are the
        last columns. Its `labels` are those of a DataFrame, and otherwise None.

    Raises
    ------
    InputError
        If S is not a square table of finite numbers, or is not symmetric. The message then gives
        its distance from the nearest symmetric matrix.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> problem = gx.symmetric([[2, 1], [1, 2]])
    >>> problem.eigenvalues.round(9)
    array([1., 3.])
    >>> gx.factorize(problem, "spectral").off_diagonal < 1e-9
    True
    """
    return eigenproblem(checked_symmetric(S, max_dimension), name)


def markov(d: int, rho: float = CORRELATION, *, max_dimension: int = MAX_DIMENSION) -> Problem:
    """The eigenvectors of the covariance `S[i, j] = rho ** |i - j|`, as `symmetric` gives them.

    That is the covariance of a first-order Markov chain: the textbook's model of a row of pixels.
    As rho nears 1, its eigenvectors approach the basis of the DCT.

    Parameters
    ----------
    d : int
        The number of rows.
    rho : float, default 0.95
        The correlation of two neighbours, from -1 to 1.
    max_dimension : int, default 8192
        The most that d may be.

    Returns
    -------
    Problem
        The target, with its eigenvalues in ascending order.

    Raises
    ------
    InputError
        If d or rho is out of its range.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> gx.markov(2, rho=0.5).eigenvalues.round(9)
    array([0.5, 1.5])
    """
    d = check_dimension(d, max_dimension)
    if isinstance(rho, bool) or not isinstance(rho, Real) or not -1 <= float(rho) <= 1:
        raise InputError(f"rho must be a number from -1 to 1, not {rho!r}.")
    covariance = scipy.linalg.toeplitz(float(rho) ** np.arange(d))
    return eigenproblem(SymmetricMatrix(covariance), f"Markov covariance, rho = {float(rho):g}")


def checked_symmetric(given: Any, max_dimension: int) -> SymmetricMatrix:
    """A copy of what a user has passed as S."""
    if isinstance(given, Problem):
        raise InputError("S is already a Problem. Pass it to factorize as it is.")
    if hasattr(given, "iloc") and given.ndim == 2:
        from ..readers.matrices import frame_as_symmetric  # networkx is slow to import

        return frame_as_symmetric(given, max_dimension)
    if is_any_graph(given):
        raise InputError("S is a graph. For its Laplacian's eigenvectors, use graph_fourier.")
    return SymmetricMatrix(symmetric_array(given, max_dimension))


def eigenproblem(matrix: SymmetricMatrix, name: str) -> Problem:
    """It takes over the array, which has been checked."""
    with one_blas_thread():
        eigenvalues, basis = np.linalg.eigh(matrix.values)
    # So that a singular covariance has no negative variance, whose root a filter could not take.
    eigenvalues[np.abs(eigenvalues) <= _ROUNDING * np.abs(eigenvalues).max()] = 0
    matrix.values.flags.writeable = False
    return trusted(
        fix_signs(basis),
        name=str(name),
        eigenvalues=eigenvalues,
        labels=matrix.labels,
        _symmetric=matrix.values,
    )


def fix_signs(basis: np.ndarray) -> np.ndarray:
    """In place, make positive each column's first entry of at least 1/π of its largest size."""
    # Symmetry makes entries tie for the largest, or be exactly half of it, and rounding would then
    # choose the sign. Ratios of entries are algebraic, so none lies on a transcendental threshold.
    size = np.abs(basis)
    first = (size >= size.max(axis=0) / np.pi).argmax(axis=0)
    basis *= units(basis[first, np.arange(len(basis))]).conj()
    return basis
