import re
import sys
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
import qiskit
from qiskit import qasm3
from qiskit.quantum_info import Operator

import givens_explorer as gx

to_qasm = gx.Factorization.to_qasm

CIRCUITS = {
    "real": lambda: gx.factorize(-gx.random_orthogonal(5).matrix, "circuit", budget=7),
    "complex": lambda: gx.factorize(gx.random_unitary(5), "circuit"),
    "swaps": lambda: gx.factorize(np.eye(5)[[1, 3, 0, 4, 2]] * 1j, "circuit"),
}
BY_HAND = gx.Factorization(
    [(0, 1), (3, 4), (1, 2)], [3, -2, 7], range(5), [1, -1, 1j, 1, -1], phases=[0, 1, -4]
)


@pytest.fixture(params=[*CIRCUITS, "by hand"])
def f(request):
    return CIRCUITS[request.param]().factorization if request.param in CIRCUITS else BY_HAND


@pytest.mark.parametrize("export", [gx.Factorization.to_qiskit, lambda f: qasm3.loads(to_qasm(f))])
def test_qiskit_simulates_f_on_one_particle_and_its_minors_on_two(f, export):
    simulated, matrix = Operator(export(f)).data, f.toarray()
    assert simulated[0, 0] == pytest.approx(1)
    for particles in 1, 2:
        states = list(combinations(range(5), particles))
        minors = [[np.linalg.det(matrix[np.ix_(a, b)]) for b in states] for a in states]
        index = [sum(2**mode for mode in state) for state in states]
        np.testing.assert_allclose(simulated[np.ix_(index, index)], minors, atol=1e-12)


def test_the_qasm_gate_unrolls_to_two_cx_and_shadows_no_standard_gate(f):
    unrolled = qasm3.loads(f.to_qasm()).decompose("xx_plus_yy")
    assert [op.name for op in unrolled.data if len(op.qubits) > 1] == ["cx"] * 2 * len(f.angles)
    parameters = re.search(r"gate xx_plus_yy\((.*)\)", f.to_qasm())[1].split(", ")
    standard = (Path(qiskit.__file__).parent / "qasm" / "libs" / "stdgates.inc").read_text()
    assert not set(parameters) & set(re.findall(r"^gate (\w+)", standard, re.MULTILINE))


@pytest.mark.parametrize("signs", [(1, 1), (1, -1), (-1, 1), (-1, -1)])
def test_a_real_rotation_has_a_quarter_turn_for_its_phase(signs):
    circuit = gx.Factorization([(0, 1)] * 5, [1, -1, 4, -4, 0], [0, 1], signs).to_qiskit()
    assert [abs(op.params[1]) for op in circuit.data[:5]] == [np.pi / 2] * 5


@pytest.mark.parametrize("method", ["circuit", "l1"])
def test_a_results_infidelity_is_that_of_the_trace(method):
    result = gx.factorize(gx.random_unitary(5), method, budget=4)
    trace = np.vdot(result.factorization.toarray(), result.problem.matrix)
    assert result.infidelity == pytest.approx(1 - abs(trace) ** 2 / 25)


def test_a_lossy_mesh_is_sent_to_the_polar_decomposition():
    lossy = np.diag([0.9, 0.8, 0.95, 0.7]) @ gx.random_unitary(4).matrix
    with pytest.raises(gx.InputError, match=r"lossy mesh.*scipy.linalg.polar") as refusal:
        gx.factorize(lossy, "circuit")
    assert "eigenvectors" not in str(refusal.value)


def test_to_ffsim_follows_its_formula(f):
    rotations, diagonal = f.to_ffsim()
    product = np.eye(5, dtype=complex)
    for c, s, i, j in rotations:
        product[[i, j]] = np.conj([[c, s], [-np.conj(s), c]]) @ product[[i, j]]
    np.testing.assert_allclose(diagonal[:, None] * product, f.toarray(), atol=1e-14)


@pytest.mark.parametrize("export", [gx.Factorization.to_qiskit, gx.Factorization.to_ffsim, to_qasm])
def test_what_is_not_a_circuit_is_refused(export):
    with pytest.raises(gx.InputError, match=r"not neighbours.*method='circuit'"):
        export(gx.Factorization([(0, 2)], [1], range(3), np.ones(3)))
    with pytest.raises(gx.InputError, match=r"permutation.*method='circuit'"):
        export(gx.Factorization([(0, 1)], [1], [1, 0, 2], np.ones(3)))


def test_without_qiskit_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "qiskit", None)
    with pytest.raises(ImportError, match="pip install qiskit"):
        BY_HAND.to_qiskit()
    assert to_qasm(BY_HAND).startswith("OPENQASM 3.0;")
