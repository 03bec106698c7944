"""A game as plain data, which the browser keeps through a lost connection."""

import math
import zlib
from typing import Any

from ...kernels.rotations import Rotation
from .game import Game


def record(game: Game) -> dict[str, Any]:
    moves = [[int(i), int(j), float(angle)] for i, j, angle, *_ in game.rotations]
    return {"matrix": _fingerprint(game), "moves": moves} if moves else {}


def recall(game: Game, kept: Any) -> list[Rotation] | None:
    """The moves of a record; or None if it is of another matrix, or no record at all."""
    rows = range(game.problem.dimension)
    try:
        if kept["matrix"] != _fingerprint(game):
            return None
        moves = [Rotation(rows.index(i), rows.index(j), float(a)) for i, j, a in kept["moves"]]
    except (KeyError, TypeError, ValueError):
        return None
    return moves if all(move.i != move.j and math.isfinite(move.angle) for move in moves) else None


def _fingerprint(game: Game) -> int:
    return zlib.crc32(game.problem.matrix.tobytes())
