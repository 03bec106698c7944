"""The record of a run's steps, compact enough for d(d-1)/2 of them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..kernels.numbers import turns_of

Columns = dict[str, np.ndarray]

_ROW = np.dtype(
    [(name, np.int64) for name in ("index", "i", "j")]
    + [("angle", float), ("side", "U5")]
    + [(name, float) for name in ("l1", "error", "density", "off_diagonal", "seconds", "phase")]
)


class Trace:
    """A growing table with a column per field of `Step`. Threads may read while one appends."""

    def __init__(self) -> None:
        self._rows = np.zeros(64, _ROW)
        self._count = 0

    def __len__(self) -> int:
        return self._count

    def append(self, row: tuple[Any, ...]) -> None:
        if self._count == len(self._rows):
            self._rows = np.concatenate([self._rows, np.zeros_like(self._rows)])
        self._rows[self._count] = row
        self._count += 1

    @property
    def rows(self) -> np.ndarray:
        """The steps so far, as a view of a structured array."""
        count = self._count
        return self._rows[:count]

    def columns(self) -> Columns:
        rows = self.rows
        return {name: rows[name].copy() for name in _ROW.names or ()}


@dataclass(frozen=True)
class DeferredTrace:
    """The trace of a large run that nobody watched. `measure` works out its columns."""

    measure: Callable[[], Columns]


def factors(
    rows: np.ndarray, permutation: np.ndarray, signs: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The pairs and turns of F = G_1 ... G_N P, from steps on either side and their residual's P.

    The steps give U ~ G_1 ... G_m P H_n^T ... H_1^T, and P H^T = (P H^T P^H) P, where the bracket
    is a rotation of the permuted pair.
    """
    pairs, right = np.column_stack([rows["i"], rows["j"]]), rows["side"] == "right"
    turns = turns_of(rows["angle"], rows["phase"])
    turned = pairs[right][::-1]
    moved, (upper, lower) = permutation[turned], signs[turned].T
    tail = upper.conj() * lower * turns[right][::-1]
    return (
        np.concatenate([pairs[~right], np.sort(moved, axis=1)]),
        np.concatenate([turns[~right], np.where(moved[:, 0] < moved[:, 1], -tail.conj(), tail)]),
    )
