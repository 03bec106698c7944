"""A factorization laid out for the compiled product. Pickled factorizations name this module."""

import numpy as np

from ..kernels.apply import apply_batch, apply_vector
from ..kernels.rotations import start_times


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
            apply_vector(x, out, *steps)
        elif x.shape[1] == 1:
            apply_vector(x.ravel(), out.ravel(), *steps)
        else:
            apply_batch(len(steps[0]) * x.shape[1], x, out, *steps)
        return out
