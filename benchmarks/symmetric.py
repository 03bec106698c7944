"""Symmetric matrices: a fast PCA beside the DCT and dense PCA, and following one that drifts."""

from collections.abc import Iterator
from functools import partial
from operator import matmul

import numpy as np
import scipy.fft
import scipy.linalg
from sklearn.datasets import load_digits, load_sample_images
from sklearn.feature_extraction.image import extract_patches_2d

import givens_explorer as gx

from .apply import with_threads
from .measuring import seconds_per_call, timed

SIDE = 16  # of a patch
LEADING = 16  # columns, whose variance is counted
RIDGE = 1e-3  # of the mean variance
STEPS, SHOWN_STEPS = 30, (1, 10, 30)
DRIFT = 0.025  # of the matrix's norm, at each step
SAMPLES = 1000  # in a batch that is timed


def patch_covariance() -> np.ndarray:
    """Of grey patches of scikit-learn's two photographs, less each patch's mean."""
    cut = partial(extract_patches_2d, patch_size=(SIDE, SIDE), max_patches=20_000, random_state=0)
    images = load_sample_images().images
    patches = np.concatenate([cut(image.mean(axis=2)) for image in images]).reshape(-1, SIDE**2)
    return np.cov(patches - patches.mean(axis=1, keepdims=True), rowvar=False)


def dct_basis(side: int) -> np.ndarray:
    """The two-dimensional DCT's basis images, as columns."""
    rows = gx.dct(side).matrix
    return np.kron(rows, rows).T


def with_ridge(matrix: np.ndarray) -> np.ndarray:
    return matrix + RIDGE * matrix.diagonal().mean() * np.eye(len(matrix))


def logarithm(matrix: np.ndarray) -> np.ndarray:
    values, vectors = np.linalg.eigh(with_ridge(matrix))
    return vectors * np.log(values) @ vectors.T


def off_diagonal(basis: np.ndarray, matrix: np.ndarray) -> float:
    turned = basis.conj().T @ matrix @ basis
    return float(np.linalg.norm(turned - np.diag(turned.diagonal())) / np.linalg.norm(matrix))


def spectral(matrix: np.ndarray) -> gx.Factorization:
    return gx.factorize(gx.symmetric(matrix), "spectral").factorization


def routes(matrix: np.ndarray) -> Iterator[tuple[str, np.ndarray]]:
    problem = gx.symmetric(matrix)
    yield "dense PCA", np.linalg.eigh(matrix)[1]
    yield "the 2-D DCT", dct_basis(SIDE)
    yield "best, eigenvectors alone", gx.factorize(problem.matrix, "best").factorization.toarray()
    for method in "l1", "jacobi", "spectral":
        yield f"{method} on S", gx.factorize(problem, method).factorization.toarray()
    yield "spectral on log S", spectral(logarithm(matrix)).toarray()


def quality(matrix: np.ndarray) -> None:
    print(f"{SIDE} x {SIDE} patches: variance of the best {LEADING} columns over PCA's,")
    print("off-diagonal norm, condition number after diagonal scaling, coding gain in dB")
    most = np.linalg.eigvalsh(matrix)[-LEADING:].sum()
    for name, basis in routes(matrix):
        kept = np.sort((basis.T @ matrix @ basis).diagonal())[-LEADING:].sum() / most
        turned = basis.T @ with_ridge(matrix) @ basis
        variances = turned.diagonal()
        condition = np.linalg.cond(turned / np.sqrt(np.outer(variances, variances)))
        gain = 10 * (np.log10(variances.mean()) - np.log10(variances).mean())
        print(f"{name:26}{kept:7.3f}{off_diagonal(basis, matrix):7.3f}{condition:9,.0f}{gain:7.2f}")


def held_out_digits(count: int = 8) -> None:
    digits = load_digits().data
    train, test = digits[::2], digits[1::2] - digits[::2].mean(axis=0)
    matrix = np.cov(train, rowvar=False)
    bases = {
        "dense PCA": np.linalg.eigh(matrix)[1],
        "spectral": spectral(matrix).toarray(),
        "the 2-D DCT": dct_basis(8),
    }
    for name, basis in bases.items():
        leading = np.argsort((basis.T @ matrix @ basis).diagonal())[-count:]
        share = np.sum((test @ basis[:, leading]) ** 2) / np.sum(test**2)
        print(f"Digits, {name}: {count} columns keep {share:.3f} of the held-out variance")


