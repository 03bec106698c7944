"""An array in a file, known by its shape before it is loaded."""

from collections.abc import Callable
from typing import Any, NamedTuple

from scipy import sparse

NUMERIC = "biufc"  # NumPy's kinds


class Stored(NamedTuple):
    shape: tuple[int, ...]
    load: Callable[[], Any]  # as a dense or a COO array
    is_sparse: bool = False
    is_numeric: bool = True

    @classmethod
    def of(cls, array: Any) -> "Stored":
        """One that is in memory already."""
        return cls(array.shape, lambda: array, sparse.issparse(array), array.dtype.kind in NUMERIC)

    @property
    def is_square(self) -> bool:
        return len(self.shape) == 2 and self.shape[0] == self.shape[1]


Variables = dict[str, Stored]


def summed(array: Any) -> sparse.coo_array:
    """A copy of a sparse array. To SciPy, an entry that is stored twice means the sum."""
    entries = sparse.coo_array(array, copy=True)
    if entries.dtype.kind in "iu":  # whose sums could overflow
        entries.data = entries.data.astype(float)
    entries.has_canonical_format = False
    entries.sum_duplicates()
    entries.eliminate_zeros()
    return entries
