"""Large graphs of points and their nearest neighbours."""

import numpy as np
from scipy import sparse, spatial


def scattered(d: int, axes: int = 2) -> np.ndarray:
    """Points, uniform in the unit square or cube."""
    return np.random.default_rng(0).random((d, axes))


def nearest_neighbours(points: np.ndarray, k: int, power: int = 0) -> sparse.csr_array:
    """Two points are joined if either is among the other's k nearest, by 1 / distance^power."""
    d = len(points)
    distances, nearest = (
        part[:, 1:].ravel() for part in spatial.KDTree(points).query(points, k + 1)
    )
    arcs = sparse.csr_array((distances**-power, (np.repeat(np.arange(d), k), nearest)), (d, d))
    return arcs.maximum(arcs.T)
