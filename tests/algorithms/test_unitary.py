"""Every method, and all that reports on it, with complex targets."""

import math

import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.algorithms import METHODS
from tests import plain
from tests.methods import FOR_ANY_TARGET


def disguised(matrix, seed=0):
    """With its rows and columns shuffled and rephased."""
    rng, d = np.random.default_rng(seed), len(matrix)
    left, right = np.exp(2j * np.pi * rng.random((2, d)))
    return (left[:, None] * matrix * right)[rng.permutation(d)][:, rng.permutation(d)]


def rotation(step, d):
    return plain.givens(d, step.i, step.j, step.angle, step.phase)


@pytest.mark.slow
@pytest.mark.parametrize("disguise", [False, True])
@pytest.mark.parametrize("d", [8, 16, 32, 64, 128, 256, 512])
def test_l1_finds_the_fft(d, disguise):
    matrix = np.fft.fft(np.eye(d), norm="ortho")
    result = gx.factorize(matrix := disguised(matrix) if disguise else matrix)
    f = result.factorization
    assert (len(f.angles), f.depth, result.stop_reason) == (d * f.depth / 2, math.log2(d), "exact")
    assert np.linalg.norm(f.toarray() - matrix) / math.sqrt(d) < 1e-12


@pytest.mark.parametrize("polish", [0, 3])
@pytest.mark.parametrize("method", FOR_ANY_TARGET)
@pytest.mark.filterwarnings("ignore:polish=")
def test_every_reported_measure_is_that_of_the_rebuilt_product(method, polish):
    problem = gx.planted(12, 30, 1, unitary=True)
    u, residual = problem.matrix, problem.matrix
    run = gx.Run(problem, method, budget=24, polish=polish)
    for step in run:
        g = rotation(step, 12)
        residual = g.conj().T @ residual if step.side == "left" else residual @ g.conj()
        assert step.error == pytest.approx(plain.error(residual, method), abs=1e-12)
        assert step.l1 == pytest.approx(np.abs(residual).sum() / 12)
        assert step.density == np.mean(np.abs(residual) > 0.1 / math.sqrt(12))
    result = run.result()
    v, values = plain.rebuild(result.factorization), np.arange(1, 13)
    assert result.error == pytest.approx(np.linalg.norm(u - v) / math.sqrt(12), abs=1e-12)
    spare = result.error - gx.sym_frobenius(u, v) / math.sqrt(12)  # from fitting the phases again
    slack = 0.01 if "right" in result.trace["side"] and not polish else 1e-12
    assert -1e-12 < spare < (math.inf if method == "circuit" else slack)  # it may not permute
    s = v.conj().T @ (u * values) @ u.conj().T @ v
    off = np.linalg.norm(s - np.diag(s.diagonal())) / np.linalg.norm(values)
    assert result.off_diagonal == pytest.approx(off, abs=1e-12)
    assert (np.diff([result.trace["error"][-1], *result.sweeps]) <= 1e-15).all()
    assert list(result.trace)[-1] == "phase" and result.trace["phase"].any()


def test_l1_makes_the_plain_definitions_rotations():
    run = gx.Run(residual := gx.random_unitary(10).matrix, budget=25)
    for step in run:
        i, j, move = plain.best_move(10, lambda i, j, r=residual: plain.complex_turn(r[i], r[j]))
        assert np.allclose(rotation(step, 10), plain.givens(10, i, j, *move))
        residual = run.residual


def test_greedy_gains_the_most_that_any_block_can():
    run = gx.Run(residual := gx.random_unitary(9).matrix, "greedy", budget=20)
    for step in run:
        m = residual @ plain.nearest_permutation(residual).conj().T

        def judge(*pair, m=m):
            block = m[np.ix_(pair, pair)]
            gain = np.linalg.svd(block, compute_uv=False).sum() - np.abs(block.diagonal()).sum()
            return gain, gain

        i, j, gain = plain.best_move(9, judge)
        after = np.abs((rotation(step, 9).conj().T @ m).diagonal()).sum()
        assert (step.i, step.j, after - np.abs(m.diagonal()).sum()) == (i, j, pytest.approx(gain))
        residual = run.residual


