"""A factorization laid out for the compiled product. Pickled factorizations name this module."""

import numpy as np

from ..kernels.apply import apply_batch, apply_to_rows, apply_vector
from ..kernels.numbers import units
from ..kernels.rotations import start_times
from ..kernels.tiling import nearby_places, tiles_of

_TILE = 1024  # rows: a block of a batch then fits a core's own cache
_INNER_TILE = _TILE // 4
_TILED_FROM = 8 * _TILE


class Program:
    """The rotations laid out for speed. The turns and the signs are of one type."""

    def __init__(
        self, pairs: np.ndarray, turns: np.ndarray, permutation: np.ndarray, signs: np.ndarray
    ) -> None:
        column_of = np.argsort(permutation)  # P's, for each row
        places, order = _layout(pairs.copy(), column_of)
        pairs, angles, directions = pairs[order], np.abs(turns[order]), units(turns[order])
        upper, lower = signs[column_of][pairs].T
        ahead = np.column_stack(
            [np.cos(angles), np.sin(angles) * directions * upper.conj() * lower]
        )
        back = np.ascontiguousarray(ahead[::-1] * [1, -1])
        rows = np.argsort(places).astype(np.uint32)  # these three go by place
        columns = column_of[rows].astype(np.uint32)
        signs, ones = signs[columns], np.ones_like(signs)
        placed = places.astype(np.uint32)[pairs]
        self._transposed = placed, ahead, rows, np.conjugate(signs), columns, ones
        self._forward = placed[::-1].copy(), back, columns, ones, rows, signs

    def apply(self, x: np.ndarray, inverse: bool) -> np.ndarray:
        """F x or F^H x, as a new array."""
        steps = self._transposed if inverse else self._forward
        dtype = steps[1].dtype
        if x.dtype.kind == "c" and dtype.kind != "c":
            parts = np.ascontiguousarray(x.reshape(len(x), -1), np.complex128).view(np.float64)
            return self.apply(parts, inverse).view(np.complex128).reshape(x.shape)
        if _lies_in_rows(x):
            samples, out = np.ascontiguousarray(x.T, dtype), np.empty(x.T.shape, dtype)
            apply_to_rows(samples, out, *steps)
            return out.T
        x, out = np.ascontiguousarray(x, dtype), np.empty(x.shape, dtype)
        if x.ndim == 1:
            apply_vector(x, out, *steps)
        elif x.shape[1] == 1:
            apply_vector(x.ravel(), out.ravel(), *steps)
        else:
            apply_batch(x, out, *steps)
        return out


def _lies_in_rows(x: np.ndarray) -> bool:
    """Whether each signal of a batch is in one piece in memory, as `X @ F` hands them over."""
    return x.ndim == 2 and x.shape[1] > 1 and abs(x.strides[0]) < abs(x.strides[1])


def _layout(pairs: np.ndarray, column_of: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where each row lives while it is turned, and the order of the rotations."""
    d = len(column_of)
    # Rotations that share no row follow each other, so the processor can overlap them.
    layers = start_times(pairs, d, np.ones(len(pairs))).astype(np.int64)
    if d < _TILED_FROM:
        return column_of, np.lexsort((pairs[:, 0], layers))  # so P costs a pass at one end only
    places = nearby_places(pairs, d)
    tiles = tiles_of(pairs, places // _TILE, parts=np.zeros(len(pairs), np.int64))
    # Rows pile up in the late tiles, so each tile is cut again, from the other end.
    inner_tiles = tiles_of(pairs, (d - 1 - places) // _INNER_TILE, parts=tiles)
    return places, np.lexsort((_narrowed(layers), _narrowed(inner_tiles), _narrowed(tiles)))


def _narrowed(counts: np.ndarray) -> np.ndarray:
    """In the smallest type that holds them, since NumPy sorts up to 16 bits in linear time."""
    return counts.astype(np.min_scalar_type(counts.max(initial=0)))
