"""What the decoders' process runs. It reads a file's bytes, and writes a pickle of plain values.

This is a script, and imports nothing of the package, so that it starts quickly.
"""

import csv
import io
import pickle
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

_MEMORY = 8 * 10**9


def sheets(data: bytes, max_bytes: int) -> dict[str, str]:
    """A workbook's sheets that hold something, each as CSV with a line for every row."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    def spelled(cell: Any) -> str:
        whole = isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e16
        return str(int(cell)) if whole else " ".join(str(cell).splitlines())

    book, found = CalamineWorkbook.from_filelike(io.BytesIO(data)), {}
    for sheet in book.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet:
            rows, text = book.get_sheet_by_name(sheet.name).to_python(False), io.StringIO()
            csv.writer(text, lineterminator="\n").writerows(map(spelled, row) for row in rows)
            if text.tell() > max_bytes:
                raise MemoryError
            if text.getvalue().strip(',"\n'):
                found[sheet.name] = text.getvalue()
    return found


def variables(data: bytes, max_bytes: int) -> dict[str, Any] | None:
    """The arrays in a MATLAB 7.3 file, or None for other HDF5.

    A sparse one is its height and MATLAB's `jc`, `ir` and `data`.
    """
    import h5py
    import numpy as np

    def load(dataset: Any) -> Any:
        nonlocal max_bytes
        max_bytes -= dataset.size * dataset.dtype.itemsize
        if max_bytes < 0:
            raise MemoryError
        if dataset.external or dataset.is_virtual:
            raise ValueError("it refers to other files")
        values = dataset[()]
        return (values["real"] + 1j * values["imag"] if values.dtype.names else values).T

    def members(group: Any) -> dict[str, Any]:
        own = (key for key in group if isinstance(group.get(key, getlink=True), h5py.HardLink))
        return {key: group[key] for key in own if not key.startswith("#")}

    def walk(item: Any, name: str) -> Iterator[tuple[str, Any]]:
        kind = item.attrs.get("MATLAB_class", b"")
        if "MATLAB_sparse" in item.attrs:
            parts = {key: load(part) for key, part in members(item).items()}
            entries = parts.get("ir", np.zeros(0, int)), parts.get("data", np.zeros(0))
            yield name, (int(item.attrs["MATLAB_sparse"]), parts["jc"], *entries)
        elif isinstance(item, h5py.Group):
            for key, member in members(item).items():
                yield from walk(member, f"{name}.{key}" if name else key)
        elif {"MATLAB_empty", "MATLAB_object_decode"} & {*item.attrs} or kind in (b"char", "char"):
            return
        elif h5py.check_dtype(ref=item.dtype):  # a cell array, or a field of an array of structs
            owner, _, field = name.rpartition(".")
            for k, reference in enumerate(load(item).ravel("F"), 1):
                yield from walk(
                    file[reference], f"{name}{{{k}}}" if kind else f"{owner}({k}).{field}"
                )
        else:
            yield name, load(item)

    with h5py.File(io.BytesIO(data)) as file:
        if not any("MATLAB_class" in item.attrs for item in members(file).values()):
            return None
        return dict(walk(file, ""))


if __name__ == "__main__":
    with suppress(ImportError, ValueError, OSError):  # Windows and macOS set no such limit
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    decoder = {"sheets": sheets, "variables": variables}[sys.argv[1]]
    pickle.dump(decoder(sys.stdin.buffer.read(), int(sys.argv[2])), sys.stdout.buffer)
