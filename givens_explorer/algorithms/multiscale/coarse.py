"""The Laplacian A as the coordinates that a level keeps see it.

The kept columns of V leak a little into rough modes, and one percent of leak can outweigh all of a
smooth mode's own eigenvalue. So the block is Pᵀ A P, where P's columns are the kept ones with their
leak taken out to first order: that is the Schur complement, to second order. Where it can be
afforded, it is formed afresh from A, so that what Jacobi forgot does not add up over the levels.
"""

from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numba
import numpy as np
from scipy import sparse

from ...core.apply import Program
from ...kernels.kept_columns import cut_product
from ..spectral import Diagonalising
from .flat import Block

_EXACTLY, _EXACTLY_A_NODE = 4e9, 1e5  # multiplications, up to the greater of which P is used whole
_WIDTH = 72  # beyond that, entries in a row of P; more at the coarse levels, whose tails are longer
_SHARE = 5e-4  # of such a row's largest entry, under which the others go
_PRODUCTS = 35_000  # multiplications a node of the graph, beyond which even that P costs too much
_ENTRY = 40  # multiplications, which take as long as making and pruning an entry of the block
_SAMPLE = 64  # rows of the block, from which its cost and its fill are told
_PRUNED = 2e-4  # of the diagonal: the block's smaller entries go
_FILL, _ROOM = 256, 2**20  # and so do all but so many a row, or in all if that is more
_PIECE = 256  # rows of the block, formed between two chances to stop
_THREADS = 4  # at most, since each holds a piece's work in memory

_Rows = Callable[[slice], sparse.csr_array]
"""Forms some rows of the block."""


class Level(NamedTuple):
    """What has been done to a block."""

    number: int  # from 0 for the finest
    block: Block
    found: Diagonalising  # V
    kept: np.ndarray  # whether each coordinate is
    remembered: sparse.csr_array  # the kept rows of Vᵀ A V, off the diagonal, as Jacobi has them
    gifts: np.ndarray  # the pairs that then hand the flat vector down
    before: np.ndarray  # that vector, before them
    after: np.ndarray  # and after


def coarse_matrix(level: Level, nodes: int) -> Generator[None, None, sparse.csr_array]:
    """Pᵀ A P, a piece at a time. What can be afforded goes by the graph's count of `nodes`."""
    exactly = max(_EXACTLY, _EXACTLY_A_NODE * nodes)
    form = (
        _exact_rows(level, exactly)
        or _cut_rows(level, _PRODUCTS * nodes)
        or _remembered_rows(level)
    )
    yield
    diagonal, flat = level.found.diagonal[level.kept], level.after[level.kept]
    scales = np.sqrt(np.clip(diagonal, 0, max(np.median(diagonal), 0)))
    scales *= _least_share(form, scales) ** 0.5

    def piece_from(start: int) -> sparse.csr_array:
        return _pruned(form(slice(start, start + _PIECE)), start, scales, flat)

    pieces = []
    for piece in _side_by_side(piece_from, range(0, len(flat), _PIECE)):
        pieces.append(piece)
        yield
    matrix = sparse.vstack(pieces, format="csr")
    return (matrix + matrix.T) / 2


def _side_by_side(
    work: Callable[[int], sparse.csr_array], starts: range
) -> Iterator[sparse.csr_array]:
    """In order, on as many threads as the kernels may use. SciPy's products let go of the GIL."""
    threads = min(numba.config.NUMBA_NUM_THREADS, _THREADS)  # type: ignore[attr-defined]
    pool = ThreadPoolExecutor(threads)
    try:
        yield from pool.map(work, starts)
    finally:
        pool.shutdown(cancel_futures=True)


def smooth_columns(level: Level) -> sparse.csr_array:
    """Vᵀ P, which takes the kept part of the flat vector after the gifts to all of it before."""
    kept, before, after = level.kept, level.before, level.after
    relaxed = np.where(kept, 0, -_inverse(np.maximum(level.found.diagonal, 0)))
    columns = (level.remembered @ sparse.diags_array(relaxed) + _own(level)).T
    columns = sparse.csr_array(columns @ _shares(level))
    givers, takers = level.gifts.T
    missing = (before - columns @ after[kept])[givers] * _inverse(after[takers])
    places = np.cumsum(kept) - 1
    return columns + sparse.csr_array((missing, (givers, places[takers])), shape=columns.shape)


def _exact_rows(level: Level, most: float) -> _Rows | None:
    """From whole columns of P, each taken through all the rotations and back, if that is cheap."""
    matrix, found, d = level.block.matrix, level.found, len(level.kept)
    entries = matrix.nnz + level.remembered.nnz + 2 * len(found.turns)
    if entries * np.count_nonzero(level.kept) > most:
        return None
    across = sparse.csr_array(smooth_columns(level).T)
    product = Program(found.pairs, found.turns, np.arange(d), np.ones(d))

    def form(rows: slice) -> sparse.csr_array:
        basis = product.apply(across[rows].T.toarray(order="C"), inverse=False)
        return sparse.csr_array((across @ product.apply(matrix @ basis, inverse=True)).T)

    return form


