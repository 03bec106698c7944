"""Each complex kernel against a plain version of its definition."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import givens_explorer as gx
from givens_explorer.kernels import axes
from givens_explorer.kernels.blocks import block_gain, block_turn
from givens_explorer.kernels.fit import new_fit, refit
from givens_explorer.kernels.rotations import rotate
from givens_explorer.kernels.zeros import commonest_angle, supports
from tests import plain


def matrix_of(turn, d=2, i=0, j=1):
    return plain.givens(d, i, j, abs(turn), np.angle(turn))


@st.composite
def row_pairs(draw, lengths=(1, 2, 3, 17, 64, 300)):
    """Dense, sparse, heavy-tailed and tie-ridden rows."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    shape = 2, draw(st.sampled_from(lengths))
    sizes = {
        "dense": rng.rayleigh(size=shape),
        "sparse": rng.rayleigh(size=shape) * (rng.random(shape) < 0.3),
        "heavy": 10.0 ** rng.uniform(-4, 0, shape),
        "ties": rng.integers(0, 2, shape),
    }[draw(st.sampled_from(["dense", "sparse", "heavy", "ties"]))]
    rows = sizes * np.exp(2j * np.pi * rng.random(shape))
    return rows / 2 ** np.ceil(np.log2(max(np.linalg.norm(rows), 1)))


@given(row_pairs(), st.complex_numbers(max_magnitude=7, allow_subnormal=False))
def test_a_turn_multiplies_by_the_conjugate_transpose_of_g(rows, turn):
    expected = matrix_of(turn).conj().T @ rows
    rotate(*rows, turn)
    assert np.allclose(rows, expected, rtol=0, atol=1e-14)


@settings(max_examples=300)
@given(row_pairs())
def test_the_search_matches_trying_the_heaviest_kinks_and_its_bound_is_just_above(rows):
    (gain, turn), (plain_gain, move) = axes.best_turn(*rows, 0.0), plain.complex_turn(*rows)
    assert gain == pytest.approx(plain_gain, abs=1e-12)
    if gain > 1e-9:
        assert np.allclose(matrix_of(turn), plain.givens(2, 0, 1, *move), atol=1e-12)
    rough = np.empty((2, 3, rows.shape[1]), np.float32)
    norm = sum(map(axes.narrow, rows, rough))
    assert norm == pytest.approx(np.abs(rows).sum())
    for bar in 0.0, 0.01 * norm, norm:
        assert gain <= axes.rough_gain(*rough, norm, bar) <= max(gain, bar) + 1e-4 * norm
    assert gain <= axes.rough_gain(*rough, norm, np.inf) <= gain + 1e-4 * norm


@settings(max_examples=200)
@given(row_pairs([2]))
def test_the_best_turn_of_a_block_reaches_its_nuclear_norm(block):
    nuclear = np.linalg.svd(block, compute_uv=False).sum()
    assert block_gain(*block.ravel()) == pytest.approx(nuclear - np.abs(block.diagonal()).sum())
    turned = matrix_of(block_turn(*block.ravel())).conj().T @ block
    assert np.abs(turned.diagonal()).sum() == pytest.approx(nuclear)


@pytest.mark.parametrize("turn", [0.3j, np.pi / 4 * np.exp(2j), 1.2 - 0.4j])
def test_the_commonest_kink_brings_hidden_zeros_back(turn):
    rows = gx.random_unitary(12).matrix[:2].copy()
    rows[0, :4] = rows[1, 4:7] = rows[:, 11] = 0
    assert supports(*rows) == (4, 7)
    rotate(*rows, turn)
    count, back = commonest_angle(*rows)
    assert (supports(*rows), count) == ((11, 0), 7)
    assert (np.abs(matrix_of(back).conj().T @ rows) < 1e-14).sum() == 9


def test_a_sweep_puts_the_best_of_all_rotations_in_each_place():
    def most(m, pair):
        nuclear = np.linalg.svd(m[np.ix_(pair, pair)], compute_uv=False).sum()
        return nuclear + np.abs(np.delete(m.diagonal(), pair)).sum()

    problem = gx.random_unitary(7)
    f = gx.factorize(problem, "elimination", budget=12).factorization
    m, old_turns = problem.matrix @ plain.rebuild(f).conj().T, f.angles * np.exp(1j * f.phases)
    pairs, turns, _ = refit(new_fit(m), f.pairs.copy(), old_turns, np.nan, 12)
    for old_pair, old, pair, turn in zip(f.pairs, old_turns, pairs, turns, strict=True):
        m = m @ matrix_of(old, 7, *old_pair)
        best = max(most(m, list(rows)) for rows in combinations(range(7), 2))
        m = matrix_of(turn, 7, *pair).conj().T @ m
        assert np.abs(m.diagonal()).sum() == pytest.approx(best, abs=1e-10)
