"""Races worth seeing, each with a sentence on what to watch."""

from typing import NamedTuple

from ...algorithms import RIVALS
from ...algorithms.potentials import EXPONENT
from ...problems.targets import Target, target_of

SENTENCE = (
    "Each method turns two rows of the same matrix at a time, trying to leave only a diagonal: "
    "watch whose error falls fastest."
)
SYMMETRIC_SENTENCE = (
    "Each method turns two rows and columns of the same symmetric matrix S at a time: watch who "
    "leaves the least off the diagonal of VᵀSV."
)


class Example(NamedTuple):
    target: Target
    sentence: str
    methods: tuple[str, ...] = RIVALS
    budget: int | None = None
    view: str = "residual"
    speed: int | None = None  # rotations a second, if ten seconds would be too short to see it
    measure: str | None = None  # by which Compare is to judge it, if not by the error
    exponent: float = EXPONENT


EXAMPLES = {
    "L1 recovers a planted product": Example(
        target_of("planted", d=128, k=192),
        "This matrix is a product of 192 hidden rotations: watch L1 descent undo them until only "
        "the diagonal is left.",
    ),
    "L1 rediscovers the fast Hadamard transform": Example(
        target_of("hadamard", d=64),
        "Watch L1 descent become exact after 192 = (d/2) log₂ d rotations, the very butterflies of "
        "the fast Hadamard transform.",
        ("l1", "greedy", "elimination"),
    ),
    "L1 rediscovers the FFT": Example(
        target_of("dft", d=32),
        "Given only the DFT matrix, watch L1 descent wire the FFT’s 80 = (d/2) log₂ d butterflies: "
        "each colour is the phase of a twiddle factor.",
        ("l1", "greedy"),
        budget=80,
        view="wiring",
    ),
    "The butterflies, wired as you watch": Example(
        target_of("hadamard", d=16),
        "Each wire is a row and each cross a rotation: watch L1 descent draw the textbook’s "
        "butterfly diagram in four layers, while Greedy tangles.",
        ("l1", "greedy"),
        view="wiring",
    ),
    "A circuit for a chip": Example(
        target_of("dft", d=16),
        "L1 may join any two wires and then permute them. A quantum or photonic chip joins only "
        "neighbours: watch Circuit weave the same matrix by those rules.",
        ("l1", "circuit"),
        budget=120,
        view="wiring",
    ),
    "A random matrix resists (Theorem 1)": Example(
        target_of("random", d=128),
        "Almost no orthogonal matrix is near a short product of rotations (Theorem 1): watch every "
        "error stay high.",
    ),
    "A trap for L1": Example(
        target_of("weighing"),
        "Every small rotation raises this matrix’s L1 objective, so L1 descent cannot move. Watch "
        "Lp descent with p = 4 climb out, and Elimination become exact in 12 rotations.",
        ("l1", "lp", "elimination"),
        exponent=4.0,
    ),
    "Another potential beats L1 on a graph": Example(
        target_of("barabasi-albert", d=256),
        "The paper asks whether another potential would do better. Watch Lp descent, with p = 1.5, "
        "end with a quarter less error than either of the paper’s methods.",
        ("l1", "lp", "greedy"),
    ),
    "Jacobi diagonalises, yet misses the eigenvectors": Example(
        target_of("barabasi-albert", d=128),
        "Watch Jacobi win on the off-diagonal norm, at the far right, yet lose on the error: "
        "nearly diagonal does not mean near the eigenvectors.",
        ("l1", "jacobi"),
    ),
    "Jacobi, beaten at its own game": Example(
        target_of("random-geometric", d=128),
        "Spectral plans every rotation for the off-diagonal norm, at the far right: watch Jacobi "
        "lead at first, and end twice as far from diagonal.",
        ("jacobi", "spectral"),
        measure="off_diagonal",
    ),
    "A fast PCA needs few of the eigenvectors": Example(
        target_of("markov", d=64),
        "Best comes close to all of this covariance’s eigenvectors, and Spectral misses most. Yet "
        "watch Spectral end far nearer to diagonal: it spends its rotations where the variance is.",
        ("best", "jacobi", "spectral"),
        view="symmetric",
    ),
    "L1 finds a grid’s symmetry": Example(
        target_of("grid", d=64),
        "Every mode of a grid is even or odd: watch L1 descent begin by joining each node to its "
        "opposite, while Jacobi joins neighbours and Greedy wanders.",
        view="graph",
        speed=20,
    ),
    "A real road network": Example(
        target_of("minnesota"),
        "Watch the Fourier basis of Minnesota’s 2642 road junctions gather onto its diagonal. "
        "L1 descent sets the pace, and takes minutes.",
    ),
}
