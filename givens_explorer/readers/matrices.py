"""An orthogonal or unitary matrix from a file or a DataFrame."""

import os
from typing import TYPE_CHECKING, cast

import numpy as np

from ..core.checks import MAX_DIMENSION
from .options import Column, Options
from .reading import read

if TYPE_CHECKING:
    from pandas import DataFrame


def read_matrix(
    path: "str | os.PathLike[str] | DataFrame",
    *,
    max_dimension: int = MAX_DIMENSION,
    format: str | None = None,
    variable: Column | None = None,
    header: bool | int | None = None,
) -> np.ndarray:
    """The orthogonal or unitary matrix in a file, repaired if it was saved with rounding.

    The keywords are those of `read_graph`.
    """
    options = Options("matrix", True, max_dimension, format, header=header, variable=variable)
    return cast(np.ndarray, read(path, options))
