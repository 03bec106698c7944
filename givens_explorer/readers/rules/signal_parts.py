"""Which lines of a table of signals are names, and which are values. Its nodes are its rows."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import InputError, keyword
from ...core.plurals import counted
from ..doubts import Decision
from ..table.cells import is_entry, is_number, numbers
from ..table.numerals import to_float, to_integer
from ..wording import listed, shown
from .node_names import Places, owner_of

_FEWEST_TIMES = 8  # rising numbers that are no chance
_FEWEST_COUNTED = 4  # numbers 0, 1, 2, … that are no chance
_FAR = 50  # times the range of all other values: whole numbers so far outside it are ids
_THOUSANDS_MARK = re.compile(r"[.,' ’](?=\d{3}\b)")
_WITH_A_UNIT = re.compile(r"[$€£]?\s?[-+−]?\d[\d.,]*\s?[^\d\s]{0,4}")
_NODES = re.compile(r"(?i)(id|node|vertex|name|label|station|sensor)s?([\W_].*)?")
_TIMES = re.compile(
    r"(?i)t|(signal|mode|sample|step|time|timestamp|date|year|month|day|hour|minute|second)s?"
    r"([\W_].*)?"
)
_IDS = re.compile(
    r"(?i)ids?|index|idx|code|key|unnamed: ?0|.+([\W_]|(?-i:(?<=[a-z])(?=[IC])))(id|code)"
)
_HEADING = re.compile(
    rf"{_NODES.pattern}||unnamed.*|{_IDS.pattern.removeprefix('(?i)')}|{_TIMES.pattern.removeprefix('(?i)')}"
)


class Parts(NamedTuple):
    titles: list[list[str]]  # lines that name the signals, each after a heading of its own
    keys: list[str]  # the node of each row of the body
    body: np.ndarray
    ids: list[str] | None = None  # the table's own names for nodes that the graph only counts


def by_name(
    grid: np.ndarray, line: int, places: Places, names: bool | None, side: str, noun: str
) -> Decision[Parts]:
    doubts: list[str] = []
    if 0 < line == grid.shape[1] - 1:  # the names come last
        grid, line = np.roll(grid, 1, axis=1), 0
    if line:
        doubts.append(f"Left out the {counted(line, _other(side))} before the {noun}s' names.")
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
            f"The {owner_of(noun)} has no {noun} {shown(grid[0, 0])}. If that {side} names the "
            "signals, use " + keyword("names", True) + "."
        )
    titles, grid = grid[:count].tolist(), grid[count:]
    if len(grid) > len(places.labels) and names is not False:
        # Among the nodes or after them, a line of times or ids joins the titles; remarks go.
        others = [k for k, name in enumerate(grid[:, 0]) if places.find(name) is None]
        times = [k for k in others if _TIMES.fullmatch(grid[k, 0]) or _IDS.fullmatch(grid[k, 0])]
        remarks = [k for k in others if k not in times and _has_no_number(grid[k, 1:])]
        titles += grid[times].tolist()
        doubts += [
            f"Left out the {side} {shown(grid[k, 0])}, which holds no number." for k in remarks
        ]
        grid = np.delete(grid, times + remarks, axis=0)
    return Decision(Parts(titles, grid[:, 0].tolist(), grid[:, 1:]), doubts)


def only_known(parts: Parts, places: Places, side: str) -> Decision[Parts]:
    """A table of samples often has more than the variables, such as each sample's class."""
    others = [k for k, key in enumerate(parts.keys) if places.find(key) is None]
    if not others or not places.are_all_in(parts.keys):
        return Decision(parts)
    keys = [key for k, key in enumerate(parts.keys) if k not in others]
    doubt = f"Left out the {side} {listed(parts.keys[k] for k in others)}, which the matrix lacks."
    return Decision(parts._replace(keys=keys, body=np.delete(parts.body, others, axis=0)), [doubt])


def _has_no_number(cells: np.ndarray) -> bool:
    return all(to_float(cell) is None for cell in cells)


def by_position(
    grid: np.ndarray, labels: Sequence[Any], names: bool | None, side: str, noun: str
) -> Decision[Parts]:
    """For a table that names no node. `side` is what a row was in the file."""
    parts = Parts([], list(map(str, labels)), grid)
    doubts: list[str] = []
    if grid.dtype == object:
        parts, doubts = _below_the_headings(grid, labels, names, side, noun)
    if len(parts.body) != len(parts.keys):
        raise InputError(
            f"The table has {counted(len(parts.body), side)} for {counted(len(labels), noun)}."
        )
    if noun != "mode" and not _are_counted(labels):
        doubts.append(
            f"The table names no {noun}, so its {side}s are taken as {listed(labels, 3)}, in order."
        )
    return Decision(parts, doubts)


def only_signals(parts: Parts, side: str) -> Decision[Parts]:
    """Without the columns of ids and of remarks, unless nothing else is there."""
    titles, _, body, _ = parts
    columns = range(body.shape[1])
    ids = [k for k in columns if _is_called_ids(titles, k) and not _has_fractions(body[:, k])]
    remarks = [k for k in columns if k not in ids and _are_remarks(body[:, k], side)]
    unwanted = {*ids, *remarks}
    if not 0 < len(unwanted) < len(columns):
        return Decision(parts)
    called = titles[-1][1:] if titles else [str(k + 1) for k in columns]
    left_out = f"Left out the {_other(side)}"
    doubts = [f"{left_out} {shown(called[k])}, which holds no number." for k in remarks]
    if ids:
        names = listed(called[k] for k in ids)
        doubts.append(f"{left_out} {names}, as ids. If that is a signal, rename it.")
    titles = [[cell for k, cell in enumerate(line, -1) if k not in unwanted] for line in titles]
    body = np.delete(body, list(unwanted), axis=1)
    return Decision(parts._replace(titles=titles, body=body), doubts)


