"""What the caller asks of a reading, and the account that it gives of itself."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

from ..core.checks import MAX_DIMENSION, true_or_false, whole_number
from ..core.errors import InputError, keyword, note
from .wording import listed, shown

SHOWN_ROWS = 6

Column = str | int
"""A name, or a position counted from 0."""


@dataclass
class Account:
    """Filled in as the reading goes, so that a refusal too leaves what had been seen."""

    format: str = ""
    details: list[str] = field(default_factory=list)
    counts: str = ""
    rows: list[list[str]] = field(default_factory=list)  # the first few, of a delimited file
    columns: list[str] = field(default_factory=list)  # their names, each "" without a header
    roles: dict[str, Any] = field(default_factory=dict)  # what each keyword came to be
    attributes: list[str] = field(default_factory=list)  # of the edges
    variables: list[str] = field(default_factory=list)  # the arrays, sheets or graphs on offer
    is_matrix: bool = False
    is_symmetric: bool = False  # a matrix to be diagonalised
    faults: list[str] = field(default_factory=list)  # of the file, which may explain a refusal

    @property
    def sentence(self) -> str:
        """The format, the columns used and the counts."""
        return f"Read as {', '.join([self.format, *self.details])}: {self.counts}."


@dataclass(frozen=True)
class Options:
    """The keywords of `read_graph`. None leaves a choice to the rules."""

    kind: str | None = None
    weighted: bool = True
    max_dimension: int = MAX_DIMENSION
    format: str | None = None
    source: Column | None = None
    target: Column | None = None
    weight: Column | None = None
    header: bool | int | None = None
    variable: Column | None = None
    negative: str = "refuse"
    account: Account = field(default_factory=Account)
    distances: bool = False
    suffix: str = ""  # no keyword: the data file's own, once it is unpacked

    def __post_init__(self) -> None:
        whole_number("max_dimension", self.max_dimension, 1)
        kinds = None, "graph", "matrix", "symmetric"
        self._check("kind", self.kind in kinds, "'graph', 'matrix' or 'symmetric'")
        choices = "refuse", "drop", "abs"
        self._check("negative", self.negative in choices, "'refuse', 'drop' or 'abs'")
        self._check("format", isinstance(self.format, str | None), "a format's name")
        is_row = isinstance(self.header, Integral) and self.header >= 0
        self._check("header", is_row or self.header is None, "True, False or a row's position")
        for name in "weighted", "distances":
            object.__setattr__(self, name, true_or_false(name, getattr(self, name)))
        if self.distances and (self.wants_matrix or not self.weighted or self.weight is False):
            raise InputError(
                keyword("distances") + " is only for a graph that is read with its weights."
            )
        for name in "source", "target", "weight", "variable":
            value = getattr(self, name)
            fits = isinstance(value, str | Integral | None) and not isinstance(value, bool)
            self._check(name, fits or (name, value) == ("weight", False), "a name or a position")

    def _check(self, name: str, fits: bool, wanted: str) -> None:
        if not fits:
            raise InputError(keyword(name) + f" must be {wanted}, not {getattr(self, name)!r}.")

    @property
    def wants_matrix(self) -> bool:
        """Whether the caller has said that the file holds no graph."""
        return self.kind in ("matrix", "symmetric")

    @property
    def names_columns(self) -> bool:
        """Whether the caller has spoken of columns, which only an edge list has."""
        return any(
            v is not None and v is not False for v in (self.source, self.target, self.weight)
        )

    @property
    def says_edges(self) -> bool:
        return self.format == "edgelist" or self.names_columns

    def check_all_applied(self) -> None:
        """A keyword that the format has no use for must not pass in silence."""
        for name in "source", "target", "weight", "header", "variable":
            value = getattr(self, name)
            if value is not None and value is not False and name not in self.account.roles:
                raise InputError(keyword(name) + f" does not apply to {self.account.format}.")


def position(name: str, wanted: Column, among: Sequence[str], noun: str) -> int:
    """Where the column or variable that the keyword `name` asks for is. Names go before numbers."""
    if isinstance(wanted, str):
        for spelled in str, lambda text: text.strip().casefold():
            if wanted and spelled(wanted) in (names := [spelled(item) for item in among]):
                return names.index(spelled(wanted))
    if str(wanted).isdecimal() and int(wanted) < len(among):
        return int(wanted)
    choices = f"from {listed(filter(None, among), 12)}, or " if any(among) else ""
    advice = f"choose {choices}a position from 0 to {len(among) - 1}." if among else "it has none."
    raise InputError(f"The file has no {noun} {shown(wanted)} for " + keyword(name) + f": {advice}")


def pick(names: Sequence[str], options: Options, noun: str, best: int = 0) -> int:
    """Which of a file's graphs or sheets to read: the one asked for, or else `best` with a note."""
    names = [name or str(k) for k, name in enumerate(names)]
    options.account.variables = names
    if options.variable is not None:
        best = position("variable", options.variable, names, noun)
    elif len(names) > 1:
        others = listed(name for k, name in enumerate(names) if k != best)
        note(
            f"Read the {noun} {shown(names[best])}, and left out {others}. "
            + keyword("variable")
            + " chooses which one to read."
        )
    options.account.roles["variable"] = names[best]
    if len(names) > 1:
        options.account.details.append(f"from the {noun} {shown(names[best])}")
    return best
