"""The numeric arrays in a MATLAB file of any version. SciPy's reader can crash on a damaged one.

In versions 5 to 7, a file is a series of elements: a type, a length and that many bytes. An array
is an element made of elements: flags, shape, name, then its data or the arrays inside it.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse

from ...core.errors import InputError
from ..options import Options
from ..source import decoders, limits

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
_ARRAY, _COMPRESSED = 14, 15
_CELL, _STRUCT, _SPARSE, _NUMERIC = 1, 2, 5, range(6, 16)
_COMPLEX, _LOGICAL = 0x800, 0x200
_CUT_SHORT = "The MATLAB file is damaged or cut short. Save or download it again."


def variables(data: bytes, options: Options) -> dict[str, Any]:
    """Dense and COO arrays by name, with those in structs and cells, such as Problem.A."""
    if data[124:128] == b"\0\2IM" or data.startswith(b"\x89HDF"):
        return _version_7_3(data)
    if data[126:128] not in (b"IM", b"MI"):
        return dict(_version_4(data))
    order = "<" if data[126:128] == b"IM" else ">"
    found: dict[str, Any] = {}
    unpacked = 0
    for kind, body in _elements(memoryview(data)[128:], order):
        if kind == _COMPRESSED:
            tag = zlib.decompressobj().decompress(body, 8)
            size = 8 + struct.unpack(order + "II", tag)[1]
            unpacked += size
            limits.admit("unpacked", unpacked, copies=3)
            inflater = zlib.decompressobj()
            content = inflater.decompress(body, size + 8)
            if not inflater.eof:
                raise InputError(_CUT_SHORT)
            kind, body = next(_elements(memoryview(content), order))
        if kind == _ARRAY:
            found.update(_arrays(body, order, ""))
    return found


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    at = 0
    while at + 8 <= len(data):
        kind, size = struct.unpack_from(order + "II", data, at)
        if kind >> 16:  # up to four bytes share the eight of their tag
            yield kind & 0xFFFF, data[at + 4 : at + 4 + min(kind >> 16, 4)]
            at += 8
        elif at + 8 + size > len(data):
            raise InputError(_CUT_SHORT)
        else:
            yield kind, data[at + 8 : at + 8 + size]
            at += 8 + size + (0 if kind == _COMPRESSED else -size % 8)


def _arrays(body: memoryview, order: str, path: str) -> Iterator[tuple[str, Any]]:
    parts = list(_elements(body, order))

    def numbers(k: int) -> np.ndarray:
        return np.frombuffer(parts[k][1], order + _TYPES[parts[k][0]])

    flags = int(numbers(0)[0]) if parts else 0
    kind = flags & 0xFF
    if kind not in (_CELL, _STRUCT, _SPARSE, *_NUMERIC):
        return
    shape, name = tuple(numbers(1).tolist()), path or bytes(parts[2][1]).decode("latin-1")
    if kind == _CELL:
        for k, (_, cell) in enumerate(parts[3:], 1):
            yield from _arrays(cell, order, f"{name}{{{k}}}")
    elif kind == _STRUCT:
        length, text = int(numbers(3)[0]), bytes(parts[4][1]).decode("latin-1")
        fields = [text[k : k + length].partition("\0")[0] for k in range(0, len(text), length or 1)]
        for k, (_, value) in enumerate(parts[5:]):
            index = f"({k // len(fields) + 1})" if math.prod(shape) > 1 else ""
            yield from _arrays(value, order, f"{name}{index}.{fields[k % len(fields)]}")
    elif kind == _SPARSE:
        rows = numbers(3)[: int(numbers(4)[-1])]
        # MATLAB may tag a logical matrix's bytes as doubles.
        values = np.ones(len(rows)) if flags & _LOGICAL else numbers(5)[: len(rows)].astype(float)
        if flags & _COMPLEX:
            values = values + 1j * numbers(6)[: len(rows)]
        yield name, _by_columns(shape[0], numbers(4), rows, values)
    elif name:  # a nameless array holds the workspace of MATLAB's objects
        values = numbers(3) + 1j * numbers(4) if flags & _COMPLEX else numbers(3)
        yield name, values.reshape(shape, order="F")


def _by_columns(height: int, starts: Any, rows: Any, values: Any) -> sparse.coo_array:
    counts = np.diff(starts.astype(np.int64))
    if starts[0] or len(rows) < starts[-1] or (counts < 0).any():
        raise InputError(_CUT_SHORT)
    columns = np.repeat(np.arange(len(counts)), counts)
    entries = values[: len(columns)], (rows[: len(columns)].astype(np.int64), columns)
    return sparse.coo_array(entries, shape=(height, len(counts)))


def _version_7_3(data: bytes) -> dict[str, Any]:
    try:
        found = decoders.decode("variables", data, limits.MAX_BYTES)
    except ValueError as error:
        raise InputError(
            f"The MATLAB 7.3 file is damaged or cut short ({str(error)[:200]}). "
            "Download it again, or save it with the -v7 option."
        ) from None
    if found is None:
        raise InputError(
            "This is HDF5, but not MATLAB's. It cannot be read here. "
            "Take the array out with h5py or pandas, and save it with numpy.save or as CSV."
        )
    return {n: _by_columns(*a) if isinstance(a, tuple) else a for n, a in found.items()}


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
