"""Delimited text as rows of cells: the first ones for the rules to judge, and all in blocks."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import groupby, islice
from operator import methodcaller
from typing import NamedTuple

from ...core.errors import InputError, keyword, note
from ..source.meter import expect
from .cells import CELL_BYTES, is_number
from .numerals import to_float
from .splitting import TUPLE, find_delimiter, is_comment, split

_HEAD = 1000  # rows
_BLOCK = 1 << 17  # characters
_IRREGULAR = re.compile(r"\n *(?:[#%]|//|\"[#%] )|\}\n")


class Row(NamedTuple):
    line: int
    cells: list[str]


class Block(NamedTuple):
    """Successive rows of one width."""

    lines: Sequence[int]
    columns: Sequence[Sequence[str]]


class Sheet:
    """A text, its delimiter (None for runs of spaces), and its opening comments.

    `marks` are the delimiters to choose from, and a space stands for runs of them.
    """

    def __init__(self, text: str, max_dimension: int, marks: str = "") -> None:
        self.text, self._widest = text, max(2 * max_dimension + 2, 20_000)
        self._at, self._number = 0, 0  # where the next line starts, and the last one's number
        self._start, self._margin, self._width = (0, 0), 0, 0
        self.comments: list[tuple[int, str]] = []
        for line in self._lines():
            if not self._start[0] and (declared := re.match(r'(?i)"?sep=([,;\t|])', line)):
                marks = marks or declared[1]
            elif is_comment(line):
                self.comments.append((self._number, line.strip()))
            else:
                break
            self._start = self._at, self._number
        self.sample = list(islice(self.data_lines(), 100))
        found = find_delimiter(self.sample)
        self.delimiter = (
            found if not marks or (found and found in marks) else marks[0].strip(" ") or None
        )
        # Spaces and tabs may take turns between cells, unless the names hold spaces.
        tabbed = (line for line in self.sample[len(self.sample) // 2 :] if "\t" in line)
        self._lax = self.delimiter == "\t" and not any(
            re.search(r"\S \S", x[:2000]) for x in tabbed
        )

    def data_lines(self) -> Iterator[str]:
        """The lines that are neither blank nor comments."""
        self._at, self._number = self._start
        return (line for line in self._lines() if not is_comment(line))

    def split(self, line: str, more: Iterable[str] = ()) -> list[str]:
        """The cells of one line."""
        spaced = self._lax and "\t" not in line and line.count('"') % 2 == 0
        delimiter = None if spaced else self.delimiter
        if len(line) > self._widest and len(line.split(delimiter, self._widest)) > self._widest:
            raise InputError(
                f"Line {self._number} has more than {self._widest:,} cells. Put each edge, or each "
                "row of a table, on a line of its own. If the table is that large, "
                + keyword("max_dimension")
                + " lifts the limit."
            )
        return split(line, delimiter, self._number, more)

    @cached_property
    def head(self) -> list[Row]:
        """The first rows that hold something, without empty columns at either side.

        They are all the rows of a square table.
        """
        self._at, self._number = self._start
        rows: list[Row] = []
        cells = 0
        for row in self._rows(len(self.text), rows):
            rows.append(row)
            cells += len(row.cells)
            expect("cells", CELL_BYTES * cells)
            if len(rows) >= max(_HEAD, 2 * len(row.cells)):
                break
        if not rows:
            raise InputError("The file has no data, only comments or empty cells.")
        self._rest = self._at, self._number
        self._end = _last_line(self.text)
        rows = self._without_summaries(self._hashtag_rows(rows) + rows)
        self._width = max(filled_width(row.cells) for row in rows)
        self._margin = min(next(k for k, cell in enumerate(row.cells) if cell) for row in rows)
        return [self._trimmed(row) for row in rows]

    @cached_property
    def width(self) -> int:
        return usual_width(self.head)

    @cached_property
    def height(self) -> int:
        """The number of rows. Past the head, every line counts as one."""
        rows, (at, _) = len(self.head), self._rest
        return rows + (self.text.count("\n", at, self._end.stop) + 1 if at < self._end.stop else 0)

    def rows(self) -> Iterator[Row]:
        cells = 0
        for lines, columns in self.blocks():
            cells += len(lines) * (len(columns) + 2)  # a row takes as much as two cells
            expect("cells", CELL_BYTES * cells)
            yield from map(Row, lines, map(list, zip(*columns, strict=True)))

    def blocks(self, start: int = 0) -> Iterator[Block]:
        """All rows from the head's row `start`, never many of them in memory at once."""
        yield from _grouped(self.head[start:])
        self._at, self._number = self._rest
        while self._at < self._end.stop:
            end = self.text.find("\n", self._at + _BLOCK, self._end.stop)
            end = self._end.stop if end < 0 else end
            if columns := self._regular(self.text[self._at : end]):
                first, self._at = self._number + 1, end + 1
                self._number += len(columns[0])
                yield Block(range(first, self._number + 1), columns)
            else:
                yield from _grouped(map(self._trimmed, self._rows(end, self.head)))

    def _lines(self) -> Iterator[str]:
        while self._at < len(self.text):
            end = self.text.find("\n", self._at)
            line = self.text[self._at : end if end >= 0 else None]
            self._at, self._number = self._at + len(line) + 1, self._number + 1
            if line and not line.isspace():
                yield line

    def _rows(self, end: int, above: list[Row]) -> Iterator[Row]:
        lines = self._lines()
        while self._at < end and (line := next(lines, None)):
            if not is_comment(line) or (above and self._is_hashtag(line, above[-1])):
                row = Row(self._number, self.split(line, lines))
                if any(row.cells):
                    yield row

    def _regular(self, text: str) -> Sequence[Sequence[str]] | None:
        """The columns of lines that are all alike and plain, with no loop over them in Python."""
        mark, lines = self.delimiter, text.split("\n")
        if self._margin or len(text) > 2 * _BLOCK or ("(" in text and TUPLE.search(text)):
            return None
        if any(odd in text for odd in "#%/}") and _IRREGULAR.search(f"\n{text}\n"):
            return None
        if mark and '"' not in text:
            if len(counts := set(map(methodcaller("count", mark), lines))) > 1 or 0 in counts:
                return None
            cells, width = text.replace("\n", mark).split(mark), counts.pop() + 1
            columns: Sequence[Sequence[str]] = [cells[k::width] for k in range(width)]
        elif mark or not any(odd in text for odd in "\"'#%"):
            rows = (
                csv.reader(lines, delimiter=mark, skipinitialspace=True, strict=True)
                if mark
                else None
            )
            try:
                columns = list(zip(*(rows or map(str.split, lines)), strict=True))
            except (ValueError, csv.Error):
                return None
        else:
            return None
        if len(columns) < 2 or len(columns[0]) != len(lines):
            return None
        if mark and any(space in text for space in " \t".replace(mark, "")):
            columns = [list(map(str.strip, column)) for column in columns]
        return None if any(map(any, columns[self._width :])) else columns[: self._width]

    def _trimmed(self, row: Row) -> Row:
        if any(row.cells[: self._margin]):
            raise InputError(f"Line {row.line} has a cell in a column that is empty above it.")
        del row.cells[max(self._width, filled_width(row.cells)) :], row.cells[: self._margin]
        return row

    def _is_hashtag(self, line: str, neighbour: Row) -> bool:
        """Whether a line like `#python,#numpy` is data among named nodes."""
        if not re.match(r"#\w", line) or to_float(neighbour.cells[0]) is not None:
            return False
        return line.count('"') % 2 == 0 and len(self.split(line)) == len(neighbour.cells)

    def _hashtag_rows(self, rows: list[Row]) -> list[Row]:
        """The opening comments that are such data, since their first names come again."""
        names = {cell for row in rows for cell in row.cells[:2]}
        found: list[Row] = []
        while self.comments and self._is_hashtag(self.comments[-1][1], rows[0]):
            cells = self.split(self.comments[-1][1])
            if cells[0] not in names and not any(cell.startswith("#") for cell in cells[1:]):
                break
            names.update(cells[:2])
            found.append(Row(self.comments.pop()[0], cells))
        return found[::-1]

    def _without_summaries(self, rows: list[Row]) -> list[Row]:
        """Drop a spreadsheet's row of units under the header, and its row of totals at the end."""
        if len(rows) < 4:
            return rows
        units, extra = rows[1].cells, []
        if units[0] in ("", "-") and not any(map(is_number, rows[0].cells + units)):
            unnamed = all(re.fullmatch(r"-?|\(.*\)|\[.*\]", cell) for cell in units[:2])
            if unnamed or (not rows[0].cells[0] and all(rows[0].cells[1:]) and len(units) > 3):
                extra.append(rows[1].line)
        last = self.text[self._end]
        if re.match(r'(?i)"?(grand )?(totals?|sum)\b', last):
            label, *totals = self.split(last)
            is_total = re.fullmatch(r"(?i)(grand )?(totals?|sum):?", label)
            if (
                is_total
                and label not in rows[0].cells
                and all(map(is_number, filter(None, totals)))
            ):
                extra.append(self.text.count("\n", 0, self._end.start) + 1)
                self._end = _last_line(self.text, self._end.start)
        for line in extra:
            note(f"Skipped line {line}, which holds units or totals.")
        return [row for row in rows if row.line not in extra]


def usual_width(rows: Sequence[Row]) -> int:
    """The commonest number of cells. In a tie the later rows win, as titles come first."""
    return Counter(len(row.cells) for row in reversed(rows[:200])).most_common(1)[0][0]


def filled_width(cells: list[str]) -> int:
    return next((k for k in range(len(cells), 0, -1) if cells[k - 1]), 0)


def _last_line(text: str, end: int | None = None) -> slice:
    """Where the last line before `end` lies that holds more than delimiters."""
    end = len(text) if end is None else end
    while True:
        start = text.rfind("\n", 0, end) + 1
        if not start or text[start:end].strip(' \t,;|"'):
            return slice(start, end)
        end = start - 1


def _grouped(rows: Iterable[Row]) -> Iterator[Block]:
    for _, alike in groupby(rows, lambda row: len(row.cells)):
        lines, cells = zip(*alike, strict=True)
        yield Block(lines, list(zip(*cells, strict=True)))
