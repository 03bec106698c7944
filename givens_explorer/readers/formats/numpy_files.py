"""NumPy's .npy and .npz, and SciPy's sparse .npz. Pickles are never loaded."""

import math
import warnings
from functools import partial
from io import BytesIO
from typing import IO, Any
from zipfile import ZipFile, ZipInfo

import numpy as np
from scipy import sparse

from ...core.errors import InputError
from ..options import Options
from ..records import expect_records
from ..source.archives import open_member, zip_member
from ..source.limits import admit
from ..source.stored import NUMERIC, Stored, Variables

_SPARSE_PREFIXES = "", "adj_", "adj_matrix."
_SPARSE_PARTS = "data", "format", "coords", "row", "col", "offsets", "indices", "indptr"


def npy_variables(data: bytes, options: Options) -> Variables:
    shape, _, dtype = _header(BytesIO(data))
    if dtype.hasobject:
        raise InputError(
            "The array holds Python objects, and unpickling them could run code. "
            "Save a numeric array, or use scipy.sparse.save_npz."
        )
    return {"array": Stored(shape, partial(_array, data), is_numeric=dtype.kind in NUMERIC)}


def npz_variables(data: bytes, options: Options) -> Variables:
    """The arrays by name, or the one sparse matrix whose parts they are."""
    archive = ZipFile(BytesIO(data))
    named = {}
    for item in archive.infolist():
        with open_member(archive, item) as stream:
            shape, _, dtype = _header(stream)
        if not dtype.hasobject:
            load = partial(_member, archive, item)
            named[item.filename[:-4]] = Stored(shape, load, is_numeric=dtype.kind in NUMERIC)
    if {"pairs", "angles"} <= named.keys():
        raise InputError("This is a saved factorization. Open it with Factorization.load.")
    if not named:
        raise InputError("The arrays hold Python objects, and unpickling them could run code.")
    for prefix in _SPARSE_PREFIXES:
        if {prefix + "data", prefix + "shape"} <= named.keys():
            options.account.format = "a SciPy sparse array"
            return {"sparse": _stored_sparse({n.removeprefix(prefix): a for n, a in named.items()})}
    return named


def _header(stream: IO[bytes]) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    """The shape, whether it is in Fortran's order, and the type."""
    npy = np.lib.format
    is_first_version = npy.read_magic(stream)[0] == 1
    read = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
    with warnings.catch_warnings(action="ignore"):  # about headers that Python 2 wrote
        return read(stream)


def _member(archive: ZipFile, item: ZipInfo) -> np.ndarray:
    admit(item.filename, item.file_size)
    return _array(zip_member(archive, item))


def _array(data: bytes) -> np.ndarray:
    """A view of the bytes, so a header cannot make it allocate."""
    stream = BytesIO(data)
    shape, fortran, dtype = _header(stream)
    if min(shape, default=0) < 0 or math.prod(shape) * dtype.itemsize > len(data) - stream.tell():
        raise InputError(f"The file is too short for an array of shape {shape}. Save it again.")
    flat = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
    return flat.reshape(shape, order="F" if fortran else "C")


def _stored_sparse(parts: Variables) -> Stored:
    if parts["shape"].shape != (2,):
        raise InputError("The sparse array must have two dimensions.")
    shape = tuple(int(size) for size in parts["shape"].load())

    def load() -> sparse.coo_array:
        expect_records(math.prod(parts["data"].shape))
        return _sparse({name: parts[name].load() for name in _SPARSE_PARTS if name in parts}, shape)

    return Stored(shape, load, is_sparse=True)


def _sparse(parts: dict[str, np.ndarray], shape: tuple[int, ...]) -> sparse.coo_array:
    """SciPy's own loader trusts the indices, and crashes on wrong ones."""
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
