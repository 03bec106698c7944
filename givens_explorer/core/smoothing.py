"""Signals on a graph: its flat modes, and the smoothing (I + s L)⁻¹ X with no d x d array."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from .errors import note
from .problem import Problem

_NULL = 1e-10  # of a Laplacian's size: what rounding leaves of its product with a flat vector
_DIGITS = 1e14  # what is that many times smaller keeps only two of a double's digits


def flat_vector(problem: Problem) -> np.ndarray | None:
    """What a graph's Laplacian sends to zero: ones or, if it is normalized, the degrees' roots.

    Cut to one component, it is that component's flat mode. Any other target has none.
    """
    laplacian = problem.laplacian
    if laplacian is None or laplacian.dtype.kind == "c":
        return None
    if (known := vars(problem).get("_flat")) is not None:  # as `graph_fourier` leaves it
        return known
    size, guesses = abs(laplacian).max(), [np.ones(problem.dimension)]
    if problem.eigenvalues is not None:  # a Problem that its user has put together
        null_space = problem.matrix[:, np.abs(problem.eigenvalues) <= _NULL * size]
        guesses.append(np.linalg.norm(null_space, axis=1))
    for flat in guesses:
        if flat.all() and np.abs(laplacian @ flat).max() <= _NULL * size * flat.max():
            return flat
    return None


def components_of(laplacian: sparse.csr_array) -> np.ndarray:
    """The number of each node's component. An entry of zero joins nothing."""
    return connected_components(laplacian != 0, directed=False)[1]


def flat_part(x: np.ndarray, flat: np.ndarray, components: np.ndarray) -> np.ndarray:
    """The part of a signal, or of each column, that lies in the components' flat modes.

    >>> flat_part(np.array([1.0, 3, 7]), np.ones(3), np.array([0, 0, 1]))
    array([2., 2., 7.])
    """
    sizes = np.sqrt(np.bincount(components, flat * flat))
    entries = flat / np.where(sizes > 0, sizes, 1)[components]
    modes = sparse.csr_array((entries, (components, np.arange(len(flat)))))
    return modes.T @ (modes @ x)


def typical_degree(laplacian: sparse.csr_array) -> float:
    """The median of the positive diagonal entries: the unit in which a strength is given."""
    diagonal = laplacian.diagonal()
    return float(np.median(diagonal[diagonal > 0])) if (diagonal > 0).any() else 1.0


def is_past_doubles(laplacian: sparse.csr_array) -> bool:
    """Whether the rounding of the heaviest node's degree outweighs a typical node's."""
    return bool(laplacian.diagonal().max() > _DIGITS * typical_degree(laplacian))


def mind_the_weights(laplacian: sparse.csr_array) -> None:
    if is_past_doubles(laplacian):
        note(
            f"The heaviest node has a weighted degree over {_DIGITS:.0e} times the median, so the "
            "lighter edges near it are lost in rounding. Merge the nodes that are joined so "
            "strongly, or cap the weights."
        )


def refine(
    laplacian: sparse.csr_array, strengths: np.ndarray, signals: np.ndarray, guess: np.ndarray
) -> Iterator[float]:
    """Bring `guess`, in place, ever nearer to the signals smoothed, each at its own strength.

    This is conjugate gradients with a diagonal preconditioner, on all columns at once. After each
    step it yields the largest norm of a column's residual, which bounds that column's error.
    """

    def inner(x: np.ndarray, y: np.ndarray) -> np.ndarray:
        return np.einsum("ij,ij->j", x, y)

    def ratio(x: np.ndarray, y: np.ndarray) -> np.ndarray:
        return np.divide(x, y, out=np.zeros_like(x), where=y > 0)  # a solved column stands still

    def sharpened(x: np.ndarray) -> np.ndarray:
        product = laplacian @ x
        product *= strengths
        product += x
        return product

    scales = 1 / (1 + np.outer(laplacian.diagonal(), strengths))
    residual = signals - sharpened(guess)
    direction, energy = np.zeros_like(guess), np.zeros_like(strengths)
    while True:
        scaled = scales * residual
        before, energy = energy, inner(residual, scaled)
        direction *= ratio(energy, before)
        direction += scaled
        change = sharpened(direction)
        step = ratio(energy, inner(direction, change))
        guess += np.multiply(step, direction, out=scaled)
        residual -= np.multiply(step, change, out=change)
        yield float(np.sqrt(inner(residual, residual).max()))
