"""What a factorization and its inverse change in SciPy's `LinearOperator`."""

import sys
from typing import Any

import numpy as np
from scipy.sparse.linalg import LinearOperator

from .errors import InputError
from .signals import refuse_masks


class Operator(LinearOperator):
    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle opens under any SciPy, though 1.18 keeps private state that 1.17 does not."""
        self.__dict__.update(state)
        LinearOperator.__init__(self, self.dtype, self.shape)

    def __matmul__(self, x: Any) -> Any:
        return super().__matmul__(x) if isinstance(x, LinearOperator) else self._matmat(x)

    # SciPy makes a plain array of x in these three, and so would drop its mask unseen.

    def dot(self, x: Any) -> Any:
        refuse_masks(x)
        return super().dot(x)

    def __rmul__(self, x: Any) -> Any:
        refuse_masks(x)
        return super().__rmul__(x)

    def __rmatmul__(self, x: Any) -> Any:
        refuse_masks(x)
        return super().__rmatmul__(x)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        """One object, as NumPy sees any operator. That makes `sparse @ F` ask `__rmatmul__`.

        pandas never asks: its `@` calls only this, and then fails with an IndexError.
        """
        caller = sys._getframe(1)
        in_pandas = caller.f_globals.get("__name__", "").startswith("pandas.")
        if in_pandas and caller.f_code.co_name == "dot":
            raise InputError(
                "pandas cannot multiply by an operator. For x @ F, write (F.T @ x.T).T."
            )
        array = np.empty((), object)
        array[()] = self
        return array
