"""Matrices in odd frames, at low precision, or of another kind than was asked for."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.fft
import scipy.io
import scipy.linalg
from ml_dtypes import bfloat16
from scipy import sparse

import givens_explorer as gx
from givens_explorer.core.errors import collect_notes
from givens_explorer.readers import Options, read

DATA = Path(__file__).parent / "data" / "failing"
BASIS = np.load(DATA / "basis.npy")
COVARIANCE = pd.read_csv(DATA / "covariance.csv", index_col=0, float_precision="round_trip")
NAMES = list(COVARIANCE)


def reading(text, **keywords):
    with collect_notes() as notes:
        return read(text.encode(), Options(**keywords)), " ".join(notes)


@pytest.mark.filterwarnings("ignore::givens_explorer.InputWarning")
@pytest.mark.parametrize(
    ("name", "digits"),
    [
        ("r-print.txt", 7),
        ("matlab-literal.txt", 13),
        ("two-label-columns.csv", 13),
        ("numpy-print.txt", 7),
        ("latex.txt", 4),
        ("size-line.txt", 7),
        ("numeric-labels.csv", 13),
        ("pandas-columns.json", 9),
        ("three-decimals.csv", 3),
    ],
)
def test_the_file_is_the_matrix_in_python_and_on_the_command_line(name, digits, command):
    np.testing.assert_allclose(gx.read_matrix(DATA / name), BASIS, atol=10**-digits)
    status, out, _ = command(f"factorize {DATA / name} --method elimination --json")
    report = json.loads(out)
    assert (status, report["kind"]) == (0, "matrix")
    found = gx.Factorization.load(report["output"]).toarray()
    np.testing.assert_allclose(found, BASIS, atol=10**-digits)


def frames(values):
    """Ways in which a square is saved with more around it than its own labels."""
    d = len(values)
    bare = pd.DataFrame(values, columns=[f"c{k}" for k in range(d)])
    names, years = [f"r{k}" for k in range(d)], 1990 + np.arange(d)
    yield f"{d} {d}\n" + bare.to_csv(sep=" ", index=False, header=False)
    yield f"{d},{d}\n" + bare.to_csv(index=False, header=False)
    yield bare.set_index([names]).reset_index().to_csv()
    yield bare.set_index([years, names]).to_csv(sep="\t")
    yield bare.set_index(pd.Index(years, name="year")).to_csv()
    yield bare.set_index(pd.Index(years / 4, name="maturity")).to_csv(sep=";", decimal=",")
    yield bare.set_index(years).to_csv(header=False)
    yield bare.assign(variable=names).to_csv(index=False)
    yield "Loadings\n\n" + bare.set_index([years, names]).to_csv()
    yield "```csv\n" + bare.to_csv() + "```\n"
    yield bare.to_json()
    yield json.dumps(pd.DataFrame(values).rename(columns=str, index=str).to_dict(), sort_keys=True)
    yield bare.to_json(orient="records")
    yield json.dumps(bare.to_dict("list"))


@pytest.mark.parametrize("d", [3, 4, 6, 20])
def test_what_is_plainly_a_matrix_never_becomes_a_graph(d):
    u = gx.random_orthogonal(d).matrix
    signed = u * np.arange(1, d + 1) @ u.T
    for text in frames(u):
        np.testing.assert_allclose(reading(text)[0], u, atol=1e-9, err_msg=text)
    for text in frames(signed):
        np.testing.assert_allclose(reading(text)[0].values, signed, atol=1e-8, err_msg=text)
    for text in frames(u * np.arange(1, d + 1)):
        with pytest.raises(gx.InputError, match="dividing by their lengths"):
            reading(text)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("3 3\n1 2 0.5\n2 3 0.25\n3 1 0.75\n", 3),
        ("a,b,1,2\nb,c,2,1\n", 2),
        ("from,to,x,y\na,b,0.6,0.8\nb,c,0.8,0.6\n", 2),
        ('{"a": {"a": 0, "b": 2}, "b": {"a": 2, "b": 0}}', 1),
        ('[{"source": 0, "target": 1}, {"source": 1, "target": 2}]', 2),
        ('[{"source": 0, "target": 1, "w": 0.5}, {"source": 1, "target": 2, "w": 0.5}]', 2),
    ],
)
def test_a_few_edges_that_happen_to_make_a_square_stay_edges(text, edges):
    assert reading(text)[0].number_of_edges() == edges


def test_measurements_that_cannot_be_read_are_not_taken_for_nodes():
    frame = pd.read_csv(DATA / "numeric-labels.csv", index_col=0)
    bracketed = frame.map(lambda x: f"({-x})" if x < 0 else x)
    with pytest.raises(gx.InputError, match="'PC1' holds measurements"):
        reading(bracketed.to_csv())


@pytest.mark.parametrize("kind", [None, "symmetric"])
@pytest.mark.parametrize("spoilt", ["(1.2)", ".52**", "50%"])
def test_spoilt_numbers_are_not_taken_for_labels(spoilt, kind):
    other = spoilt.replace("2", "3").replace("5", "4")
    with pytest.raises(gx.InputError, match=r"Line 1, column 2: .* is not a number"):
        reading(f"4\t{spoilt}\t{other}\n{spoilt}\t9\t0.3\n{other}\t0.3\t2", kind=kind)


def test_labels_at_the_right_put_the_columns_in_order():
    text = COVARIANCE[NAMES[::-1]].assign(variable=NAMES).to_csv(index=False)
    np.testing.assert_allclose(reading(text, kind="symmetric")[0].values, COVARIANCE)


def test_two_rows_do_not_become_one():
    with pytest.raises(gx.InputError, match="is not a number"):
        reading("4\t(1)\n(1)\t9", kind="symmetric")


def test_r_rounds_each_column_to_its_own_decimals():
    u = gx.random_orthogonal(4).matrix
    printed = np.column_stack([u[:, k].round(digits) for k, digits in enumerate((3, 5, 4, 3))])
    with pytest.warns(gx.InputWarning, match="a few decimals in each column"):
        np.testing.assert_allclose(gx.Problem(printed).matrix, u, atol=1e-3)


def as_bfloat16(values):
    """The nearest numbers with eight significant bits."""
    significands, exponents = np.frexp(values)
    return np.ldexp((significands * 256).round() / 256, exponents)


PRECISIONS = {
    "three decimals": lambda u: u.round(3),
    "two decimals": lambda u: u.round(2),
    "three significant digits": np.vectorize(lambda x: float(f"{x:.3g}")),
    "float16": lambda u: u.astype(np.float16),
    "bfloat16": as_bfloat16,
}


@pytest.mark.parametrize("d", [3, 4, 6, 40])
@pytest.mark.parametrize("precision", PRECISIONS)
def test_a_matrix_is_repaired_to_the_precision_that_it_came_in(precision, d):
    for seed in range(20):
        u = gx.random_orthogonal(d, seed).matrix
        rounded = PRECISIONS[precision](u)
        with pytest.warns(gx.InputWarning, match="only to rounding"):
            repaired = gx.Problem(rounded).matrix
        np.testing.assert_allclose(
            repaired, scipy.linalg.polar(rounded.astype(float))[0], atol=1e-12
        )


def test_the_warning_names_the_precision_and_complex_entries_and_orbitals_have_one_too():
    u = gx.random_unitary(6).matrix.round(3)
    with pytest.warns(gx.InputWarning, match=r"unitary only to rounding \(three decimals\)"):
        gx.Problem(u)
    with pytest.warns(gx.InputWarning, match=r"orthonormal only to rounding \(bfloat16\)"):
        gx.slater(as_bfloat16(BASIS[:, :2]))


@pytest.mark.parametrize(
    "matrix",
    [
        BASIS + 1e-3 * np.random.default_rng(0).standard_normal((6, 6)),
        BASIS.round(3) + 0.01 * np.eye(6),
        0.99 * np.eye(6),
        BASIS.round(1),
    ],
)
def test_more_than_its_rounding_is_refused(matrix):
    with pytest.raises(gx.InputError, match="not orthogonal"):
        gx.Problem(matrix)


class Tensor:
    """What matters of PyTorch's: it refuses NumPy while it needs gradients, or is in bfloat16."""

    def __init__(self, values, requires_grad=False, bfloat16=False):
        self._values, self.requires_grad, self._bfloat16 = values, requires_grad, bfloat16

    def __array__(self, dtype=None, copy=None):
        return self.numpy()

    def numpy(self, force=False):
        if self._bfloat16 or (self.requires_grad and not force):
            raise RuntimeError("PyTorch's own error")
        return self._values

    def detach(self):
        return Tensor(self._values, False, self._bfloat16)

    def double(self):
        return Tensor(self._values, self.requires_grad)

    def is_floating_point(self):
        return True

    def cpu(self):
        return self

    to_dense = cpu


