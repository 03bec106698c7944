"""Graph models, each with defaults that suit any number of nodes."""

import math
from typing import Any

import networkx as nx
import numpy as np

from ..core.checks import positive_number, whole_number
from ..core.errors import InputError


def barabasi_albert(n: int, seed: int, m: int | None = None, initial_graph: Any = None) -> nx.Graph:
    m = min(3, n - 1) if m is None else whole_number("m", m, 1)
    return nx.barabasi_albert_graph(n, m, seed, initial_graph)


def erdos_renyi(n: int, seed: int, p: float | None = None, directed: bool = False) -> nx.Graph:
    # Twice the threshold of connectivity.
    p = min(1, 2 * math.log(n) / n) if p is None else _probability(p)
    return nx.erdos_renyi_graph(n, p, seed, directed)


def watts_strogatz(n: int, seed: int, k: int | None = None, p: float = 0.1) -> nx.Graph:
    k = min(4, n) if k is None else whole_number("k", k, 2)
    return _on_circle(nx.watts_strogatz_graph(n, k, _probability(p), seed))


def stochastic_block(
    n: int, seed: int, sizes: Any = None, p: Any = None, sparse: bool = True
) -> nx.Graph:
    if sizes is None:
        blocks = min(4, n // 2) if p is None else len(p)
        sizes = [(n + k) // blocks for k in range(blocks)]
    sizes = [whole_number("A block's size", size) for size in sizes]
    if sum(sizes) != n:
        raise InputError(f"sizes must add up to n = {n}, not {sum(sizes)}.")
    if p is None:
        inside = min(1, 2 * len(sizes) * math.log(n) / n)
        p = np.where(np.eye(len(sizes)), inside, inside / 20)
    p = [[_probability(value) for value in row] for row in p]
    return nx.stochastic_block_model(sizes, p, seed=seed, sparse=sparse)


def random_geometric(
    n: int, seed: int, radius: float | None = None, dim: int = 2, pos: Any = None, p: float = 2
) -> nx.Graph:
    dim = whole_number("dim", dim, 2)
    if radius is None:
        radius = (0.8 * math.log(n) / n) ** (1 / dim)  # about 2.5 log n neighbours in the plane
    return nx.random_geometric_graph(n, positive_number("radius", radius), dim, pos, p, seed)


def grid(n: int, seed: int, m: int | None = None, periodic: bool = False) -> nx.Graph:
    """m rows, filled one after another, so the last may be short."""
    if m is None:
        root = math.isqrt(n)
        m = next((rows for rows in range(root, root // 2, -1) if n % rows == 0), root)
    if whole_number("m", m, 1) > n:
        raise InputError(f"m, the number of rows, must be at most n = {n}, not {m}.")
    width = math.ceil(n / m)
    graph = nx.grid_2d_graph(m, width, periodic)
    graph.remove_nodes_from(list(graph)[n:])
    nx.set_node_attributes(graph, {(y, x): (float(x), float(-y)) for y, x in graph}, "pos")
    return nx.convert_node_labels_to_integers(graph)


def ring(n: int, seed: int) -> nx.Graph:
    return _on_circle(nx.cycle_graph(n))


def star(n: int, seed: int) -> nx.Graph:
    graph = _on_circle(nx.star_graph(n - 1), first=1)
    graph.nodes[0]["pos"] = (0.0, 0.0)
    return graph


def _on_circle(graph: nx.Graph, first: int = 0) -> nx.Graph:
    for node in range(first, len(graph)):
        angle = math.tau * (node - first) / (len(graph) - first)
        graph.nodes[node]["pos"] = (math.cos(angle), math.sin(angle))
    return graph


def _probability(p: Any) -> float:
    if isinstance(p, bool | str) or not 0 <= p <= 1:
        raise InputError(f"p must be a probability, from 0 to 1, not {p!r}.")
    return float(p)
