"""The compiled product of a factorization with signals."""

import numpy as np
from numba import config, prange

from .aligned import CACHE_LINE, aligned_empty
from .jit import ParallelKernel, kernel, signed, vector_kernel
from .prefetch import prefetch

_BLOCK = 32  # columns taken through all the rotations together, so that they stay in the cache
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
    d, columns = x.shape
    shares = min(-(-columns // _BLOCK), config.NUMBA_NUM_THREADS)  # type: ignore[attr-defined]
    # From NumPy, which asks for huge pages: a large array of numba's own faults a page at a time.
    spare = aligned_empty((shares, d * _BLOCK), x.dtype)
    _blocks(len(steps[0]) * columns, x, out, spare, *steps)


@ParallelKernel
def _blocks(x: np.ndarray, out: np.ndarray, spare: np.ndarray, *steps: np.ndarray) -> None:
    for share in prange(len(spare)):
        for left in range(signed(share) * _BLOCK, x.shape[1], len(spare) * _BLOCK):
            _block(x, out, spare[share], left, steps)


@vector_kernel
def _block(
    x: np.ndarray, out: np.ndarray, spare: np.ndarray, left: int, steps: tuple[np.ndarray, ...]
) -> None:
    pairs, turns, source, source_sign, target, target_sign = steps
    d, width = len(x), min(_BLOCK, x.shape[1] - left)
    work = spare.reshape(d, _BLOCK)
    for k in range(d):
        row = x[source[k], left:]
        for m in range(width):
            work[k, m] = source_sign[k] * row[m]
    hinted = len(pairs) - _AHEAD if d >= _PREFETCHED_FROM else 0
    for n in range(len(pairs)):
        if n < hinted:
            _prefetch_row(work, pairs[n + _AHEAD, 0], width)
            _prefetch_row(work, pairs[n + _AHEAD, 1], width)
        i, j, c, s = pairs[n, 0], pairs[n, 1], turns[n, 0].real, turns[n, 1]
        for m in range(width):
            upper, lower = work[i, m], work[j, m]
            work[i, m], work[j, m] = c * upper - s * lower, s.conjugate() * upper + c * lower
    for k in range(d):
        row = out[target[k], left:]
        for m in range(width):
            row[m] = target_sign[k] * work[k, m]


@kernel
def _prefetch_row(work: np.ndarray, row: int, width: int) -> None:
    start = np.int64(work.ctypes.data) + row * work.strides[0]
    for offset in range(0, width * work.itemsize, CACHE_LINE):
        prefetch(start + offset)
