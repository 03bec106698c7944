"""`X @ F`, whose samples lie in rows, against the dense product."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import givens_explorer as gx
from tests.plain import rebuild

LAYOUTS = (
    lambda x: x,
    np.asfortranarray,
    lambda x: x[::-1],
    lambda x: np.repeat(x, 2, axis=0)[::2],
    lambda x: np.repeat(x, 2, axis=1)[:, ::2],
)


def product(d, unitary):
    random = np.random.default_rng(d)
    count = 3 * d if d > 1 else 0
    pairs = [np.sort(random.choice(d, 2, replace=False)) for _ in range(count)]
    angles, phases = random.uniform(-3, 3, (2, count))
    signs = np.exp(1j * random.uniform(-3, 3, d)) if unitary else random.choice([-1, 1], d)
    return gx.Factorization(pairs, angles, random.permutation(d), signs, phases=phases * unitary)


@given(
    d=st.integers(1, 20),
    count=st.sampled_from([0, 1, 2, 7, 8, 9, 32, 33, 77]),
    unitary=st.booleans(),
    dtype=st.sampled_from([np.float64, np.float32, np.int16, np.complex128]),
    layout=st.sampled_from(LAYOUTS),
)
def test_rows_are_transformed_as_by_the_dense_matrix(d, count, unitary, dtype, layout):
    f = product(d, unitary)
    real, imaginary = 10 * np.random.default_rng(0).standard_normal((2, count, d))
    x = layout(real + 1j * imaginary if dtype is np.complex128 else real.astype(dtype))
    dense, before = rebuild(f), x.copy()
    for operator, matrix in (f, dense), (f.T, dense.T), (f.H, dense.conj().T):
        np.testing.assert_allclose(x @ operator, x @ matrix, atol=1e-11)
    np.testing.assert_array_equal(x, before)


@pytest.mark.parametrize(("d", "count"), [(64, 1000), (8200, 70)], ids=["threads", "tiles"])
def test_a_large_batch_gives_what_columns_do(d, count):
    f, x = product(d, False), np.random.default_rng(0).standard_normal((count, d))
    np.testing.assert_array_equal(x @ f, (f.T @ x.T.copy()).T)
    np.testing.assert_array_equal(x @ f.T, (f @ x.T.copy()).T)