def test_a_tensor_may_need_gradients_or_be_in_bfloat16():
    np.testing.assert_array_equal(gx.Problem(Tensor(BASIS, requires_grad=True)).matrix, BASIS)
    with pytest.warns(gx.InputWarning, match="bfloat16"):
        problem = gx.Problem(Tensor(as_bfloat16(BASIS), bfloat16=True))
    np.testing.assert_allclose(problem.matrix, BASIS, atol=0.004)
    hessian = gx.symmetric(Tensor(COVARIANCE.to_numpy(), requires_grad=True))
    np.testing.assert_allclose(hessian.eigenvalues, np.linalg.eigvalsh(COVARIANCE))


def test_bfloat16_as_jax_has_it():

    with pytest.warns(gx.InputWarning, match="bfloat16"):
        np.testing.assert_allclose(gx.Problem(BASIS.astype(bfloat16)).matrix, BASIS, atol=0.004)


def test_a_positive_covariance_is_still_a_graph_with_a_warning(command):
    status, out, err = command(f"factorize {DATA / 'covariance.csv'}")
    assert status == 0 and "a graph, d = 6" in out and "use --as symmetric." in err
    with pytest.warns(gx.InputWarning) as warned:
        assert gx.read_graph(DATA / "covariance.csv").number_of_edges() == 15
    assert "symmetric=True" in str(warned[0].message)


