import math
from importlib import import_module
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from scipy.linalg import block_diag, expm

import givens_explorer as gx
from givens_explorer.algorithms.circuit.curvature import gauss_newton, own_curvature
from givens_explorer.algorithms.circuit.moves import gates_of, measured
from givens_explorer.kernels.line import downhill, misfit, moved, tail_rows
from tests import plain

TARGETS = [gx.random_orthogonal(7, 1), gx.random_unitary(6, 2), gx.dft(6), gx.dct(8)]


def run(target, **limits):
    result = gx.factorize(target, "circuit", **limits)
    f, u = result.factorization, result.problem.matrix
    assert (np.diff(f.pairs) == 1).all() and f.permutation.tolist() == list(range(len(u)))
    assert f.dtype == u.dtype or not len(f.angles)
    gap = np.linalg.norm(plain.rebuild(f) - u) / math.sqrt(len(u))
    assert gap == pytest.approx(result.error, abs=1e-13)
    return result


def count(result):
    return len(result.factorization.angles)


def chain(d, wires, seed=0):
    rng, product = np.random.default_rng(seed), np.eye(d)
    for wire in wires:
        product = product @ plain.givens(d, wire, wire + 1, *rng.uniform(0.3, 1.2, 2))
    return product


@pytest.fixture
def cheap(monkeypatch):
    search = import_module("givens_explorer.algorithms.circuit.search")
    monkeypatch.setattr(search, "CAREFUL_GATES", 0)


@pytest.mark.parametrize("kind", [float, complex])
def test_loss_slope_and_curvature_are_those_of_the_plain_product(kind):
    rng, d, wires = np.random.default_rng(0), 5, np.array([0, 2, 1, 3, 2, 0, 1])
    size = len(wires) * np.dtype(kind).itemsize // 8
    gates = moved(gates_of(rng.normal(size=size).view(kind)), rng.normal(size=size))

    def product(step):
        blocks = [[[p, q], [-np.conj(q), np.conj(p)]] for p, q in moved(gates, step)]
        full = (
            block_diag(np.eye(i), b, np.eye(d - i - 2)) for i, b in zip(wires, blocks, strict=True)
        )
        return np.linalg.multi_dot(list(full))

    def gap(step, target):
        residual = product(step).conj().T @ target
        return (residual - np.diag(np.sign(residual.diagonal()))).ravel()

    def derivatives(function):
        return np.array([(function(1e-6 * e) - function(-1e-6 * e)) / 2e-6 for e in np.eye(size)])

    u = (gx.random_unitary if kind is complex else gx.random_orthogonal)(d).matrix.copy()
    loss, *matrices = misfit(u, wires, gates, None)
    assert loss == pytest.approx(np.linalg.norm(gap(np.zeros(size), u)) ** 2)
    slope = -derivatives(lambda step: np.linalg.norm(gap(step, u)) ** 2) / 4
    np.testing.assert_allclose(downhill(wires, gates, *matrices), slope, atol=1e-7)
    jacobian = derivatives(lambda step: gap(step, product(np.zeros(size))))
    curvature = (jacobian.conj() @ jacobian.T).real / 2
    rows = tail_rows(wires, gates, d)
    np.testing.assert_allclose(gauss_newton(rows, rows, None), curvature, atol=1e-7)
    diagonal = curvature.diagonal().reshape(len(wires), -1).mean(axis=1)
    np.testing.assert_allclose(own_curvature(rows, None), diagonal, atol=1e-7)
    turns = measured(u, wires, gates).turns(d)
    assert measured(u, wires, gates_of(turns)).loss == pytest.approx(loss)


@pytest.mark.parametrize("problem", [*TARGETS, gx.random_unitary(60)], ids=repr)
def test_with_room_it_is_exact_in_depth_d(problem):
    result, d = run(problem, budget=10**6), problem.dimension
    assert result.stop_reason == "exact"
    assert count(result) <= math.comb(d, 2) and result.factorization.depth <= d


def test_there_is_no_rotation_where_none_is_needed():
    assert count(run(np.diag(np.exp(1j * np.arange(5))))) == 0
    assert count(run(chain(12, [3, 4, 9, 2, 3, 8, 5]), budget=66)) == 7
    blocks = block_diag(gx.random_unitary(3).matrix, np.eye(2), gx.random_unitary(4).matrix)
    assert count(run(blocks, budget=36)) == 3 + 6
    order = [2, 0, 4, 1, 3]
    swaps = sum(a > b for a, b in combinations(order, 2))
    assert count(run(np.eye(5)[order], budget=10)) == swaps


