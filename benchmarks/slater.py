"""`slater` against ffsim's `givens_decomposition_slater`: rotations, infidelity and time.

python -m benchmarks.slater [exact] [budgets] [depths] [molecules] [large]

ffsim compiles its loss anew for each pattern of gates, so its time is given for a first call, and
for the same call again.
"""

import sys
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import numpy as np
from scipy.linalg import sqrtm

import givens_explorer as gx

from .circuits import compile_quickly, matrix_of
from .measuring import timed

BLOCKS = dict(np.load(Path(__file__).parents[1] / "tests" / "data" / "occupied.npz"))
BUDGETS = {
    "water": (4, 6),
    "nitrogen": (11, 15),
    "h10": (15, 20),
    "water_631g": (22, 30),
    "h20": (60, 80),
    "nitrogen_complex": (9, 12),
}
DEPTHS = 2, 4
MOLECULES = {
    "LiH": ("Li 0 0 0; H 0 0 1.6", "sto-3g"),
    "BeH2": ("Be 0 0 0; H 0 0 1.3; H 0 0 -1.3", "sto-3g"),
    "NH3": ("N 0 0 .11; H 0 .94 -.27; H .81 -.47 -.27; H -.81 -.47 -.27", "sto-3g"),
    "CO": ("C 0 0 0; O 0 0 1.13", "sto-3g"),
    "HF": ("F 0 0 0; H 0 0 .92", "6-31g"),
    "N2": ("N 0 0 0; N 0 0 1.1", "6-31g"),
    "H2O": ("O 0 0 .117; H 0 .757 -.469; H 0 -.757 -.469", "cc-pvdz"),
}


def hartree_fock(atoms: str, basis: str) -> np.ndarray:
    """The occupied orbitals in the Löwdin basis. PySCF comes with ffsim."""
    from pyscf import gto, scf

    solved = scf.RHF(gto.M(atom=atoms, basis=basis, verbose=0)).run()
    return sqrtm(solved.get_ovlp()) @ solved.mo_coeff[:, solved.mo_occ > 0]


def missed(block: np.ndarray, rotations: list[Any], occupied: Any) -> float:
    """The infidelity of rotations in ffsim's form, by the same measure for both sides."""
    prepared = matrix_of(rotations, np.ones(len(block)))[:, list(occupied)]
    sines = np.linalg.svd(block - prepared @ (prepared.conj().T @ block), compute_uv=False)
    return float(-np.expm1(np.log1p(-np.minimum(sines**2, 1 - 1e-16)).sum()))


def decompose(block: np.ndarray, **limits: Any) -> list[Any]:
    from ffsim.linalg import givens_decomposition_slater

    return givens_decomposition_slater(block.T, **limits)


def compare_exact(name: str, block: np.ndarray) -> None:
    (state, seconds), theirs = timed(gx.slater, block), decompose(block)
    own, d = state.circuit.to_ffsim()[0], len(block)
    pairs = [sorted(rotation[2:]) for rotation in theirs]
    their_depth = gx.Factorization(pairs, np.ones(len(pairs)), range(d), np.ones(d)).depth
    assert missed(block, theirs, range(block.shape[1])) < 1e-20  # we read its output rightly
    print(
        f"{name} {block.shape}, exact: {len(own)} rotations against {len(theirs)}, "
        f"{state.circuit.depth} layers against {their_depth}; "
        f"infidelity {missed(block, own, state.occupied):.0e}, {seconds:.2f} s",
        flush=True,
    )


def compare(name: str, block: np.ndarray, limit: str, value: int) -> tuple[float, float]:
    """Our infidelity over ffsim's, and our time over that of its first call."""
    import jax

    jax.clear_caches()  # an earlier case may have had the same pattern of gates
    their_limit = {{"budget": "max_givens", "depth": "max_layers"}[limit]: value}
    rotations, first = timed(decompose, block, **their_limit)
    again = timed(decompose, block, **their_limit)[1]
    theirs = missed(block, rotations, range(block.shape[1]))
    state, seconds = timed(gx.slater, block, **{limit: value})
    own = missed(block, state.circuit.to_ffsim()[0], state.occupied)
    print(
        f"{name}, {limit} {value}: {own:.3g} against {theirs:.3g}: {own / theirs:.6g}; "
        f"{seconds:.2f} s against {first:.1f} ({again:.2f} again): {seconds / first:.2f}",
        flush=True,
    )
    return own / theirs, seconds / first


def summarise(ratios: list[tuple[float, float]]) -> None:
    for title, column in zip(("Infidelity", "Time"), zip(*ratios, strict=True), strict=True):
        print(f"{title}: geometric mean {geometric_mean(column):.3f}, worst {max(column):.6f}")


def exact() -> None:
    for name, block in BLOCKS.items():
        compare_exact(name, block)


def budgets() -> None:
    summarise([compare(k, BLOCKS[k], "budget", n) for k in BUDGETS for n in BUDGETS[k]])


def depths() -> None:
    summarise([compare(k, BLOCKS[k], "depth", n) for k in BLOCKS for n in DEPTHS])


def molecules() -> None:
    """At two thirds of the rotations of our exact circuit."""
    ratios = []
    for name, molecule in MOLECULES.items():
        compare_exact(name, block := hartree_fock(*molecule))
        budget = 2 * len(gx.slater(block).circuit.angles) // 3
        ratios.append(compare(name, block, "budget", budget))
    summarise(ratios)


def large() -> None:
    """Twenty-five electrons in fifty modes, at half of m (d - m)."""
    chain = hartree_fock("; ".join(f"H 0 0 {k}" for k in range(50)), "sto-3g")
    for name, block in ("H50", chain), ("random", gx.random_orthogonal(50).matrix[:, :25]):
        compare_exact(name, block)
        compare(name, block, "budget", 25 * 25 // 2)


PARTS: list[Callable[[], None]] = [exact, budgets, depths, molecules, large]


def main() -> None:
    compile_quickly()
    try:
        import ffsim  # noqa: F401
    except ImportError:
        return print("This benchmark is left out: `pip install ffsim` brings it in.")
    for name in "water", "nitrogen_complex":  # compiles ours, and starts ffsim's compiler
        gx.slater(BLOCKS[name], budget=3)
        decompose(BLOCKS[name], max_givens=2)
    for part in PARTS:
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
    return None


if __name__ == "__main__":
    main()
