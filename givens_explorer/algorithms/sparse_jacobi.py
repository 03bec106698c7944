"""Jacobi for a matrix that is held sparsely: layers of rotations, under a falling bar."""

import math
import threading
from collections.abc import Callable, Generator, Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from ..kernels.sparse_layers import (
    Layer,
    Rows,
    choose,
    conjugate,
    empty_rows,
    idle_layer,
    sample_worths,
)
from .spectral import WIDE, Diagonalising, spread_of
from .task import Working, working

_WIDTH = 0.05  # a layer's rotations, as a share of d: fewer are better chosen, and take more passes
_FEWEST_LAYERS = 64
_FILL = 96  # entries a row, on average, beyond which the least are forgotten
_ROOM_A_ROTATION = 4  # entries: a large budget reaches down to small ones
_SMALL_ROOM = 2**16  # entries that are always worth keeping, and in double precision
_SAMPLE = 2048  # entries, from which the cut is set
_ROW_COST = 16  # entries, which take as long to pass over as an empty row does
_PATIENCE = 3  # times the work of full layers: a hub turns once a layer, so a star's are thin
_SPARE_LAYERS = 100

Weigh = Callable[[np.ndarray], np.ndarray]
"""From diagonal entries to their rows' weights, of which a typical row's is 1."""


def diagonalise_sparse(
    matrix: sparse.csr_array, budget: int, stopping: threading.Event
) -> Generator[Working, None, Diagonalising]:
    """Lower the off-diagonal norm. The diagonal is an estimate, as it misses what is forgotten."""
    nodes = nearby_order(matrix)
    jacobi = SparseJacobi(matrix[nodes][:, nodes], None, fill_for(matrix, _FILL))
    yield from working("Rotating, a layer at a time", jacobi.spend(budget, stopping))
    return renumbered(jacobi.found(), nodes)


def fill_for(matrix: sparse.csr_array, least: int) -> int:
    """Entries a row, with which none of the matrix's own is forgotten at the start."""
    return max(least, math.ceil(matrix.nnz / matrix.shape[0]))


def nearby_order(matrix: sparse.csr_array) -> np.ndarray:
    """An order of the nodes in which neighbours share cache lines."""
    return reverse_cuthill_mckee(matrix, symmetric_mode=True).astype(np.int64)


def renumbered(found: Diagonalising, nodes: np.ndarray) -> Diagonalising:
    """What was found for the rows `nodes`, in their own numbers and with each pair ascending."""
    pairs = nodes[found.pairs]
    return found._replace(
        pairs=np.sort(pairs, axis=1),
        turns=np.where(pairs[:, 0] < pairs[:, 1], found.turns, -found.turns),
        diagonal=found.diagonal[np.argsort(nodes)],
    )


class SparseJacobi:
    """A symmetric matrix under rotation, which forgets its least entries once it has no room.

    Entries are ranked by their size or, with `weigh`, by that times their rows' weights. There is
    room for `fill` entries a row.
    """

    def __init__(self, matrix: sparse.csr_array, weigh: Weigh | None, fill: int) -> None:
        self._d = d = matrix.shape[0]
        self.diagonal = matrix.diagonal()
        off = sparse.csr_array(matrix - sparse.diags_array(self.diagonal))
        self._room = max(fill * d, _SMALL_ROOM)
        exacting = self._room == _SMALL_ROOM or spread_of(matrix) > WIDE
        self._dtype: type = np.float64 if exacting else np.float32
        self._noise = np.finfo(self._dtype).eps * self.diagonal.max()
        self._weigh = weigh
        self._weights = None if weigh is None else weigh(self.diagonal).astype(np.float32)
        self._layers = [(np.empty((0, 2), np.int64), np.empty(0))]
        self._held_up = False
        self._cut = self._noise
        self._rows = _rows(off.astype(self._dtype))
        self._spare = empty_rows(d, 0, self._dtype)
        self._make_room(self._conjugate(idle_layer(d, self._dtype)))  # which scores the rows

    def spend(
        self, budget: int, stopping: threading.Event, share: float = _WIDTH
    ) -> Iterator[float]:
        """Make up to `budget` rotations, about `share` d a layer. Yields the share made."""
        width = max(min(share * self._d, budget / _FEWEST_LAYERS), 1)
        self._room = max(self._room, min(_ROOM_A_ROTATION * budget, self._d**2))
        patience = (_PATIENCE * budget / width + _SPARE_LAYERS) * self._room
        bar, left = np.inf, budget
        while left and self._rows.tops.any() and not stopping.is_set():
            if patience < 0:
                self._held_up = True
                return
            bar = min(bar, float(self._rows.tops.max()))
            count, entries = self._turn_layer(bar, most=min(left, int(3 * width)))
            left -= count
            patience -= entries + _ROW_COST * self._d
            bar = _lowered(bar, count, width)
            self._make_room(entries)
            yield 1 - left / budget

    def found(self) -> Diagonalising:
        pairs, angles = map(np.concatenate, zip(*self._layers, strict=True))
        return Diagonalising(pairs, angles, self.diagonal, self._held_up)

    def entries(self, rows: np.ndarray) -> sparse.csr_array:
        """What is remembered of these rows, off the diagonal."""
        starts, ends = self._rows.spans[rows].T
        bounds = np.concatenate([[0], np.cumsum(ends - starts)])
        places = np.repeat(starts - bounds[:-1], ends - starts)
        places += np.arange(len(places))
        parts = self._rows.values[places], self._rows.columns[places].view(np.int32), bounds
        return sparse.csr_array(parts, shape=(len(rows), self._d))

    def _turn_layer(self, bar: float, most: int) -> tuple[int, int]:
        """Returns the count of its rotations, and of the entries after it."""
        tops, layer = self._rows.tops, idle_layer(self._d, self._dtype)
        tall = np.flatnonzero(tops >= bar)
        order = tall[np.argsort(-tops[tall], kind="stable")]
        pairs, angles = choose(self._rows, self.diagonal, self._weights, order, bar, most, layer)
        self._layers.append((pairs, angles))
        if self._weigh and self._weights is not None:
            self._weights[pairs] = self._weigh(self.diagonal[pairs])
        return len(angles), self._conjugate(layer)

    def _conjugate(self, layer: Layer) -> int:
        while (entries := conjugate(self._rows, layer, self._weights, self._cut, self._spare)) < 0:
            room = max(len(self._rows.values), len(self._spare.values) * 3 // 2, 8 * self._d)
            self._spare = empty_rows(self._d, room, self._dtype)
        self._rows, self._spare = self._spare, self._rows
        return entries

    def _make_room(self, entries: int) -> None:
        """Set the cut by what fits, and not by the bar: one heavy edge would raise it past all."""
        if entries <= self._room:
            self._cut = max(0.9 * self._cut, self._noise)
            return
        worths = sample_worths(self._rows, self._weights, entries // _SAMPLE)
        excess = 1 - self._room / entries
        self._cut = 0.99 * float(np.quantile(worths, excess))  # entries that tie with it stay


def _lowered(bar: float, found: int, wanted: float) -> float:
    """Lower the bar when a layer came out thin, by at most 30% at a time."""
    return bar * min(max((found / wanted) ** 0.1, 0.7), 1)


def _rows(off: sparse.csr_array) -> Rows:
    spans = np.column_stack([off.indptr[:-1], off.indptr[1:]]).astype(np.int64)
    unscored = np.zeros(len(spans), np.float32)
    return Rows(spans, off.indices.astype(np.uint32), off.data, unscored)
