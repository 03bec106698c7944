"""An orthogonal, unitary or symmetric matrix from a file or a DataFrame."""

import os
from typing import TYPE_CHECKING, cast

import numpy as np

from ..core.checks import MAX_DIMENSION, true_or_false
from ..core.symmetric import SymmetricMatrix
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
    symmetric: bool = False,
) -> np.ndarray:
    """The orthogonal, unitary or symmetric matrix in a file.

    The file may be a table, an array, or a printout of NumPy, PyTorch, MATLAB, R, Julia, LaTeX or
    Mathematica. A matrix that was saved with rounding is repaired, with an `InputWarning`.

    Parameters
    ----------
    path : str, path-like or DataFrame
        What to read. Its format is detected.
    max_dimension : int, default 8192
        The most rows that the matrix may have.
    format : str, optional
        The name of a format, such as "csv", to overrule the detection.
    variable : str or int, optional
        One of the file's arrays or sheets, by name or by position from 0.
    header : bool or int, optional
        Whether a row names the columns, or which one does.
    symmetric : bool, default False
        Whether to expect a symmetric or Hermitian matrix, as the function `symmetric` takes it.
        By default, the matrix must be orthogonal or unitary.

    Returns
    -------
    numpy.ndarray
        The square matrix, without its labels.

    Raises
    ------
    InputError
        If the file cannot be read, or holds no matrix of that kind.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> import pandas as pd
    >>> gx.read_matrix(pd.DataFrame({"a": [2, 1], "b": [1, 3]}), symmetric=True)
    array([[2., 1.],
           [1., 3.]])
    """
    kind = "symmetric" if true_or_false("symmetric", symmetric) else "matrix"
    options = Options(kind, True, max_dimension, format, header=header, variable=variable)
    matrix = read(path, options)
    return matrix.values if isinstance(matrix, SymmetricMatrix) else cast(np.ndarray, matrix)


def frame_as_symmetric(frame: "DataFrame", max_dimension: int) -> SymmetricMatrix:
    """With its labels."""
    return cast(SymmetricMatrix, read(frame, Options("symmetric", max_dimension=max_dimension)))