def _is_called_ids(titles: list[list[str]], column: int) -> bool:
    return any(_IDS.fullmatch(line[column + 1]) for line in titles)


def _are_remarks(cells: np.ndarray, side: str) -> bool:
    """Words, or a blank column. A row without values is a gap in time, and must be reported."""
    if cells.dtype != object or any(map(is_number, cells)):
        return False
    words = [cell for cell in cells if not is_entry(cell)]
    if words:
        return not all(map(_WITH_A_UNIT.fullmatch, words))
    return side == "row" and not any(cells)


def _below_the_headings(
    grid: np.ndarray, labels: Sequence[Any], names: bool | None, side: str, noun: str
) -> tuple[Parts, list[str]]:
    is_wide = grid.shape[1] > 1
    # With no row to spare for the signals' names, `names` can only mean those of the nodes.
    told_ids = bool(names) and is_wide and len(grid) == len(labels) and _are_ids(grid[:, 0])
    far_ids = names is None and is_wide and len(grid) == len(labels) and _starts_with_far_ids(grid)
    headed = not (told_ids or far_ids) and (
        is_headed(grid, len(labels)) if names is None else names
    )
    first = grid[int(headed) :, 0].tolist()
    counts = first in ([str(k + start) for k in range(len(first))] for start in (0, 1))
    counts = counts and (headed or len(first) >= _FEWEST_COUNTED)
    worded = not (all(map(is_entry, first[1:])) or any(map(to_float, first)))
    distinct = _are_ids(first)
    called_ids = headed and _heads_ids(grid[0, 0], distinct, side)
    keys = list(map(str, labels))
    ids = None
    doubts: list[str] = []
    if is_wide and (told_ids or far_ids or called_ids or worded or counts):
        grid = grid[:, 1:]
        if counts:
            doubts.append(f"Left out the first {_other(side)}, which only numbers the {side}s.")
        elif told_ids or ((far_ids or _are_counted(labels)) and set(first).isdisjoint(keys)):
            ids = first if _are_counted(labels) else None
            doubts.append(
                f"Read the first {_other(side)} as ids, which the {owner_of(noun)} does not have: "
                f"{listed(first, 3)} are taken as its {noun}s, in order."
            )
            if far_ids:
                doubts[-1] += " If they are a signal, use " + keyword("names", False) + "."
        else:
            keys = first
    elif is_wide and distinct and (names is None or headed) and (side == "column" or not headed):
        way = "write id in its first cell" if headed else "use " + keyword("names", True)
        doubts.append(
            f"Read the first {_other(side)} as a signal. If it holds the {noun}s' ids, " + way + "."
        )
    titles = [[noun if side == "row" else "signal", *grid[0]]] if headed else []
    return Parts(titles, keys, grid[int(headed) :], ids), doubts


def is_headed(grid: np.ndarray, nodes: int) -> bool:
    """Whether the first row names the signals."""
    worded = not all(map(is_entry, grid[0, 1:] if grid.shape[1] > 1 else grid[0]))
    extra = len(grid) == nodes + 1 and _is_title(np.append("x", grid[0]).astype(object))
    cornered = len(grid) > nodes and bool(_HEADING.fullmatch(grid[0, 0]))
    is_gap = not grid[0, 0] and _has_fractions(grid[1:, 0])  # in a signal, and so no corner
    return worded or extra or (cornered and not is_gap)


def heads_nodes(cell: str) -> bool:
    """Whether a line under this heading would be expected to name the nodes."""
    return bool(_NODES.fullmatch(cell) or _IDS.fullmatch(cell))


def heads_times(cell: str) -> bool:
    """Whether a line under this heading would be expected to name the signals."""
    return bool(_TIMES.fullmatch(cell))


def _heads_ids(corner: str, distinct: bool, side: str) -> bool:
    """An empty corner, or `time` above a column of times, starts a line of `distinct` ids."""
    may_head_ids = (
        not corner or _IDS.fullmatch(corner) or (side == "column" and heads_times(corner))
    )
    return bool(_NODES.fullmatch(corner) or (distinct and may_head_ids))


def _are_ids(cells: Sequence[str] | np.ndarray) -> bool:
    return len(set(cells)) == len(cells) > 1 and None not in map(to_integer, cells)


def _starts_with_far_ids(grid: np.ndarray) -> bool:
    """Whether the first column is of distinct whole numbers, far outside all the other values."""
    if not _are_ids([_THOUSANDS_MARK.sub("", cell) for cell in grid[:, 0]]):
        return False
    values, unread = numbers(grid.T.ravel().tolist(), None).value
    values[list(unread)] = np.nan
    ids, rest = values[: len(grid)].real, values[len(grid) :].real
    rest = rest[np.isfinite(rest)]
    if not rest.size or (ids % 1).any():
        return False
    gaps = np.maximum(ids - rest.max(), rest.min() - ids)
    return bool(gaps.min() > _FAR * max(np.ptp(rest), 1))


def _are_counted(labels: Sequence[Any]) -> bool:
    """Whether the nodes have no names but their positions."""
    return list(labels) == list(range(len(labels)))


def _has_fractions(cells: np.ndarray) -> bool:
    return any((to_float(cell) or 0) % 1 for cell in cells)


def _other(side: str) -> str:
    return "row" if side == "column" else "column"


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
