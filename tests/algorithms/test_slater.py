import signal
from importlib import import_module
from itertools import combinations, pairwise
from pathlib import Path

import numpy as np
import pytest
from qiskit import qasm3
from qiskit.quantum_info import Statevector
from scipy.linalg import block_diag, null_space

import givens_explorer as gx
from givens_explorer.algorithms.circuit.curvature import gauss_newton, own_curvature
from givens_explorer.algorithms.circuit.moves import gates_of, measured, tidied
from givens_explorer.kernels.determinants import staircases
from givens_explorer.kernels.line import downhill, misfit, moved, tail_rows
from tests import plain

BLOCKS = dict(np.load(Path(__file__).parents[1] / "data" / "occupied.npz"))
SEARCH = import_module("givens_explorer.algorithms.circuit.search")
pytestmark = pytest.mark.filterwarnings("error")


def random_block(d, m, kind=float, seed=0):
    draw = gx.random_unitary if kind is complex else gx.random_orthogonal
    return draw(d, seed).matrix[:, :m].copy()


def prepare(block, budget=None, depth=None, **more):
    """The state, once it has kept to its limits and told the truth about its infidelity."""
    state = gx.slater(block, budget=budget, depth=depth, **more)
    f = state.circuit
    assert (np.diff(f.pairs) == 1).all() and f.permutation.tolist() == list(range(len(block)))
    assert budget is None or count(state) <= budget
    assert depth is None or f.depth <= depth
    overlap = np.linalg.det(block.conj().T @ plain.rebuild(f)[:, list(state.occupied)])
    assert state.infidelity == pytest.approx(1 - abs(overlap) ** 2, abs=1e-13)
    return state


def count(state):
    return len(state.circuit.angles)


def product(d, wires, gates):
    matrix = np.eye(d)
    for i, (p, q) in zip(wires, gates, strict=True):
        gate = [[p, q], [-np.conj(q), np.conj(p)]]
        matrix = matrix @ block_diag(np.eye(i), gate, np.eye(d - i - 2))
    return matrix


def plain_loss(block, wires, gates, filled):
    prepared = product(len(block), wires, gates)[:, filled]
    return -4 * np.log(abs(np.linalg.det(block.conj().T @ prepared)))


@pytest.mark.parametrize("kind", [float, complex])
def test_loss_slope_and_curvature_are_those_of_the_plain_determinant(kind):
    rng, d, wires = np.random.default_rng(0), 6, np.array([0, 2, 4, 1, 3, 2, 0, 1, 3])
    filled, size = np.array([1, 0, 1, 0, 1, 0], bool), len(wires) * np.dtype(kind).itemsize // 8
    gates = moved(gates_of(rng.normal(size=size).view(kind)), rng.normal(size=size))
    block = random_block(d, 3, kind)

    def derivatives(function):
        steps = 1e-6 * np.eye(size)
        return (
            np.array([function(moved(gates, s)) - function(moved(gates, -s)) for s in steps]) / 2e-6
        )

    loss, *matrices = misfit(block, wires, gates, filled)
    assert loss == pytest.approx(plain_loss(block, wires, gates, filled))
    slope = -derivatives(lambda gates: plain_loss(block, wires, gates, filled)) / 4
    np.testing.assert_allclose(downhill(wires, gates, *matrices), slope, atol=1e-6)
    empty = product(d, wires, gates)[:, ~filled].conj().T
    jacobian = derivatives(lambda gates: (empty @ product(d, wires, gates)[:, filled]).ravel())
    curvature, rows = (jacobian.conj() @ jacobian.T).real, tail_rows(wires, gates, d)
    np.testing.assert_allclose(gauss_newton(rows, rows, filled), curvature, atol=1e-7)
    diagonal = curvature.diagonal().reshape(len(wires), -1).mean(axis=1)
    np.testing.assert_allclose(own_curvature(rows, filled), diagonal, atol=1e-7)


def test_tidying_keeps_the_state_and_drops_what_the_starting_modes_can_do():
    wires, filled = np.array([1, 3, 0, 2, 4]), np.array([1, 1, 0, 1, 1, 0], bool)
    gates = gates_of(np.array([0.3j, 0.4, 0.5, np.pi / 2, 1.2 + 0.3j]))
    block = random_block(6, 4, complex)
    tidy = tidied(measured(block, wires, gates, filled))
    assert tidy.wires.tolist() == [3, 4] and tidy.filled.tolist() == [1, 1, 1, 0, 0, 1]
    assert plain_loss(block, *tidy[1:]) == pytest.approx(plain_loss(block, wires, gates, filled))


