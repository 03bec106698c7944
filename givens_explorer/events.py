"""What a run tells its subscribers.

The order is `Started`, any `Progress`, perhaps `Rebased`, a `Step` per rotation, a `Sweep` per
polishing sweep (each after its own `Progress`), and `Finished`. All but `Progress` carry the four
measures that `Step` defines.
"""

from dataclasses import dataclass

from .core.problem import Problem
from .core.result import StopReason
from .kernels.rotations import Side


@dataclass(frozen=True, slots=True)
class Started:
    """The first event of a `Run`, sent once before any rotation.

    Attributes
    ----------
    method : str
        The name of the method.
    dimension : int
        The number of rows of the target, d.
    budget : int
        The most rotations that the run may make.
    l1, error, density, off_diagonal : float
        The measures before the first rotation. `Step` defines them.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> run, events = gx.Run(gx.hadamard(4)), []
    >>> unsubscribe = run.subscribe(events.append)
    >>> step = run.step()
    >>> started = events[0]
    >>> started.method, started.dimension, started.budget, round(started.l1, 2)
    ('l1', 4, 8, 2.0)
    """

    method: str
    dimension: int
    budget: int
    l1: float
    error: float
    density: float
    off_diagonal: float


@dataclass(frozen=True, slots=True)
class Progress:
    """An event of a `Run` that reports on long work between rotations.

    It is sent while a method prepares or plans its rotations, and during a sweep of polishing.

    Attributes
    ----------
    stage : str
        What is being done, in words for a progress bar.
    fraction : float
        The share of that stage that is done, from 0 to 1.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> run, events = gx.Run(gx.dct(8), budget=5, polish=1), []
    >>> unsubscribe = run.subscribe(events.append)
    >>> steps = list(run)
    >>> [event.stage for event in events if isinstance(event, gx.Progress)][-1]
    'Polishing, sweep 1 of 1'
    """

    stage: str
    fraction: float


@dataclass(frozen=True, slots=True)
class Rebased:
    """An event of a `Run`: the method has replaced the target by equally valid eigenvectors.

    Where an eigenvalue repeats, any orthonormal basis of its eigenspace will do. The method "best"
    may choose one that is easier to factorize. It then sends this event before its first `Step`,
    and all later measures refer to the new target.

    Attributes
    ----------
    problem : Problem
        The new target. It has the same eigenvalues and eigenspaces as the old one.
    l1, error, density, off_diagonal : float
        The measures of the new target before the first rotation. `Step` defines them.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> star = gx.graph_fourier(gx.random_graph("star", 8))
    >>> run, events = gx.Run(star, "best", budget=7), []
    >>> unsubscribe = run.subscribe(events.append)
    >>> steps = list(run)
    >>> [event.problem is run.problem for event in events if isinstance(event, gx.Rebased)]
    [True]
    """

    problem: Problem
    l1: float
    error: float
    density: float
    off_diagonal: float


@dataclass(frozen=True, slots=True)
class Step:
    """An event of a `Run`: one rotation has been made.

    The rotation acts on the residual R, a d × d matrix that starts as the target U. It replaces the
    rows x = R[i] and y = R[j] as follows, where a is the angle and φ the phase::

        x ← x cos a − y s
        y ← x conj(s) + y cos a,    with s = e^(iφ) sin a

    The aim is to turn R into a signed permutation: a matrix with one entry of size 1 in each row
    and each column. The four measures tell how far that has come after this rotation.

    Attributes
    ----------
    index : int
        The number of the rotation, counted from 1.
    i, j : int
        The two rows, counted from 0, with i < j.
    angle : float
        The angle a, in radians.
    side : {"left", "right"}
        With "left", rows were rotated. With "right", the same was done to columns i and j.
    l1 : float
        The sum of the sizes of R's entries, divided by d. It is 1 for a signed permutation, and at
        most √d, as for a Hadamard matrix.
    error : float
        ‖R − P‖ / √d in the Frobenius norm, for the nearest signed permutation P. That is the
        `sym_frobenius` distance from the target to the product of the rotations so far, over √d.
        Once columns have been rotated, `sym_frobenius` may find a slightly better P. For the method
        "circuit", P must be diagonal.
    density : float
        The share of R's entries that are larger than 0.1 / √d in size.
    off_diagonal : float
        The Frobenius norm of VᴴSV without its diagonal, divided by that of S. Here V is the product
        so far, and S is the symmetric matrix or Laplacian whose eigenvectors are the target. For
        any other target, S is U diag(1, …, d) Uᴴ. Once columns have been rotated, this is computed
        only at some steps and at the end, and is NaN at the others.
    seconds : float
        The method's own time so far, without measuring or compiling.
    phase : float
        The phase φ, in radians. It is 0 for a real target.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> step = gx.Run(gx.hadamard(2)).step()
    >>> step.index, step.i, step.j, step.side, round(step.error, 9)
    (1, 0, 1, 'left', 0.0)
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
    """An event of a `Run`: one sweep of polishing has ended.

    A sweep takes out each rotation in turn, and puts the best one in its place. The keyword
    `polish` of `Run` asks for sweeps, which follow the last `Step`.

    Attributes
    ----------
    index : int
        The number of the sweep, counted from 1.
    l1, error, density, off_diagonal : float
        The measures after the sweep. `Step` defines them.
    seconds : float
        The time so far of the method and the sweeps, without measuring or compiling.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> run, events = gx.Run(gx.dct(8), budget=5, polish=2), []
    >>> unsubscribe = run.subscribe(events.append)
    >>> steps = list(run)
    >>> [event.index for event in events if isinstance(event, gx.Sweep)]
    [1, 2]
    """

    index: int
    l1: float
    error: float
    density: float
    off_diagonal: float
    seconds: float


@dataclass(frozen=True, slots=True)
class Finished:
    """The last event of a `Run`, sent once after all rotations and all polishing.

    Attributes
    ----------
    stop_reason : {"exact", "tolerance", "budget", "stalled", "stopped"}
        Why the run ended. `Result` explains the five reasons.
    rotations : int
        The number of rotations in the result.
    l1, error, density, off_diagonal : float
        The measures of the result. `Step` defines them.
    seconds : float
        The time of the method and of any polishing, without measuring or compiling.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> run, events = gx.Run(gx.hadamard(4)), []
    >>> unsubscribe = run.subscribe(events.append)
    >>> steps = list(run)
    >>> events[-1].stop_reason, events[-1].rotations
    ('exact', 4)
    """

    stop_reason: StopReason
    rotations: int
    l1: float
    error: float
    density: float
    off_diagonal: float
    seconds: float


Event = Started | Progress | Rebased | Step | Sweep | Finished
