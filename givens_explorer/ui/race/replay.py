"""A lane's rotations replayed on a matrix of its own, and that matrix as a small picture.

Rotations are invertible, so any moment is reached from the last one by the steps between them.
Single precision is ample for a picture, and halves the memory to be read.
"""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from ...core.problem import Problem, spectrum
from ...core.trace import factors
from ...kernels.jit import kernel
from .lane import Lane

PIXELS = 256
DECADES = 3  # of magnitude below 1 that have a colour; anything smaller is background


class Picture(NamedTuple):
    levels: np.ndarray  # uint8: 0 is background, 255 is magnitude 1
    block: int  # rows and columns to a pixel
    rows: tuple[int, ...]  # those that the last rotation turned, as they are shown
    columns: tuple[int, ...]


class Gallery:
    """The pictures of a race's lanes. One that would not change is returned as the same object."""

    def __init__(self) -> None:
        self._replays: defaultdict[Lane, Replay] = defaultdict(Replay)
        self._latest: dict[Lane, tuple[object, Picture]] = {}

    def pictures(
        self, lanes: list[Lane], position: int, matched: bool, symmetric: bool
    ) -> list[Picture]:
        for lane in lanes:
            problem, token, steps = lane.rotations(position)
            key = token, len(steps), matched, symmetric
            if lane not in self._latest or self._latest[lane][0] != key:
                picture = self._replays[lane].picture(problem, token, steps, matched, symmetric)
                self._latest[lane] = key, picture
        return [self._latest[lane][1] for lane in lanes]


class Replay:
    """Pictures of the residual R, or of V^T S V for the product V of the rotations."""

    def __init__(self) -> None:
        self._token: object = None
        self._residual: _Turned | None = None
        self._symmetric: _Turned | None = None

    def picture(
        self, problem: Problem, token: object, steps: np.ndarray, matched: bool, symmetric: bool
    ) -> Picture:
        """The picture after `steps`. Until `token` changes, they extend or shorten earlier ones."""
        if token is not self._token or self._residual is None:
            self._token, self._symmetric = token, None
            self._residual = _Turned(problem.matrix.astype(np.float32), both_sides=False)
        residual = self._residual
        turned = tuple(steps[["i", "j"]][-1].item()) if len(steps) else ()
        left = bool(turned) and steps["side"][-1] == "left"
        if symmetric:
            levels = self._conjugated(problem, residual, steps)
            return Picture(levels, residual.block, *[turned if left else ()] * 2)
        residual.seek(steps)
        place = residual.matching() if matched else np.arange(problem.dimension)
        marks = (turned, ()) if left else ((), tuple(place[list(turned)].tolist()))
        return Picture(residual.levels(place), residual.block, *marks)

    def _conjugated(self, problem: Problem, residual: "_Turned", steps: np.ndarray) -> np.ndarray:
        shown = self._symmetric = self._symmetric or _Turned(_scaled(problem), both_sides=True)
        right = steps["side"] == "right"
        shown.seek(steps[~right])
        if right.any():
            # Column rotations end the product, on pairs that depend on the present matching.
            residual.seek(steps)
            tail, rows = steps[right], residual.matching()
            signs = np.where(residual.matrix[rows, np.arange(len(rows))] < 0, -1.0, 1.0)
            pairs, tail["angle"] = factors(tail, rows, signs)
            tail["i"], tail["j"] = pairs.T
            shown = _Turned(shown.matrix.copy(), both_sides=True)
            shown.seek(tail)
        return shown.levels(np.arange(problem.dimension))


