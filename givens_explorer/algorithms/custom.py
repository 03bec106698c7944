"""Users' own methods. The kernels check no bounds, so every rotation is checked here."""

import math
import operator
import re
from collections.abc import Callable, Iterable
from typing import Any

from ..core.errors import InputError
from ..kernels.rotations import Rotation
from .task import Moves, Task


def check_name(name: Any) -> None:
    if not isinstance(name, str) or not re.fullmatch(r"\w[\w-]*", name):
        raise InputError(f"A method's name may hold letters, digits, - and _, unlike {name!r}.")


def adapt(name: str, choose: Callable[[Any], Iterable[Any]]) -> Callable[[Task], Moves]:
    """Wrap a generator of (i, j, angle) as a method."""
    if not callable(choose):
        raise InputError(f"Method {name!r} must be a generator function, not {choose!r}.")

    def method(task: Task) -> Moves:
        view = task.residual.rows.view()
        view.flags.writeable = False
        moves = choose(view)
        if not isinstance(moves, Iterable):
            raise InputError(f"Method {name!r} must yield (i, j, angle), but returned {moves!r}.")
        for move in moves:
            yield _checked(name, move, len(view))

    return method


def _checked(name: str, move: Any, d: int) -> Rotation:
    try:
        i, j, angle = move
        i, j, angle = operator.index(i), operator.index(j), float(angle)
        if not (0 <= i < d and 0 <= j < d and i != j and math.isfinite(angle)):
            raise ValueError
    except (TypeError, ValueError):
        raise InputError(
            f"Method {name!r} yielded {move!r}. It must yield (i, j, angle): two different rows "
            f"from 0 to {d - 1}, and a finite angle."
        ) from None
    return Rotation(i, j, angle) if i < j else Rotation(j, i, -angle)
