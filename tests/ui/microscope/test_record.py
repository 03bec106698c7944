import json

import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.kernels.rotations import Rotation
from givens_explorer.ui import Microscope
from givens_explorer.ui.microscope.game import Game
from givens_explorer.ui.microscope.record import recall, record


def played():
    game = Game(gx.dct(4))
    for move in Rotation(0, 1, 0.3), Rotation(1, 3, -1.1), Rotation(0, 2, 0.5):
        game.apply(move)
    game.undo()
    return game


def test_a_record_gives_the_same_position_on_its_own_matrix_only():
    kept = json.loads(json.dumps(record(played())))
    page = Microscope(gx.dct(4))
    page._resume(kept)
    assert page.game.moves == 2 and np.array_equal(page.game.residual, played().residual)
    assert recall(Game(gx.hadamard(4)), kept) is None


@pytest.mark.parametrize(
    "moves", [None, [[0, 4, 1]], [[-1, 2, 1]], [[1, 1, 1]], [[0, 1, "nan"]], [[0, 1]], ["abc"]]
)
def test_a_damaged_record_is_ignored(moves):
    assert recall(played(), record(played()) | {"moves": moves}) is None
