"""The record of a run's steps, compact enough for d(d-1)/2 of them."""

from dataclasses import fields
from operator import attrgetter

import numpy as np

from ..core.trace import Columns
from ..events import Step

_NAMES = [field.name for field in fields(Step)]
_ROW = np.dtype([(f.name, "U5" if f.name == "side" else f.type) for f in fields(Step)])
_values_of = attrgetter(*_NAMES)


class StepTable:
    """A growing table with a column per field of `Step`. Threads may read while one appends."""

    def __init__(self) -> None:
        self._rows = np.zeros(64, _ROW)
        self._count = 0

    def __len__(self) -> int:
        return self._count

    def append(self, step: Step) -> None:
        if self._count == len(self._rows):
            self._rows = np.concatenate([self._rows, np.zeros_like(self._rows)])
        self._rows[self._count] = _values_of(step)
        self._count += 1

    @property
    def rows(self) -> np.ndarray:
        """The steps so far, as a view of a structured array."""
        count = self._count
        return self._rows[:count]

    def columns(self) -> Columns:
        rows = self.rows
        return {name: rows[name].copy() for name in _NAMES}
