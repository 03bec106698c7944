"""Which column or attribute of the edges is their weight. Any other numbers are named."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

from ...core.errors import keyword, note
from ..options import Options, position
from ..records import Records
from ..table.cells import MISSING, TRUTHS, is_number
from ..table.headings import CATEGORY, IDENTIFIER, TIME, WEIGHT_NAMES, plain, word
from ..table.numerals import to_float
from ..wording import joined, listed, shown
from .ends import Sample

_UNIX_TIME = re.compile(r"([1-9]\d{8}|[1-3]\d{9})(\d{3})?(\.\d+)?|1\.\d{4,}[eE]\+?(09|12)")
_SUMMARY = re.compile(r".*weight.*|(combined|total|overall)score")


def weight_column(
    sample: Sample, ends: tuple[int, int], options: Options, *, commented: bool = False
) -> int | None:
    """The column that holds the weights, if any does."""
    others = [k for k in range(len(sample.names)) if k not in ends]
    if options.weight is False:
        column = None
    elif options.weight is not None:
        column = position("weight", options.weight, sample.names, "column")
    else:
        column = _by_name(sample.names, others)
        if column is None:
            column = _only_numbers(sample, others) if any(sample.names) else None
            if column is None and (commented or not any(sample.names)):
                column = _after_the_ends(sample, ends)
            if column is not None and any(sample.names[column:][:1]) and options.weighted:
                note(f"Read {sample.title(column)} as the weights. " + _unless_none())
    left = [k for k in others if k != column and sample.cells(k)]
    numeric = [k for k in left if _is_numeric(sample.cells(k)) and not _is_id(sample, k)]
    if numeric and options.weight is None and options.weighted:
        _note_left_out([sample.title(k) for k in numeric], sample.key(numeric[0]), column is None)
    filled = column is not None and bool(sample.cells(column))
    _record(options, sample.title(column or 0) if filled else "", [sample.title(k) for k in left])
    options.account.roles["weight"] = column if filled else None
    return column


def weigh_by_attribute(
    records: Records, attributes: Mapping[str, dict[int, Any]], options: Options, guess: bool = True
) -> None:
    """Give the records their weights. An attribute has a value for some edges, by their index.

    Without `guess`, the format has a weight of its own, and no other attribute stands in for it.
    """
    names, count = list(attributes), len(records.sources)
    cells = {name: [str(v) for v in islice(attributes[name].values(), 1000)] for name in names}
    numeric = [n for n in names if _is_numeric(cells[n]) and not IDENTIFIER.fullmatch(word(n))]
    used: list[str] = []
    if options.weight is None:
        usual = WEIGHT_NAMES if guess else ("weight",)
        used = [name for wanted in usual for name in names if name.lower() == wanted]
        if not used and guess and (only := _only_attribute(numeric, cells, attributes, count)):
            used = [only]
            if options.weighted:
                note(f"Read the attribute {shown(only)} as the weights. " + _unless_none())
    elif options.weight is not False:
        used = [names[position("weight", options.weight, names, "edge attribute")]]
    weights: dict[int, Any] = {}
    for name in used[::-1]:
        weights |= attributes[name]
    records.weights = [weights.get(k) for k in range(count)]
    left = [name for name in names if name not in used[:1]]
    if len(weights) == sum(len(attributes[name]) for name in used):  # each edge has one of them
        left = [name for name in left if name not in used]
    if (
        (unused := [name for name in left if name in numeric])
        and options.weight is None
        and options.weighted
    ):
        _note_left_out([listed(unused)], unused[0], not used)
    _record(options, shown(used[0]) if used else "", list(map(shown, left)))
    options.account.attributes = names
    options.account.roles["weight"] = used[0] if used else None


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
    values: Mapping[str, dict[int, Any]],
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


def _note_left_out(titles: list[str], first: str | int, unweighted: bool) -> None:
    result = ", so every edge has weight 1" if unweighted else ""
    note(
        f"Left out the numbers in {joined(titles)}{result}. To weigh the edges by one of them, "
        "use for example " + keyword("weight", first) + "."
    )


def _unless_none() -> str:
    return "If the edges have none, use " + keyword("weight", False) + "."


def _record(options: Options, weight: str, left: list[str]) -> None:
    if weight and options.weighted:
        options.account.details.append(f"weights from {weight}")
    if left:
        options.account.details.append(f"leaving out {joined(left, 4)}")
