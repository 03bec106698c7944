"""Getting the kernels ready before the first visitor."""

from concurrent.futures import Future
from functools import cache

from ...algorithms import find_method
from ...problems.matrices import planted
from ...run import factorize
from ..shell.workers import submit
from .examples import METHODS


def warm_up() -> Future[None]:
    """Load or compile, in the background, what the opening race needs."""
    return submit(_prepare)


def rehearse(method: str, d: int) -> None:
    """Load or compile a built-in method's kernels, which must not count as its time in a race."""
    if find_method(method).origin != "yours":
        _rehearse(method, 8 if d <= 128 else 256)  # larger problems use the parallel kernels


@cache
def _rehearse(method: str, d: int) -> None:
    factorize(planted(d, 3 * d), method, budget=24)


def _prepare() -> None:
    for method in METHODS:
        rehearse(method, 8)
