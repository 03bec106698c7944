"""Targets that are not graphs: planted products, and classic orthogonal and unitary matrices."""

from typing import Any

import numpy as np
import scipy.linalg

from ..core.checks import MAX_DIMENSION, check_dimension, true_or_false, whole_number
from ..core.errors import InputError
from ..core.limits import MAX_PLANTED
from ..core.problem import Problem, trusted
from ..kernels.numbers import turns_of
from ..kernels.rotations import rotate_rows
from ..kernels.threads import one_blas_thread

_BATCH = 2**16  # planted rotations drawn at a time, so that memory does not grow with k


def planted(
    d: int, k: int, seed: int = 0, *, unitary: bool = False, max_dimension: int = MAX_DIMENSION
) -> Problem:
    """A product of k random Givens rotations, as a target whose best answer is known.

    Each rotation mixes a uniformly random pair of rows, by a uniformly random angle. So an exact
    factorization with k rotations has been "planted" in the matrix, and the challenge is to find
    it.

    Parameters
    ----------
    d : int
        The number of rows.
    k : int
        The number of rotations, from 0 to 10⁹.
    seed : int, default 0
        The seed of the random numbers, 0 or more. On one machine, the same seed gives the same
        result.
    unitary : bool, default False
        Whether each rotation also has a uniformly random phase, which makes the matrix complex.
    max_dimension : int, default 8192
        The most that d may be. The limit guards against running out of memory.

    Returns
    -------
    Problem
        The target. It does not reveal the rotations.

    Raises
    ------
    InputError
        If d, k or the seed is out of its range, or if d is 1 and k is not 0.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> gx.planted(d=256, k=1024)
    <Problem 'planted, K = 1024': 256 x 256>
    """
    d, k = check_dimension(d, max_dimension), checked_k(k)
    unitary = true_or_false("unitary", unitary)
    if d == 1 and k:
        raise InputError("A rotation needs two rows: with d = 1, k must be 0.")
    rng = np.random.default_rng(whole_number("seed", seed))
    matrix = np.eye(d, dtype=complex if unitary else float)
    for done in range(0, k, _BATCH):
        count = min(_BATCH, k - done)
        i = rng.integers(d, size=count)
        j = (i + rng.integers(1, d, size=count)) % d
        angles = rng.uniform(0, 2 * np.pi, count)
        phases = rng.uniform(-np.pi, np.pi, count) if unitary else np.zeros(count)
        rotate_rows(matrix, np.column_stack([i, j]), turns_of(angles, phases))
    return trusted(matrix, name=f"planted{' unitary' if unitary else ''}, K = {k}")


def checked_k(k: Any) -> int:
    if (k := whole_number("k", k)) > MAX_PLANTED:
        raise InputError(
            f"k = {k:,} is past the limit of {MAX_PLANTED:,} planted rotations. A product that "
            "long is as good as a random matrix, so draw one of those instead."
        )
    return k


def random_orthogonal(d: int, seed: int = 0, *, max_dimension: int = MAX_DIMENSION) -> Problem:
    """A random orthogonal matrix, from the uniform (Haar) distribution.

    This is a hard target. For large d, almost no orthogonal matrix is close to a short product of
    rotations: that is Theorem 1 of Frerix and Bruna (2019).

    Parameters
    ----------
    d : int
        The number of rows.
    seed : int, default 0
        The seed of the random numbers, 0 or more. On one machine, the same seed gives the same
        result.
    max_dimension : int, default 8192
        The most that d may be. The limit guards against running out of memory.

    Returns
    -------
    Problem
        The target.

    Raises
    ------
    InputError
        If d or the seed is out of its range.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> import numpy as np
    >>> U = gx.random_orthogonal(5, seed=1).matrix
    >>> np.allclose(U.T @ U, np.eye(5))
    True
    """
    d = check_dimension(d, max_dimension)
    rng = np.random.default_rng(whole_number("seed", seed))
    return trusted(_haar(rng.standard_normal((d, d))), name="random orthogonal")


def random_unitary(d: int, seed: int = 0, *, max_dimension: int = MAX_DIMENSION) -> Problem:
    """A random unitary matrix, from the uniform (Haar) distribution.

    Parameters
    ----------
    d : int
        The number of rows.
    seed : int, default 0
        The seed of the random numbers, 0 or more. On one machine, the same seed gives the same
        result.
    max_dimension : int, default 8192
        The most that d may be. The limit guards against running out of memory.

    Returns
    -------
    Problem
        The target, with a complex matrix.

    Raises
    ------
    InputError
        If d or the seed is out of its range.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> import numpy as np
    >>> U = gx.random_unitary(5, seed=1).matrix
    >>> np.allclose(U.conj().T @ U, np.eye(5))
    True
    """
    d = check_dimension(d, max_dimension)
    rng = np.random.default_rng(whole_number("seed", seed))
    return trusted(_haar(rng.standard_normal((d, 2 * d)).view(complex)), name="random unitary")