def check_order(problem, budgets):
    results = [run(problem, budget=budget) for budget in budgets]
    errors = [result.error for result in results]
    assert all(count(result) <= budget for result, budget in zip(results, budgets, strict=True))
    assert (np.diff(errors) <= 1e-12).all() and errors[-1] < 1e-12
    tols = np.linspace(errors[0] + 0.01, 1e-3, 8)
    counts = []
    for tol in tols:
        result = run(problem, tol=tol)
        assert result.error < tol and result.stop_reason in ("tolerance", "exact")
        assert count(result) <= min(count(r) for r in results if r.error < tol)
        counts.append(count(result))
    assert counts == sorted(counts) and counts[0] == 0


@pytest.mark.slow
@pytest.mark.parametrize("problem", TARGETS[:3], ids=repr)
def test_more_room_is_never_worse(problem):
    check_order(problem, range(math.comb(problem.dimension, 2) + 1))


def test_nor_is_it_in_the_cheap_search(cheap):
    check_order(gx.random_unitary(7), range(22))


@pytest.mark.slow
def test_a_noisy_brick_wall_is_found_at_its_depth_and_a_larger_budget_is_no_worse():
    d, rng, wall = 24, np.random.default_rng(0), np.eye(24)
    for wire in [wire for layer in range(12) for wire in range(layer % 2, d - 1, 2)]:
        wall = wall @ plain.givens(d, wire, wire + 1, rng.uniform(-np.pi, np.pi))
    noise = rng.normal(0, 0.002, (d, d))
    target = wall @ expm(noise - noise.T)
    assert run(target, budget=138, depth=12).error < np.linalg.norm(target - wall) / math.sqrt(d)
    assert run(target, budget=138).error <= run(target, budget=120).error


@pytest.mark.slow
def test_choosing_the_rotations_beats_the_cheap_search(request):
    distance = np.abs(np.subtract.outer(range(9), range(9)))
    h = np.random.default_rng(0).normal(size=(9, 9)) * 0.4**distance
    u = expm(1j * (h + h.T))
    careful = [run(u, budget=n).error for n in (10, 15, 20)]
    request.getfixturevalue("cheap")
    assert sum(careful) < 0.95 * sum(run(u, budget=n).error for n in (10, 15, 20))


@pytest.mark.parametrize("problem", TARGETS[:2], ids=repr)
def test_depth_limits_the_layers(problem):
    results = [run(problem, depth=depth) for depth in range(problem.dimension + 1)]
    assert all(result.factorization.depth <= depth for depth, result in enumerate(results))
    assert (np.diff([result.error for result in results]) < 0).all()
    assert [results[3].stop_reason, results[-1].stop_reason] == ["budget", "exact"]
    both = run(problem, depth=3, budget=4)
    assert count(both) == 4 and both.factorization.depth <= 3


def test_a_limit_on_depth_never_finds_a_shorter_or_better_circuit():
    u = np.load(Path(__file__).parents[1] / "data" / "small_rotation.npy")
    assert count(run(u, tol=0.0021)) <= count(run(u, tol=0.0021, depth=6)) <= 17
    errors = [run(u, budget=17, depth=depth).error for depth in (3, 4, 6, None)]
    assert (np.diff(errors) <= 1e-15).all()


def test_a_shallow_product_is_found_at_its_depth():
    result = run(chain(8, [0, 2, 4, 6, 1, 3, 5, 0, 2, 4, 6]), depth=3)
    assert (result.stop_reason, count(result)) == ("exact", 11)


def test_depth_is_only_for_circuits():
    with pytest.raises(gx.InputError, match="method='circuit'"):
        gx.factorize(gx.dct(4), "l1", depth=2)
    with pytest.raises(gx.InputError, match="depth must be a whole number"):
        gx.factorize(gx.dct(4), "circuit", depth=1.5)


def test_polishing_keeps_the_rules_also_after_saving(tmp_path):
    old = gx.random_unitary(8).matrix
    f = run(old, budget=14, polish=2).factorization
    f.save(tmp_path / "f.npz")
    h = np.random.default_rng(0).normal(size=(8, 8))
    new = old @ expm(0.1j * (h + h.T))
    start, result = (
        gx.polish(gx.Factorization.load(tmp_path / "f.npz"), new, sweeps=n) for n in (0, 3)
    )
    polished = gx.polish(result.factorization, new[:, ::-1]).factorization
    assert result.error < start.error - 0.01
    assert np.linalg.norm(plain.rebuild(result.factorization) - new) / 8**0.5 == pytest.approx(
        result.error
    )
    assert polished.pairs.tolist() == f.pairs.tolist()
    assert polished.permutation.tolist() == list(range(8))


def test_a_stop_during_the_search_keeps_the_best_so_far():
    search, events = gx.Run(gx.random_unitary(12), "circuit", budget=30), []
    search.subscribe(events.append)
    search.subscribe(lambda e: getattr(e, "stage", "") == "Moving rotations" and search.stop())
    assert 0 < len(list(search)) <= 30
    assert search.result().stop_reason == "stopped"
    assert search.result().error < 0.7 * events[0].error
