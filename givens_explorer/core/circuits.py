"""A factorization as a quantum circuit: for ffsim, for Qiskit, and as OpenQASM 3."""

import cmath
import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .errors import InputError, keyword
from .factors import Factors

# This is Qiskit's XXPlusYYGate. Between the two CX, a turn of a about Y is one about YX, and a turn
# of b one about XY: together they mix |01> with |10>, and leave |00> and |11> alone.
# Qiskit's reader binds a gate's parameters in the order of their names.
_QASM_GATE = """gate xx_plus_yy(mixing, twist) a, b {
  rz(twist - pi / 2) a;
  h a;
  cx a, b;
  ry(mixing / 2) a;
  ry(mixing / 2) b;
  cx a, b;
  h a;
  rz(pi / 2 - twist) a;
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


def to_qiskit(factorization: Factors, occupied: Sequence[int] = ()) -> Any:
    gates = list(_gates(factorization, occupied))
    try:
        from qiskit import QuantumCircuit
        from qiskit.circuit.library import PhaseGate, XGate, XXPlusYYGate
    except ImportError:
        raise ImportError(
            "to_qiskit needs Qiskit. Install it with `pip install qiskit`, which is also the extra "
            "givens-explorer[qiskit]."
        ) from None
    kinds = {"x": XGate, "xx_plus_yy": XXPlusYYGate, "p": PhaseGate}
    circuit = QuantumCircuit(len(factorization.signs))
    for name, angles, qubits in gates:
        circuit.append(kinds[name](*angles), qubits)
    return circuit


def to_qasm(factorization: Factors, occupied: Sequence[int] = ()) -> str:
    """The text of an OpenQASM 3 program, which needs only the standard gates."""
    lines = ["OPENQASM 3.0;", 'include "stdgates.inc";', _QASM_GATE]
    lines.append(f"qubit[{len(factorization.signs)}] q;")
    for name, angles, qubits in _gates(factorization, occupied):
        arguments = f"({', '.join(map(repr, angles))})" if angles else ""
        lines.append(f"{name}{arguments} {', '.join(f'q[{k}]' for k in qubits)};")
    return "\n".join(lines) + "\n"


def _gates(
    factorization: Factors, occupied: Sequence[int]
) -> Iterator[tuple[str, list[float], list[int]]]:
    """Each gate's name in OpenQASM, angles and qubits, in the order of time."""
    rotations, diagonal = to_ffsim(factorization)
    for mode in occupied:
        yield "x", [], [mode]
    for c, s, i, j in rotations:
        twist = cmath.phase(-1j * (s or 1))  # for a real s this is far from the cut at ±π
        yield "xx_plus_yy", [2 * math.atan2(abs(s), c), twist], [i, j]
    for k, sign in enumerate(diagonal.tolist()):
        if sign != 1:
            yield "p", [cmath.phase(sign)], [k]
