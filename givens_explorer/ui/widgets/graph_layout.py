"""Where to draw a graph's nodes."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import shortest_path

from ...core.problem import is_graph

_PIVOTS = 128
_ROUNDS = 60


def node_positions(laplacian: Any, graph: Any = None) -> np.ndarray:
    """Where the graph says that they lie, or else where their distances put them."""
    given = given_positions(graph)
    return stress_layout(laplacian) if given is None else given


def given_positions(graph: Any) -> np.ndarray | None:
    """A networkx graph's `pos` attributes or a PyGSP graph's `coords`, if every node has them."""
    if is_graph(graph):
        given = [position for _, position in graph.nodes(data="pos")]
    else:
        given = getattr(graph, "coords", [])
    try:
        positions = np.array(given, float)
    except (TypeError, ValueError):
        return None
    usable = positions.ndim == 2 and positions.shape[1] >= 2 and np.isfinite(positions).all()
    return _centred(positions[:, :2]) if usable and np.ptp(positions[:, :2], axis=0).any() else None


def stress_layout(laplacian: Any) -> np.ndarray:
    """Positions whose distances follow the graph's.

    Each node answers to its neighbours and to a sample of pivots, so a round is linear in the
    graph's size. networkx's layouts are quadratic.
    """
    adjacency = abs(sparse.triu(laplacian, 1) + sparse.tril(laplacian, -1)).tocsr()
    n, random = adjacency.shape[0], np.random.default_rng(0)
    pivots = random.permutation(n)[:_PIVOTS]
    hops = shortest_path(adjacency, unweighted=True, indices=pivots).T
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() / 2 + 2  # components sit side by side

    squares = hops**2 - (hops**2).mean(axis=0)  # classical scaling gives the start
    left, _, _ = np.linalg.svd(squares - squares.mean(axis=1, keepdims=True), full_matrices=False)
    z = (left[:, 0] + 1j * left[:, min(1, n - 1)]) * np.sqrt(n) * hops.mean() / 2
    z += [0.1, 0.1j] @ random.standard_normal((2, n))  # parts nodes that have the same neighbours

    # A far pivot stands for all the nodes that were not sampled.
    weights = np.where(hops > 1, n / len(pivots) / np.maximum(hops, 1) ** 2, 0)
    rows, columns = adjacency.nonzero()
    total = weights.sum(axis=1) + np.bincount(rows, minlength=n) + 1
    for _ in range(_ROUNDS):
        wanted = z + (weights * (z[pivots] + hops * np.sign(z[:, None] - z[pivots]))).sum(axis=1)
        np.add.at(wanted, rows, z[columns] + np.sign(z[rows] - z[columns]))
        z = wanted / total
    return _centred(np.column_stack([z.real, z.imag]))


def _centred(positions: np.ndarray) -> np.ndarray:
    """Scaled alike in both directions, to fit the square from -1 to 1."""
    low, high = positions.min(axis=0), positions.max(axis=0)
    return (2 * positions - low - high) / ((high - low).max() or 1)
