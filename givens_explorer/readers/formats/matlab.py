"""The numeric arrays in a MATLAB file of any version. SciPy's reader can crash on a damaged one.

In versions 5 to 7, an array is an element made of elements: flags, shape, name, then its data or
the arrays inside it.
"""

import math
import struct
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from typing import Any

import numpy as np
from scipy import sparse

from ...core.errors import InputError
from ..options import Options
from ..source import decoders
from ..source.limits import admit, check_bytes
from ..source.stored import Stored, Variables
from .matlab_elements import COMPRESSED, CUT_SHORT, Stream, elements

_TYPES = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}
_ARRAY = 14
_CELL, _STRUCT, _SPARSE, _NUMERIC = 1, 2, 5, range(6, 16)
_COMPLEX, _LOGICAL = 0x800, 0x200
_ENTRY_BYTES = 600  # of an array in the list of them
_COPIES = 4  # of an array, on its way from the decoders' process to this
_DECODER_BYTES = 60 * 10**6  # that h5py's process takes to start


def variables(data: bytes, options: Options) -> Variables:
    """Dense and COO arrays by name, with those in structs and cells, such as Problem.A."""
    if data[124:128] == b"\0\2IM" or data.startswith(b"\x89HDF"):
        return _version_7_3(data)
    if data[126:128] not in (b"IM", b"MI"):
        return {name: Stored.of(array) for name, array in _version_4(data)}
    order = "<" if data[126:128] == b"IM" else ">"
    found: Variables = {}
    for kind, body in elements(memoryview(data)[128:], order):
        reopen = partial(Stream, body, kind == COMPRESSED, order)
        stream = reopen()
        kind, size = stream.tag() if kind == COMPRESSED else (kind, len(body))
        for name, stored in _listed(stream, size, "", reopen) if kind == _ARRAY else ():
            found[name] = stored
            admit("names", _ENTRY_BYTES * len(found))
    return found


def _listed(
    stream: Stream, size: int, path: str, reopen: Callable[[], Stream]
) -> Iterator[tuple[str, Stored]]:
    """The numeric arrays in the array element of `size` bytes that the stream has reached."""
    end = stream.at + size
    flags = stream.integers()[0] if size else 0
    kind = flags & 0xFF
    if kind not in (_CELL, _STRUCT, _SPARSE, *_NUMERIC):
        return
    shape = tuple(stream.integers())
    own_name = stream.heading().decode("latin-1")
    name = path or own_name
    if kind not in (_CELL, _STRUCT):
        if name:  # a nameless array holds the workspace of MATLAB's objects
            load = partial(_load, reopen, range(stream.at, end), flags, shape)
            yield name, Stored(shape, load, kind == _SPARSE)
        return
    paths = (f"{name}{{{k}}}" for k in count(1)) if kind == _CELL else _fields(stream, name, shape)
    while stream.at + 8 <= end:
        _, inner = stream.tag()
        after = stream.at + inner + -inner % 8
        yield from _listed(stream, inner, next(paths), reopen)
        stream.skip_to(min(after, end))


def _fields(stream: Stream, name: str, shape: tuple[int, ...]) -> Iterator[str]:
    """The paths of a struct's values, in their order."""
    length = stream.integers()[0]
    text = stream.heading().decode("latin-1")
    fields = [text[k : k + length].partition("\0")[0] for k in range(0, len(text), length or 1)]
    size = math.prod(shape) if fields else 0
    owners = (f"{name}({k + 1})" if size > 1 else name for k in range(size))
    return (f"{owner}.{field}" for owner in owners for field in fields)


def _load(reopen: Callable[[], Stream], span: range, flags: int, shape: tuple[int, ...]) -> Any:
    admit("array", len(span), copies=6 if flags & 0xFF == _SPARSE else 1)
    stream = reopen()
    stream.skip_to(span.start)
    parts = list(elements(memoryview(stream.read(len(span))), stream.order))
    stream.verify()

    def numbers(k: int) -> np.ndarray:
        return np.frombuffer(parts[k][1], stream.order + _TYPES[parts[k][0]])

    if flags & 0xFF != _SPARSE:
        if flags & _COMPLEX:
            admit("complex", 16 * len(numbers(0)), copies=2)
        values = numbers(0) + 1j * numbers(1) if flags & _COMPLEX else numbers(0)
        return values.reshape(shape, order="F")
    rows = numbers(0)[: int(numbers(1)[-1])]
    # MATLAB may tag a logical matrix's bytes as doubles.
    values = np.ones(len(rows)) if flags & _LOGICAL else numbers(2)[: len(rows)].astype(float)
    if flags & _COMPLEX:
        values = values + 1j * numbers(3)[: len(rows)]
    return _by_columns(shape, numbers(1), rows, values)


def _by_columns(shape: tuple[int, ...], starts: Any, rows: Any, values: Any) -> sparse.coo_array:
    counts = np.diff(starts.astype(np.int64))
    if len(counts) != shape[1] or starts[0] or len(rows) < starts[-1] or (counts < 0).any():
        raise InputError(CUT_SHORT)
    columns = np.repeat(np.arange(len(counts)), counts)
    entries = values[: len(columns)], (rows[: len(columns)].astype(np.int64), columns)
    return sparse.coo_array(entries, shape=shape)


def _version_7_3(data: bytes) -> Variables:
    def decode(job: str, size: int, *arguments: str) -> Any:
        check_bytes(size)
        try:
            return decoders.decode(job, data, _DECODER_BYTES + _COPIES * size, *arguments)
        except ValueError as error:
            raise InputError(
                f"The MATLAB 7.3 file is damaged or cut short ({str(error)[:200]}). "
                "Download it again, or save it with the -v7 option."
            ) from None

    def load(name: str, shape: tuple[int, ...], is_sparse: bool, size: int) -> Any:
        array = decode("array", size, name)
        return _by_columns(shape, *array) if is_sparse else array

    if (found := decode("arrays", 0)) is None:
        raise InputError(
            "This is HDF5, but not MATLAB's. It cannot be read here. "
            "Take the array out with h5py or pandas, and save it with numpy.save or as CSV."
        )
    return {
        name: Stored(shape, partial(load, name, shape, is_sparse, size), is_sparse)
        for name, shape, is_sparse, size in found
    }


def _version_4(data: bytes) -> Iterator[tuple[str, Any]]:
    at, order = 0, ">" if data[2] else "<"  # big-endian files have 1000 added to their first number
    while at < len(data):
        code, height, width, imaginary, length = struct.unpack_from(order + "5I", data, at)
        dtype = np.dtype(order + ("f8", "f4", "i4", "i2", "u2", "u1")[code % 1000 // 10])
        name = data[at + 20 : at + 20 + length].rstrip(b"\0").decode("latin-1")
        values = np.frombuffer(
            data, dtype, height * width * (1 + bool(imaginary)), at + 20 + length
        )
        at += 20 + length + values.nbytes
        if imaginary:
            values = values[: height * width] + 1j * values[height * width :]
        values = values.astype(values.dtype.newbyteorder("=")).reshape((height, width), order="F")
        if code % 10 == 0:
            yield name, values
        elif code % 10 == 2:  # rows of i, j and value, then one with the shape
            index = values[:, :2].astype(np.int64)
            entries = values[:-1, 2] + 1j * values[:-1, 3] if width > 3 else values[:-1, 2]
            yield name, sparse.coo_array((entries, tuple(index[:-1].T - 1)), shape=tuple(index[-1]))
