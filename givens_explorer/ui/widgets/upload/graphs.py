"""Reading an upload as a graph or as a matrix, and the menus that apply to it."""

from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

from ....core.errors import InputError
from ....core.problem import Problem, trusted
from ....core.symmetric import SymmetricMatrix
from ....problems.symmetric import eigenproblem
from ....readers import TITLES, Account, Options, read
from ...shell.workers import MAX_DIMENSION
from .form import LONGEST_MENU, Keywords, Menu, Menus, column_text, place, without
from .inbox import Reading
from .transfer import File

_COLUMNS, _LETTERS = 30, 60  # the most that the form shows, of a row and of a cell
_OF_COLUMNS = "source", "target", "weight", "header"  # which mean nothing in another table
_OF_GRAPHS = "distances", "negative", "weighted"  # and in a matrix
_MATRIX_KINDS = "matrix", "symmetric"

_WEIGHTS = "Weights", "Where the edges' weights are. The pattern is which nodes are linked."
MENUS = Menus(
    {
        "source": Menu("From", "The column of each edge's first node.", from_file=True),
        "target": Menu("To", "The column of each edge's second node.", from_file=True),
        "weight": Menu(*_WEIGHTS, {"none": False}, from_file=True),
        "weighted": Menu(*_WEIGHTS, {"pattern only": False}),
        "distances": Menu(
            "Numbers",
            "A large weight joins two nodes strongly, and a large distance weakly.",
            {"weights": None, "distances": True},
        ),
        "header": Menu("Header", "Whether a row names the columns.", {"no": False, "yes": True}),
        "variable": Menu(
            "Part", "Which of the file's sheets, arrays or graphs to read.", from_file=True
        ),
        "format": Menu(
            "Format",
            "What kind of file this is.",
            {"automatic": None} | {name: name for name in TITLES},
        ),
        "negative": Menu(
            "Negatives",
            "What becomes of a negative weight: abs takes its size.",
            {"refuse": None, "drop": "drop", "abs": "abs"},
        ),
        "kind": Menu(
            "Holds",
            "Whether a square table is a graph's adjacency, the orthogonal matrix itself, or a "
            "symmetric matrix such as a covariance.",
            {"automatic": None, "graph": "graph", "matrix": "matrix", "symmetric": "symmetric"},
        ),
    },
    "the command line",
)
GRAPH_MENUS = Menus(without(MENUS.by_keyword, "kind"), MENUS.command)


def read_upload(
    file: File, keywords: Keywords, account: Account, *, graphs_only: bool = False
) -> nx.Graph | Problem:
    """`account` is filled in even if the file is refused."""
    if graphs_only and file.settings and file.settings.get("matrix"):
        raise InputError(f"{file.name}: It holds a matrix, and this page needs a graph.")
    asked = keywords | {"kind": "graph"} if graphs_only else keywords
    options = Options(max_dimension=MAX_DIMENSION, account=account, **asked)
    content = read(file.data, options, file.name)
    if len(content) < 2:
        raise InputError(f"{file.name}: A rotation needs at least two rows or nodes.")
    if isinstance(content, SymmetricMatrix):
        return eigenproblem(content, file.name)
    return trusted(content, name=file.name) if isinstance(content, np.ndarray) else content


def form_of(reading: Reading[Any], graphs_only: bool) -> dict[str, Any]:
    """With the file's first rows, and what each of their columns was read as."""
    account = reading.account
    labels = {
        account.roles.get(key): MENUS.by_keyword[key].label
        for key in ("weight", "source", "target")
    }
    rows = [[cell[:_LETTERS] for cell in row[:_COLUMNS]] for row in account.rows]
    width = max(map(len, rows), default=0)
    return reading.form(
        list(_menus(account, reading.keywords, graphs_only)),
        rows=rows,
        headed=bool(account.roles.get("header")),
        roles=[labels.get(column, "") for column in range(width)],
    )


def _menus(account: Account, keywords: Keywords, graphs_only: bool) -> Iterator[dict[str, Any]]:
    """One for each keyword that applies to this file."""
    in_use = keywords | account.roles
    is_list = "source" in in_use or "header" not in account.roles
    names = account.columns[:LONGEST_MENU] if is_list else []
    columns = [name[:_LETTERS] or column_text(k) for k, name in enumerate(names)]

    def one_of(key: str, **how: Any) -> dict[str, Any]:
        return MENUS.one_of(key, keywords, in_use.get(key), **how)

    if columns:
        ends = {"source": in_use.get("source", 0), "target": in_use.get("target", 1)}
        yield _end_menu("source", "target", ends, columns, keywords)
        yield _end_menu("target", "source", ends, columns, keywords)
    is_matrix = account.is_matrix or keywords.get("kind") in _MATRIX_KINDS
    if not is_matrix:
        attributes = {name: name for name in account.attributes[:LONGEST_MENU]}
        yield _weight_menu(attributes or dict(enumerate(columns)), in_use.get("weight"), keywords)
        if keywords.get("weighted", True) and keywords.get("weight") is not False:
            yield one_of("distances")
    if account.rows and account.columns:  # a printout shows by itself whether it has labels
        yield one_of("header")
    if len(account.variables) > 1:
        parts = {name: name for name in account.variables[:LONGEST_MENU]}
        yield one_of("variable", values=parts, resets=_OF_COLUMNS)
    yield one_of("format", resets=_OF_COLUMNS)
    if not is_matrix or (account.is_symmetric and "kind" not in keywords):  # which overrules that
        yield one_of("negative")
    if not (graphs_only or "source" in in_use or account.attributes):
        yield one_of("kind", resets=_OF_GRAPHS)


def _end_menu(
    key: str, other: str, ends: Keywords, columns: list[str], keywords: Keywords
) -> dict[str, Any]:
    """The column of one end of the edges. Choosing the other end's column swaps the two."""
    here, there = ends[key], ends[other]
    options = [
        (text, keywords | {key: column, other: here if column == there else there})
        for column, text in enumerate(columns)
    ]
    return MENUS.by_keyword[key].drawn(options, here)


def _weight_menu(sources: dict[Any, str], in_use: Any, keywords: Keywords) -> dict[str, Any]:
    """`sources` has the text of each column or attribute that could hold the weights."""
    kept = without(keywords, "weight", "weighted")
    numberless = without(kept, "distances")
    options = [
        ("none", numberless | {"weight": False}) if sources else ("the file's", kept),
        *((text, kept | {"weight": source}) for source, text in sources.items()),
        ("pattern only", numberless | {"weighted": False}),
    ]
    if not keywords.get("weighted", True):
        chosen = len(options) - 1
    else:
        chosen = 0 if in_use is False else place(in_use, [None, *sources])
    return MENUS.by_keyword["weight"].drawn(options, chosen)
