"""The Microscope's game: turn a small matrix into a signed permutation, one rotation at a time."""

import math
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from ...algorithms import find_method
from ...core.errors import InputError
from ...core.metrics import sym_frobenius
from ...core.plurals import counted
from ...core.problem import Kind, Problem, is_complex, kind_of, spectrum, trusted
from ...core.residual import SETTLED, off_diagonal
from ...core.result import Result
from ...kernels.rotations import Rotation
from ...run import Run, factorize
from ..widgets.position import SIZES, rotation_matrix
from .objective import ZERO, costs

MAX_MOVES = 2000  # each keeps a matrix for Undo; the slowest opponent is allowed 1024
OPPONENTS = ("l1", "greedy", "jacobi", "elimination", "lp")
# These only converge, and would go on with turns that are too small to see. So a game against one
# ends at an error with which every entry reads 0.00 or ±1.00, also with 16 rows.
_CONVERGING, _SOLVED = ("greedy", "jacobi", "lp"), 1e-3
_JACOBIS_MATRIX = {
    Kind.MATRIX: "R diag(1, …, d) Rᵀ",
    Kind.SYMMETRIC: "the turned symmetric matrix",
    Kind.GRAPH: "the turned Laplacian",
}
_GRID = np.linspace(-1, 1, 61)  # across a quarter turn, and then across two of its own steps
_LEVEL = 1e-9  # two errors that differ by less are the same
_SMALL_AMOUNT = 0.005  # which two decimals would write as zero
_SMALL_ANGLE = 0.05  # degrees, which one decimal would write as zero


def check_fits(d: int, unitary: bool) -> None:
    if unitary:
        raise InputError(
            "The Microscope draws two rows as points in a plane, so it takes real matrices only. "
            "The Race takes complex ones."
        )
    if d not in SIZES:
        raise InputError(
            f"The Microscope writes out every number, so it takes {SIZES[0]} to {SIZES[-1]} "
            f"rows, not {d}. The Race takes larger problems."
        )


def degrees(angle: float) -> str:
    """
    >>> degrees(-math.pi / 4), degrees(0.0002), degrees(1e-16)
    ('−45.0°', '0.011°', '0.0°')
    """
    value = math.degrees(angle)
    digits = ".2g" if abs(angle) > ZERO and abs(value) < _SMALL_ANGLE else "z.1f"
    return f"{value:{digits}}°".replace("-", "−")


class Pair:
    """Two rows, read as the points (x[k], y[k]) in the plane. `exponent` is as in `costs`."""

    def __init__(self, matrix: np.ndarray, i: int, j: int, exponent: float | None = None) -> None:
        self.points, self.exponent = matrix[i] + 1j * matrix[j], exponent

    def g(self, angles: np.ndarray | float) -> np.ndarray:
        """The two rows' L1 norm, or potential, after turning by each angle."""
        turned = np.multiply.outer(np.exp(1j * np.asarray(angles)), self.points)
        return (costs(turned.real, self.exponent) + costs(turned.imag, self.exponent)).sum(axis=-1)

    def kinks(self, reach: float) -> np.ndarray:
        """The angles within `reach` of zero that put a point on an axis, ascending."""
        # A point near the origin has a direction that is mostly rounding.
        points = self.points[np.argsort(-np.abs(self.points))]
        first = -np.angle(points[np.abs(points) > ZERO]) % (math.pi / 2)
        angles = np.add.outer(first, np.arange(-3, 3) * math.pi / 2).ravel()
        angles = angles[np.abs(angles) <= reach + ZERO]
        return angles[np.unique(angles.round(9), return_index=True)[1]]

    @property
    def is_smooth(self) -> bool:
        """Whether the kinks of g are rounded off. If not, it is lowest at one (Proposition 1)."""
        return self.exponent is not None and self.exponent > 1

    def lowest(self) -> float:
        """An angle of at most about 45° at which g is lowest."""
        angles, reach = self.kinks(math.pi / 4), math.pi / 4
        best = 0.0
        for _ in range(2 if self.is_smooth else 0):
            angles = np.concatenate([angles, best + reach * _GRID])
            best, reach = angles[self.g(angles).argmin()], reach * (_GRID[1] - _GRID[0])
        return float(angles[self.g(angles).argmin()])

    def gain(self) -> float:
        """The most that a rotation lowers g."""
        return max(float(self.g(0) - self.g(self.lowest())), 0.0)


class Advice(NamedTuple):
    """What a method would do next, if anything, and why."""

    rotation: Rotation | None
    reason: str


class Game:
    """A problem, and the rotations that the player has made on it."""

    def __init__(self, problem: Problem) -> None:
        check_fits(problem.dimension, is_complex(problem))
        self.problem = problem
        self.rotations: list[Rotation] = []
        self._history = [problem.matrix]

    @property
    def residual(self) -> np.ndarray:
        return self._history[-1]

    @property
    def moves(self) -> int:
        return len(self.rotations)

    @property
    def error(self) -> float:
        return _error_of(self.residual)

    def after(self, rotation: Rotation) -> np.ndarray:
        """The residual as it would be after this rotation."""
        turn = rotation_matrix(self.problem.dimension, rotation)
        return turn @ self.residual if rotation.side == "left" else self.residual @ turn.T

    def apply(self, rotation: Rotation) -> None:
        self._history.append(self.after(rotation))
        self.rotations.append(rotation)

    def undo(self) -> None:
        del self._history[max(self.moves, 1) :], self.rotations[-1:]

    def reset(self) -> None:
        del self._history[1:], self.rotations[:]

    def gains(self, exponent: float | None = None) -> dict[tuple[int, int], float]:
        pairs = combinations(range(self.problem.dimension), 2)
        return {(i, j): Pair(self.residual, i, j, exponent).gain() for i, j in pairs}