def _cut_rows(level: Level, most: float) -> _Rows | None:
    """From a sparse P, if the graph is so local that it takes at `most` so many multiplications."""
    matrix, found, columns = level.block.matrix, level.found, smooth_columns(level)
    start = columns.data, columns.indices.astype(np.uint32), columns.indptr.astype(np.int64)
    width = _WIDTH * max(level.number, 1)
    values, places, bounds = cut_product(found.pairs, found.turns, start, width, _SHARE)
    parts = values, places.view(np.int32), bounds.astype(np.int32)
    basis = sparse.csr_array(parts, shape=columns.shape)
    if _cost(matrix, basis) > most:
        return None
    _keep_flat(basis, level.after[level.kept], level.block.flat)
    across = sparse.csr_array(basis.T)
    return lambda rows: across[rows] @ matrix @ basis


def _remembered_rows(level: Level) -> _Rows:
    """From Jacobi's own matrix. Where all is near all, no eigenvalue is small beside its errors."""
    diagonal = sparse.diags_array(level.found.diagonal)
    across = sparse.csr_array(_shares(level) @ (level.remembered + _own(level) @ diagonal))
    columns = smooth_columns(level)
    return lambda rows: across[rows] @ columns


def _own(level: Level) -> sparse.csr_array:
    """The kept rows of the identity."""
    return sparse.eye_array(len(level.kept), format="csr")[level.kept]


def _shares(level: Level) -> sparse.dia_array:
    """How much of itself each kept coordinate still is, once it has taken its gifts."""
    before, after = level.before[level.kept], level.after[level.kept]
    return sparse.diags_array(np.where(after != 0, before * _inverse(after), 1))


def _cost(matrix: sparse.csr_array, basis: sparse.csr_array) -> float:
    """That of Pᵀ A P, in multiplications."""
    d, count = basis.shape
    sample = sparse.csr_array(basis[:, _some_of(count)].T) @ matrix
    cost = sample.nnz * basis.nnz / d + _ENTRY * (sample @ basis).nnz
    return cost / sample.shape[0] * count


def _keep_flat(basis: sparse.csr_array, coarse: np.ndarray, fine: np.ndarray) -> None:
    """Make up for the cuts, so that P takes the coarse flat vector to the fine one."""
    spread = sparse.csr_array((np.abs(basis.data), basis.indices, basis.indptr), basis.shape)
    spread.data *= coarse[spread.indices]
    factors = (fine - basis @ coarse) * _inverse(spread @ coarse)
    spread.data *= np.repeat(factors, np.diff(spread.indptr))
    basis.data += np.clip(spread.data, -1, 1, out=spread.data)  # no column's entry is larger


def _least_share(form: _Rows, scales: np.ndarray) -> float:
    """The share of the diagonal under which an entry goes: more, if there is no room."""
    rows = _some_of(len(scales))
    sample = form(rows).tocoo()
    room = max(_FILL, _ROOM / len(scales)) * sample.shape[0]
    if sample.nnz <= room:
        return _PRUNED
    shares = np.abs(sample.data) * _inverse(scales[rows][sample.row] * scales[sample.col])
    return max(float(np.quantile(shares, 1 - room / sample.nnz)), _PRUNED)


def _pruned(
    piece: sparse.csr_array, start: int, scales: np.ndarray, flat: np.ndarray
) -> sparse.csr_array:
    """Rows from `start`, less each entry under the product of its row's and column's `scales`.

    The diagonal takes over what those added to the flat vector's energy.
    """
    rows = np.repeat(np.arange(piece.shape[0]), np.diff(piece.indptr))
    i, j = rows + start, piece.indices
    small = (np.abs(piece.data) < scales[i] * scales[j]) & (i != j)
    x, y = flat[i[small]], flat[j[small]]
    energies = piece.data[small] * 2 * x * y * _inverse(x * x + y * y)
    lumps = np.bincount(rows[small], energies, piece.shape[0]).astype(float)
    piece.data[small] = 0
    piece.eliminate_zeros()
    return (piece + sparse.diags_array(lumps, offsets=start, shape=piece.shape)).copy()


def _some_of(count: int) -> slice:
    return slice(None, None, max(count // _SAMPLE, 1))


def _inverse(values: np.ndarray) -> np.ndarray:
    """1 / values, and 0 for 0."""
    return np.divide(1, values, out=np.zeros(len(values)), where=values != 0)
