"""The rules that turn any collection of edge records into a simple undirected graph."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
from scipy import sparse

from ..core.checks import check_nodes
from ..core.errors import InputError, note
from ..core.plurals import counted
from .rules.edge_index import READ_SO, may_be_edge_index
from .rules.quantities import LAPLACIAN, is_laplacian
from .source.stored import summed


def simple_edges(
    labels: Sequence[Hashable],
    rows: Any,
    columns: Any,
    weights: Any,
    *,
    directed: bool,
    remedy: Callable[[float], str],
    place: Callable[[int], str] = lambda record: "",
) -> sparse.coo_array:
    """The upper triangle of the simple graph whose k-th record joins rows[k] and columns[k].

    Each repair is noted. A bad weight is refused with its `place` and the `remedy` for it.
    """
    n = len(labels)
    rows, columns = np.asarray(rows, np.int64), np.asarray(columns, np.int64)
    weights = np.asarray(weights, float)
    loops = (rows == columns) & (weights != 0)
    bad = ~loops & ~(np.isfinite(weights) & (weights >= 0))
    if bad.any():
        k = int(bad.argmax())
        cause = "a negative weight" if weights[k] < 0 else "a weight that is not a finite number"
        raise InputError(
            f"{place(k)}The edge from {labels[rows[k]]!r} to {labels[columns[k]]!r} has {cause}, "
            f"{weights[k]:g}. " + remedy(weights[k])
        )
    if loops.any():
        note(f"Dropped {counted(int(loops.sum()), 'self-loop')}; the nodes stay.")
    keep = ~loops & (weights != 0)
    keys, weights = rows[keep] * n + columns[keep], weights[keep]
    records = len(keys)
    if directed:
        keys, weights = _largest(keys, weights)
        arcs = sparse.csr_array((weights, np.divmod(keys, n)), shape=(n, n))
        if (arcs != arcs.T).nnz:
            note("Dropped the edges' direction; opposite edges merge to their larger weight.")
        repeats = records - len(keys)
    rows, columns = np.divmod(keys, n)
    keys, weights = _largest(np.minimum(rows, columns) * n + np.maximum(rows, columns), weights)
    if not directed:
        repeats = records - len(keys)
    if repeats:
        note(f"Merged {counted(repeats, 'repeated or reversed edge')}, keeping the largest weight.")
    return sparse.coo_array((weights, np.divmod(keys, n)), shape=(n, n))


def adjacency_entries(values: Any, max_dimension: int) -> sparse.coo_array:
    """The stored entries of a dense or sparse square table of real numbers.

    Of a Laplacian, and of the two rows of an edge index, they are those of its graph's adjacency.
    """
    if np.ma.isMaskedArray(values):
        values = values.filled(0)
    try:
        array = values if sparse.issparse(values) else np.asarray(values)
    except (TypeError, ValueError):
        raise InputError("An adjacency matrix must have equally long rows of numbers.") from None
    if array.ndim == 0:
        raise InputError(
            f"Expected a graph or an adjacency matrix, not a {type(values).__name__}. "
            "For a file use read_graph(path)."
        )
    if not sparse.issparse(array) and may_be_edge_index(array):
        return _from_edge_index(array, max_dimension)
    if array.ndim != 2 or array.shape[0] != array.shape[1] or array.shape[0] == 0:
        raise InputError(
            f"An adjacency matrix must be square and not empty; the shape is {array.shape}. "
            "For a list of edges, one a row, pass it as a pandas DataFrame."
        )
    check_nodes(array.shape[0], max_dimension)
    if array.dtype.kind == "c" and not abs(array.imag).max():
        array = array.real
    try:
        if array.dtype.kind not in "biufO":
            raise TypeError
        entries = summed(array) if sparse.issparse(array) else sparse.coo_array(array.astype(float))
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"An adjacency matrix must hold real numbers, not {array.dtype} values."
        ) from None
    if not is_laplacian(entries.row, entries.col, entries.data):
        return entries
    note(LAPLACIAN)
    entries.data = np.where(entries.row == entries.col, 0, -entries.data)
    entries.eliminate_zeros()
    return entries


def _from_edge_index(array: np.ndarray, max_dimension: int) -> sparse.coo_array:
    """Its nodes are 0 to the largest that it names, as in PyTorch Geometric."""
    n = check_nodes(int(array.max()) + 1, max_dimension)
    note(READ_SO + f" The nodes are 0 to {n - 1}.")
    sources, targets = np.unique(array.astype(np.int64), axis=1)
    return sparse.coo_array((np.ones(len(sources)), (sources, targets)), shape=(n, n))


def _largest(keys: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct keys, and the largest of each one's positive weights."""
    distinct, inverse = np.unique(keys, return_inverse=True)
    largest = np.zeros(len(distinct))
    np.maximum.at(largest, inverse, weights)
    return distinct, largest
