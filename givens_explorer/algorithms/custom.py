"""Users' own methods. The kernels check no bounds, so every rotation is checked here."""

import math
import operator
import re
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..kernels.rotations import Rotation
from .task import Moves, Task


def check_name(name: Any) -> None:
    if not isinstance(name, str) or not re.fullmatch(r"\w[\w-]*", name):
        raise InputError(
            f"A method's name may hold only letters, digits, - and _, so {name!r} will not do."
        )


def adapt(name: str, choose: Callable[[Any], Iterable[Any]]) -> Callable[[Task], Moves]:
    """Wrap a generator of (i, j, angle) or (i, j, angle, phase) as a method."""
    if not callable(choose):
        raise InputError(f"Method {name!r} must be a generator function, not {choose!r}.")

    def method(task: Task) -> Moves:
        view = task.residual.rows.view()
        view.flags.writeable = False
        moves = choose(view)
        if not isinstance(moves, Iterable):
            raise InputError(f"Method {name!r} must yield (i, j, angle), but returned {moves!r}.")
        for move in moves:
            yield _checked(name, move, len(view), real=view.dtype.kind == "f")

    return method


def _checked(name: str, move: Any, d: int, *, real: bool) -> Rotation:
    try:
        i, j, *numbers = move
        if any(map(np.iscomplexobj, numbers)):
            raise TypeError
        i, j = operator.index(i), operator.index(j)
        angle, phase = map(float, numbers if len(numbers) == 2 else [*numbers, 0.0])
        if not (0 <= i < d and 0 <= j < d and i != j and math.isfinite(angle + phase)):
            raise ValueError
    except (TypeError, ValueError):
        raise InputError(
            f"Method {name!r} yielded {move!r}. It must yield (i, j, angle): two different rows "
            f"from 0 to {d - 1}, and a finite, real angle. If R is complex, a phase may follow."
        ) from None
    if real and phase:
        raise InputError(f"Method {name!r} yielded the phase {phase}, but the target is real.")
    if i > j:
        i, j, angle, phase = j, i, -angle, 0.0 - phase
    return Rotation(i, j, angle, phase=phase)
