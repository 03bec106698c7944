"""`lp` and users' potentials, judged in plain NumPy; and the trap that catches `l1`."""

import math
from fractions import Fraction
from functools import partial
from itertools import combinations

import numba
import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.algorithms import METHODS
from tests import plain

pytestmark = pytest.mark.usefixtures("registry")

POTENTIALS = {
    "logarithm": lambda x: np.log1p(30 * x),
    "count": lambda x: x > 0.1,
    "wavy": lambda x: np.sin(40 * x),
    "offset": lambda x: 1e-6 * (7 + np.sqrt(1 - x)),
}


def method_for(potential):
    """The keywords of a run, and the potential as a plain function."""
    if potential in POTENTIALS:
        gx.register_potential(potential, POTENTIALS[potential])
        return {"method": potential}, POTENTIALS[potential]
    return {"method": "lp", "exponent": potential}, partial(plain.power_potential, p=potential)


def gains_of(run, phi):
    """The residual before each step, and by how much the step lowered the potential."""
    before = run.residual
    for _ in run:
        after = run.residual
        costs = [1.0 * phi(np.minimum(np.abs(matrix), 1)) for matrix in (before, after)]
        yield before, math.fsum((costs[0] - costs[1]).ravel())
        before = after


@pytest.mark.parametrize("potential", [0.05, 0.5, 1, 1.5, 2, 3, 4, *POTENTIALS])
@pytest.mark.parametrize(
    ("problem", "budget"),
    [
        (gx.random_orthogonal(6), 300),
        (gx.random_unitary(5), 200),
        (gx.planted(36, 30), 300),
        (gx.dct(40), 100),
        (gx.planted(130, 400, unitary=True), 30),
    ],
    ids=["real", "complex", "sparse", "structured", "screened"],
)
def test_every_step_lowers_the_potential(problem, budget, potential):
    keywords, phi = method_for(potential)
    run = gx.Run(problem, budget=budget, **keywords)
    gains = [gain for _, gain in gains_of(run, phi)]
    assert gains and min(gains) > 0
    result = run.result()
    distance = np.linalg.norm(plain.rebuild(result.factorization) - problem.matrix)
    assert distance / math.sqrt(problem.dimension) == pytest.approx(result.error, abs=1e-9)


def best_gain_on_a_grid(matrix, phi):
    angles, phases = np.linspace(-np.pi / 4, np.pi / 4, 1441), np.ones(1)
    if np.iscomplexobj(matrix):
        angles, phases = np.linspace(0, np.pi / 4, 61), np.exp(1j * np.radians(range(0, 360, 3)))
    c, s = np.cos(angles)[:, None, None], np.outer(np.sin(angles), phases)[..., None]
    gains = []
    for x, y in combinations(matrix, 2):
        after = phi(np.abs(c * x - s * y)) + phi(np.abs(s.conj() * x + c * y))
        gains.append(phi(np.abs([x, y])).sum() - after.sum(axis=-1).min())
    return max(gains)


@pytest.mark.parametrize("potential", [0.5, 1, 1.1, 1.5, 2, 4, "logarithm"])
@pytest.mark.parametrize(
    "problem",
    [gx.random_orthogonal(8, 1), gx.planted(10, 14), gx.dct(6), gx.random_unitary(4)],
    ids=["random", "planted", "structured", "complex"],
)
def test_on_a_small_target_the_step_is_within_a_percent_of_the_best(problem, potential):
    keywords, phi = method_for(potential)
    steps = list(gains_of(gx.Run(problem, budget=12, **keywords), phi))
    assert len(steps) >= 6
    for before, gain in steps:
        assert gain >= 0.99 * best_gain_on_a_grid(before, phi)


def test_with_the_papers_potential_a_small_target_gets_the_papers_rotations():
    problem = gx.random_orthogonal(12)
    ours, papers = (
        gx.factorize(problem, *method, **options).factorization
        for *method, options in [("lp", {"exponent": 1}), ("l1", {})]
    )
    np.testing.assert_array_equal(ours.pairs, papers.pairs)
    np.testing.assert_allclose(ours.angles, papers.angles, atol=1e-9)


@pytest.mark.parametrize("problem", [gx.hadamard(256), gx.dft(256)], ids=["Hadamard", "DFT"])
def test_it_finds_the_fast_transforms(problem):
    result, d = gx.factorize(problem, "lp"), problem.dimension
    assert (result.stop_reason, len(result.trace["i"])) == ("exact", d * math.log2(d) / 2)


def test_it_beats_both_of_the_papers_methods_on_a_graph_by_a_quarter():
    problem = gx.graph_fourier(gx.random_graph("barabasi-albert", 256))
    ours, *papers = (gx.factorize(problem, method).error for method in ("lp", "l1", "greedy"))
    assert 0.7 < ours / min(papers) < 0.8