@pytest.mark.parametrize(
    ("name", "flags"), [("correlation.csv", ""), ("covariance.csv", "--as symmetric")]
)
def test_a_symmetric_table_is_diagonalised(name, flags, command):
    matrix = pd.read_csv(DATA / name, index_col=0)
    np.testing.assert_allclose(gx.read_matrix(DATA / name, symmetric=True), matrix)
    status, out, _ = command(f"factorize {DATA / name} {flags} --method jacobi --budget 80 --json")
    report = json.loads(out)
    f = gx.Factorization.load(report["output"])
    assert (status, report["kind"], f.labels) == (0, "symmetric", tuple(NAMES))
    np.testing.assert_allclose(f.toarray() * f.eigenvalues @ f.toarray().T, matrix, atol=1e-8)
    assert bool(report["notes"]) == (not flags)


def test_the_guess_of_a_symmetric_matrix_is_said_and_can_be_overruled():
    text = (DATA / "correlation.csv").read_text()
    assert "For a graph with negative weights, use negative=" in reading(text)[1]
    assert reading(text, negative="abs")[0].number_of_edges() == 15
    with pytest.raises(gx.InputError, match=r"negative weight.*symmetric=True"):
        reading(text, kind="graph")


@pytest.mark.parametrize(
    ("values", "kind"),
    [
        ([[1, -0.001], [-0.001, 1]], "SymmetricMatrix"),
        ([[2, 1j], [-1j, 3]], "SymmetricMatrix"),
        ([[0.6, 0.8], [0.8, -0.6]], "ndarray"),
        ([[0.71, 0.71], [0.71, -0.71]], "ndarray"),
        ([[1, -1, 0], [-1, 2, -1], [0, -1, 1]], "Graph"),
    ],
)
def test_what_a_signed_symmetric_table_is_taken_for(values, kind):
    assert type(reading(str(np.array(values)))[0]).__name__ == kind


