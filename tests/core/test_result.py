"""A result's data: its residual, and its trace as a table."""

from dataclasses import fields, replace

import numpy as np
import pytest

import givens_explorer as gx

STAR = gx.graph_fourier(gx.random_graph("star", 12))
CASES = {
    "real": (gx.planted(12, 40), "l1", {}),
    "complex": (gx.random_unitary(8), "greedy", {}),
    "two-sided": (gx.planted(12, 40), "l1-two-sided", {}),
    "polished": (gx.dct(12), "greedy", {"polish": 2}),
    "rebased": (STAR, "best", {"budget": 6}),
    "circuit": (gx.random_orthogonal(5), "circuit", {"budget": 4}),
}


@pytest.fixture(scope="module", params=CASES)
def result(request):
    problem, method, options = CASES[request.param]
    return gx.factorize(problem, method, **options)


def test_the_residual_is_as_far_from_the_identity_as_the_error_says(result):
    d, residual = result.problem.dimension, result.residual
    assert residual == pytest.approx(
        result.factorization.toarray().conj().T @ result.problem.matrix
    )
    assert np.linalg.norm(residual - np.eye(d)) / np.sqrt(d) == pytest.approx(result.error)


def test_the_table_has_the_target_and_then_the_trace(result):
    frame, target = result.to_frame(), result.problem.matrix
    d = len(target)
    assert list(frame) == [field.name for field in fields(gx.Step)]
    assert frame["index"].tolist() == frame.index.tolist() == list(range(len(frame)))
    for name, column in result.trace.items():
        np.testing.assert_array_equal(frame[name][1:].to_numpy(column.dtype), column)
    first = frame.iloc[0]
    assert first[["i", "j", "angle", "side", "phase"]].isna().all() and first["seconds"] == 0
    assert first["l1"] == pytest.approx(np.abs(target).sum() / d)
    assert first["density"] == np.mean(np.abs(target) > 0.1 / np.sqrt(d))
    if result.method != "circuit":
        assert first["error"] == pytest.approx(gx.sym_frobenius(target, np.eye(d)) / np.sqrt(d))


def test_a_result_that_does_not_know_its_start_measures_it(result):
    """As one from an old pickle, or from `polish`."""
    measures = ["l1", "error", "density", "off_diagonal"]
    known, measured = (
        r.to_frame().loc[0, measures] for r in (result, replace(result, _start=None))
    )
    assert measured.tolist() == pytest.approx(known.tolist())


def test_a_run_that_has_not_begun_has_one_row():
    result = gx.Run(gx.dct(4)).result()
    assert result.to_frame()["error"].tolist() == [result.error]
