"""What a factorization and its inverse change in SciPy's `LinearOperator`."""

from typing import Any

from scipy.sparse.linalg import LinearOperator


class Operator(LinearOperator):
    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle opens under any SciPy, though 1.18 keeps private state that 1.17 does not."""
        self.__dict__.update(state)
        LinearOperator.__init__(self, self.dtype, self.shape)

    def __matmul__(self, x: Any) -> Any:
        return super().__matmul__(x) if isinstance(x, LinearOperator) else self._matmat(x)
