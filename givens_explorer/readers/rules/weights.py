"""Which column or attribute of the edges is their weight. Any other numbers are named."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import islice
from typing import Any, Generic, NamedTuple, TypeVar

from ...core.errors import keyword
from ..doubts import Decision
from ..options import Options, position
from ..table.cells import MISSING, TRUTHS, is_number
from ..table.headings import CATEGORY, IDENTIFIER, TIME, WEIGHT_NAMES, is_length, plain, word
from ..table.numerals import to_float
from ..table.sheet import HEAD_ROWS
from ..wording import joined, listed, shown
from .ends import Sample
from .quantities import FAR_IS_NEAR

Key = TypeVar("Key", int, str)
Attributes = Mapping[str, dict[int, Any]]
"""By name, the values that some of the edges have, by the edge's index."""

_UNLESS_NONE = "If the edges have none, use " + keyword("weight", False) + "."
_UNIX_TIME = re.compile(r"([1-9]\d{8}|[1-3]\d{9})(\d{3})?(\.\d+)?|1\.\d{4,}[eE]\+?(09|12)")
_SUMMARY = re.compile(r".*weight.*|(combined|total|overall)score")


class Weighing(NamedTuple, Generic[Key]):
    """Of the columns or attributes. Each edge's weight is in the first of `used` that it has."""

    used: list[Key]
    left: list[Key]


def find_column(
    sample: Sample, ends: tuple[int, int], options: Options, commented: bool
) -> Decision[Weighing[int]]:
    """The column that holds the weights, if any does."""
    others = [k for k in range(len(sample.names)) if k not in ends]
    lengths = [k for k in others if is_length(sample.names[k]) and _is_numeric(sample.cells(k))]
    doubts: list[str] = []
    if options.weight is False:
        column = None
    elif options.weight is not None:
        column = position("weight", options.weight, sample.names, "column")
    elif options.distances and lengths:
        column = lengths[0]
    elif (column := _by_name(sample.names, others)) is None:
        column = _only_numbers(sample, others) if any(sample.names) else None
        if column is None and (commented or not any(sample.names)):
            column = _after_the_ends(sample, ends)
        if column is not None and any(sample.names[column:][:1]):
            doubts.append(f"Read {sample.title(column)} as the weights. " + _UNLESS_NONE)
    left = [k for k in others if k != column and sample.cells(k)]
    numeric = [k for k in left if _is_numeric(sample.cells(k)) and not _is_id(sample, k)]
    if numeric and options.weight is None:
        titles = [sample.title(k) for k in numeric]
        doubts.append(_left_out(titles, sample.key(numeric[0]), column is None))
    used = [] if column is None else [column]
    doubts += _lengths_as_weights(
        [name for k, name in enumerate(sample.names) if k in used], options
    )
    return Decision(Weighing(used, left), doubts if options.weighted else [])


def find_attributes(
    attributes: Attributes, count: int, options: Options, guessable: Collection[str]
) -> Decision[Weighing[str]]:
    """The attributes that hold the weights of `count` edges.

    Only those that are `guessable` may stand in for one that is called weight.
    """
    names = list(attributes)
    cells = {n: [str(v) for v in islice(attributes[n].values(), HEAD_ROWS)] for n in names}
    numeric = [n for n in names if _is_numeric(cells[n]) and not IDENTIFIER.fullmatch(word(n))]
    used: list[str] = []
    doubts: list[str] = []
    lengths = [name for name in numeric if is_length(name)]
    if options.weight is None and options.distances and lengths:
        used = lengths[:1]
    elif options.weight is None:
        known = [name for name in names if name in guessable or name.lower() == "weight"]
        used = [name for wanted in WEIGHT_NAMES for name in known if name.lower() == wanted]
        free = [name for name in numeric if name in guessable]
        if not used and (only := _only_attribute(free, cells, attributes, count)):
            used = [only]
            doubts.append(f"Read the attribute {shown(only)} as the weights. " + _UNLESS_NONE)
    elif options.weight is not False:
        used = [names[position("weight", options.weight, names, "edge attribute")]]
    doubts += _lengths_as_weights(used[:1], options)
    weighed = set().union(*(attributes[name] for name in used))
    one_each = len(weighed) == sum(len(attributes[name]) for name in used)
    left = [name for name in names if name not in (used if one_each else used[:1])]
    unused = [name for name in left if name in numeric]
    if unused and options.weight is None:
        doubts.append(_left_out([listed(unused)], unused[0], not used))
    return Decision(Weighing(used, left), doubts if options.weighted else [])


