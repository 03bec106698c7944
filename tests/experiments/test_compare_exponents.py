"""`exponent` in `compare`: whose it is, and how often the other methods run."""

import numpy as np
import pandas as pd
import pytest

import givens_explorer as gx

pytestmark = pytest.mark.usefixtures("registry")


def test_only_lp_is_run_for_each_exponent_and_the_others_fill_level_rows():
    calls = []

    def counted(residual):
        calls.append(residual.copy())
        yield 0, 1, 0.3

    gx.register_method("counted", counted)
    table = gx.compare("random", ["lp", "counted"], exponent=[0.5, 2, 4], d=[6, 7], seeds=2)
    assert len(calls) == 4 and len(table) == 24
    for row in table.itertuples():
        options = {"exponent": row.exponent} if row.method == "lp" else {}
        problem = gx.random_orthogonal(row.d, row.seed)
        assert row.error == gx.factorize(problem, row.method, **options).error


def test_a_function_keeps_its_exponent_unless_the_built_in_lp_is_there():
    given = []

    def target(seed, exponent=None):
        given.append(exponent)
        return gx.dct(4)

    gx.compare(target, "l1", exponent=[7, 8], seeds=1)
    with pytest.warns(gx.InputWarning, match="exponent goes to the method .* not to target"):
        gx.compare(target, ["l1", "lp"], exponent=[1, 2], seeds=1)
    with pytest.warns(gx.InputWarning, match="takes the place"):
        gx.register_potential("lp", np.sqrt)
    gx.compare(target, "lp", exponent=9, seeds=1)
    assert given == [7, 8, None, 9]


def test_an_exponent_that_no_run_can_take_is_refused_before_any():
    with pytest.raises(gx.InputError, match="lp, which is not among the methods"):
        gx.compare("dct", d=4, exponent=2)
    with pytest.raises(gx.InputError, match="at most 4, not 5"):
        gx.compare("dct", "lp", d=4, exponent=[1, 5])


@pytest.mark.slow
def test_workers_take_a_potential_and_an_exponent():
    steepness = 30
    gx.register_potential("mine", lambda x: np.log1p(steepness * x))

    def rows(**where):
        table = gx.compare("random", ["mine", "lp"], d=8, exponent=[1, 3], seeds=2, **where)
        return table.drop(columns="seconds")

    here = rows()
    assert here["error"].notna().all()
    pd.testing.assert_frame_equal(rows(workers=1), here, check_exact=True)
