"""A symmetric matrix on its way from a file or a DataFrame to a `Problem`."""

from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True, eq=False)
class SymmetricMatrix:
    """`values` is exactly symmetric or Hermitian, and `labels` names its rows and columns."""

    values: np.ndarray
    labels: tuple[Any, ...] | None = None

    def __len__(self) -> int:
        return len(self.values)