class _Turned:
    """A matrix under rotation. Its rows are pooled in bands, and only changed bands afresh."""

    def __init__(self, matrix: np.ndarray, both_sides: bool) -> None:
        d = len(matrix)
        self.matrix, self.block = np.ascontiguousarray(matrix), math.ceil(d / PIXELS)
        self._both_sides = both_sides
        self._made: np.ndarray | None = None
        self._changed = np.ones(d, bool)
        self._bands = np.zeros((math.ceil(d / self.block), d), np.int32)
        self._peaks = np.zeros(d, np.int64)

    def seek(self, steps: np.ndarray) -> None:
        made = steps[:0] if self._made is None else self._made
        forward = len(steps) >= len(made)
        moves = steps[len(made) :] if forward else made[len(steps) :][::-1]
        left = moves["side"] == "left"
        rows, columns = left | self._both_sides, ~left | self._both_sides
        pairs = np.column_stack([moves["i"], moves["j"]])
        _turn(self.matrix, pairs, moves["angle"] * (1 if forward else -1), rows, columns)
        self._changed[slice(None) if columns.any() else pairs.ravel()] = True
        self._made = steps
        _refresh(self.matrix.view(np.int32), self._changed, self.block, self._bands, self._peaks)

    def matching(self) -> np.ndarray:
        """The row matched with each column: greedily where pixels would hide the difference."""
        if self.block == 1:
            return linear_sum_assignment(np.abs(self.matrix.T), maximize=True)[1]
        heights = np.abs(self.matrix[np.arange(len(self.matrix)), self._peaks])
        return _claim(self.matrix, self._peaks, np.argsort(-heights, kind="stable"))

    def levels(self, place: np.ndarray) -> np.ndarray:
        """The pooled log magnitudes, with column k shown at place[k]."""
        pooled = _pool(self._bands, place // self.block).view(np.float32)
        shade = 1 + np.log10(np.maximum(pooled, 1e-30)) / DECADES
        return np.ceil(255 * shade.clip(0, 1)).astype(np.uint8)


def _scaled(problem: Problem) -> np.ndarray:
    """S over its largest eigenvalue, so that no entry of V^T S V exceeds 1."""
    values = spectrum(problem)
    scale = np.abs(values).max() or 1.0
    if problem.laplacian is not None:
        return (problem.laplacian / scale).astype(np.float32).toarray()
    basis = problem.matrix.astype(np.float32)
    return (basis * (values / scale).astype(np.float32)) @ basis.T


@kernel
def _turn(
    matrix: np.ndarray, pairs: np.ndarray, angles: np.ndarray, rows: np.ndarray, columns: np.ndarray
) -> None:
    for n in range(len(angles)):
        i, j = pairs[n]
        c, s = np.float32(math.cos(angles[n])), np.float32(math.sin(angles[n]))
        if rows[n]:
            x, y = matrix[i], matrix[j]
            for k in range(len(x)):
                x[k], y[k] = c * x[k] - s * y[k], s * x[k] + c * y[k]
        if columns[n]:
            for row in matrix:
                row[i], row[j] = c * row[i] - s * row[j], s * row[i] + c * row[j]


@kernel
def _refresh(
    bits: np.ndarray, changed: np.ndarray, block: int, bands: np.ndarray, peaks: np.ndarray
) -> None:
    """Unsigned, a float's bits order as its magnitude does, and integer maxima vectorise."""
    for b in range(len(bands)):
        first, last, band = b * block, min((b + 1) * block, len(bits)), bands[b]
        if not changed[first:last].any():
            continue
        band[:] = 0
        for i in range(first, last):
            row, top = bits[i], np.int32(0)
            for k in range(len(row)):
                size = np.int32(row[k] & 0x7FFFFFFF)
                band[k], top = max(band[k], size), max(top, size)
            if changed[i]:
                k = 0
                while row[k] & 0x7FFFFFFF != top:
                    k += 1
                peaks[i], changed[i] = k, False


@kernel
def _pool(bands: np.ndarray, pixel: np.ndarray) -> np.ndarray:
    pooled = np.zeros((len(bands), len(bands)), np.int32)
    for b in range(len(bands)):
        for k in range(len(pixel)):
            pooled[b, pixel[k]] = max(pooled[b, pixel[k]], bands[b, k])
    return pooled


@kernel
def _claim(matrix: np.ndarray, peaks: np.ndarray, order: np.ndarray) -> np.ndarray:
    """In turn, rows take their peak's column; those that find it taken take the best one left."""
    owner, seated = np.full(len(peaks), -1), np.zeros(len(peaks), np.bool_)
    for i in order:
        if owner[peaks[i]] < 0:
            owner[peaks[i]], seated[i] = i, True
    free = np.flatnonzero(owner < 0)
    count = len(free)
    for i in order:
        if not seated[i]:
            best, top = 0, np.float32(0)
            for n in range(count):
                size = abs(matrix[i, free[n]])
                if size > top:
                    best, top = n, size
            count -= 1
            owner[free[best]], free[best] = i, free[count]
    return owner
