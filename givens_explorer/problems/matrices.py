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
    """A product of k rotations, each on a uniformly random pair and by a uniformly random angle.

    A factorization with k rotations exists; the challenge is to find it. With `unitary`, each
    also has a uniformly random phase.

    >>> planted(d=256, k=1024)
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
    """A draw from the uniform (Haar) distribution. By Theorem 1, no short product comes close."""
    d = check_dimension(d, max_dimension)
    rng = np.random.default_rng(whole_number("seed", seed))
    return trusted(_haar(rng.standard_normal((d, d))), name="random orthogonal")


def random_unitary(d: int, seed: int = 0, *, max_dimension: int = MAX_DIMENSION) -> Problem:
    """A draw from the uniform (Haar) distribution on the unitary group."""
    d = check_dimension(d, max_dimension)
    rng = np.random.default_rng(whole_number("seed", seed))
    return trusted(_haar(rng.standard_normal((d, 2 * d)).view(complex)), name="random unitary")


def hadamard(d: int, *, max_dimension: int = MAX_DIMENSION) -> Problem:
    """Sylvester's Hadamard matrix over sqrt(d), for d a power of two: the largest L1 norm.

    >>> hadamard(4).matrix[1]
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
    """The orthonormal DCT-II matrix: `U @ x` is `scipy.fft.dct(x, norm="ortho")`."""
    from scipy import fft  # slow to import, and only this and `dft` need it

    d = check_dimension(d, max_dimension)
    return trusted(fft.dct(np.eye(d), axis=0, norm="ortho"), name="DCT")


def dft(d: int, *, max_dimension: int = MAX_DIMENSION) -> Problem:
    """The unitary DFT matrix: `U @ x` is `numpy.fft.fft(x, norm="ortho")`.

    >>> dft(4).matrix[1] * 2 == [1, -1j, -1, 1j]
    array([ True,  True,  True,  True])
    """
    from scipy import fft

    d = check_dimension(d, max_dimension)
    return trusted(fft.fft(np.eye(d), axis=0, norm="ortho"), name="DFT")


def weighing() -> Problem:
    """A 7 x 7 orthogonal matrix that is a spurious local minimum of the L1 objective.

    It is the circulant matrix whose first row is (-1, 1, 1, 0, 1, 0, 0) / 2. Every small rotation,
    in one plane or in several, raises its L1 objective from 2, so `l1` makes no move. Yet twelve
    rotations factorize it exactly. Lesson 8 has the proof.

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
