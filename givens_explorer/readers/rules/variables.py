"""Which of a file's named arrays to read."""

from typing import Any

from scipy import sparse

from ...core.errors import InputError, keyword
from ..options import Options, pick

_NAMES = {
    "graph": ["a", "w", "adj", "adjacency", "network", "graph", "g"],
    "matrix": ["u", "q", "v", "matrix"],
}
_COORDINATES = ("coord", "coords", "coordinates", "xy", "pos")


def find_variable(tables: dict[str, Any], everything: dict[str, Any], options: Options) -> str:
    """The one that is asked for; the one square array; or the one with a customary name.

    `variable` may also name a struct, and the choice is then among its fields.
    """
    larger = {name: a for name, a in tables.items() if min(a.shape) > 1} or tables
    options.account.variables = list(larger)
    asked = options.variable
    inside = {n: a for n, a in larger.items() if n.startswith(tuple(f"{asked}{c}" for c in ".{("))}
    if asked is not None and not inside:
        names = list(tables if asked in tables and asked not in larger else larger)
        return names[pick(names, options, "array")]
    found = inside or larger
    found = {name: a for name, a in found.items() if a.shape[0] == a.shape[1]} or found
    names = _customary(list(found), options.kind) or list(found)
    if len(names) != 1:
        shapes = ", ".join(f"{n} {a.shape}" for n, a in list((found or everything).items())[:8])
        advice = keyword("variable") + " chooses." if names else "Save the matrix itself."
        raise InputError(
            f"Expected one two-dimensional array of numbers, but found: {shapes or 'none'}. "
            + advice
        )
    if inside:
        options.account.roles["variable"] = names[0]
        options.account.details.append(f"from the array {names[0]!r}")
    else:
        pick(list(larger), options, "array", list(larger).index(names[0]))
    return names[0]


def find_coordinates(tables: dict[str, Any], chosen: str) -> str | None:
    """The array that places the nodes, from the same struct if there is one there."""
    height = tables[chosen].shape[0]
    fitting = [
        name
        for name, array in tables.items()
        if _field(name) in _COORDINATES and array.shape in ((height, 2), (height, 3))
        if not sparse.issparse(array)
    ]
    own = [name for name in fitting if name.startswith(chosen.rpartition(".")[0])]
    return own[-1] if own else fitting[0] if len(fitting) == 1 else None


def _customary(names: list[str], kind: str | None) -> list[str]:
    fields = [_field(name) for name in names]
    # GSPBox keeps the weights in W, beside their pattern A and the Laplacian L.
    is_toolbox = {"w", "l"} <= set(fields) or any(name.endswith(".W") for name in names)
    order = ["w"] if is_toolbox and kind != "matrix" else []
    order += _NAMES.get(kind or "", _NAMES["matrix"] + _NAMES["graph"])
    best = next((name for name in order if name in fields), None)
    return [name for name in names if _field(name) == best]


def _field(name: str) -> str:
    return name.rpartition(".")[2].lower()
