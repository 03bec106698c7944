"""Why a matrix may not be what was asked for: the one or two causes that its entries suggest."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from .errors import Message, keyword

AS_SYMMETRIC = keyword(
    "kind", "symmetric", written="gx.symmetric(S), or gx.read_matrix(path, symmetric=True)"
)
SOME_COLUMNS = (
    "If they are the first principal components B, with the variances v, give the symmetric matrix "
    "B diag(v) Bᴴ to gx.symmetric. If you need only those few components, multiplying by B itself "
    "is faster. To prepare the state of occupied orbitals, use gx.slater."
)
_OF_SAMPLES = (
    "If its rows are samples, take their covariance: gx.symmetric(numpy.cov(X, rowvar=False))."
)

_MOST_CAUSES = 2
_ROUNDING = 0.01  # in an inner product of two unit vectors
_SAME_SIZE = 1e-3  # the share by which two lengths or entries may differ, and count as one
_FAR_MORE = 5  # times
_NEAR = 0.25  # how far from 1 the singular values of a measured device may be
_LOOKED_AT = 8192  # the most rows or columns of a block whose inner products are worth taking


def orthonormal_side(values: np.ndarray) -> str | None:
    """Whether the "columns" or the "rows" of a table that is not square are orthonormal."""
    upright = len(values) > values.shape[1]
    tall = (values if upright else values.T).astype(complex)
    lengths = (abs(tall) ** 2).sum(axis=0)
    if tall.shape[0] == tall.shape[1] or not np.allclose(lengths, 1, atol=_ROUNDING):
        return None
    if not are_perpendicular(tall):
        return None
    return "columns" if upright else "rows"


def are_perpendicular(columns: np.ndarray) -> bool:
    """Whether they are orthogonal to each other, whatever their lengths, and none is zero."""
    return largest_cosine(columns) <= _ROUNDING


def largest_cosine(columns: np.ndarray) -> float:
    """Of the angles between two of them. It is 1 if any is zero."""
    lengths = np.linalg.norm(columns, axis=0)
    if not lengths.all():
        return 1.0
    units = columns / lengths
    return float(np.abs(units.conj().T @ units - np.eye(len(lengths))).max())


def _is_scaled_orthogonal(array: np.ndarray) -> bool:
    """Whether one factor makes a square array orthogonal or unitary."""
    lengths = np.linalg.norm(array, axis=0)
    return np.ptp(lengths) <= _SAME_SIZE * lengths.max() and are_perpendicular(array)


def is_hermitian(array: np.ndarray) -> bool:
    """At a glance, of a dense or sparse square array. `symmetric_array` is the judge."""
    return _is_close(array, array.conj().T)


def why_not_square(array: np.ndarray) -> str:
    """Of a dense table of numbers."""
    if max(array.shape) <= _LOOKED_AT and (side := orthonormal_side(array)):
        return f"Its {side} are orthonormal. {SOME_COLUMNS}"
    return _OF_SAMPLES


def why_not_orthogonal(array: np.ndarray, singular: np.ndarray, word: str) -> str:
    """`singular` has its singular values, and `word` is "orthogonal" or "unitary"."""
    scale = float(singular.mean())
    if not scale:
        return "All of its entries are zero."
    if _lengths_are_at_fault(array / scale, 1 / scale) and _is_scaled_orthogonal(array / scale):
        return _by_a_scale(scale, len(array), word)
    causes = list(islice(_structures(array, singular, word), _MOST_CAUSES))
    first, *others = causes or [_without_structure(array, singular, word)]
    return Message(first, *(" " + cause for cause in others))


def why_not_symmetric(array: np.ndarray) -> str:
    array = array / np.abs(array).max()
    if not (np.triu(array, 1).any() and np.tril(array, -1).any()):
        return "Only one triangle is filled in: mirror it into the other."
    if _is_close(array, array.T) and not is_hermitian(array):
        return "It equals its transpose, but not its conjugate transpose."
    if _is_close(array, -array.conj().T):
        return "It is antisymmetric, so 1j times it is Hermitian."
    if _is_scaled_orthogonal(array):
        return "Its columns are orthogonal, so factorize it as it is, not as a symmetric matrix."
    return "If only noise keeps it from being so, pass (S + S.conj().T) / 2."


def _lengths_are_at_fault(columns: np.ndarray, unit: float) -> bool:
    """Whether they are perpendicular, and their lengths miss `unit` by far more than that."""
    cosine = largest_cosine(columns)
    miss = np.abs(np.linalg.norm(columns, axis=0) / unit - 1).max()
    return bool(cosine <= _ROUNDING and miss > _FAR_MORE * cosine)


def _by_a_scale(scale: float, d: int, word: str) -> str:
    roots = {f"sqrt({d})": d**0.5, f"1/sqrt({d})": d**-0.5}
    known = [f", which is {name}" for name, root in roots.items() if abs(scale / root - 1) < 1e-4]
    return f"It is {word} up to a scale: divide it by {scale:.10g}{''.join(known[:1])}."


def _structures(array: np.ndarray, singular: np.ndarray, word: str) -> Iterator[str]:
    """What the entries prove, the most telling first."""
    largest = np.abs(array).max()
    array = array / largest
    if is_hermitian(array):
        name = "Hermitian" if array.dtype.kind == "c" else "symmetric"
        yield f"It is {name}, as a covariance is. For its eigenvectors, use " + AS_SYMMETRIC + "."
    elif _is_close(array, -array.conj().T):
        yield "It looks like a rotation's generator: take scipy.linalg.expm of it."
    if _looks_like_a_graph(array):
        yield "If it is a graph's adjacency matrix or Laplacian, use graph_fourier."
    for side, vectors in ("columns", array), ("rows", array.T):
        if _lengths_are_at_fault(vectors, unit=1 / largest):
            yield f"Its {side} are orthogonal, and only need dividing by their lengths."
            if _only_loses(singular):
                yield _lossy(word)
            return


def _without_structure(array: np.ndarray, singular: np.ndarray, word: str) -> str:
    lengths = np.linalg.norm(array / singular.max(), axis=0)
    nearest = _nearest(word)
    if singular.min() <= _SAME_SIZE**2 * singular.max():
        return "Its columns are linearly dependent. Is one of them repeated, or empty?"
    if _only_loses(singular):
        return _lossy(word)
    if np.abs(singular - 1).max() <= _NEAR:
        return f"If it was measured, or rounded coarsely, {nearest}"
    if np.ptp(lengths) <= _SAME_SIZE * lengths.max():
        return (
            "Its columns have one length, but are not at right angles. For the eigenvectors of a "
            "symmetric matrix, use numpy.linalg.eigh, not eig."
        )
    return f"For orbitals C in a basis with the overlap S, use sqrtm(S) @ C. Otherwise {nearest}"


def _looks_like_a_graph(array: np.ndarray) -> bool:
    if array.dtype.kind == "c":
        return False
    between = array - np.diag(array.diagonal())
    is_adjacency = between.min() >= 0 and not array.diagonal().any()
    is_laplacian = between.max() <= 0 and np.abs(array.sum(axis=1)).max() <= _SAME_SIZE
    return bool(is_adjacency or is_laplacian)


def _only_loses(singular: np.ndarray) -> bool:
    return bool(singular.max() < 1 + _SAME_SIZE and singular.min() < 1 - _ROUNDING)


def _lossy(word: str) -> str:
    return f"It shortens vectors and lengthens none, as a lossy mesh does: {_nearest(word)}"


def _nearest(word: str) -> str:
    return f"scipy.linalg.polar(U)[0] is the nearest {word} matrix."


def _is_close(array: np.ndarray, other: np.ndarray) -> bool:
    return bool(abs(array - other).max() <= _ROUNDING * abs(array).max())