def test_jacobi_zeroes_the_largest_entry_by_the_smaller_angle():
    u = gx.random_unitary(9).matrix
    s = (u * np.arange(1, 10)) @ u.conj().T
    for step in gx.Run(u, "jacobi", budget=30):
        assert abs(s[step.i, step.j]) == pytest.approx(np.abs(np.triu(s, 1)).max())
        s = rotation(step, 9).conj().T @ s @ rotation(step, 9)
        assert abs(s[step.i, step.j]) < 1e-12 and abs(step.angle) <= math.pi / 4


@pytest.mark.parametrize(("method", "k", "most"), [("elimination", 999, 496), ("peel", 70, 80)])
def test_the_exact_methods_are_exact(method, k, most):
    assert gx.factorize(gx.planted(32, k, unitary=True), method, budget=most).error < 1e-12


def test_best_is_far_ahead_of_l1():
    problem = gx.planted(128, 896, unitary=True)
    assert gx.factorize(problem, "best").error < 0.3 * gx.factorize(problem, "l1").error


def test_a_ring_may_have_the_dft_for_its_basis_and_any_other_is_as_good():
    ring = gx.graph_fourier(gx.random_graph("ring", 8))
    u = gx.dft(8).matrix[:, [0, 1, 7, 2, 6, 3, 5, 4]]
    problem = gx.Problem(u, laplacian=ring.laplacian, eigenvalues=ring.eigenvalues)
    real = gx.factorize(ring, "elimination", budget=28).factorization
    assert gx.eigenspace_error(problem, real) < 1e-12 < gx.sym_frobenius(problem, real)
    assert gx.eigenspace_error(ring, gx.factorize(problem).factorization) < 1e-12
    assert gx.factorize(problem, "jacobi", budget=99).off_diagonal < 1e-9
    result = gx.factorize(problem, "best", budget=9)
    v = result.problem.matrix
    assert np.allclose(ring.laplacian @ v, v * ring.eigenvalues)
    assert result.error == pytest.approx(
        np.linalg.norm(v - plain.rebuild(result.factorization)) / 8**0.5, abs=1e-12
    )


def test_a_real_factorization_can_be_polished_towards_a_complex_target():
    real = gx.factorize(gx.planted(16, 20), "peel").factorization
    target = np.exp(0.3j * np.arange(16))[:, None] * real.toarray()
    result = gx.polish(real, target, sweeps=30)
    assert result.error < 0.25 * gx.polish(real, target, sweeps=0).error
    assert result.error == pytest.approx(
        np.linalg.norm(plain.rebuild(result.factorization) - target) / 4, abs=1e-12
    )


@pytest.mark.parametrize("method", FOR_ANY_TARGET)
def test_a_complex_array_with_no_imaginary_parts_gives_the_real_result(method):
    matrix = gx.planted(10, 25).matrix
    real, cast = (gx.factorize(m, method).factorization for m in (matrix, matrix.astype(complex)))
    assert cast.dtype == cast.signs.dtype == float and not cast.phases.any()
    assert np.array_equal(real.angles, cast.angles)


def test_your_own_method_may_give_a_phase_only_to_a_complex_target(monkeypatch):
    monkeypatch.setitem(METHODS, "mine", METHODS["l1"])
    del METHODS["mine"]  # monkeypatch will now remove what is registered below
    gx.register_method("mine", lambda R: [(2, 0, 0.4, 1.1), (0, 1, -0.2)])
    run, u = gx.Run(gx.dft(3), "mine"), gx.dft(3).matrix
    assert [(s.i, s.j, s.angle, s.phase) for s in run] == [(0, 2, -0.4, -1.1), (0, 1, -0.2, 0)]
    product = plain.givens(3, 2, 0, 0.4, 1.1) @ plain.givens(3, 0, 1, -0.2)
    assert np.allclose(run.residual, product.conj().T @ u)
    with pytest.raises(gx.InputError, match="the target is real"):
        gx.factorize(gx.dct(3), "mine")
    gx.register_method("mine", lambda R: [(0, 1, R[1, 1])])
    with pytest.raises(gx.InputError, match="real angle"):
        gx.factorize(gx.dft(3), "mine")