def _goal(opponent: str) -> float:
    """The error under which either player has finished."""
    return _SOLVED if opponent in _CONVERGING else SETTLED


def par(problem: Problem, method: str, **options: Any) -> Result:
    """The method's own game. Jacobi, which only converges, needs several times d(d-1)/2 steps."""
    return factorize(problem, method, budget=4 * problem.dimension**2, tol=_goal(method), **options)


def advise(problem: Problem, residual: np.ndarray, method: str, **options: Any) -> Advice:
    """Ask the real method for its first step from `residual`."""
    # With the eigenvalues kept, Jacobi's matrix R diag(eigenvalues) R^T is S as turned so far.
    position = trusted(residual.copy(), eigenvalues=spectrum(problem))
    run = Run(position, method, budget=1, tol=_goal(method), **options)
    before, step = run.result(), run.step()
    if step is None:
        return Advice(None, "has nothing to do: " + _why_not(method, before.error))
    move = Rotation(step.i, step.j, step.angle)
    return Advice(move, reason_for(problem, residual, method, move, **options))


def reason_for(
    problem: Problem,
    residual: np.ndarray,
    method: str,
    move: Rotation,
    side: str = "rows",
    exponent: float | None = None,
) -> str:
    """What a method's move from `residual` is, and why it makes it."""
    i, j = move.i, move.j
    d = problem.dimension
    if method in ("l1", "l1-two-sided") or exponent is not None:
        pair = Pair(residual, i, j, exponent)
        place = "there" if pair.is_smooth else "at that kink"
        why = f"no pair gains more than their {_amount(pair.gain())}, and g is lowest {place}"
    elif method == "greedy":
        error = _error_of(rotation_matrix(d, move) @ residual)
        why = f"no rotation gets nearer to the closest signed permutation (error {_amount(error)})"
    elif method == "jacobi":
        entry = residual[i] * spectrum(problem) @ residual[j]
        name = _JACOBIS_MATRIX[kind_of(problem)]
        why = f"that zeroes the largest off-diagonal entry of {name}, of size {abs(entry):.2g}"
    elif method == "elimination":
        why = f"that zeroes R[{j}, {i}], the next entry in its order: by columns, bottom to top"
    else:
        why = _by_its_summary(method)
    return f"turns {side} {i} and {j} by {degrees(move.angle)}: {why}."


def about_symmetric(game: Game) -> str:
    """For such a target, what the matrix on show has to do with it."""
    if kind_of(game.problem) is not Kind.SYMMETRIC:
        return ""
    left = _amount(off_diagonal(game.residual, spectrum(game.problem)))
    return (
        "R holds the symmetric matrix’s eigenvectors, and each rotation turns that matrix too. "
        f"Its off-diagonal norm is now {left}."
    )


def _amount(value: float) -> str:
    """With two decimals, unless that would hide all of a small one."""
    return f"{value:.1g}" if ZERO < value < _SMALL_AMOUNT else f"{value:.2f}"


def _by_its_summary(method: str) -> str:
    entry = find_method(method)
    if entry.origin == "yours":
        return "that is what your method yields here"
    summary = f"it {entry.summary[0].lower()}{entry.summary[1:-1]}"
    if entry.plans:
        return f"{summary}. This step is part of a whole plan, and need not gain by itself"
    return summary


def _error_of(residual: np.ndarray) -> float:
    d = len(residual)
    return sym_frobenius(residual, np.eye(d)) / math.sqrt(d)


def _why_not(method: str, error: float) -> str:
    if error < SETTLED:
        return "R is already a signed permutation."
    if error < _SOLVED:
        return "R is a signed permutation, to the digits shown."
    if method == "jacobi":
        return "its symmetric matrix is already diagonal."
    return "no single rotation gains here, though several together might."


def score(game: Game, rival: Result | None, name: str) -> tuple[str, str]:
    """The player's standing, and the rival's beside it."""
    n, goal = game.moves, _goal(rival.method) if rival else SETTLED
    yours = f"You: {_standing(game.error, goal)} after {counted(n, 'rotation')}."
    if rival is None:
        return yours, f"{name} is playing…"
    if game.error < goal and n == 0:
        nearly = "" if game.error < SETTLED else ", to the digits shown"
        return f"This is already a signed permutation{nearly}.", "Choose another matrix."
    errors, total = rival.trace["error"], len(rival.trace["error"])
    ending = _standing(rival.error, goal)
    if rival.error >= goal:
        ending = f"gives up at {ending}"
    if game.error >= goal and 0 < n < total:
        level = _standing(errors[n - 1], goal)
        return yours, f"{name}: {level} after {n}, {ending} after {total}."
    theirs = f"{name}: {ending} after {counted(total, 'rotation')}."
    return yours, f"{theirs} {_verdict(game, rival.error, total, goal)}".strip()


def _standing(error: float, goal: float) -> str:
    if error < SETTLED:
        return "exact"
    return "solved" if error < goal else f"error {error:#.2g}"


def _verdict(game: Game, rivals_error: float, rivals_moves: int, goal: float) -> str:
    if rivals_error >= goal:
        if game.error < goal:
            return "You win!"
        is_level = game.moves == rivals_moves and abs(game.error - rivals_error) < _LEVEL
        return "A draw, unless you solve it." if is_level and game.moves else "Solve it to win."
    if game.error >= goal:
        return "It has won: Undo, or play on." if game.moves else ""
    if game.moves == rivals_moves:
        return "A draw."
    return "You win!" if game.moves < rivals_moves else "Try for fewer."
