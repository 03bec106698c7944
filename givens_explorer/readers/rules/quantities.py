"""Numbers that are no weights as they stand: a Laplacian's entries, and lengths."""

from itertools import combinations
from typing import Any

import numpy as np
from scipy import sparse

from ...core.errors import keyword

LAPLACIAN = (
    "The rows sum to zero, and no entry off the diagonal is positive: read as a Laplacian, "
    "L = D − W, whose edges have the weights −L."
)
FAR_IS_NEAR = (
    "A large weight means near, so the farthest nodes are joined most strongly. "
    "For lengths, use " + keyword("distances", True) + " in reading the graph."
)

_ROUNDING = 1e-3  # of a degree: what a few printed digits leave of a row's sum
_PROBED = 30  # nodes, among which the triangles are looked at
_DETOUR = 1.02  # rounded lengths may miss the triangle inequality by this factor
_MOST_TRIANGLES = 0.9


def is_laplacian(rows: Any, columns: Any, entries: np.ndarray) -> bool:
    """Whether the rows sum to zero, with some negative and no positive entry off the diagonal."""
    between = np.not_equal(rows, columns)
    if entries.dtype.kind not in "if" or not np.isfinite(entries).all():
        return False
    if (entries[between] > 0).any() or not entries[between].any():
        return False
    sums = np.bincount(rows, entries)
    degrees = np.bincount(rows, np.where(between, 0, entries))
    return bool((abs(sums) <= _ROUNDING * degrees).all())


def nearness(rows: np.ndarray, columns: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """exp(−(x / s)²) of each length x, where s is the mean length of an edge.

    A pair of nodes counts once, with its shortest length. NaN and infinity are no edge, and get 0.
    A negative length stays, to be refused.

    >>> nearness(np.array([0, 1, 1]), np.array([1, 0, 2]), np.array([2.0, 0.0, 4.0])).round(3)
    array([0.368, 1.   , 0.018])
    """
    given = np.isfinite(lengths) & (lengths >= 0)
    edges = given & (rows != columns)
    low, high = np.sort([rows[edges], columns[edges]], axis=0).astype(np.int64)
    pairs, pair_of = np.unique(low * (high.max(initial=0) + 1) + high, return_inverse=True)
    shortest = np.full(len(pairs), np.inf)
    np.minimum.at(shortest, pair_of, lengths[edges])
    scale = (shortest / len(pairs)).sum() or 1.0
    # However long an edge is, it stays one.
    weights = np.maximum(np.exp(-((lengths / scale) ** 2)), np.finfo(float).tiny)
    return np.where(given, weights, np.where(lengths < 0, lengths, 0))


def are_distances(upper: sparse.coo_array) -> bool:
    """Whether all pairs have numbers, which differ, and which obey the triangle inequality."""
    n = upper.shape[0]
    if n < 3 or upper.nnz < n * (n - 1) // 2 or upper.data.min() == upper.data.max():
        return False
    probed = np.unique(np.linspace(0, n - 1, _PROBED).astype(int))
    direct = upper.tocsr()[probed][:, probed].toarray()
    direct += direct.T
    i, j, k = np.array(list(combinations(range(len(probed)), 3))).T
    sides = np.sort([direct[i, j], direct[j, k], direct[i, k]], axis=0)
    return bool(np.mean(sides[2] <= _DETOUR * (sides[0] + sides[1])) >= _MOST_TRIANGLES)