def is_weight_name(name: str) -> bool:
    """Whether the name says that these are the edges' weights."""
    says_so = word(name) in WEIGHT_NAMES or _SUMMARY.fullmatch(word(name))
    return bool(says_so) and not re.search("node|vertex", word(name))


def _lengths_as_weights(used: list[str], options: Options) -> list[str]:
    lengths = [] if options.distances else filter(is_length, used)
    return [f"The weights are from {shown(name)}. " + FAR_IS_NEAR for name in lengths]


def _by_name(names: Sequence[str], others: list[int]) -> int | None:
    """Weight, value and their like; then any name that has weight in it, or a combined score."""
    known = plain(names)
    usual = [k for name in WEIGHT_NAMES for k in others if known[k] == name]
    return next(iter(usual + [k for k in others if _SUMMARY.fullmatch(known[k])]), None)


def _only_numbers(sample: Sample, others: list[int]) -> int | None:
    """The only column of numbers that are no ids or times, or the only other column."""
    free = [k for k in others if _may_weigh(sample.names[k]) and not _are_times(sample.cells(k))]
    numeric = [k for k in free if _is_numeric(sample.cells(k))] or [
        k for k in free if len(free) == 1 and any(map(is_number, sample.cells(k)))
    ]
    return numeric[0] if len(numeric) == 1 else None


def _after_the_ends(sample: Sample, ends: tuple[int, int]) -> int | None:
    """Without a header, the next column, unless it holds text or times."""
    k = max(ends) + 1
    cells = sample.cells(k)
    if k < len(sample.names) and sample.names[k] and not _may_weigh(sample.names[k]):
        return None
    return k if not cells or (any(map(is_number, cells)) and not _are_times(cells)) else None


def _only_attribute(
    numeric: list[str],
    cells: dict[str, list[str]],
    values: Attributes,
    count: int,
) -> str | None:
    """As for a table's columns, if every edge has it and none would be lost by it."""
    free = [name for name in numeric if _may_weigh(name) and not _are_times(cells[name])]
    free = [name for name in free if _SUMMARY.fullmatch(word(name))] or free
    if len(free) != 1 or len(values[free[0]]) < count:
        return None
    return free[0] if all((to_float(str(v)) or 0) > 0 for v in values[free[0]].values()) else None


def _may_weigh(name: str) -> bool:
    return not any(pattern.fullmatch(word(name)) for pattern in (IDENTIFIER, TIME, CATEGORY))


def _is_id(sample: Sample, k: int) -> bool:
    return any(sample.names) and bool(IDENTIFIER.fullmatch(word(sample.names[k])))


def _is_numeric(cells: list[str]) -> bool:
    given = [cell for cell in cells if cell.lower() not in MISSING]
    return 2 * sum(is_number(c) and c.lower() not in TRUTHS for c in given) > len(given)


def _are_times(cells: list[str]) -> bool:
    """Unix times from 1973 to 2096, in seconds or milliseconds, that are not all round numbers."""
    return all(map(_UNIX_TIME.fullmatch, cells)) and any(float(cell) % 1e6 for cell in cells)


def _left_out(titles: list[str], first: str | int, unweighted: bool) -> str:
    result = ", so every edge has weight 1" if unweighted else ""
    return (
        f"Left out the numbers in {joined(titles)}{result}. To weigh the edges by one of them, "
        "use for example " + keyword("weight", first) + "."
    )
