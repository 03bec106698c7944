"""Which row of an edge list names its columns, and where the edges start."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...core.errors import InputError, keyword
from ..doubts import Decision
from ..options import Options
from ..table.cells import MISSING, is_entry, is_number
from ..table.headings import WEIGHT_NAMES, is_heading, lettered_ends, named_ends, paired_ends, plain
from ..table.numerals import to_integer
from ..table.sheet import Row, Sheet

_WIDEST = 100  # columns that the rules look at
_TITLE_ROWS = 20  # among which the header and the first edge are looked for
_TYPICAL_ROWS = 200  # that show what the edges look like
_RECURRENCE_ROWS = 500  # in which a node called "source" or "to" would come again
_SPARE_NAMES = 8  # of columns that are empty below the header; between spaces only one
_FEWEST_CODES = 5  # names of one length, to show that a longer or shorter word is no name
_ENOUGH_EVIDENCE = 2  # signs that a row is a header
_MOST_RECURRING = 2  # words of a header that come again below it; more make it a table's labels
_TRAITS: tuple[Callable[[str], object], ...] = (
    lambda name: any(map(str.isdigit, name)),
    lambda name: name[:1].isupper(),
    str.isupper,
)


class Header(NamedTuple):
    """The columns' names, if any, their line, and the first row of edges in the sheet's head."""

    names: list[str]
    line: int
    start: int
    guessed: bool = False


def find_header(sheet: Sheet, options: Options) -> Decision[Header]:
    """The header, with doubts on what was guessed and what was skipped."""
    header = _as_told(sheet, options) or _guess(sheet)
    doubts = []
    if header.guessed and options.header is None:
        doubts.append(f"Read line {header.line} as a header. " + _unless("it is not", False))
    if isinstance(options.header, bool | None):
        doubts += _skipped(sheet, header)
    rows = sheet.head[header.start :]
    if header.names and _has_row_names(sheet, header.names, rows):
        header = header._replace(names=["", *header.names])
    return Decision(header, doubts)


def _skipped(sheet: Sheet, header: Header) -> list[str]:
    """The doubt about the rows above the edges, if there are any but the header."""
    above = [row for row in sheet.head[: header.start] if row.line != header.line]
    if not above:
        return []
    is_sizes = _is_size_line(sheet, header.start - 1)
    what = "the counts of nodes and edges" if is_sizes else "a title"
    skipped = f"Skipped line {above[0].line} and any others above the table as {what}. "
    spaced = "" if header.names else " Names that hold the delimiter need quotation marks."
    return [skipped + _unless("they are edges", False) + spaced]


def declares_edges(sheet: Sheet) -> bool:
    """Whether a header names the two ends so clearly that the file can be no table."""
    header = _names_the_ends(sheet) or _commented(sheet) or _names_a_pair(sheet, 0)
    pair = header and paired_ends(header.names)
    return bool(header and (named_ends(header.names) or (pair and is_heading(pair[2]))))


def _guess(sheet: Sheet) -> Header:
    start = _first_edge(sheet)
    is_sizes = len(sheet.head[start].cells) != sheet.width and _is_size_line(sheet, start)
    return (
        _names_the_ends(sheet)
        or _names_a_pair(sheet, start)
        or _counts_the_columns(sheet, start)
        or _is_unlike_the_rest(sheet, start)
        or _stands_above_the_edges(sheet, start)
        or (None if start else _commented(sheet))
        or Header([], 0, start + is_sizes)
    )


def _as_told(sheet: Sheet, options: Options) -> Header | None:
    if options.header is False:
        return Header([], 0, 0)
    if options.header is not None and options.header is not True:
        if options.header >= len(sheet.head):
            raise InputError(f"The file has no row {options.header} for " + keyword("header") + ".")
        return _row(sheet, options.header)
    asked = options.source, options.target
    names = {name.casefold() for name in asked if isinstance(name, str) and not name.isdecimal()}
    for k, row in enumerate(sheet.head[:_TITLE_ROWS] if names else []):
        if names <= {cell.casefold() for cell in row.cells} and not _recurs(sheet, k):
            return _row(sheet, k)
    if options.header:
        guess = _guess(sheet)
        return guess if guess.names else _row(sheet, min(guess.start, _first_edge(sheet)))
    return None


def _names_the_ends(sheet: Sheet) -> Header | None:
    """A row with a source and a target, unless those are nodes, as in a list of words."""
    most_spare = _SPARE_NAMES if sheet.delimiter else 1
    for k, row in enumerate(sheet.head[:_TITLE_ROWS]):
        if len(row.cells) - sheet.width <= most_spare and (ends := named_ends(row.cells)):
            words = {row.cells[end] for end in ends}
            others = _others(sheet.head[:_RECURRENCE_ROWS], row.cells)
            if all(words.isdisjoint(cells[:2]) for cells in others):
                return _row(sheet, k)
    return None


def _names_a_pair(sheet: Sheet, k: int) -> Header | None:
    """A row like `person1, person2`, where no later name is like them."""
    cells, rest = sheet.head[k].cells[:_WIDEST], sheet.head[k + 1 : _TYPICAL_ROWS]
    if not rest or any(map(is_number, cells)) or not (pair := paired_ends(cells)):
        return None
    *ends, stem = pair
    later = (name for other in _others(rest, cells) for name in plain(other[: max(ends) + 1]))
    return None if any(name.startswith(stem) for name in later) else _row(sheet, k, True)


def _counts_the_columns(sheet: Sheet, k: int) -> Header | None:
    """pandas' default `0,1`, above nodes that have names."""
    nodes = (cell for row in sheet.head[k + 1 :] for cell in row.cells[:2])
    named = any(not is_number(node) and node.lower() not in MISSING for node in nodes)
    found = is_count(sheet.head[k].cells) and named and not _recurs(sheet, k)
    return _row(sheet, k, True) if found else None


