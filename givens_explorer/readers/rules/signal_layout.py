"""Which way a table of signals lies, and which of its lines names the nodes."""

import numpy as np

from ...core.errors import InputError, keyword
from ...core.plurals import counted
from ..doubts import Decision
from ..table.cells import is_entry
from ..table.numerals import to_integer
from ..wording import listed
from .node_names import Places

_NEAR = 8  # rows or columns from the corner, among which the nodes' names are looked for


def orientation(
    grid: np.ndarray, places: Places, nodes: str | None, noun: str
) -> Decision[tuple[bool, int | None]]:
    """Whether the nodes are columns, and which line across them has their names, if any does."""
    d = len(places.labels)
    ways = {"rows": [False], "columns": [True]}.get(nodes or "", [False, True])
    scores: dict[tuple[bool, int | None], float] = {}
    for across in ways if grid.dtype == object else ():
        lines = grid if across else grid.T
        for k, line in enumerate(lines[:_NEAR]):
            if k < len(lines) - 1 or not all(map(is_entry, line[1:])):  # or it is the one signal
                scores[across, k] = places.share(line)
    naming = [way for way in scores if places.are_all_in(_line(grid, *way))]
    scores |= {way: 1 + scores[way] for way in naming if _is_of_names(_line(grid, *way), places)}
    if not any(scores.values()):
        # A line of names makes a side one longer.
        spare = (0, 1) if grid.dtype == object else (0,)
        fits = [across for across in ways if grid.shape[across] - d in spare]
        if naming and not fits:  # among many other numbers
            return Decision(naming[0])
        if not fits and grid.dtype == object and not all(map(is_entry, grid[1:, 0])):
            fits = ways[:1]
        if not fits:
            raise InputError(
                f"The table has {counted(grid.shape[0], 'row')} and "
                f"{counted(grid.shape[1], 'column')}, and names none of the {d:,} {noun}s, such "
                f"as {listed(places.labels[:2])}. Without names, its {nodes or 'rows or columns'} "
                "must be as many."
            )
        scores = {(across, None): 1 for across in fits}
    across, line = max(scores, key=lambda way: scores[way])
    if any(other != across and scores[other, k] == scores[across, line] for other, k in scores):
        doubt = f"Read the {noun}s as rows. If they are columns, use " + keyword("nodes", "columns")
        return Decision((across, line), [doubt + "."])
    return Decision((across, line))


def _is_of_names(line: np.ndarray, places: Places) -> bool:
    """Of a line that has all the nodes: whether it cannot be a count of times, from 0 or 1."""
    numbers = [to_integer(str(label)) for label in places.labels]
    if None in numbers:
        return True
    return not is_entry(line[0]) and {0, 1}.isdisjoint(numbers) and len(set(line)) == len(line)


def _line(grid: np.ndarray, across: bool, k: int | None) -> np.ndarray:
    return grid[k] if across else grid[:, k]
