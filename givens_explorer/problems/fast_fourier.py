"""A fast graph Fourier transform from the Laplacian alone, and how good it is."""

import math
import threading
from collections.abc import Generator
from typing import Any

import numpy as np
from scipy import sparse
from tqdm import tqdm

from ..algorithms.sparse_jacobi import diagonalise_sparse
from ..algorithms.spectral import Diagonalising, diagonalise
from ..algorithms.task import Working
from ..core.checks import whole_number
from ..core.errors import InputError, note
from ..core.factorization import Factorization
from ..core.interrupts import on_interrupt
from ..core.limits import MAX_NODES
from ..kernels.rotations import default_budget
from ..readers.wording import listed
from .fourier import Laplacian, laplacian_of

_SWEPT = 4096  # nodes, up to which dense sweeps take a few minutes at most
_PROBES = 4096  # random vectors at most; a graph with no more nodes is measured exactly
_BATCH = 32


def fast_fourier(
    graph: Any, budget: int | None = None, normalized: bool = False, progress: bool = False
) -> Factorization:
    """A product F of rotations that nearly diagonalises the Laplacian: L ≈ F diag(eigenvalues) Fᵀ.

    It takes what `graph_fourier` takes, up to 2²⁰ nodes, and computes no eigenvector. Up to 4096
    nodes it makes the sweeps of "spectral", and beyond that it is Jacobi on the sparse Laplacian.
    `budget` is floor(d log2 d) unless given. Ctrl-C returns the best that there is so far.

    >>> import networkx as nx
    >>> F = fast_fourier(nx.path_graph("abc"), budget=10)
    >>> F.labels, F.eigenvalues.round(6).tolist()
    (('a', 'b', 'c'), [0.0, 1.0, 3.0])
    """
    budget = None if budget is None else whole_number("budget", budget)
    laplacian = laplacian_of(graph, normalized, MAX_NODES)
    stopping = threading.Event()
    with on_interrupt(stopping.set):
        transform = transform_of(laplacian, budget, progress, stopping)
    if stopping.is_set():
        note(f"Stopped early, with {len(transform.angles):,} rotations.")
    return transform


def transform_of(
    laplacian: Laplacian, budget: int | None, progress: bool, stopping: threading.Event
) -> Factorization:
    """`fast_fourier`, for a caller with a Laplacian and its own way to stop."""
    d, top = len(laplacian.labels), laplacian.matrix.diagonal().max() or 1.0
    budget, matrix = default_budget(d) if budget is None else budget, laplacian.matrix / top
    if d <= _SWEPT:
        search = diagonalise(matrix.toarray(), budget, stopping)
    else:
        search = diagonalise_sparse(matrix, budget, stopping)
    pairs, angles, diagonal = _follow(search, progress)
    order, turned = np.argsort(diagonal, kind="stable"), angles != 0
    eigenvalues = np.maximum(diagonal[order], 0) * top * laplacian.scale
    parts = pairs[turned], angles[turned], order, np.ones(d)
    return Factorization(*parts, labels=laplacian.labels, eigenvalues=eigenvalues)


def off_diagonal(graph: Any, F: Factorization, normalized: bool = False) -> float:
    """norm(L F - F diag(F.eigenvalues)) / norm(L), in the Frobenius norm, with no d x d array.

    It is exact up to 4096 nodes. Beyond that, seeded random vectors estimate it, until the
    standard error is half a percent. Nodes are matched by name, where the graph names them.

    >>> import networkx as nx
    >>> round(off_diagonal(nx.path_graph(2), fast_fourier(nx.path_graph(2), budget=0)), 4)
    0.7071
    """
    if not isinstance(F, Factorization) or F.eigenvalues is None:
        raise InputError("F must be a graph's Factorization, such as fast_fourier(graph).")
    laplacian = laplacian_of(graph, normalized, max(MAX_NODES, F.shape[0]))
    # Rotations keep the trace, and a normalized Laplacian's is the number of linked nodes.
    diagonal, trace = laplacian.matrix.diagonal(), float(F.eigenvalues.sum())
    if math.isclose(trace, np.count_nonzero(diagonal), rel_tol=1e-3) != normalized and (
        not math.isclose(trace, float(diagonal.sum()) * laplacian.scale, rel_tol=1e-3)
    ):
        note(f"F seems to be for the other Laplacian: try normalized={not normalized}.")
    return distance_from_diagonal(laplacian, F)


def distance_from_diagonal(laplacian: Laplacian, fast: Factorization) -> float:
    """`off_diagonal`, for a caller with a Laplacian."""
    assert fast.eigenvalues is not None
    matrix, d = _in_order(laplacian, fast), fast.shape[0]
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


def _follow(search: Generator[Working, None, Diagonalising], progress: bool) -> Diagonalising:
    layout = "{l_bar}{bar}| {elapsed}<{remaining}"
    with tqdm(total=1.0, bar_format=layout, disable=not progress, miniters=0) as bar:
        current = ""
        while True:
            try:
                stage, fraction = next(search)
            except StopIteration as end:
                return end.value
            if stage != current:
                bar.set_description_str(current := stage, refresh=False)
                bar.reset()
            bar.update(fraction - bar.n)


def _in_order(laplacian: Laplacian, fast: Factorization) -> sparse.csr_array:
    """The Laplacian with its rows as the factorization has them."""
    matrix, _, labels, _ = laplacian
    d, own = len(labels), fast.labels or labels
    if d != fast.shape[0]:
        raise InputError(f"The graph has {d} nodes, and the factorization {fast.shape[0]}.")
    place = {label: k for k, label in enumerate(labels)}
    if not (missing := [label for label in own if label not in place]):
        rows = [place[label] for label in own]
        return matrix if own == labels else matrix[rows][:, rows]
    if tuple(range(d)) not in (labels, own):  # an adjacency matrix has positions, not names
        raise InputError(f"The graph lacks the factorization's nodes {listed(missing)}.")
    return matrix
