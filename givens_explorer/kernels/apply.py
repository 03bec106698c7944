"""The compiled product of a factorization with signals."""

import numpy as np
from numba import config, prange

from .aligned import CACHE_LINE, aligned_empty
from .jit import ParallelKernel, kernel, signed, vector_kernel
from .prefetch import prefetch

_BLOCK = 32  # signals taken through all the rotations together, so that they stay in the cache
_GROUP = 8  # samples whose rows are read, or written, side by side: a cache line of the block
_PREFETCHED_FROM = 16_384  # rows: with fewer, the hints cost more time than they save
_AHEAD = 16  # rotations between the hint for two rows and their use


@vector_kernel
def apply_vector(x: np.ndarray, out: np.ndarray, *steps: np.ndarray) -> None:
    pairs, turns, source, source_sign, target, target_sign = steps
    work = np.empty(len(x), x.dtype)
    for k in range(len(x)):
        work[k] = source_sign[k] * x[source[k]]
    for n in range(len(pairs)):
        i, j, c, s = pairs[n, 0], pairs[n, 1], turns[n, 0].real, turns[n, 1]
        upper, lower = work[i], work[j]
        work[i], work[j] = c * upper - s * lower, s.conjugate() * upper + c * lower
    for k in range(len(x)):
        out[target[k]] = target_sign[k] * work[k]


def apply_batch(x: np.ndarray, out: np.ndarray, *steps: np.ndarray) -> None:
    """Each column of x is a signal."""
    d, count = x.shape
    _column_blocks(len(steps[0]) * count, x, out, _spare(d, count, x.dtype), *steps)


def apply_to_rows(x: np.ndarray, out: np.ndarray, *steps: np.ndarray) -> None:
    """Each row of x is a signal. A block is transposed on its way into the cache, and back."""
    count, d = x.shape
    _row_blocks(len(steps[0]) * count, x, out, _spare(d, count, x.dtype), *steps)


def _spare(d: int, count: int, dtype: np.dtype) -> np.ndarray:
    """Room for a block, for each thread."""
    shares = min(-(-count // _BLOCK), config.NUMBA_NUM_THREADS)  # type: ignore[attr-defined]
    # From NumPy, which asks for huge pages: a large array of numba's own faults a page at a time.
    return aligned_empty((shares, d * _BLOCK), dtype)


@ParallelKernel
def _column_blocks(x: np.ndarray, out: np.ndarray, spare: np.ndarray, *steps: np.ndarray) -> None:
    for share in prange(len(spare)):
        for left in range(signed(share) * _BLOCK, x.shape[1], len(spare) * _BLOCK):
            _column_block(x, out, spare[share], left, steps)


@ParallelKernel
def _row_blocks(x: np.ndarray, out: np.ndarray, spare: np.ndarray, *steps: np.ndarray) -> None:
    entrances, exits = _inverse(steps[2]), _inverse(steps[4])
    for share in prange(len(spare)):
        for top in range(signed(share) * _BLOCK, len(x), len(spare) * _BLOCK):
            rows = slice(top, top + _BLOCK)
            _row_block(x[rows], out[rows], spare[share], entrances, exits, steps)


@vector_kernel
def _column_block(
    x: np.ndarray, out: np.ndarray, spare: np.ndarray, left: int, steps: tuple[np.ndarray, ...]
) -> None:
    pairs, turns, source, source_sign, target, target_sign = steps
    d, width = len(x), min(_BLOCK, x.shape[1] - left)
    work = spare.reshape(d, _BLOCK)
    for k in range(d):
        row = x[source[k], left:]
        for m in range(width):
            work[k, m] = source_sign[k] * row[m]
    _rotate(spare, width, pairs, turns)
    for k in range(d):
        row = out[target[k], left:]
        for m in range(width):
            row[m] = target_sign[k] * work[k, m]


@vector_kernel
def _row_block(
    x: np.ndarray,
    out: np.ndarray,
    spare: np.ndarray,
    entrances: np.ndarray,
    exits: np.ndarray,
    steps: tuple[np.ndarray, ...],
) -> None:
    """Column k of x goes to the place `entrances[k]`, and that of `out` comes from `exits[k]`."""
    pairs, turns, _, source_sign, _, target_sign = steps
    width, d = x.shape
    work = spare.reshape(d, _BLOCK)
    grouped = width - width % _GROUP
    for first in range(0, grouped, _GROUP):
        group = x[first:]
        for k in range(d):
            place, sign = work[entrances[k], first:], source_sign[entrances[k]]
            for m in range(_GROUP):
                place[m] = sign * group[m, k]
    for m in range(grouped, width):
        for k in range(d):
            work[entrances[k], m] = source_sign[entrances[k]] * x[m, k]
    _rotate(spare, width, pairs, turns)
    for first in range(0, grouped, _GROUP):
        group = out[first:]
        for k in range(d):
            place, sign = work[exits[k], first:], target_sign[exits[k]]
            for m in range(_GROUP):
                group[m, k] = sign * place[m]
    for m in range(grouped, width):
        for k in range(d):
            out[m, k] = target_sign[exits[k]] * work[exits[k], m]


@vector_kernel
def _rotate(spare: np.ndarray, width: int, pairs: np.ndarray, turns: np.ndarray) -> None:
    """Make all the rotations on the first `width` columns of a block."""
    d, width = len(spare) // _BLOCK, min(_BLOCK, width)  # the compiler needs to see this bound
    work = spare.reshape(d, _BLOCK)
    hinted = len(pairs) - _AHEAD if d >= _PREFETCHED_FROM else 0
    for n in range(len(pairs)):
        if n < hinted:
            _prefetch_row(work, pairs[n + _AHEAD, 0], width)
            _prefetch_row(work, pairs[n + _AHEAD, 1], width)
        i, j, c, s = pairs[n, 0], pairs[n, 1], turns[n, 0].real, turns[n, 1]
        for m in range(width):
            upper, lower = work[i, m], work[j, m]
            work[i, m], work[j, m] = c * upper - s * lower, s.conjugate() * upper + c * lower


@kernel
def _inverse(permutation: np.ndarray) -> np.ndarray:
    inverse = np.empty_like(permutation)
    for k in range(len(permutation)):
        inverse[permutation[k]] = k
    return inverse


@kernel
def _prefetch_row(work: np.ndarray, row: int, width: int) -> None:
    start = np.int64(work.ctypes.data) + row * work.strides[0]
    for offset in range(0, width * work.itemsize, CACHE_LINE):
        prefetch(start + offset)
