"""Edge lists: plain ones, KONECT, SNAP, Network Repository, and tables with named columns."""

import re
from typing import NamedTuple

from ..core.errors import InputError, note
from .delimited import MISSING, Row, Sheet, is_number, numbers, usual_width, why_unread
from .records import PATTERN_ONLY, WEIGHT_NAMES, Options, Records, sides
from .text import shown, to_float, to_integer

_AFFIX = r"(?:node|vertex|id|nid|name|label)*"
_SOURCE = re.compile(rf"{_AFFIX}(source|src|from|start|origin|sender|ego|head){_AFFIX}")
_TARGET = re.compile(
    rf"{_AFFIX}(target|tgt|trg|dst|dest|destination|to|end|receiver|recipient|alter|tail){_AFFIX}"
)
_NOT_WEIGHT = re.compile(r".*(time|date|year|stamp|id$|type|label|index).*|ts?|key|start|end|day")
_KONECT = re.compile(r"(?i)(sym|asym|bip)\b\W+[a-z]")


class _Header(NamedTuple):
    names: list[str]
    source: int = 0
    target: int = 1


def is_declared(sheet: Sheet, rows: list[Row]) -> bool:
    """Whether the file says that it lists edges."""
    return bool(_konect_kind(sheet) or _find_header(sheet, rows)[0])


def parse(sheet: Sheet, rows: list[Row], options: Options) -> Records:
    """One edge a row: two nodes, then perhaps a weight and other columns."""
    header, start = _find_header(sheet, rows)
    if not header:
        header, start = _guess_header(rows)
    if start > 1 or (start and not header):
        note(f"Skipped line {rows[0].line} and any others above the table as a title.")
    repeated = rows[start - 1].cells if start and header else None
    rows = [row for row in rows[start:] if row.cells != repeated]
    if not rows:
        raise InputError("The file has a header but no edges.")
    konect = _konect_kind(sheet)
    _, source, target = header or _Header([])
    if not header:
        _check_unnamed(rows, bool(konect))
    elif sheet.delimiter in (None, "\t") and all(
        len(r.cells) == len(header.names) + 1 for r in rows
    ):
        _drop_row_names(rows)
    records = Records(directed=konect == "asym")
    edges = []
    for row in rows:
        if len(row.cells) <= max(source, target):
            raise InputError(
                f"Line {row.line}: An edge needs two nodes, not {shown(' '.join(row.cells))}. "
                "Use one delimiter throughout, and start a comment with #."
            )
        if header and any(row.cells[len(header.names) :]):
            raise InputError(
                f"Line {row.line}: More cells than the header has. "
                "Put quotation marks around names and numbers that hold the delimiter."
            )
        if row.cells[source] and row.cells[target]:
            edges.append(row)
    if not edges:
        raise InputError(f"Line {rows[0].line}: No row names both ends of an edge.")
    weights = dict(
        zip((row.line for row in edges), _weights(edges, header, sheet, options), strict=True)
    )
    if konect == "bip":
        _separate_sides(records, edges)
    for line, cells in rows:
        if line in weights:
            records.edge(cells[source], cells[target], weights[line], line)
        elif lone := cells[source] or cells[target]:
            records.node(lone)
    if len(edges) < len(rows):
        line = next(row.line for row in rows if row.line not in weights)
        note(f"A row without two nodes, as on line {line}, is no edge; a lone node stays.")
    return records


def _drop_row_names(rows: list[Row]) -> None:
    """R's write.table starts each row with a distinct name, for which the header has no cell."""
    if len({to_integer(row.cells[0]) for row in rows} - {None}) == len(rows):
        for row in rows:
            del row.cells[0]


def _konect_kind(sheet: Sheet) -> str | None:
    match = _KONECT.match(sheet.comments[0]) if sheet.comments else None
    return match[1].lower() if match else None


def _plain(cells: list[str]) -> list[str]:
    return [re.sub(r"[\W_]", "", cell.lower()) for cell in cells]