def test_a_signed_network_is_refused_with_both_ways():
    with pytest.raises(gx.InputError, match=r"negative='drop'.*symmetric=True"):
        reading("[0 2 -1; 2 0 5; -1 5 0]")


def test_a_symmetric_matrix_among_arrays_and_in_a_sparse_file(tmp_path):
    np.savez(tmp_path / "fit.npz", U=BASIS, cov=COVARIANCE, mean=np.ones(6))
    scipy.io.mmwrite(tmp_path / "h.mtx", sparse.coo_array(COVARIANCE), symmetry="symmetric")
    for name in "fit.npz", "h.mtx":
        with collect_notes():
            np.testing.assert_allclose(gx.read_matrix(tmp_path / name, symmetric=True), COVARIANCE)


@pytest.mark.parametrize(
    ("matrix", "named", "unnamed"),
    [
        (COVARIANCE, r"gx\.symmetric", "eigh|polar|sqrtm|graph_fourier"),
        (COVARIANCE / 100, r"gx\.symmetric", "polar|lossy"),
        (
            pd.read_csv(DATA / "scaled-columns.csv", index_col=0),
            "Its columns.*lengths",
            "sqrtm|polar",
        ),
        (scipy.fft.dct(np.eye(8), axis=0), "Its rows.*dividing by their lengths", "sqrtm|polar"),
        (scipy.fft.dct(np.eye(8)), "Its columns.*dividing by their lengths", "sqrtm|polar"),
        (BASIS[:, :3], r"B diag\(v\) Bᴴ to gx\.symmetric.*slater", "cov"),
        (BASIS[:, :3].T, r"rows are orthonormal.*B diag\(v\) Bᴴ", "cov"),
        (np.ones((3, 3)) - np.eye(3), "graph_fourier", "polar|sqrtm"),
        (np.linalg.eig([[1, 1], [0, 2]])[1], "eigh, not eig", "sqrtm|symmetric\\("),
        (BASIS[:, [0, 1, 2, 3, 4, 4]], "linearly dependent", "polar|sqrtm"),
        (BASIS + 0.002 * np.eye(6), "polar", "sqrtm|divid"),
    ],
)
def test_a_refusal_gives_the_likeliest_causes_and_no_others(matrix, named, unnamed):
    with pytest.raises(gx.InputError, match=named) as refusal:
        gx.factorize(matrix)
    with pytest.raises(AssertionError):
        refusal.match(unnamed)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("scaled-columns.csv", "only need dividing by their lengths"),
        ("first-components.csv", "B diag(v) Bᴴ to gx.symmetric"),
        ("covariance.csv --as matrix", "use --as symmetric."),
        ("three-decimals.csv --as symmetric", "not symmetric: it is"),
        ("correlation.csv --normalized", "--normalized is for graphs"),
    ],
)
def test_the_command_line_names_the_cause(line, cause, command):
    status, _, err = command(f"factorize {DATA}/{line}")
    assert status == 1 and cause in err


def test_the_report_says_when_elimination_would_be_exact(command):
    u = gx.random_orthogonal(3, seed=1).matrix
    np.save("u.npy", u)
    result = gx.factorize(u)
    assert result.error > 1e-3 and gx.factorize(u, "elimination").error < 1e-12
    assert "elimination would be exact" in repr(result)
    assert "elimination would be exact, with at most 3 rotations" in result._repr_html_()
    assert "elimination would be exact" in command("factorize u.npy")[1]
    assert "elimination" in json.loads(command("factorize u.npy --json")[1])["notes"][-1]
    for quiet in gx.factorize(u, budget=2), gx.factorize(u, tol=0.5), gx.factorize(gx.hadamard(4)):
        assert "elimination" not in repr(quiet)
