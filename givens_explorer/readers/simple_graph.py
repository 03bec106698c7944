"""The rules that turn any collection of edge records into a simple undirected graph."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
from scipy import sparse

from ..core.checks import check_nodes
from ..core.errors import InputError, note
from .wording import counted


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
    """The stored entries of a dense or sparse square table of real numbers."""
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
    if array.ndim != 2 or array.shape[0] != array.shape[1] or array.shape[0] == 0:
        raise InputError(
            f"An adjacency matrix must be square and not empty; the shape is {array.shape}."
        )
    check_nodes(array.shape[0], max_dimension)
    if array.dtype.kind == "c" and not abs(array.imag).max():
        array = array.real
    try:
        if array.dtype.kind not in "biufO":
            raise TypeError
        return summed(array) if sparse.issparse(array) else sparse.coo_array(array.astype(float))
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"An adjacency matrix must hold real numbers, not {array.dtype} values."
        ) from None


def summed(array: Any) -> sparse.coo_array:
    """A copy of a sparse array. To SciPy, an entry that is stored twice means the sum."""
    entries = sparse.coo_array(array, copy=True)
    if entries.dtype.kind in "iu":  # whose sums could overflow
        entries.data = entries.data.astype(float)
    entries.has_canonical_format = False
    entries.sum_duplicates()
    entries.eliminate_zeros()
    return entries


def _largest(keys: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct keys, and the largest of each one's positive weights."""
    distinct, inverse = np.unique(keys, return_inverse=True)
    largest = np.zeros(len(distinct))
    np.maximum.at(largest, inverse, weights)
    return distinct, largest