def _named(cells: list[str]) -> _Header | None:
    """The header, if the cells name a source and a target column."""
    names = _plain(cells)
    for pair in ("source", "target"), ("from", "to"):
        if set(pair) <= set(names):
            return _Header(names, *map(names.index, pair))
    ends = [[k for k, n in enumerate(names) if end.fullmatch(n)] for end in (_SOURCE, _TARGET)]
    return _Header(names, ends[0][0], ends[1][0]) if all(ends) else None


def _find_header(sheet: Sheet, rows: list[Row]) -> tuple[_Header | None, int]:
    """A header that names the ends, in a row or in the last comment, and the first data row."""
    width = usual_width(rows)
    for k, row in enumerate(rows[:20]):
        if (header := _named(row.cells)) and len(row.cells) <= width + 8:
            # In an adjacency table or a list of words, these are the names of nodes.
            ends = {row.cells[header.source], row.cells[header.target]}
            others = (other.cells for other in rows[:500] if other.cells != row.cells)
            in_title = sheet.delimiter is None and len(row.cells) > width + 1
            if not in_title and not any(ends.intersection(cells[:2]) for cells in others):
                return header, k + 1
    for comment in sheet.comments[-1:]:
        cells = sheet.split(comment)
        if len(cells) == width and (header := _named(cells)):
            return header, 0
    return None, 0


