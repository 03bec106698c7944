"""`transform` with a symmetric matrix's factorization, on a table of samples."""

import numpy as np
import pandas as pd
import pytest

import givens_explorer as gx

_random = np.random.default_rng(0)
SAMPLES = pd.DataFrame(
    _random.normal(size=(40, 5)) @ _random.normal(size=(5, 5)), columns=[*"abcde"]
)


@pytest.fixture
def basis(command):
    SAMPLES.cov().to_csv("cov.csv")
    _, out, _ = command("factorize cov.csv --as symmetric --method spectral --output f.npz")
    assert "a symmetric matrix, d = 5" in out and "off-diagonal norm" in out
    assert "too poor" not in out
    return gx.Factorization.load("f.npz").toarray()


def test_the_scores_are_those_of_the_dense_product_and_come_back(command, basis):
    SAMPLES[[*"edcba"]].assign(kind=np.arange(40) % 3).to_csv("x.csv", index=False)
    status, out, err = command("transform f.npz x.csv --output scores.csv")
    assert (
        status == 0 and "40 samples of 5 variables" in err and "Left out the column 'kind'" in err
    )
    assert "leading component is mode 4" in out
    scores = pd.read_csv("scores.csv", index_col=0)
    np.testing.assert_allclose(scores, SAMPLES.to_numpy() @ basis)
    assert scores.var().idxmax() == "mode 4"
    command("transform f.npz scores.csv --inverse --output back.csv")
    np.testing.assert_allclose(pd.read_csv("back.csv")[[*"abcde"]], SAMPLES)


def test_keeping_few_modes_is_pca(command, basis):
    (SAMPLES + 100).to_csv("x.csv")
    assert "Try --center" in command("transform f.npz x.csv")[2]
    out = command("transform f.npz x.csv --center --low-pass 2 --output kept.npy")[1]
    assert "2 of 5 modes whose eigenvalues are largest" in out
    centred = (SAMPLES - SAMPLES.mean()).to_numpy()
    leading = np.linalg.svd(centred)[2][:2]
    np.testing.assert_allclose(np.load("kept.npy"), centred @ leading.T @ leading, atol=0.05)


def test_a_bare_square_has_its_samples_in_rows(command, basis):
    np.save("x.npy", square := SAMPLES.to_numpy()[:5])
    err = command("transform f.npz x.npy --output scores.npy")[2]
    assert "Read the variables as columns. If they are rows, use --nodes rows" in err
    np.testing.assert_allclose(np.load("scores.npy"), square @ basis)


def test_what_does_not_fit_is_refused(command, basis):
    SAMPLES.drop(columns="c").to_csv("x.csv", index=False)
    assert "no values for the variable 'c'" in command("transform f.npz x.csv")[2]
    SAMPLES.head(1).to_csv("x.csv", index=False)
    assert "more than one sample" in command("transform f.npz x.csv --center")[2]
