"""One line of delimited text as cells, and which delimiter a text has."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import islice

from ...core.errors import InputError
from ..source.meter import paced
from .cells import SHEET_ERRORS
from .headings import named_ends
from .numerals import to_float

TUPLE = re.compile(r"(?<![^\s,;|])\((?=[^)]{0,200},)(?:[^()\n]++|\([^()\n]*+\))*+\)(?![^\s,;|])")
"""A node such as (0, 1), which networkx writes without quotation marks."""

LINE_START = 2000  # characters of a line, which show how it is split
_MOST_LINES = 50  # of one quoted cell
_DICTIONARY = re.compile(r"""[\s,;|]\{(?=['"}])""")
_QUOTED = re.compile(r'"[^"]*"')
_TOKEN = re.compile(r""""((?:[^"]|"")*)"(?!\S)|'([^']*)'(?!\S)|(\S+)""")
_REMARK = re.compile(r"\s[#%]\s")
_SHEET_ERROR = re.compile("|".join([*map(re.escape, SHEET_ERRORS), r"##+[,;\t]"]))
# Decoded text has no control characters, so these can stand in for the delimiters in a tuple.
_HIDE, _REVEAL = str.maketrans(" ,;|'", "\1\2\3\4\5"), str.maketrans("\1\2\3\4\5", " ,;|'")


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, stripped, with their numbers."""
    for number, match in enumerate(paced(re.finditer(r"(?m)^.*", text)), 1):
        if line := match[0].strip():
            yield number, line


def is_comment(line: str) -> bool:
    line = line.lstrip(" ")
    return line.startswith(("#", "%", "//", '"# ', '"% ')) and not _SHEET_ERROR.match(line)


def split(line: str, delimiter: str | None, number: int = 1, more: Iterable[str] = ()) -> list[str]:
    """The cells of line `number`, which takes `more` lines if a quoted cell holds a line break.

    A delimiter of None is a run of spaces. A tuple is one cell, and so is a dictionary at the end.
    """
    if line.endswith("}") and (brace := _DICTIONARY.search(line)):
        return [*_cells(line[: brace.start()], delimiter, number, ()), line[brace.start() + 1 :]]
    return _cells(line, delimiter, number, more)


def _cells(line: str, delimiter: str | None, number: int, more: Iterable[str]) -> list[str]:
    if "(" in line and (hidden := TUPLE.sub(lambda m: m[0].translate(_HIDE), line)) != line:
        return [cell.translate(_REVEAL) for cell in _cells(hidden, delimiter, number, more)]
    if delimiter and '"' in line:
        return _quoted_cells(number, line, more, delimiter)
    if delimiter:
        return [cell.strip() for cell in line.split(delimiter)]
    if ("#" in line or "%" in line) and (remark := _REMARK.search(line, line.rfind('"') + 1)):
        line = line[: remark.start()]
    return tokens(line) if '"' in line or "'" in line else line.split()


def tokens(line: str) -> list[str]:
    """Words, of which quoted ones may hold spaces."""
    return [a.replace('""', '"') or b or c for a, b, c in _TOKEN.findall(line)]


def _quoted_cells(number: int, line: str, more: Iterable[str], delimiter: str) -> list[str]:
    closed = False

    def feed() -> Iterator[str]:
        nonlocal closed
        closed = True
        yield line + "\n"
        yield from (text + "\n" for text in islice(more, _MOST_LINES))
        closed = False

    try:
        cells = next(csv.reader(feed(), delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        closed = False
    if not closed:
        raise InputError(f"Line {number}: A quotation mark is never closed.")
    return [cell.strip() for cell in cells]


def bare(line: str) -> str:
    """The start of a line, with a letter for each thing that may hold a delimiter of its own."""
    line = re.sub(r"""\{['"}].*""", "q", _QUOTED.sub("q", line[:LINE_START]))
    return TUPLE.sub("q", line)


def find_delimiter(sample: list[str]) -> str | None:
    """The first mark that most lines have. The later lines decide, as the first may be a title."""
    lines = [bare(line) for line in sample[len(sample) // 2 :]]
    lines = [line for line in lines if line.strip(" \t,;|")]
    for mark in "\t;|,":
        if 2 * sum(mark in line.strip() for line in lines) <= len(lines):
            continue
        cells = [cell.split() for line in lines for cell in line.split(mark)]
        words = [line.split() for line in lines]
        if mark == "\t" and all(to_float(word) is not None for cell in cells for word in cell):
            return None if any(len(cell) > 1 for cell in cells) else mark
        decimal_commas = mark == "," and all(
            len(line) > 1 and all("," not in word or to_float(word) is not None for word in line)
            for line in words
        )
        # networkx puts the delimiter before the dictionary that ends a line.
        spaced = all(re.search(r"""[^,;|] \{(['"].*)?\}$""", line[-LINE_START:]) for line in sample)
        spaced |= mark not in sample[0] and _is_spaced_header(sample[0].split(), words)
        return None if decimal_commas or (spaced and mark != "\t") else mark
    return None


def _is_spaced_header(names: list[str], rows: list[list[str]]) -> bool:
    """`source target` above `Lee,Ann Ray,Bo`. pandas' index has no name, so it may be one short."""
    return bool(named_ends(names)) and all(0 <= len(row) - len(names) <= 1 for row in rows)
