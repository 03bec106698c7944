"""The Microscope, opened in the race's place at a lane's position."""

from collections.abc import Callable
from typing import Any, Protocol

import panel as pn

from ...algorithms import find_method
from ...core.errors import InputError
from ...core.problem import trusted
from ...kernels.rotations import Rotation
from ..shell.guard.gate import guard
from ..widgets.position import Position, fits_microscope
from .lane import Lane


class Examiner(Protocol):
    """What the race needs of the Microscope."""

    def main(self) -> list[Any]: ...

    def set_up(self, position: Position) -> None: ...

    def close(self) -> None: ...


class CloseUp:
    """`layout` is empty until the first `open`. From then on, one Microscope serves them all."""

    def __init__(self, make: Callable[[], Examiner]) -> None:
        self._make = make
        self._microscope: Examiner | None = None
        self.layout = pn.Column(sizing_mode="stretch_width", margin=0, visible=False)

    def open(self, lane: Lane, count: int) -> str:
        """Show the lane after `count` rotations, and say in words what is shown."""
        position = position_of(lane, count)
        self._microscope = microscope = self._microscope or self._make()
        microscope.set_up(position)
        if not self.layout.objects:
            content = pn.Column(*microscope.main(), sizing_mode="stretch_width", margin=0)
            guard(content)
            self.layout.objects = [content]
        self.layout.visible = True
        where = f"Under the Microscope: rotation {count + 1} of {lane.label}."
        if position.transposed:
            return f"{where} It turns columns next, so R is shown transposed."
        if find_method(lane.method).neighbours_only:
            return (
                f"{where} The Microscope allows a final permutation and a circuit does not, "
                "so the error is not the lane's."
            )
        return where

    def hide(self) -> None:
        self.layout.visible = False

    def close(self) -> None:
        if self._microscope:
            self._microscope.close()


def position_of(lane: Lane, count: int) -> Position:
    """A hand turns only rows in the Microscope, so the side that is next must be the rows."""
    problem, steps = lane.problem, lane.trace.rows[: count + 1]
    if not fits_microscope(problem):
        raise InputError("The Microscope takes only small real matrices.")
    if len(steps) <= count:
        raise InputError(f"{lane.label} has made no rotation {count + 1}.")
    side = steps["side"][-1]
    transposed = side == "right"
    if transposed:
        problem = trusted(problem.matrix.T.copy(), name=problem.name)
    moves = []
    for step in steps:
        move = Rotation(int(step["i"]), int(step["j"]), float(step["angle"]))
        moves.append(move if step["side"] == side else move._replace(side="right"))
    return Position(problem, lane.method, moves[:-1], moves[-1], bool(transposed), lane.options)
