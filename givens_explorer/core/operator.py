"""What a factorization and its inverse change in SciPy's `LinearOperator`."""

import sys
from collections.abc import Callable
from types import FrameType
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.sparse.linalg import LinearOperator

from .errors import InputError
from .signals import refuse_masks

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

_HARMLESS = np.shape, np.ndim, np.size, np.iscomplexobj, np.isrealobj, np.result_type, np.copyto
_KNOW_OPERATORS = "scipy", "pandas", "givens_explorer"  # they convert one only to see what it is
_NOT_AN_ARRAY = (
    "A factorization is an operator, not an array. Multiply with @, as in X @ F or F @ X. "
    "F.toarray() is the dense matrix, and F.save(path) writes a file."
)


class _OnTheClassOnly:
    """A method that is None on an instance.

    NumPy's ufuncs look for `__array_ufunc__` on the class. A masked array looks on the instance,
    and leaves `x * F` to the operator only if it finds None.
    """

    def __init__(self, method: Callable[..., Any]) -> None:
        self._method = method

    def __get__(self, instance: object, owner: type) -> Callable[..., Any] | None:
        return self._method if instance is None else None


class Operator(LinearOperator):
    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle opens under any SciPy, though 1.18 keeps private state that 1.17 does not."""
        self.__dict__.update(state)
        LinearOperator.__init__(self, self.dtype, self.shape)

    def __matmul__(self, x: Any) -> Any:
        return super().__matmul__(x) if isinstance(x, LinearOperator) else self._matmat(x)

    # SciPy makes a plain array of x in these three, and so would drop its mask unseen.

    def dot(self, x: "ArrayLike | LinearOperator") -> "np.ndarray | LinearOperator":
        """Multiply by a vector, a matrix, another operator or a number.

        Parameters
        ----------
        x : array_like, LinearOperator or scalar
            What stands to the right of F. An array has the shape (d,) or (d, n).

        Returns
        -------
        numpy.ndarray or scipy.sparse.linalg.LinearOperator
            For an array, `F @ x`. For an operator or a number, the product as a new operator.

        Raises
        ------
        ValueError
            If the shapes do not fit. If x has masked entries, it is an `InputError`.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> F = gx.factorize(gx.hadamard(4)).factorization
        >>> F.dot([2, 0, 0, 0]).round(9)
        array([1., 1., 1., 1.])
        """
        refuse_masks(x)
        return super().dot(x)

    def __rmul__(self, x: Any) -> Any:
        refuse_masks(x)
        return super().__rmul__(x)

    def __rmatmul__(self, x: Any) -> Any:
        if type(x) is np.ndarray and x.ndim == 2 and x.shape[1] == self.shape[0]:
            return self.T._matmat(x.T).T  # SciPy's checks take as long as a small batch does
        refuse_masks(x)
        return super().__rmatmul__(x)

    @_OnTheClassOnly
    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        """`np.matmul` is the product. An array's own `@`, `*` and `==` come here too."""
        if method == "__call__" and not keywords:
            if ufunc is np.matmul or (ufunc is np.multiply and inputs[1] is self):
                return self._product(*inputs)
            if ufunc in (np.equal, np.not_equal):
                return (inputs[0] is inputs[1]) == (ufunc is np.equal)
        raise InputError(_NOT_AN_ARRAY)

    def __array_function__(
        self, function: Callable[..., Any], types: Any, args: Any, keywords: dict[str, Any]
    ) -> Any:
        """`np.dot` is the product. `np.save` is refused here, before it empties the file."""
        if function is np.dot and len(args) == 2 and not keywords:
            return self._product(*args)
        if function in _HARMLESS or _package_of(_caller()) in _KNOW_OPERATORS:
            return np.empty(0).__array_function__(function, (np.ndarray,), args, keywords)
        raise InputError(_NOT_AN_ARRAY)

    def _product(self, left: Any, right: Any) -> Any:
        if left is self:
            return self.dot(right)
        return self.dot(np.asarray(left)[()]) if np.ndim(left) == 0 else self.__rmatmul__(left)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        """One object, as NumPy sees any operator. That makes `sparse @ F` ask `__rmatmul__`.

        It also lets an array hold operators. But `X.dot(F)`, which asks for a copy, would compute
        with that object as with a number, and pandas' `@` would fail with an IndexError.
        """
        caller = _caller()
        if _package_of(caller) == "pandas" and caller.f_code.co_name == "dot":
            raise InputError(
                "pandas cannot multiply by an operator. For x @ F, write (F.T @ x.T).T, or "
                "x.to_numpy() @ F. Both take x's columns by position."
            )
        wants_numbers = copy if dtype is None else np.dtype(dtype) != object
        if wants_numbers and _package_of(caller) not in _KNOW_OPERATORS:
            raise InputError(_NOT_AN_ARRAY)
        array = np.empty((), object)
        array[()] = self
        return array


def _caller() -> FrameType:
    """The frame that called NumPy, and through it this module."""
    frame = sys._getframe()
    while frame.f_back and (_package_of(frame) == "numpy" or frame.f_globals is globals()):
        frame = frame.f_back
    return frame


def _package_of(frame: FrameType) -> str:
    return frame.f_globals.get("__name__", "").partition(".")[0]
