"""Which way a table of signals lies, and which of its lines are names."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core.errors import InputError, keyword
from ..doubts import Decision
from ..table.cells import is_entry
from ..table.numerals import to_float
from ..wording import counted, listed, shown
from .node_names import Places

_NEAR = 8  # rows or columns from the corner, among which the nodes' names are looked for
_FEWEST_TIMES = 8  # rising numbers that are no chance
_FEWEST_COUNTED = 4  # numbers 0, 1, 2, … that are no chance
_NODES = re.compile(r"(?i)(id|node|vertex|name|label|station|sensor)s?([\W_].*)?")
_TIMES = re.compile(
    r"(?i)t|(signal|mode|sample|step|time|timestamp|date|year|month|day|hour|minute|second)s?"
    r"([\W_].*)?"
)
_HEADING = re.compile(rf"{_NODES.pattern}||unnamed.*|index|{_TIMES.pattern.removeprefix('(?i)')}")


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
    if not any(scores.values()):
        # A line of names makes a side one longer.
        spare = (0, 1) if grid.dtype == object else (0,)
        fits = [across for across in ways if grid.shape[across] - d in spare]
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


_Parts = tuple[list[list[str]], list[str], np.ndarray]
"""The titles, a name for each row of the body, and the body."""


def by_name(
    grid: np.ndarray, line: int, places: Places, names: bool | None, side: str, noun: str
) -> Decision[_Parts]:
    doubts: list[str] = []
    if line:
        other = "row" if side == "column" else "column"
        doubts.append(f"Left out the {counted(line, other)} before the {noun}s' names.")
    grid, count = grid[:, line:], int(bool(names))
    while names is not False and count < len(grid) and places.find(grid[count, 0]) is None:
        if not _is_title(grid[count]):
            break
        if not _HEADING.fullmatch(grid[count, 0]) and all(map(is_entry, grid[count, 1:])):
            doubts.append(
                f"Read the {side} {shown(grid[count, 0])} as the signals' names. If it is a "
                f"{noun}, use " + keyword("names", False) + "."
            )
        count += 1
    odd = names is None and not count and places.find(grid[0, 0]) is None
    if odd and len(grid) == len(places.labels) + 1 and places.share(grid[1:, 0]) == 1:
        raise InputError(
            f"The graph has no {noun} {shown(grid[0, 0])}. If that {side} names the signals, use "
            + keyword("names", True)
            + "."
        )
    titles, grid = grid[:count].tolist(), grid[count:]
    if len(grid) > len(places.labels) and names is not False:
        # Among the nodes or after them, a line of times joins the titles, and one of remarks goes.
        others = [k for k, name in enumerate(grid[:, 0]) if places.find(name) is None]
        times = [k for k in others if _TIMES.fullmatch(grid[k, 0])]
        remarks = [k for k in others if k not in times and _has_no_number(grid[k, 1:])]
        titles += grid[times].tolist()
        doubts += [
            f"Left out the {side} {shown(grid[k, 0])}, which holds no number." for k in remarks
        ]
        grid = np.delete(grid, times + remarks, axis=0)
    return Decision((titles, grid[:, 0].tolist(), grid[:, 1:]), doubts)


def _has_no_number(cells: np.ndarray) -> bool:
    return all(to_float(cell) is None for cell in cells)


def by_position(
    grid: np.ndarray, labels: Sequence[Any], names: bool | None, side: str, noun: str
) -> Decision[_Parts]:
    doubts: list[str] = []
    titles: list[list[str]] = []
    keys = list(map(str, labels))
    if grid.dtype == object:
        worded = not all(map(is_entry, grid[0, 1:] if grid.shape[1] > 1 else grid[0]))
        extra = len(grid) == len(labels) + 1 and _is_title(np.append("x", grid[0]).astype(object))
        headed = (
            (worded or extra or (not grid[0, 0] and len(grid) > len(labels)))
            if names is None
            else names
        )
        first = grid[int(headed) :, 0].tolist()
        counts = first in ([str(k + start) for k in range(len(first))] for start in (0, 1))
        ids = headed and bool(_NODES.fullmatch(grid[0, 0]))
        ids = ids or not (all(map(is_entry, first[1:])) or any(map(to_float, first)))
        if grid.shape[1] > 1 and (ids or (counts and (headed or len(first) >= _FEWEST_COUNTED))):
            grid = grid[:, 1:]
            if counts or isinstance(labels, range):  # which stands for no names at all
                doubts.append(f"Left out the {side}s' own {'numbers' if counts else 'names'}.")
            else:
                keys = first
        if headed:
            titles, grid = [[noun if side == "row" else "signal", *grid[0]]], grid[1:]
    if len(grid) != len(keys):
        raise InputError(
            f"The table has {counted(len(grid), side)} for {counted(len(keys), noun)}."
        )
    if noun == "node" and list(labels) != list(range(len(labels))):
        doubts.append(
            f"The table names no node, so its {side}s are taken as {listed(labels, 3)}, in order."
        )
    return Decision((titles, keys, grid), doubts)


def _is_title(line: np.ndarray) -> bool:
    """A customary heading, words, or numbers that rise as times and counts do."""
    if _HEADING.fullmatch(line[0]) or not any(map(is_entry, line[1:])):
        return True
    values = [value for cell in line[1:] if (value := to_float(cell)) is not None]
    if len(values) < len(line) - 1:
        return 2 * len(values) < len(line) and not all(map(is_entry, line[1:]))
    counts = values in ([*range(start, start + len(values))] for start in (0, 1))
    return (counts and len(values) > 1) or (
        len(values) >= _FEWEST_TIMES and bool((np.diff(values) > 0).all())
    )
