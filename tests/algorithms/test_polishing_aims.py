"""`polish` lowers the measure that it is given, and `polish=` says when it harms another."""

import itertools
import warnings

import networkx as nx
import numpy as np
import pytest
import scipy

import givens_explorer as gx
from givens_explorer.core.errors import collect_notes
from givens_explorer.events import Progress
from givens_explorer.run import PolishingRun

MEASURES = "error", "eigenspace_error", "off_diagonal"
ROUNDING = 1e-13


def hermitian(seed, d=12):
    """A complex target whose eigenvalues come in threes."""
    matrix = scipy.stats.unitary_group.rvs(d, random_state=seed)
    return gx.Problem(matrix, eigenvalues=np.arange(d) // 3 - 1.0)


TARGETS = {
    "tree": lambda seed: gx.graph_fourier(nx.barabasi_albert_graph(20, 1, seed=seed)),
    "grid": lambda seed: gx.graph_fourier(nx.grid_2d_graph(4, 4 + seed)),
    "ring": lambda seed: gx.graph_fourier(nx.cycle_graph(13 + seed), normalized=True),
    "pieces": lambda seed: gx.graph_fourier(nx.gnm_random_graph(18, 16, seed=seed)),
    "complex": hermitian,
}


def nearest(shares):
    """The columns, in the order of the rows with which they share most."""
    return scipy.optimize.linear_sum_assignment(shares, maximize=True)[1]


def dense(measure, problem, factorization):
    """Each measure by its definition, from dense matrices."""
    u, v, values = problem.matrix, factorization.toarray(), problem.eigenvalues
    if measure == "off_diagonal":
        s = u * values @ u.conj().T
        turned = v.conj().T @ s @ v
        return np.linalg.norm(turned - np.diag(turned.diagonal())) / np.linalg.norm(s)
    overlap = np.abs(u.conj().T @ v)
    same = np.eye(len(u)) > 0 if measure == "error" else np.isclose(values[:, None], values)

    def distance(order):
        squares = 0
        for space in np.unique(same, axis=0):
            own, found = u[:, space], v[:, order[space]]
            rotation, _ = scipy.linalg.polar(own.conj().T @ found)
            squares += np.linalg.norm(own @ rotation - found) ** 2
        return np.sqrt(squares / len(u))

    return min(distance(nearest(overlap)), distance(nearest(np.sqrt(same @ overlap**2))))


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("target", TARGETS)
def test_the_measure_falls_and_never_rises(target, measure):
    shares = []
    for seed, method in itertools.product(range(3), ["l1", "greedy", "jacobi", "elimination"]):
        problem = TARGETS[target](seed)
        rough = gx.factorize(problem, method, budget=2 * problem.dimension).factorization
        result = gx.polish(rough, problem, sweeps=4, measure=measure)
        before, after = (dense(measure, problem, f) for f in (rough, result.factorization))
        assert result.problem is problem
        assert len(result.factorization.angles) == len(rough.angles)
        assert getattr(result, measure) == pytest.approx(after, abs=1e-9)
        assert (np.diff([before, *result.sweeps, after]) < 1e-9).all()
        assert (np.diff(result.sweeps) <= 0).all()
        shares += [after / before] if before > 1e-6 else []
    assert len(shares) > 6 and np.median(shares) < 0.9


@pytest.mark.parametrize("measure", MEASURES[1:])
def test_aiming_at_a_measure_beats_aiming_at_the_error(measure):
    problem = gx.graph_fourier(nx.barabasi_albert_graph(40, 1, seed=0))
    rough = gx.factorize(problem, "jacobi", budget=80).factorization
    aimed, plain = (gx.polish(rough, problem, measure=m).factorization for m in (measure, "error"))
    assert dense(measure, problem, aimed) < 0.8 * dense(measure, problem, plain)


@pytest.mark.parametrize("measure", MEASURES[1:])
def test_an_exact_transform_is_left_alone(measure):
    star = gx.graph_fourier(nx.star_graph(37), normalized=True)
    exact = gx.factorize(star, "jacobi").factorization
    result = gx.polish(exact, star, measure=measure)
    assert np.array_equal(result.factorization.angles, exact.angles)
    assert (result.sweeps, result.stop_reason) == ((), "stalled")
    assert dense(measure, star, result.factorization) < ROUNDING


@pytest.mark.parametrize("measure", MEASURES[1:])
def test_no_rotation_and_no_edge_are_no_trouble(measure):
    ring, empty = gx.graph_fourier(nx.cycle_graph(6)), gx.graph_fourier(nx.empty_graph(6))
    nothing = gx.factorize(ring, budget=0)
    polished = gx.polish(nothing.factorization, ring, measure=measure)
    assert getattr(polished, measure) == getattr(nothing, measure)
    some = gx.factorize(ring, budget=4).factorization
    assert getattr(gx.polish(some, empty, measure=measure), measure) < ROUNDING


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("measure", MEASURES[1:])
def test_real_and_complex_may_be_mixed(measure):
    problems = gx.graph_fourier(nx.cycle_graph(12)), hermitian(0)
    for old, new in problems, problems[::-1]:
        rough = gx.factorize(old, "greedy").factorization
        polished = gx.polish(rough, new, measure=measure).factorization
        assert dense(measure, new, polished) < 0.7 * dense(measure, new, rough)


@pytest.mark.slow
@pytest.mark.parametrize("measure", MEASURES[1:])
@pytest.mark.parametrize("target", ["ring", "complex"])
def test_a_circuit_keeps_its_wiring(target, measure):
    problem = TARGETS[target](0)
    rough = gx.factorize(problem, "circuit", budget=24).factorization
    polished = gx.polish(rough, problem, measure=measure).factorization
    assert np.array_equal(polished.pairs, rough.pairs)
    assert polished.permutation.tolist() == list(range(problem.dimension))
    assert polished.to_qasm()
    assert dense(measure, problem, polished) < 0.999 * dense(measure, problem, rough)


@pytest.mark.parametrize("measure", MEASURES)
def test_a_stop_in_the_middle_of_a_sweep_keeps_the_whole_ones(measure):
    problem = TARGETS["grid"](1)
    rough = gx.factorize(problem, "greedy", budget=40).factorization
    run = PolishingRun(rough, problem, 5, measure)
    run.subscribe(lambda e: isinstance(e, Progress) and "sweep 3" in e.stage and run.stop())
    run.step()
    stopped, two = run.result(), gx.polish(rough, problem, sweeps=2, measure=measure)
    assert (stopped.stop_reason, stopped.sweeps) == ("stopped", two.sweeps)
    assert dense(measure, problem, stopped.factorization) == pytest.approx(two.sweeps[-1])


def test_a_plain_matrix_has_the_off_diagonal_norm_that_its_result_reports():
    problem = gx.dft(10)
    rough = gx.factorize(problem, "jacobi", budget=20).factorization
    polished = gx.polish(rough, problem, measure="off_diagonal").factorization
    known = gx.Problem(problem.matrix, eigenvalues=np.arange(1, 11))
    assert dense("off_diagonal", known, polished) < 0.95 * dense("off_diagonal", known, rough)


def test_a_measure_that_cannot_be_had_is_refused():
    problem = TARGETS["ring"](0)
    rough = gx.factorize(problem).factorization
    for unknown in "l1", "off-diagonal", None, ["error"]:
        with pytest.raises(gx.InputError, match=r"Choose from 'error', 'eigenspace_error', 'off_"):
            gx.polish(rough, problem, measure=unknown)
    for measure in MEASURES[1:]:
        with pytest.raises(gx.InputError, match=r"needs eigenvalues.*graph_fourier"):
            gx.polish(rough, problem.matrix, measure=measure)


@pytest.mark.parametrize(
    ("graph", "method"),
    [(nx.les_miserables_graph(), "spectral"), (nx.karate_club_graph(), "jacobi")],
)
def test_the_keyword_says_what_it_has_harmed(graph, method):
    problem, measure = gx.graph_fourier(graph), "off_diagonal"
    rough = gx.factorize(problem, method).factorization
    with pytest.warns(gx.InputWarning, match=rf"polish\(\.\.\., measure='{measure}'\)") as heard:
        result = gx.factorize(problem, method, polish=10)
    before, after = (dense(measure, problem, f) for f in (rough, result.factorization))
    (warning,) = heard
    assert f"from {before:.3g} to {after:.3g}" in str(warning.message)
    assert warning.filename == __file__
    assert np.array_equal(
        result.factorization.angles, gx.polish(rough, problem).factorization.angles
    )


def test_where_eigenvalues_repeat_it_warns_just_when_the_eigenspace_error_rises():
    harmed = []
    for seed in range(30):
        matrix = scipy.stats.ortho_group.rvs(8, random_state=seed)
        problem = gx.Problem(matrix, eigenvalues=np.arange(8) > 0)
        with collect_notes() as notes:
            results = [gx.factorize(problem, "l1", budget=8, polish=n) for n in (0, 5)]
        before, after = (dense("eigenspace_error", problem, r.factorization) for r in results)
        harmed.append(after > 1.01 * before)
        assert ("measure='eigenspace_error'" in "".join(notes)) == harmed[-1]
    assert any(harmed) and not all(harmed)


def test_a_run_warns_that_multiscale_loses_its_constant_vector():
    run = gx.Run(gx.graph_fourier(nx.karate_club_graph()), "multiscale", polish=2)
    with pytest.warns(gx.InputWarning, match="no longer keep a constant signal"):
        list(run)
    assert np.sort(np.abs(run.result().factorization.T @ np.ones(34)))[-2] > 1e-3


def test_polishing_that_does_no_harm_is_silent():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        gx.factorize(gx.graph_fourier(nx.les_miserables_graph()), "l1", polish=3)
        gx.factorize(gx.planted(16, 60), "greedy", polish=3)
