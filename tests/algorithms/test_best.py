from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.algorithms.exact import fewest_possible, folded
from givens_explorer.core.factorization import from_turns
from givens_explorer.kernels.gains import Gains
from givens_explorer.problems.graphs import MODELS


def rank(result):
    return max(result.error, 1e-10), len(result.factorization.angles) * (result.error < 1e-10)


@pytest.mark.slow
@pytest.mark.parametrize(("d", "budget"), [(2, None), (4, None), (8, 5), (8, 99), (32, None)])
def test_best_never_loses_by_error_nor_if_exact_by_count(d, budget):
    problems = [gx.planted(d, d), gx.planted(d, 5 * d), gx.random_orthogonal(d)]
    problems += [gx.hadamard(d), gx.dct(d), gx.dft(d)]
    problems += [gx.graph_fourier(gx.random_graph(model, d)) for model in MODELS]
    for problem in problems:
        error, count = rank(gx.factorize(problem, "best", budget=budget))
        for rival in "l1", "greedy", "l1-two-sided", "peel":
            assert (error * (1 - 1e-9), 0) <= (
                theirs := rank(gx.factorize(problem, rival, budget=budget))
            )
            assert not theirs[1] or count <= theirs[1], (problem.name, rival)


@pytest.mark.parametrize("d", [16, 64, 128])
def test_best_finds_the_butterflies_of_a_shuffled_hadamard_matrix(d):
    random = np.random.default_rng(d)
    signed = gx.hadamard(d).matrix * random.choice([-1, 1], d) * random.choice([-1, 1], (d, 1))
    result = gx.factorize(random.permutation(random.permutation(signed), axis=1), "best")
    assert result.stop_reason == "exact"
    assert len(result.factorization.angles) == fewest_possible(signed) == d * np.log2(d) / 2


def test_more_room_does_not_make_an_exact_product_longer():
    water = np.load(Path(__file__).parents[1] / "data" / "circuits.npz")["water"]
    tight, ample = (rank(gx.factorize(water, "best", budget=n)) for n in (39, 78))
    assert ample <= tight <= (1e-10, 37)


@pytest.mark.parametrize("phase", [1, 1j])
def test_folding_keeps_the_product_and_drops_the_swaps(phase):
    random = np.random.default_rng(0)
    pairs = np.sort([random.choice(6, 2, replace=False) for _ in range(40)], axis=1)
    angles = np.where(np.arange(40) % 4, random.uniform(-7, 7, 40), np.arange(40) * np.pi / 8)
    turns = angles * phase ** random.uniform(0, 4, 40)
    before, after = (
        from_turns(*f, np.arange(6), np.ones(6)) for f in ((pairs, turns), folded(pairs, turns, 6))
    )
    assert len(after.angles) == 30 and abs(after.angles).max() <= np.pi / 4
    assert gx.sym_frobenius(before, after) < 1e-12


def test_effort_buys_a_lower_error():
    problem = gx.planted(64, 384)
    assert gx.factorize(problem, "best", effort=5).error < gx.factorize(problem, "best").error
    assert gx.factorize(problem, "best", effort=1e-3).error < 1
    for method, effort in ("l1", 2), ("best", 0), ("best", "much"):
        with pytest.raises(gx.InputError, match="effort"):
            gx.Run(problem, method, effort=effort)


def test_scoring_only_rows_that_overlap_still_finds_a_hidden_rotation():
    target = gx.planted(100, 30).matrix.copy()
    choices = []
    for share in 1.0, 0.1:
        gains = Gains(target, share)
        list(gains.fill())
        with pytest.raises(StopIteration) as end:
            next(gains.best())
        choices.append(end.value.value)
    assert choices[0] == choices[1] is not None


def test_best_halves_the_error_on_a_planted_product():
    problem = gx.planted(128, 896)
    assert gx.factorize(problem, "best").error < 0.5 * gx.factorize(problem, "l1").error


def test_best_says_when_it_chooses_another_valid_basis():
    problem = gx.graph_fourier(nx.star_graph(31))
    run, events = gx.Run(problem, "best"), []
    run.subscribe(events.append)
    list(run)
    result, u = run.result(), run.result().problem.matrix
    assert result.rebased
    assert [e.problem for e in events if isinstance(e, gx.Rebased)] == [result.problem]
    np.testing.assert_allclose(u.T @ u, np.eye(32), atol=1e-13)
    np.testing.assert_allclose(problem.laplacian @ u, u * problem.eigenvalues, atol=1e-12)
    assert result.error < 1e-6
    assert not gx.factorize(gx.graph_fourier(nx.path_graph(9)), "best").rebased


@pytest.mark.parametrize("stage", ["Two-sided descent", "Growing and polishing"])
def test_best_stopped_while_planning_hands_over_what_it_has(stage):
    run, events = gx.Run(gx.random_orthogonal(64), "best"), []
    run.subscribe(events.append)
    run.subscribe(lambda e: getattr(e, "stage", "") == stage and e.fraction > 0.5 and run.stop())
    steps = list(run)
    assert run.result().stop_reason == "stopped"
    assert 0 < len(steps) < run.budget
    assert run.result().error < events[0].error
