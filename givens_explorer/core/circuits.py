"""A factorization as a quantum circuit: for ffsim, for Qiskit, and as OpenQASM 3."""

import cmath
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from .errors import InputError, keyword
from .factors import Factors

# On |01> and |10> this is Qiskit's XXPlusYYGate, and it leaves |00> and |11> alone.
# Qiskit's reader binds a gate's parameters in the order of their names.
_QASM_GATE = """gate xx_plus_yy(mixing, phase) a, b {
  rz(phase + pi / 2) a;
  cx a, b;
  cry(mixing) b, a;
  cx a, b;
  rz(-phase - pi / 2) a;
}"""


def is_circuit(factorization: Factors) -> bool:
    """Whether it turns neighbouring rows only, and permutes nothing."""
    neighbours = (np.diff(factorization.pairs) == 1).all()
    return bool(neighbours and (np.diff(factorization.permutation) == 1).all())


def infidelity(error: float) -> float:
    """1 - |tr F^H U|² / d², from our error once the phases are fitted."""
    return error**2 - error**4 / 4


def check_circuit(factorization: Factors) -> None:
    if not is_circuit(factorization):
        far = (np.diff(factorization.pairs) != 1).any()
        raise InputError(
            "This factorization is not a circuit on a line: it "
            + ("turns rows that are not neighbours" if far else "ends in a permutation")
            + ". Factorize with "
            + keyword("method", "circuit")
            + "."
        )


def to_ffsim(
    factorization: Factors,
) -> tuple[list[tuple[float, complex, int, int]], np.ndarray]:
    """F = G_1 ... G_N D has its diagonal first in time, and ffsim's has it last."""
    check_circuit(factorization)
    diagonal, (i, j) = factorization.signs.astype(complex), factorization.pairs.T
    c, s = np.cos(factorization.angles), np.sin(factorization.angles)
    s = s * np.exp(-1j * factorization.phases) * diagonal[i] * diagonal[j].conj()
    columns = (column[::-1].tolist() for column in (c, s, i, j))
    return list(zip(*columns, strict=True)), diagonal


def to_qiskit(factorization: Factors) -> Any:
    gates = list(_gates(factorization))
    try:
        from qiskit import QuantumCircuit
        from qiskit.circuit.library import PhaseGate, XXPlusYYGate
    except ImportError:
        raise ImportError(
            "to_qiskit needs Qiskit. Install it with `pip install qiskit`, which is also the extra "
            "givens-explorer[qiskit]."
        ) from None
    circuit = QuantumCircuit(len(factorization.signs))
    for name, angles, qubits in gates:
        circuit.append((PhaseGate if name == "p" else XXPlusYYGate)(*angles), qubits)
    return circuit


def to_qasm(factorization: Factors) -> str:
    """The text of an OpenQASM 3 program, which needs only the standard gates."""
    lines = ["OPENQASM 3.0;", 'include "stdgates.inc";', _QASM_GATE]
    lines.append(f"qubit[{len(factorization.signs)}] q;")
    for name, angles, qubits in _gates(factorization):
        lines.append(
            f"{name}({', '.join(map(repr, angles))}) {', '.join(f'q[{k}]' for k in qubits)};"
        )
    return "\n".join(lines) + "\n"


def _gates(factorization: Factors) -> Iterator[tuple[str, list[float], list[int]]]:
    rotations, diagonal = to_ffsim(factorization)
    for c, s, i, j in rotations:
        yield "xx_plus_yy", [2 * math.atan2(abs(s), c), cmath.phase(s) - math.pi / 2], [i, j]
    for k, sign in enumerate(diagonal.tolist()):
        if sign != 1:
            yield "p", [cmath.phase(sign)], [k]
