"""Delimited text as rows of cells, and those cells as numbers."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError, note
from .text import to_float

MISSING = {"", "na", "n/a", "#n/a", "null", "none", "-"}
_WORDS = {"true": 1.0, "false": 0.0}
_QUOTED = re.compile(r'"[^"]*"')
_TOKEN = re.compile(r""""((?:[^"]|"")*)"(?!\S)|'([^']*)'(?!\S)|(\S+)""")
_NETWORKX_WEIGHT = re.compile(r"""['"]weight['"]: *(?:np\.\w+\()?([^,})]+)""")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ’])\d{3}(\1\d{3})*(?:(?!\1)([.,])\d+)?")
_TWO_WAYS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


class Row(NamedTuple):
    line: int
    cells: list[str]


class Sheet:
    """A text's data lines, its delimiter (None for runs of spaces), and its opening comments."""

    def __init__(self, text: str) -> None:
        lines = [(k, line) for k, line in enumerate(text.split("\n"), 1) if line.strip()]
        declared = re.match(r'(?i)"?sep=([,;\t|])', lines[0][1])
        lines = lines[bool(declared) :]
        start = next((k for k, (_, line) in enumerate(lines) if not _is_comment(line)), len(lines))
        self.comments = [line.strip().lstrip("#%/").strip() for _, line in lines[:start]]
        self.lines = lines[start:]
        sample = [line for _, line in self.lines[:100] if not _is_comment(line)]
        self.delimiter = declared[1] if declared else _delimiter(sample)

    def split(self, line: str) -> list[str]:
        """The cells of one line."""
        if line.endswith("}") and (brace := re.search(r"""[\s,;]\{(?=['"}])""", line)):
            weight = _NETWORKX_WEIGHT.search(line, brace.start())
            return [*self.split(line[: brace.start()])[:2], weight[1] if weight else "1"]
        if self.delimiter and not (self.delimiter == "\t" and "\t" not in line):
            return [cell.strip() for cell in line.split(self.delimiter)]
        if "#" in line or "%" in line:
            line = re.split(r'\s[#%]\s(?=[^"]*$)', line, maxsplit=1)[0]
        return tokens(line) if '"' in line or "'" in line else line.split()

    def rows(self) -> list[Row]:
        """The rows that hold something, without the empty columns at either side."""
        rows: list[Row] = []
        lines = iter(self.lines)
        for number, line in lines:
            if _is_comment(line) and not self._is_hashtag(line, rows):
                continue
            if self.delimiter and '"' in line:
                cells = _quoted_cells(number, line, (more for _, more in lines), self.delimiter)
            else:
                cells = self.split(line)
            if any(cells):
                rows.append(Row(number, cells))
        if not rows:
            raise InputError("The file has no data, only comments or empty cells.")
        rows = _without_summaries(rows)
        width = max(_filled_width(row.cells) for row in rows)
        margin = min(next(k for k, cell in enumerate(row.cells) if cell) for row in rows)
        for row in rows:
            del row.cells[width:], row.cells[:margin]
        return rows

    def _is_hashtag(self, line: str, rows: list[Row]) -> bool:
        """Whether a line like `#python,#numpy` is data among named nodes."""
        if not rows or not re.match(r"#\w", line) or to_float(rows[-1].cells[0]) is not None:
            return False
        return len(self.split(line)) == len(rows[-1].cells)


def tokens(line: str) -> list[str]:
    """Words, of which quoted ones may hold spaces."""
    return [a.replace('""', '"') or b or c for a, b, c in _TOKEN.findall(line)]


def usual_width(rows: Sequence[Row]) -> int:
    """The commonest number of cells. In a tie the later rows win, as titles come first."""
    return Counter(len(row.cells) for row in reversed(rows[:200])).most_common(1)[0][0]


def is_number(cell: str) -> bool:
    """Whether `numbers` can read the cell."""
    return to_float(cell) is not None or cell.lower() in _WORDS or bool(_GROUPED.fullmatch(cell))


