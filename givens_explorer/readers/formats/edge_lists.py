"""Edge lists: plain ones, KONECT, SNAP, networkx's, and tables with named columns."""

import re
from array import array
from collections import defaultdict
from itertools import chain, count, repeat
from typing import Any

import numpy as np

from ...core.errors import InputError, keyword, note
from ...core.plurals import counted
from ..doubts import adopt, speak
from ..options import SHOWN_ROWS, Options
from ..records import PATTERN_ONLY, Records, check_count, expect_nodes, expect_records
from ..rules import edge_evidence
from ..rules.ends import Sample, find_ends
from ..rules.header import Header, find_header
from ..source.meter import expect, paced
from ..table.cells import MISSING, is_number, numbers, why_unread
from ..table.numerals import to_integer
from ..table.sheet import Block, Sheet
from ..wording import shown
from .weighing import weigh_by_attribute, weight_column

_KONECT = re.compile(r"(?i)[#%/\s]*(sym|asym|bip)\b\W+[a-z]")
_ITEM = re.compile(r"""(['"])(.*?)\1: *(?:np\.\w+\()?('[^']*'|"[^"]*"|[\[({].*?[\])}]|[^,})]*)""")
_WEIGHT_BYTES, _DICTIONARY_BYTES = 90, 250  # for a cell of the weight column
_ABSENT = "1"  # the weight of a row that ends before its column


def konect_kind(sheet: Sheet) -> str | None:
    """Whether KONECT's first comment calls the graph sym, asym or bip."""
    match = _KONECT.match(sheet.comments[0][1]) if sheet.comments else None
    return match[1].lower() if match else None


def parse(sheet: Sheet, options: Options) -> Records:
    """One edge a row: two nodes, and perhaps a weight and other columns."""
    account, konect = options.account, konect_kind(sheet)
    header = (
        Header([], 0, 0)
        if konect and options.header is None
        else adopt(find_header(sheet, options))
    )
    rows = [row.cells for row in sheet.head[header.start :]]
    if not rows:
        raise InputError("The file has a header but no edges.")
    width = max(2, *map(len, rows))
    sample = Sample(header.names + [""] * (width - len(header.names)), rows)
    account.columns, account.roles["header"] = sample.names, bool(header.names)
    account.rows = ([header.names] if header.names else []) + rows[: SHOWN_ROWS - 1]
    ends = adopt(find_ends(sample, options))
    account.roles["source"], account.roles["target"] = ends
    guess = edge_evidence.Guess(sheet, header, sample, ends, options)
    edge_evidence.refuse_split_names(guess)
    if not konect:
        edge_evidence.refuse_measurements(guess)
        speak(edge_evidence.other_readings(guess))
    account.details.append(
        f"with a header on line {header.line}" if header.names else "with no header"
    )
    account.details.append(f"nodes from {sample.title(ends[0])} and {sample.title(ends[1])}")

    described = max(ends) < width - 1 and all(
        c[:1] + c[-1:] == "{}" for c in sample.cells(width - 1) or "?"
    )
    described = described and len(sample.names) == max(ends) + 2
    column = (
        width - 1 if described else weight_column(sample, ends, options, commented=not header.start)
    )
    records, cells, short = _gather(guess, column, lenient=bool(konect))
    records.directed = konect == "asym"
    kept = _drop_half_edges(records, guess)
    cells = cells if kept is None or not cells else [cells[k] for k in kept.tolist()]
    if described:
        weigh_by_attribute(records, attributes_of(cells), options)
    elif short < len(cells) and any(cells):
        records.weights = _weights(cells, records, sheet.delimiter, options)
        if short and options.weighted:
            _note_short_rows(guess)
    if konect == "bip" or options.format == "bipartite":
        records.separate_sides()
    return records


def attributes_of(cells: list[str]) -> dict[str, dict[int, Any]]:
    """The items of the dictionaries that networkx prints, by key and then by edge."""
    attributes: dict[str, dict[int, Any]] = defaultdict(dict)
    expect("attributes", _DICTIONARY_BYTES * len(cells))
    for k, cell in enumerate(paced(cells)):
        for _, key, value in _ITEM.findall(cell[:10_000]) if len(cell) > 2 else ():
            attributes[key][k] = value.strip("'\" ")
    return attributes


