"""A graph Fourier transform for signals, which live at the small eigenvalues.

The off-diagonal norm is ruled by the large ones, and cannot see them. So this method

1. rotates level by level, each time keeping the smoothest coordinates (`levels`, `coarse`);
2. hands the flat vector down, until it is a column of its own (`flat`);
3. tunes all the angles to smooth examples rightly (`tuning`).
"""

import numpy as np

from ...core.errors import InputError, note
from ...core.problem import Problem
from ...core.smoothing import components_of, flat_vector, mind_the_weights
from ...kernels.rotations import Rotation
from ..task import Moves, Task
from .flat import gifts_needed
from .search import find


def multiscale(task: Task) -> Moves:
    """Work out a whole sequence, then play it.

    The tuned eigenvalues are dropped: here the exact ones are known, and take their place.
    """
    laplacian, flat = task.problem.laplacian, flat_vector(task.problem)
    assert laplacian is not None and flat is not None  # see `check_graph`
    found = yield from find(laplacian, flat, task.budget, task.stopping)
    for (i, j), angle in zip(found.pairs.tolist(), found.turns.tolist(), strict=True):
        yield Rotation.by(i, j, angle)


def check_graph(problem: Problem, budget: int) -> None:
    """Refuse a `laplacian` that belongs to no graph, and point out too small a budget."""
    if flat_vector(problem) is None:
        raise InputError(
            f"The target {problem.name!r} is not the Fourier basis of a graph, and multiscale "
            "needs a graph. Choose a graph, or another method, such as best."
        )
    mind_the_weights(problem.laplacian)
    check_budget(components_of(problem.laplacian), budget)


def check_budget(components: np.ndarray, budget: int) -> None:
    if budget < (needed := gifts_needed(components)):
        note(
            f"With a budget of {budget:,}, multiscale leaks a constant signal into the other "
            f"frequencies. It keeps such a signal exactly with {needed:,} rotations or more."
        )