def test_the_rotations_do_not_depend_on_the_threads():
    problem, most = gx.planted(400, 2000), numba.get_num_threads()
    many = gx.factorize(problem, "lp", budget=100).factorization
    numba.set_num_threads(1)
    try:
        one = gx.factorize(problem, "lp", budget=100).factorization
    finally:
        numba.set_num_threads(most)
    np.testing.assert_array_equal(one.pairs, many.pairs)
    np.testing.assert_array_equal(one.angles, many.angles)


@pytest.mark.parametrize("exponent", [0, -1, 4.01, math.nan, math.inf, "1.5", None, True, 1j])
def test_an_exponent_out_of_range_is_refused(exponent):
    with pytest.raises(gx.InputError, match="exponent must be"):
        gx.Run(np.eye(2), "lp", exponent=exponent)


def test_the_exponent_is_lps_alone_and_its_result_says_it():
    with pytest.raises(gx.InputError, match="exponent= is for lp, not for l1"):
        gx.Run(np.eye(2), "l1", exponent=2)
    assert "lp with exponent 0.5 on" in repr(gx.factorize(gx.dct(4), "lp", exponent=0.5))


@pytest.mark.parametrize(
    ("phi", "reason"),
    [
        (math.sqrt, "must be vectorised, but .* raised TypeError"),
        (lambda x: x if x < 0.5 else 1, "must be vectorised, but .* raised ValueError"),
        (lambda x: np.sqrt(x).sum(), "one value for each size"),
        (lambda x: None, "one value for each size"),
        (lambda x: x / x.max(), "each size by itself"),
        (np.cumsum, "each size by itself"),
        (np.vectorize(lambda x: math.sqrt(x) if x else 0), r"otypes=\[float\]"),
        (lambda x, p: x**p, "must take one argument"),
        (np.log, "must be finite .* at 0 it is -inf"),
        (lambda x: -x * x * np.log(x), "at 0 it is nan. For a logarithm"),
        (lambda x: 1 / (1 - x), "at 1 it is inf"),
        (np.square, "same for all orthogonal matrices"),
        (lambda x: 3 - 0.1 * x**2, "same for all orthogonal matrices"),
        (np.zeros_like, "same for all orthogonal matrices"),
        (lambda x: x > 0, "To count entries, write x > 1e-9"),
        (lambda x: 1j * x, "real numbers"),
        (1.5, "must be a function"),
    ],
)
def test_a_faulty_potential_is_refused_with_the_reason(phi, reason):
    with pytest.raises(gx.InputError, match=reason):
        gx.register_potential("faulty", phi)
    assert "faulty" not in METHODS


def test_a_potential_may_overwrite_its_argument():
    gx.register_potential("root", lambda x: np.sqrt(x, out=x))
    own, lp = gx.factorize(gx.dct(9), "root"), gx.factorize(gx.dct(9), "lp", exponent=0.5)
    assert own.error == pytest.approx(lp.error)


def test_a_users_lp_keeps_its_place_but_l1_cannot_be_replaced():
    with pytest.raises(gx.InputError, match="built-in"):
        gx.register_potential("l1", np.sqrt)
    with pytest.warns(gx.InputWarning, match="takes the place of the built-in 'lp'"):
        gx.register_method("lp", lambda residual: [(0, 1, 0.25)])
    assert gx.factorize(gx.dct(4), "lp").trace["angle"].tolist() == [0.25]
    with pytest.raises(gx.InputError, match="for the built-in lp, which your own has replaced"):
        gx.factorize(gx.dct(4), "lp", exponent=3)


def determinant(matrix):
    rows, product = [[Fraction(int(entry)) for entry in row] for row in matrix], 1
    while rows:
        pivot = rows.pop(next(n for n, row in enumerate(rows) if row[0]))
        product *= pivot[0]
        rows = [
            [entry - row[0] / pivot[0] * top for entry, top in zip(row, pivot, strict=True)][1:]
            for row in rows
        ]
    return abs(product)


def test_the_weighing_matrix_is_a_strict_local_minimum():
    twice = (2 * gx.weighing().matrix).astype(int)
    assert twice[:2].tolist() == [[-1, 1, 1, 0, 1, 0, 0], [0, -1, 1, 1, 0, 1, 0]]
    np.testing.assert_array_equal(twice @ twice.T, 4 * np.eye(7))
    changes = []
    for i, j in combinations(range(7), 2):
        skew = np.zeros((7, 7), int)
        skew[i, j], skew[j, i] = 1, -1
        assert (twice * (skew @ twice)).sum() == 0
        changes.append((skew @ twice)[twice == 0])
    assert determinant(changes) == 65_536


def test_who_leaves_the_trap():
    def moves(method, **options):
        return len(gx.factorize(gx.weighing(), method, **options).trace["i"])

    assert moves("l1") == moves("lp") == moves("lp", exponent=2) == 0
    assert moves("lp", exponent=4) > 0 and moves("greedy") > 0
    assert gx.factorize(gx.weighing(), "elimination").error < 1e-12
    assert moves("elimination") == 12
