"""Which node a table of signals means by a name."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core.display import as_text
from ...core.errors import InputError
from ..table.cells import is_entry
from ..table.numerals import to_integer
from ..wording import listed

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

    def share(self, line: Sequence[str] | np.ndarray) -> float:
        """How well a line names the nodes. Numbers may be values, so many of them must fit."""
        # A name in the wrong case matches no node, but shows where the names are.
        found = {c for c in line if self.find(c) is not None or c.casefold() in self._folded}
        share = len(found) / max(len(self.labels), len(line) - 1)
        return share if share > MOST or not all(map(is_entry, found)) else 0.0

    def match(self, keys: Sequence[str], noun: str) -> list[int]:
        """The row of each key. There must be exactly one key for each node."""
        rows = [self.find(key) for key in keys]
        counts = Counter(rows)
        faults = {
            f"It has no values for the {noun}": [
                label for k, label in enumerate(self.labels) if k not in counts
            ],
            f"The graph has no {noun}": [k for k, n in zip(keys, rows, strict=True) if n is None],
            f"It repeats the {noun}": [
                self.labels[k] for k in counts - Counter({*rows}) if k is not None
            ],
        }
        said = [f"{t}{'s' * (len(who) > 1)} {listed(who)}." for t, who in faults.items() if who]
        if said:
            raise InputError(
                " ".join(said) + " Names must match exactly, and nothing is filled in."
            )
        return [row for row in rows if row is not None]


def _whole(cell: str) -> str:
    """3.0 and 003 may be the node 3."""
    return cell if (number := to_integer(cell)) is None else str(number)
