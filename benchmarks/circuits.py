"""`circuit` against ffsim's `givens_decomposition`: infidelity at equal rotations and depth.

python -m benchmarks.circuits [small] [large]
"""

import os
import sys
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import numpy as np

import givens_explorer as gx
from givens_explorer.core.circuits import infidelity

from .measuring import in_new_process, timed

TARGETS = Path(__file__).parents[1] / "tests" / "data" / "circuits.npz"
BUDGETS = {"impurity": (13, 25, 40), "water": (35, 55), "decaying": (30, 60), "random": (33, 50)}
DEPTHS = 2, 4, 7


def matrix_of(rotations: list[Any], diagonal: np.ndarray) -> np.ndarray:
    product = np.eye(len(diagonal), dtype=complex)
    for c, s, i, j in rotations:
        product[[i, j]] = np.conj([[c, s], [-np.conj(s), c]]) @ product[[i, j]]
    return diagonal[:, None] * product


def missed(u: np.ndarray, decomposition: Any) -> float:
    """The infidelity, from a difference, so that a small one keeps its digits."""
    f = matrix_of(*decomposition)
    return infidelity(np.linalg.norm(f * np.sign(np.vdot(f, u)) - u) / len(u) ** 0.5)


def ours(u: np.ndarray, **limits: Any) -> tuple[float, float]:
    result, seconds = timed(gx.factorize, u, "circuit", **limits)
    return missed(u, result.factorization.to_ffsim()), seconds


def by_count(decompose: Any, name: str, u: np.ndarray, budget: int) -> float:
    thinned = (decompose(u, tol=tol) for tol in np.geomspace(1e-12, 1, 200))
    by_tol = min(missed(u, each) for each in thinned if len(each[0]) <= budget)
    fitted, their_seconds = timed(decompose, u, max_givens=budget)
    theirs, (own, seconds) = min(by_tol, missed(u, fitted)), ours(u, budget=budget)
    print(
        f"{name}, {budget} rotations: {own:.3g} against {theirs:.3g}: {own / theirs:.3f}; "
        f"{seconds:.2f} s against {their_seconds:.1f}: {seconds / their_seconds:.3f} (target 0.25)",
        flush=True,
    )
    return own / theirs


def check_convention(ffsim: Any, u: np.ndarray) -> None:
    """Our reading of ffsim's output gives U, and ffsim turns orbitals as our rotations do."""
    assert np.allclose(matrix_of(*ffsim.linalg.givens_decomposition(u)), u)
    f, d = gx.factorize(u, "circuit", budget=20).factorization, len(u)
    start = state = ffsim.random.random_state_vector(ffsim.dim(d, 2), seed=0)
    rotations, diagonal = f.to_ffsim()
    for c, s, i, j in rotations:
        angle, phase = np.arccos(c), -np.angle(s)
        state = ffsim.apply_givens_rotation(state, angle, (i, j), d, 2, phi=phase)
    state = ffsim.apply_orbital_rotation(state, np.diag(diagonal), d, 2)
    gap = np.abs(state - ffsim.apply_orbital_rotation(start, f.toarray(), d, 2)).max()
    assert gap < 1e-12, gap
    pairs = [(i, j) for _, _, i, j in rotations]
    angles = np.arccos([c for c, _, _, _ in rotations])
    phases = np.angle([s for _, s, _, _ in rotations])
    ansatz = ffsim.GivensAnsatzOp(d, pairs, angles, phases, np.angle(diagonal))
    assert np.allclose(ffsim.apply_unitary(start, ansatz, d, 2), state)
    print(f"to_ffsim() in ffsim's simulator is off by {gap:.1g}")


def compile_quickly() -> None:
    """Turn off the optimisations of ffsim's compiler, which take it longer than they save."""
    os.environ["XLA_FLAGS"] = (
        "--xla_backend_optimization_level=0 --xla_disable_hlo_passes=fusion,algsimp "
        "--xla_llvm_disable_expensive_passes=true"
    )


def at_32() -> None:
    """With its compiler's optimisations on, ffsim was still compiling after twenty minutes."""
    compile_quickly()
    from ffsim.linalg import givens_decomposition

    by_count(givens_decomposition, "random, d = 32", gx.random_unitary(32).matrix, 248)


def main() -> None:
    try:
        import ffsim
    except ImportError:
        return print("This benchmark is left out: `pip install ffsim` brings it in.")
    decompose, parts = ffsim.linalg.givens_decomposition, sys.argv[1:] or ["small", "large"]
    targets = {name: u.astype(complex) for name, u in np.load(TARGETS).items()}
    for name in "water", "random":  # compiles for both kinds of number
        ours(targets[name], depth=2)
    check_convention(ffsim, targets["random"])
    if "small" in parts:
        ratios = [by_count(decompose, k, targets[k], n) for k in BUDGETS for n in BUDGETS[k]]
        print(f"Geometric mean {geometric_mean(ratios):.3f} (target 0.35), worst {max(ratios):.3f}")
        for name, u in targets.items():
            ratios = [ours(u, depth=n)[0] / missed(u, decompose(u, max_layers=n)) for n in DEPTHS]
            print(f"{name}, depths {DEPTHS}:", *(f"{ratio:.6f}" for ratio in ratios), flush=True)
    if "large" in parts:
        in_new_process(at_32)
        for d in 64, 128:
            own, seconds = ours(gx.random_unitary(d).matrix, budget=d * (d - 1) // 4)
            print(f"random, d = {d}, half the rotations: {own:.3f} in {seconds:.1f} s", flush=True)
    return None


if __name__ == "__main__":
    main()
