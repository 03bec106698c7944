"""A product of Givens rotations and a signed permutation, as a fast linear operator."""

import os
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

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

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from qiskit import QuantumCircuit


class Factorization(Operator):
    """A product of Givens rotations and a signed permutation, as a fast linear operator.

    The operator is the d × d orthogonal or unitary matrix F = G₁ G₂ ⋯ G_N P. Applying it to a
    vector costs 4 N multiplications, against d² for a dense matrix. You usually get one from
    `factorize`, as `result.factorization`, or from `fast_fourier` or `Factorization.load`.

    A Givens rotation G mixes two coordinates i < j, by an angle a and with a phase φ. It is the
    identity matrix except for four entries::

        G[i, i] = cos a               G[i, j] = e^(iφ) sin a
        G[j, i] = −e^(−iφ) sin a      G[j, j] = cos a

    The signed permutation P has one entry in each column: `P[permutation[k], k] = signs[k]`. In a
    real F, all phases are 0 and all signs are 1 or −1. In a complex F, a sign may be any number of
    size 1, and the multiplications are complex.

    F is a SciPy `LinearOperator`. `F @ x` and the inverse `F.H @ x` take a vector, or a matrix
    whose columns are vectors, real or complex. `X @ F`, `np.matmul(X, F)` and `np.dot(X, F)`
    transform the rows of X. NumPy's other functions need the dense matrix, `F.toarray()`.

    Parameters
    ----------
    pairs : array_like of int, shape (N, 2)
        The coordinates (i, j) of each rotation, with 0 ≤ i < j < d.
    angles : array_like, shape (N,)
        The angle of each rotation, in radians.
    permutation : array_like of int, shape (d,)
        For each column of P, the row of its entry. Each of 0 to d − 1 occurs once.
    signs : array_like, shape (d,)
        For each column of P, the value of its entry.
    labels : sequence of hashable, optional
        A name for each row, such as the nodes of a graph.
    eigenvalues : array_like, shape (d,), optional
        The eigenvalue of each column, if F stands for eigenvectors.
    phases : array_like, shape (N,), optional
        The phase of each rotation, in radians. By default, all are 0.

    Attributes
    ----------
    pairs, angles, permutation, signs : numpy.ndarray
        Read-only copies of those arguments.
    labels : tuple or None
        The name of each row: a graph's nodes, or the labels of a symmetric matrix that has some.
    eigenvalues : numpy.ndarray or None
        For a graph or a symmetric matrix, the eigenvalue of each column. They are the target's own
        after `factorize`, and estimates after `fast_fourier` or `update`.
    shape : tuple of int
        The pair (d, d).
    dtype : numpy.dtype
        Either float64 or complex128.

    Raises
    ------
    InputError
        If an argument has the wrong shape, or a value that is not allowed.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> import numpy as np
    >>> F = gx.Factorization([(0, 1)], [np.pi / 2], permutation=[0, 1], signs=[1, 1])
    >>> (F @ [1, 2]).round()
    array([ 2., -1.])
    """

    _circuit = _symmetric = False  # for pickles of the releases that had neither

    def __init__(
        self,
        pairs: "ArrayLike",
        angles: "ArrayLike",
        permutation: "ArrayLike",
        signs: "ArrayLike",
        *,
        labels: Sequence[Hashable] | None = None,
        eigenvalues: "ArrayLike | None" = None,
        phases: "ArrayLike | None" = None,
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
            raise InputError(f"There must be {d} labels, one per row, not {len(self.labels)}.")
        self._circuit, self._symmetric = _circuit, _symmetric
        if _circuit:
            circuits.check_circuit(self)
        super().__init__(np.dtype(dtype), (d, d))
        turns = turns_of(self.angles, self.phases).astype(dtype)
        self._program = Program(self.pairs, turns, self.permutation, self.signs)

    @cached_property
    def phases(self) -> np.ndarray:
        """The phase φ of each rotation, in radians.

        Returns
        -------
        numpy.ndarray
            A read-only array with an entry for each rotation. For a real F, all are 0.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> gx.factorize(gx.hadamard(4)).factorization.phases
        array([0., 0., 0., 0.])
        """
        return checked_array("phases", np.zeros(len(self.angles)), np.float64, self.angles.shape)

    @cached_property
    def H(self) -> LinearOperator:
        """The conjugate transpose Fᴴ, which is the inverse of F.

        If the columns of F are a basis, `F.H @ x` gives the coefficients of x in that basis. For a
        graph, that is the forward Fourier transform.

        Returns
        -------
        scipy.sparse.linalg.LinearOperator
            An operator that is as fast as F, and also has `toarray`. It is made once, and kept.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> F = gx.factorize(gx.dft(4)).factorization
        >>> (F.H @ (F @ [1, 2, 3, 4])).real.round(9)
        array([1., 2., 3., 4.])
        """
        return _Inverse(self)

    @cached_property
    def T(self) -> LinearOperator:
        """The transpose Fᵀ, without conjugation.

        Returns
        -------
        scipy.sparse.linalg.LinearOperator
            For a real F this is `F.H`, the inverse. For a complex F it is not the inverse.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> F = gx.factorize(gx.hadamard(4)).factorization
        >>> (F.T @ (F @ [1, 2, 3, 4])).round(9)
        array([1., 2., 3., 4.])
        """
        return self.H if self.dtype.kind == "f" else self._conjugate().H

    def layers(self) -> list[np.ndarray]:
        """Group the rotations into layers, whose rotations can be made at the same time.

        The rotations of a layer share no coordinate, so they commute. Each rotation goes into the
        first layer after all the earlier rotations with which it shares a coordinate.

        Returns
        -------
        list of numpy.ndarray
            For each layer in turn, the indices of its rotations in `pairs`.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> F = gx.Factorization([(0, 1), (1, 2), (3, 4)], [1, 1, 1], range(5), [1] * 5)
        >>> F.layers()
        [array([0, 2]), array([1])]
        """
        levels = start_times(self.pairs.copy(), self.shape[0], np.ones(len(self.angles)))
        order = np.argsort(levels, kind="stable")
        return np.split(order, np.flatnonzero(np.diff(levels[order], prepend=0)))[1:]

    @property
    def depth(self) -> int:
        """The number of layers: groups of rotations that can be made at the same time.

        Returns
        -------
        int
            The length of `layers()`.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> gx.Factorization([(0, 1), (1, 2), (3, 4)], [1, 1, 1], range(5), [1] * 5).depth
        2
        """
        return len(self.layers())

    def toarray(self) -> np.ndarray:
        """F as a dense matrix.

        Returns
        -------
        numpy.ndarray
            A new d × d array, complex if F is.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> gx.factorize(gx.hadamard(2)).factorization.toarray().round(3)
        array([[ 0.707,  0.707],
               [ 0.707, -0.707]])
        """
        return self @ np.eye(self.shape[0])

    def filter(self, h: "Callable[[np.ndarray], ArrayLike]", x: "ArrayLike") -> np.ndarray:
        """Filter a signal: scale each of its components by a function of the eigenvalue.

        If F holds the eigenvectors of a Laplacian or a symmetric matrix S, with the eigenvalues λ,
        this approximates the matrix function h(S) applied to x::

            F diag(h(λ)) Fᴴ x

        On a graph, only the method "multiscale" makes sure that the constant vector is exactly a
        column of F. With any other, a signal's mean leaks into the other frequencies. So if the
        mean is large, subtract it from x first.

        Parameters
        ----------
        h : callable
            Takes the array of eigenvalues, and returns a gain for each, or one gain for all. The
            method `evaluate` of a PyGSP filter will do.
        x : array_like, shape (d,) or (d, n)
            A signal with a value for each row of F, or n signals as columns.

        Returns
        -------
        numpy.ndarray
            The filtered signals, in the shape of x.

        Raises
        ------
        InputError
            If F has no eigenvalues, if h does not give a finite gain for each, or if x has the
            wrong shape. Also if a value of x is masked, NaN or infinite, since it would spread to
            every node.

        Warns
        -----
        InputWarning
            If x is a pandas object whose index has `labels` in another order. Its values are taken
            by position.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> import numpy as np
        >>> F = gx.Factorization([(0, 1)], [np.pi / 4], [1, 0], [1, 1], eigenvalues=[0, 2])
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

    def to_qiskit(self) -> "QuantumCircuit":
        """F as a quantum circuit for Qiskit.

        F must be a circuit on a line, as the method "circuit" makes one: it rotates only
        neighbouring coordinates, and permutes nothing. Each coordinate is a fermionic mode, and
        qubit k holds mode k. Under the Jordan-Wigner mapping, the circuit is the orbital rotation
        F: a particle in mode k goes to the superposition with the amplitude F[j, k] in each mode j.

        Returns
        -------
        qiskit.QuantumCircuit
            An `XXPlusYYGate` for each rotation, and then a `PhaseGate` for each sign that is not 1.

        Raises
        ------
        InputError
            If F is not a circuit on a line.
        ImportError
            If Qiskit is not installed.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> F = gx.factorize(gx.random_unitary(3), "circuit").factorization
        >>> circuit = F.to_qiskit()
        >>> circuit.num_qubits, circuit.count_ops()["xx_plus_yy"]
        (3, 3)
        """
        return circuits.to_qiskit(self)

    def to_qasm(self) -> str:
        """F as a quantum circuit in OpenQASM 3.

        This is the circuit of `to_qiskit`, but it does not need Qiskit.

        Returns
        -------
        str
            The text of a program. It defines its gate for a rotation from standard gates, of which
            two are CX.

        Raises
        ------
        InputError
            If F is not a circuit on a line, as the method "circuit" makes one.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> F = gx.factorize(gx.random_unitary(3), "circuit").factorization
        >>> F.to_qasm().splitlines()[0]
        'OPENQASM 3.0;'
        """
        return circuits.to_qasm(self)

    def to_ffsim(self) -> tuple[list[tuple[float, complex, int, int]], np.ndarray]:
        """F in the form that `ffsim.linalg.givens_decomposition` returns.

        That is a list of N rotations (c, s, i, j) and a diagonal matrix D. Each rotation G acts on
        the coordinates i and j. They are listed in the order in which they act, and D acts last::

            F = D conj(G_N) ⋯ conj(G₁),    with G = [[c, s], [−conj(s), c]]

        To make a rotation in ffsim, take `theta = arccos(c)`. Mind the sign of the phase: ffsim's
        `apply_givens_rotation` takes `phi = -angle(s)`, but its `GivensAnsatzOp` takes
        `phi = +angle(s)`.

        Returns
        -------
        rotations : list of tuple
            The real c, the complex s, and the coordinates i and j of each rotation.
        diagonal : numpy.ndarray
            The d complex entries of D, each of size 1.

        Raises
        ------
        InputError
            If F is not a circuit on a line, as the method "circuit" makes one.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> F = gx.factorize([[0.8, 0.6], [-0.6, 0.8]], "circuit").factorization
        >>> [(c, s, i, j)], diagonal = F.to_ffsim()
        >>> round(abs(c), 9), round(abs(s), 9), i, j
        (0.8, 0.6, 0, 1)
        """
        return circuits.to_ffsim(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write F to an `.npz` file, which `load` or plain NumPy can read.

        The file holds `pairs`, `angles`, `permutation` and `signs`, and also `phases`,
        `eigenvalues` and `labels` where F has them. It appears whole or not at all.

        Parameters
        ----------
        path : str or path-like
            Where to write. No extension is added. A file that is already there is replaced, and
            keeps its permissions.

        Raises
        ------
        InputError
            If the file cannot be written, or is read-only.

        Warns
        -----
        InputWarning
            If the name promises another format, as `f.csv` does.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> import numpy as np
        >>> from tempfile import TemporaryDirectory
        >>> F = gx.factorize(gx.hadamard(4)).factorization
        >>> with TemporaryDirectory() as folder:
        ...     F.save(f"{folder}/hadamard.npz")
        ...     with np.load(f"{folder}/hadamard.npz") as file:
        ...         print(file["pairs"].shape)
        (4, 2)
        """
        storage.save(path, self)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Read a file that `save` wrote, in this release or an earlier one.

        Parameters
        ----------
        path : str or path-like
            The `.npz` file. It holds no pickle, so reading it runs no code.

        Returns
        -------
        Factorization
            The operator that was saved. Labels that were not numbers, strings or tuples of those
            come back as text.

        Raises
        ------
        InputError
            If the file cannot be opened, is damaged, is not a saved factorization, or is in the
            format of a newer release.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     gx.factorize(gx.hadamard(4)).factorization.save(f"{folder}/hadamard.npz")
        ...     gx.Factorization.load(f"{folder}/hadamard.npz")
        <Factorization 4 x 4: 4 rotations and a signed permutation>
        """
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
