"""A node and its neighbours on each line: plain lists, networkx's two kinds, METIS and SIF."""

import re
from itertools import chain, islice

from ...core.errors import InputError, keyword, note
from ..options import Options
from ..records import Records
from ..rules.edge_evidence import SPACED
from ..rules.file_format import BY_NETWORKX
from ..source.meter import paced
from ..table.numerals import to_integer
from ..table.sheet import Row
from ..table.splitting import bare, is_comment, numbered_lines, split
from ..wording import listed, shown
from .edge_lists import attributes_of
from .weighing import weigh_by_attribute

_DEGREE = re.compile(r"(.*\S)[\s,;|](\d+)")
_NEIGHBOUR = re.compile(r"""(.*?)(?:[\s,;|](\{(?:['"].*)?\}))?""")


def parse_adjlist(text: str, options: Options) -> Records:
    """`a b c`, or `a: b, c`."""
    rows = neighbour_rows(text)
    if BY_NETWORKX.match(text) and not is_closed(rows):
        raise InputError(
            "In an adjacency list from networkx, each node has a line of its own. Here some have "
            f"none, so the names seem to hold the delimiter. {SPACED}"
        )
    return from_rows(rows, options)


def from_rows(rows: list[Row], options: Options) -> Records:
    """Each is a node and its neighbours."""
    records = Records(limit=options.max_dimension)
    for _, cells in rows:
        records.node(cells[0])
    for line, (node, *neighbours) in rows:
        for other in neighbours:
            if other not in records.ids and re.fullmatch(r".+[:(=][-\d.]+\)?|-?\d*\.\d+", other):
                raise InputError(
                    f"Line {line}: {shown(other)} seems to hold a weight, which an adjacency list "
                    "cannot have. List one edge a line: two nodes and the weight."
                )
            records.edge(node, other, None, line)
    records.directed = _lists_both_ways(records)
    return records


def neighbour_rows(text: str) -> list[Row]:
    """The lines as cells, under the delimiter with which every neighbour has a line, if any."""
    lines = [(k, line) for k, line in numbered_lines(text) if not is_comment(line)]
    if lines and all(re.match(r"[^:]+:(\s|$)", line) for _, line in lines):
        heads = [(k, *line.partition(":")[::2]) for k, line in lines]
        mark = "," if any("," in rest for *_, rest in heads) else None
        parts = (
            (k, [node.strip(), *split(rest.strip(" \t[]"), mark, k)]) for k, node, rest in heads
        )
        return [Row(k, list(filter(None, row))) for k, row in parts]
    sample = "\n".join(bare(line) for _, line in lines[:200])
    readings = (
        [
            Row(k, cells)
            for k, line in paced(lines)
            if (cells := list(filter(None, split(line, mark, k))))
        ]
        for mark in [*(mark for mark in "\t;|," if mark in sample), None]
    )
    first = next(readings)
    linked = (rows for rows in chain([first], readings) if any(row.cells[1:] for row in rows))
    return next(filter(is_closed, linked), first)


def is_closed(rows: list[Row]) -> bool:
    """Whether each node has exactly one line."""
    nodes = {row.cells[0] for row in rows}
    return len(nodes) == len(rows) and all(nodes.issuperset(row.cells) for row in rows)


def parse_multiline(text: str, options: Options) -> Records:
    """A node and its degree, then a line for each neighbour."""
    records, described = Records(limit=options.max_dimension), []
    lines = ((k, line) for k, line in numbered_lines(text) if not is_comment(line))
    for number, line in lines:
        if not (head := _DEGREE.fullmatch(line)):
            raise InputError(
                f"Line {number}: A multiline adjacency list needs a node and its degree."
            )
        records.node(head[1])
        neighbours = list(islice(lines, min(int(head[2][:20]), len(text))))
        if len(neighbours) < int(head[2][:20]):
            raise InputError(f"Line {number}: The multiline adjacency list ends too soon.")
        for at, neighbour in neighbours:
            match = _NEIGHBOUR.fullmatch(neighbour[:10_000])
            assert match  # any line does
            records.edge(head[1], match[1], None, at)
            described.append(match[2] or "")
    weigh_by_attribute(records, attributes_of(described), options)
    return records


def parse_metis(text: str, options: Options) -> Records:
    """The counts, then on line k the neighbours of node k. An empty line is a node too."""
    lines = [(k, x) for k, x in enumerate(text.lstrip().split("\n"), 1) if not x.startswith("%")]
    sizes = [to_integer(word) for word in lines[0][1].split()] if lines else []
    if not 2 <= len(sizes) <= 4 or any(size is None or size < 0 for size in sizes):
        raise InputError("A METIS file starts with its numbers of nodes and of edges.")
    n, m, code, constraints = (size or 0 for size in [*sizes, 0, 0][:4])
    if len(lines) < n or any(line.strip() for _, line in lines[n + 1 :]):
        raise InputError(f"The METIS file announces {n} nodes, but does not have a line for each.")
    records = Records(limit=options.max_dimension, directed=True)
    for node in range(1, n + 1):
        records.node(node)
    skipped, step = code // 100 % 10 + code // 10 % 10 * max(constraints, 1), 1 + code % 10
    for node, (number, line) in enumerate(lines[1 : n + 1], 1):
        words = line.split()[skipped:]
        for k in range(0, len(words), step):
            if (other := to_integer(words[k])) not in records.ids or k + step > len(words):
                raise InputError(f"Line {number}: {shown(words[k])} is no node of this METIS file.")
            records.edge(node, other, words[k + 1] if step > 1 else None, number)
    if len(records.sources) != 2 * m or not _lists_both_ways(records):
        raise InputError(f"The METIS file announces {m} edges, but does not list each both ways.")
    if skipped:
        note("Left out the nodes' own weights.")
    if options.format is None and len({len(line.split()) for _, line in lines[: n + 1]}) == 1:
        note("Read as METIS. If each line is an edge, use " + keyword("format", "edgelist") + ".")
    return records


def parse_sif(text: str, options: Options) -> Records:
    """A node, a kind of interaction, and one or more nodes. Any tab makes tabs the delimiter."""
    records = Records(limit=options.max_dimension)
    kinds: dict[str, None] = {}
    mark = "\t" if "\t" in text else None
    for number, line in numbered_lines(text):
        cells = [] if is_comment(line) else list(filter(None, split(line, mark, number)))
        if len(cells) == 2:
            raise InputError(
                f"Line {number}: SIF has a node, an interaction and a node. If the file lists "
                "pairs of nodes, use " + keyword("format", "edgelist") + "."
            )
        for node in cells[:1]:
            records.node(node)
        for other in cells[2:]:
            records.edge(cells[0], other, None, number)
            kinds[cells[1]] = None
    if kinds:
        options.account.details.append(f"with the interactions {listed(kinds, 3)} all alike")
    if not mark and not kinds.keys().isdisjoint(records.ids):
        note("A word is both an interaction and a node. Names with spaces need tabs between them.")
    return records


def _lists_both_ways(records: Records) -> bool:
    arcs = set(zip(records.sources, records.targets, strict=True))
    return all((target, source) in arcs for source, target in arcs)
