"""A Slater determinant, as the circuit that prepares it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from . import circuits
from .display import html_table
from .factorization import Factorization

if TYPE_CHECKING:
    from qiskit import QuantumCircuit

EXACT_STATE = 1e-22  # an infidelity that is only rounding: amplitudes are right to 1e-11


@dataclass(frozen=True, eq=False, repr=False)
class SlaterState:
    """A Slater determinant, as the quantum circuit that prepares it.

    `slater` returns one. To prepare the state, put an electron into each mode in `occupied`, and
    then apply `circuit`. With F for the circuit, the state's orbitals are the columns
    `F.toarray()[:, occupied]`.

    Attributes
    ----------
    circuit : Factorization
        The orbital rotation F. It rotates only neighbouring modes, and permutes nothing.
    occupied : tuple of int
        The modes to fill first, counted from 0.
    infidelity : float
        One minus the squared overlap with the state that was asked for. If that has the orbitals C,
        it is `1 − |det(Cᴴ F[:, occupied])|²`.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> state = gx.slater([[0.6, 0], [0.8, 0], [0, 0], [0, 1]])
    >>> abs(state.circuit.toarray()[:, state.occupied]).round(9)
    array([[0.6, 0. ],
           [0.8, 0. ],
           [0. , 0. ],
           [0. , 1. ]])
    """

    circuit: Factorization
    occupied: tuple[int, ...]
    infidelity: float

    def to_qiskit(self) -> "QuantumCircuit":
        """A Qiskit circuit that prepares the state, starting with every qubit at zero.

        Returns
        -------
        qiskit.QuantumCircuit
            An X gate on each mode in `occupied`, and then the gates of `circuit`. Qubit k holds
            mode k, under the Jordan-Wigner mapping.

        Raises
        ------
        ImportError
            If Qiskit is not installed.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> state = gx.slater([[0.6, 0], [0.8, 0], [0, 0], [0, 1]])
        >>> gates = state.to_qiskit().count_ops()
        >>> gates["x"], gates["xx_plus_yy"]
        (2, 1)
        """
        return circuits.to_qiskit(self.circuit, self.occupied)

    def to_qasm(self) -> str:
        """An OpenQASM 3 program that prepares the state, starting with every qubit at zero.

        This is the circuit of `to_qiskit`, but it does not need Qiskit.

        Returns
        -------
        str
            The text of the program.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> state = gx.slater([[0.6, 0], [0.8, 0], [0, 0], [0, 1]])
        >>> [line for line in state.to_qasm().splitlines() if line.startswith("x ")]
        ['x q[1];', 'x q[3];']
        """
        return circuits.to_qasm(self.circuit, self.occupied)

    def __repr__(self) -> str:
        return (
            f"<Slater state, {len(self.occupied)} of {self.circuit.shape[0]} modes filled: "
            f"infidelity {self.infidelity:.3g} with {len(self.circuit.angles)} rotations "
            f"in {self.circuit.depth} layers>"
        )

    def _repr_html_(self) -> str:
        rows: dict[str, object] = {
            "modes": self.circuit.shape[0],
            "filled first": ", ".join(map(str, self.occupied)) or "none",
            "rotations": f"{len(self.circuit.angles):,}",
            "layers": self.circuit.depth,
            "infidelity": f"{self.infidelity:.3g}",
        }
        return html_table("Slater state", rows)


def state_of(circuit: Factorization, occupied: Iterable[int], orbitals: np.ndarray) -> SlaterState:
    """The sines of the principal angles let a small infidelity keep its digits."""
    modes = tuple(map(int, occupied))
    leaked = np.delete(circuit.H @ orbitals, list(modes), axis=0)
    sines = np.minimum(np.linalg.svd(leaked, compute_uv=False), 1)
    with np.errstate(divide="ignore"):
        infidelity = abs(np.expm1(np.log1p(-(sines**2)).sum()))
    return SlaterState(circuit, modes, float(infidelity))
