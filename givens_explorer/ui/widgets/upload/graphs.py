"""Reading an upload, and the form in which the visitor sees how, and overrules it."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ....core.errors import InputError, Keyword, collect_notes, worded
from ....core.problem import trusted
from ....readers import TITLES, Account, Options, read
from ...shell.workers import MAX_DIMENSION
from ..choice import Own

Keywords = dict[str, Any]
_Options = list[tuple[str, Keywords]]

_COLUMNS, _LETTERS = 30, 60  # the most that the form shows, of a row and of a cell
_MENUS = {
    "source": ("From", "The column of each edge's first node."),
    "target": ("To", "The column of each edge's second node."),
    "weight": ("Weights", "Where the edges' weights are. The pattern is which nodes are linked."),
    "header": ("Header", "Whether a row names the columns."),
    "variable": ("Part", "Which of the file's sheets, arrays or graphs to read."),
    "format": ("Format", "What kind of file this is."),
    "negative": ("Negatives", "What becomes of a negative weight: abs takes its size."),
    "kind": ("Holds", "Whether a square table is a graph's adjacency, or the matrix itself."),
}


def read_upload(data: bytes, name: str, keywords: Keywords, account: Account) -> Own:
    """The file's graph or matrix. `account` is filled in even if it is refused."""
    keywords = {key: keywords[key] for key in (*_MENUS, "weighted") if key in keywords}
    try:
        with collect_notes() as notes:
            options = Options(max_dimension=MAX_DIMENSION, account=account, **keywords)
            content = read(data, options, name)
    except InputError as error:
        raise InputError(worded(error.message, _control)) from None
    if len(content) < 2:
        raise InputError(f"{name}: A rotation needs at least two rows or nodes.")
    own = trusted(content, name=name) if isinstance(content, np.ndarray) else content
    return Own(own, name, keywords, tuple(worded(text, _control) for text in notes))


def form(account: Account, keywords: Keywords, graphs_only: bool) -> dict[str, Any]:
    """A `Form` of form.js, but for the file's name and any failure."""
    roles = {account.roles.get(key): _MENUS[key][0] for key in ("weight", "source", "target")}
    rows = [[cell[:_LETTERS] for cell in row[:_COLUMNS]] for row in account.rows]
    menus = [
        {"label": _MENUS[key][0], "tooltip": _MENUS[key][1], "options": options, "chosen": chosen}
        for key, options, chosen in _menus(account, keywords)
        if not (key == "kind" and graphs_only)
    ]
    return {
        "sentence": account.sentence if account.counts else "Not read.",
        "rows": rows,
        "headed": bool(account.roles.get("header")),
        "roles": [roles.get(k, "") for k in range(max(map(len, rows), default=0))],
        "menus": menus,
    }


def _menus(account: Account, keywords: Keywords) -> Iterator[tuple[str, _Options, int]]:
    """Each keyword that applies, its options with all the keywords of each, and the one in use."""
    roles = keywords | account.roles
    columns = [(name[:_LETTERS] or _column(k)) for k, name in enumerate(account.columns[:1000])]

    def menu(key: str, changes: _Options, chosen: int, *drop: str) -> tuple[str, _Options, int]:
        kept = {name: value for name, value in keywords.items() if name not in (key, *drop)}
        return key, [(text, kept | change) for text, change in changes], chosen

    def one_of(key: str, values: dict[str, Any], *drop: str) -> tuple[str, _Options, int]:
        changes = [(text, {} if v is None else {key: v}) for text, v in values.items()]
        return menu(key, changes, _place(roles.get(key), list(values.values())), *drop)

    listed = bool(columns) and ("source" in roles or "header" not in account.roles)
    for key, other in [("source", "target"), ("target", "source")] * listed:
        here, there = roles.get(key, int(key == "target")), roles.get(other, int(key == "source"))
        swapping = [
            (text, {key: k, other: here if k == there else there}) for k, text in enumerate(columns)
        ]
        yield menu(key, swapping, here)
    sources: dict[Any, str] = {name: name for name in account.attributes}
    sources = dict(enumerate(columns)) if listed and not sources else sources
    weights: _Options = [(text, {"weight": key}) for key, text in sources.items()]
    weights.insert(0, ("none", {"weight": False}) if sources else ("the file's", {}))
    weights.append(("pattern only", {"weighted": False}))
    used = None if roles.get("weight") is False else roles.get("weight")
    chosen = _place(used, [None, *sources]) if keywords.get("weighted", True) else len(sources) + 1
    if not account.is_matrix:
        yield menu("weight", weights, chosen, "weighted")
    if account.rows:
        yield one_of("header", {"no": False, "yes": True})
    of_columns = "source", "target", "weight", "header"
    if len(account.variables) > 1:
        yield one_of("variable", {name: name for name in account.variables}, *of_columns)
    yield one_of("format", {"automatic": None} | {name: name for name in TITLES}, *of_columns)
    if not account.is_matrix:
        yield one_of("negative", {"refuse": None, "drop": "drop", "abs": "abs"})
    if "source" not in roles and not account.attributes:
        yield one_of("kind", {"automatic": None, "graph": "graph", "matrix": "matrix"})


def _place(value: Any, among: list[Any]) -> int:
    return among.index(value) if value in among else 0


def _column(k: int) -> str:
    return f"column {k + 1}"


def _control(mention: Keyword) -> str:
    """The menu and the option that stand for a keyword argument.

    >>> _control(Keyword("header", False)), _control(Keyword("source", 1))
    ('“Header: no”', '“From: column 2”')
    """
    name, value = mention
    if name == "weighted":
        name, value = "weight", "pattern only"
    elif name not in _MENUS:
        return f"the command line's --{name.replace('_', '-')}"
    elif isinstance(value, bool):
        value = "yes" if value else "none" if name == "weight" else "no"
    elif isinstance(value, int):
        value = _column(value)
    return f"“{_MENUS[name][0]}{'' if value is None else f': {value}'}”"
