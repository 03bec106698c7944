"""The graph Fourier basis: the eigenvectors of a graph's Laplacian."""

from typing import TYPE_CHECKING, Any, NamedTuple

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

if TYPE_CHECKING:
    from ..core.aliases import GraphLike

_ROUNDING = 2e-15  # of the largest eigenvalue


def graph_fourier(
    graph: "GraphLike", *, normalized: bool = False, max_dimension: int = MAX_DIMENSION
) -> Problem:
    """The Fourier basis of a graph, as a target: the eigenvectors of its Laplacian.

    Let W be the matrix of the edges' weights, and D the diagonal matrix of its row sums, the
    degrees. The target is the orthogonal U in::

        L = D − W = U diag(eigenvalues) Uᵀ

    A signal x has a value at each node, and Uᵀx is its Fourier transform. The eigenvalues play the
    part of frequencies: they ascend, so the columns run from the smoothest signal to the roughest.

    The rows follow the graph's own order of nodes. The sign of each column is fixed by a rule: its
    first entry that has at least 1/π of the largest size is positive. Where an eigenvalue repeats,
    the basis of its eigenspace is the same on every call, but may differ between machines.

    Parameters
    ----------
    graph : graph, array_like, sparse array or DataFrame
        A networkx or PyGSP graph, a dense or sparse adjacency matrix W or Laplacian, an
        `edge_index` as in PyTorch Geometric, or a DataFrame of edges or of W. A networkx edge has
        the weight in its attribute "weight", or else 1.
    normalized : bool, default False
        Whether to use the normalized Laplacian, D^(−1/2) (D − W) D^(−1/2). In it, an isolated node
        has a row of zeros.
    max_dimension : int, default 8192
        The most nodes that the graph may have. The eigenvectors are a dense matrix.

    Returns
    -------
    Problem
        The target U, with the `laplacian`, the `eigenvalues`, and the nodes as its `labels`.

    Raises
    ------
    InputError
        If `graph` is not a graph, has no nodes or too many, or has a weight that is negative or
        not a finite real number.

    Warns
    -----
    InputWarning
        If the graph had to be made simple and undirected. Directions and self-loops are dropped,
        and repeated edges merge to their largest weight.

    See Also
    --------
    fast_fourier : A fast transform that needs no eigenvectors, for large graphs too.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> import networkx as nx
    >>> problem = gx.graph_fourier(nx.path_graph("abc"))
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
