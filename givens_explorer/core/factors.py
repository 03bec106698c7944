"""What a factorization is made of, for the modules that `Factorization` itself calls."""

from typing import Any, Protocol

import numpy as np

from .errors import InputError


class Factors(Protocol):
    """The parts of F = G_1 ... G_N P, as `Factorization` defines them."""

    pairs: np.ndarray
    angles: np.ndarray
    permutation: np.ndarray
    signs: np.ndarray
    labels: tuple[Any, ...] | None
    eigenvalues: np.ndarray | None
    _circuit: bool
    _symmetric: bool

    @property
    def phases(self) -> np.ndarray: ...


def made_as_circuit(factors: Factors) -> bool:
    """Whether it was made for a line of qubits, so that polishing must keep its wiring."""
    return factors._circuit


def made_for_symmetric(factors: Factors) -> bool:
    """Whether its eigenvalues are a symmetric matrix's, and so no frequencies on a graph."""
    return factors._symmetric


def checked_array(name: str, values: Any, dtype: type, shape: tuple[int, ...]) -> np.ndarray:
    """A read-only copy that the unchecked kernels can trust."""
    array = np.asarray(values)
    if array.size == 0 and 0 in shape:
        array = np.empty(shape, dtype)
    kinds = {np.int64: "iu", np.float64: "iuf", np.complex128: "iufc"}[dtype]
    wanted = "whole" if dtype is np.int64 else "finite"
    if array.shape != shape or array.dtype.kind not in kinds or not np.isfinite(array).all():
        raise InputError(f"{name} must be an array of {wanted} numbers with shape {shape}.")
    array = array.astype(dtype, order="C")
    array.flags.writeable = False
    return array
