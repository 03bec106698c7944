"""Runs taken to their end."""

from typing import Any

from tqdm import tqdm

from ..core.checks import MAX_DIMENSION
from ..core.factorization import Factorization
from ..core.problem import as_problem
from ..core.result import Result
from ..events import Event, Finished, Progress, Step, Sweep
from .driver import DrivenRun, PolishingRun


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
    """Take a run to its end, with or without a progress bar."""
    with tqdm(desc=run.method, total=run.budget, unit=" rotations", disable=not progress) as bar:

        def show(event: Event) -> None:
            if isinstance(event, Progress):
                bar.set_postfix_str(f"{event.stage}: {event.fraction:.0%}", refresh=False)
            elif isinstance(event, Step | Sweep | Finished):
                bar.set_postfix_str(f"error {event.error:.4g}", refresh=False)
            bar.miniters = 0  # redraw by the clock, also while the count stands still
            bar.update(isinstance(event, Step))

        if progress:
            run.subscribe(show)
        return run.finish()
