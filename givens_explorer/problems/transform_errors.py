"""How good a graph's fast transform is, measured on the Laplacian alone."""

import math
from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

from ..core.checks import positive_number
from ..core.errors import InputError, note
from ..core.factorization import Factorization
from ..core.limits import MAX_NODES
from ..core.smoothing import flat_part, refine, typical_degree
from ..readers.formats.data_frames import is_frame
from ..readers.wording import listed
from .filters import leaks
from .fourier import Laplacian, laplacian_of

if TYPE_CHECKING:
    from ..core.aliases import GraphLike

STRENGTH = 10
_SIGNALS, _SMOOTHNESS = 16, 100
_TOLERANCE = 1e-6  # of a smoothed signal's size
_ROUND, _MOST_ROUNDS = 10, 2000  # of conjugate gradients' steps

_PROBES = 4096  # random vectors at most; a graph with no more nodes is measured exactly
_BATCH = 32
_SAME_TRACE, _NEAR_TRACE = 1e-3, 0.35  # rotations keep the trace, and tuned eigenvalues nearly do


def smoothing_error(
    graph: "GraphLike", F: Factorization, strength: float = STRENGTH, normalized: bool = False
) -> float:
    """How far smoothing a signal with a fast transform is from smoothing it exactly.

    For the graph's Laplacian L, the exact smoothing filter of strength s is::

        H(s) = (I + s L / u)⁻¹

    The unit u is a typical degree: the median of L's positive diagonal entries. The fast filter is
    `F.filter` with the same gain 1 / (1 + s λ / u) at each of F's eigenvalues λ. On test signals X,
    in the Frobenius norm, the result is::

        ‖fast filter of X − H(s) X‖ / ‖H(s) X‖

    The test signals are smooth. We draw 16 signals of white noise with a fixed seed, subtract their
    mean on each connected component, and smooth them strongly with H(100). For the normalized
    Laplacian, what is subtracted is their part along the square roots of the degrees.

    No eigenvector and no dense d × d matrix is computed, so this works for large graphs.

    Parameters
    ----------
    graph : graph, array_like, sparse array or DataFrame
        The graph, in any form that `graph_fourier` takes. If it names its nodes, they are matched
        with `F.labels` by name.
    F : Factorization
        A transform of that graph, with eigenvalues, such as `fast_fourier(graph)`.
    strength : float, default 10
        The positive number s. A larger one smooths more.
    normalized : bool, default False
        Whether L is the normalized Laplacian. Give the value with which F was made.

    Returns
    -------
    float
        The relative error. It is 0 for an exact transform. From about 0.5, F is of no use as a
        filter.

    Raises
    ------
    InputError
        If F has no eigenvalues, if its nodes are not the graph's, or if the graph or `strength` is
        not valid.

    Warns
    -----
    InputWarning
        If F seems to be made for the other Laplacian, or if the order of the nodes is in doubt.
        Also if the exact filter converges so slowly that the result is only rough.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> grid = gx.random_graph("grid", 64)
    >>> gx.smoothing_error(grid, gx.fast_fourier(grid)) < 0.05
    True
    """
    strength = positive_number("strength", strength)
    return Smoothing(_checked_laplacian(graph, F, normalized), strength).error_of(F)


def off_diagonal(graph: "GraphLike", F: Factorization, normalized: bool = False) -> float:
    """How far a fast transform is from diagonalising a graph's Laplacian.

    For the Laplacian L and the eigenvalues λ that F holds, this is, in the Frobenius norm::

        ‖L F − F diag(λ)‖ / ‖L‖

    If λ is the diagonal of FᵀLF, that is the relative norm of the off-diagonal part of FᵀLF, as in
    `Result.off_diagonal`. With any other λ it is larger.

    No dense d × d matrix is computed. The value is exact up to 4096 nodes. Beyond that, it is
    estimated from up to 4096 random vectors with a fixed seed, until the standard error is half a
    percent.

    Parameters
    ----------
    graph : graph, array_like, sparse array or DataFrame
        The graph, in any form that `graph_fourier` takes. If it names its nodes, they are matched
        with `F.labels` by name.
    F : Factorization
        A transform of that graph, with eigenvalues, such as `fast_fourier(graph)`.
    normalized : bool, default False
        Whether L is the normalized Laplacian. Give the value with which F was made.

    Returns
    -------
    float
        The relative error. It is 0 if F holds exact eigenvectors and eigenvalues.

    Raises
    ------
    InputError
        If F has no eigenvalues, if its nodes are not the graph's, or if the graph is not valid.

    Warns
    -----
    InputWarning
        If F seems to be made for the other Laplacian, or if the order of the nodes is in doubt.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> edge = [[0, 1], [1, 0]]
    >>> identity = gx.Factorization([], [], [0, 1], [1, 1], eigenvalues=[1, 1])
    >>> round(gx.off_diagonal(edge, identity), 4)
    0.7071
    >>> round(gx.off_diagonal(edge, gx.fast_fourier(edge, method="spectral")), 4)
    0.0
    """
    return distance_from_diagonal(_checked_laplacian(graph, F, normalized), F)


