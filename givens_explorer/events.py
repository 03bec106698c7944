"""What a run tells its subscribers.

The order is `Started`, any `Progress`, perhaps `Rebased`, a `Step` per rotation, a `Sweep` per
polishing sweep (each after its own `Progress`), and `Finished`.

Most events carry the four measures of the residual R:

l1            the sum of |R| over d: 1 at a signed permutation, sqrt(d) at a Hadamard matrix
error         the sym-Frobenius distance from the target to the product so far, over sqrt(d)
density       the share of R's entries above 0.1 / sqrt(d) in size
off_diagonal  norm(off(V^H S V)) / norm(S), for the product V and the symmetric matrix S
"""

from dataclasses import dataclass

from .core.problem import Problem
from .core.result import StopReason
from .kernels.rotations import Side


@dataclass(frozen=True, slots=True)
class Started:
    """The run has begun. The measures are those before its first rotation."""

    method: str
    dimension: int
    budget: int
    l1: float
    error: float
    density: float
    off_diagonal: float


@dataclass(frozen=True, slots=True)
class Progress:
    """Long work between rotations: `fraction` of `stage` is done."""

    stage: str
    fraction: float


@dataclass(frozen=True, slots=True)
class Rebased:
    """The target is now `problem`, an equally valid Fourier basis. The measures start afresh."""

    problem: Problem
    l1: float
    error: float
    density: float
    off_diagonal: float


@dataclass(frozen=True, slots=True)
class Step:
    """Rotation number `index`, counted from 1, turned rows (left) or columns (right) i < j.

    `seconds` is the method's own time so far, without measuring. Once a column has been turned,
    `off_diagonal` is NaN except at checkpoints and at the end. `phase` is 0 for a real target.
    """

    index: int
    i: int
    j: int
    angle: float
    side: Side
    l1: float
    error: float
    density: float
    off_diagonal: float
    seconds: float
    phase: float = 0.0


@dataclass(frozen=True, slots=True)
class Sweep:
    """Polishing sweep number `index`, counted from 1, has chosen every factor anew."""

    index: int
    l1: float
    error: float
    density: float
    off_diagonal: float
    seconds: float


@dataclass(frozen=True, slots=True)
class Finished:
    """The run is over. The measures are those of its result."""

    stop_reason: StopReason
    rotations: int
    l1: float
    error: float
    density: float
    off_diagonal: float
    seconds: float


Event = Started | Progress | Rebased | Step | Sweep | Finished
