"""Graph models, by their names in `graphs.MODELS`."""

import math
from typing import Any

import networkx as nx
import numpy as np

from ..core.checks import positive_number, true_or_false, whole_number
from ..core.errors import InputError
from . import defaults


def barabasi_albert(n: int, seed: int, m: int | None = None, initial_graph: Any = None) -> nx.Graph:
    m = defaults.attachments(n) if m is None else whole_number("m", m, 1)
    return nx.barabasi_albert_graph(n, m, seed, initial_graph)


def erdos_renyi(n: int, seed: int, p: float | None = None, directed: bool = False) -> nx.Graph:
    p = defaults.edge_chance(n) if p is None else _probability(p)
    return nx.erdos_renyi_graph(n, p, seed, true_or_false("directed", directed))


def watts_strogatz(
    n: int, seed: int, k: int | None = None, p: float = defaults.REWIRING
) -> nx.Graph:
    k = defaults.neighbours(n) if k is None else whole_number("k", k, 2)
    return _on_circle(nx.watts_strogatz_graph(n, k, _probability(p), seed))


def stochastic_block(
    n: int,
    seed: int,
    sizes: Any = None,
    p: Any = None,
    sparse: bool = True,
    blocks: int | None = None,
    q: float | None = None,
) -> nx.Graph:
    """`p` is a table with a row for each block; or the chance inside one, with `q` between two."""
    is_table = p is not None and not np.isscalar(p)
    if is_table and q is not None:
        raise InputError(
            "q goes with one number for p. If p is a table, it already has the probabilities "
            "between blocks."
        )
    if sizes is not None and blocks is not None:
        raise InputError("Give sizes or blocks, not both.")
    if sizes is None:
        if blocks is None:
            blocks = len(p) if is_table else defaults.blocks(n)
        if whole_number("blocks", blocks, 1) > n:
            raise InputError(f"blocks must be at most n = {n}, not {blocks}.")
        sizes = [(n + k) // blocks for k in range(blocks)]
    sizes = [whole_number("A block's size", size) for size in sizes]
    if sum(sizes) != n:
        raise InputError(f"sizes must add up to n = {n}, not {sum(sizes)}.")
    if not is_table:
        inside = defaults.edge_chance(n, len(sizes)) if p is None else _probability(p)
        between = defaults.chance_between(inside) if q is None else _probability(q, "q")
        p = np.where(np.eye(len(sizes)), inside, between)
    p = [[_probability(value) for value in row] for row in p]
    return nx.stochastic_block_model(sizes, p, seed=seed, sparse=true_or_false("sparse", sparse))


def random_geometric(
    n: int,
    seed: int,
    radius: float | None = None,
    dim: int = defaults.DIMENSIONS,
    pos: Any = None,
    p: float = 2,
) -> nx.Graph:
    dim = whole_number("dim", dim, 2)
    if radius is None:
        radius = defaults.radius(n, dim)
    return nx.random_geometric_graph(n, positive_number("radius", radius), dim, pos, p, seed)


def grid(n: int, seed: int, m: int | None = None, periodic: Any = False) -> nx.Graph:
    """m rows, filled one after another, so the last may be short.

    `periodic` is one switch, or as in networkx, one for each of the two directions.
    """
    m = defaults.rows(n) if m is None else m
    if whole_number("m", m, 1) > n:
        raise InputError(f"m, the number of rows, must be at most n = {n}, not {m}.")
    width = math.ceil(n / m)
    switches = periodic if np.ndim(periodic) else (periodic, periodic)
    graph = nx.grid_2d_graph(m, width, [true_or_false("periodic", one) for one in switches])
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


def _probability(p: Any, name: str = "p") -> float:
    if isinstance(p, bool | str) or not 0 <= p <= 1:
        raise InputError(f"{name} must be a probability, from 0 to 1, not {p!r}.")
    return float(p)
