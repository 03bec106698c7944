"""The compiled product of a factorization with signals."""

import numpy as np
from numba import prange

from .jit import ParallelKernel, signed, vector_kernel
from .rotations import start_times

_BLOCK = 32  # columns taken through all the rotations together, so that they stay in the cache


class Program:
    """The rotations laid out for speed."""

    def __init__(
        self, pairs: np.ndarray, angles: np.ndarray, permutation: np.ndarray, signs: np.ndarray
    ) -> None:
        # Rotations that share no row follow each other, so the processor can overlap them.
        levels = start_times(pairs.copy(), len(signs), np.ones(len(angles)))
        order = np.lexsort((pairs[:, 0], levels))
        pairs, angles = pairs[order], angles[order]
        # Row permutation[k] lives in place k, so that P costs one pass at one end only.
        places = np.argsort(permutation).astype(np.uint32)
        turns = np.column_stack([np.cos(angles), np.sin(angles)])
        turns[:, 1] *= signs[places[pairs]].prod(axis=1)
        back = np.ascontiguousarray(turns[::-1] * [1, -1])
        same, ones = np.arange(len(signs), dtype=np.uint32), np.ones(len(signs))
        rows = permutation.astype(np.uint32)
        self._transposed = places[pairs], turns, rows, signs.copy(), same, ones
        self._forward = places[pairs[::-1]], back, same, ones, rows, signs.copy()

    def apply(self, x: np.ndarray, transposed: bool) -> np.ndarray:
        """F x or F^T x, as a new array."""
        if x.dtype.kind == "c":
            parts = np.ascontiguousarray(x.reshape(len(x), -1), np.complex128).view(np.float64)
            return self.apply(parts, transposed).view(np.complex128).reshape(x.shape)
        x = np.ascontiguousarray(x, np.float64)
        steps, out = self._transposed if transposed else self._forward, np.empty(x.shape)
        if x.ndim == 1:
            _vector(x, out, *steps)
        elif x.shape[1] == 1:
            _vector(x.ravel(), out.ravel(), *steps)
        else:
            _batch(len(steps[0]) * x.shape[1], x, out, *steps)
        return out


@vector_kernel
def _vector(x: np.ndarray, out: np.ndarray, *steps: np.ndarray) -> None:
    pairs, turns, source, source_sign, target, target_sign = steps
    work = np.empty(len(x))
    for k in range(len(x)):
        work[k] = source_sign[k] * x[source[k]]
    for n in range(len(pairs)):
        i, j, c, s = pairs[n, 0], pairs[n, 1], turns[n, 0], turns[n, 1]
        upper, lower = work[i], work[j]
        work[i], work[j] = c * upper - s * lower, s * upper + c * lower
    for k in range(len(x)):
        out[target[k]] = target_sign[k] * work[k]


@ParallelKernel
def _batch(x: np.ndarray, out: np.ndarray, *steps: np.ndarray) -> None:
    for block in prange((x.shape[1] + _BLOCK - 1) // _BLOCK):
        _block(x, out, signed(block) * _BLOCK, steps)


@vector_kernel
def _block(x: np.ndarray, out: np.ndarray, left: int, steps: tuple[np.ndarray, ...]) -> None:
    pairs, turns, source, source_sign, target, target_sign = steps
    d, width = len(x), min(_BLOCK, x.shape[1] - left)
    spare = np.empty(d * _BLOCK + 8)
    skip = 8 - np.int64(spare.ctypes.data) % 64 // 8  # so that rows begin where cache lines do
    work = spare[skip : skip + d * _BLOCK].reshape(d, _BLOCK)
    for k in range(d):
        row = x[source[k], left:]
        for m in range(width):
            work[k, m] = source_sign[k] * row[m]
    for n in range(len(pairs)):
        i, j, c, s = pairs[n, 0], pairs[n, 1], turns[n, 0], turns[n, 1]
        for m in range(width):
            upper, lower = work[i, m], work[j, m]
            work[i, m], work[j, m] = c * upper - s * lower, s * upper + c * lower
    for k in range(d):
        row = out[target[k], left:]
        for m in range(width):
            row[m] = target_sign[k] * work[k, m]