def _gather(
    guess: edge_evidence.Guess, column: int | None, lenient: bool
) -> tuple[Records, list[str], int]:
    """Every row's ends, the cells of the weight column, and how many rows end before it."""
    ids: dict[str, int] = defaultdict(count().__next__)
    ends, lines, short = array("i"), array("i"), 0
    cells: list[str] = []
    expect_records(guess.sheet.height)
    if column is not None:
        expect("weights", _WEIGHT_BYTES * guess.sheet.height)
    for block in guess.sheet.blocks(guess.header.start):
        expect_nodes(len(ids))
        _check_width(block, guess, lenient)
        pairs = zip(*(block.columns[k] for k in guess.ends), strict=True)
        ends.extend(map(ids.__getitem__, chain.from_iterable(pairs)))
        lines.extend(block.lines)
        if column is not None and column < len(block.columns):
            cells.extend(block.columns[column])
        elif column is not None:
            cells.extend(repeat(_ABSENT, len(block.lines)))
            short += len(block.lines)
        if len(ids) > 2 * guess.options.max_dimension + len(MISSING):  # 1 and 1.0 count twice here
            check_count(ids, guess.options.max_dimension)
    sources, targets = np.frombuffer(ends, np.intc).reshape(-1, 2).T
    records = Records(ids=dict(ids), sources=sources, targets=targets, spelling="loose")
    records.lines, records.weights = np.frombuffer(lines, np.intc), np.ones(len(lines))
    return records, cells, short


def _check_width(block: Block, guess: edge_evidence.Guess, lenient: bool) -> None:
    lines, columns = block
    names, usual = guess.header.names, guess.sheet.width
    if len(columns) <= max(guess.ends):
        found = shown(" ".join(column[0] for column in columns))
        raise InputError(
            f"Line {lines[0]}: An edge needs two nodes, not {found}."
            " Use one delimiter throughout, and start a comment with #. " + _if_neighbours()
        )
    if len(columns) == usual and (not names or len(names) >= usual):
        return
    for line, *cells in zip(lines, *columns, strict=True):
        if names and guess.options.header is None and any(cells[len(names) :]):
            raise InputError(
                f"Line {line}: More cells than the header has. "
                "Put quotation marks around names and numbers that hold the delimiter."
            )
        if names and len(cells) > max(len(names), usual) and any(cells[usual:]):
            raise InputError(
                f"Line {line}: {counted(len(cells), 'cell')}, where others have {usual}."
            )
        numeric = all(is_number(cell) or cell[0] == "{" for cell in cells[2:] if cell)
        if not (
            names
            or lenient
            or guess.options.names_columns
            or (max(usual, len(cells)) <= 3 and numeric)
        ):
            raise InputError(
                f"Line {line}: {counted(len(cells), 'cell')}, where others have {usual}. "
                "List one edge a line, and put quotation marks around names that hold the "
                "delimiter. " + _if_neighbours()
            )


def _drop_half_edges(records: Records, guess: edge_evidence.Guess) -> np.ndarray | None:
    """Drop repeated headers and rows without two nodes. Returns those kept, if not all."""
    ids, sources, targets = records.ids, records.sources, records.targets
    titles = [ids.get(guess.sample.names[k] or None) for k in guess.ends]
    headers = (sources == titles[0]) & (targets == titles[1])
    if all(to_integer(guess.sample.names[k]) is not None for k in guess.ends):
        headers[:] = False
    names = (
        id
        for id, k in ids.items()
        if id.lower() not in MISSING and not (k in titles and headers.any())
    )
    numbered = all(to_integer(id) is not None for id in names)
    # Among names, NA is Namibia.
    gaps = [
        k for id, k in ids.items() if id in ("", "#N/A") or (numbered and id.lower() in MISSING)
    ]
    halves = np.isin(sources, gaps) | np.isin(targets, gaps)
    if not numbered and "NA" in ids and ids["NA"] not in sources:
        note("Read NA as the name of a node. If it stands for no node, leave those cells empty.")
    if not (headers.any() or halves.any()):
        return None
    lone = halves & ~(np.isin(sources, gaps) & np.isin(targets, gaps))
    if lone.any():
        line = records.lines[lone.argmax()]
        note(f"A row without two nodes, as on line {line}, is no edge. Its one node is kept.")
    kept = np.flatnonzero(~headers & ~halves)
    if not len(kept):
        raise InputError(f"Line {records.lines[0]}: No row names both ends of an edge.")
    present = np.setdiff1d([sources[~headers], targets[~headers]], gaps)
    spelled = list(ids)
    records.ids = {spelled[k]: new for new, k in enumerate(present.tolist())}
    records.sources, records.targets = np.searchsorted(present, [sources[kept], targets[kept]])
    records.lines, records.weights = records.lines[kept], records.weights[kept]
    return kept


def _weights(
    cells: list[str], records: Records, delimiter: str | None, options: Options
) -> np.ndarray:
    values, unread = adopt(numbers(cells, delimiter))
    for k, cell in unread.items():
        if options.weighted and cell.lower() not in MISSING:
            raise InputError(
                f"Line {records.lines[k]}: The weight {shown(cell)} {why_unread(cell)} "
                + PATTERN_ONLY
            )
    values[list(unread)] = np.nan
    return values


def _note_short_rows(guess: edge_evidence.Guess) -> None:
    text = "Rows that end before the weight column have weight 1."
    if not guess.header.names:
        text += " Names with spaces need quotation marks. " if guess.sample.is_text(0) else " "
        text += _if_neighbours()
    note(text)


def _if_neighbours() -> str:
    return "If a line is a node and its neighbours, use " + keyword("format", "adjlist") + "."