def drifting(matrix: np.ndarray) -> Iterator[np.ndarray]:
    """The matrix, turned again and again by one small random rotation of the whole space."""
    generator = np.random.default_rng(0).standard_normal(matrix.shape)
    generator -= generator.T
    change = np.linalg.norm(generator @ matrix - matrix @ generator) / np.linalg.norm(matrix)
    turn = scipy.linalg.expm(DRIFT / change * generator)
    for _ in range(STEPS):
        matrix = turn @ matrix @ turn.T
        yield matrix


def following(name: str, matrix: np.ndarray, shown: tuple[int, ...] = (STEPS,)) -> None:
    first = latest = spectral(matrix)
    dense, seconds = np.linalg.eigh(matrix)[1], []
    gx.update(first, matrix)  # which compiles
    for step, drifted in enumerate(drifting(matrix), 1):
        latest, spent = timed(gx.update, latest, drifted)
        seconds.append(spent)
        if step not in shown:
            continue
        fresh, afresh = timed(spectral, drifted)
        bases = {"not updated": first, "updated": latest, "afresh": fresh}
        norms = {way: off_diagonal(fast.toarray(), drifted) for way, fast in bases.items()}
        norms["the old dense PCA"] = off_diagonal(dense, drifted)
        if len(matrix) == SIDE**2:
            norms["the 2-D DCT"] = off_diagonal(dct_basis(SIDE), drifted)
        print(f"{name}, step {step}:", ", ".join(f"{way} {x:.3g}" for way, x in norms.items()))
    eigh = min(timed(np.linalg.eigh, drifted)[1] for _ in range(3))
    print(
        f"  updated over afresh: {norms['updated'] / norms['afresh']:.2f} (target 1.2). An update "
        f"takes {np.median(seconds) / afresh:.3f} of a fresh run, at most "
        f"{max(seconds) / afresh:.3f} (target 0.1), and {np.median(seconds) / eigh:.1f} times eigh",
        flush=True,
    )


def other_matrices() -> dict[str, np.ndarray]:
    random = np.random.default_rng(0)
    real, imaginary = random.standard_normal((2, 128, 128))
    points = random.random((200, 2))
    return {
        "Digits": np.cov(load_digits().data, rowvar=False),
        "Markov, d = 128": scipy.linalg.toeplitz(0.95 ** np.arange(128)),
        "Markov, d = 1024": scipy.linalg.toeplitz(0.95 ** np.arange(1024)),
        "A Gaussian kernel": np.exp(-50 * ((points[:, None] - points) ** 2).sum(axis=2)),
        "Indefinite": real + real.T,
        "Hermitian": real + real.T + 1j * (imaginary - imaginary.T),
        "Rank 5": real[:, :5] @ real[:, :5].T,
    }


def applying() -> None:
    """With one thread."""
    for side in 8, 16, 32:
        d = side**2
        fast = spectral(scipy.linalg.toeplitz(0.95 ** np.arange(d)))
        dense, samples = fast.toarray(), np.random.default_rng(0).standard_normal((SAMPLES, d))
        rivals = {
            "the dense product": partial(matmul, samples, dense),
            "its d / 16 leading columns": partial(matmul, samples, dense[:, -d // 16 :].copy()),
            "scipy.fft.dctn": partial(
                scipy.fft.dctn, samples.reshape(-1, side, side), axes=(1, 2), norm="ortho"
            ),
        }
        ours = seconds_per_call(partial(matmul, samples, fast))
        ratios = (f"{name} {seconds_per_call(work) / ours:.2f}" for name, work in rivals.items())
        print(f"d = {d}, time over that of X @ F:", ", ".join(ratios), flush=True)


def main() -> None:
    patches = patch_covariance()
    quality(patches)
    held_out_digits()
    following("Patches", patches, SHOWN_STEPS)
    for name, matrix in other_matrices().items():
        following(name, matrix)
    with_threads(1, applying)


if __name__ == "__main__":
    main()
