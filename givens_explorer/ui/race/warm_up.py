"""Getting the kernels ready before the first visitor."""

from ...core.trace import Trace
from ...problems.matrices import planted
from ..shell.workers import submit
from .examples import METHODS
from .lane import rehearse
from .replay import Replay


def warm_up() -> None:
    """Load or compile, in the background, what the opening race needs."""
    submit(_prepare)


def _prepare() -> None:
    problem = planted(8, 12)
    Replay().picture(problem, problem, Trace().rows, matched=True, symmetric=False)
    for method in METHODS:
        rehearse(method, 8)
