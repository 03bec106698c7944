"""Runs taken to their end."""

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

    It takes the arguments of `Run`, with a method's options such as `depth` and `effort`.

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
) -> Result:
    """Choose every factor anew, `sweeps` times over. The count stays; the error never rises.

    The target may differ from the one that the factorization was made for: that updates it.
    A result of "circuit" keeps its wiring.
    """
    run = PolishingRun(factorization, as_problem(problem, max_dimension), sweeps)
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
    return f"{run.method}, {rotations}/{run.budget} rotations, error {error:.4g}"
