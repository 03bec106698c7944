import json
import os
import pickle
import zipfile
from pathlib import Path
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st
from packaging.version import Version
from scipy.sparse.linalg import LinearOperator, lsqr

import givens_explorer as gx
from tests import plain

VERSION_1 = Path(__file__).parents[1] / "data" / "version-1.npz"


def random_factorization(seed, d=9, count=25, **known):
    rng = np.random.default_rng(seed)
    pairs = [np.sort(rng.choice(d, 2, replace=False)) for _ in range(count)]
    angles, signs = rng.uniform(-4, 4, count), rng.choice([-1, 1], d)
    return gx.Factorization(pairs, angles, rng.permutation(d), signs, **known)


@given(st.integers(0, 2**32), st.sampled_from([(), (0,), (1,), (5,), (32,), (70,)]), st.booleans())
def test_products_match_the_dense_definition_and_leave_x_alone(seed, batch, is_complex):
    f, rng = random_factorization(seed), np.random.default_rng(seed)
    x = rng.standard_normal((9, *batch))
    x = x + 1j * rng.standard_normal(x.shape) if is_complex else x
    dense, kept = plain.rebuild(f), x.copy()
    for fast, slow in (f, dense), (f.T, dense.T), (f.H, dense.T), (f.T.T, dense):
        np.testing.assert_allclose(fast @ x, slow @ x, atol=1e-13, strict=True)
    np.testing.assert_array_equal(x, kept)


def test_a_batch_large_enough_for_threads_matches():
    f = random_factorization(0, d=40, count=1200)
    x = np.random.default_rng(0).standard_normal((40, 100))
    np.testing.assert_allclose(f @ x, plain.rebuild(f) @ x, atol=1e-12)


@pytest.mark.parametrize("phase", [0, 0.7])
@pytest.mark.parametrize("reach", [0, 30, 9000])
def test_a_product_large_enough_for_tiles_and_hints_matches_a_rotation_at_a_time(reach, phase):
    """Its pairs lie within `reach` on a shuffled ring, which leaves some rows unturned."""
    rng, d, count = np.random.default_rng(reach), 17_001, 22_000 * bool(reach)
    first = rng.integers(d, size=count)
    near = np.column_stack([first, (first + rng.integers(reach or 1, size=count) + 1) % d])
    pairs, angles = np.sort(rng.permutation(d)[near]), rng.uniform(-4, 4, count)
    permutation, signs = rng.permutation(d), rng.choice([-1, 1], d)
    f = gx.Factorization(pairs, angles, permutation, signs, phases=np.full(count, phase))
    x = rng.standard_normal((d, 70))
    slow = np.empty(x.shape, complex)
    slow[permutation] = signs[:, None] * x
    for pair, angle in zip(pairs[::-1], angles[::-1], strict=True):
        slow[pair] = plain.givens(2, 0, 1, angle, phase) @ slow[pair]
    for columns in slice(None), 0:
        np.testing.assert_allclose(f @ x[:, columns], slow[:, columns], atol=1e-12)
        np.testing.assert_allclose(f.H @ slow[:, columns], x[:, columns], atol=1e-12)


def test_any_dtype_and_stride_is_taken():
    f, x = random_factorization(0), np.arange(54).reshape(3, 18)[:, ::2].T
    for signal in x, x.astype(np.float32), x.tolist(), x > 20:
        np.testing.assert_allclose(f @ signal, plain.rebuild(f) @ np.array(signal), atol=1e-12)


def test_scipy_can_use_it():
    f, x = random_factorization(1), np.arange(9.0)
    assert isinstance(f, LinearOperator)
    np.testing.assert_allclose(lsqr(f, f.matvec(x))[0], x, atol=1e-10)
    np.testing.assert_allclose((f.T @ (2 * f)) @ x, 2 * x, atol=1e-12)
    np.testing.assert_allclose(x @ f, f.rmatvec(x), atol=1e-12)


@pytest.mark.parametrize("x", [np.ones(8), np.ones((9, 2, 2)), 1.0, ["a"] * 9])
def test_a_wrong_signal_is_refused(x):
    with pytest.raises(gx.InputError, match="x must"):
        random_factorization(0) @ x


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"pairs": [(0, 2)]}, "0 <= i < j < 2"),
        ({"pairs": [(1, 0)]}, "0 <= i < j"),
        ({"pairs": [(0.5, 1)]}, "whole numbers"),
        ({"angles": [np.nan]}, "finite"),
        ({"angles": [1, 2]}, "shape"),
        ({"permutation": [1, 1]}, "once"),
        ({"signs": [1, 0]}, "1 or -1"),
    ],
)
def test_factors_that_the_kernels_could_not_trust_are_refused(change, cause):
    good = {"pairs": [(0, 1)], "angles": [1.0], "permutation": [1, 0], "signs": [1, -1]}
    with pytest.raises(gx.InputError, match=cause):
        gx.Factorization(**good | change)


