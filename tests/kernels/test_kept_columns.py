import numpy as np
import pytest
from scipy import sparse

from givens_explorer.kernels.kept_columns import cut_product, dominant_columns
from tests import plain

D = 14
_random = np.random.default_rng(2)
PAIRS = np.array([_random.choice(D - 1, 2, replace=False) for _ in range(30)])  # the last is idle
ANGLES = _random.uniform(-0.7, 0.7, 30)
FACTORS = [plain.givens(D, i, j, angle) for (i, j), angle in zip(PAIRS, ANGLES, strict=True)]


def test_the_dominant_column_is_the_one_with_the_strongest_path():
    strengths = np.where(np.arange(D) % 3 == 0, np.linspace(1, 2, D), 0)
    paths = np.diag(strengths)
    for factor in reversed(FACTORS):
        paths = (np.abs(factor)[:, :, None] * paths).max(axis=1)
    expected = np.where(paths.any(axis=1), paths.argmax(axis=1), -1)
    assert dominant_columns(PAIRS, ANGLES, strengths).tolist() == expected.tolist()
    assert expected[-1] == -1


def plainly_cut(row, width, share):
    cut = share * np.abs(row).max()
    while np.count_nonzero(np.abs(row) > cut) > width:
        cut *= 1.3
    return row * (np.abs(row) > cut)


@pytest.mark.parametrize(("width", "share"), [(9, 1e-15), (9, 0.2), (3, 0.01)])
def test_the_cut_product_is_the_plain_one_cut_after_each_rotation(width, share):
    start = sparse.random_array((D, 9), density=0.3, format="csr", rng=3)
    expected = np.array([plainly_cut(row, width, share) for row in start.toarray()])
    for factor in reversed(FACTORS):
        expected = np.array([plainly_cut(row, width, share) for row in factor @ expected])
    given = start.data, start.indices.astype(np.uint32), start.indptr.astype(np.int64)
    found = sparse.csr_array(cut_product(PAIRS, ANGLES, given, width, share), shape=(D, 9))
    assert np.allclose(found.toarray(), expected)
