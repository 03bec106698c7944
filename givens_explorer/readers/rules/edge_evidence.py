"""Text is an edge list only on evidence: when to refuse it, and which other reading to name."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...core.errors import InputError, keyword
from ..options import Options
from ..table.cells import is_number
from ..table.headings import named_ends, word
from ..table.numerals import to_float, to_integer
from ..table.sheet import Sheet
from ..table.splitting import bare
from ..wording import shown
from .ends import Sample
from .header import Header, is_count, is_lone_words
from .layout import is_adjacency

SPACED = "Put quotation marks around names that hold the delimiter, or save the graph as GraphML."
_MEASURED = re.compile(r"^\W{0,2}\d+[.,]\d{3}\d*\W?$")  # also as accountants write a negative one
_FEWEST_MEASURED = 3  # columns
_TYPICAL_ROWS = 200
_MOST_NAMELESS = 8  # columns of numbers that an edge list without a header may have
_MOST_LEVELS = 5  # distinct whole numbers that are more likely ratings than nodes
_ITEMS = re.compile(r"(item|movie|film|product|book|song|paper|event|group|tag)s?(id)?")


class Guess(NamedTuple):
    """How an edge list is about to be read."""

    sheet: Sheet
    header: Header
    sample: Sample
    ends: tuple[int, int]
    options: Options

    @property
    def line(self) -> int:
        return self.sheet.head[self.header.start].line

    @property
    def is_told(self) -> bool:
        """Whether the caller or a header has said that the rows are edges."""
        return self.options.says_edges or bool(named_ends(self.header.names))


def refuse_split_names(guess: Guess) -> None:
    """`Ann Lee Bo Ray` is one edge, but nothing says where its first name ends."""
    sample = guess.sample
    if guess.header.names or guess.options.names_columns:
        return
    for row, (line, _) in zip(sample.rows, guess.sheet.head[guess.header.start :], strict=True):
        if row[-1].startswith("{") and len(row) > 3:
            raise InputError(
                f"Line {line}: An edge has two names, but this line has {len(row) - 1}. {SPACED}"
            )
    if guess.sheet.delimiter is None and len(sample.names) > 3 and sample.is_text(0):
        by_networkx = guess.options.suffix == ".edgelist" and sample.is_text(2)
        if by_networkx or (sample.share_nodes(0, 2) and sample.share_nodes(1, 3)):
            raise InputError(f"Line {guess.line}: The names seem to hold spaces. {SPACED}")


def refuse_measurements(guess: Guess) -> None:
    """Rows of numbers, whose first two are fractions or only ever 0 and 1, are a table's."""
    sample, width = guess.sample, guess.sheet.width
    ends = [cell for k in guess.ends for cell in sample.cells(k)[:_TYPICAL_ROWS]]
    if guess.is_told or width < 3 or not ends:
        return
    if None in map(to_float, ends):
        _refuse_measured_end(guess)
        return
    binary = {to_float(cell) for cell in ends} <= {0, 1} and len(sample.rows) > 2
    if (
        binary
        or None in map(to_integer, ends)
        or (width > _MOST_NAMELESS and not guess.header.names)
    ):
        raise InputError(
            f"Line {guess.line}: {guess.sheet.height - guess.header.start} rows of {width} numbers "
            "are neither a square table nor clearly an edge list. If they are edges, use "
            + keyword("format", "edgelist")
            + "; if rows and columns are two kinds of node, "
            + keyword("format", "table")
            + "."
        )


def _refuse_measured_end(guess: Guess) -> None:
    """Labels beside many columns of measurements, the first of which would be taken for nodes."""
    sample = guess.sample
    measured = [
        k
        for k in range(guess.sheet.width)
        if 2 * sum(bool(_MEASURED.search(cell)) for cell in sample.cells(k)) > len(sample.rows)
    ]
    ends = [k for k in guess.ends if k in measured]
    if len(ends) == 1 and len(measured) >= _FEWEST_MEASURED:
        raise InputError(
            f"Line {guess.line}: This is not a square table of numbers. Nor is it clearly an edge "
            f"list, since {sample.title(ends[0])} holds measurements such as "
            f"{shown(sample.cells(ends[0])[0])}. If it is one, use "
            + keyword("format", "edgelist")
            + "."
        )


def other_readings(guess: Guess) -> Iterator[str]:
    """The doubts about reading it so."""
    yield from _commas_in_names(guess)
    yield from _first_row(guess)
    yield from _other_columns(guess)
    yield from _no_weights(guess)
    yield from _table(guess)
    yield from _other_delimiter(guess)
    yield from _two_kinds(guess)


def _commas_in_names(guess: Guess) -> Iterator[str]:
    """networkx pads no delimiter, so in its files a comma and a space are part of a name."""
    lines, options = guess.sheet.sample, guess.options
    if guess.header.names or options.names_columns or options.suffix == ".csv":
        return
    padded = lines and all(line.count(",") == line.count(", ") for line in lines)
    spaced = any(" " in cell for row in guess.sample.rows for cell in row)
    if guess.sheet.delimiter == "," and padded and spaced:
        yield "The commas may be part of the names. " + SPACED


