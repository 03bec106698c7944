"""A game as plain data, which the browser keeps through a reload or a lost connection."""

import zlib
from typing import Any

from ...kernels.rotations import Rotation
from ..shell import shapes
from .game import MAX_MOVES, SIZES, Game

_ROW = shapes.whole(0, SIZES[-1] - 1)
RECORD = shapes.record(
    matrix=shapes.whole(), moves=shapes.list_of(shapes.row(_ROW, _ROW, shapes.finite), MAX_MOVES)
)


def record(game: Game) -> dict[str, Any]:
    moves = [[int(i), int(j), float(angle)] for i, j, angle, *_ in game.rotations]
    return {"matrix": _fingerprint(game), "moves": moves} if moves else {}


def recall(game: Game, kept: Any) -> list[Rotation] | None:
    """The moves of a record; or None if it is of another matrix, or no record at all."""
    if not RECORD(kept) or kept["matrix"] != _fingerprint(game):
        return None
    moves = [Rotation(i, j, float(angle)) for i, j, angle in kept["moves"]]
    d = game.problem.dimension
    return moves if all(i != j and max(i, j) < d for i, j, *_ in moves) else None


def _fingerprint(game: Game) -> int:
    return zlib.crc32(game.problem.matrix.tobytes())
