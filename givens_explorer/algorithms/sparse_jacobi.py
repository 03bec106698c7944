"""Jacobi for a matrix too large to hold densely: layers of rotations, under a falling bar."""

import threading
from collections.abc import Generator

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from ..kernels.sparse_layers import Rows, choose, conjugate, empty_rows, idle_layer
from .spectral import Diagonalising
from .task import Working

_WIDTH = 0.05  # a layer's rotations, as a share of d: fewer are better chosen, and take more passes
_DROP = 0.015  # of the bar: smaller entries are forgotten
_FILL = 128  # entries a row, on average, beyond which more are forgotten
_NOISE = 1e-7  # of the largest entry, in single precision


def diagonalise_sparse(
    matrix: sparse.csr_array, budget: int, stopping: threading.Event
) -> Generator[Working, None, Diagonalising]:
    """The diagonal is an estimate, since it too misses what has been forgotten."""
    d = matrix.shape[0]
    nodes = reverse_cuthill_mckee(matrix, symmetric_mode=True)  # neighbours then share cache lines
    matrix = matrix[nodes][:, nodes]
    diagonal = matrix.diagonal()
    rows, spare = _rows(matrix - sparse.diags_array(diagonal)), empty_rows(d, 0)
    bar, room = float(rows.tops.max()), max(_FILL * d, len(rows.values))
    noise, width = _NOISE * bar, max(min(_WIDTH * d, budget / 64), 1)
    layers, left, crowding = [(np.empty((0, 2), np.int64), np.empty(0))], budget, 1.0
    # A hub turns only once a layer, so a star would take as many layers as rotations.
    for _ in range(int(3 * budget / width) + 100):
        if not left or rows.tops.max() <= noise or stopping.is_set():
            break
        tall, layer = np.flatnonzero(rows.tops >= bar), idle_layer(d)
        order = tall[np.argsort(-rows.tops[tall], kind="stable")]
        layers.append(choose(rows, diagonal, order, bar, min(left, int(3 * width)), layer))
        count = len(layers[-1][1])
        small = max(_DROP * bar * crowding, noise)
        while (entries := conjugate(rows, layer, small, spare)) < 0:
            spare = empty_rows(d, max(len(rows.values), len(spare.values) * 3 // 2, 8 * d))
        rows, spare, left = spare, rows, left - count
        crowding = max(crowding * min(entries / room, 2), 1)
        bar = max(bar * np.clip((count / width) ** 0.1, 0.7, 1), noise)
        yield Working("Rotating, a layer at a time", 1 - left / budget)

    pairs, angles = map(np.concatenate, zip(*layers, strict=True))
    pairs = nodes[pairs]
    angles = np.where(pairs[:, 0] < pairs[:, 1], angles, -angles)
    return Diagonalising(np.sort(pairs, axis=1), angles, diagonal[np.argsort(nodes)])


def _rows(off: sparse.csr_array) -> Rows:
    off = off.astype(np.float32)
    off.eliminate_zeros()
    spans = np.column_stack([off.indptr[:-1], off.indptr[1:]]).astype(np.int64)
    tops = abs(off).max(axis=1).toarray().ravel()
    return Rows(spans, off.indices.astype(np.uint32), off.data, tops)