def hadamard(d: int, *, max_dimension: int = MAX_DIMENSION) -> Problem:
    """Sylvester's Hadamard matrix, divided by √d so that it is orthogonal.

    Every entry is ±1 / √d, so no orthogonal matrix has a larger sum of its entries' sizes. Yet
    (d / 2) log₂ d rotations factorize it exactly: that is the fast Walsh-Hadamard transform.

    Parameters
    ----------
    d : int
        The number of rows, which must be a power of two.
    max_dimension : int, default 8192
        The most that d may be. The limit guards against running out of memory.

    Returns
    -------
    Problem
        The target.

    Raises
    ------
    InputError
        If d is not a power of two, or is too large.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> gx.hadamard(4).matrix[1]
    array([ 0.5, -0.5,  0.5, -0.5])
    """
    check_power_of_two(d := check_dimension(d, max_dimension))
    return trusted(scipy.linalg.hadamard(d, float) / np.sqrt(d), name="Hadamard")


def check_power_of_two(d: int) -> None:
    if d & (d - 1):
        lower = 1 << (d.bit_length() - 1)
        raise InputError(
            f"A Hadamard matrix needs d to be a power of two, such as {lower} or {2 * lower}, "
            f"not {d}."
        )


def dct(d: int, *, max_dimension: int = MAX_DIMENSION) -> Problem:
    """The matrix of the orthonormal discrete cosine transform, DCT-II.

    `U @ x` is `scipy.fft.dct(x, norm="ortho")`, so the cosines are the rows of U::

        U[k, n] = c cos(π k (2 n + 1) / (2 d))

    The factor c is √(1 / d) in row 0, and √(2 / d) in the others.

    Parameters
    ----------
    d : int
        The number of rows.
    max_dimension : int, default 8192
        The most that d may be. The limit guards against running out of memory.

    Returns
    -------
    Problem
        The target.

    Raises
    ------
    InputError
        If d is not a whole number from 1 to `max_dimension`.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> gx.dct(4).matrix[:2].round(2)
    array([[ 0.5 ,  0.5 ,  0.5 ,  0.5 ],
           [ 0.65,  0.27, -0.27, -0.65]])
    """
    from scipy import fft  # slow to import, and only this and `dft` need it

    d = check_dimension(d, max_dimension)
    return trusted(fft.dct(np.eye(d), axis=0, norm="ortho"), name="DCT")


def dft(d: int, *, max_dimension: int = MAX_DIMENSION) -> Problem:
    """The matrix of the unitary discrete Fourier transform.

    `U @ x` is `numpy.fft.fft(x, norm="ortho")`::

        U[k, n] = exp(−2π i k n / d) / √d

    Parameters
    ----------
    d : int
        The number of rows.
    max_dimension : int, default 8192
        The most that d may be. The limit guards against running out of memory.

    Returns
    -------
    Problem
        The target. Its matrix is complex if d is 3 or more.

    Raises
    ------
    InputError
        If d is not a whole number from 1 to `max_dimension`.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> import numpy as np
    >>> np.allclose(gx.dft(4).matrix[1], [0.5, -0.5j, -0.5, 0.5j])
    True
    """
    from scipy import fft

    d = check_dimension(d, max_dimension)
    return trusted(fft.fft(np.eye(d), axis=0, norm="ortho"), name="DFT")


def weighing() -> Problem:
    """A 7 x 7 orthogonal matrix that is a spurious local minimum of the L1 objective.

    It is the circulant matrix whose first row is (-1, 1, 1, 0, 1, 0, 0) / 2. The L1 objective is
    the sum of the entries' sizes, divided by the number of rows. Every small rotation, in one plane
    or in several, raises it from 2, and the method "l1" makes no move. Yet twelve rotations
    factorize the matrix exactly. Lesson 8 has the proof.

    Returns
    -------
    Problem
        The target.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> gx.factorize(gx.weighing(), "l1").stop_reason
    'stalled'
    >>> gx.factorize(gx.weighing(), "elimination").stop_reason
    'exact'
    """
    first_row = np.array([-1, 1, 1, 0, 1, 0, 0]) / 2
    return trusted(scipy.linalg.circulant(first_row).T.copy(), name="weighing matrix")


def _haar(gaussian: np.ndarray) -> np.ndarray:
    """The Q of its QR decomposition, which is uniform once R's diagonal is made positive."""
    with one_blas_thread():
        q, r = np.linalg.qr(gaussian)
    return q * np.sign(r.diagonal())
