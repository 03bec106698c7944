"""The graph Fourier basis: the eigenvectors of a graph's Laplacian."""

from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy import sparse

from ..core.checks import MAX_DIMENSION, check_nodes, true_or_false
from ..core.errors import InputError, keyword, note
from ..core.problem import Problem, trusted
from ..core.smoothing import components_of, flat_vector
from ..kernels.threads import one_blas_thread
from ..readers.formats.data_frames import is_frame
from ..readers.graphs import frame_graph
from ..readers.simple_graph import adjacency_entries, simple_edges
from .symmetric import fix_signs

_ROUNDING = 2e-15  # of the largest eigenvalue


def graph_fourier(
    graph: Any, *, normalized: bool = False, max_dimension: int = MAX_DIMENSION
) -> Problem:
    """The orthogonal U in L = U diag(eigenvalues) Uᵀ, for L = D - W or D^(-1/2) (D - W) D^(-1/2).

    `graph` is a networkx or PyGSP graph, a dense or sparse adjacency matrix W, or a DataFrame
    of edges or of W. Rows follow its node order, and columns run from the smoothest signal to the
    roughest. In each column, the first entry of at least 1/π of the largest magnitude is positive.

    >>> problem = graph_fourier(nx.path_graph("abc"))
    >>> problem.labels, problem.eigenvalues.round(9).tolist()
    (('a', 'b', 'c'), [0.0, 1.0, 3.0])
    """
    laplacian = laplacian_of(graph, normalized, max_dimension)
    with one_blas_thread():
        eigenvalues, basis = np.linalg.eigh(laplacian.matrix.toarray())
    eigenvalues[: laplacian.components.max() + 1] = 0  # one a component, less its rounding
    eigenvalues[eigenvalues <= _ROUNDING * eigenvalues[-1]] = 0  # and any that mix with them
    return trusted(
        fix_signs(basis),
        name=laplacian.name,
        laplacian=sparse.csr_array(laplacian.matrix * laplacian.scale),
        eigenvalues=eigenvalues * laplacian.scale,
        labels=laplacian.labels,
        _flat=laplacian.flat,
    )


class Laplacian(NamedTuple):
    """L is `matrix` times `scale`: no choice of basis may depend on the weights' unit."""

    matrix: sparse.csr_array
    scale: float
    labels: tuple[Any, ...]
    name: str
    flat: np.ndarray  # which L sends to zero: ones, or if it is normalized, the degrees' roots

    @property
    def components(self) -> np.ndarray:
        """The number of each node's component."""
        return components_of(self.matrix)


def laplacian_in(problem: Problem) -> Laplacian:
    """That of a problem with a real `laplacian`. One of no graph has no flat mode to set aside."""
    known = flat_vector(problem)
    flat = np.zeros(problem.dimension) if known is None else known
    labels = problem.labels or tuple(range(problem.dimension))
    return Laplacian(problem.laplacian, 1.0, labels, problem.name, flat)


def laplacian_of(graph: Any, normalized: bool, max_dimension: int) -> Laplacian:
    """Of anything that `graph_fourier` takes."""
    normalized = true_or_false("normalized", normalized)
    if is_frame(graph):
        graph = frame_graph(graph, max_dimension)
    if getattr(graph, "lap_type", None) == "normalized" and not normalized:
        note(
            "This PyGSP graph has a normalized Laplacian, and L = D - W is used here. To match it, "
            "pass " + keyword("normalized", True) + "."
        )
    labels, upper = _edges(graph, max_dimension)
    scale = upper.data.max() if upper.nnz else 1.0
    upper.data /= scale
    adjacency = sparse.csr_array(upper + upper.T)
    degrees = adjacency.sum(axis=1)
    laplacian = sparse.diags_array(degrees) - adjacency
    flat = np.ones(len(labels))
    if normalized:
        masses = np.where(degrees > 0, degrees, 1)
        root = sparse.diags_array(masses**-0.5)
        laplacian, scale, flat = root @ laplacian @ root, 1.0, masses**0.5
    elif 2 * float(degrees.max()) * float(scale) == np.inf:
        raise InputError("The weights are so large that their sums overflow. Scale them down.")
    name = graph.name if isinstance(graph, nx.Graph) else ""
    return Laplacian(sparse.csr_array(laplacian), float(scale), labels, str(name or "graph"), flat)


def _edges(graph: Any, max_dimension: int) -> tuple[tuple[Any, ...], sparse.coo_array]:
    """The node labels, and the upper triangle of the simple graph's weights."""
    if not isinstance(graph, nx.Graph):
        is_pygsp = hasattr(graph, "n_vertices")
        entries = adjacency_entries(graph.W if is_pygsp else graph, max_dimension)
        labels = tuple(range(entries.shape[0]))
        return labels, simple_edges(
            labels, entries.row, entries.col, entries.data, directed=True, remedy=_remedy
        )
    if len(graph) == 0:
        raise InputError("The graph has no nodes.")
    check_nodes(len(graph), max_dimension)
    labels = tuple(graph)
    index = {node: k for k, node in enumerate(labels)}
    rows, columns, weights = [], [], []
    for u, v, weight in graph.edges(data="weight", default=1):
        try:
            if np.iscomplexobj(weight):
                raise TypeError
            weights.append(float(weight))
        except (TypeError, ValueError, OverflowError):
            raise InputError(
                f"The weight of the edge from {u!r} to {v!r} is {weight!r}, not a real number."
            ) from None
        rows.append(index[u])
        columns.append(index[v])
    return labels, simple_edges(
        labels, rows, columns, weights, directed=graph.is_directed(), remedy=_remedy
    )


def _remedy(weight: float) -> str:
    return "Weights must be finite and not negative: correct them, or leave them all out."
