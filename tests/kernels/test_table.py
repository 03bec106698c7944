import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from givens_explorer.kernels.table import TIE, best_pair, empty_table, store
from tests import plain


@given(st.integers(0, 2**32), st.integers(2, 12))
def test_the_table_follows_a_plain_search_through_updates_and_ties(seed, d):
    rng = np.random.default_rng(seed)
    table, dense = empty_table(d), np.zeros((d, d))
    for i in rng.integers(d, size=30):
        dense[i] = dense[:, i] = rng.integers(1, 4, d) + rng.uniform(0, TIE / 2, d)
        store(*table, i, dense[i], 0)
        assert best_pair(*table, TIE)[:2] == plain.best_move(d, lambda a, b: (dense[a, b], 0))[:2]
