"""Any file's named arrays: one is chosen by its name and shape, and only that is loaded."""

import math
from collections.abc import Callable
from typing import Any

from ...core.errors import InputError
from ..options import Options, pick
from ..records import Records, Table, check_size
from ..rules.variables import find_coordinates, find_signals, find_variable, within
from ..source.limits import admit
from ..source.stored import Variables, summed
from ..table.grid import Grid
from . import edge_arrays


def readers(
    variables: Callable[[Any, Options], Variables],
) -> tuple[Callable[[Any, Options], Records | Table], Callable[[Any, Options, int], Grid]]:
    """The two readers of a format whose files hold named arrays."""
    return (
        lambda content, options: parse(variables(content, options), options),
        lambda content, options, nodes: grid(variables(content, options), options, nodes),
    )


def parse(named: Variables, options: Options) -> Records | Table:
    """The array that is asked for, or the likeliest, as a table or as a list of edges."""
    tables = {n: a for n, a in named.items() if len(a.shape) == 2 and a.is_numeric}
    name = _chosen(tables, named, options)
    stored = tables[name]
    height, width = stored.shape
    if edge_arrays.may_list_edges(stored, options):
        array = stored.load()
        if edges := edge_arrays.parse(
            array, {n: a for n, a in named.items() if n != name}, options
        ):
            return edges
        check_size(height, width, options)
    else:
        check_size(height, width, options)
        array = stored.load()
    table = Table(summed(array) if stored.is_sparse else array)
    if coordinates := find_coordinates(tables, name):
        table.coordinates = tables[coordinates].load()
    return table


def grid(named: Variables, options: Options, nodes: int) -> Grid:
    """The array that is asked for, or the one that plainly holds the signals."""
    tables = {n: a for n, a in named.items() if len(a.shape) in (1, 2) and a.is_numeric}
    if not tables:
        raise InputError("The file has no array of numbers with one or two dimensions.")
    names = options.account.variables = list(tables)
    best = 0 if options.variable is not None else names.index(find_signals(tables, nodes))
    stored = tables[names[pick(names, options, "array", best)]]
    if not (size := math.prod(stored.shape)):
        raise InputError("The table is empty.")
    if nodes not in stored.shape:
        raise InputError(
            f"The array has the shape {stored.shape}, but needs {nodes:,} rows or columns."
        )
    admit("grid", 8 * size, copies=6)
    array = stored.load()
    return Grid((array.toarray() if stored.is_sparse else array).reshape(stored.shape[0], -1))


def _chosen(tables: Variables, named: Variables, options: Options) -> str:
    """`variable` may also name a struct, and the choice is then among its fields."""
    larger = {name: a for name, a in tables.items() if min(a.shape) > 1} or tables
    options.account.variables = list(larger)
    asked = options.variable
    if fields := within(larger, asked):
        name = options.account.roles["variable"] = find_variable(fields, named, options.kind)
        options.account.details.append(f"from the array {name!r}")
        return name
    names = list(tables if asked in tables and asked not in larger else larger)
    best = 0 if asked is not None else names.index(find_variable(larger, named, options.kind))
    return names[pick(names, options, "array", best)]
