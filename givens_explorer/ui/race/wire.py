"""Entries as bytes, for a socket or a file. `wire.js` reads them, and `entries.d.ts` lists them.

The bytes are a length, that much JSON, and then the arrays to which the JSON points. An array
travels as float32, which is ample for a picture, or as uint16, which holds any row's number.
A complex entry is two floats.
"""

import json
from typing import Any

import numpy as np

Entry = dict[str, Any]


def pack(content: Any) -> bytes:
    arrays = bytearray()

    def point(array: np.ndarray) -> dict[str, Any]:
        if array.dtype.kind == "c":
            array = array.astype(np.complex64, order="C").view(np.float32)
        floats = array.dtype.kind == "f"
        pointer = {"floats": floats, "offset": len(arrays), "length": array.size}
        arrays.extend(array.astype("<f4" if floats else "<u2").tobytes())
        arrays.extend(bytes(-len(arrays) % 4))
        return pointer

    text = json.dumps(content, default=point, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 4)
    return b"".join([len(text).to_bytes(4, "little"), text, arrays])


def weight(entry: Entry) -> int:
    """About how many bytes an entry packs into."""
    return 200 + sum(value.nbytes for value in entry.values() if isinstance(value, np.ndarray)) // 2
