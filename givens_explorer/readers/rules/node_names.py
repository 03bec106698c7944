"""Which node a table of signals means by a name."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from copy import copy
from typing import Any

import numpy as np

from ...core.display import as_text
from ...core.errors import InputError
from ...core.plurals import counted
from ..doubts import Decision
from ..table.cells import is_entry
from ..table.numerals import to_integer
from ..wording import listed, shown

MOST = 0.5  # of the nodes, which a line of numbers must name to be no signal


class Places:
    """Where each node's row is, by any spelling that a table may give its name."""

    def __init__(self, labels: Sequence[Any]) -> None:
        self.labels = labels
        self._rows: dict[str, int] = {}
        for spell in as_text, str:
            for k, label in enumerate(labels):
                self._rows[unicodedata.normalize("NFC", spell(label)).strip()] = k
        self._folded = set(map(str.casefold, self._rows))

    def find(self, cell: str) -> int | None:
        return self._rows.get(cell, None if cell in self._rows else self._rows.get(_whole(cell)))

    def in_any_case(self, line: Sequence[str] | np.ndarray) -> Decision["Places"]:
        """The places with the line's own spellings, unless two nodes differ only in case."""
        folded = {name.casefold(): row for name, row in self._rows.items()}
        if len(set(folded.values())) < len(self.labels):
            return Decision(self)
        exact = set(map(self.find, line))
        rows = {cell: folded.get(cell.casefold()) for cell in line if self.find(cell) is None}
        spellings = {
            cell: row for cell, row in rows.items() if row is not None and row not in exact
        }
        if not spellings:
            return Decision(self)
        places = copy(self)
        places._rows = self._rows | spellings
        cell, row = next(iter(spellings.items()))
        example = f"{shown(cell)} to {shown(self.labels[row])}"
        return Decision(places, [f"Matched names that differ only in case, such as {example}."])

    def are_all_in(self, line: Sequence[str] | np.ndarray) -> bool:
        return len(set(map(self.find, line)) - {None}) == len(self.labels)

    def share(self, line: Sequence[str] | np.ndarray) -> float:
        """How well a line names the nodes. Numbers may be values, so many of them must fit."""
        found = {c for c in line if self.find(c) is not None or c.casefold() in self._folded}
        share = len(found) / max(len(self.labels), len(line) - 1)
        return share if share > MOST or not all(map(is_entry, found)) else 0.0

    def match(self, keys: Sequence[str], noun: str) -> list[int]:
        """The row of each key. There must be exactly one key for each node."""
        rows = [self.find(key) for key in keys]
        counts = Counter(rows)
        unknown = [key for key, row in zip(keys, rows, strict=True) if row is None]
        faults = {
            f"It has no values for the {noun}": [
                label for k, label in enumerate(self.labels) if k not in counts
            ],
            f"The {owner_of(noun)} has no {noun}": list(dict.fromkeys(filter(None, unknown))),
            f"It repeats the {noun}": [
                self.labels[k] for k in counts - Counter({*rows}) if k is not None
            ],
        }
        said = [
            f"{t}{'s' if len(who) > 1 else ''} {listed(who)}." for t, who in faults.items() if who
        ]
        if blanks := unknown.count(""):
            said.append(f"It leaves {counted(blanks, f'{noun} name')} empty.")
        if None in counts and self.are_all_in(keys):
            said.append(f"Delete what the table has for other {noun}s.")
            if noun == "node":
                said.append("Or add them to the graph, where a node may have no edge.")
        elif said:
            said.append(
                f"Nothing is filled in: give each {noun} its values once, under its own name."
            )
        if said:
            raise InputError(" ".join(said))
        return [row for row in rows if row is not None]


def owner_of(noun: str) -> str:
    return "matrix" if noun == "variable" else "graph"


def _whole(cell: str) -> str:
    """3.0 and 003 may be the node 3."""
    return cell if (number := to_integer(cell)) is None else str(number)
