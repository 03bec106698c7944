"""An operator in NumPy's own functions: the product or advice, and never an array of operators."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy.sparse.linalg import gmres

import givens_explorer as gx
from tests import plain

F = gx.Factorization([(0, 1), (1, 3)], [0.3, 1], [2, 0, 1, 3], [1, -1, 1j, 1], phases=[0.2, 0])
DENSE = plain.rebuild(F)
X = np.arange(8.0).reshape(2, 4)
each_operator = pytest.mark.parametrize(
    ("operator", "dense"), [(F, DENSE), (F.T, DENSE.T), (F.H, DENSE.conj().T)], ids=["F", "T", "H"]
)


@each_operator
def test_dot_and_matmul_are_the_product(operator, dense):
    np.testing.assert_allclose(np.matmul(X, operator), X @ dense)
    np.testing.assert_allclose(np.matmul(operator, X.T), dense @ X.T)
    np.testing.assert_allclose(np.dot(X, operator), X @ dense)
    np.testing.assert_allclose(np.dot(X[0].tolist(), operator), X[0] @ dense)
    np.testing.assert_allclose(np.dot(operator, X.T), dense @ X.T)
    np.testing.assert_allclose(np.dot(2, operator) @ X.T, 2 * dense @ X.T)


@each_operator
@pytest.mark.parametrize(
    "use",
    [
        X.dot,
        np.array,
        np.abs,
        np.linalg.norm,
        partial(np.inner, X),
        partial(np.asarray, dtype=float),
    ],
    ids=["method", "array", "abs", "norm", "inner", "asarray"],
)
def test_other_functions_name_the_way(operator, dense, use):
    with pytest.raises(gx.InputError, match=r"X @ F.*F\.toarray"):
        use(operator)


@pytest.mark.parametrize("save", [np.save, np.savez, np.savez_compressed, np.savetxt])
def test_numpy_cannot_save_it_and_leaves_the_file_alone(tmp_path, save):
    for name in "f", "f.npy", "f.npz":
        (tmp_path / name).write_text("old")
    with pytest.raises(gx.InputError, match=r"F\.save"):
        save(tmp_path / "f", F)
    assert {path.read_text() for path in tmp_path.iterdir()} == {"old"}


@each_operator
def test_what_knows_of_operators_still_takes_one(operator, dense):
    for product in X @ operator, X * operator, np.ma.array(X) * operator:
        np.testing.assert_allclose(product, X @ dense)
    np.testing.assert_allclose((np.float64(2) * operator) @ X.T, 2 * dense @ X.T)
    np.testing.assert_allclose(dense @ gmres(operator, X[1])[0], X[1])
    assert (operator == X) is False
    assert np.shape(operator) == (4, 4) and np.iscomplexobj(operator)
    assert np.array([operator, F], dtype=object)[0] is operator
    assert pd.DataFrame([{"F": operator, "error": 0.1}])["F"][0] is operator
