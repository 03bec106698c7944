"""A table of signals on known nodes, read and written."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..core.display import as_text
from ..core.errors import InputError, keyword
from ..core.plurals import counted
from .doubts import adopt
from .formats.delimited import MARKS
from .formats.registry import FORMATS, open_file
from .options import Account, Column, Options
from .reading import reporting
from .rules.file_format import OPENING, signed_format
from .rules.node_names import MOST, Places
from .rules.signal_layout import orientation, without_captions
from .rules.signal_parts import by_name, by_position, only_known, only_signals
from .table.cells import MISSING, numbers, why_unread
from .table.grid import Grid
from .wording import joined, shown


@dataclass(frozen=True)
class Signals:
    """`values` has a row for each of `nodes`, and a column for each signal."""

    values: np.ndarray
    nodes: Sequence[Any]
    titles: list[list[str]]  # lines that name the signals, each after a heading of its own
    order: Sequence[int]  # of the nodes in the file
    across: bool = False  # whether the nodes were its columns
    sentence: str = ""

    @property
    def names(self) -> list[str]:
        """Of the signals, to show."""
        heading, *names = (
            " ".join(part for part in parts if part not in ("", "-"))
            for parts in zip(*self.titles, strict=True)
        )
        noun = heading if self.across and heading else "signal"
        return [f"{noun} {name}" if name.isdecimal() else name for name in names]

    def on(self, nodes: Sequence[Any], values: np.ndarray, noun: str) -> "Signals":
        """The same signals in another basis."""
        titles = self.titles if self.across else [[noun, *line[1:]] for line in self.titles]
        return replace(self, values=values, nodes=nodes, titles=titles, order=range(len(nodes)))

    def csv(self, delimiter: str = ",") -> bytes:
        """Laid out as the file was, and with every name."""
        lines: list[Any] = [list(map(as_text, line)) for line in self.titles]
        lines += [[as_text(self.nodes[k]), *self.values[k].tolist()] for k in self.order]
        writer = csv.writer(text := io.StringIO(), delimiter=delimiter)
        writer.writerows(zip(*lines, strict=True) if self.across else lines)
        # Without the mark, Excel reads UTF-8 as its own code page.
        return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")


def read_signals(
    data: bytes,
    name: str,
    labels: Sequence[Any],
    *,
    nodes: str | None = None,
    names: bool | None = None,
    variable: Column | None = None,
    format: str | None = None,
    noun: str = "node",
    samples: bool = False,
    account: Account | None = None,
) -> Signals:
    """Nothing is ever filled in, or left out in silence: what does not fit is named.

    `nodes` is "rows" or "columns", and `names` says whether a first line names the signals,
    or, where the table has no line to spare for that, the nodes.
    `samples` says that the table is one of samples: its rows, unless something says otherwise.
    `account` is filled in even if the file is refused.
    """
    options = Options(
        max_dimension=10**8, format=format, variable=variable, account=account or Account()
    )
    with reporting(name, options.account):
        grid, comment = _grid(data, name, options, len(labels))
        places = Places(labels)
        if grid.dtype == object and len(comment) == grid.shape[1] and places.share(comment) > MOST:
            grid = np.vstack([np.array(comment, object), grid])
        grid = adopt(without_captions(grid, places))
        across, line = adopt(orientation(grid, places, nodes, names, noun, samples))
        grid, side = (grid.T, "column") if across else (grid, "row")
        if line is None:
            parts = adopt(by_position(grid, labels, names, side, noun))
        else:
            places = adopt(places.in_any_case(grid[:, line]))
            parts = adopt(by_name(grid, line, places, names, side, noun))
            parts = adopt(only_known(parts, places, side)) if samples else parts
        titles, keys, body, ids = adopt(only_signals(parts, side))
        if not body.size:
            raise InputError(f"The table names the {noun}s, but has no signal on them.")
        order = places.match(keys, noun)
        corner = ("sample" if samples else "signal") if across else noun
        titles = titles or [[corner, *map(str, range(1, body.shape[1] + 1))]]
        values = _values(body, keys, titles[0][1:], options.account.format, noun)
    how = "position" if line is None else "name"
    options.account.details.append(f"with {noun}s as {side}s, matched by {how}")
    each, word = ("sample", "of") if samples else ("signal", "on")
    options.account.counts = f"{counted(body.shape[1], each)} {word} {counted(len(keys), noun)}"
    sentence = options.account.sentence
    return Signals(values[np.argsort(order)], ids or labels, titles, order, across, sentence)


def _grid(data: bytes, name: str, options: Options, nodes: int) -> Grid:
    content, binary, options = open_file(data, name, options)
    declared = binary or signed_format(content[:OPENING])
    format = FORMATS[declared or "delimited"]
    options.account.format = format.title
    fitting = [declared] if declared else list(MARKS)
    if options.format not in (None, *fitting):
        choices = joined(fitting).replace(" and ", " or ")
        raise InputError("For this file, " + keyword("format") + f" can only be {choices}.")
    if format.grid is None:
        raise InputError(f"This is a graph in {format.title}, not a table.")
    format.announce(content)
    grid = format.grid(content, options, nodes)
    options.check_all_applied()
    return grid


def _values(
    body: np.ndarray, keys: list[str], signals: list[str], format: str, noun: str
) -> np.ndarray:
    unread: dict[int, str] = {}
    if body.dtype == object:
        values, unread = adopt(numbers(body.ravel().tolist(), "," if "commas" in format else None))
    else:
        values = body.astype(complex if body.dtype.kind == "c" else float).ravel()
    faults = sorted({*unread, *np.flatnonzero(~np.isfinite(values)).tolist()})
    if faults:
        row, column = divmod(faults[0], body.shape[1])
        cell = str(body[row, column])
        why = "is not finite." if faults[0] not in unread else why_unread(cell)
        why = "is empty." if cell.lower() in MISSING else f"holds {shown(cell)}, which {why}"
        more = f" {counted(len(faults), 'cell')} lack a number." if len(faults) > 1 else ""
        raise InputError(
            f"The cell of the {noun} {shown(keys[row])} in the signal {shown(signals[column])} "
            f"{why}{more} Nothing is filled in."
        )
    return values.reshape(body.shape)