class Smoothing:
    """The test behind `smoothing_error`, which any number of filters can then take."""

    def __init__(self, laplacian: Laplacian, strength: float = STRENGTH) -> None:
        unit = typical_degree(laplacian.matrix)
        self._matrix, self._strength = laplacian.matrix / unit, strength
        self._unit = unit * laplacian.scale
        white = np.random.default_rng(0).standard_normal((len(laplacian.flat), _SIGNALS))
        white -= flat_part(white, laplacian.flat, laplacian.components)
        self._signals = self._smoothed(white, _SMOOTHNESS)
        self._exact = self._smoothed(self._signals, strength)

    def gains(self, eigenvalues: np.ndarray) -> np.ndarray:
        return 1 / (1 + self._strength * (eigenvalues / self._unit))

    def error(self, smooth: Callable[[np.ndarray], np.ndarray]) -> float:
        gap = np.linalg.norm(smooth(self._signals) - self._exact)
        return float(gap / (np.linalg.norm(self._exact) or 1.0))

    def error_of(self, fast: Factorization) -> float:
        return self.error(partial(fast.filter, self.gains))

    def _smoothed(self, signals: np.ndarray, strength: float) -> np.ndarray:
        smooth = np.zeros_like(signals)
        solving = refine(self._matrix, np.full(_SIGNALS, float(strength)), signals, smooth)
        for _ in range(_MOST_ROUNDS):
            *_, residual = islice(solving, _ROUND)
            if residual <= _TOLERANCE * np.linalg.norm(smooth) / math.sqrt(_SIGNALS):
                return smooth
        note("The smoothing error is only rough: the exact filter converges slowly here.")
        return smooth


def distance_from_diagonal(laplacian: Laplacian, fast: Factorization) -> float:
    """`off_diagonal`, for a Laplacian whose rows are the factorization's."""
    assert fast.eigenvalues is not None
    matrix, d = laplacian.matrix, fast.shape[0]
    eigenvalues, random = fast.eigenvalues[:, None] / laplacian.scale, np.random.default_rng(0)
    squares: list[float] = []
    for start in range(0, min(d, _PROBES), _BATCH):
        if d <= _PROBES:
            x = np.eye(d, min(_BATCH, d - start), -start) * math.sqrt(d)
        else:
            x = 2.0 * random.integers(2, size=(d, _BATCH), dtype=np.int8) - 1
        squares.extend((abs(matrix @ (fast @ x) - fast @ (eigenvalues * x)) ** 2).sum(axis=0))
        if d > _PROBES and np.std(squares) <= 0.01 * np.mean(squares) * math.sqrt(len(squares)):
            break
    return math.sqrt(np.mean(squares)) / (float(np.linalg.norm(matrix.data)) or 1.0)


def _checked_laplacian(graph: Any, fast: Factorization, normalized: bool) -> Laplacian:
    if not isinstance(fast, Factorization) or fast.eigenvalues is None:
        raise InputError("F must be a graph's Factorization, such as fast_fourier(graph).")
    return laplacian_for(graph, fast, normalized)


def laplacian_for(graph: Any, fast: Factorization, normalized: bool) -> Laplacian:
    """The graph's Laplacian, with its rows as the factorization has them."""
    laplacian = laplacian_of(graph, normalized, max(MAX_NODES, fast.shape[0]))
    laplacian = _in_order(laplacian, fast, named=isinstance(graph, nx.Graph) or is_frame(graph))
    if fast.eigenvalues is not None and _seems_the_other(laplacian, fast, normalized):
        note(f"F seems to be for the other Laplacian: try normalized={not normalized}.")
    return laplacian


def _seems_the_other(laplacian: Laplacian, fast: Factorization, normalized: bool) -> bool:
    """A normalized Laplacian's trace is the number of linked nodes."""
    assert fast.eigenvalues is not None
    diagonal, trace = laplacian.matrix.diagonal(), float(fast.eigenvalues.sum())
    own, linked = float(diagonal.sum()) * laplacian.scale, np.count_nonzero(diagonal)
    if math.isclose(trace, own, rel_tol=_SAME_TRACE):
        return False
    if math.isclose(trace, linked, rel_tol=_SAME_TRACE):
        return True
    degrees = laplacian.flat**2 if normalized else diagonal
    is_regular = np.allclose(degrees[diagonal > 0], degrees[diagonal.argmax()], atol=0)
    if not is_regular and not leaks(fast, laplacian.flat):  # the other has another flat mode
        return False
    is_far = not math.isclose(trace, own, rel_tol=_NEAR_TRACE)
    return is_far and (normalized or math.isclose(trace, linked, rel_tol=_NEAR_TRACE))


def _in_order(laplacian: Laplacian, fast: Factorization, named: bool) -> Laplacian:
    labels, own = laplacian.labels, fast.labels or laplacian.labels
    d, positions = len(labels), tuple(range(len(labels)))
    if d != fast.shape[0]:
        raise InputError(f"The graph has {d} nodes, and the factorization {fast.shape[0]}.")
    if own == labels:
        return laplacian
    place = {label: k for k, label in enumerate(labels)}
    if missing := [label for label in own if label not in place]:
        if positions not in (labels, own):  # an adjacency matrix has positions, not names
            raise InputError(f"The graph lacks the factorization's nodes {listed(missing)}.")
        return laplacian
    if not named:
        note(
            "The matrix's row k was taken as node k, but F.labels has the nodes in another order. "
            "If the rows are in that order, as networkx writes them, pass the graph itself."
        )
    elif own == positions:
        note(
            "F's row k was taken as node k, but the graph has its nodes in another order. If F was "
            "made from the graph's adjacency matrix, pass that matrix."
        )
    rows = [place[label] for label in own]
    matrix = laplacian.matrix[rows][:, rows]
    return laplacian._replace(matrix=matrix, labels=own, flat=laplacian.flat[rows])
