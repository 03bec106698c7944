"""Matrices as programs print them.

R, Octave, Julia and PyTorch printed the files in tests/data/printouts. The texts of MATLAB,
Mathematica and LaTeX below are typed.
"""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import givens_explorer as gx
from givens_explorer.core.errors import collect_notes
from givens_explorer.readers import Options, read

FOLDER = Path(__file__).parents[1] / "data" / "printouts"
_i = np.arange(1.0, 10)
S = 1000 * np.cos(np.outer(_i, _i)) / np.add.outer(_i, _i)
DFT = np.fft.fft(np.eye(5), norm="ortho")
TURN = [[0.6, -0.8], [0.8, 0.6]]
HADAMARD = np.array([[1, 1], [1, -1]]) / np.sqrt(2)


def pasted(text, **keywords):
    with collect_notes():
        return read(text.encode(), Options(**keywords))


def files(wanted):
    return sorted(path.name for path in FOLDER.iterdir() if wanted(path.name[:4]))


@pytest.mark.parametrize("kind", [None, "symmetric"])
@pytest.mark.parametrize("name", files(lambda start: start not in ("dft-", "cut-")))
def test_a_wide_symmetric_matrix_is_put_together(name, kind):
    matrix = pasted((FOLDER / name).read_text("utf-8"), kind=kind)
    np.testing.assert_allclose(matrix.values, S, rtol=1e-4)


def test_the_names_that_r_prints_are_labels_and_its_positions_are_not():
    assert pasted((FOLDER / "r-named.txt").read_text()).labels[::8] == ("var1", "var9")
    assert pasted((FOLDER / "r-frame.txt").read_text()).labels[::8] == ("V1", "V9")
    spaced = pasted((FOLDER / "r-spaced-names.txt").read_text())
    assert spaced.labels[:3] == ("mass", "Life Exp", "month no 3")
    assert pasted((FOLDER / "r-wrapped.txt").read_text()).labels is None


@pytest.mark.parametrize("name", files(lambda start: start == "dft-"))
def test_a_complex_printout(name):
    np.testing.assert_allclose(pasted((FOLDER / name).read_text("utf-8")), DFT, atol=1e-4)


@pytest.mark.parametrize("kind", [None, "matrix", "graph"])
@pytest.mark.parametrize(
    "text",
    [
        *((FOLDER / name).read_text("utf-8") for name in files(lambda start: start == "cut-")),
        str(np.eye(40)),
        repr(np.eye(40, dtype=int)),
        str(pd.DataFrame(np.eye(70))),
        pd.DataFrame(S).to_string(max_cols=4),
        r"\begin{pmatrix} 1 & \cdots & 0 \\ \vdots & \ddots & \vdots \end{pmatrix}",
        "{{1, 0, <<3>>}, {0, 1, <<3>>}}",
        "[[0.6 -0.8]\n [0.8",
        "[0.6 -0.8; 0.8",
        r"\begin{bmatrix} 1 & 0 \\ 0 & 1",
        "3×3 Matrix{Float64}:\n 1.0 0.0 0.0\n 0.0 1.0 0.0\n",
    ],
    ids=lambda text: text[:20],
)
def test_a_printout_that_is_cut_short_is_refused_for_that(text, kind):
    with pytest.raises(gx.InputError, match="cut short"):
        pasted(text, kind=kind)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[0.6 -0.8; 0.8 0.6]", TURN),
        ("R = [0.6, -0.8;\n     0.8,  0.6];  ", TURN),
        ("R = [0.6 ...\n -0.8 % the first row\n 0.8 0.6]", TURN),
        (">> R\n\nR =\n\n    0.6000   -0.8000\n    0.8000    0.6000\n\n>> ", TURN),
        ("ans =\n\n  2×2 single matrix\n\n  0.6000 -0.8000\n  0.8000 0.6000\n", TURN),
        ("R =\n\n   1.0e-01 *\n\n  Column 1\n\n  6.0\n  8.0\n\n  Column 2\n\n -8.0\n  6.0\n", TURN),
        ("Float32[0.6f0 -0.8f0; 0.8f0 0.6f0]", TURN),
        ("> R\n     [,1] [,2]\n[1,]  0.6 -0.8\n[2,]  0.8  0.6\n> ", TURN),
        ("```\n##      [,1] [,2]\n## [1,]  0.6 -0.8\n## [2,]  0.8  0.6\n```", TURN),
        (">>> R\narray([[ 0.6, -0.8],\n       [ 0.8,  0.6]], dtype=float32)\n>>> ", TURN),
        ("In [3]: R\nOut[3]: \narray([[.6, -.8],\n [.8, .6]])", TURN),
        ("R = np.array([[3, -4], [4, 3]]) / 5", TURN),
        ("[[np.float64(0.6), np.float64(-0.8)], [np.float64(0.8), np.float64(0.6)]]", TURN),
        ("tensor([[ 0.6, -0.8],\n [ 0.8, 0.6]], device='cuda:0', grad_fn=<MmBackward0>)", TURN),
        ("<tf.Tensor: shape=(2, 2), dtype=float32, numpy=\narray([[.6, -.8], [.8, .6]])>", TURN),
        ("Matrix([\n[3/5, -4/5],\n[4/5,  3/5]])", TURN),
        ("Out[1]= {{0.6`, -0.8`15.9}, {8.*^-1, 0.\\\n6}}", TURN),
        ("{{1/Sqrt[2], 1/Sqrt[2]}, {1/Sqrt[2], -(1/Sqrt[2])}}", HADAMARD),
        ("{{1, 1}, {1, -1}}/Sqrt[2]", HADAMARD),
        ("1/sqrt(2) * [1 1; 1 -1]", HADAMARD),
        ("[1 1; 1 -1] ./ sqrt(2)", HADAMARD),
        ("{{0, -I}, {I, 0}}", [[0, -1j], [1j, 0]]),
        ("Y =\n\n   0 + 0i   0 - 1i\n   0 + 1i   0 + 0i\n", [[0, -1j], [1j, 0]]),
        ("R =\n\n  3/5  -4/5\n  4/5  3/5\n", TURN),
        ("3/5\t-4/5\n0.8\t3/5", TURN),
        ("[0 -1i; 1i 0]", [[0, -1j], [1j, 0]]),
        ("{{0.6, 0. + 0.8 I}, {0.8 I, 0.6}}", [[0.6, 0.8j], [0.8j, 0.6]]),
        (r"$$H = \frac{1}{\sqrt{2}}\begin{pmatrix} 1 & 1 \\ 1 & -1 \end{pmatrix}.$$", HADAMARD),
        (r"-\begin{bmatrix} -0.6 & 0.8 \\[2pt] -0.8 & -0.6 \\ \end{bmatrix}", TURN),
        (
            r"\left(\begin{array}{rr} \tfrac35 & -\frac{4}{5} \\ "
            r"8 \times 10^{-1} & \phantom{-}0{,}6 \end{array}\right)",
            TURN,
        ),
    ],
)
def test_what_is_typed_or_copied_from_a_session(text, expected):
    np.testing.assert_allclose(pasted(text), expected, atol=1e-12)


