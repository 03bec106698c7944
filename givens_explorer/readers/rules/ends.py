"""Which two columns of an edge list hold the nodes."""

from dataclasses import dataclass

from ...core.errors import InputError, keyword
from ..doubts import Decision
from ..options import Options, position
from ..table import headings
from ..table.cells import MISSING, is_number
from ..table.headings import ROW_NUMBERS, TIME, WEIGHT_NAMES, plain
from ..table.numerals import to_integer
from ..wording import shown

INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}  # Cytoscape's abbreviations
_ORDINALS = "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"


@dataclass(frozen=True)
class Sample:
    """The first rows of edges, and the names of the columns, which are "" without a header."""

    names: list[str]
    rows: list[list[str]]

    def cells(self, k: int) -> list[str]:
        """What a column holds, without its gaps."""
        return [row[k] for row in self.rows if k < len(row) and row[k].lower() not in MISSING]

    def is_text(self, k: int) -> bool:
        return 2 * sum(map(is_number, cells := self.cells(k))) < len(cells)

    def is_whole(self, k: int) -> bool:
        return None not in map(to_integer, cells := self.cells(k)) and bool(cells)

    def counts_rows(self, k: int) -> bool:
        numbers = [to_integer(cell) for cell in self.cells(k)]
        return any(numbers == list(range(first, first + len(self.rows))) for first in (0, 1))

    def share_nodes(self, j: int, k: int) -> bool:
        return not set(self.cells(j)).isdisjoint(self.cells(k))

    def title(self, k: int) -> str:
        """A column in a sentence."""
        if k < len(self.names) and self.names[k]:
            return shown(self.names[k])
        return f"the {_ORDINALS[k]} column" if k < len(_ORDINALS) else f"the column at position {k}"

    def key(self, k: int) -> str | int:
        """A column as a keyword's value."""
        return self.names[k] if self.names[k] and self.names.count(self.names[k]) == 1 else k

    def use_ends(self, source: int, target: int) -> str:
        return keyword("source", self.key(source)) + " and " + keyword("target", self.key(target))


def find_ends(sample: Sample, options: Options) -> Decision[tuple[int, int]]:
    """The source's column and the target's."""
    asked = [
        None if wanted is None else position(name, wanted, sample.names, "column")
        for name, wanted in (("source", options.source), ("target", options.target))
    ]
    if asked[0] is not None and asked[1] is not None:
        if asked[0] == asked[1]:
            raise InputError(
                keyword("source") + " and " + keyword("target") + " name the same column."
            )
        return Decision((asked[0], asked[1]))
    ends = _by_name(sample) or _after_others(sample) or _sharing_nodes(sample) or (0, 1)
    if asked[0] is not None:
        return Decision((asked[0], ends[1] if ends[1] != asked[0] else ends[0]))
    if asked[1] is not None:
        return Decision((ends[0] if ends[0] != asked[1] else ends[1], asked[1]))
    if plain(sample.names[:2]) == ["id", "label"] and max(ends) < 3 and not _by_name(sample):
        raise InputError(
            "Line 1: This is a table of nodes. An edge list has the columns source and target; "
            "if it is one, use " + sample.use_ends(0, 1) + "."
        )
    if ends != (0, 1) and not _by_name(sample) and not _is_index(sample):
        doubt = (
            f"Read the nodes from {sample.title(ends[0])} and {sample.title(ends[1])}. "
            "For the first two columns, use " + sample.use_ends(0, 1) + "."
        )
        return Decision(ends, [doubt])
    return Decision(ends)


def _by_name(sample: Sample) -> tuple[int, int] | None:
    """Source and target; a pair such as node1 and node2; or u and v."""
    names = sample.names
    found = headings.named_ends(names) or headings.paired_ends(names)
    found = found or headings.lettered_ends(names)
    if not found or (plain(names)[found[0]] == "v1" and found[0] > 1):
        return None
    # Start and end may be times, beside a pair of nodes.
    pair = headings.paired_ends(names) or headings.lettered_ends(names)
    return pair[:2] if pair and plain(names)[found[0]] == "start" else found[:2]


def _after_others(sample: Sample) -> tuple[int, int] | None:
    """The first two columns that a header does not call row numbers, weights or times."""
    names = plain(sample.names)
    if not any(names):
        return None
    free = [
        k for k, name in enumerate(names) if name not in WEIGHT_NAMES and not TIME.fullmatch(name)
    ]
    if free[:1] == [0] and len(free) > 2 and ROW_NUMBERS.fullmatch(names[0]):
        distinct = len(set(sample.cells(0))) == len(sample.rows)
        j, k = free[1:3]
        alike = sample.is_text(j) == sample.is_text(k) and sample.is_whole(j) == sample.is_whole(k)
        # A tree's `id, parent, length` has the same look, but its parents are among its ids.
        related = sample.share_nodes(j, k) or not sample.share_nodes(0, j)
        if _is_index(sample) or (distinct and alike and related):
            free = free[1:]
    return (free[0], free[1]) if len(free) > 1 and free[:2] != [0, 1] else None


def _sharing_nodes(sample: Sample) -> tuple[int, int] | None:
    """Two columns with names in common, where the first two have none: `a pp b`, or `1, a, b`."""
    if len(sample.names) < 3 or sample.share_nodes(0, 1):
        return None
    between = set(sample.cells(1))
    if between and all(c in INTERACTIONS or not any(map(str.isalnum, c)) for c in between):
        return 0, 2
    shared = (pair for pair in ((1, 2), (0, 2)) if sample.share_nodes(*pair))
    return next(shared, None) if sample.is_text(2) else None


def _is_index(sample: Sample) -> bool:
    """A data frame's index has no name."""
    return len(sample.names) > 2 and not sample.names[0] and all(sample.names[1:])
