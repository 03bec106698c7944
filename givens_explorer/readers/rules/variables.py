"""Which of a file's named arrays or sheets to read."""

import math
import re

from ...core.errors import InputError, keyword
from ..options import Column
from ..source.stored import Stored, Variables
from ..table.headings import named_ends, paired_ends

_NAMES = {
    "graph": ["a", "w", "adj", "adjacency", "network", "graph", "g"],
    "matrix": ["u", "q", "v", "matrix"],
    "symmetric": ["s", "cov", "covariance", "sigma", "c", "h", "hessian", "a", "matrix"],
}
_COORDINATES = ("coord", "coords", "coordinates", "xy", "pos")
_SIGNALS = ("data", "signal", "signals", "value", "values")
_OF_THE_GRAPH = (*_NAMES["graph"], "l", "laplacian", "u", "weights", "dist", "distances")
_OF_THE_NODES = re.compile(
    r"(.*_)?(coord(inate)?s?|pos(itions?)?|locations?|xyz?|lat(itude)?|lon(gitude)?|ids?|index)"
)
_MOST_COORDINATES = 3
_LISTED = 8  # arrays in a message
_TITLE_ROWS = 20


def find_variable(tables: Variables, everything: Variables, kind: str | None) -> str:
    """The one square array, or the one with a customary name."""
    found = {name: a for name, a in tables.items() if a.is_square} or tables
    names = _customary(list(found), kind) or _edge_index(tables, kind) or list(found)
    if len(names) != 1:
        advice = (
            keyword("variable") + " chooses which one to read."
            if names
            else "Save the matrix itself."
        )
        raise InputError(
            "Expected one two-dimensional array of numbers, but found: "
            f"{_shapes(found or everything) or 'none'}. " + advice
        )
    return names[0]


def within(tables: Variables, struct: Column | None) -> Variables:
    """The arrays in a struct or a cell array."""
    prefixes = () if struct is None else tuple(f"{struct}{mark}" for mark in ".{(")
    return {name: array for name, array in tables.items() if name.startswith(prefixes)}


def find_signals(tables: Variables, nodes: int) -> str:
    """The one array that fits the nodes, and is neither their graph nor their places."""
    if len(tables) == 1:
        return next(iter(tables))
    free = [n for n, a in tables.items() if nodes in a.shape and not _describes(n, a, nodes)]
    called_so = [name for name in free if _field(name) in _SIGNALS]
    several = [name for name in free if _columns(tables[name], nodes) > 1]
    wide = [name for name in several if _columns(tables[name], nodes) > _MOST_COORDINATES]
    # Beside vectors, a table holds the signals, unless it could be an adjacency or coordinates.
    plain = [name for name in wide if len(several) == 1 and not tables[name].is_square]
    names = called_so or plain or free
    if len(names) != 1:
        raise InputError(
            f"It is not clear which array holds the signals on {nodes:,} nodes: {_shapes(tables)}. "
            + keyword("variable")
            + " chooses which one to read."
        )
    return names[0]


def sheet_likelihood(name: str, rows: list[list[str]]) -> tuple[bool, ...]:
    """A header that names the ends counts most, then the sheet's name. The first wins a tie."""
    return (
        any(named_ends(row) or paired_ends(row) for row in rows[:_TITLE_ROWS]),
        bool(re.search(r"(?i)edge|link|adjacen|matrix|network|graph", name)),
        not re.search(r"(?i)node|vertices|read ?me|note|about|info|legend|meta", name),
        any(len(row) > 1 for row in rows),
    )


def find_coordinates(tables: Variables, chosen: str) -> str | None:
    """The array that places the nodes, from the same struct if there is one there."""
    height = tables[chosen].shape[0]
    fitting = [
        name
        for name, array in tables.items()
        if _field(name) in _COORDINATES and array.shape in ((height, 2), (height, 3))
        if not array.is_sparse
    ]
    own = [name for name in fitting if name.startswith(chosen.rpartition(".")[0])]
    return own[-1] if own else fitting[0] if len(fitting) == 1 else None


def _customary(names: list[str], kind: str | None) -> list[str]:
    fields = [_field(name) for name in names]
    # GSPBox keeps the weights in W, beside their pattern A and the Laplacian L.
    is_toolbox = {"w", "l"} <= set(fields) or any(name.endswith(".W") for name in names)
    order = ["w"] if is_toolbox and kind in (None, "graph") else []
    order += _NAMES.get(kind or "", _NAMES["matrix"] + _NAMES["graph"])
    best = next((name for name in order if name in fields), None)
    return [name for name in names if _field(name) == best]


def _edge_index(tables: Variables, kind: str | None) -> list[str]:
    """PyTorch Geometric saves it beside the nodes' features, which may happen to be square."""
    return [name for name in tables if _field(name) == "edge_index" and kind in (None, "graph")]


def _describes(name: str, array: Stored, nodes: int) -> bool:
    """Whether it is, by its name and shape, the graph or a list of the nodes' places or ids."""
    if array.is_square and _field(name) in _OF_THE_GRAPH:
        return True
    is_narrow = _columns(array, nodes) <= _MOST_COORDINATES
    return is_narrow and bool(_OF_THE_NODES.fullmatch(_field(name)))


def _columns(array: Stored, nodes: int) -> int:
    return math.prod(array.shape) // nodes


def _shapes(arrays: Variables) -> str:
    shapes = [f"{name} {array.shape}" for name, array in arrays.items()]
    return ", ".join(shapes[:_LISTED]) + (", …" if len(shapes) > _LISTED else "")


def _field(name: str) -> str:
    return name.rpartition(".")[2].lower()
