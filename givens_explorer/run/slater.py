"""Preparing a Slater determinant: the circuit search, aimed at a state."""

import threading
from collections.abc import Generator
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from ..algorithms.circuit.goals import State
from ..algorithms.circuit.one_particle import one_particle
from ..algorithms.circuit.search import Search
from ..core.checks import true_or_false, whole_number
from ..core.errors import InputError, note
from ..core.factorization import Factorization, from_turns
from ..core.repairs import orbital_block
from ..core.slater import EXACT_STATE, SlaterState, state_of
from ..kernels.threads import one_blas_thread
from .progress_bar import follow

if TYPE_CHECKING:
    from ..core.aliases import MatrixLike


def slater(
    orbitals: "MatrixLike",
    *,
    budget: int | None = None,
    infidelity: float | None = None,
    depth: int | None = None,
    progress: bool = False,
) -> SlaterState:
    """Find a short quantum circuit that prepares the Slater determinant of some orbitals.

    A Slater determinant is the state of m electrons of one spin that fill m orthonormal orbitals.
    Each orbital is a vector over d modes, and each mode is a qubit. The qubits lie on a line, so
    the circuit rotates only neighbouring modes.

    The state depends only on the span of the orbitals, so m (d − m) rotations are always enough.
    The search also chooses which modes to fill at the start, since that costs only X gates.

    With no limit, the state is exact up to a global phase. The three limits can be combined, and a
    larger `budget` or `depth` never gives a worse state. Ctrl-C ends the search, and returns the
    best state so far.

    Parameters
    ----------
    orbitals : array_like
        A d × m matrix C with orthonormal columns, real or complex. A matrix that is wider than it
        is tall holds the orbitals as rows, as in ffsim, and is transposed without conjugation. A
        vector is one orbital.
    budget : int, optional
        The most rotations.
    infidelity : float, optional
        Ask for the fewest rotations that reach this infidelity, from 0 to 1. The infidelity is one
        minus the squared overlap of the prepared state with the wanted one.
    depth : int, optional
        The most layers. A layer is a set of rotations that share no mode.
    progress : bool, default False
        Whether to show a progress bar.

    Returns
    -------
    SlaterState
        It has the `circuit`, the modes that are `occupied` at the start, and the `infidelity` that
        was reached. Its methods `to_qiskit` and `to_qasm` export it.

    Raises
    ------
    InputError
        If the orbitals are not orthonormal, if there are more than 8192 modes, or if a limit is
        out of its range.

    Warns
    -----
    InputWarning
        If the other limits keep `infidelity` from being reached, or the search was stopped. Also
        if the orbitals were rounded and had to be repaired, or if they fill every mode.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> state = gx.slater([[0.6, 0], [0.8, 0], [0, 0], [0, 1]])
    >>> state.occupied, state.circuit.pairs.tolist(), state.infidelity < 1e-22
    ((1, 3), [[0, 1]], True)
    """
    budget = None if budget is None else whole_number("budget", budget)
    depth = None if depth is None else whole_number("depth", depth)
    tol = 0.0 if infidelity is None else _checked_infidelity(infidelity)
    progress = true_or_false("progress", progress)
    block = orbital_block(orbitals)
    d, electrons = block.shape
    with one_blas_thread():
        if electrons in (0, d):
            return state_of(_on_a_line(np.empty(0, int), np.empty(0), d), range(electrons), block)
        if electrons in (1, d - 1):
            wires, turns, occupied = one_particle(block, budget, tol, depth)
            finished = True
        else:
            goal = State(block)
            search = Search(goal, budget, tol, depth)
            stopping = threading.Event()
            finished = follow(_stages(search, stopping), progress, stopping.set)
            wires, turns = search.best.rotations(d)
            occupied = goal.occupied(search.best)
        state = state_of(_on_a_line(wires, turns, d), occupied, block)
    if not finished:
        note(f"The search was stopped. Its best state has an infidelity of {state.infidelity:.3g}.")
    elif tol and state.infidelity > max(tol, EXACT_STATE):
        note(
            f"An infidelity of {tol:.3g} was not reached within the limits on rotations and "
            f"layers. The best state found has {state.infidelity:.3g}."
        )
    return state


def _checked_infidelity(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise InputError(f"infidelity must be a number from 0 to 1, not {value!r}.")
    return float(value)


def _stages(search: Search, stopping: threading.Event) -> Generator[tuple[str, float], None, bool]:
    """The search's work. It returns whether that came to its end before it was stopped."""
    for stage in search.work():
        if stopping.is_set():
            return False
        yield stage
    yield "slater", 1.0
    return True


def _on_a_line(wires: np.ndarray, turns: np.ndarray, d: int) -> Factorization:
    pairs = np.column_stack([wires, wires + 1])
    return from_turns(pairs, turns, np.arange(d), np.ones(d), _circuit=True)