def _is_unlike_the_rest(sheet: Sheet, k: int) -> Header | None:
    """Words that never come again, and are headings or lack a trait of all the names below them."""
    if not is_lone_words(sheet, k):
        return None
    cells = sheet.head[k].cells
    rest = [row for row in _others(sheet.head[k + 1 : _TYPICAL_ROWS], cells) if all(row[:2])]
    evidence = 0
    for end in 0, 1:
        evidence += _stands_out(cells[end], [row[end] for row in rest if end < len(row)])
    nodes_look_like_headings = any(is_heading(c) for row in rest[:_TITLE_ROWS] for c in row[:2])
    if not nodes_look_like_headings:
        evidence += sum(map(is_heading, cells[:_WIDEST]))
        evidence += any(name in WEIGHT_NAMES for name in plain(cells))
    return _row(sheet, k, True) if evidence >= _ENOUGH_EVIDENCE else None


def _stands_out(word: str, below: list[str]) -> bool:
    """Whether the names below a word share a length, or another trait, that it lacks."""
    lengths = set(map(len, below))
    if len(below) >= _FEWEST_CODES and len(lengths) == 1 and len(word) not in lengths:
        return True
    return len(below) > 1 and any(all(map(has, below)) and not has(word) for has in _TRAITS)


def _stands_above_the_edges(sheet: Sheet, start: int) -> Header | None:
    """The row before the first edge, if it has a name for every column."""
    if not start:
        return None
    cells, rows = sheet.head[start - 1].cells, sheet.head[start:]
    written = "".join(sheet.sample[:start][-1:])
    quoted = '"' in written or sheet.delimiter == "\t"
    if len(cells) != sheet.width and not (quoted and _has_row_names(sheet, cells, rows)):
        return None
    below = {cell for other in _others(rows[:_TYPICAL_ROWS], cells) for cell in other}
    recurring = below.intersection(cells)
    if sum(not is_number(cell) for cell in recurring if cell) > _MOST_RECURRING:
        raise InputError(
            f"Line {sheet.head[start - 1].line}: The layout is unclear. If this is an edge list, "
            "name its columns source and target. If it is an adjacency table, give it one column "
            "of labels, at the left, and numbers in all others."
        )
    return _row(sheet, start - 1, True) if all(cells[1:]) else None