def numbers(cells: list[str], delimiter: str | None) -> tuple[np.ndarray, dict[int, str]]:
    """The cells' values under one decimal mark, and by index the cells that were left at 0."""
    joined = "".join(cells)
    if "," not in joined and "_" not in joined:
        try:
            return np.array(cells, float), {}
        except ValueError:
            pass
    distinct = {cell for cell in cells if is_number(cell)}
    marks = {_decimal_mark(cell) for cell in distinct if not _TWO_WAYS.fullmatch(cell)} - {None}
    value_of: dict[str, float | None] = {}
    for cell in distinct:
        plain = cell
        if grouped := _GROUPED.fullmatch(cell):
            if not _TWO_WAYS.fullmatch(cell) or (marks and grouped[1] not in marks):
                plain = cell.replace(grouped[1], "")
                note("Read the marks between groups of three digits as thousands separators.")
            elif not marks and grouped[1] == ",":
                if delimiter == ",":
                    continue
                note("Read the commas in numbers as decimal marks.")
        value_of[cell] = _WORDS.get(cell.lower(), to_float(plain))
    unread = {k: cell for k, cell in enumerate(cells) if value_of.get(cell) is None}
    return np.array([value_of.get(cell) or 0.0 for cell in cells]), unread


def why_unread(cell: str) -> str:
    """The end of a sentence about a cell that `numbers` could not read."""
    if _TWO_WAYS.fullmatch(cell):
        return "may have a decimal comma or a thousands separator. Save it without the comma."
    return "is not a number."


def _decimal_mark(cell: str) -> str | None:
    if grouped := _GROUPED.fullmatch(cell):
        return grouped[3] or {",": ".", ".": ","}.get(grouped[1])
    return next((mark for mark in ".," if mark in cell), None)


def _is_comment(line: str) -> bool:
    return line.lstrip(" ").startswith(("#", "%", "//", '"# ', '"% '))


def _without_summaries(rows: list[Row]) -> list[Row]:
    """Drop a spreadsheet's row of units under the header, and its row of totals at the end."""
    if len(rows) < 4:
        return rows
    units, (label, *totals) = rows[1].cells, rows[-1].cells
    extra = []
    if units[0] in ("", "-") and not any(map(is_number, rows[0].cells + units)):
        unnamed = all(re.fullmatch(r"-?|\(.*\)|\[.*\]", cell) for cell in units[:2])
        if unnamed or (not rows[0].cells[0] and all(rows[0].cells[1:]) and len(units) > 3):
            extra.append(rows[1].line)
    is_total = re.fullmatch(r"(?i)(grand )?(totals?|sum):?", label) and label not in rows[0].cells
    if is_total and all(not cell or is_number(cell) for cell in totals):
        extra.append(rows[-1].line)
    for line in extra:
        note(f"Skipped line {line}, which holds units or totals.")
    return [row for row in rows if row.line not in extra]


def _filled_width(cells: list[str]) -> int:
    return next(k for k in range(len(cells), 0, -1) if cells[k - 1])


def _quoted_cells(number: int, line: str, more: Iterator[str], delimiter: str) -> list[str]:
    """One record, which takes `more` lines if a quoted cell holds a line break."""
    closed = False

    def feed() -> Iterator[str]:
        nonlocal closed
        closed = True
        yield line + "\n"
        yield from (text + "\n" for text in islice(more, 50))
        closed = False

    try:
        cells = next(csv.reader(feed(), delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        closed = False
    if not closed:
        raise InputError(f"Line {number}: A quotation mark is never closed.")
    return [cell.strip() for cell in cells]


def _delimiter(sample: list[str]) -> str | None:
    # The later lines decide, as the first may be a title.
    bare = [_QUOTED.sub("q", line[:2000].partition("{'")[0]) for line in sample[len(sample) // 2 :]]
    bare = [line for line in bare if line.strip(" \t,;|")]
    for mark in "\t;|,":
        if 2 * sum(mark in line.strip() for line in bare) <= len(bare):
            continue
        cells = [cell.split() for line in bare for cell in line.split(mark)]
        words = [line.split() for line in bare]
        if mark == "\t" and all(to_float(word) is not None for cell in cells for word in cell):
            return None if any(len(cell) > 1 for cell in cells) else mark
        decimal_commas = mark == "," and all(
            len(line) > 1 and all("," not in word or to_float(word) is not None for word in line)
            for line in words
        )
        return None if decimal_commas else mark
    return None
