import json
import math
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import circulant

import givens_explorer as gx
from givens_explorer.kernels.kinks import best_turn
from tests import plain

ORACLE = json.loads((Path(__file__).parents[1] / "data" / "d20.json").read_text())


@pytest.mark.parametrize("method", ["l1", "jacobi", "elimination"])
def test_the_rotations_match_the_oracle(method):
    expected = ORACLE[method]
    f = gx.factorize(ORACLE["matrix"], method, budget=len(expected["angles"])).factorization
    assert f.pairs.tolist() == expected["pairs"]
    np.testing.assert_allclose(f.angles, expected["angles"], atol=1e-12)


def follows(run, plain_move):
    before = run.residual
    for step in run:
        assert (step.i, step.j, step.angle) == pytest.approx(plain_move(before), abs=2e-7)
        before = run.residual
    assert run.result().trace["index"].size
    if run.result().stop_reason == "stalled":
        assert plain_move(before) is None


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("k", [6, 20, 200])
def test_l1_matches_brute_force_on_sparse_and_dense_targets(k, seed):
    follows(gx.Run(gx.planted(14, k, seed), "l1"), plain.l1_move)


@pytest.mark.parametrize(
    "problem", [gx.dct(16), gx.hadamard(16), gx.graph_fourier(nx.cycle_graph(12))], ids=repr
)
def test_l1_matches_brute_force_among_ties(problem):
    follows(gx.Run(problem, "l1"), plain.l1_move)


def test_l1_matches_a_full_search_at_a_size_that_uses_threads():
    run = gx.Run(gx.planted(232, 1500), "l1", budget=900)
    for step in run:
        if step.index % 400 == 1:
            r = run.residual
            expected = plain.best_move(len(r), lambda i, j, r=r: best_turn(r[i], r[j], 0.0))
            following = run.step()
            assert (following.i, following.j, following.angle) == expected


def test_rounding_does_not_decide_ties():
    u = gx.dct(32).matrix
    one, other = gx.factorize(u), gx.factorize(u[:, ::-1])
    assert one.factorization.pairs.tolist() == other.factorization.pairs.tolist()


def test_l1_finds_the_fast_hadamard_transform():
    result = gx.factorize(gx.hadamard(256), "l1")
    assert (len(result.factorization.angles), result.stop_reason) == (1024, "exact")
    assert result.error < 1e-12


def test_l1_tells_a_local_minimum_from_an_exact_factorization():
    result = gx.factorize(circulant([-1, 1, 1, 0, 1, 0, 0]) / 2, "l1")
    assert (result.stop_reason, len(result.factorization.angles)) == ("stalled", 0)
    assert gx.factorize(gx.random_orthogonal(8, 1), "l1", budget=999).stop_reason == "exact"


@pytest.mark.parametrize("seed", range(4))
def test_greedy_matches_brute_force(seed):
    follows(gx.Run(gx.random_orthogonal(12, seed), "greedy"), plain.greedy_move)


def test_jacobi_zeroes_the_first_largest_entry_of_a_laplacian():
    problem = gx.graph_fourier(nx.petersen_graph())
    s = problem.laplacian.toarray()
    for step in gx.Run(problem, "jacobi"):
        sizes = np.abs(np.triu(s, 1))
        assert [step.i, step.j] == np.argwhere(sizes >= sizes.max() - 1e-10)[0].tolist()
        g = plain.givens(10, step.i, step.j, step.angle)
        s = g.T @ s @ g
        assert abs(s[step.i, step.j]) < 1e-12
        assert -math.pi / 4 < step.angle <= math.pi / 4


@pytest.mark.parametrize("d", [2, 3, 17])
def test_elimination_is_exact_within_its_bound(d):
    result = gx.factorize(gx.random_orthogonal(d), "elimination", budget=d * (d - 1) // 2)
    assert result.stop_reason == "exact"


def test_elimination_skips_entries_that_are_zero():
    assert len(gx.factorize(gx.planted(20, 1), "elimination").factorization.angles) == 1


@pytest.mark.slow
def test_on_email_l1_beats_its_rivals(outside_data):
    problem = gx.graph_fourier(gx.read_graph(outside_data / "paper" / "out.arenas-email"))
    l1, greedy, jacobi = (gx.factorize(problem, m).error for m in ("l1", "greedy", "jacobi"))
    assert l1 == pytest.approx(0.58, abs=0.02)
    assert l1 < greedy < jacobi