def _first_row(guess: Guess) -> Iterator[str]:
    """It was read as an edge, and may be a header or the counts of nodes and edges."""
    sheet, start = guess.sheet, guess.header.start
    if guess.header.names or guess.options.header is not None:
        return
    cells, use = sheet.head[start].cells, keyword("header", True)
    opening = f"Read line {guess.line} as an edge"
    sizes, below = [to_integer(cell) or 0 for cell in cells[:3]], sheet.height - start - 1
    nodes = {cell for row in guess.sample.rows[1:] for cell in row[:2]}
    # Between spaces, `0 1` opens many a list of numbered nodes.
    odd = len(cells) > 2 or nodes.isdisjoint(cells) or not all(map(is_number, nodes))
    if below > 0 and below in sizes[1:] and sizes[0] >= len(nodes) and guess.sample.is_whole(0):
        yield (
            f"{opening}, but it may be the counts of nodes and edges. To skip it, use " + use + "."
        )
    elif is_count(cells) and below and not sheet.comments and (sheet.delimiter or odd):
        yield f"{opening}. If it is the header that pandas writes by default, use " + use + "."
    elif is_lone_words(sheet, start) and not _is_tuple(cells[0]):
        yield f"{opening}, though its names never come again. If it is a header, use " + use + "."
    for line, comment in sheet.comments[-1:]:
        if re.fullmatch(r"#[^\W\d]\w*([,;\t]\S+)+", comment):
            yield f"Skipped line {line} as a comment. If it is an edge, quote its first name."


def _other_columns(guess: Guess) -> Iterator[str]:
    """The nodes may be in other columns than the first two."""
    sample = guess.sample
    if guess.is_told or guess.ends != (0, 1):
        return
    ends = sample.cells(0) + sample.cells(1)
    if None not in map(to_float, ends) and None in map(to_integer, ends):
        yield "Read fractions as the names of nodes. If they are measurements, this is no graph."
    if len(sample.names) < 3 or not (third := sample.cells(2)) or third[0].startswith("{"):
        return
    is_path = sample.cells(0)[1:] == sample.cells(1)[:-1] != [] and not guess.sheet.delimiter
    numbered = sample.counts_rows(0) and not is_path and sample.is_whole(2) >= sample.is_whole(1)
    apart = not sample.share_nodes(0, 1) and sample.is_whole(2)
    if numbered or (apart and sample.share_nodes(1, 2) and len(set(third)) > _MOST_LEVELS):
        yield (
            f"Read {sample.title(0)} as nodes. If it holds row numbers or times, use "
            + sample.use_ends(1, 2)
            + "."
        )
    elif guess.header.names:
        return
    elif not all(map(is_number, third)) and sample.is_text(2):
        spaced = "" if guess.sheet.delimiter else " Names with spaces need quotation marks."
        yield (
            f"Left out the third column, which holds text such as {shown(third[0])}. If it holds "
            "nodes, choose them with "
            + keyword("source")
            + " and "
            + keyword("target")
            + f".{spaced}"
        )
    elif apart and sample.is_text(1) and sample.share_nodes(0, 2):
        yield (
            "Read the second column as nodes. If it is a relation, use "
            + sample.use_ends(0, 2)
            + "."
        )


def _no_weights(guess: Guess) -> Iterator[str]:
    """Few would list an edge of weight 0, so a nameless column with zeros may be something else."""
    guessed = guess.options.weight is None and guess.options.weighted and not guess.header.names
    if guessed and 0 in map(to_float, guess.sample.cells(max(guess.ends) + 1)):
        yield "If the column with zeros holds no weights, use " + keyword("weight", False) + "."


def _table(guess: Guess) -> Iterator[str]:
    """A small adjacency table whose labels, above it or beside it, are numbers."""
    rows, width = guess.sheet.head, guess.sheet.width
    squares = [rows[1:]] if len(rows) == width + 1 else [rows] if len(rows) == width - 1 else []
    if not guess.is_told and len(rows) > 1 and any(map(is_adjacency, squares)):
        yield "If this is an adjacency table with labels, use " + keyword("format", "table") + "."


def _other_delimiter(guess: Guess) -> Iterator[str]:
    """`Lee,Ann Bo` is an edge whether it is split at the comma or at the space."""
    sheet = guess.sheet
    if (
        guess.header.names
        or guess.options.format in ("csv", "tsv", "spaces")
        or sheet.delimiter == "\t"
    ):
        return
    other, name = (None, "spaces") if sheet.delimiter else (",", "csv")
    lines = [bare(line).strip() for line in sheet.sample[guess.header.start :]]
    rows = [line.split(other) for line in lines]
    fits = all(len(row) == 2 or (len(row) == 3 and any(map(is_number, row))) for row in rows)
    padded = all(not re.search(r"[^\s,;|]\s+[^\s,;|]", line) for line in lines)
    in_weights = other and not any(
        "," in cell for k in guess.ends for cell in guess.sample.cells(k)
    )
    if rows and fits and not padded and not in_weights:
        yield (
            f"The lines could also be split at {'commas' if other else 'spaces'}. For that, use "
            + keyword("format", name)
            + "."
        )


def _two_kinds(guess: Guess) -> Iterator[str]:
    """User 1 and item 1 are read as one node."""
    kinds = [bool(_ITEMS.fullmatch(word(guess.sample.names[k]))) for k in guess.ends]
    if (
        sum(kinds) == 1
        and guess.options.format != "bipartite"
        and guess.sample.share_nodes(*guess.ends)
    ):
        yield (
            "Read an id that is in both columns as one node. If they hold two kinds of node, use "
            + keyword("format", "bipartite")
            + "."
        )


def _is_tuple(cell: str) -> bool:
    return cell.startswith("(")
