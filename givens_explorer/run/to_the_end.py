"""Runs taken to their end."""

import math
from collections.abc import Generator
from typing import Any

from ..core.checks import MAX_DIMENSION, true_or_false
from ..core.factorization import Factorization
from ..core.problem import as_problem
from ..core.result import Result
from ..events import Finished, Progress, Step
from .driver import DrivenRun, PolishingRun
from .progress_bar import follow


def factorize(
    problem: Any,
    method: str = "l1",
    *,
    budget: int | None = None,
    tol: float | None = None,
    polish: int = 0,
    progress: bool = False,
    max_dimension: int = MAX_DIMENSION,
    **options: float | None,
) -> Result:
    """Approximate a `Problem`, or an orthogonal or unitary array: a `Run` taken to its end.

    It takes the arguments of `Run`, with a method's options such as `exponent` and `effort`.

    >>> from givens_explorer import hadamard
    >>> result = factorize(hadamard(64), "l1")
    >>> len(result.factorization.angles), result.stop_reason
    (192, 'exact')
    """
    run = DrivenRun(
        problem,
        method,
        budget=budget,
        tol=tol,
        polish=polish,
        max_dimension=max_dimension,
        **options,
    )
    return complete(run, progress)


def polish(
    factorization: Factorization,
    problem: Any,
    *,
    sweeps: int = 10,
    progress: bool = False,
    max_dimension: int = MAX_DIMENSION,
    measure: str = "error",
) -> Result:
    """Choose every rotation of a factorization anew, to lower one measure.

    A sweep takes out each rotation in turn, and puts the best pair and angle in its place. The
    number of rotations stays, and `measure` never rises, though the other measures may. A result
    of "circuit" keeps its wiring, and only its angles change.

    Parameters
    ----------
    factorization : Factorization
        Where to start, such as `result.factorization`. It is not changed.
    problem : Problem or array
        The target. It may differ from the one that the factorization was made for.
    sweeps : int, default 10
        How many times to go over all the rotations.
    progress : bool, default False
        Whether to show a progress bar.
    max_dimension : int, optional
        The most rows that an array may have.
    measure : {"error", "eigenspace_error", "off_diagonal"}, default "error"
        The attribute of the result to lower. "error" is the distance from the target's own
        columns. "eigenspace_error" accepts any basis of a repeated eigenvalue's space.
        "off_diagonal" is what "jacobi" and "spectral" lower.

    Returns
    -------
    Result
        Its `sweeps` has `measure` after each sweep, and its trace is empty. The sweeps end early
        once only rounding is left of `measure`.

    Raises
    ------
    InputError
        If the factorization does not fit the target, if `measure` is unknown, or if it needs
        eigenvalues that the target lacks.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> problem = gx.graph_fourier(gx.dataset("karate"))
    >>> rough = gx.factorize(problem, "jacobi")
    >>> polished = gx.polish(rough.factorization, problem, measure="off_diagonal")
    >>> polished.off_diagonal < 0.9 * rough.off_diagonal
    True
    """
    run = PolishingRun(factorization, as_problem(problem, max_dimension), sweeps, measure)
    return complete(run, progress)


def complete(run: DrivenRun, progress: bool) -> Result:
    """Take a run to its end. Without a progress bar nobody sees a step, so measuring can wait."""
    if not true_or_false("progress", progress):
        run.defer_measuring()
    follow(_stages(run, progress), progress)
    return run.result()


def _stages(run: DrivenRun, shown: bool) -> Generator[tuple[str, float], None, None]:
    while not isinstance(event := run.advance(), Finished):
        if shown and isinstance(event, Progress):
            yield event.stage, event.fraction
        elif shown and isinstance(event, Step):
            yield _standing(run, event.index, event.error), event.index / run.budget
    yield _standing(run, event.rotations, event.error), 1.0


def _standing(run: DrivenRun, rotations: int, error: float) -> str:
    count = f"{run.method}, {rotations}/{run.budget} rotations"
    return count if math.isnan(error) else f"{count}, error {error:.4g}"
