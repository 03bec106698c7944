from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.kernels.fit import new_fit, refit
from tests import plain
from tests.methods import FOR_ANY_TARGET


def test_two_sided_takes_the_best_rotation_on_the_side_it_names():
    run = gx.Run(gx.planted(12, 60), "l1-two-sided")
    before, sides = run.residual, []
    for step in run:
        turned = before if step.side == "left" else before.T
        assert (step.i, step.j, step.angle) == pytest.approx(plain.l1_move(turned))
        g = plain.givens(12, step.i, step.j, step.angle)
        expected = g.T @ before if step.side == "left" else before @ g
        before = run.residual
        np.testing.assert_allclose(before, expected, atol=1e-14)
        sides.append(step.side)
    assert sides[:7] == ["left"] * 3 + ["right"] * 3 + ["left"]


@pytest.mark.parametrize("seed", range(3))
def test_peel_recovers_a_planted_product_that_l1_does_not(seed):
    problem = gx.planted(64, 192, seed)
    assert gx.factorize(problem, "peel", budget=288).error < 1e-12
    assert gx.factorize(problem, "l1", budget=288).error > 0.01


def test_peel_gives_up_where_there_is_nothing_to_peel():
    result = gx.factorize(gx.random_orthogonal(64), "peel")
    assert result.stop_reason == "stalled" and len(result.factorization.angles) < 64


def test_a_sweep_puts_the_best_of_all_rotations_in_each_place():
    problem = gx.random_orthogonal(7)
    f = gx.factorize(problem, "elimination", budget=12).factorization
    factors = [plain.givens(7, *pair, a) for pair, a in zip(f.pairs, f.angles, strict=True)]
    fit = new_fit(m := problem.matrix @ f.toarray().T)
    pairs, angles, _ = refit(fit, f.pairs.copy(), f.angles.copy(), np.nan, 12)
    grid = np.linspace(-np.pi, np.pi, 61)
    rivals = [plain.givens(7, *pair, a) for pair in combinations(range(7), 2) for a in grid]
    for old, pair, angle in zip(factors, pairs, angles, strict=True):
        new, m = plain.givens(7, *pair, angle), m @ old
        assert np.trace(new.T @ m) >= max(np.trace(g.T @ m) for g in rivals) - 1e-12
        m = new.T @ m


@pytest.mark.parametrize("method", [name for name in FOR_ANY_TARGET if name != "circuit"])
@pytest.mark.filterwarnings("ignore:polish=")
def test_polishing_never_raises_the_error_or_the_count(method):
    problem = gx.planted(32, 400)
    rough, polished = (gx.factorize(problem, method, polish=n) for n in (0, 6))
    assert len(polished.sweeps) == 6
    assert (np.diff([rough.error, *polished.sweeps]) <= 1e-15).all()
    assert polished.error == polished.sweeps[-1] < rough.error
    assert len(polished.factorization.angles) == len(rough.factorization.angles)
    assert gx.polish(rough.factorization, problem, sweeps=6).error == pytest.approx(polished.error)


def test_polishing_follows_a_changed_target():
    old = gx.planted(32, 40)
    f = gx.factorize(old, budget=80).factorization
    new = (old.matrix @ plain.givens(32, 3, 17, 0.4))[:, ::-1]
    assert gx.polish(f, new).error < 0.5 * gx.polish(f, new, sweeps=0).error


def test_polishing_refuses_nodes_in_another_order():
    f = gx.factorize(gx.graph_fourier(nx.path_graph("abcd"))).factorization
    with pytest.raises(gx.InputError, match="different orders"):
        gx.polish(f, gx.graph_fourier(nx.path_graph("bacd")))


def test_a_registered_method_runs_like_any_other(registry):
    def mine(r):
        while move := plain.l1_move(r):
            yield move[1], move[0], -move[2]

    gx.register_method("mine", mine)
    own, l1 = (gx.factorize(gx.random_orthogonal(6), m).factorization for m in ("mine", "l1"))
    assert own.pairs.tolist() == l1.pairs.tolist()
    np.testing.assert_allclose(own.angles, l1.angles)
    with pytest.raises(gx.InputError, match="built-in"):
        gx.register_method("l1", mine)


@pytest.mark.parametrize("name", ["circuit", "spectral", "multiscale"])
def test_a_program_may_keep_a_name_that_a_newer_method_has(registry, name):
    with pytest.warns(gx.InputWarning, match="takes the place"):
        gx.register_method(name, lambda r: [(0, 3, 0.5)])
    assert gx.factorize(gx.dct(4), name).factorization.pairs.tolist() == [[0, 3]]


@pytest.mark.parametrize("move", [(0, 0, 1.0), (0, 4, 1.0), (-1, 2, 1.0), (0, 1, np.nan), "ab"])
def test_a_bad_move_is_refused_and_the_good_ones_are_kept(registry, move):
    gx.register_method("mine", lambda r: [(0, 1, 0.5), move])
    run = gx.Run(gx.dct(4), "mine")
    with pytest.raises(gx.InputError, match="two different rows"):
        list(run)
    assert run.result().factorization.angles.tolist() == [0.5]


@pytest.mark.parametrize("problem", [gx.dct(20), gx.graph_fourier(nx.cycle_graph(20))], ids=repr)
def test_best_is_exact_when_the_budget_allows_elimination(problem):
    result = gx.factorize(problem, "best", budget=10**9)
    assert result.stop_reason == "exact"
    assert len(result.factorization.angles) <= 190
