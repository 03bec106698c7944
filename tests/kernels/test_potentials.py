"""The kernels behind `lp`, each against its plain definition."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import givens_explorer as gx
from givens_explorer.algorithms.potentials import power_potential
from givens_explorer.kernels.partners import screen
from givens_explorer.kernels.potential_search import quartic_turn
from givens_explorer.kernels.potential_table import potential_after, table_error, tabulate
from givens_explorer.kernels.scans import largest
from tests import plain

EXPONENTS = 0.3, 1, 1.5, 1.995, 2, 2.0000001, 4


def turned(rows, turn):
    angle, phase = (abs(turn), np.angle(turn)) if isinstance(turn, complex) else (turn, 0)
    return plain.givens(2, 0, 1, angle, phase).conj().T @ rows


@pytest.mark.parametrize("exponent", EXPONENTS)
def test_the_family_of_potentials_is_its_formula(exponent):
    sizes = np.array([0, 1e-300, 1e-9, 0.01, 0.5, 1])
    expected = plain.power_potential(sizes, exponent)
    np.testing.assert_allclose(power_potential(exponent)(sizes), expected, rtol=1e-5, atol=1e-200)


@pytest.mark.parametrize("exponent", EXPONENTS)
@pytest.mark.parametrize("unitary", [False, True])
def test_the_table_gives_the_potential_within_the_error_that_it_claims(exponent, unitary):
    phi = power_potential(exponent)
    table = tabulate(phi)
    for k in 1, 10, 200:  # with ones, with zeros, and dense
        rows = gx.planted(19, k, unitary=unitary).matrix[:2].copy()
        for turn in (0j, 0.3 - 0.2j) if unitary else (0.0, -0.4):
            found = potential_after(*rows, turn, table, np.empty(rows.size))
            expected = phi(np.abs(turned(rows, turn))).sum()
            assert abs(found - expected) <= 1.1 * rows.size * table_error(phi, table)
    assert table_error(phi, table) < (1e-6 if exponent >= 1 else 1e-3)


def test_a_jump_shows_in_the_tables_error():
    def jump(x):
        return (x > 0.123) * 1.0

    assert table_error(jump, tabulate(jump)) > 0.05


@given(st.integers(0, 1000))
def test_the_quartic_turn_is_the_best_on_a_grid(seed):
    rows = gx.random_orthogonal(9, seed).matrix[:2].copy()
    best = max((turned(rows, angle) ** 4).sum() for angle in np.linspace(0, np.pi / 2, 200))
    assert (turned(rows, quartic_turn(*rows)) ** 4).sum() >= best - 1e-12


@given(st.integers(0, 1000), st.floats(-3, 3))
def test_the_quartic_turn_follows_a_phase(seed, phase):
    rows = gx.random_orthogonal(9, seed).matrix[:2].copy()
    phased = rows * np.exp([[1j * phase], [0]])
    found = (np.abs(turned(phased, quartic_turn(*phased))) ** 4).sum()
    assert found == pytest.approx((turned(rows, quartic_turn(*rows)) ** 4).sum())


@given(st.lists(st.integers(-1, 6), min_size=1, max_size=300), st.data())
def test_the_largest_are_those_of_a_sort(values, data):
    near, count = (data.draw(st.integers(0, len(values) - 1)) for _ in range(2))
    expected = sorted(range(len(values)), key=lambda k: (-values[k], k ^ near))[: count + 1]
    assert largest(np.array(values, np.float32), count + 1, near).tolist() == expected


def test_the_screen_sums_over_the_32_heaviest_columns():
    matrix = gx.random_unitary(50).matrix.copy()
    sizes = np.abs(matrix)
    heavy = np.argsort(-sizes[7])[:32]
    found = screen(matrix[7], sizes.T.astype(np.float32, order="C"))
    np.testing.assert_allclose(found, sizes[:, heavy] @ sizes[7, heavy], rtol=1e-5)