@given(st.integers(0, 2**32), st.floats(1e-6, 1))
def test_lemma_1_small_changes_of_angle_move_the_product_little(seed, delta):
    f = random_factorization(seed)
    nudges = np.random.default_rng(seed).uniform(0, delta, len(f.angles))
    nudged = gx.Factorization(f.pairs, f.angles + nudges, f.permutation, f.signs)
    distance = np.linalg.norm(nudged.toarray() - f.toarray())
    assert 0 < distance <= (2 * np.sqrt(1 - np.cos(nudges))).sum() <= 2 * len(f.angles) * delta


def test_a_saved_file_comes_back_whole_and_plain_numpy_reads_it(tmp_path):
    labels = (1, "1", "é <b>", (0, ("a", 2)), 2.5, "", np.int64(7), "a\0", 10**30)
    f = random_factorization(2, labels=labels, eigenvalues=np.arange(9.0))
    f.save(tmp_path / "no suffix")
    loaded = gx.Factorization.load(tmp_path / "no suffix")
    np.testing.assert_array_equal(loaded.toarray(), f.toarray())
    np.testing.assert_array_equal(loaded.eigenvalues, f.eigenvalues)
    assert loaded.labels == labels
    with np.load(tmp_path / "no suffix", allow_pickle=False) as file:
        np.testing.assert_allclose(plain.rebuild(SimpleNamespace(**file)), f.toarray(), atol=1e-13)
        assert file["labels"][2] == json.loads(str(file["labels_json"]))[2] == "é <b>"


def test_the_version_1_file_still_opens():
    f = gx.Factorization.load(VERSION_1)
    assert f.labels == ("a", "b", 3, "é")
    laplacian = nx.laplacian_matrix(nx.path_graph(4)).toarray()
    np.testing.assert_allclose(f.T @ laplacian @ f, np.diag(f.eigenvalues), atol=1e-12)


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "f.npz"
    path.write_text("old")

    def disk_full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(gx.InputError, match="No space left"):
        random_factorization(0).save(path)
    assert [p.read_text() for p in tmp_path.iterdir()] == ["old"]


def test_every_truncation_is_refused(tmp_path):
    whole = VERSION_1.read_bytes()
    for size in range(0, len(whole), 37):
        (tmp_path / "f.npz").write_bytes(whole[:size])
        with pytest.raises(gx.InputError, match="truncated"):
            gx.Factorization.load(tmp_path / "f.npz")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 3}, "version 3.*Upgrade"),
        ({"format": "other"}, "not a factorization"),
        ({"angles": np.array([{}], object)}, "damaged"),
        ({"permutation": [0, 1, 2, 9]}, "permutation"),
    ],
)
def test_a_newer_foreign_or_tampered_file_is_refused(tmp_path, change, cause):
    with np.load(VERSION_1) as file:
        np.savez(tmp_path / "f.npz", **dict(file) | change)
    with pytest.raises(gx.InputError, match=cause):
        gx.Factorization.load(tmp_path / "f.npz")


def test_a_missing_file_and_a_huge_claim_are_named(tmp_path):
    with pytest.raises(gx.InputError, match="No such file"):
        gx.Factorization.load(tmp_path / "f.npz")
    with zipfile.ZipFile(tmp_path / "f.npz", "w") as file, file.open("format.npy", "w") as member:
        header = {"descr": "<f8", "fortran_order": False, "shape": (10**12,)}
        np.lib.format.write_array_header_1_0(member, header)
    with pytest.raises(gx.InputError, match="larger than 1 GB"):
        gx.Factorization.load(tmp_path / "f.npz")


def test_a_result_pickled_by_the_first_release_still_applies():
    result = pickle.loads(VERSION_1.with_name("result-0.1.pickle").read_bytes())
    assert np.allclose(result.factorization @ np.eye(4), result.problem.matrix)
    assert result.factorization.depth == 2


@pytest.mark.skipif(Version(scipy.__version__) < Version("1.18"), reason="takes no batch of rows")
@pytest.mark.parametrize("batch", [(9,), (4,), (1,), (2, 9)])
def test_matvec_takes_a_batch_of_rows(batch):
    f, x = random_factorization(2), np.random.default_rng(0).standard_normal((*batch, 9))
    for fast, dense in (f, plain.rebuild(f)), (f.T, plain.rebuild(f).T):
        np.testing.assert_allclose(fast.matvec(x), x @ dense.T, atol=1e-13, strict=True)
        np.testing.assert_allclose(fast.rmatvec(x), x @ dense, atol=1e-13, strict=True)
