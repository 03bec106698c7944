from pathlib import Path

import numpy as np
import pytest

import givens_explorer as gx
from tests import plain

VERSION_2 = Path(__file__).parents[1] / "data" / "version-2.npz"


@pytest.fixture
def fast():
    rng = np.random.default_rng(0)
    pairs = [np.sort(rng.choice(9, 2, replace=False)) for _ in range(40)]
    angles, phases = rng.uniform(-4, 4, (2, 40))
    signs = np.exp(1j * rng.uniform(0, 7, 9))
    return gx.Factorization(pairs, angles, rng.permutation(9), signs, phases=phases)


@pytest.mark.parametrize("shape", [(9,), (9, 1), (9, 9), (9, 70)])
@pytest.mark.parametrize("imaginary", [0, 1j])
def test_every_form_of_the_operator_is_that_of_the_rebuilt_matrix(fast, shape, imaginary):
    real, other = np.random.default_rng(1).standard_normal((2, *shape))
    x, v = real + imaginary * other, plain.rebuild(fast)
    for operator, matrix in [
        (fast, v),
        (fast.H, v.conj().T),
        (fast.T, v.T),
        (fast.T.T, v),
        (fast.H.H, v),
        (fast.H.T, v.conj()),
        (fast.T.H, v.conj()),
    ]:
        assert np.allclose(operator @ x, matrix @ x) and np.allclose(operator.toarray(), matrix)
        if len(shape) == 1:
            assert np.allclose(operator.matvec(x), matrix @ x)
            assert np.allclose(operator.rmatvec(x), matrix.conj().T @ x)


def test_a_complex_file_is_version_2_and_a_real_one_stays_version_1(fast, tmp_path):
    real = gx.factorize(gx.dct(4)).factorization
    for f, version in (fast, 2), (real, 1):
        f.save(path := tmp_path / "f.npz")
        with np.load(path) as file:
            assert (file["version"], "phases" in file) == (version, version == 2)
        loaded = gx.Factorization.load(path)
        for name in "pairs", "angles", "phases", "permutation", "signs":
            assert np.array_equal(getattr(loaded, name), getattr(f, name))


def test_the_version_2_fixture_is_still_the_fft():
    x = np.arange(8) ** 2 - 3j
    assert np.allclose(gx.Factorization.load(VERSION_2) @ x, np.fft.fft(x, norm="ortho"))


@pytest.mark.parametrize(
    ("signs", "phases", "words"),
    [([1, 2j], None, "size 1"), ([1, 1], [1, 2], "phases"), ([1, 1], [1j], "phases")],
)
def test_bad_phases_and_signs_are_refused(signs, phases, words):
    with pytest.raises(gx.InputError, match=words):
        gx.Factorization([(0, 1)], [1], [0, 1], signs, phases=phases)


@pytest.mark.parametrize(
    ("matrix", "words"),
    [
        (
            np.fft.fft(np.eye(8)),
            r"not unitary: it is 5\.17 .* divide it by 2\.828427125, which is sqrt\(8\)",
        ),
        (np.fft.ifft(np.eye(8)), r"up to a scale: divide it by 0\.35355\d+, which is 1/sqrt\(8\)"),
        (3 * np.eye(2), r"orthogonal up to a scale: divide it by 3\.$"),
        (np.diag([1j, 3]), r"not unitary: it is 2 from .*dividing by their lengths"),
        (np.zeros((2, 2)), r"not orthogonal: it is 1\.41 from .*are zero"),
    ],
)
def test_a_matrix_that_is_not_unitary_is_told_its_distance_and_any_scale(matrix, words):
    with pytest.raises(gx.InputError, match=words):
        gx.Problem(matrix)


def test_a_rounded_unitary_matrix_is_repaired_with_a_warning():
    with pytest.warns(gx.InputWarning, match="unitary only to rounding"):
        matrix = gx.Problem(gx.dft(6).matrix.round(5).tolist()).matrix
    assert np.allclose(matrix.conj().T @ matrix, np.eye(6), rtol=0, atol=1e-14)


def test_the_complex_targets_are_unitary_and_seeded():
    for make in gx.random_unitary, lambda d, seed: gx.planted(d, 30, seed, unitary=True):
        u, again, other = (make(7, seed).matrix for seed in (1, 1, 2))
        assert np.allclose(u.conj().T @ u, np.eye(7)) and u.imag.any()
        assert np.array_equal(u, again) and not np.allclose(u, other)
    assert np.allclose(
        gx.dft(12).matrix, np.exp(-2j * np.pi / 12 * np.outer(*[range(12)] * 2)) / 12**0.5
    )
    assert gx.dft(2).matrix.dtype == float
