"""Delimited text as a sheet. It is split as it is read, never much of it at once."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from operator import methodcaller
from typing import NamedTuple

from ...core.errors import InputError, keyword
from ..source.meter import expect, paced
from .cells import CELL_BYTES
from .numerals import to_float
from .sheet import TOTAL, Block, Margins, Row, Sheet, grouped, has_units, is_full, is_totals
from .splitting import LINE_START, TUPLE, find_delimiter, is_comment, split

_SAMPLE_LINES = 100
_WIDEST = 20_000  # cells in a line, unless the dimension's limit allows more
_BLOCK = 1 << 17  # characters
_IRREGULAR = re.compile(r"\n *(?:[#%]|//|\"[#%] )|\}\n")


class _Place(NamedTuple):
    at: int = 0  # where the next line starts
    number: int = 0  # of the line before it


class _Lines(Iterator[str]):
    """One pass over the lines that are not blank."""

    def __init__(self, text: str, start: _Place) -> None:
        self._text = text
        self.at, self.number = start

    def __next__(self) -> str:
        while self.at < len(self._text):
            end = self._text.find("\n", self.at)
            line = self._text[self.at : end if end >= 0 else None]
            self.at += len(line) + 1
            self.number += 1
            if line and not line.isspace():
                return line
        raise StopIteration

    @property
    def place(self) -> _Place:
        return _Place(self.at, self.number)


class _Opening(NamedTuple):
    """What is known once the first rows are split."""

    rows: list[Row]
    comments: list[tuple[int, str]]
    summaries: list[int]
    margins: Margins
    rest: _Place
    end: int  # of the last row


class TextSheet(Sheet):
    """`marks` are the delimiters to choose from, and a space stands for runs of them."""

    def __init__(self, text: str, max_dimension: int, marks: str = "") -> None:
        self._text = text
        self._widest = max(2 * max_dimension + 2, _WIDEST)
        self._start = _Place()
        self._remarks: list[tuple[int, str]] = []
        lines = _Lines(text, self._start)
        for line in paced(lines):
            if not self._start.at and (declared := re.match(r'(?i)"?sep=([,;\t|])', line)):
                marks = marks or declared[1]
            elif is_comment(line):
                self._remarks.append((lines.number, line.strip()))
                expect("comments", 2 * CELL_BYTES * len(self._remarks))
            else:
                break
            self._start = lines.place
        self.sample = [line for _, line in islice(self.data_lines(), _SAMPLE_LINES)]
        found = find_delimiter(self.sample)
        fits = not marks or (found and found in marks)
        self.delimiter = found if fits else marks[0].strip(" ") or None
        # Spaces and tabs may take turns between cells, unless the names hold spaces.
        tabbed = (line for line in self.sample[len(self.sample) // 2 :] if "\t" in line)
        spaced_names = any(re.search(r"\S \S", line[:LINE_START]) for line in tabbed)
        self._lax = self.delimiter == "\t" and not spaced_names

    @property
    def head(self) -> list[Row]:
        return self._opening.rows

    @property
    def comments(self) -> list[tuple[int, str]]:
        return self._opening.comments

    @property
    def summaries(self) -> list[int]:
        return self._opening.summaries

    @property
    def height(self) -> int:
        """Past the head, every line counts as a row."""
        return len(self.head) + self._lines_after_head

    def last_comment(self) -> list[str]:
        number, comment = self.comments[-1] if self.comments else (0, "")
        text = comment.lstrip("#%/ ")
        return self.split(number, text) if text and text.count('"') % 2 == 0 else []

    def repeats(self, word: str) -> bool:
        alone = rf'{re.escape(word)}(?![^\s,;|"])(?<![^\s,;|"].{{{len(word)}}})'
        return any(islice(re.finditer(alone, self._text), 1, 2))

    def only_two_rows(self) -> list[list[str]]:
        if len(self.sample) != 2:
            return []
        expect("cells", CELL_BYTES * sum(line.count(self.delimiter or " ") for line in self.sample))
        return [line.split(self.delimiter) for line in self.sample]

    def blocks(self, start: int = 0) -> Iterator[Block]:
        yield from grouped(self.head[start:])
        place, last = self._opening.rest, self._opening.end
        while place.at < last:
            end = self._text.find("\n", place.at + _BLOCK, last)
            end = last if end < 0 else end
            if columns := self._regular(self._text[place.at : end]):
                first = place.number + 1
                place = _Place(end + 1, place.number + len(columns[0]))
                yield Block(range(first, place.number + 1), columns)
            else:
                lines = _Lines(self._text, place)
                yield from grouped(
                    map(self._opening.margins.trim, self._rows(lines, end, self.head))
                )
                place = lines.place

    def data_lines(self) -> Iterator[tuple[int, str]]:
        """The lines that are neither blank nor comments, with their numbers."""
        lines = _Lines(self._text, self._start)
        return ((lines.number, line) for line in paced(lines) if not is_comment(line))

    def split(self, number: int, line: str, more: Iterable[str] = ()) -> list[str]:
        """The cells of one line."""
        spaced = self._lax and "\t" not in line and line.count('"') % 2 == 0
        delimiter = None if spaced else self.delimiter
        if len(line) > self._widest and len(line.split(delimiter, self._widest)) > self._widest:
            raise InputError(
                f"Line {number} has more than {self._widest:,} cells. Put each edge, or each "
                "row of a table, on a line of its own. If the table is that large, "
                + keyword("max_dimension")
                + " lifts the limit."
            )
        return split(line, delimiter, number, more)

    @cached_property
    def _opening(self) -> _Opening:
        lines = _Lines(self._text, self._start)
        rows: list[Row] = []
        cells = 0
        for row in self._rows(lines, len(self._text), rows):
            rows.append(row)
            cells += len(row.cells)
            expect("cells", CELL_BYTES * cells)
            if is_full(rows):
                break
        if not rows:
            raise InputError("The file has no data, only comments or empty cells.")
        tagged = self._hashtag_rows(rows)
        comments = self._remarks[: len(self._remarks) - len(tagged)]
        rows = tagged + rows
        summaries = [rows[1].line] if has_units(rows) else []
        last = _last_line(self._text, len(self._text))
        if TOTAL.match(self._text[last].removeprefix('"')):
            number = self._text.count("\n", 0, last.start) + 1
            if is_totals(self.split(number, self._text[last]), rows):
                summaries.append(number)
                last = _last_line(self._text, last.start)
        rows = [row for row in rows if row.line not in summaries]
        margins = Margins.of(rows)
        return _Opening(
            [*map(margins.trim, rows)], comments, summaries, margins, lines.place, last.stop
        )

    @cached_property
    def _lines_after_head(self) -> int:
        start, end = self._opening.rest.at, self._opening.end
        return self._text.count("\n", start, end) + 1 if start < end else 0

    def _rows(self, lines: _Lines, end: int, above: list[Row]) -> Iterator[Row]:
        while lines.at < end and (line := next(lines, None)):
            number = lines.number
            if not is_comment(line) or (above and self._is_hashtag(number, line, above[-1])):
                row = Row(number, self.split(number, line, lines))
                if any(row.cells):
                    yield row

    def _regular(self, text: str) -> Sequence[Sequence[str]] | None:
        """The columns of lines that are all alike and plain, with no loop over them in Python."""
        mark, lines = self.delimiter, text.split("\n")
        left, right = self._opening.margins
        if left or len(text) > 2 * _BLOCK or ("(" in text and TUPLE.search(text)):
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
        return None if any(map(any, columns[right:])) else columns[:right]

    def _is_hashtag(self, number: int, line: str, neighbour: Row) -> bool:
        """Whether a line like `#python,#numpy` is data among named nodes."""
        if not re.match(r"#\w", line) or to_float(neighbour.cells[0]) is not None:
            return False
        return line.count('"') % 2 == 0 and len(self.split(number, line)) == len(neighbour.cells)

    def _hashtag_rows(self, rows: list[Row]) -> list[Row]:
        """The last opening comments that are such data, since their first names come again."""
        names = {cell for row in rows for cell in row.cells[:2]}
        found: list[Row] = []
        for number, line in reversed(self._remarks):
            if not self._is_hashtag(number, line, rows[0]):
                break
            cells = self.split(number, line)
            if cells[0] not in names and not any(cell.startswith("#") for cell in cells[1:]):
                break
            names.update(cells[:2])
            found.append(Row(number, cells))
        return found[::-1]


def _last_line(text: str, end: int) -> slice:
    """Where the last line before `end` lies that holds more than delimiters."""
    while True:
        start = text.rfind("\n", 0, end) + 1
        if not start or text[start:end].strip(' \t,;|"'):
            return slice(start, end)
        end = start - 1
