"""A product of Givens rotations and a signed permutation, as a fast linear operator."""

import os
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy.sparse.linalg import LinearOperator

from ..kernels.numbers import angles_of, turns_of
from ..kernels.rotations import start_times
from . import circuits, storage
from .apply import Program
from .display import html_table
from .errors import InputError
from .factors import checked_array
from .operator import Operator
from .signals import as_signal, gains_of, mind_order, whole_signal


class Factorization(Operator):
    """F = G_1 ... G_N P, which costs 4 N multiplications to apply, against d² for a dense matrix.

    G_n has (i, j) = pairs[n], a = angles[n] and φ = phases[n]. It is the identity but for
    G[i, i] = G[j, j] = cos a, G[i, j] = e^(iφ) sin a and G[j, i] = -e^(-iφ) sin a.
    P[permutation[k], k] = signs[k]. A real F has no phases but 0, and signs of 1 or -1. A complex
    one has signs anywhere on the unit circle, and its multiplications are complex.

    `F @ x` and its inverse `F.H @ x` take a vector or a batch of columns, real or complex. `F.T` is
    the plain transpose, and so the inverse of a real F. For a graph or a symmetric matrix, `labels`
    names the rows and `eigenvalues` belong to the columns; otherwise both are None. `X @ F`
    transforms the rows of X.

    >>> F = Factorization([(0, 1)], [np.pi / 2], [0, 1], [1, 1])
    >>> (F @ [1, 2]).round()
    array([ 2., -1.])
    """

    _circuit = _symmetric = False  # for pickles of the releases that had neither

    def __init__(
        self,
        pairs: Any,
        angles: Any,
        permutation: Any,
        signs: Any,
        *,
        labels: Sequence[Any] | None = None,
        eigenvalues: Any = None,
        phases: Any = None,
        _circuit: bool = False,  # the package's own: see `made_as_circuit`
        _symmetric: bool = False,  # and `made_for_symmetric`
    ) -> None:
        self.permutation = checked_array(
            "permutation", permutation, np.int64, (np.size(permutation),)
        )
        d, count = len(self.permutation), np.size(angles)
        self.angles = checked_array("angles", angles, np.float64, (count,))
        self.pairs = checked_array("pairs", pairs, np.int64, (count, 2))
        if phases is not None:
            self.phases = checked_array("phases", phases, np.float64, (count,))
        dtype = np.complex128 if self.phases.any() or np.iscomplex(signs).any() else np.float64
        self.signs = checked_array(
            "signs", signs if dtype is np.complex128 else np.real(signs), dtype, (d,)
        )
        self.labels = None if labels is None else tuple(labels)
        self.eigenvalues = (
            None
            if eigenvalues is None
            else checked_array("eigenvalues", eigenvalues, np.float64, (d,))
        )
        i, j = self.pairs.T
        if d == 0 or not np.array_equal(np.sort(self.permutation), np.arange(d)):
            raise InputError("permutation must hold each of 0 to d - 1 once, for a d of 1 or more.")
        if not ((i >= 0) & (i < j) & (j < d)).all():
            raise InputError(f"Every one of the pairs (i, j) must have 0 <= i < j < {d}.")
        if np.abs(np.abs(self.signs) - 1).max() > (1e-12 if dtype is np.complex128 else 0):
            raise InputError("signs must all be 1 or -1, or complex numbers of size 1.")
        if self.labels is not None and len(self.labels) != d:
            raise InputError(f"There must be {d} labels, one a row, not {len(self.labels)}.")
        self._circuit, self._symmetric = _circuit, _symmetric
        if _circuit:
            circuits.check_circuit(self)
        super().__init__(np.dtype(dtype), (d, d))
        turns = turns_of(self.angles, self.phases).astype(dtype)
        self._program = Program(self.pairs, turns, self.permutation, self.signs)

    @cached_property
    def phases(self) -> np.ndarray:
        """Each rotation's phase, in radians. All are zero unless given."""
        return checked_array("phases", np.zeros(len(self.angles)), np.float64, self.angles.shape)

    @cached_property
    def H(self) -> LinearOperator:
        """The conjugate transpose, which is the inverse. It is kept, since making it is slow."""
        return _Inverse(self)

    @cached_property
    def T(self) -> LinearOperator:
        """The plain transpose."""
        return self.H if self.dtype.kind == "f" else self._conjugate().H

    def layers(self) -> list[np.ndarray]:
        """The rotations in groups that share no row, each rotation as early as it can go.

        A layer is an array of indices into `pairs`. Its rotations commute, and can be made at once.

        >>> F = Factorization([(0, 1), (1, 2), (3, 4)], [1, 1, 1], range(5), np.ones(5))
        >>> F.layers(), F.depth
        ([array([0, 2]), array([1])], 2)
        """
        levels = start_times(self.pairs.copy(), self.shape[0], np.ones(len(self.angles)))
        order = np.argsort(levels, kind="stable")
        return np.split(order, np.flatnonzero(np.diff(levels[order], prepend=0)))[1:]

    @property
    def depth(self) -> int:
        """The number of layers."""
        return len(self.layers())

    def toarray(self) -> np.ndarray:
        """F as a dense matrix."""
        return self @ np.eye(self.shape[0])

    def filter(self, h: Callable[[np.ndarray], Any], x: Any) -> np.ndarray:
        """F (h(eigenvalues) * (F^H x)): weigh each frequency of a signal, or of each column of x.

        `h` takes the array of eigenvalues, and gives a gain for each. A masked or NaN value
        is refused, since it would spread to every node. On a graph, any method but "multiscale"
        leaks the flat mode into the others, so with those, take a large mean off x first.

        >>> F = Factorization([(0, 1)], [np.pi / 4], [1, 0], [1, 1], eigenvalues=[0, 2])
        >>> F.filter(lambda eigenvalues: eigenvalues < 1, [1, 3]).round()
        array([2., 2.])
        """
        if self.eigenvalues is None:
            raise InputError(
                "A filter needs eigenvalues, which only a graph's or a symmetric matrix's "
                "factorization has."
            )
        gains = gains_of(h, self.eigenvalues)
        mind_order(x, self.labels)
        spectrum = self._rmatmat(whole_signal(x, self.shape[0], self.labels))
        return self._matmat((gains * spectrum.T).T)

    def to_qiskit(self) -> Any:
        """A circuit on a line as a Qiskit `QuantumCircuit`, in which qubit k holds mode k.

        Under the Jordan-Wigner mapping it is the orbital rotation F: a particle in mode k goes to
        the sum over j of F[j, k] times one in mode j.
        """
        return circuits.to_qiskit(self)

    def to_qasm(self) -> str:
        """The same circuit as the text of an OpenQASM 3 program, with two CX a rotation."""
        return circuits.to_qasm(self)

    def to_ffsim(self) -> tuple[list[tuple[float, complex, int, int]], np.ndarray]:
        """A circuit on a line as `ffsim.linalg.givens_decomposition` gives one.

        That is rotations (c, s, i, j) and a diagonal D, with F = D conj(G_L) ... conj(G_1), where
        G = [[c, s], [-s*, c]] on rows i and j. They are in the order of time, and D comes last.
        For each, ffsim's `apply_givens_rotation` takes theta = arccos(c) and phi = -angle(s), but
        its `GivensAnsatzOp` takes phi = +angle(s).
        """
        return circuits.to_ffsim(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write an `.npz` file that plain NumPy can read. It appears whole or not at all.

        A file that is there already keeps its permissions, and a read-only one is refused.
        """
        storage.save(path, self)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Read a file that `save` wrote, in this release or an earlier one."""
        return storage.load(path, cls)

    def __repr__(self) -> str:
        d, count = self.shape[0], len(self.angles)
        rest = "complex rotations and a permutation with phases"
        rest = rest if self.dtype.kind == "c" else "rotations and a signed permutation"
        rest = f"rotations on a line, in {self.depth} layers" if self._circuit else rest
        return f"<Factorization {d} x {d}: {count} {rest}>"

    def _repr_html_(self) -> str:
        d, count = self.shape[0], len(self.angles)
        kind = "complex " if self.dtype.kind == "c" else ""
        rows: dict[str, object] = {
            "size": f"{d} × {d}",
            "rotations": f"{count:,}",
            f"{kind}multiplications": f"{4 * count:,}, against {d * d:,} for a dense matrix",
        }
        return html_table("Factorization", rows)

    def _matmat(self, x: Any) -> np.ndarray:
        return self._program.apply(as_signal(x, self.shape[0]), inverse=False)

    def _rmatmat(self, x: Any) -> np.ndarray:
        if type(x) is not np.ndarray:
            mind_order(x, self.labels)
        return self._program.apply(as_signal(x, self.shape[0]), inverse=True)

    def _adjoint(self) -> LinearOperator:
        return self.H

    def _transpose(self) -> LinearOperator:
        return self.T

    def _conjugate(self) -> "Factorization":
        parts = self.pairs, self.angles, self.permutation, self.signs.conj()
        return Factorization(*parts, phases=-self.phases)

    def _matvec(self, x: Any) -> np.ndarray:
        return _on_rows(self._matmat, x, self.shape[0])

    def _rmatvec(self, x: Any) -> np.ndarray:
        return _on_rows(self._rmatmat, x, self.shape[0])


class _Inverse(Operator):
    """F.H. SciPy's own wrapper takes longer over its checks than the rotations do."""

    def __init__(self, original: Factorization) -> None:
        super().__init__(original.dtype, original.shape)
        self._original = original

    def toarray(self) -> np.ndarray:
        return self._original.toarray().conj().T

    def _matmat(self, x: Any) -> np.ndarray:
        return self._original._rmatmat(x)

    def _adjoint(self) -> LinearOperator:
        return self._original

    def _matvec(self, x: Any) -> np.ndarray:
        return self._original._rmatvec(x)

    def _transpose(self) -> LinearOperator:
        return self._original.T.H


_Transposed = _Inverse  # as pickles of the first release name it


def from_turns(
    pairs: np.ndarray, turns: np.ndarray, permutation: np.ndarray, signs: np.ndarray, **more: Any
) -> Factorization:
    """A factorization from the turns with which the methods work: see `kernels.numbers`."""
    angles, phases = angles_of(turns)
    return Factorization(pairs, angles, permutation, signs, phases=phases, **more)


def _on_rows(apply: Callable[[Any], np.ndarray], x: np.ndarray, d: int) -> np.ndarray:
    """From SciPy 1.18, `matvec` takes a batch whose last axis runs along each vector."""
    return apply(x) if x.ndim == 1 else apply(x.reshape(-1, d).T).T.reshape(x.shape)
