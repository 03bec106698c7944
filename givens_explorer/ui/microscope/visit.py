"""The Microscope as a lane of the Race opens it."""

import math
from typing import Any

import numpy as np

from ...core.errors import InputError
from ..widgets.position import Position
from .game import MAX_MOVES, OPPONENTS, Game, reason_for
from .page import Microscope


class Visit(Microscope):
    """It has no problem of its own, and leaves the address and Reconnect to the race."""

    def __init__(self) -> None:
        super().__init__(np.eye(2))

    def main(self) -> list[Any]:
        return [self.notices, *(part for part in super().main() if part is not self._saved_state)]

    def set_up(self, position: Position) -> None:
        """Make the method's moves so far, and set up its next one with its reason."""
        problem, method, moves, move, transposed, options = position
        if len(moves) >= MAX_MOVES:
            raise InputError(f"The Microscope follows at most {MAX_MOVES:,} rotations.")
        self.game, self._move = Game(problem), move
        for made in moves:
            self.game.apply(made)
        self._settings.edit(method=method if method in OPPONENTS else OPPONENTS[0], **options)
        self._meet_opponent()
        self._show_position()
        with self._board.drawing():
            self._show_move(move, wide=abs(move.angle) > math.pi / 2)
        side = "columns" if transposed else "rows"
        reason = reason_for(problem, self.game.residual, method, move, side, **options)
        self._show_reason(method, reason)
