"""Where a table of signals is, which way it lies, and which of its lines names the nodes."""

import numpy as np

from ...core.errors import InputError, keyword
from ...core.plurals import counted
from ..doubts import Decision
from ..table.cells import is_entry
from ..table.numerals import to_integer
from ..wording import listed, shown
from .node_names import Places
from .signal_parts import heads_nodes, heads_times, is_headed

_NEAR = 8  # rows or columns from the corner, among which the nodes' names are looked for


def without_captions(grid: np.ndarray, places: Places) -> Decision[np.ndarray]:
    """Without the lines of text that stand above a table as its title, or below it as notes."""
    if grid.dtype != object:
        return Decision(grid)
    is_caption = [_is_caption(line, places) for line in grid]
    if all(is_caption) or not any(is_caption):
        return Decision(grid)
    top = is_caption.index(False)
    bottom = len(grid) - is_caption[::-1].index(False)
    filled = np.flatnonzero((grid[top:bottom] != "").any(axis=0))
    if not filled.size:
        return Decision(grid)
    if (
        len(filled) == 1
    ):  # a lone column's heading looks like a title, and its last cell like a note
        top, bottom = max(top - 1, 0), len(grid)
    doubts = [
        f"Left out the row {shown(cell)}, which holds no number." for cell in grid[bottom:, 0]
    ]
    return Decision(grid[top:bottom, filled[0] : filled[-1] + 1], doubts)


def _is_caption(line: np.ndarray, places: Places) -> bool:
    """One text that names no node, or a pair such as `Exported:` and a date."""
    length = 2 if line[0].endswith(":") and len(line) > 2 else 1
    return not (any(line[length:]) or is_entry(line[0]) or places.share(line[:length]))


def orientation(
    grid: np.ndarray,
    places: Places,
    nodes: str | None,
    names: bool | None,
    noun: str,
    columns_first: bool = False,
) -> Decision[tuple[bool, int | None]]:
    """Whether the nodes are columns, and which line across them has their names, if any does."""
    d = len(places.labels)
    both = [columns_first, not columns_first]
    ways = {"rows": [False], "columns": [True]}.get(nodes or "", both)
    scores: dict[tuple[bool, int | None], float] = {}
    for across in ways if grid.dtype == object else ():
        lines = grid if across else grid.T
        last = len(lines) - 1
        for k in range(min(_NEAR, last)):
            scores[across, k] = places.share(lines[k])
        # Numbers in the last line are a signal, unless their heading says otherwise.
        if not all(map(is_entry, lines[last, 1:])) or (last and heads_nodes(lines[last, 0])):
            scores[across, last] = places.share(lines[last])
    scores = {way: scores[way] for way in scores if not _are_more_times(_line(grid, *way), d)}
    naming = [way for way in scores if places.are_all_in(_line(grid, *way))]
    scores |= {way: 1 + scores[way] for way in naming if _is_of_names(_line(grid, *way), places)}
    if not any(scores.values()):
        # A line of names makes a side one longer.
        spare = (0, 1) if grid.dtype == object else (0,)
        fits = [across for across in ways if grid.shape[across] - d in spare]
        if len(fits) == 2 and len(grid) > d and not (names or is_headed(grid, d)):
            fits = [True]  # the row to spare holds values
        if naming and not fits:  # among many other numbers
            return Decision(naming[0])
        if not fits and grid.dtype == object and not all(map(is_entry, grid[1:, 0])):
            fits = ways[:1]
        if not fits:
            raise InputError(
                f"The table has {counted(grid.shape[0], 'row')} and "
                f"{counted(grid.shape[1], 'column')}, and names none of the {d:,} {noun}s, such "
                f"as {listed(places.labels[:2])}. Without names, the number of its "
                f"{nodes or 'rows or columns'} must be {d:,}."
            )
        scores = {(across, None): 1 for across in fits}
    across, line = max(scores, key=lambda way: scores[way])
    if any(way != across and scores[way, k] == scores[across, line] for way, k in scores):
        taken, other = ("columns", "rows") if across else ("rows", "columns")
        doubt = f"Read the {noun}s as {taken}. If they are {other}, use " + keyword("nodes", other)
        return Decision((across, line), [doubt + "."])
    return Decision((across, line))


def _are_more_times(line: np.ndarray, d: int) -> bool:
    """Whether it counts hours or the like past the d nodes, whose numbers it has only by chance."""
    return len(line) > d + 1 and heads_times(line[0]) and all(map(is_entry, line[1:]))


def _is_of_names(line: np.ndarray, places: Places) -> bool:
    """Of a line that has all the nodes: whether it cannot be a count of times, from 0 or 1."""
    numbers = [to_integer(str(label)) for label in places.labels]
    if None in numbers:
        return True
    return not is_entry(line[0]) and {0, 1}.isdisjoint(numbers) and len(set(line)) == len(line)


def _line(grid: np.ndarray, across: bool, k: int | None) -> np.ndarray:
    return grid[k] if across else grid[:, k]
