import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from givens_explorer.kernels.bins import narrow, rough_gain
from givens_explorer.kernels.kinks import best_turn
from givens_explorer.kernels.zeros import commonest_angle, supports
from tests import plain


@st.composite
def row_pairs(draw):
    """Dense, sparse, heavy-tailed and tie-ridden rows."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    shape = 2, draw(st.sampled_from([1, 2, 3, 17, 64, 300]))
    rows = {
        "dense": rng.standard_normal(shape),
        "sparse": rng.standard_normal(shape) * (rng.random(shape) < 0.3),
        "heavy": rng.standard_normal(shape) * 10.0 ** rng.uniform(-8, 0, shape),
        "ties": rng.integers(-2, 3, shape).astype(float),
    }[draw(st.sampled_from(["dense", "sparse", "heavy", "ties"]))]
    return rows / max(np.linalg.norm(rows), 1)


@settings(max_examples=300)
@given(row_pairs())
def test_the_exact_search_matches_trying_every_kink(rows):
    gain, angle = best_turn(*rows, 0.0)
    plain_gain, plain_angle = plain.best_turn(*rows)
    assert gain == pytest.approx(plain_gain, abs=1e-13)
    assert angle == pytest.approx(plain_angle, abs=2e-7)
    assert -math.pi / 4 < angle <= math.pi / 4


@settings(max_examples=300)
@given(row_pairs())
def test_both_bounds_are_above_the_gain_and_not_far_above(rows):
    gain, norm = plain.best_turn(*rows)[0], np.abs(rows).sum()
    binned, angle = best_turn(*rows, math.inf)
    assert math.isnan(angle)
    assert gain - 1e-14 <= binned <= gain + 0.1 * norm + 1e-11
    rough = np.empty(rows.shape, np.float32)
    narrowed = sum(map(narrow, rows, rough))
    assert narrowed == pytest.approx(norm)
    for first in -6.5, -3.3:
        six = rough_gain(*rough, narrowed, first, math.inf)
        assert gain - 1e-14 <= six <= gain + 0.2 * norm
        for bar in six, 0.0:  # ten bins, if they help, and fourteen
            more = rough_gain(*rough, narrowed, first, bar)
            assert gain - 1e-14 <= more <= six + 1e-6 * norm


@given(st.integers(0, 2**32))
def test_proposition_1_every_local_minimum_has_a_zero(seed):
    x, y = np.random.default_rng(seed).standard_normal((2, 6))
    angles = np.linspace(0, math.pi / 2, 20_000, endpoint=False)[:, None]
    turned = np.hstack(
        [np.cos(angles) * x - np.sin(angles) * y, np.sin(angles) * x + np.cos(angles) * y]
    )
    g = np.abs(turned).sum(axis=1)
    minima = (g <= np.roll(g, 1)) & (g <= np.roll(g, -1))
    assert np.abs(turned[minima]).min(axis=1).max() < 5e-4

    gain, angle = best_turn(x, y, 0.0)
    assert g[0] - gain <= g.min() + 1e-12
    assert np.abs(plain.givens(2, 0, 1, angle).T @ [x, y]).min() < 1e-14


@given(st.integers(0, 2**32), st.integers(2, 20))
def test_points_that_were_on_an_axis_are_counted_and_put_back(seed, hidden):
    rng = np.random.default_rng(seed)
    rows = rng.standard_normal((2, 40))
    rows[rng.integers(2, size=hidden), np.arange(hidden)] = 0
    assert supports(*rows) == (40 - hidden, hidden)
    mixed = plain.givens(2, 0, 1, rng.uniform(0, 6)) @ rows
    count, angle = commonest_angle(*mixed)
    assert count == hidden
    assert (np.abs(plain.givens(2, 0, 1, angle).T @ mixed) < 1e-14).sum() == hidden


@pytest.mark.parametrize("kinds", [1, 3, 300, 10**6])
def test_the_commonest_angle_is_counted_as_a_tally_would(kinds):
    rng = np.random.default_rng(kinds)
    drawn = rng.integers(kinds, size=700)
    angles = (drawn + 0.5) / kinds * np.pi / 2 + rng.integers(4, size=700) * np.pi / 2
    x, y = rng.uniform(0.5, 2, 700) * [np.cos(angles), np.sin(angles)]
    assert commonest_angle(x, y)[0] == np.bincount(drawn).max()