@given(
    d=st.integers(2, 12),
    seed=st.integers(0, 99),
    unitary=st.booleans(),
    printer=st.sampled_from([str, repr, lambda u: str(u.tolist()), lambda u: repr(np.matrix(u))]),
)
def test_whatever_numpy_prints_comes_back(d, seed, unitary, printer):
    u = gx.planted(d, d, seed, unitary=unitary).matrix  # with exact zeros, which NumPy pads
    with warnings.catch_warnings(action="ignore"):
        np.testing.assert_allclose(pasted(printer(u), kind="matrix"), u, atol=1e-6)


def test_a_frame_that_pandas_has_wrapped():
    names = [f"pixel_{k}" for k in range(9)]
    matrix = pasted(pd.DataFrame(S, names, names).to_string(line_width=60))
    np.testing.assert_allclose(matrix.values, S, rtol=1e-5)
    assert matrix.labels == tuple(names)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[1 0; 0 1 2]", "Row . has . numbers"),
        ("[[1 0]\n [0 x]]", "Line 2: 'x' is not a number"),
        ("[0.6 -0.8; 0.8 0.6]'", "beside the brackets is not understood"),
        ("np.array([[.6, -.8], [.8, .6]]).T", "beside the brackets is not understood"),
        ("inv([0.6 -0.8; 0.8 0.6])", "beside the brackets is not understood"),
        ("[1 0; 0 1] + 1", "beside the brackets is not understood"),
        (r"\begin{bmatrix} 0 & 1 \\ -1 & 0 \end{bmatrix}^T", "is not understood"),
        (r"\begin{bmatrix} \cos t & 0 \\ 0 & 1 \end{bmatrix}", "cos t' is not a number"),
        ("[1 0; 0 9^9^9^9]", "is not a number"),
        ("[[1. nan]\n [0. 1.]]", "NaN"),
        ("A =\n Columns 1 through 2\n 1 0\n 0 1\n Column 4\n 0\n 0\n", "starts at column 4"),
        ("A =\n Columns 1 through 2\n 1 0\n 0 1\n Column 3\n 0\n", "This block has 1 row"),
        ("[[0.6 -0.8]\n [0.8 0.6]]\n[[1. 0.]\n [0. 1.]]", "beside the brackets"),
    ],
)
def test_what_would_change_the_matrix_is_not_passed_over(text, cause):
    with pytest.raises(gx.InputError, match=cause):
        pasted(text, kind="matrix")


@pytest.mark.parametrize(
    "text",
    [
        "[0 1 0 0; 1 0 1 0; 0 1 0 1; 0 0 1 0]",
        "[[0 1]\n [1 2]\n [2 3]]",
        "E =\n 0 1\n 1 2\n 2 3\n",
        "tensor([[0, 1, 1, 2, 2, 3],\n [1, 0, 2, 1, 3, 2]])",
    ],
)
def test_a_printed_graph_is_a_graph(text):
    assert sorted(pasted(text).edges) == [(0, 1), (1, 2), (2, 3)]
