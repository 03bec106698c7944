"""Smoothing a signal with a transform that is only nearly the Fourier basis."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ..core.factorization import Factorization
from ..core.smoothing import flat_part

_ZERO = 1e-14  # of the largest eigenvalue
_LEAK = 1e-9  # of a signal's size


def around_the_means(
    smooth: Callable[[np.ndarray], np.ndarray], x: np.ndarray, components: np.ndarray
) -> np.ndarray:
    """Smooth each column's departures from its mean on each component, and put the means back.

    Most methods leak a little of a constant into the other modes, and a little of 280 kelvin is
    more than the weather. Under a normalized Laplacian a constant is no mode at all.
    """
    means = flat_part(x, np.ones(len(x)), components)
    return smooth(x - means) + means


def count_flat_modes(fast: Factorization) -> int:
    """How many of a graph's eigenvalues are 0: one for each component, if they are exact."""
    assert fast.eigenvalues is not None
    return int(np.count_nonzero(fast.eigenvalues <= _ZERO * fast.eigenvalues.max()))


def joined_by(fast: Factorization) -> np.ndarray:
    """Each node's component, as far as a saved transform tells them, and otherwise all 0.

    They are the groups that its rotations join, if there is a flat mode for each.
    """
    d = fast.shape[0]
    links = sparse.coo_array((np.ones(len(fast.pairs)), tuple(fast.pairs.T)), shape=(d, d))
    count, groups = connected_components(links, directed=False)
    return groups if count == count_flat_modes(fast) else np.zeros(d, int)


def leaks(fast: Factorization, signal: np.ndarray) -> bool:
    """Whether a signal reaches any mode but the flat ones."""
    assert fast.eigenvalues is not None
    spectrum = fast.H @ signal
    return bool(np.linalg.norm(spectrum[fast.eigenvalues != 0]) > _LEAK * np.linalg.norm(spectrum))