def _commented(sheet: Sheet) -> Header | None:
    """The last comment, if it has a name for every column. Between spaces, prose would do too."""
    for line, comment in sheet.comments[-1:] if sheet.head else []:
        text = comment.lstrip("#%/ ")
        cells = sheet.last_comment()
        if len(cells) != sheet.width or any(map(is_number, cells)):
            return None
        if named_ends(cells):
            return Header(cells, line, 0)
        known = paired_ends(cells) or lettered_ends(cells) or {*plain(cells[2:])} & {*WEIGHT_NAMES}
        prose = (
            not sheet.delimiter
            or (sheet.delimiter == "," and ", " in text)
            or sheet.delimiter not in text
        )
        if known or not prose:
            return Header(cells, line, 0, True)
    return None


def _first_edge(sheet: Sheet) -> int:
    """The first row that has numbers where the later ones have them."""
    rows, width = sheet.head, sheet.width
    later = [row.cells for row in rows[len(rows[:_TITLE_ROWS]) // 2 : _TYPICAL_ROWS]]
    columns = ([c[k] for c in later if k < len(c) and c[k]] for k in range(min(width, _WIDEST)))
    numeric = [
        k
        for k, cells in enumerate(columns)
        if all(map(is_entry, cells)) and (k > 1 or not cells or any(map(is_number, cells)))
    ]

    nodes = Counter(name for pair in {tuple(row.cells[:2]) for row in rows} for name in pair)

    def is_edge(cells: list[str]) -> bool:
        if len(cells) < 2 or not (cells[0] and cells[1]):
            return False
        if len(cells) > width and not all(map(is_number, cells[width:])) and cells[-1][-1:] != "}":
            return False
        filled = [k for k in numeric if k < len(cells) and cells[k].lower() not in MISSING]
        named = [k for k in filled if not is_entry(cells[k]) and cells[k][0] != "{"]
        if named == [2] and all(nodes[name] > 1 for name in cells[:2]):  # only its weight is bad
            return True
        # Among numbered nodes, a single name is a node too.
        return not named or (named in ([0], [1]) and {0, 1} <= set(numeric))

    return next((k for k, row in enumerate(rows[:_TITLE_ROWS]) if is_edge(row.cells)), 0)


def is_count(cells: list[str]) -> bool:
    return cells == [str(k) for k in range(len(cells))]


def is_lone_words(sheet: Sheet, k: int) -> bool:
    """Whether a row above others has no number, and neither of its first two words comes again."""
    cells = sheet.head[k].cells
    wordy = not any(is_number(cell) or cell.startswith("{") for cell in cells[:_WIDEST])
    return (
        wordy and len(cells) == sheet.width > 1 and sheet.height > k + 1 and not _recurs(sheet, k)
    )


def _recurs(sheet: Sheet, k: int) -> bool:
    cells = sheet.head[k].cells
    words = set(filter(None, cells[:2]))
    if any(words.intersection(other[:3]) for other in _others(sheet.head[k + 1 :], cells)):
        return True
    if sheet.height == len(sheet.head) or any(map(is_heading, words)):
        return False
    return any(map(sheet.repeats, words))


def _is_size_line(sheet: Sheet, k: int) -> bool:
    sizes, below = [to_integer(cell) for cell in sheet.head[k].cells], sheet.height - k - 1
    return len(sizes) > 1 and None not in sizes and sizes[-1] == below > 1


def _has_row_names(sheet: Sheet, names: list[str], rows: list[Row]) -> bool:
    """R's write.table starts each row with a distinct number, for which the header has no cell."""
    if sheet.delimiter not in (None, "\t") or any(len(r.cells) != len(names) + 1 for r in rows):
        return False
    return len({to_integer(row.cells[0]) for row in rows} - {None}) == len(rows) > 0


def _others(rows: list[Row], cells: list[str]) -> Iterator[list[str]]:
    """The rows' cells, but for repeats of `cells`: joined files repeat their header."""
    return (row.cells for row in rows if row.cells != cells)


def _row(sheet: Sheet, k: int, guessed: bool = False) -> Header:
    return Header(sheet.head[k].cells, sheet.head[k].line, k + 1, guessed)


def _unless(case: str, header: bool) -> str:
    return f"If {case}, use " + keyword("header", header) + "."
