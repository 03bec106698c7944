import itertools
import math

import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.experiments.fixed_greedy import fixed_greedy
from givens_explorer.experiments.profiles import FIGURES, PROFILES, plan, trials_of
from givens_explorer.experiments.trials import Trial, compute
from givens_explorer.problems.datasets import DATASETS


def test_keys_tell_all_trials_apart():
    trials = {t for profile in PROFILES for figure in FIGURES for t in trials_of(profile, figure)}
    assert len({trial.key for trial in trials}) == len(trials)


@pytest.mark.parametrize("profile", ["tiny", "quick"])
def test_small_profiles_download_nothing(profile):
    assert not any(DATASETS[trial.target].download for trial in trials_of(profile, 6))


@pytest.mark.parametrize("figure", [1, 5, 6])
def test_standard_has_the_papers_sizes_and_samples(figure):
    assert plan("standard", figure) == plan("paper", figure)


@pytest.mark.parametrize(("m", "share"), [(54, 0.25), (36, 0.5)])
def test_which_m_gives_which_share_of_edges(m, share):
    edges = compute(Trial("barabasi-albert", 64, m))["edges"]
    assert edges / math.comb(64, 2) == pytest.approx(share, abs=0.02)


def test_density_counts_true_non_zeros():
    assert compute(Trial("planted", 10, 1))["density"] == 0.12


def test_n_eps_is_the_first_step_under_epsilon():
    problem = gx.planted(32, 80, seed=1)
    n_eps = compute(Trial("planted", 32, 80, 1, "l1", 496, 0.1))["n_eps"]
    errors = gx.factorize(problem, budget=n_eps).trace["error"]
    assert errors[-1] < 0.1 <= errors[:-1].min()
    assert compute(Trial("planted", 32, 80, 1, "l1", n_eps - 1, 0.1))["n_eps"] is None
    assert compute(Trial("planted", 32, 0, 1, "l1", 496, 0.1))["n_eps"] == 0


def test_a_curve_runs_from_no_rotation_to_the_budget():
    problem = gx.planted(16, 8)
    curve = dict(compute(Trial("planted", 16, 8, 0, "l1", 120))["curve"])
    assert curve[0] == pytest.approx(gx.sym_frobenius(problem.matrix, np.eye(16)) / 4)
    assert curve[3] == gx.factorize(problem, budget=3).error
    assert curve[120] < 1e-12  # the run ended long before
    assert "curve" not in compute(Trial("planted", 16, 8, 0, "best", 20))


def test_repeated_eigenvalues_get_their_own_error():
    record = compute(Trial("barabasi-albert", 32, 27, 0, "jacobi", 160))
    assert record["repeated"] > 16
    assert record["eigenspace_error"] < record["error"] - 0.1


def test_fixed_greedy_takes_the_step_that_comes_nearest_to_the_identity():
    def turned(matrix, i, j, angle):
        c, s, matrix = math.cos(angle), math.sin(angle), matrix.copy()
        matrix[[i, j]] = [[c, -s], [s, c]] @ matrix[[i, j]]
        return matrix

    problem = gx.random_orthogonal(6, seed=2)
    result = fixed_greedy(problem, 8)
    product, residual = result.factorization, problem.matrix
    assert len(product.angles) == 8
    for pair, angle in zip(product.pairs, product.angles, strict=True):
        moves = itertools.product(
            itertools.combinations(range(6), 2), np.linspace(0, math.tau, 180)
        )
        searched = max(turned(residual, *other, a).trace() for other, a in moves)
        residual = turned(residual, *pair, angle)
        assert residual.trace() >= searched - 1e-12
    assert result.error == pytest.approx(gx.sym_frobenius(problem, product) / math.sqrt(6))