def _guess_header(rows: list[Row]) -> tuple[_Header | None, int]:
    """Skip the leading rows that are unlike the rest; the last of them may name the columns."""
    width = usual_width(rows)
    later = rows[len(rows[:20]) // 2 : 200]
    numeric = [
        k for k in range(width) if all(is_number(r.cells[k]) for r in later if any(r.cells[k:][:1]))
    ]

    def is_data(cells: list[str]) -> bool:
        if len(cells) < 2 or not (cells[0] and cells[1]):
            return False
        if len(cells) > width and not all(map(is_number, cells[width:])):
            return False
        filled = [k for k in numeric if k < len(cells) and cells[k].lower() not in MISSING]
        # Among numbered nodes, a single name is a node too.
        named = [k for k in filled if not is_number(cells[k])]
        return not named or (named in ([0], [1]) and {0, 1} <= set(numeric))

    start = next((k for k, row in enumerate(rows[:20]) if is_data(row.cells)), 0)
    first, rest = rows[start].cells, rows[start + 1 :]
    if rest and len(first) != width and _is_size_line(first, rest):
        return None, start + 1
    if rest and _is_numbered_pair(first, rest):
        start += 1
    if not start or len(cells := rows[start - 1].cells) != width:
        return None, start
    recurring = set(cells) & {cell for row in rows[start:200] for cell in row.cells}
    misplaced = sum(not is_number(cell) for cell in recurring if cell) > 2
    if misplaced or "weight" in _plain(cells[:2]) or _plain(cells[:2]) == ["id", "label"]:
        raise InputError(
            f"Line {rows[start - 1].line}: Head an edge list's columns source and target, or give "
            "an adjacency table one column of labels, at the left, and numbers in all the others."
        )
    if not all(cells[1:]):
        return None, start
    note(f"Read line {rows[start - 1].line} as a header.")
    index = width > 2 and not cells[0]  # a data frame's unnamed index comes first
    return _Header(_plain(cells), int(index), index + 1), start


def _is_size_line(cells: list[str], rest: list[Row]) -> bool:
    sizes = [to_integer(cell) for cell in cells]
    return len(sizes) > 1 and None not in sizes and sizes[-1] == len(rest) and len(rest) > 3


def _is_numbered_pair(cells: list[str], rest: list[Row]) -> bool:
    """Whether the cells are like `person1, person2` or `gene_a, gene_b`, and no later ones are."""
    match = re.fullmatch(r"(\D{3,})[1a] \1[2b]|(v)1 v2", " ".join(_plain(cells[:2])))
    stem = match and (match[1] or match[2])
    if not stem or any(map(is_number, cells)):
        return False
    return not any(name.startswith(stem) for row in rest[:200] for name in _plain(row.cells[:2]))


def _check_unnamed(rows: list[Row], konect: bool) -> None:
    """Without a header, refuse rows that are more likely something other than edges."""
    width = usual_width(rows)
    for line, cells in rows:
        if len(cells) in (1, width) or konect:
            continue
        if max(width, len(cells)) > 3 or not all(map(is_number, filter(None, cells[2:]))):
            raise InputError(
                f"Line {line}: {len(cells)} cells, where others have {width}. List one edge a "
                "line, and put quotation marks around names that hold the delimiter."
            )
    ends = [cell for row in rows[:200] for cell in row.cells[:2]]
    numeric = all(to_float(cell) is not None for cell in ends if cell)
    if numeric and width > 2 and (width > 8 or None in map(to_integer, filter(None, ends))):
        raise InputError(
            f"Line {rows[0].line}: {len(rows)} rows of {width} numbers are neither a square table "
            "nor an edge list. If they are edges, add a header such as source,target,weight."
        )


def _weights(
    rows: list[Row], header: _Header | None, sheet: Sheet, options: Options
) -> list[float]:
    ones = [1.0] * len(rows)
    column, certain = _weight_column(header) if header else (2, False)
    cells = [row.cells[column] if 0 <= column < len(row.cells) else "1" for row in rows]
    given = [row.cells[column] for row in rows if 0 <= column < len(row.cells)]
    if not any(given):
        return ones
    if not certain and (not any(map(is_number, given)) or _are_timestamps(given)):
        note(f"Column {column + 1} holds times or text, not weights. To use it, head it weight.")
        return ones
    values, unread = numbers(cells, sheet.delimiter)
    if not options.weighted:
        values[list(unread)] = 1
        return values.tolist()
    for k, cell in unread.items():
        if cell.lower() not in MISSING:
            raise InputError(
                f"Line {rows[k].line}: The weight {shown(cell)} {why_unread(cell)} {PATTERN_ONLY}"
            )
    if unread:
        note(f"A row with an empty weight, as on line {rows[min(unread)].line}, is no edge.")
    if len(given) < len(rows):
        note("Rows that end before the weight column have weight 1.")
    if header and not certain:
        note(f"Read the column {shown(header.names[column])} as the weights.")
    return values.tolist()


def _weight_column(header: _Header) -> tuple[int, bool]:
    """Its index or -1, and whether its name says so."""
    others = {n: k for k, n in enumerate(header.names) if n and k not in header[1:]}
    for name in (*WEIGHT_NAMES, *(name for name in others if "weight" in name)):
        if name in others:
            return others[name], True
    candidates = [k for name, k in others.items() if not _NOT_WEIGHT.fullmatch(name)]
    if len(candidates) > 1:
        note("No column is headed weight, so every edge has weight 1.")
    return candidates[0] if len(candidates) == 1 else -1, False


def _are_timestamps(cells: list[str]) -> bool:
    """Unix times from 1973 to 2096, in seconds or milliseconds, that are not all round numbers."""
    stamp = re.compile(r"([1-9]\d{8}|[1-3]\d{9})(\d{3})?(\.\d+)?|1\.\d{4,}[eE]\+?(09|12)")
    return all(map(stamp.fullmatch, cells)) and any(float(cell) % 1e6 for cell in cells)


def _separate_sides(records: Records, rows: list[Row]) -> None:
    """Rename both ends of each row, and declare the left nodes before the right, ascending."""
    ids = [
        sorted({row.cells[k] for row in rows}, key=lambda id: (to_integer(id) or 0, id))
        for k in (0, 1)
    ]
    for k, names in enumerate(sides(*ids)):
        name_of = dict(zip(ids[k], names, strict=True))
        for name in names:
            records.node(name)
        for row in rows:
            row.cells[k] = name_of[row.cells[k]]
