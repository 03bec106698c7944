"""NumPy's .npy and .npz, SciPy's sparse .npz, and any file's named arrays."""

import math
import warnings
import zipfile
from collections.abc import Callable
from dataclasses import replace
from io import BytesIO
from typing import Any

import numpy as np
from scipy import sparse

from ...core.errors import InputError, keyword, note
from ..options import Options, pick
from ..records import MAY_BE_EDGES, Records, Table, check_size
from ..rules.variables import find_coordinates, find_variable
from ..simple_graph import summed
from ..source.archives import zip_member
from ..source.limits import admit, check_bytes
from ..table.grid import Grid
from . import data_frames


def readers(
    variables: Callable[[Any, Options], dict[str, Any]],
) -> tuple[Callable[[Any, Options], Records | Table], Callable[[Any, Options, int], Grid]]:
    """The two readers of a format whose files hold named arrays."""
    return (
        lambda content, options: choose(variables(content, options), options),
        lambda content, options, nodes: grid(variables(content, options), options, nodes),
    )


def npy_variables(data: bytes, options: Options) -> dict[str, Any]:
    array = _array(data, options)
    if array is None:
        raise InputError(
            "The array holds Python objects, and unpickling them could run code. "
            "Save a numeric array, or use scipy.sparse.save_npz."
        )
    return {"array": array}


def parse_npz(data: bytes, options: Options) -> Records | Table:
    """One of several arrays, or a sparse matrix."""
    named = npz_variables(data, options)
    return (
        Table(named["sparse"]) if sparse.issparse(named.get("sparse")) else choose(named, options)
    )


def npz_variables(data: bytes, options: Options) -> dict[str, Any]:
    """The arrays by name, or the one sparse matrix whose parts they are."""
    with zipfile.ZipFile(BytesIO(data)) as archive:
        items = archive.infolist()
        check_bytes(sum(item.file_size for item in items))
        found = {item.filename[:-4]: _array(zip_member(archive, item), options) for item in items}
    named = {name: array for name, array in found.items() if array is not None}
    if {"pairs", "angles"} <= named.keys():
        raise InputError("This is a saved factorization. Open it with Factorization.load.")
    if not named:
        raise InputError("The arrays hold Python objects, and unpickling them could run code.")
    for prefix in "", "adj_", "adj_matrix.":
        if {prefix + "data", prefix + "shape"} <= named.keys():
            parts = {name.removeprefix(prefix): array for name, array in named.items()}
            options.account.format = "a SciPy sparse array"
            return {"sparse": summed(_sparse(parts, options))}
    return named


def choose(named: dict[str, Any], options: Options) -> Records | Table:
    """The array that is asked for, or the likeliest, as a table or as a list of edges."""
    tables = {n: a for n, a in named.items() if len(a.shape) == 2 and a.dtype.kind in "biufc"}
    name = find_variable(tables, named, options)
    array = tables[name]
    if options.kind != "matrix" and (edges := _edge_array(array, options)):
        return edges
    check_size(array.shape[0], array.shape[1], options)
    table = Table(summed(array) if sparse.issparse(array) else array)
    if coordinates := find_coordinates(tables, name):
        table.coordinates = tables[coordinates]
    return table


def grid(named: dict[str, Any], options: Options, sides: int) -> Grid:
    tables = {n: a for n, a in named.items() if len(a.shape) in (1, 2) and a.dtype.kind in "biufc"}
    if not tables:
        raise InputError("The file has no array of numbers with one or two dimensions.")
    names, shapes = list(tables), [array.shape for array in tables.values()]
    best = max(range(len(names)), key=lambda k: (sides in shapes[k], len(shapes[k])))
    array = tables[names[pick(names, options, "array", best)]]
    if not (size := np.prod(array.shape, dtype=float)):
        raise InputError("The table is empty.")
    admit("grid", int(8 * size), copies=6)
    return Grid((array.toarray() if sparse.issparse(array) else array).reshape(array.shape[0], -1))


def _array(data: bytes, options: Options) -> np.ndarray | None:
    """A view of the bytes, so a header cannot make it allocate. None stands for a pickle."""
    stream, npy = BytesIO(data), np.lib.format
    read = (
        npy.read_array_header_1_0 if npy.read_magic(stream)[0] == 1 else npy.read_array_header_2_0
    )
    with warnings.catch_warnings(action="ignore"):  # about headers that Python 2 wrote
        shape, fortran, dtype = read(stream)
    if dtype.hasobject:
        return None
    if min(shape, default=0) < 0 or math.prod(shape) * dtype.itemsize > len(data) - stream.tell():
        if len(shape) == 2:
            check_size(*shape, options)
        raise InputError(f"The file is too short for an array of shape {shape}. Save it again.")
    flat = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
    return flat.reshape(shape, order="F" if fortran else "C")


def _sparse(parts: dict[str, np.ndarray], options: Options) -> sparse.coo_array:
    """SciPy's own loader trusts the indices, and crashes on wrong ones."""
    shape = tuple(int(size) for size in parts["shape"])
    if len(shape) != 2:
        raise InputError(f"The sparse array must have two dimensions; its shape is {shape}.")
    check_size(*shape, options)
    layout = parts["format"].astype(str).item() if "format" in parts else "csr"
    data = parts["data"]
    if layout == "coo":
        coords = parts["coords"] if "coords" in parts else (parts["row"], parts["col"])
        return sparse.coo_array((data, tuple(coords)), shape=shape)
    if layout == "dia":
        return sparse.dia_array((data, parts["offsets"]), shape=shape).tocoo()
    build = {"csr": sparse.csr_array, "csc": sparse.csc_array, "bsr": sparse.bsr_array}[layout]
    if (np.diff(parts["indptr"].astype(np.int64)) < 0).any():
        raise InputError("The sparse matrix's index pointers are damaged. Save it again.")
    matrix = build((data, parts["indices"], parts["indptr"]), shape=shape)
    matrix.check_format(full_check=True)
    return matrix.tocoo()


def _edge_array(array: Any, options: Options) -> Records | None:
    """Rows of source, target and perhaps weight, or the two rows of an edge index."""
    if sparse.issparse(array) or array.dtype.kind in "bc" or options.format == "table":
        return None
    edges = array.T if len(array) == 2 and array.shape[1] > 3 else array
    ends = edges[:, :2]
    if options.format != "edgelist" and not options.names_columns:
        whole = ((ends % 1 == 0) & (ends >= 0) & (ends < 2**53)).all()
        if edges.shape[1] not in (2, 3) or not whole:
            return None
        if array.shape[0] == array.shape[1]:
            if array.diagonal().any() and (ends[:, 0] != ends[:, 1]).all() and array.max() > 1:
                note(MAY_BE_EDGES)
            return None
        note(
            "Read the array as a list of edges. If it is a table, use "
            + keyword("format", "table")
            + "."
        )
    from pandas import DataFrame

    options.account.details.append("a list of edges")
    told = replace(options, format=options.format or "edgelist")
    return data_frames.edges(DataFrame(edges.astype(edges.dtype.newbyteorder("="))), told)
