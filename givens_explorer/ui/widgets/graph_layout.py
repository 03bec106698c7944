"""Where to draw a graph's nodes."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, shortest_path

from ...core.problem import is_graph

_PIVOTS = 128
_ROUNDS = 60
_TINY = 4  # nodes: such a component goes on a circle, since there may be a thousand of them
_GAP = 1.0  # between two components, where one of n nodes is about sqrt(n) across
_SHELF = 1.5  # a shelf's length, over the side of a square with all the components' area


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
    """Positions whose distances follow the graph's, with its components side by side."""
    adjacency = abs(sparse.triu(laplacian, 1) + sparse.tril(laplacian, -1)).tocsr()
    adjacency.eliminate_zeros()
    count, owner = connected_components(adjacency, directed=False)
    components = [np.flatnonzero(owner == k) for k in range(count)]
    shapes = [_shape(adjacency, nodes) for nodes in components]
    corners = _shelved(np.array([shape.max(axis=0) + _GAP for shape in shapes]))
    positions = np.empty((len(owner), 2))
    for nodes, shape, corner in zip(components, shapes, corners, strict=True):
        positions[nodes] = corner + shape
    return _centred(positions * [1, -1])  # the first shelf on top


def _shape(adjacency: Any, nodes: np.ndarray) -> np.ndarray:
    """One component, from the origin on, with room in proportion to its nodes."""
    if len(nodes) <= _TINY:
        z = np.exp(2j * np.pi * np.arange(len(nodes)) / len(nodes))
    else:
        z = _relaxed(adjacency[nodes][:, nodes])
    shape = _centred(np.column_stack([z.real, z.imag])) * np.sqrt(len(nodes)) / 2
    return shape - shape.min(axis=0)


def _shelved(boxes: np.ndarray) -> np.ndarray:
    """A corner for each (width, height): the largest first, in rows."""
    areas = boxes.prod(axis=1)
    length = max(_SHELF * np.sqrt(areas.sum()), boxes[:, 0].max())
    corners = np.empty_like(boxes)
    x = top = bottom = 0.0
    for k in np.argsort(-areas, kind="stable"):
        width, height = boxes[k]
        if x + width > length:
            x, top = 0.0, bottom
        corners[k] = x, top
        x += width
        bottom = max(bottom, top + height)
    return corners


def _relaxed(adjacency: Any) -> np.ndarray:
    """A connected graph's nodes, as complex numbers that lie about as far apart as they do.

    Each node answers to its neighbours and to a sample of pivots, so a round is linear in the
    graph's size. networkx's layouts are quadratic.
    """
    n, random = adjacency.shape[0], np.random.default_rng(0)
    pivots = random.permutation(n)[:_PIVOTS]
    hops = shortest_path(adjacency, unweighted=True, indices=pivots).T

    squares = hops**2 - (hops**2).mean(axis=0)  # classical scaling gives the start
    left, _, _ = np.linalg.svd(squares - squares.mean(axis=1, keepdims=True), full_matrices=False)
    z = (left[:, 0] + 1j * left[:, 1]) * np.sqrt(n) * hops.mean() / 2
    z += [0.1, 0.1j] @ random.standard_normal((2, n))  # parts nodes that have the same neighbours

    # A far pivot stands for all the nodes that were not sampled.
    weights = np.where(hops > 1, n / len(pivots) / np.maximum(hops, 1) ** 2, 0)
    rows, columns = adjacency.nonzero()
    total = weights.sum(axis=1) + np.bincount(rows, minlength=n) + 1
    for _ in range(_ROUNDS):
        wanted = z + (weights * (z[pivots] + hops * np.sign(z[:, None] - z[pivots]))).sum(axis=1)
        np.add.at(wanted, rows, z[columns] + np.sign(z[rows] - z[columns]))
        z = wanted / total
    return z


def _centred(positions: np.ndarray) -> np.ndarray:
    """Scaled alike in both directions, to fit the square from -1 to 1."""
    low, high = positions.min(axis=0), positions.max(axis=0)
    return (2 * positions - low - high) / ((high - low).max() or 1)
