"""A factorization laid out for the compiled product. Pickled factorizations name this module."""

import numpy as np

from ..kernels.apply import apply_batch, apply_vector
from ..kernels.numbers import units
from ..kernels.rotations import start_times


class Program:
    """The rotations laid out for speed. The turns and the signs are of one type."""

    def __init__(
        self, pairs: np.ndarray, turns: np.ndarray, permutation: np.ndarray, signs: np.ndarray
    ) -> None:
        # Rotations that share no row follow each other, so the processor can overlap them.
        levels = start_times(pairs.copy(), len(signs), np.ones(len(turns)))
        order = np.lexsort((pairs[:, 0], levels))
        pairs, angles, directions = pairs[order], np.abs(turns[order]), units(turns[order])
        # Row permutation[k] lives in place k, so that P costs one pass at one end only.
        places = np.argsort(permutation).astype(np.uint32)
        upper, lower = signs[places[pairs]].T
        ahead = np.column_stack(
            [np.cos(angles), np.sin(angles) * directions * upper.conj() * lower]
        )
        back = np.ascontiguousarray(ahead[::-1] * [1, -1])
        same, ones = np.arange(len(signs), dtype=np.uint32), np.ones_like(signs)
        rows = permutation.astype(np.uint32)
        self._transposed = places[pairs], ahead, rows, np.conjugate(signs), same, ones
        self._forward = places[pairs[::-1]], back, same, ones, rows, signs.copy()

    def apply(self, x: np.ndarray, inverse: bool) -> np.ndarray:
        """F x or F^H x, as a new array."""
        steps = self._transposed if inverse else self._forward
        dtype = steps[1].dtype
        if x.dtype.kind == "c" and dtype.kind != "c":
            parts = np.ascontiguousarray(x.reshape(len(x), -1), np.complex128).view(np.float64)
            return self.apply(parts, inverse).view(np.complex128).reshape(x.shape)
        x, out = np.ascontiguousarray(x, dtype), np.empty(x.shape, dtype)
        if x.ndim == 1:
            apply_vector(x, out, *steps)
        elif x.shape[1] == 1:
            apply_vector(x.ravel(), out.ravel(), *steps)
        else:
            apply_batch(len(steps[0]) * x.shape[1], x, out, *steps)
        return out
