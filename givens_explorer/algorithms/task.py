"""What a method is given, and what it may yield.

A method is a generator. It reads `task.residual`, yields a rotation, and when it is resumed the
rotation has been applied. It returns when it has nothing left to gain.
"""

import threading
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..core.problem import Problem
from ..core.residual import Residual
from ..kernels.rotations import Rotation


@dataclass(frozen=True)
class Task:
    problem: Problem
    residual: Residual
    budget: int
    stopping: threading.Event  # read only by a method that plans before its first rotation
    tol: float  # likewise: any other method is simply stopped
    options: Mapping[str, Any]  # a value for each of those that its `Method` lists


class Working(NamedTuple):
    """Long work before a rotation, and the share of it that is done."""

    stage: str
    fraction: float


# None only hands back control, so that the run can be stopped. A Problem replaces the target.
Moves = Iterator[Rotation | Working | Problem | None]


def working(stage: str, fractions: Iterable[float]) -> Iterator[Working]:
    return (Working(stage, fraction) for fraction in fractions)
