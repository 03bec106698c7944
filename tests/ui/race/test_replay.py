import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.core.problem import spectrum
from givens_explorer.ui.race.replay import DECADES, PIXELS, Replay


def steps_and_states(problem, method, budget):
    """A run's steps, and the residual and the product V after each number of them."""
    run = gx.Run(problem, method, budget=budget)
    states = [(run.residual, np.eye(problem.dimension))]
    states += [(run.residual, product(run.result().factorization)) for _ in run]
    return run._trace.rows, states


def product(factorization):
    d = factorization.shape[0]
    plain = gx.Factorization(factorization.pairs, factorization.angles, np.arange(d), np.ones(d))
    return plain.toarray()


def assert_shows(picture, matrix):
    """Compare with pooling by the largest magnitude, done the slow way."""
    size, block = len(picture.levels), picture.block
    padded = np.zeros((size * block, size * block))
    padded[: len(matrix), : len(matrix)] = np.abs(matrix)
    pooled = padded.reshape(size, block, size, block).max(axis=(1, 3))
    expected = 255 * (1 + np.log10(pooled + 1e-30) / DECADES).clip(0, 1)
    assert np.abs(picture.levels - expected).max() < 1.1


@pytest.mark.parametrize(("d", "method"), [(12, "l1-two-sided"), (PIXELS + 5, "jacobi")])
def test_scrubbing_either_way_shows_the_runs_own_residual(d, method):
    problem, replay = gx.planted(d, 4 * d), Replay()
    steps, states = steps_and_states(problem, method, 30)
    for position in 0, 30, 29, 7, 8, 22, 0:
        picture = replay.picture(problem, problem, steps[:position], False, False)
        assert len(picture.levels) <= PIXELS
        assert_shows(picture, states[position][0])


@pytest.mark.parametrize("graph", [False, True])
def test_the_symmetric_view_is_the_conjugated_matrix_even_after_column_rotations(graph):
    problem = gx.graph_fourier(gx.dataset("karate")) if graph else gx.random_orthogonal(12)
    steps, states = steps_and_states(problem, "l1-two-sided", 40)
    assert set(steps["side"]) == {"left", "right"}
    values, replay = spectrum(problem), Replay()
    symmetric = (problem.matrix * values / values.max()) @ problem.matrix.T
    for position in 40, 3, 25:
        v = states[position][1]
        picture = replay.picture(problem, problem, steps[:position], True, True)
        assert_shows(picture, v.T @ symmetric @ v)


@pytest.mark.parametrize("d", [20, PIXELS + 44])
def test_matched_columns_turn_a_permutation_into_a_diagonal(d):
    problem = gx.Problem(-np.eye(d)[np.random.default_rng(0).permutation(d)])
    steps = gx.Run(problem)._trace.rows
    levels = Replay().picture(problem, problem, steps, True, False).levels
    assert np.array_equal(levels, 255 * np.eye(len(levels)))


def test_marks_are_on_the_side_that_was_turned():
    problem = gx.random_orthogonal(12)
    steps, _ = steps_and_states(problem, "l1-two-sided", 40)
    for position, (i, j, side) in enumerate(steps[["i", "j", "side"]].tolist(), 1):
        picture = Replay().picture(problem, problem, steps[:position], False, False)
        assert (picture.rows, picture.columns) == (((i, j), ()) if side == "left" else ((), (i, j)))
