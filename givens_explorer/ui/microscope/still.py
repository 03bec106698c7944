"""The Microscope without a kernel: the game as it stands."""

import numpy as np

from ..shell.stills.frames import document
from .cells import STYLE, matrix_grid
from .game import Game, degrees

_CAPTION = "A picture of the Microscope. To turn the rows yourself, run the notebook."
_LISTED = 40  # moves
_STYLE = ".cells { container-type: size; height: 210px } .score { font-size: 14px }"


def still(game: Game, score: str) -> str:
    """`score` is HTML."""
    pictures = [_figure("The target", game.problem.matrix)]
    if game.moves:
        pictures.append(_figure("R, what your rotations have left", game.residual))
    moves = [f"rows {move.i} and {move.j} by {degrees(move.angle)}" for move in game.rotations]
    listed = "; ".join(moves[:_LISTED]) + ("; …" if len(moves) > _LISTED else ".")
    record = f"<p>Your rotations: {listed}</p>" if moves else ""
    body = (
        f'<div class="score">{score}</div><div class="pictures">{"".join(pictures)}</div>{record}'
    )
    return document(_CAPTION, body, [STYLE, _STYLE])


def _figure(title: str, matrix: np.ndarray) -> str:
    grid = matrix_grid(title, matrix, turned=())
    return (
        f'<figure style="flex-basis:260px"><b>{title}</b><div class="cells">{grid}</div></figure>'
    )