@pytest.mark.parametrize("kind", [float, complex])
def test_every_kind_of_mesh_is_exact_and_keeps_to_its_room(kind):
    block = random_block(8, 3, kind)
    projector = block @ block.conj().T
    for carry, end in np.ndindex(3, 3):
        wires, gates, filled = staircases(projector, 3, 1e-14, carry, end, 99)
        prepared = product(8, wires, gates)[:, filled]
        assert len(wires) == 3 * 5
        np.testing.assert_allclose(prepared @ prepared.conj().T, projector, atol=1e-13)
        wires, _, filled = staircases(projector, 3, 1e-14, carry, end, 7)
        assert (len(wires), filled.sum()) == (7, 3)


@pytest.mark.parametrize(
    ("name", "ffsims"),
    {"water": 8, "nitrogen": 19, "h10": 25, "water_631g": 38, "nitrogen_complex": 15}.items(),
)
def test_with_no_limit_it_is_exact_in_no_more_rotations_than_ffsim_takes(name, ffsims):
    state = prepare(BLOCKS[name])
    assert state.infidelity < 1e-22 and count(state) <= ffsims
    assert state.circuit.dtype == BLOCKS[name].dtype


@pytest.mark.parametrize(("d", "m"), [(2, 1), (9, 1), (9, 8), (7, 3), (7, 4), (80, 40)])
def test_any_block_is_exact_in_m_times_d_minus_m(d, m):
    state = prepare(random_block(d, m, complex))
    assert state.infidelity < 1e-22 and count(state) == m * (d - m) and state.circuit.depth < d


@pytest.mark.parametrize(
    ("name", "budget", "ffsims"), [("h10", 15, 0.186), ("h10", 20, 4e-3), ("water_631g", 22, 0.289)]
)
def test_a_budget_leaves_a_twentieth_of_ffsims_infidelity(name, budget, ffsims):
    assert prepare(BLOCKS[name], budget).infidelity < ffsims / 20


@pytest.mark.parametrize("export", ["to_qiskit", "to_qasm"])
@pytest.mark.parametrize(
    ("name", "budget"), [("water", None), ("water", 6), ("nitrogen_complex", None), ("complex", 5)]
)
def test_qiskit_prepares_the_blocks_minors_with_the_reported_infidelity(name, budget, export):
    block = BLOCKS.get(name, random_block(6, 2, complex))
    (d, m), state = block.shape, prepare(block, budget)
    amplitudes = np.zeros(2**d, complex)
    for modes in combinations(range(d), m):
        amplitudes[sum(2**mode for mode in modes)] = np.linalg.det(block[list(modes)])
    circuit = state.to_qiskit() if export == "to_qiskit" else qasm3.loads(state.to_qasm())
    overlap = np.vdot(amplitudes, Statevector(circuit).data)
    assert 1 - abs(overlap) ** 2 == pytest.approx(state.infidelity, abs=1e-12)
    assert dict(circuit.count_ops()) == {"x": m, "xx_plus_yy": count(state)}
    assert circuit.decompose("xx_plus_yy").count_ops()["cx"] == 2 * count(state)


def test_more_room_never_gives_a_worse_state():
    block = random_block(6, 3, seed=1)
    table = np.array(
        [
            [prepare(block, budget, depth).infidelity for budget in (0, 2, 4, 5, 7, 8, None)]
            for depth in (0, 1, 2, 3, None)
        ]
    )
    assert (np.diff(table, axis=0) < 1e-12).all() and (np.diff(table, axis=1) < 1e-12).all()
    assert (np.diff(table[-1]) < 0).all() and (np.diff(table[:, -1]) < 0).all()


def test_nor_does_it_in_the_cheap_search(monkeypatch):
    monkeypatch.setattr(SEARCH, "CAREFUL_GATES", 0)
    block = random_block(6, 2, complex)
    infidelities = [prepare(block, budget).infidelity for budget in range(0, 9, 2)]
    assert all(a > b for a, b in pairwise(infidelities)) and infidelities[-1] < 1e-22
    assert count(prepare(block, infidelity=1.01 * infidelities[2])) <= 4


def test_an_infidelity_is_reached_with_the_fewest_rotations():
    block = BLOCKS["water"]
    for wanted in 0.3, 0.1, 0:
        state = prepare(block, infidelity=wanted)
        assert state.infidelity < wanted + 1e-22
        assert prepare(block, count(state) - 1).infidelity > wanted + 1e-22
    assert count(prepare(block, infidelity=1)) == 0
    with pytest.warns(gx.InputWarning, match="1e-06 was not reached.*0.164"):
        prepare(block, 4, infidelity=1e-6)


