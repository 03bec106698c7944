"""A moment of a small race, as the Race hands it to the Microscope."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ...core.problem import Problem, is_complex
from ...kernels.rotations import Rotation

SIZES = range(2, 17)  # of the matrices whose every number the Microscope can write out


class Position(NamedTuple):
    """The rotations that a method has made on a problem, and the one that it makes next.

    If that one turns columns, all is `transposed`, so that they are rows. The `moves` that turn
    the columns of the matrix as it is given here have the side "right".
    """

    problem: Problem
    method: str
    moves: list[Rotation]
    next_move: Rotation
    transposed: bool
    options: Mapping[str, Any]  # of the method


def fits_microscope(problem: Problem) -> bool:
    return problem.dimension in SIZES and not is_complex(problem)


def rotation_matrix(d: int, rotation: Rotation) -> np.ndarray:
    """G(i, j, a)^T, which makes the rotation when it multiplies from the left."""
    i, j, angle = rotation[:3]
    matrix = np.eye(d)
    matrix[i, i] = matrix[j, j] = math.cos(angle)
    matrix[i, j], matrix[j, i] = -math.sin(angle), math.sin(angle)
    return matrix
