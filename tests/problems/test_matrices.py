import numpy as np
import pytest
import scipy.fft

import givens_explorer as gx


@pytest.mark.parametrize(
    "problem",
    [gx.planted(32, 100), gx.random_orthogonal(32), gx.hadamard(32), gx.dct(32)],
    ids=repr,
)
def test_targets_are_orthogonal_and_read_only(problem):
    np.testing.assert_allclose(problem.matrix.T @ problem.matrix, np.eye(32), atol=1e-14)
    assert not problem.matrix.flags.writeable


@pytest.mark.parametrize(
    "make", [lambda s: gx.planted(8, 9, s), lambda s: gx.random_orthogonal(8, s)]
)
def test_the_seed_decides_the_draw(make):
    assert np.array_equal(make(1).matrix, make(1).matrix)
    assert not np.array_equal(make(1).matrix, make(2).matrix)


def test_one_planted_rotation_falls_on_every_pair():
    moved = {tuple(np.flatnonzero(gx.planted(4, 1, s).matrix.diagonal() != 1)) for s in range(60)}
    assert moved == {(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)}


def test_dct_is_scipys():
    x = np.arange(7.0)
    np.testing.assert_allclose(gx.dct(7).matrix @ x, scipy.fft.dct(x, norm="ortho"), atol=1e-13)