def test_with_no_rotations_it_fills_the_modes_of_the_largest_minor():
    block = BLOCKS["nitrogen"]
    largest = max(np.linalg.det(block[list(modes)]) ** 2 for modes in combinations(range(10), 7))
    assert prepare(block, 0).infidelity == pytest.approx(1 - largest)
    state = prepare(np.eye(6)[:, [1, 4]] @ random_block(2, 2))
    assert (state.occupied, count(state)) == ((1, 4), 0)


def test_one_electron_gets_the_heaviest_stretch_of_the_line():
    orbital = random_block(12, 1)
    heaviest = np.convolve(orbital[:, 0] ** 2, np.ones(5)).max()
    assert prepare(orbital, 4).infidelity == pytest.approx(1 - heaviest)
    assert prepare(orbital, depth=6).infidelity < 1e-22
    assert count(gx.slater(orbital[:, 0])) == 11


def test_a_shallow_state_is_found_at_its_depth():
    wires = np.array([1, 3, 5, 0, 2, 4, 6])
    gates = gates_of(np.random.default_rng(0).uniform(0.3, 1.2, 7))
    state = prepare(product(8, wires, gates)[:, [1, 2, 5, 6]], depth=2)
    assert state.infidelity < 1e-22 and count(state) == 7


def test_rows_are_the_plain_transpose():
    block = random_block(6, 2, complex)
    state = gx.slater(block.T)
    prepared = state.circuit.toarray()[:, state.occupied]
    np.testing.assert_allclose(null_space(block.conj().T).conj().T @ prepared, 0, atol=1e-13)


def test_no_electrons_and_no_holes_need_no_rotations():
    for empty in np.empty((4, 0)), np.empty((0, 4)):
        state = gx.slater(empty, budget=2)
        assert (state.occupied, state.infidelity, state.to_qiskit().size()) == ((), 0, 0)
    with pytest.warns(gx.InputWarning, match="square, so every mode is filled"):
        state = prepare(random_block(3, 3, complex))
    assert (state.occupied, count(state)) == ((0, 1, 2), 0)
    assert "3 of 3 modes filled" in repr(state) and "0, 1, 2" in state._repr_html_()


@pytest.mark.parametrize(
    ("block", "limits", "message"),
    [
        (
            [[2, 0], [0, 1], [0, 0]],
            {},
            r"columns are not orthonormal: it is 1 from.*sqrtm\(S\) @ C",
        ),
        ([[2, 0, 0], [0, 1, 0]], {}, r"rows are not orthonormal.*C @ sqrtm\(S\).T"),
        (np.ones((2, 4, 2)), {}, "each spin"),
        ([[np.nan], [1]], {}, "NaN or infinity in row 1"),
        ("water", {}, "not a str"),
        ([], {}, "shape is"),
        ([0.6, 0.8], {"budget": -1}, "budget must be a whole number"),
        ([0.6, 0.8], {"depth": 1.5}, "depth must be a whole number"),
        ([0.6, 0.8], {"infidelity": 2}, "infidelity must be a number from 0 to 1"),
    ],
)
def test_bad_input_is_refused_with_its_cause(block, limits, message):
    with pytest.raises(gx.InputError, match=message):
        gx.slater(block, **limits)


def test_rounded_orbitals_are_repaired_aloud_and_left_unchanged():
    rounded = BLOCKS["h10"].round(5)
    with pytest.warns(gx.InputWarning, match="orthonormal only to rounding"):
        assert gx.slater(rounded).infidelity < 1e-22
    assert (rounded == BLOCKS["h10"].round(5)).all()


def test_the_refusal_of_a_block_as_a_matrix_points_here():
    with pytest.raises(gx.InputError, match=r"must be square.*slater"):
        gx.factorize(BLOCKS["water"], "circuit")


def test_ctrl_c_keeps_the_best_so_far_and_progress_is_shown(monkeypatch, capsys):
    def interrupted(*arguments):
        signal.raise_signal(signal.SIGINT)
        yield "Taking rotations out", 0.0
        pytest.fail("The search went on.")

    handler = signal.getsignal(signal.SIGINT)
    monkeypatch.setattr(SEARCH, "ladder", interrupted)
    with pytest.warns(gx.InputWarning, match="was stopped"):
        state = prepare(BLOCKS["h10"], 15, progress=True)
    assert state.infidelity < 0.02 and signal.getsignal(signal.SIGINT) is handler
    assert "%|" in capsys.readouterr().err
