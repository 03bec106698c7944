"""Runs taken to their end."""

import math
from collections.abc import Generator
from typing import TYPE_CHECKING

from ..core.checks import MAX_DIMENSION, true_or_false
from ..core.factorization import Factorization
from ..core.problem import Problem, as_problem
from ..core.result import Result
from ..events import Finished, Progress, Step
from .driver import DrivenRun, PolishingRun
from .progress_bar import follow

if TYPE_CHECKING:
    from ..core.aliases import MatrixLike


def factorize(
    problem: "Problem | MatrixLike",
    method: str = "l1",
    *,
    budget: int | None = None,
    tol: float | None = None,
    polish: int = 0,
    progress: bool = False,
    max_dimension: int = MAX_DIMENSION,
    **options: float | None,
) -> Result:
    """Approximate an orthogonal or unitary matrix by a short product of Givens rotations.

    A Givens rotation mixes two coordinates, and leaves the others alone. For a d × d target U, this
    seeks rotations G₁ to G_N and a signed permutation P, which reorders columns and flips their
    signs, such that::

        U ≈ F = G₁ G₂ ⋯ G_N P

    Applying F to a vector costs 4 N multiplications, against d² for U. The error of F is
    ‖U − F‖ / √d, in the Frobenius norm. Every method works on the residual, which starts as U, and
    rotates it towards a signed permutation.

    Parameters
    ----------
    problem : Problem, array_like, sparse array or DataFrame
        The target U. For eigenvectors, pass `graph_fourier(graph)` or `symmetric(S)`.
    method : str, default "l1"
        How the rotations are chosen. These methods choose one rotation at a time:

        - "l1" most lowers the L1 norm of the residual, the sum of its entries' sizes. This is the
          algorithm of Frerix and Bruna (2019).
        - "lp" does the same with another cost for an entry, which `exponent` chooses.
        - "l1-two-sided" is like "l1", but rotates columns as well as rows.
        - "greedy" most lowers the error itself.
        - "jacobi" zeroes the largest off-diagonal entry of the symmetric matrix whose eigenvectors
          are U.
        - "elimination" zeroes the entries under the diagonal in a fixed order. It is exact within
          d (d − 1) / 2 rotations.
        - "peel" undoes an exact product of few rotations. It looks for the rotation that brings
          back the most zeros.

        These plan their whole sequence for the budget:

        - "best" aims at the lowest error.
        - "spectral" aims at the lowest off-diagonal norm: it makes FᴴSF nearly diagonal, for the
          symmetric matrix or Laplacian S.
        - "multiscale" aims at filtering smooth signals. It takes only graphs.
        - "circuit" rotates only neighbouring rows and never permutes, as a quantum chip requires.

        A name from `register_method` or `register_potential` works too.
    budget : int, optional
        The most rotations. By default it is d log₂ d, rounded down. If "circuit" is given `depth`
        or `tol`, the default is as many as fit into its layers, up to d (d − 1) / 2.
    tol : float, optional
        Stop at the first rotation after which the error is under this positive number. The method
        "circuit" plans for it instead, and seeks the fewest rotations that reach it.
    polish : int, default 0
        How many sweeps of polishing follow the last rotation. A sweep takes out each rotation in
        turn, and puts in its place the one that most lowers the error. To lower another measure,
        use the function `polish`.
    progress : bool, default False
        Whether to show a progress bar.
    max_dimension : int, default 8192
        The most rows that an array may have. The limit guards against running out of memory.
    **options : float
        The options that only some methods take:

        - `effort`, for "best" and "spectral", multiplies the number of sweeps with which they
          improve their plan. It is a positive number, and 1 by default. More takes longer, and
          usually gives a better result.
        - `depth`, for "circuit", is the most layers. A layer is a set of rotations that share no
          row, and so can be made at the same time. By default there is no limit.
        - `exponent`, for "lp", is the p in the cost (xᵖ − x²) / (2 − p) of an entry of size x. It
          is above 0 and at most 4, and 1.5 by default. With 1, the objective is that of "l1". A
          small exponent rewards exact zeros, and a large one rewards large entries.

    Returns
    -------
    Result
        It has F as its `factorization`, with the `error`, the `stop_reason` and a `trace` of the
        steps.

    Raises
    ------
    InputError
        If the target is not orthogonal or unitary, or is too large. Also if the method is unknown,
        if it does not take this kind of target or an option that is given, or if a number is out of
        its range.
    TypeError
        If no method has a keyword that is given.

    Warns
    -----
    InputWarning
        If the target was rounded and had to be repaired, or if the budget is too small for
        "multiscale". Also if `polish` has harmed what the method aims at, such as the off-diagonal
        norm of "jacobi".

    See Also
    --------
    Run : The same work, one rotation at a time.
    fast_fourier : A transform for a graph that is too large for its eigenvectors.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> import numpy as np
    >>> problem = gx.hadamard(64)
    >>> result = gx.factorize(problem, "l1")
    >>> F = result.factorization
    >>> len(F.angles), result.stop_reason
    (192, 'exact')
    >>> x = np.arange(64)
    >>> np.allclose(F @ x, problem.matrix @ x)
    True

    A smaller budget gives a faster operator, and a larger error.

    >>> rough = gx.factorize(gx.dct(16), "lp", budget=20, exponent=2)
    >>> rough.stop_reason, rough.error > 0.1
    ('budget', True)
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
    problem: "Problem | MatrixLike",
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
    problem : Problem, array_like, sparse array or DataFrame
        The target. It may differ from the one that the factorization was made for.
    sweeps : int, default 10
        How many times to go over all the rotations.
    progress : bool, default False
        Whether to show a progress bar.
    max_dimension : int, default 8192
        The most rows that an array may have.
    measure : {"error", "eigenspace_error", "off_diagonal"}, default "error"
        The attribute of the result to lower. "error" is the distance from the target's own
        columns. "eigenspace_error" accepts any basis of a repeated eigenvalue's space.
        "off_diagonal" is the distance of FᴴSF from diagonal, for the target's symmetric matrix or
        Laplacian S: it is what "jacobi" and "spectral" lower. The last two need a `Problem` with
        eigenvalues, as `graph_fourier` and `symmetric` give one.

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
