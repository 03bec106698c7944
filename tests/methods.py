"""Which methods a test can run on which targets."""

from givens_explorer.algorithms import METHODS

FOR_ANY_TARGET = [name for name in METHODS if name != "multiscale"]


def with_their_targets(problems):
    """Each method with each of the problems that it takes."""
    return [
        (method, problem)
        for problem in problems
        for method in (FOR_ANY_TARGET if problem.laplacian is None else METHODS)
    ]
