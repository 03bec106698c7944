"""Coordinate descent on any potential: `lp`, and the methods that `register_potential` makes."""

from collections.abc import Generator

import numpy as np

from ..kernels.partners import LEAST_GAIN, Partners
from ..kernels.potential_search import Search
from ..kernels.potential_table import Potential, table_error, tabulate
from ..kernels.rotations import Rotation, rotate
from .potentials import power_potential, standardized
from .task import Moves, Task, working

_SMALL = 32  # up to this dimension, every pair gets the thorough search
_MEDIUM = 128  # and up to this one, a pair's score can afford kinks
_PARTNERS = 16  # of each row, in a target that is not small. More bring no lower errors.
_GRID = np.linspace(-np.pi / 4, np.pi / 4, 9)
_MARGIN = 4  # on the table's error, which is only sampled


def lp(task: Task) -> Moves:
    """Make the rotation that most lowers the sum of (|R|^p - |R|²) / (2 - p)."""
    return descend(power_potential(task.options["exponent"]), task)


def descend(phi: Potential, task: Task) -> Moves:
    """Make the best rotation that the search finds for the sum of φ(|R|), while any lowers it."""
    rows, phi = task.residual.rows, standardized(phi)
    if len(rows) < 2:
        return
    scoring, turning, thorough = _searches(rows)
    table = tabulate(phi)
    count = len(rows) - 1 if len(rows) <= _SMALL else _PARTNERS
    partners = Partners(rows, table, count, scoring)
    entries = 4 * len(rows)  # of two rows, before and after
    sure_gain = LEAST_GAIN + _MARGIN * entries * table_error(phi, table)

    def steps(search: Search) -> Generator[Rotation | None, None, bool]:
        """Go on until no listed pair gains, and return whether any did."""
        moved = False
        while best := partners.take(search):
            i, j, gain, turn = best
            rotation = Rotation.by(i, j, turn)
            if gain > sure_gain or _true_gain(rows, phi, rotation) > LEAST_GAIN:
                yield rotation
                partners.rescore(i, j)
                moved = True
            else:
                yield None
        return moved

    yield from working("Scoring pairs", partners.fill())
    yield from steps(turning)

    # Quick scores miss small gains, and a list misses the rows that turned after it was made.
    partners.search, moved = thorough, True
    while moved:
        yield from (None for _ in partners.fill())
        moved = yield from steps(thorough)


def _searches(rows: np.ndarray) -> tuple[Search, Search, Search]:
    """The one that scores a pair, the one that finds the best pair's turn, and the thorough one."""
    d, no_grid = len(rows), np.empty(0, rows.dtype)
    if d <= _SMALL:
        grid = np.add.outer(_GRID, 1j * _GRID).ravel() if np.iscomplexobj(rows) else _GRID[1:]
        thorough = Search(kinks=d, grid=grid, refined=4, rounds=8)
        return thorough, thorough, thorough
    return (
        Search(kinks=8 if d <= _MEDIUM else 0, grid=no_grid, refined=0, rounds=0),
        Search(kinks=8, grid=no_grid, refined=1, rounds=3),
        Search(kinks=8, grid=no_grid, refined=1, rounds=8),
    )


def _true_gain(rows: np.ndarray, phi: Potential, rotation: Rotation) -> float:
    """By the potential itself, and not by its table."""
    both = rows[[rotation.i, rotation.j] * 2]
    rotate(both[2], both[3], rows.dtype.type(rotation.turn))
    before, after = phi(np.minimum(np.abs(both), 1.0).ravel()).reshape(2, -1)
    return float((before - after).sum())
