"""One unitary matrix, as each program writes it."""

import io

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import mmwrite, savemat

import givens_explorer as gx
from tests.readers.reading import read_any


def text(spell, mark):
    lines = lambda u: (mark.join(spell(z) for z in row) for row in u.tolist())  # noqa: E731
    return lambda file, u: file.write("\r\n".join(lines(u)).encode())


def as_excel(z):
    """It leaves out a part that is zero, and a factor of one."""
    real, imaginary = f"{z.real:.15G}", f"{z.imag:+.15G}i".replace("+1i", "+i").replace("-1i", "-i")
    return real if not z.imag else imaginary.lstrip("+") if not z.real else real + imaginary


def as_octave(file, u):
    file.write(f"# name: U\n# type: complex matrix\n# rows: {len(u)}\n".encode())
    file.write(f"# columns: {len(u)}\n".encode())
    text(lambda z: f"({z.real},{z.imag})", " ")(file, u)


def spaced(unit):
    return lambda z: f"{z.real:.15f} {'+-'[z.imag < 0]} {abs(z.imag):.15f}{unit}"


WRITERS = {
    "npy": np.save,
    "npz": np.savez,
    "sparse npz": lambda file, u: sparse.save_npz(file, sparse.csr_array(u)),
    "mat": lambda file, u: savemat(file, {"U": u}),
    "mat 4": lambda file, u: savemat(file, {"U": u}, format="4"),
    "sparse mat": lambda file, u: savemat(file, {"U": sparse.csc_array(u)}),
    "mtx": mmwrite,
    "sparse mtx": lambda file, u: mmwrite(file, sparse.coo_array(u)),
    "savetxt": np.savetxt,
    "savetxt with commas": lambda file, u: np.savetxt(file, u, delimiter=",", header="my gate"),
    "savetxt with a format": lambda file, u: np.savetxt(file, u, ["%.15f %+.15fj"] * len(u)),
    "pandas": lambda file, u: pd.DataFrame(u).to_csv(file),
    "writematrix": text(lambda z: f"{z.real:.15g}{z.imag:+.15g}i", ","),
    "disp": text(spaced("i"), "   "),
    "Julia": text(spaced("im"), "\t"),
    "Octave": as_octave,
    "spreadsheet": text(as_excel, ","),
    "European spreadsheet": text(lambda z: as_excel(z).replace(".", ","), ";"),
    "workbook": lambda file, u: pd.DataFrame(u).map(as_excel).to_excel(file, index=False),
}
HERMITIAN = np.array([[0.6, 0.8j], [-0.8j, -0.6]])
MATRICES = gx.random_unitary(20).matrix, gx.dft(4).matrix, HERMITIAN, np.array([[0, -1j], [1j, 0]])


@pytest.mark.parametrize("name", WRITERS)
def test_every_spelling_gives_the_matrix(name):
    for u in MATRICES:
        WRITERS[name](file := io.BytesIO(), u)
        for kind in None, "matrix":
            found = read_any(file.getvalue(), name="u.mat" if "mat " in name else "u", kind=kind)
            assert np.abs(found - u).max() < 1e-13


def test_zero_imaginary_parts_are_real_in_a_matrix_and_in_a_graph():
    assert read_any(b"0+0i,1+0i\n-1+0i,0+0i\n").dtype == float
    graph = read_any(b"0+0i,2+0i\n2+0i,0+0i\n")
    assert list(graph.edges(data="weight")) == [(0, 1, 2)]
    assert np.allclose(gx.graph_fourier(np.array([[0, 2], [2, 0j]])).eigenvalues, [0, 4])


@pytest.mark.parametrize(
    ("matrix", "words"),
    [
        (np.fft.fft(np.eye(8)), r"up to a scale: divide it by 2\.828"),
        (np.array([[1, 1], [1, -1]]), r"up to a scale: divide it by 1\.414"),
        (np.array([[1j, 2], [0, 1]]), "not unitary: it is 1.53 from"),
    ],
)
def test_a_table_that_is_not_unitary_is_told_why(matrix, words):
    np.savetxt(file := io.BytesIO(), matrix)
    with pytest.raises(gx.InputError, match=words):
        read_any(file.getvalue())


def test_names_that_end_in_i_or_j_stay_names():
    assert list(read_any(b"1i 2j\n2j i\ni j\n")) == ["1i", "2j", "i", "j"]
