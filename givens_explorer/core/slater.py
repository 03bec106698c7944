"""A Slater determinant, as the circuit that prepares it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import circuits
from .display import html_table
from .factorization import Factorization

EXACT_STATE = 1e-22  # an infidelity that is only rounding: amplitudes are right to 1e-11


@dataclass(frozen=True, eq=False, repr=False)
class SlaterState:
    """Fill the modes in `occupied`, and then apply `circuit`.

    The state's orbitals are the columns F[:, occupied] of the circuit F. Against the orbitals C
    that were asked for, its `infidelity` is 1 - |det(C^H F[:, occupied])|².
    """

    circuit: Factorization
    occupied: tuple[int, ...]
    infidelity: float

    def to_qiskit(self) -> Any:
        """A Qiskit `QuantumCircuit` that prepares the state from all zeros. Qubit k is mode k."""
        return circuits.to_qiskit(self.circuit, self.occupied)

    def to_qasm(self) -> str:
        """The same as the text of an OpenQASM 3 program, which needs no Qiskit."""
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
